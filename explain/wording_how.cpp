// Proofs in words.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "explain/undefined.hpp"
#include "explain/wording.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

using Link = Outline::Link;

// Item i is step i. Groups and extra rules come after the steps.
class ProofWriter {
 public:
  ProofWriter(const Proof& proof, Outline& outline)
      : proof_(&proof), kb_(&proof.subject.kb()), outline_(&outline) {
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
      if (is_sum) {
        Outline::Item sum{condition_text(*kb_, through),
                          ": " + worked_out(proof_->subject.session(), through.atom()) +
                              (through.positive() ? "" : " is false") + ", because",
                          Truth::True};
        for (const Premise& operand : premises.first(group)) sum.children.push_back({operand.step});
        result.push_back({outline_->add(std::move(sum))});
      } else {
        result.push_back(
            {premises.front().step, through.exists() ? condition_text(*kb_, through) + ", as " : ""});
      }
      premises = premises.subspan(group);
    }
    return result;
  }

 private:
  Outline::Item item_for(std::uint32_t index) {
    const Step& step = proof_->steps[index];
    if (step.uncertain) return weighed(step);
    const Atom atom = step.literal.atom();
    const Value value = proof_->value(step);
    const bool yes_no = std::holds_alternative<bool>(value);
    const std::string sum =
        step.by == By::Computed ? worked_out(proof_->subject.session(), atom) + " = " : "";
    Outline::Item item{
        described(*kb_, atom, proof_->name(step) + (yes_no ? "" : " = " + sum + value_text(value))), "",
        truth_of(step.literal.positive())};
    if (!step.literal.positive() && step.by != By::Given) item.claim += " is false";
    if (step.circle != kNone && step.circle != index) {
      item.children = {{step.circle}};
    } else {
      item.children = links((*proof_)[step.premises]);
    }
    item.grounds = grounds(step, index, item.note) + (item.children.empty() ? "" : ", because");
    for (const Support& support : proof_->supports_of(step)) add_support("also by ", "", support, item);
    return item;
  }

  std::string grounds(const Step& step, std::uint32_t index, std::string& note) const {
    if (step.by == By::Given) return step.literal.positive() ? ": you said so" : ": you said no";
    if (step.by == By::Assumed) return ": assumed, as its default";
    if (step.by == By::Fact) return ": a fact of the base";
    if (step.by == By::Computed) return "";
    if (step.by == By::RuledOut) return ruled_out(step, index);
    const Citation rule = cite(*kb_, step.clause);
    note = rule.because;
    if (step.by == By::Forbidden)
      return ", forbidden by " + rule.title() + " (" + shortened(rule.text, 80) + ")";
    return (kb_->query != kNone && kb_->clauses[step.clause].rule >= kb_->query ? ", supposing " : ", by ") +
           rule.title();
  }

  std::string ruled_out(const Step& step, std::uint32_t index) const {
    if (step.circle != kNone && step.circle != index) return ": it is on a circle with no support";
    std::vector<std::string> names;
    if (step.circle != kNone) {
      for (; index < proof_->steps.size() && proof_->steps[index].circle == step.circle; ++index) {
        names.push_back(proof_->name(proof_->steps[index]));
      }
      return ": nothing from outside supports the circle of " + listed(names, "and", 6);
    }
    if (kb_->atoms[step.literal.atom()].is_some()) return ": there is none";
    for (const ClauseId clause : kb_->clauses_for(~step.literal)) {
      const std::string name = kb_->rule_name(kb_->clauses[clause].rule);
      if (names.empty() || names.back() != name) names.push_back(name);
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
    Outline::Item item{described(*kb_, atom) + ", certainty " +
                       rounded_certainty(proof_->subject.certainties().of(step.literal))};
    const auto supports = proof_->supports_of(step);
    if (supports.size() == 1 && step.by == By::Given) {
      item.grounds = ": you said so";
      return item;
    }
    item.grounds = supports.size() == 1 ? ", from" : " = " + combination(supports) + ", from";
    for (const Support& support : supports) {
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
  static std::string combination(std::span<const Support> supports) {
    std::string belief;
    std::string doubt;
    for (const Support& support : supports) {
      std::string& side = support.share.amount > 0 ? belief : doubt;
      side +=
          (side.empty() ? "1 − (1 − " : " × (1 − ") + rounded_certainty(std::abs(support.share.amount)) + ")";
    }
    if (belief.empty() || doubt.empty()) return doubt.empty() ? belief : "−(" + doubt + ")";
    return "(for − against) / (1 − the smaller), with for = " + belief + " and against = " + doubt;
  }

  void add_support(const std::string& before, const std::string& after, const Support& support,
                   Outline::Item& item) {
    const Citation rule = cite(*kb_, support.share.clause);
    std::vector<Link> children = links((*proof_)[support.premises]);
    const std::string grounds = after + (children.empty() ? "" : ", because");
    item.children.push_back(
        {outline_->add({before + rule.title(), grounds, item.tone, rule.because, std::move(children)})});
  }

  const Proof* proof_;
  const KnowledgeBase* kb_;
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
    if (session.truth(atom) == Truth::True && !kb.advice(atom).empty())
      outline.closing.push_back("Advice: " + kb.advice(atom));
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
      conflict.proof.never == kNone ? "" : cite(conflict.proof.subject.kb(), conflict.proof.never).because;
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
