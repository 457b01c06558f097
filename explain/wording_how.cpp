// Proofs in words.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "explain/claims.hpp"
#include "explain/phrases.hpp"
#include "explain/runs.hpp"
#include "explain/undefined.hpp"
#include "explain/wording.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Link = Outline::Link;

constexpr std::string_view kOrEarlier = " or one before it";

// Item i is step i. Groups and extra rules come after the steps.
class ProofWriter {
 public:
  ProofWriter(const Proof& proof, Outline& outline)
      : proof_(&proof),
        session_(&proof.subject.session()),
        kb_(&proof.subject.kb()),
        phrases_(*session_),
        outline_(&outline) {
    outline.items.resize(proof.steps.size());
    for (std::uint32_t i = 0; i < proof.steps.size(); ++i) {
      Outline::Item item = item_for(i);
      outline.items[i] = std::move(item);
    }
  }

  std::vector<Link> links(std::span<const Premise> premises) {
    std::vector<Link> result;
    while (!premises.empty()) {
      const Literal through = premises.front().through;
      const auto others =
          std::ranges::find_if(premises, [&](const Premise& each) { return each.through != through; });
      const std::size_t group = through.exists() ? static_cast<std::size_t>(others - premises.begin()) : 1;
      const bool is_sum = through.exists() && kb_->atoms[through.atom()].kind == AtomKind::Comparison &&
                          kb_->computation(through.atom()).threshold() == nullptr;
      if (is_key(through) && !is_sum) {
        add_link(premises.front().step, "", result);
      } else if (is_sum) {
        Outline::Item sum{claim(*session_, through),
                          ": " + worked_out(proof_->subject.session(), through.atom()) +
                              (through.positive() ? "" : " is false") + ", because",
                          Truth::True};
        for (const Premise& operand : premises.first(group)) add_link(operand.step, "", sum.children);
        result.push_back({outline_->add(std::move(sum))});
      } else if (is_passed_over(premises.front().step)) {
        add_earlier_links(premises.front().step, result);
      } else {
        add_link(premises.front().step, through.exists() ? bare_claim(through) + ", as " : "", result);
      }
      premises = premises.subspan(group);
    }
    return result;
  }

 private:
  bool is_key(Literal through) const {
    return through.exists() && kb_->atoms[through.atom()].kind == AtomKind::Comparison &&
           kb_->computation(through.atom()).is_key;
  }

  bool is_range(Atom atom) const {
    return kb_->atoms[atom].internal == Internal::Lookup && kb_->lookup(atom).is_range();
  }

  bool is_seen_through(const Step& step) const {
    const Atom atom = kb_->subject(step.literal.atom());
    return kb_->atoms[atom].is_scaffolding() && !is_range(atom) && !step.uncertain && step.cycle == kNone &&
           (step.premises.count != 0 || (step.literal.positive() || !kb_->atoms[atom].relational));
  }

  // A lookup is told by what it found, and then by its keys.
  void add_link(std::uint32_t step, std::string lead, std::vector<Link>& out) {
    if (!is_seen_through(proof_->steps[step])) return out.push_back({step, std::move(lead)});
    std::vector<Link> inner = outline_->items[step].children;
    if (inner.empty()) return;
    if (kb_->atoms[proof_->steps[step].literal.atom()].internal == Internal::Lookup)
      std::rotate(inner.begin(), inner.end() - 1, inner.end());
    inner.front().lead = lead + inner.front().lead;
    for (Link& link : inner) {
      if (!link.lead.empty() || std::ranges::count(out, link.item, &Link::item) == 0)
        out.push_back(std::move(link));
    }
  }

  Outline::Item range(const Step& step) {
    const Atom atom = step.literal.atom();
    const auto keys = kb_->body(kb_->clauses_for(step.literal).front()).last(kb_->lookup(atom).keys);
    const std::string_view text = kb_->sources.text(kb_->lookup(atom).span);
    Outline::Item item{
        fmt::format("{} runs from {} to {}", text.substr(0, text.find_first_of(" \t\n")),
                    value_text(session_->value(keys[0].atom())), value_text(session_->value(keys[1].atom()))),
        "", Truth::True};
    item.children = links((*proof_)[step.premises]);
    item.grounds = item.children.empty() ? "" : ", because";
    return item;
  }

  std::string bare_claim(Literal through) const {
    return kb_->atoms[through.atom()].is_hidden() ? claim(*session_, through) : kb_->text(through);
  }

  bool is_passed_over(std::uint32_t step) const {
    const Literal literal = proof_->steps[step].literal;
    return !literal.positive() && kb_->atoms[literal.atom()].internal == Internal::Earlier;
  }

