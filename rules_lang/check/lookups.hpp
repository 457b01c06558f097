// A name with computed arguments, a range and a test for a missing value, each as an internal name with a few
// rules.
//
// `rate(filed + 1 day)` is a *lookup*, and the sum is its *key*. Its first rule, the *demand*, keeps it open,
// and is met once the keys are known. The engine then adds what it *found* as a row (engine/rounds.cpp). That
// row binds the variable of the second rule, which says "if `filed + 1 day` is ?k, the lookup is `rate(?k)`".
// So a proof has the step, and does not depend on the engine's having found the right one.
//
// A range is a lookup whose keys are its ends. The engine adds a row for each of its values too.
#pragma once

#include <unordered_map>

#include "rules_lang/typed/typed_form.hpp"

namespace hornbook {

struct Key {
  typed::Argument variable;
  std::shared_ptr<const typed::Expression> amount;
};

// Where one is written.
struct Site {
  Span span;
  std::string text;
  std::string identity{};                    // Sites with the same one share their name, unless it is empty.
  std::vector<typed::Argument> arguments{};  // the variables that it depends on
  std::vector<Key> keys{};
  std::vector<typed::Condition> guards{};  // A call within a cycle waits for these.
  std::uint32_t callee = kNone;
  bool may_recur = false;
  bool keeps_case = false;
};

class LookupWriter {
 public:
  LookupWriter(Builder& builder, std::vector<typed::Part>& parts) : builder_(&builder), parts_(&parts) {}

  // `target` and `test` have the variables of the keys for their computed arguments.
  typed::Name value_of(const Site& site, const typed::Name& target);
  typed::Condition truth_of(const Site& site, const typed::Condition& test);
  typed::Condition range(const Site& site, const typed::Argument& variable, Operator step = Operator::Add);
  typed::Condition presence(const Site& site,
                            const std::vector<typed::Condition>& ways);  // any of which shows it
  typed::Name certainty(const Site& site, const typed::Condition& weighed);
  typed::Name as_word(const Site& site, const typed::Condition& test);  // `yes` or `no`

 private:
  bool name_for(const Site& site, const std::string& word, typed::Name& like);  // whether it is new
  std::vector<typed::Condition> add_demand(const Site& site, const typed::Name& lookup);
  void add_rule(const Site& site, std::vector<typed::Condition> conditions, typed::Conclusion conclusion,
                bool waits = false);

  Builder* builder_;
  std::vector<typed::Part>* parts_;
  std::unordered_map<std::string, typed::Name> known_;
};

std::shared_ptr<const typed::Expression> lone_name(const typed::Name& name);

}  // namespace hornbook
