#include "consult/what_if.hpp"

#include <algorithm>

#include "explain/claims.hpp"
#include "explain/values.hpp"
#include "explain/wording.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostShown = 30;

std::string standing(const Case& state, Atom name) {
  if (name == kNone) return "no";
  std::vector<std::string> ranked;
  for (const Atom atom : state.certainties().ranked(name)) {
    ranked.push_back((atom == name ? "certainty " : value_text(state.kb().value(atom)) + " ") +
                     rounded_certainty(state.certainties().of(Literal::of(atom))));
  }
  return ranked.empty() ? shown_value(state, name) : joined(ranked);
}

}  // namespace

void write_what_if(const Interview& interview, const Facts& changes, std::ostream& out) {
  const Case now = interview.snapshot();
  std::vector<Name> instances;
  for (const Atom name : now.reported(true)) {
    if (now.kb().atoms[name].relational) instances.push_back(now.kb().name(name));
  }
  const Case then(interview.program(), changed(now.facts(), changes), now.closed_world(), instances);
  if (!then.consistent()) return write_text(outline_of(find_conflict(then)), out);

  const KnowledgeBase& kb = then.kb();
  std::vector<std::pair<bool, std::string>> lines;
  for (Atom name{0}; name < kb.atoms.size(); ++name) {
    if (!kb.atoms[name].is_public() || std::ranges::count(changes, kb.name(name), &Fact::name) != 0) continue;
    const std::string before = standing(now, now.kb().find(kb.name(name)));
    const std::string after = standing(then, name);
    if (before != after)
      lines.emplace_back(!kb.atoms[name].goal,
                         described(then.session(), name) + ": " + before + " → " + after);
  }
  sort_by(lines, &std::pair<bool, std::string>::first);
  out << (lines.empty() ? "No conclusion would change.\n" : "This would change:\n");
  for (std::size_t i = 0; i < lines.size() && i < kMostShown; ++i)
    out << "  " << printable(lines[i].second) << '\n';
  if (lines.size() > kMostShown) out << "  and " << counted(lines.size() - kMostShown, "more name") << '\n';
}

}  // namespace hornbook
