#include "explain/why_not.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "explain/claims.hpp"
#include "explain/near_miss.hpp"
#include "explain/phrases.hpp"
#include "explain/undefined.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kNearMissEntries = 50;  // Each is a search, and may name more.

class Inquiry {
 public:
  explicit Inquiry(WhyNot& result)
      : result_(&result), session_(&result.subject.session()), kb_(&session_->kb()), finder_(*session_) {}

  void run(Literal wanted) {
    entry(wanted);
    for (std::uint32_t i = 0; i < work_.size(); ++i) {
      Blocked blocked = result_->entries[i];
      const Work work = work_[i];
      if (work.wanted.exists()) explain(work.wanted, blocked);
      add_near_misses(work, blocked);
      sort_by(blocked.rules, &BlockedRule::distance);
      if (blocked.rules.empty() && blocked.operands.empty() && blocked.reason.empty()) {
        blocked.reason = "it is not given, and no rule concludes it";
      }
      result_->entries[i] = std::move(blocked);
    }
    find_cycles();
  }

 private:
  struct Work {
    Literal wanted;
    Tuple tuple{};  // when the base has no atom for it
  };

  std::uint32_t add_entry(Blocked blocked, Work work) {
    result_->entries.push_back(std::move(blocked));
    work_.push_back(std::move(work));
    return size32(work_) - 1;
  }

  bool is_missing_number(Atom name) const {
    return kb_->atoms[name].relational && kb_->atoms[name].type == Type::Number &&
           !kb_->atoms[name].concluded;
  }

  std::uint32_t entry(Literal wanted) {
    wanted = Literal::of(kb_->referent(wanted.atom()), wanted.positive());
    const auto [known, is_new] = entry_of_.try_emplace(wanted.code, size32(work_));
    if (!is_new) return known->second;
    const AtomInfo& info = kb_->atoms[wanted.atom()];
    const bool failed = session_->holds(~wanted) ||
                        (session_->has_no_value(wanted.atom()) && !is_missing_number(wanted.atom()));
    if (info.is_marker())
      return add_entry(
          {.name = (failed ? "" : "whether ") + kb_->text(wanted.atom()), .failed = failed, .is_rival = true},
          {wanted});
    Blocked blocked{condition_text(*kb_, wanted), info.is_hidden() ? "" : kb_->means(wanted.atom()), failed,
                    info.input};
    blocked.claim = claim(*session_, wanted.atom(), failed ? truth_of(!wanted.positive()) : Truth::Unknown,
                          condition_text(*kb_, Literal::of(wanted.atom())));
    return add_entry(std::move(blocked), {wanted});
  }

  void explain(Literal wanted, Blocked& blocked) {
    const Atom atom = wanted.atom();
    const AtomInfo& info = kb_->atoms[atom];
    blocked.subject = kb_->subject(atom);
    if (info.kind == AtomKind::Comparison || kb_->is_computed(atom)) return explain_sum(atom, blocked);
    if (info.is_tally()) return explain_tally(atom, blocked);
    if (blocked.is_rival) return explain_rival(atom, blocked);
    blocked.reason = reason_for(atom);
    if (info.is_attribute() && session_->holds(wanted)) return add_rules_of_value(atom, blocked);
    std::vector<Atom> atoms = info.is_attribute() ? kb_->attribute(atom).values : std::vector<Atom>();
    atoms.push_back(atom);
    for (const Atom each : atoms) {
      const Literal literal = Literal::of(each, wanted.positive());
      for (const ClauseId clause : kb_->clauses_for(literal)) add_rule(clause, true, blocked);
      if (wanted.positive()) continue;
      for (const ClauseId clause : kb_->clauses_for(~literal)) {
        if (!session_->state().is_dead(clause)) add_rule(clause, false, blocked);
      }
    }
  }

  // The name has another value than the one that is wanted.
  void add_rules_of_value(Atom name, Blocked& blocked) {
    blocked.claim = result_->target.text() + " is false";
    for (const ClauseId clause : kb_->clauses_for(Literal::of(name))) {
      const bool is_met = session_->state().is_met(clause);
      if (is_met || kb_->clauses[clause].kind == ClauseKind::Assign) add_rule(clause, !is_met, blocked);
    }
  }