  // In the proof each link rests on the one before. They read better side by side.
  void add_earlier_links(std::uint32_t last, std::vector<Link>& out) {
    constexpr std::size_t kMostShown = 12;
    std::vector<Link> earlier;
    for (std::uint32_t step = last; step != kNone && earlier.size() <= kMostShown;) {
      earlier.push_back({earlier.size() < kMostShown
                             ? step
                             : outline_->add({"Nor does any before these", "", Truth::False})});
      const auto premises = (*proof_)[proof_->steps[step].premises];
      step = !premises.empty() && is_passed_over(premises.front().step) ? premises.front().step : kNone;
    }
    out.insert(out.end(), earlier.rbegin(), earlier.rend());
  }

  Outline::Item passed_over(std::uint32_t index) {
    const Step& step = proof_->steps[index];
    auto premises = (*proof_)[step.premises];
    std::string text = condition_text(*kb_, step.literal);
    if (!premises.empty() && is_passed_over(index) && is_passed_over(premises.front().step))
      premises = premises.subspan(1);
    if (const std::size_t more = text.find(kOrEarlier); more != std::string::npos)
      text.erase(more, kOrEarlier.size());
    return {std::move(text), premises.empty() ? "" : ", because", Truth::False, "", links(premises)};
  }

  Outline::Item tallied(const Step& step) {
    const Atom atom = step.literal.atom();
    Outline::Item item{claim(*session_, atom, Truth::True,
                             proof_->name(step) + " = " + kb_->shown(atom, proof_->value(step))),
                       "", Truth::True};
    if (step.settles != kNone) {
      const auto [low, high] = proof_->bounds(step);
      item.claim =
          described(*session_, atom) + " is from " + kb_->shown(atom, low) + " to " + kb_->shown(atom, high);
    }
    for (const Run& run : runs_of(*proof_, step)) {
      Outline::Item part = part_of(atom, run);
      item.children.push_back({outline_->add(std::move(part))});
    }
    item.grounds = item.children.empty() ? ": nothing counts towards it" : ", from";
    return item;
  }

  Outline::Item part_of(Atom total, const Run& run) {
    const Backing& support = *run.first;
    const ClauseId clause = support.share.clause;
    Citation rule = cite(*kb_, clause);
    if (run.count > 1) rule.bindings[run.variable].second += " to " + value_text(run.last);
    const Part::State state = support.part.state;
    std::string amount = kb_->shown(total, decoded(support.part.amount, kb_->atoms[total].type));
    if (state != Part::State::Out)
      amount = run.count > 1 ? fmt::format("{} × {}", run.count, amount)
                             : with_sum(kb_->amount(clause),
                                        decoded(support.part.amount, kb_->atoms[total].type), amount);
    const bool has_rule = kb_->atoms[kb_->heads(clause)[0].atom()].internal == Internal::No;
    const std::string source =
        has_rule ? " by " + rule.title() : (rule.bindings.empty() ? "" : " for " + rule.bindings_text());
    std::vector<Link> children = links((*proof_)[support.premises]);
    return {
        (state == Part::State::Out ? "nothing" : (state == Part::State::Open ? "perhaps " : "") + amount) +
            source,
        children.empty() ? "" : (run.count > 1 ? ", each as the first, because" : ", because"),
        state == Part::State::Open ? Truth::Unknown : truth_of(state == Part::State::In),
        has_rule && state == Part::State::In ? phrases_.because(clause).text : "", std::move(children)};
  }

  // "2 * 3 = 6", unless the sum is only its value.
  std::string with_sum(Atom sum, const Value& value, const std::string& shown) const {
    const bool is_bare = sum == kNone || kb_->computation(sum).operations.size() == 1 || !is_known(value);
    return is_bare ? shown : worked_out(proof_->subject.session(), sum) + " = " + shown;
  }

