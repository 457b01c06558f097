// FEEL, as an expression and as the tests in a cell.
#include "dmn/feel.hpp"

#include "tests/fuzz/target.hpp"

void hornbook::fuzz(std::string_view input) {
  static const dmn::Names names{"a", "a b", "l", "f", "x-y"};
  for (const auto parse : {dmn::parse_expression, dmn::parse_tests}) {
    try {
      parse(input, names);
    } catch (const dmn::Unfit&) {  // NOLINT(*-empty-catch): a right answer
    }
  }
}
