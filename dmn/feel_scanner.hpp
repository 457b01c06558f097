// The words, numbers and texts of FEEL. Each `take` passes over white space and comments first.
#pragma once

#include <optional>

#include "dmn/feel.hpp"

namespace hornbook::dmn {

class Scanner {
 public:
  Scanner(std::string_view text, const Names& names) : rest_(text), names_(&names) {}

  bool is_at(std::string_view token);  // a sign, or a whole word
  bool take(std::string_view token);
  void expect(std::string_view token);
  bool is_at_end() { return skip_space(), rest_.empty(); }
  [[noreturn]] void refuse(std::string_view wanted);

  std::optional<std::string> take_number();
  std::optional<std::string> take_text();
  std::optional<std::string> take_name();  // the longest that is known, or else one word
  // All the words before one of these signs or words, as a name that is known from now on.
  std::optional<std::string> take_new_name(std::initializer_list<std::string_view> ends);

 private:
  void skip_space();
  std::size_t size_of_name(std::string_view name) const;  // as it is written here; 0 if it is not

  std::string_view rest_;
  const Names* names_;
  Names own_;
};

}  // namespace hornbook::dmn
