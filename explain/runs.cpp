#include "explain/runs.hpp"

#include <algorithm>

#include "explain/citation.hpp"

namespace hornbook {
namespace {

// The rules that it rests on, a few steps deep. Two parts with one shape have the same explanation.
void add_shape(const Proof& proof, Premises premises, int depth, std::vector<std::uint32_t>& out) {
  constexpr std::uint32_t kMostCompared = 16;
  const KnowledgeBase& kb = proof.subject.kb();
  for (const Premise& premise : proof[premises].first(std::min(premises.count, kMostCompared))) {
    const Step& step = proof.steps[premise.step];
    if (kb.timeline(step.literal.atom()) != nullptr) continue;  // The day of a change is like those after it.
    out.insert(out.end(), {step.clause == kNone ? kNone : std::uint32_t{kb.clauses[step.clause].rule},
                           2 * static_cast<std::uint32_t>(step.by) + (step.literal.positive() ? 1U : 0U)});
    if (depth > 0 && !proof.has_parts(step)) add_shape(proof, step.premises, depth - 1, out);
  }
}

bool are_alike(const Proof& proof, const Backing& one, const Backing& other) {
  constexpr int kDepth = 3;
  const KnowledgeBase& kb = proof.subject.kb();
  if (kb.clauses[one.share.clause].rule != kb.clauses[other.share.clause].rule ||
      one.part.state != other.part.state || one.part.amount != other.part.amount)
    return false;
  std::array<std::vector<std::uint32_t>, 2> shapes;
  add_shape(proof, one.premises, kDepth, shapes[0]);
  add_shape(proof, other.premises, kDepth, shapes[1]);
  return shapes[0] == shapes[1];
}

// A day, a week or a month after that one, so many times.
bool is_steps_after(Date start, Date day, std::size_t steps) {
  const auto count = static_cast<std::int64_t>(steps);
  return day.days() == start.days() + count || day.days() == start.days() + 7 * count ||
         start.plus_months(count) == day;
}

// If it is for the next day, and else the same.
bool extend(Run& run, const Backing& next, const Proof& proof) {
  if (!are_alike(proof, *run.first, next)) return false;
  const auto first = cite(proof.subject.kb(), run.first->share.clause).bindings;
  const auto own = cite(proof.subject.kb(), next.share.clause).bindings;
  const auto [was, now] = std::ranges::mismatch(first, own);
  if (was == first.end() || first.size() != own.size() || !std::equal(was + 1, first.end(), now + 1))
    return false;
  const auto variable = static_cast<std::size_t>(was - first.begin());
  const std::optional<Date> start = Date::parse(was->second);
  const std::optional<Date> day = Date::parse(now->second);
  if (!start || !day || !is_steps_after(*start, *day, run.count) ||
      (run.count > 1 &&
       (variable != run.variable || !is_steps_after(*start, std::get<Date>(run.last), run.count - 1))))
    return false;
  run = {run.first, run.count + 1, variable, *day};
  return true;
}

}  // namespace

std::vector<Run> runs_of(const Proof& proof, const Step& tally) {
  const KnowledgeBase& kb = proof.subject.kb();
  std::vector<Run> runs;
  for (const Backing& support : proof.supports_of(tally)) {
    if (kb.clauses[support.share.clause].kind != ClauseKind::Part) continue;
    if (kb.lookups.empty() || runs.empty() || !extend(runs.back(), support, proof))
      runs.push_back({&support});
  }
  return runs;
}

std::vector<Run> runs_that_count(const Proof& proof, const Step& tally) {
  const KnowledgeBase& kb = proof.subject.kb();
  std::vector<Run> runs = runs_of(proof, tally);
  std::erase_if(runs, [](const Run& run) { return run.first->part.state != Part::State::In; });
  const Method method = kb.atoms[tally.literal.atom()].method;
  if (kb.lookups.empty() || method == Method::Sum || runs.empty()) return runs;
  const auto amount = [](const Run& run) { return run.first->part.amount; };
  return {{(method == Method::Least ? std::ranges::min(runs, {}, amount) : std::ranges::max(runs, {}, amount))
               .first}};
}

std::vector<std::uint32_t> steps_told(const Proof& proof, Premises roots) {
  std::vector<std::uint32_t> steps = proof.steps_under(roots);
  if (proof.subject.kb().lookups.empty()) return steps;
  std::vector<bool> is_told(proof.steps.size());
  const auto tell = [&](Premises premises) {
    for (const Premise& premise : proof[premises]) is_told[premise.step] = true;
  };
  tell(roots);
  for (auto index = steps.rbegin(); index != steps.rend(); ++index) {
    const Step& step = proof.steps[*index];
    if (!is_told[*index]) continue;
    if (!proof.has_parts(step)) {
      tell(step.premises);
      continue;
    }
    for (const Run& run : runs_that_count(proof, step)) tell(run.first->premises);
  }
  std::erase_if(steps, [&](std::uint32_t index) { return !is_told[index]; });
  return steps;
}

}  // namespace hornbook