  // One that applies is told by what would have stopped it. The links before it need no line of their own.
  void explain_rival(Atom atom, Blocked& blocked) {
    for (const ClauseId clause : kb_->clauses_for(Literal::of(atom))) {
      if (session_->state().is_dead(clause) || (blocked.failed && !session_->state().is_met(clause)))
        continue;
      const auto body = kb_->body(clause);
      if (body.size() == 1 && body[0].positive() &&
          kb_->atoms[body[0].atom()].internal == Internal::Earlier) {
        blocked.operands.push_back(entry(~body[0]));
      } else {
        add_rule(clause, !blocked.failed, blocked);
      }
    }
    if (blocked.rules.empty() && blocked.operands.empty()) blocked.reason = "it waits for a list";
  }

  void explain_tally(Atom total, Blocked& blocked) {
    for (const ClauseId clause : kb_->clauses_for(Literal::of(total))) {
      if (!session_->state().is_dead(clause) && !session_->state().is_met(clause))
        add_rule(clause, true, blocked);
    }
    if (blocked.rules.empty())
      blocked.reason =
          session_->has_no_value(total) ? "there is nothing to choose from" : "it is too large to hold";
  }

  void explain_sum(Atom atom, Blocked& blocked) {
    for (const Literal operand : session_->state().reason(atom).cause == Cause::Bounded
                                     ? kb_->body(kb_->atoms[atom].clause())
                                     : std::span<const Literal>()) {
      const std::optional<Bounds> bounds =
          session_->holds(operand) ? std::nullopt : session_->state().bounds(operand.atom());
      if (!bounds) continue;
      blocked.reason =
          kb_->text(operand.atom()) + " is from " + bounds->low.display() + " to " + bounds->high.display();
      return;
    }
    for (const Operation& operation : kb_->computation(atom).operations) {
      if (!operation.is_operand() || session_->truth(operation.atom()) == Truth::True) continue;
      const std::uint32_t operand = entry(Literal::of(operation.atom()));
      if (std::ranges::count(blocked.operands, operand) == 0) blocked.operands.push_back(operand);
    }
    const auto lacks_value = [&](std::uint32_t operand) { return result_->entries[operand].failed; };
    if (const auto lacking = std::ranges::find_if(blocked.operands, lacks_value);
        lacking != blocked.operands.end())
      blocked.reason = result_->entries[*lacking].name + " has no value";
    if (!blocked.operands.empty()) return;
    if (session_->truth(atom) == Truth::Unknown) {
      blocked.reason = undefined_reason(*session_, atom);
      return;
    }
    std::vector<std::string> values;
    for (const Literal operand : kb_->body(session_->state().reason(atom).clause())) {
      const std::string text = has_value(operand.atom());
      if (std::ranges::count(values, text) == 0) values.push_back(text);
    }
    blocked.reason = kb_->is_computed(atom) ? has_value(atom) : listed(values);
  }

  std::string has_value(Atom attribute) const {
    attribute = kb_->referent(attribute);
    std::string text = kb_->text(attribute) + " = ";
    if (kb_->is_computed(attribute)) text += worked_out(*session_, attribute) + " = ";
    text += kb_->shown(attribute, session_->value(attribute));
    const Reason reason = session_->origin(attribute);
    if (reason.cause == Cause::Assumed) return text + " (assumed)";
    return reason.cause == Cause::Fired && !kb_->is_computed(attribute)
               ? text + ", by " + cite(*kb_, reason.clause()).title()
               : text;
  }

  std::string reason_for(Atom atom) const {
    const Reason reason = session_->state().reason(atom);
    const Atom name = kb_->subject(atom);
    if (kb_->atoms[name].is_attribute() && session_->truth(name) == Truth::True) return has_value(name);
    switch (reason.cause) {
      case Cause::Given: return session_->truth(atom) == Truth::True ? "you said yes" : "you said no";
      case Cause::Assumed:
        return kb_->atoms[atom].internal == Internal::Presence ? "" : "assumed, as its default";
      case Cause::Fired: return "by " + cite(*kb_, reason.clause()).title();
      case Cause::Forbidden: return "`" + cite(*kb_, reason.clause()).text + "` forbids it";
      case Cause::None:
      case Cause::RuledOut:
      case Cause::HasValue:
      case Cause::Excluded:
      case Cause::Tallied:
      case Cause::Bounded: break;
    }
    if (!result_->subject.certainties().shares(atom).empty()) {
      return "it has only certainty " + certainty_text(result_->subject.certainties().of(Literal::of(atom)));
    }
    if (session_->is_answered(name)) return "given as unknown";
    return kb_->atoms[atom].input && reason.cause == Cause::None ? "not given" : "";
  }

