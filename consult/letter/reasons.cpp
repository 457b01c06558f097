#include "consult/letter/reasons.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "consult/letter/basis.hpp"
#include "consult/letter/working.hpp"
#include "explain/citation.hpp"
#include "explain/figures.hpp"
#include "explain/open_inputs.hpp"
#include "explain/runs.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Past these, the steps that are nearest to the goal are told.
constexpr std::size_t kMostParagraphs = 60;
constexpr std::size_t kMostSums = 200;

class Teller {
 public:
  Teller(const Case& whole, Atom goal, const Proof& proof)
      : whole_(&whole.session()),
        kb_(&whole.kb()),
        proof_(&proof),
        phrases_(*whole_),
        goal_(kb_->subject(goal)) {}

  Reasons run(Premises roots) {
    const std::vector<std::uint32_t> steps = steps_told(*proof_, roots);
    bool is_cut = false;
    std::vector<Basis> paragraphs;
    for (auto index = steps.rbegin(); index != steps.rend(); ++index) {
      const Step& step = proof_->steps[*index];
      const Atom name = kb_->subject(step.literal.atom());
      const AtomInfo& info = kb_->atoms[name];
      if (step.by == By::Assumed) add_assumed(name);
      if (info.goal && name != goal_) result_.goals.push_back(name);
      if (step.by < By::Computed || info.internal > Internal::Aggregate || kb_->is_carried(name) ||
          info.is_hidden())
        continue;
      if (const std::string own = name == goal_ ? because(step.clause) : ""; !own.empty())
        result_.own.push_back(own);
      const bool is_sum = is_ordered(info.type) && step.literal.positive() && !step.uncertain;
      is_cut = is_cut || paragraphs.size() == kMostParagraphs || result_.sums.size() >= kMostSums;
      if (is_cut) continue;
      Basis paragraph = is_sum ? add_sum(*index, name) : conclusion(*index, name);
      if (!paragraph.items.empty() || !paragraph.notes.empty()) paragraphs.push_back(std::move(paragraph));
    }
    if (is_cut) result_.sentences.push_back(language()["more_reasons"]);
    std::for_each(paragraphs.rbegin(), paragraphs.rend(), [&](const Basis& each) { add_paragraph(each); });
    std::ranges::reverse(result_.sums);
    std::ranges::reverse(result_.assumed);
    return std::move(result_);
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }
  std::string because(ClauseId clause) const {
    return clause == kNone ? "" : with_stop(phrases_.because(clause));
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
  void add_paragraph(const Basis& paragraph) {
    std::vector<std::string> sentences = paragraph.notes;
    for (const BasisItem& condition : paragraph.items) sentences.push_back(condition.sentence);
    std::erase_if(sentences, [&](const std::string& sentence) { return !said_.insert(sentence).second; });
    if (!sentences.empty()) result_.sentences.push_back(joined(sentences, " "));
  }

  // A name that rests only on other conclusions needs no words: theirs say it all.
  Basis conclusion(std::uint32_t index, Atom name) const {
    const Step& step = proof_->steps[index];
    const std::string note = because(step.clause);
    Basis paragraph = basis_of(*proof_, *whole_, (*proof_)[step.premises], index, kNone, note);
    if (!note.empty()) paragraph.notes.insert(paragraph.notes.begin(), note);
    for (const Backing& support : proof_->supports_of(step)) {
      if (std::string other = because(support.share.clause); !other.empty())
        paragraph.notes.push_back(std::move(other));
    }
    if (name == goal_ || (paragraph.items.empty() && paragraph.notes.empty())) return paragraph;
    // A `because` that quotes the case was written for this reader, and stands in for the name's meaning.
    const bool is_personal = !note.empty() && note != with_stop(cite(*kb_, step.clause).because);
    if (std::string own = is_personal ? "" : statement(step, name); !own.empty())
      paragraph.notes.insert(paragraph.notes.begin(), std::move(own));
    return paragraph;
  }

  std::string statement(const Step& step, Atom name) const {
    const Atom atom = step.literal.atom();
    const bool is_worded = !kb_->wording(name, &Declaration::means).empty();
    if (step.uncertain) return "";
    if (kb_->atoms[name].is_attribute()) {
      if (step.literal.positive()) return phrases_.statement(name, whole_->value(name));
      return atom == name ? phrases_.statement(name, false) : "";
    }
    // In a yes, "It is not the case that you are barred" would only alarm.
    const bool needs_denial = !step.literal.positive() && phrases_.sentence(name, false).empty();
    return !is_worded || (needs_denial && whole_->truth(goal_) == Truth::True)
               ? ""
               : phrases_.statement(name, step.literal.positive());
  }

  static std::string aside(const Basis& conditions) {
    std::vector<std::string> parts;
    for (const BasisItem& condition : conditions.items) parts.push_back(condition.aside);
    return joined(parts, "; ");
  }

  std::string note_for(ClauseId clause, std::span<const Premise> all, std::uint32_t owner, Atom sum) const {
    // That it is a member goes without saying.
    std::vector<Premise> premises;
    std::ranges::copy_if(all, std::back_inserter(premises), [&](const Premise& premise) {
      const Literal literal = proof_->steps[premise.step].literal;
      const bool is_member = kb_->atoms[literal.atom()].relational &&
                             kb_->predicates[kb_->tuple(literal.atom())[0]].list != kNone;
      return !is_member || !literal.positive() ||
             (clause != kNone && cite(*kb_, clause).bindings.empty() && because(clause).empty());
    });
    const std::string own = because(clause);
    const Basis conditions = basis_of(*proof_, *whole_, premises, owner, sum, own);
    std::vector<std::string> sentences = conditions.notes;
    if (!own.empty()) sentences.insert(sentences.begin(), own);
    if (!conditions.items.empty()) sentences.push_back(with_stop(capitalised(aside(conditions))));
    return joined(sentences, " ");
  }

  // Returns the conditions of a goal's own rule, which are reasons like any other.
  Basis add_sum(std::uint32_t index, Atom name) {
    const Step& step = proof_->steps[index];
    if (proof_->has_parts(step)) {
      add_tally(step, name);
      return {};
    }
    const Atom sum = proof_->sum(step);
    const Atom repeated = sum == kNone ? kNone : kb_->repeated_by(sum);
    const Atom own = called_.contains(name) ? called_[name] : name;
    Working working{phrases_.heading(own), {phrases_.value(own, whole_->value(name))}, "", own};
    if (sum != kNone) {
      WorkedExpression worked = evaluate_in_words(*whole_, kb_->computation(sum).operations, kb_->unit(own));
      if (!worked.lines.empty() || repeated != kNone)
        working.lines = worked.lines.empty() ? std::vector{worked.result} : std::move(worked.lines);
    }
    Basis reasons;
    if (name == goal_) {
      reasons = basis_of(*proof_, *whole_, (*proof_)[step.premises], index, sum, because(step.clause));
      if (const std::string own = because(step.clause); !own.empty())
        reasons.notes.insert(reasons.notes.begin(), own);
      if (sum == kNone || (kb_->computation(sum).operations.size() == 1 && repeated == kNone)) return reasons;
    } else {
      working.note = note_for(step.clause, (*proof_)[step.premises], index, sum);
    }
    if (repeated != kNone && kb_->atoms[repeated].internal == Internal::Aggregate &&
        (working.note.empty() || !kb_->lookups.empty())) {
      called_.try_emplace(repeated, own);
    } else {
      result_.sums.push_back(std::move(working));
    }
    return reasons;
  }

  std::vector<std::string> members_of(const Run& run, Atom total) const {
    std::vector<std::string> members;
    const auto bindings = cite(*kb_, run.first->share.clause).bindings;
    for (std::size_t i = 0; i < bindings.size(); ++i) {
      const auto& [variable, constant] = bindings[i];
      if (kb_->lookups.empty()) {
        members.push_back(constant);
      } else if (run.count > 1 && i == run.variable) {
        members.push_back(language().say(
            "range.both", {{"low", phrases_.member(constant)}, {"high", figure(language(), run.last)}}));
      } else if (!kb_->atoms[total].relational ||
                 std::ranges::count(kb_->predicates[kb_->tuple(total)[0]].variables, variable) == 0) {
        members.push_back(phrases_.member(constant));
      }
    }
    return members;
  }

  void add_tally(const Step& step, Atom total) {
    if (step.settles != kNone && is_known(whole_->value(total)) && !kb_->lookups.empty()) return;
    const auto called = called_.find(total);
    const Atom name = called == called_.end() ? total : called->second;

    const std::string heading = phrases_.heading(name);
    std::vector<std::string> terms;
    std::vector<Working> parts;
    Number so_far;
    bool has_runs = false;
    for (const Run& run : runs_that_count(*proof_, step)) {
      const Backing& support = *run.first;
      const std::vector<std::string> members = members_of(run, total);
      const std::string amount = phrases_.value(name, decoded(support.part.amount, kb_->atoms[total].type));
      so_far = so_far + support.part.amount * Number(static_cast<std::int64_t>(run.count));
      terms.push_back((run.count > 1 ? std::to_string(run.count) + " × " : "") +
                      (amount.starts_with('-') ? "(" + amount + ")" : amount) +
                      (members.empty() ? "" : " (" + joined(members) + ")"));
      // What is counted of a range shows in the total's own line.
      const bool is_counted = !kb_->lookups.empty() && kb_->amount(support.share.clause) == kNone;
      if (parts.size() < kMostSums && !is_counted)
        add_part(support, name,
                 run.count > 1 ? language().say("each", {{"member", joined(members)}}) : joined(members),
                 amount, parts);
      has_runs = has_runs || run.count > 1;
    }
    const std::string result =
        phrases_.value(name, step.settles == kNone ? whole_->value(total) : Value(so_far));
    const Method method = kb_->atoms[total].method;
    std::string line =
        terms.empty() || terms == std::vector{result} ? result : joined(terms, " + ") + " = " + result;
    if (terms.size() == 1 && !has_runs) line = terms[0];
    if (method > Method::Sum && terms.size() > 1) {
      line = language().say(method == Method::Least ? "sum.least" : "sum.greatest",
                            {{"parts", language().listed(terms, "and", terms.size())}, {"result", result}});
    }
    result_.sums.push_back(
        {step.settles == kNone ? heading : language().say("sum.so_far", {{"name", heading}}), {line}});
    result_.sums.insert(result_.sums.end(), parts.rbegin(), parts.rend());
  }

  void add_part(const Backing& support, Atom name, const std::string& member, const std::string& amount,
                std::vector<Working>& out) const {
    const ClauseId clause = support.share.clause;
    const Atom sum = kb_->amount(clause);
    WorkedExpression worked =
        sum == kNone ? WorkedExpression()
                     : evaluate_in_words(*whole_, kb_->computation(sum).operations, kb_->unit(name));
    const bool has_rule = kb_->atoms[kb_->heads(clause)[0].atom()].internal == Internal::No;
    const std::string note = note_for(has_rule ? clause : kNone, (*proof_)[support.premises], kNone, sum);
    const bool is_named = member.empty() && sum != kNone && kb_->repeated_by(sum) != kNone;
    if (worked.lines.empty() && note.empty() && !is_named) return;
    out.push_back(
        {language().say(member.empty() ? "sum.part" : "sum.member",
                        {{"name", phrases_.heading(name)}, {"member", member}}),
         worked.lines.empty() ? std::vector{is_named ? worked.result : amount} : std::move(worked.lines),
         note});
  }

  const Session* whole_;
  const KnowledgeBase* kb_;
  const Proof* proof_;
  Phrases phrases_;
  Atom goal_;
  std::unordered_map<Atom, Atom> called_;  // the `let` that names a `count of` or its like
  std::set<std::string> said_;
  Reasons result_;
};

}  // namespace

std::string Working::text() const {
  return with_stop(heading + ": " + joined(lines, "; ")) + (note.empty() ? "" : " " + note);
}

Reasons reasons_for(const Case& whole, Atom goal, const Grounds& grounds) {
  return Teller(whole, goal, *grounds.proof).run(grounds.roots);
}

}  // namespace hornbook
