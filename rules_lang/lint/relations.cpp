#include <algorithm>

#include "rules_lang/lint/lints.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Short words and numbered ones are often alike on purpose.
bool is_one_slip_from(const std::string& word, const std::string& other) {
  NearestWord nearest(word);
  nearest.consider(other);
  const bool is_affixed = word.find(other) != std::string::npos || other.find(word) != std::string::npos;
  return word.size() > 4 && !is_digit(word.back()) && !is_affixed && nearest.slips() == 1;
}

// A relation that nothing concludes is data, and false until given. So a misspelt one fails without a word.
void find_misspelt_relations(const KnowledgeBase& kb, Diagnostics& report) {
  constexpr std::size_t kMostCompared = 1000;
  if (kb.predicates.size() > kMostCompared) return;
  std::vector<bool> is_known(kb.predicates.size());
  for (const Predicate& each : kb.predicates)
    is_known[static_cast<std::size_t>(&each - kb.predicates.data())] =
        each.concluded || !each.declarations.empty();
  for (Atom atom{0}; atom < kb.atoms.size() && !kb.templates.empty(); ++atom) {
    if (kb.atoms[atom].relational && (kb.atoms[atom].concluded || kb.atoms[atom].declared))
      is_known[kb.tuple(atom)[0]] = true;
  }
  for (std::size_t i = 0; i < kb.predicates.size(); ++i) {
    const Predicate& data = kb.predicates[i];
    if (is_known[i] || data.word.starts_with(kPositionOf) || !data.used || data.internal != Internal::No)
      continue;
    const auto meant = std::ranges::find_if(kb.predicates, [&](const Predicate& other) {
      return other.concluded && other.internal == Internal::No &&
             (other.arity == data.arity ? is_one_slip_from(data.word, other.word)
                                        : folded(other.word) == folded(data.word));
    });
    if (meant == kb.predicates.end()) continue;
    report.warn({Lint::MisspeltRelation,
                 {data.mention, data.mention + size32(data.word)},
                 "no rule concludes `" + data.word + "` with " + counted(data.arity, "argument") +
                     ", so it is false unless given",
                 "did you mean `" + meant->word + "`, with " + std::to_string(meant->arity) +
                     "? If not, declare it with `term`"});
  }
}

void find_repeated_facts(const KnowledgeBase& kb, Diagnostics& report) {
  if (std::ranges::none_of(kb.predicates, &Predicate::is_summed)) return;
  std::vector<bool> is_stated(kb.atoms.size());
  for (ClauseId id{0}; id < kb.clause_count() && report.wants(Lint::RepeatedFact); ++id) {
    if (kb.clauses[id].kind != ClauseKind::Fact) continue;
    for (const Literal head : kb.heads(id)) {
      const Atom name = kb.subject(head.atom());
      if (!head.positive() || !kb.atoms[name].relational || !kb.predicates[kb.tuple(name)[0]].is_summed)
        continue;
      if (is_stated[head.atom()])
        report.warn(repeated_fact(kb.rules[kb.clauses[id].rule].span, kb.text(head), kb.name(name)));
      is_stated[head.atom()] = true;
    }
  }
}

}  // namespace

void lint_relations(Draft& draft) {
  find_misspelt_relations(draft.kb, draft.report);
  find_repeated_facts(draft.kb, draft.report);
}

}  // namespace hornbook