  Outline::Item item_for(std::uint32_t index) {
    const Step& step = proof_->steps[index];
    const Atom atom = step.literal.atom();
    const AtomInfo& info = kb_->atoms[atom];
    if (step.uncertain) return weighed(step);
    if (proof_->has_parts(step)) return tallied(step);
    if (is_seen_through(step)) return {.claim = "", .children = links((*proof_)[step.premises])};
    if (is_range(atom) && step.literal.positive()) return range(step);
    if (info.is_certainty())
      return {proof_->name(step) + " = " + value_text(proof_->value(step)),
              ": all the evidence for it, combined", Truth::True};
    if (info.internal == Internal::Presence)
      return {claim(*session_, step.literal), ": no answer gives it one", Truth::False};
    if (info.is_marker() && !step.literal.positive()) return passed_over(index);
    if (info.is_list)
      return {"The list " + proof_->name(step),
              step.by == By::Given ? " is as you gave it" : " is assumed to be empty", Truth::True};
    const Value value = proof_->value(step);
    const std::string valued = std::holds_alternative<bool>(value)
                                   ? ""
                                   : " = " + with_sum(proof_->sum(step), value, kb_->shown(atom, value));
    const Truth truth = truth_of(step.literal.positive());
    Outline::Item item{claim(*session_, atom, truth, proof_->name(step) + valued), "", truth};
    if (step.cycle != kNone && step.cycle != index) {
      item.children = {{step.cycle}};
    } else {
      item.children = links((*proof_)[step.premises]);
    }
    item.grounds = grounds(step, index, item.note) + (item.children.empty() ? "" : ", because");
    for (const Backing& support : proof_->supports_of(step)) add_support("also by ", "", support, item);
    for (const ClauseId clause : proof_->set_aside(step)) {
      const Citation rule = cite(*kb_, clause);
      item.children.push_back(
          {outline_->add({"It sets aside " + rule.title(),
                          rule.name.empty() || rule.is_row ? "" : ": " + shortened(rule.text, 160)})});
    }
    return item;
  }

  std::string grounds(const Step& step, std::uint32_t index, std::string& note) const {
    if (step.by == By::Given) return ": you said so";
    if (step.by == By::Assumed)
      return step.literal.atom() == kb_->today ? ": assumed, by the clock" : ": assumed, as its default";
    if (step.by == By::Fact) {
      const std::string cell =
          step.clause == kNone || kb_->sources.files().size() == 1 ? "" : cite(*kb_, step.clause).cell;
      return ": a fact of the base" + (cell.empty() ? "" : ", at " + cell);
    }
    if (step.by == By::Computed) return "";
    if (step.by == By::Rule && kb_->is_carried(step.literal.atom())) return ", unchanged";
    if (step.by == By::RuledOut) return ruled_out(step, index);
    const Citation rule = cite(*kb_, step.clause);
    note = phrases_.because(step.clause).text;
    if (step.by == By::Forbidden)
      return ", forbidden by " + rule.title() + " (" + shortened(rule.text, 80) + ")";
    return (kb_->query != kNone && kb_->clauses[step.clause].rule >= kb_->query ? ", supposing " : ", by ") +
           rule.title();
  }

  std::string ruled_out(const Step& step, std::uint32_t index) const {
    if (step.cycle != kNone && step.cycle != index) return ": it is on a circle with no support";
    std::vector<std::string> names;
    if (step.cycle != kNone) {
      for (; index < proof_->steps.size() && proof_->steps[index].cycle == step.cycle; ++index) {
        names.push_back(proof_->name(proof_->steps[index]));
      }
      return ": nothing from outside supports the circle of " + listed(names, "and", 6);
    }
    if (kb_->atoms[step.literal.atom()].is_some()) return ": there is none";
    const auto is_exception = [&](const Premise& premise) {
      const Literal literal = proof_->steps[premise.step].literal;
      return literal.positive() && kb_->atoms[literal.atom()].internal == Internal::Exception;
    };
    if (step.premises.count != 0 && std::ranges::all_of((*proof_)[step.premises], is_exception))
      return ": an exception sets its rules aside";
    for (const ClauseId clause : kb_->clauses_for(~step.literal)) {
      const std::string name = kb_->rule_name(kb_->clauses[clause].rule);
      if (!name.empty() && (names.empty() || names.back() != name)) names.push_back(name);
    }
    if (!names.empty())
      return (names.size() == 1 ? ": rule " : ": rules ") + listed(names, "and", 6) + " cannot apply";
    const AtomInfo& info = kb_->atoms[kb_->subject(step.literal.atom())];
    if (info.relational ? kb_->predicates[kb_->tuple(kb_->subject(step.literal.atom()))[0]].concluded
                        : info.concluded && !kb_->templates.empty()) {
      return ": it is not given, and no instance of a rule concludes it";
    }
    return info.relational || info.input ? ": it is not given" : ": no rule concludes it";
  }

  Outline::Item weighed(const Step& step) {
    const Atom atom = step.literal.atom();
    Outline::Item item{described(*session_, atom) + ", certainty " +
                       rounded_certainty(proof_->subject.certainties().of(step.literal))};
    const auto supports = proof_->supports_of(step);
    if (supports.size() == 1 && step.by == By::Given) {
      item.grounds = ": you said so";
      return item;
    }
    item.grounds = supports.size() == 1 ? ", from" : " = " + combination(supports) + ", from";
    for (const Backing& support : supports) {
      const Share& share = support.share;
      const std::string amount = rounded_certainty(share.amount);
      if (share.clause == kNone) {
        item.children.push_back({outline_->add({amount, ": you said so"})});
      } else {
        add_support(amount + " by ",
                    fmt::format(": condition {} × {}", rounded_certainty(share.condition),
                                certainty_text(share.weight)),
                    support, item);
      }
    }
    return item;
  }