  void add_rule(ClauseId clause, bool to_meet, Blocked& blocked) {
    if (kb_->clauses[clause].kind == ClauseKind::Waits &&
        (kb_->body(clause).empty() || session_->truth(kb_->body(clause).back().atom()) != Truth::Unknown))
      return;
    BlockedRule rule{cite(*kb_, clause)};
    std::unordered_set<std::uint32_t> seen;
    rule.distance = add_members(clause, to_meet, rule, seen);
    if (!session_->state().is_dead(clause))
      rule.applies = session_->state().is_met(clause) ? Truth::True : Truth::Unknown;
    if (rule.applies == Truth::True) rule.note = Phrases(*session_).because(clause).text;
    blocked.rules.push_back(std::move(rule));
  }

  std::size_t add_members(ClauseId clause, bool to_meet, BlockedRule& rule,
                          std::unordered_set<std::uint32_t>& seen) {
    std::vector<std::size_t> distances;
    for (const Literal member : kb_->body(clause)) {
      const AtomInfo& info = kb_->atoms[member.atom()];
      const bool is_awaited = info.is_list || (kb_->clauses[clause].kind == ClauseKind::Waits &&
                                               info.internal == Internal::Lookup);
      const Literal wanted = is_awaited ? Literal::of(member.atom()) : (to_meet ? member : ~member);
      if (session_->holds(wanted) || (info.kind == AtomKind::Amount && !rule.failed.empty())) {
        distances.push_back(0);
      } else if (info.kind == AtomKind::Helper) {
        distances.push_back(add_members(info.clause(), wanted.positive(), rule, seen));
      } else {
        const bool failed = session_->holds(~wanted);
        distances.push_back(failed ? 2 : 1);
        if (seen.insert(wanted.code).second) (failed ? rule.failed : rule.missing).push_back(entry(wanted));
      }
    }
    const std::size_t need =
        to_meet ? kb_->clauses[clause].need : distances.size() + 1 - kb_->clauses[clause].need;
    std::ranges::sort(distances);
    distances.resize(need, 2);
    return std::reduce(distances.begin(), distances.end());
  }

  void add_near_misses(const Work& work, Blocked& blocked) {
    if (kb_->templates.empty() || (work.wanted.exists() && !work.wanted.positive())) return;
    if (!work.wanted.exists() && work.tuple.empty()) return;
    if (std::ranges::any_of(kb_->awaited,
                            [&](const auto& list) { return !session_->holds(~list.is_open); }) &&
        !blocked.failed)
      return;
    if (++searches_ > kNearMissEntries) {
      if (blocked.rules.empty() && blocked.reason.empty())
        blocked.reason = "ask `why-not` about it to go further";
      return;
    }
    const Atom name = work.wanted.exists() ? kb_->subject(work.wanted.atom()) : kNone;
    if (name != kNone && (kb_->atoms[name].is_tally() || kb_->atoms[name].internal != Internal::No ||
                          kb_->atoms[name].is_hidden()))
      return;
    const bool plain = name != kNone && !kb_->atoms[name].relational;
    const Tuple tuple =
        name == kNone || plain ? work.tuple : Tuple(kb_->tuple(name).begin(), kb_->tuple(name).end());
    for (const NearMiss& miss : plain ? finder_.for_plain(name) : finder_.for_tuple(tuple)) {
      BlockedRule rule{cite_rule(*kb_, miss.rule->rule)};
      for (std::size_t i = 0; i < miss.bindings.size(); ++i) {
        if (miss.bindings[i] != kNone)
          rule.rule.bindings.emplace_back(miss.rule->variables[i], kb_->constant(miss.bindings[i]));
      }
      const auto is_instance = [&](const BlockedRule& other) {
        return other.rule.title() == rule.rule.title();
      };
      if (std::ranges::any_of(blocked.rules, is_instance)) continue;
      for (const Pattern* pattern : miss.lacking) rule.missing.push_back(lacking_entry(miss, *pattern));
      for (const Span span : miss.lacking.empty() ? miss.way->comparisons : std::vector<Span>()) {
        const char* reason = miss.way->comparisons.size() == 1
                                 ? "not for these values"
                                 : "one of the comparisons fails for these values";
        rule.failed.push_back(
            add_entry({.name = one_line(kb_->sources.text(span)), .failed = true, .reason = reason}, {}));
      }
      rule.distance = rule.missing.size() + 2 * rule.failed.size();
      if (rule.distance != 0) blocked.rules.push_back(std::move(rule));
    }
  }

