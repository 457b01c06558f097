// The readers of rules, DIMACS and TELL/ASK.
#include "tests/fuzz/exercise.hpp"

void hornbook::fuzz(std::string_view input) {
  exercise(load_text("base", input, {.classical = input.size() % 4 == 0, .max_instances = kLargest}), 0);
}
