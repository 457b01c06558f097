// Numbers and dates as a language writes them.
#pragma once

#include <string>
#include <string_view>

#include "kb/date.hpp"
#include "kb/number.hpp"
#include "kb/types.hpp"
#include "support/messages/catalogue.hpp"

namespace hornbook {

std::string ungrouped(const Catalogue& language, const Number& number);
std::string figure(const Catalogue& language, const Value& value, std::string_view unit = {});

bool is_money(std::string_view unit);

}  // namespace hornbook