  std::uint32_t lacking_entry(const NearMiss& miss, const Pattern& pattern) {
    const Tuple tuple = miss.tuple(pattern);
    if (std::ranges::count(tuple, kNone) == 0) result_->lacking.push_back(kb_->name(tuple));
    if (const Atom atom = kb_->tuples.atom_of(tuple); atom != kNone) {
      const std::uint32_t value =
          pattern.value.variable == kNone ? kNone : miss.bindings[pattern.value.variable];
      if (value == kNone || session_->truth(atom) != Truth::True) return entry(Literal::of(atom));
      return add_entry({.name = kb_->text(atom) + " = " + std::string(kb_->constant(value)),
                        .failed = true,
                        .reason = has_value(atom)},
                       {});
    }
    for (const Timeline& timeline : kb_->timelines) {
      if (std::ranges::count(timeline.since, pattern.predicate) != 0)
        return add_entry({.name = "an earlier value of " + kb_->predicates[timeline.values].word,
                          .failed = true,
                          .reason = "none is given"},
                         {});
    }
    Name name{kb_->predicates[pattern.predicate].word};
    for (std::size_t i = 0; i < pattern.terms.size(); ++i) {
      const std::string free =
          pattern.terms[i].kind == Term::Kind::Variable ? miss.rule->variables[pattern.terms[i].id] : "?_";
      name.arguments.push_back(tuple[i + 1] == kNone ? free : std::string(kb_->constant(tuple[i + 1])));
    }
    const auto [known, is_new] = absent_.try_emplace(name.text(), size32(work_));
    if (!is_new) return known->second;
    if (std::ranges::count(tuple, kNone) != 0)
      return add_entry({.name = name.text(), .failed = true, .reason = "nothing fits it"}, {});
    return add_entry({.name = name.text(), .failed = true}, {{}, tuple});
  }

  void find_cycles() {
    Graph graph;
    for (const Blocked& blocked : result_->entries) {
      for (const BlockedRule& rule : blocked.rules) {
        for (const std::uint32_t next : rule.failed) graph.add_edge(next);
        for (const std::uint32_t next : rule.missing) graph.add_edge(next);
      }
      graph.end_node();
    }
    const Components components(graph);
    for (std::uint32_t component = components.members.size(); component-- != 0;) {
      const auto members = components.members[component];
      if (components.cyclic[component]) result_->cycles.emplace_back(members.begin(), members.end());
    }
  }

  WhyNot* result_;
  const Session* session_;
  const KnowledgeBase* kb_;
  NearMissFinder finder_;
  std::vector<Work> work_;
  std::unordered_map<std::uint32_t, std::uint32_t> entry_of_;
  std::map<std::string, std::uint32_t> absent_;
  std::size_t searches_ = 0;
};

}  // namespace

WhyNot why_not(const Case& subject, const Target& target) {
  WhyNot result{subject, target};
  const Atom atom = subject.atom_of(target);
  const Value value = subject.value_of(target);
  const bool attribute = subject.kb().atoms[atom].is_attribute();
  result.holds = attribute && !is_known(target.value) ? is_known(value) : value == Value(target.positive);
  if (result.holds) return result;
  const Value held = subject.session().value(atom);
  const bool has_formula = subject.kb().atoms[atom].method == Method::Formula && is_known(held);
  if (attribute && is_known(target.value) && is_known(value) && !(has_formula && target.positive)) {
    result.entries.push_back(
        {target.text(), subject.kb().means(atom), true, subject.kb().atoms[atom].input,
         is_known(held) ? target.name.text() + " = " + value_text(held) : "no rule concludes it"});
    if (!target.positive) result.entries.back().claim = target.text();
  } else {
    Inquiry(result).run(Literal::of(atom, target.positive || attribute));
    if (attribute && is_known(held) && has_formula) {
      result.entries[0].name = target.text();
      result.entries[0].failed = true;
    }
  }
  return result;
}

}  // namespace hornbook
