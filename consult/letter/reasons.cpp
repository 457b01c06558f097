#include "consult/letter/reasons.hpp"

#include <algorithm>

#include "consult/letter/basis.hpp"
#include "consult/letter/fitting.hpp"
#include "consult/letter/worked_expression.hpp"
#include "explain/citation.hpp"
#include "explain/open_inputs.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostReasons = 12;
constexpr std::size_t kReasonsBesideLongWorking = 4;
constexpr std::size_t kMostConsidered = 150;  // the nearest to the goal
constexpr std::size_t kMostInFull = 2000;

class Teller {
 public:
  Teller(const Case& whole, const Proof& proof, const Telling& telling)
      : whole_(&whole.session()), kb_(&whole.kb()), proof_(&proof), phrases_(*whole_), telling_(&telling) {}

  Reasons run(Premises roots) {
    const std::vector<Weight> weights = weigh(*proof_, roots, telling_->known, telling_->effort);
    if (weights.empty()) return {};
    goal_ = name_of(weights.front());
    result_.sums = sums_of(*proof_, *whole_, weights, telling_->in_full);
    is_long_sum_ = result_.sums.is_brief && weights.front().is_amount;
    for (const Weight& weight : weights) {
      if (proof_->steps[weight.step].by == By::Assumed) add_assumed(name_of(weight));
      if (!weight.is_idle || telling_->in_full) consider(weight);
    }
    const std::size_t most = result_.sums.is_brief ? kReasonsBesideLongWorking : kMostReasons;
    if (!telling_->in_full) keep_heaviest(telling_->is_crowded ? 1 : most);
    for (const std::string& part : is_long_sum_ ? result_.sums.parts : std::vector<std::string>())
      result_.sentences.push_back({part});
    // A whole account builds up to its end. Excerpts from a long one start with what decided.
    if (!result_.sums.is_brief || !result_.is_cut) std::ranges::reverse(reasons_);
    for (const Candidate& each : reasons_) add_paragraph(each);
    std::ranges::reverse(result_.assumed);
    return std::move(result_);
  }

 private:
  // From the most telling to the least.
  enum class Force : std::uint8_t { Answer, Authored, Worded, Plain };

  struct Candidate {
    const Weight* weight;
    Force force;
    Basis basis;
    Prose long_note{};  // a `because` in Markdown
  };

  const Catalogue& language() const { return phrases_.language(); }
  Atom name_of(const Weight& weight) const { return kb_->subject(proof_->steps[weight.step].literal.atom()); }
  std::string because(ClauseId clause) const {
    return clause == kNone ? "" : with_stop(phrases_.because(clause).text);
  }

  void consider(const Weight& weight) {
    const Step& step = proof_->steps[weight.step];
    const Atom name = name_of(weight);
    const AtomInfo& info = kb_->atoms[name];
    if (step.by < By::Computed || info.internal > Internal::Aggregate || kb_->is_carried(name) ||
        info.is_hidden())
      return;
    const bool is_worded = !kb_->wording(name, &Declaration::means).empty();
    Candidate own{&weight, name == goal_ ? Force::Answer : (is_worded ? Force::Worded : Force::Plain), {}};
    const std::string note = because(step.clause);
    if (weight.is_amount && name != goal_) {
      if (!weight.bite || (weight.only_tests && !weight.is_zero) ||
          (weight.difference == 0 && is_long_sum_) || is_kept_out(*whole_, name) ||
          (is_long_sum_ && !is_worded))
        return;
    } else if (reasons_.size() >= (telling_->in_full ? kMostInFull : kMostConsidered)) {
      result_.is_cut = true;
      return;
    } else if (!proof_->has_parts(step)) {
      own.basis = step.uncertain ? evidence_for(weight.step, note)
                                 : basis_of(*proof_, *whole_, (*proof_)[step.premises], weight.step,
                                            weight.is_amount ? proof_->sum(step) : kNone, note);
      add_notes(step, own);
    }
    if (weight.bite && (name != goal_ || note.empty()) && !(weight.is_zero && is_long_sum_))
      own.basis.notes.push_back(bite_sentence(name, *weight.bite));
    if (own.basis.items.empty() && own.basis.notes.empty() && own.long_note.empty())
      return;  // Its premises say it all.
    if (name != goal_ && (!own.basis.notes.empty() || !own.long_note.empty())) own.force = Force::Authored;
    // A `because` that quotes the case was written for this reader, and stands in for the name's meaning.
    const bool is_personal = !note.empty() && note != with_stop(cite(*kb_, step.clause).because);
    if (name != goal_ && !weight.is_amount && !is_personal) {
      if (std::string says = statement(step, name); !says.empty())
        own.basis.notes.insert(own.basis.notes.begin(), std::move(says));
    }
    reasons_.push_back(std::move(own));
  }

  // A rule whose share has the other sign speaks against the name.
  bool is_against(const Step& step, const Backing& support) const {
    return step.uncertain && support.share.amount * proof_->subject.certainties().of(step.literal) < 0;
  }