  // a + b − ab for shares of one sign, written as the doubt that each leaves.
  static std::string combination(std::span<const Backing> supports) {
    std::string belief;
    std::string doubt;
    for (const Backing& support : supports) {
      std::string& side = support.share.amount > 0 ? belief : doubt;
      side +=
          (side.empty() ? "1 − (1 − " : " × (1 − ") + rounded_certainty(std::abs(support.share.amount)) + ")";
    }
    if (belief.empty() || doubt.empty()) return doubt.empty() ? belief : "−(" + doubt + ")";
    return "(for − against) / (1 − the smaller), with for = " + belief + " and against = " + doubt;
  }

  void add_support(const std::string& before, const std::string& after, const Backing& support,
                   Outline::Item& item) {
    const Citation rule = cite(*kb_, support.share.clause);
    std::vector<Link> children = links((*proof_)[support.premises]);
    const std::string grounds = after + (children.empty() ? "" : ", because");
    item.children.push_back(
        {outline_->add({before + rule.title(), grounds, item.tone,
                        phrases_.because(support.share.clause).text, std::move(children)})});
  }

  const Proof* proof_;
  const Session* session_;
  const KnowledgeBase* kb_;
  Phrases phrases_;
  Outline* outline_;
};

}  // namespace

std::string rounded_certainty(double certainty) { return fmt::format("{:.3f}", certainty); }

How::How(const Case& subject, std::optional<Target> asked, bool all_rules)
    : target(std::move(asked)),
      names(target ? std::vector{subject.atom_of(*target)} : subject.reported(false)),
      proof(prove(subject, names, all_rules)) {}

Outline outline_of(const How& how) {
  const Case& subject = how.proof.subject;
  const KnowledgeBase& kb = subject.kb();
  Outline outline{"How: " + (how.target ? how.target->text() : "the goals")};
  outline.roots = ProofWriter(how.proof, outline).links(how.proof.roots);
  std::vector<std::string> unknown;
  for (const Atom atom : how.names) {
    const Session& session = subject.session();
    if (const std::string advice = advice_now(session, atom); !advice.empty())
      outline.closing.push_back("Advice: " + advice);
    if (session.has_no_value(atom))
      outline.closing.push_back(kb.text(atom) + " has no value: each is ruled out.");
    if (!session.is_decided(atom) && subject.certainties().ranked(atom).empty())
      unknown.push_back(kb.text(atom));
  }
  if (!unknown.empty()) {
    outline.closing.push_back(listed(unknown) + (unknown.size() == 1 ? " is" : " are") +
                              " unknown. `why-not` shows what is missing.");
    for (std::string& note : undefined_notes(subject.session(), how.names))
      outline.closing.push_back(std::move(note));
  }
  if (how.names.empty()) outline.closing.emplace_back("No goal holds.");
  return outline;
}

Outline outline_of(const Conflict& conflict) {
  Outline outline{"Contradiction"};
  const std::vector<Link> sides = ProofWriter(conflict.proof, outline).links(conflict.proof.roots);
  const std::string because =
      conflict.proof.never == kNone
          ? ""
          : Phrases(conflict.proof.subject.session()).because(conflict.proof.never).text;
  outline.roots = {{outline.add({"Contradiction: " + conflict.summary(), sides.empty() ? "" : ", because",
                                 Truth::False, because, sides})}};
  const std::vector<std::string> facts = texts_of(conflict.facts());
  if (facts.empty() && std::ranges::count(conflict.proof.steps, By::Assumed, &Step::by) != 0) {
    outline.closing.emplace_back("What is assumed cannot hold. Give one of those names a value.");
  } else if (facts.empty()) {
    outline.closing.emplace_back(conflict.all_facts.empty()
                                     ? "The base contradicts itself, with no fact given."
                                     : "None of the given facts plays a part.");
  } else {
    outline.closing.push_back(
        (facts.size() == 1 ? "This fact cannot hold: " : "These facts cannot all hold: ") +
        listed(facts, "and", 40) + ".");
  }
  if (!conflict.minimal)
    outline.closing.emplace_back("The case is too large to tell whether fewer would clash too.");
  return outline;
}

}  // namespace hornbook
