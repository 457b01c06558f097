// Which instances a call or a range needs may depend on values, and values come from instances. So a case
// with such lookups is run in rounds. Each grounds it with the keys found so far, and chains. A lookup whose
// keys are then known is a finding for the next round. Nothing is ruled out for want of a finding, so values
// only grow.
//
// A recursion 480 deep would take 480 rounds. So after the first few, a network follows the lookups to their
// end, at the cost of only what each one adds. The next round then has them all.
#include <fmt/format.h>

#include "engine/matching/network.hpp"
#include "engine/program.hpp"
#include "support/interruption.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kPlainRounds = 3;

using Demands = std::vector<std::pair<Atom, std::vector<Value>>>;

// The lookups that lack the instances for their keys.
Demands open_demands(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  Demands open;
  for (const ClauseId demand :
       session.consistent() ? session.state().demands() : std::span<const ClauseId>()) {
    const Atom lookup = kb.heads(demand)[0].atom();
    std::vector<Value> keys;
    for (const Literal key : kb.body(demand).last(kb.lookup(lookup).keys))
      keys.push_back(session.state().held(key.atom()));
    if (!has_found(kb, lookup, keys)) open.emplace_back(lookup, std::move(keys));
  }
  return open;
}

void add_findings(const Demands& demands, const KnowledgeBase& kb, Findings& out) {
  for (const auto& [lookup, keys] : demands) out.emplace_back(kb.name(lookup), keys);
}

Findings follow_lookups(const Program& program, const Facts& facts, const std::vector<Name>& mentioned,
                        bool closed_world) {
  Network network(program.copy_without_instances(), program.max_instances());
  Session session = network.start(facts, {.closed_world = closed_world}, &mentioned);
  Demands met;
  for (Demands open; !(open = open_demands(session)).empty();) {
    stop_if_interrupted();
    session.begin_change();
    for (const auto& [lookup, keys] : open) network.add_finding(lookup, keys);
    std::ranges::move(open, std::back_inserter(met));
    network.finish_change(session);
  }
  Findings findings;
  add_findings(met, session.kb(), findings);
  return findings;
}

}  // namespace

Session Program::run_in_rounds(const Facts& facts, const std::vector<Name>& mentioned,
                               GroundingOptions grounding) const {
  Findings findings;
  for (std::size_t round = 1, work = 0;; ++round) {
    Session session(grounded(facts, mentioned, grounding, findings), facts,
                    {.closed_world = grounding.closed_world});
    Demands open = open_demands(session);
    if (open.empty()) return session;
    if ((work += session.kb().clause_count()) > max_instances_ && round > kPlainRounds) {
      const Span span = kb().lookups.at(session.kb().tuple(open[0].first)[0]).span;
      throw LimitError(kb().sources.place(span),
                       kb().sources.quoted(span) + " takes too many rounds to settle",
                       "raise the limit with --max-instances");
    }
    if (round == (kb().has_recursive_calls ? 1 : kPlainRounds)) {
      findings = follow_lookups(*this, facts, mentioned, grounding.closed_world);
    } else {
      add_findings(open, session.kb(), findings);
    }
  }
}

}  // namespace hornbook
