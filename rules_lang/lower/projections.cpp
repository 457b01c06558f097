#include "rules_lang/lower/projections.hpp"

#include <algorithm>

namespace hornbook {

Pattern Projections::pattern_for(Question question, RuleId rule) {
  Pattern outer{size32(kb_->predicates) + size32(kb_->projections)};
  const auto renumber = [&](std::uint32_t& variable) {
    const Term term{Term::Kind::Variable, variable};
    variable = static_cast<std::uint32_t>(std::ranges::find(outer.terms, term) - outer.terms.begin());
    if (variable == outer.terms.size()) outer.terms.push_back(term);
  };
  Pattern& member = question.member;
  std::vector<std::uint32_t> key{member.predicate, question.positive ? 1U : 0U,
                                 question.forbids ? rule : kNone};
  for (Term& term : member.terms) {
    if (term.kind == Term::Kind::Variable) renumber(term.id);
    key.insert(key.end(), {static_cast<std::uint32_t>(term.kind), term.id});
  }
  if (member.value.variable != kNone) renumber(member.value.variable);
  key.push_back(member.value.variable);

  const std::string value = is_known(member.value.constant) ? kb_->value_key(member.value.constant) : "";
  const auto [known, is_new] = known_.try_emplace(std::string(bytes_of(key)) + value, outer.predicate);
  outer.predicate = known->second;
  if (!is_new) return outer;

  Pattern head{outer.predicate};
  for (std::uint32_t i = 0; i < outer.terms.size(); ++i) head.terms.push_back({Term::Kind::Variable, i});
  kb_->projections.push_back(
      {{.rule = rule, .variables = std::vector<std::string>(outer.terms.size()), .heads = {std::move(head)}},
       std::move(member),
       question.positive,
       question.forbids});
  return outer;
}

}  // namespace hornbook