  Basis evidence_for(std::uint32_t index, const std::string& note) const {
    const Step& step = proof_->steps[index];
    std::vector<Premise> in_favour;
    std::vector<std::string> against;
    for (const Backing& support : proof_->supports_of(step)) {
      const auto premises = (*proof_)[support.premises];
      if (!is_against(step, support)) {
        in_favour.insert(in_favour.end(), premises.begin(), premises.end());
        continue;
      }
      for (const BasisItem& each : basis_of(*proof_, *whole_, premises, kNone, kNone, note).items)
        against.push_back(each.sentence);
      if (std::string own = because(support.share.clause); !own.empty()) against.push_back(std::move(own));
    }
    Basis basis = basis_of(*proof_, *whole_, in_favour, index, kNone, note);
    if (!against.empty())
      basis.items.push_back({language().say("against", {{"reasons", joined(against, " ")}}), ""});
    return basis;
  }

  void add_notes(const Step& step, Candidate& own) const {
    if (step.clause != kNone) own.long_note = phrases_.because(step.clause);
    if (own.long_note.markup.empty() && !own.long_note.empty())
      own.basis.notes.insert(own.basis.notes.begin(), with_stop(std::exchange(own.long_note, {}).text));
    for (const Backing& support : proof_->supports_of(step)) {
      if (std::string other = because(support.share.clause); !other.empty() && !is_against(step, support))
        own.basis.notes.push_back(std::move(other));
    }
  }

  std::string bite_sentence(Atom name, const Bite& bite) const {
    if (whole_->value(name) == Value(Number())) {
      const WorkedExpression sum =
          evaluate_in_words(*whole_, simplified(*whole_, bite.own, true), {kb_->unit(name)});
      return language().say("wiped_out", {{"name", phrases_.heading(name)},
                                          {"sum", sum.lines.empty() ? sum.result : sum.lines.back()}});
    }
    return language().say(bite.is_cap ? "capped" : "raised",
                          {{"name", phrases_.heading(name)},
                           {"limit", phrases_.value(name, whole_->value(name))},
                           {"amount", phrases_.value(name, bite.otherwise)}});
  }

  void keep_heaviest(std::size_t most) {
    const std::size_t before = reasons_.size();
    // Beside a long working, the conditions of its many steps would drown the few that the author cared to
    // word.
    if (is_long_sum_)
      std::erase_if(reasons_, [](const Candidate& each) { return each.force > Force::Authored; });
    if (reasons_.size() > most) {
      sort_by(reasons_, [](const Candidate& each) {
        return std::tuple(each.force, -each.weight->difference, each.weight->depth);
      });
      reasons_.resize(most);
      std::ranges::sort(reasons_, {}, &Candidate::weight);
    }
    result_.is_cut = result_.is_cut || reasons_.size() != before;
  }

  // For a value that is missing, the answers that could have given it.
  void add_assumed(Atom name) {
    if (kb_->atoms[name].internal != Internal::Presence) return result_.assumed.push_back(name);
    if (kb_->atoms[name].is_certainty()) return;
    std::vector<Atom> tested;
    for (const ClauseId id : kb_->clauses_for(Literal::of(name)))
      std::ranges::transform(kb_->body(id), std::back_inserter(tested), &Literal::atom);
    std::size_t budget = 10'000;
    for (const Atom input : open_inputs(*whole_, tested, budget).value_or(std::vector<Atom>()))
      result_.assumed.push_back(input);
  }

  // Nothing is said twice.
  void add_paragraph(const Candidate& reason) {
    std::vector<std::string> sentences = reason.basis.notes;
    for (const BasisItem& condition : reason.basis.items) sentences.push_back(condition.sentence);
    std::erase_if(sentences, [&](const std::string& sentence) { return !said_.insert(sentence).second; });
    if (!reason.long_note.empty() && said_.insert(reason.long_note.text).second)
      result_.sentences.push_back(reason.long_note);
    if (!sentences.empty()) result_.sentences.push_back({joined(sentences, " ")});
  }

  std::string statement(const Step& step, Atom name) const {
    const Atom atom = step.literal.atom();
    if (step.uncertain || is_kept_out(*whole_, name)) return "";
    if (kb_->atoms[name].is_attribute()) {
      if (step.literal.positive()) return phrases_.statement(name, whole_->value(name));
      return atom == name ? phrases_.statement(name, false) : "";
    }
    // In a yes, "It is not the case that you are barred" would only alarm.
    const bool needs_denial = !step.literal.positive() && phrases_.sentence(name, false).empty();
    return kb_->wording(name, &Declaration::means).empty() ||
                   (needs_denial && whole_->truth(goal_) == Truth::True)
               ? ""
               : phrases_.statement(name, step.literal.positive());
  }

  const Session* whole_;
  const KnowledgeBase* kb_;
  const Proof* proof_;
  Phrases phrases_;
  const Telling* telling_;
  Atom goal_ = kNone;
  bool is_long_sum_ = false;
  std::vector<Candidate> reasons_;  // each after those that rest on it
  std::set<std::string> said_;
  Reasons result_;
};

}  // namespace

std::vector<std::string> Reasons::texts() const {
  std::vector<std::string> all;
  for (const Prose& each : sentences) all.push_back(each.text);
  bool is_short = false;
  for (const Working& each : fitted({sums}, sums.is_brief ? kWorkingLines : SIZE_MAX / 2, is_short))
    all.push_back(each.text());
  return all;
}

Reasons reasons_for(const Case& whole, const Proof& proof, Premises roots, const Telling& telling) {
  return Teller(whole, proof, telling).run(roots);
}

}  // namespace hornbook
