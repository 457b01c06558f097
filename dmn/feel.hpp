// FEEL, the expression language of DMN, as a tree.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "workbook/xml.hpp"

namespace hornbook::dmn {

struct Feel {
  enum class Kind : std::uint8_t {
    Null,
    Boolean,
    Number,
    Text,
    Name,  // `?` too
    Path,  // what has it, with the field as `text`
    Negative,
    Binary,  // the sign, `and` or `or`, between two parts
    If,
    In,     // a value and its Tests
    Tests,  // any of these; none of them where `text` is "not"; with no parts, anything
    Limit,  // such as < 5
    Range,  // two Limits
    Call,   // a function and its arguments, which may be Entries
    Filter,
    List,
    Context,  // Entries. The last may have no name, and is then the result.
    Entry,
    Each,      // `for`, `some` or `every`: an Entry for each variable, and then the body
    Function,  // its parameters as Names, and then the body
    Table,
  };

  Kind kind = Kind::Null;
  std::string text{};
  std::vector<Feel> parts{};
  const XmlElement* element = nullptr;  // where a model has it
};

// What cannot be carried over. Whoever knows the decision and the expression adds those.
struct Unfit {
  std::string why;
  const XmlElement* element = nullptr;
};

// A name may have spaces and signs in it, so the parser has to know them. Both throw Unfit.
using Names = std::set<std::string, std::less<>>;
Feel parse_expression(std::string_view text, const Names& names);
Feel parse_tests(std::string_view text, const Names& names);

}  // namespace hornbook::dmn
