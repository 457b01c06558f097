// What nearly every folder includes, compiled once. No file may count on it: a build without unity does not
// use it.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <deque>
#include <functional>
#include <map>
#include <numeric>
#include <ostream>
#include <set>
#include <sstream>
#include <unordered_set>

#include "kb/builder.hpp"
#include "support/json.hpp"
#include "support/messages/catalogue.hpp"
#include "support/text.hpp"
