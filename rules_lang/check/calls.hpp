// What must be known of calls and arguments before names have their types.
#pragma once

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

void find_parameter_types(const Structure& structure,
                          Draft& draft);  // as they are stated, or follow from use
void find_guarded_callees(const Structure& structure, Draft& draft);

// A bare argument, as in `holiday(filed)`, is a word unless the base shows that the name's value is meant.
class BareArguments {
 public:
  BareArguments(const Structure& structure, Draft& draft);

  bool may_matter() const;  // Some argument is spelt like a name that has a value.
  void decide_for_functions();
  void decide_for_relations();  // once it is known which names are dates

 private:
  struct Bare {
    Node word;
    Node name;
    std::size_t place;
  };

  bool names_value(Node word) const;
  bool fits(const std::vector<Node>& evidence, const std::vector<std::string>& declared, Node word) const;

  const Structure* structure_;
  Draft* draft_;
  std::vector<Bare> bare_;
  std::set<std::string> valued_;  // the words that rules use as names with values
};

}  // namespace hornbook
