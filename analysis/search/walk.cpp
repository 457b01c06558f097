#include "analysis/search/walk.hpp"

#include <algorithm>
#include "analysis/search/watching.hpp"
#include "engine/live_session.hpp"

namespace hornbook {

Case with_answers(const Case& subject, const Facts& answers, const Name& mentioned, std::int64_t& budget) {
  constexpr std::int64_t kMatching = 10;  // times the cost of chaining
  constexpr std::int64_t kRounds = 10;    // times that again
  const bool has_instances = keeps_instances(subject.kb(), {{}, answers});
  Facts facts = changed(subject.facts(), answers);
  Case other = has_instances ? Case(subject.program(), Session(subject.session().base(), std::move(facts),
                                                               subject.session().semantics()))
                             : Case(subject.program(), std::move(facts), subject.closed_world(), {mentioned});
  // By its own size, since an answer can be the end of a range.
  const KnowledgeBase& kb = other.kb();
  budget -= (has_instances ? 1 : kMatching * (kb.has_late_lookups ? kRounds : 1)) *
            static_cast<std::int64_t>(kb.literals.size() + 10 * subject.facts().size() + 100);
  return other;
}

Truth outcome_of(const Case& subject, const Target& goal) {
  if (!subject.consistent()) return Truth::False;
  const Value value = subject.value_of(goal);
  return is_known(value) ? truth_of(value == Value(true)) : Truth::Unknown;
}

Case open_to(const Case& subject, const Name& input, const Name& mentioned) {
  if (!subject.kb().has_late_lookups) return subject;
  Facts fixed = subject.facts();
  std::erase_if(fixed, [&](const Fact& fact) { return fact.name == input; });
  SharedBase base =
      subject.program().base_for(subject.facts(), {input, mentioned}, {.wide = true, .fixed = &fixed});
  if (base->has_late_lookups || base->has_soft_joins) return subject;
  return {subject.program(), Session(std::move(base), subject.facts(), subject.session().semantics())};
}

std::vector<Atom> watched_atoms(const Case& at, const Name& goal, bool would_do) {
  std::vector<Atom> roots = would_do ? atoms_that_can_clash(at.session()) : std::vector<Atom>();
  roots.push_back(at.kb().find(goal));
  return atoms_behind(at.session(), std::move(roots));
}

std::string walk(const Way& way, const Number& from, const Number& end, Budget& budget,
                 const std::function<std::vector<Atom>(const Case&)>& watch,
                 const std::function<bool(const Bound& start, const Piece& piece)>& visit) {
  const Type type = way.subject.kb().atoms[way.subject.kb().find(way.input)].type;
  const Number sign(end < from ? -1 : 1);
  const auto about = [&](const Number& at) {
    return value_text(decoded(applied(Primitive::RoundDown, at, Number(1) / Number(10'000)), type));
  };
  std::string shortfall;
  for (Bound start{from};;) {
    stop_if_interrupted();
    const Number at = start.is_included ? start.at : start.at + sign * hair();
    if ((end - at) * sign < Number()) return shortfall;
    Case there = with_answers(way.subject, {{way.input, decoded(at, type)}}, way.mentioned, budget.steps);
    const std::vector<Atom> watched = watch(there);
    budget.spend(10 * watched.size());
    const Piece piece(std::move(there), way.input, watched);
    if (!visit(start, piece) || at == end) return shortfall;
    const Boundary next =
        way.grain == Number()
            ? piece.boundary(end, budget)
            : Boundary{Outcome::Found, {piece.reach(sign * way.grain, end, budget) + sign * way.grain}};
    const std::string followed =
        "`" + way.input.text() + "` was followed only as far as about " + about(start.at);
    if (!budget.spend(0)) return followed + ", as " + budget.why_spent();
    if (next.outcome == Outcome::None) return shortfall;
    // Just past a point, the next hair must tell the same.
    if (next.bound.at == at && !start.is_included)
      return followed + ", as a rule turns on each of its digits";
    if (next.outcome == Outcome::Undecided)
      shortfall = "a limit at about " + about(next.bound.at) + " seems to be no fraction";
    start = next.bound;
  }
}

}  // namespace hornbook
