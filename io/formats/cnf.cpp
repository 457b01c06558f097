#include "io/formats/cnf.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::size_t kLargestCounter = 50'000'000;

class CnfWriter {
 public:
  CnfWriter(const KnowledgeBase& kb, const std::function<void(RuleId, std::span<const int>)>& add)
      : kb_(&kb), add_(&add), variables_(static_cast<int>(kb.atoms.size())) {}

  int write() {
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
      if (kb_->clauses[id].kind != ClauseKind::Compute) write_clause(id);
    }
    rule_ = kNone;
    for (const Attribute& attribute : kb_->attributes) {
      std::vector<int> values;
      for (const Atom value : attribute.values) values.push_back(variable_of(Literal::of(value)));
      if (values.size() > 1) add({-at_least(2, values)});
    }
    return variables_;
  }

 private:
  void add(const std::vector<int>& clause) { (*add_)(rule_, clause); }

  void write_clause(ClauseId id) {
    rule_ = kb_->clauses[id].rule;
    const std::size_t need = kb_->clauses[id].need;
    const auto heads = kb_->heads(id);
    std::vector<int> body;
    for (const Literal member : kb_->body(id)) body.push_back(variable_of(member));
    if (need > body.size()) return;
    if (need < body.size() || (body.size() > 4 && heads.size() > 4)) body = {at_least(need, body)};
    for (int& member : body) member = -member;
    if (heads.empty()) add(body);
    for (const Literal head : heads) {
      body.push_back(variable_of(head));
      add(body);
      body.pop_back();
    }
  }

  // A variable that must be true when `need` members are: Sinz's sequential counter, in one direction.
  int at_least(std::size_t need, const std::vector<int>& members) {
    if (std::min(need, members.size() + 1 - need) * members.size() > kLargestCounter) {
      throw InputError(kb_->sources.place(kb_->rules[rule_].span),
                       "this `at least` is too large to write as plain clauses", "split it");
    }
    std::vector<int> reached(need + 1);  // by count; 0 when there is no variable yet
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::size_t left = members.size() - 1 - i;
      for (std::size_t count = std::min(i + 1, need); count >= 1 && count + left >= need; --count) {
        const int before = std::exchange(reached[count], ++variables_);
        if (before != 0) add({-before, reached[count]});
        add(count == 1 ? std::vector{-members[i], reached[count]}
                       : std::vector{-members[i], -reached[count - 1], reached[count]});
      }
    }
    return reached[need];
  }

  const KnowledgeBase* kb_;
  const std::function<void(RuleId, std::span<const int>)>* add_;
  int variables_;
  RuleId rule_ = kNone;
};

}  // namespace

int write_cnf(const KnowledgeBase& kb, const std::function<void(RuleId, std::span<const int>)>& add) {
  return CnfWriter(kb, add).write();
}

}  // namespace hornbook
