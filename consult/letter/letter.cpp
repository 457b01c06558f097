#include "consult/letter/letter.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "explain/figures.hpp"
#include "explain/open_inputs.hpp"
#include "explain/phrases.hpp"
#include "explain/undefined.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Kind = Letter::Line::Kind;

constexpr std::size_t kMostDecisions = 200;
constexpr std::size_t kMostQuestions = 20;
constexpr std::size_t kMostAssumptions = 20;
constexpr std::ptrdiff_t kReasonsBeforeAdvice = 4;

class Composer {
 public:
  Composer(const Case& subject, std::span<const Decision> decisions)
      : subject_(&subject),
        session_(&subject.session()),
        kb_(&subject.kb()),
        phrases_(*session_),
        decisions_(decisions) {}

  Letter run() {
    const std::vector<const Decision*> shown = chosen();
    for (const Decision* decision : shown) {
      if (letter_.paragraphs.size() == kMostDecisions) {
        letter_.paragraphs.push_back(
            {with_stop(capitalised(language()["and"]) + " " +
                       language().say("more", {{"count", std::to_string(shown.size() - kMostDecisions)}}))});
        break;
      }
      add_decision(*decision);
    }
    if (letter_.paragraphs.empty() && open_lists().empty() &&
        std::ranges::none_of(decisions_, [&](const Decision& each) { return is_open(each); }))
      letter_.paragraphs.push_back({language()["none_holds"], Truth::False});
    add_open_goals();
    if (!working_.empty())
      letter_.paragraphs.push_back(
          {.lead = language()["sums"], .lines = std::move(working_), .is_working = true});
    add_assumptions();
    if (is_cut_short_) letter_.paragraphs.push_back({language()["not_minimal"]});
    return std::move(letter_);
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }
  bool has_evidence(const Decision& each) const { return !subject_->certainties().ranked(each.goal).empty(); }
  bool is_open(const Decision& each) const { return !session_->is_decided(each.goal) && !has_evidence(each); }
  bool fails(const Decision& each) const {
    return session_->truth(each.goal) == Truth::False || session_->has_no_value(each.goal);
  }
  bool has_else(const Decision& each) const {
    return !phrases_.sentence(kb_->subject(each.goal), false).empty() || !each.advice.empty();
  }

  std::vector<Atom> open_lists() const {
    std::size_t budget = 20'000;  // A range is open for want of other answers.
    return open_inputs(*session_, kb_->goal_lists, budget).value_or(std::vector<Atom>());
  }

  std::vector<const Decision*> chosen() {
    if (decisions_.empty()) return {};
    const Decision& first = decisions_.front();
    const auto holds = [&](const Decision& each) {
      return session_->truth(each.goal) == Truth::True && !kb_->atoms[each.goal].is_attribute();
    };
    const bool gives_way =
        (fails(first) || is_open(first)) && !has_else(first) && std::ranges::any_of(decisions_, holds);
    std::vector<const Decision*> shown;
    // In a diagnosis, one fault that is ruled out is no news while others are open.
    const auto is_fault = [&](const Decision& each) {
      return !kb_->atoms[each.goal].is_attribute() && !has_else(each);
    };
    const bool is_idle = fails(first) && decisions_.size() > 2 && std::ranges::all_of(decisions_, is_fault) &&
                         std::ranges::any_of(decisions_, [&](const Decision& each) { return is_open(each); });
    if (!gives_way && !is_idle) shown.push_back(&first);
    if (!has_else(first) &&
        std::ranges::all_of(decisions_, [&](const Decision& each) { return fails(each); }))
      shown[0] = nearest();
    for (const Decision& each : decisions_.subspan(1)) {
      const bool is_there = !shown.empty() && shown[0] == &each;
      if (!is_there && !is_open(each) && (!fails(each) || has_else(each))) shown.push_back(&each);
    }
    if (gives_way)
      std::stable_partition(shown.begin(), shown.end(), [&](const Decision* each) { return holds(*each); });
    return shown;
  }

  // The fewest conditions that failed in any of its rules, and then the most that held.
  std::pair<std::size_t, std::ptrdiff_t> distance(Atom goal) const {
    std::pair<std::size_t, std::ptrdiff_t> least{SIZE_MAX, 0};
    for (const ClauseId clause : clauses_about(*kb_, kb_->subject(goal))) {
      if (kb_->clauses[clause].is_never()) continue;
      const auto held =
          std::ranges::count_if(kb_->body(clause), [&](Literal member) { return session_->holds(member); });
      least =
          std::min(least, {static_cast<std::size_t>(std::max(0, -session_->state().slack(clause))), -held});
    }
    return least;
  }

  // Of goals that all fail. One that fails with another is no rival of that one.
  const Decision* nearest() {
    std::vector<const Decision*> rivals;
    for (const Decision& each : decisions_) {
      if (each.reasons.goals.empty()) rivals.push_back(&each);
    }
    if (rivals.size() < 2) return rivals.empty() ? decisions_.data() : rivals[0];
    is_nearest_ = true;
    return *std::ranges::min_element(rivals, {}, [&](const Decision* each) { return distance(each->goal); });
  }

  void add_decision(const Decision& decision) {
    const bool is_amount = kb_->atoms[decision.goal].is_attribute() && !fails(decision);
    Letter::Paragraph paragraph{decision.says, is_open(decision) || has_evidence(decision) || is_amount
                                                   ? Truth::Unknown
                                                   : truth_of(!fails(decision))};
    const auto add = [&](Kind kind, const std::string& text) { paragraph.lines.push_back({kind, text}); };
    if (std::exchange(is_nearest_, false)) {
      paragraph.lead = language()["none_holds"];
      add(Kind::Reason,
          language().say("nearest",
                         {{"name", quoted(language(), phrases_.heading(kb_->subject(decision.goal)))}}));
    }
    // What follows from a decision above needs no second telling.
    const bool follows =
        std::ranges::any_of(decision.reasons.goals, [&](Atom goal) { return told_.contains(goal); });
    for (const std::string& sentence : follows ? decision.reasons.own : decision.reasons.sentences) {
      if (said_.insert(sentence).second) add(Kind::Reason, sentence);
    }
    if (decision.instead && !follows) {
      for (const Instead::Option& option : decision.instead->options) {
        if (paragraph.lines.empty() || paragraph.lines.back().text != option.sentence)
          add(Kind::Instead, option.sentence);
      }
    }
    // What to do next must not be lost under a long account.
    const bool is_long =
        std::ranges::count(paragraph.lines, Kind::Reason, &Letter::Line::kind) > kReasonsBeforeAdvice;
    if (is_long) paragraph.lines.insert(paragraph.lines.begin(), {Kind::Caption, language()["reasons"]});
    if (!decision.advice.empty())
      paragraph.lines.insert(is_long ? paragraph.lines.begin() : paragraph.lines.end(),
                             {Kind::Advice, decision.advice});
    add_sums(decision.reasons.sums);
    if (is_open(decision)) add_questions(decision.depends_on, {&decision.goal, 1}, paragraph);
    told_.insert(decision.goal);
    for (const Atom name : decision.reasons.assumed) {
      if (assumed_.size() < kMostAssumptions && std::ranges::count(assumed_, name) == 0)
        assumed_.push_back(name);
    }
    is_cut_short_ = is_cut_short_ || !decision.minimal;
    letter_.paragraphs.push_back(std::move(paragraph));
  }

  // They all stand after the decisions, so that none of those is buried under them.
  void add_sums(const std::vector<Working>& sums) {
    for (const Working& sum : sums) {
      if (told_.contains(sum.name) || !said_.insert(sum.heading + joined(sum.lines)).second) continue;
      const bool is_short = sum.lines.size() == 1;
      working_.push_back({Kind::Sum, language().say("labelled", {{"name", sum.heading},
                                                                 {"value", is_short ? sum.lines[0] : ""}})});
      for (const std::string& line : std::span(sum.lines).subspan(is_short ? 1 : 0))
        working_.push_back({Kind::Step, line});
      if (!sum.note.empty()) working_.push_back({Kind::Step, sum.note});
    }
  }

  void add_questions(const std::vector<Atom>& inputs, std::span<const Atom> goals,
                     Letter::Paragraph& paragraph) {
    if (const auto sums = undefined_expressions(*session_, goals); !sums.empty()) {
      paragraph.lines.push_back(
          {Kind::Reason, language()["undefined"] +
                             (language().is_english()
                                  ? " " + with_stop(capitalised(undefined_reason(*session_, sums[0].sum)))
                                  : "")});
    } else if (inputs.empty()) {
      paragraph.lines.push_back({Kind::Reason, language()["depends.none"]});
    }
    if (!inputs.empty() && std::ranges::all_of(inputs, [&](Atom input) { return asked_.contains(input); }))
      return paragraph.lines.push_back({Kind::Reason, language()["depends.same"]});
    std::size_t count = 0;
    std::set<Atom> listed;
    for (const Atom input : inputs) {
      if (!listed.insert(input).second) continue;
      asked_.insert(input);
      if (count == 0) paragraph.lines.push_back({Kind::Caption, language()["depends"]});
      if (++count <= kMostQuestions)
        paragraph.lines.push_back({Kind::Question, phrases_.question(input), input});
    }
    if (count > kMostQuestions)
      paragraph.lines.push_back(
          {Kind::Step, language()["and"] + " " +
                           language().say("more", {{"count", std::to_string(count - kMostQuestions)}})});
  }

  void add_open_goals() {
    std::vector<Atom> goals;
    std::vector<Atom> inputs = open_lists();
    std::vector<std::string> names;
    for (const Decision& each : decisions_) {
      if (!is_open(each) || told_.contains(each.goal)) continue;
      goals.push_back(each.goal);
      names.push_back(quoted(language(), phrases_.heading(kb_->subject(each.goal))));
      inputs.insert(inputs.end(), each.depends_on.begin(), each.depends_on.end());
    }
    if (goals.empty() && inputs.empty()) return;
    if (names.empty()) names.push_back(quoted(language(), phrases_.heading(inputs[0])));
    Letter::Paragraph paragraph{
        language().say("still_open", {{"names", language().listed(names, "and", 6)}})};
    if (letter_.paragraphs.empty()) paragraph.tone = Truth::Unknown;
    add_questions(inputs, goals, paragraph);
    letter_.paragraphs.push_back(std::move(paragraph));
  }

  void add_assumptions() {
    const bool is_dated = std::erase(assumed_, kb_->today) != 0;
    std::vector<std::string> clauses;
    std::vector<std::string> sentences;
    for (const Atom name : assumed_) {
      const Value value = session_->value(name);
      const std::string own = kb_->atoms[name].is_list ? "" : phrases_.sentence(name, value);
      if (!is_known(value)) {
        sentences.push_back(
            language().say("assumed.absent", {{"question", quoted(language(), phrases_.question(name))}}));
      } else if (const std::string clause = as_clause(language(), own); !clause.empty()) {
        clauses.push_back(language().say("assumed.clause", {{"sentence", clause}}));
      } else if (own.empty() && !kb_->wording(name, &Declaration::question).empty()) {
        const std::string answer =
            kb_->atoms[name].is_list ? language()["none"] : phrases_.value(name, value);
        sentences.push_back(
            language().say("assumed.answer", {{"value", quoted(language(), answer)},
                                              {"question", quoted(language(), phrases_.question(name))}}));
      } else {
        sentences.push_back(
            language().say("assumed.other", {{"statement", phrases_.statement(name, value)}}));
      }
    }
    if (!clauses.empty())
      sentences.insert(sentences.begin(),
                       language().say("assumed.sentence",
                                      {{"clauses", language().listed(clauses, "and", kMostAssumptions)}}));
    if (!sentences.empty())
      letter_.paragraphs.push_back(
          {joined(sentences, " ") + " " +
               language()[assumed_.size() == 1 ? "assumed.change" : "assumed.change_any"],
           {},
           {},
           assumed_});
    if (is_dated)
      letter_.paragraphs.push_back(
          {language().say("today", {{"date", phrases_.value(kb_->today, session_->value(kb_->today))}})});
  }

  const Case* subject_;
  const Session* session_;
  const KnowledgeBase* kb_;
  Phrases phrases_;
  std::span<const Decision> decisions_;
  Letter letter_;
  std::vector<Letter::Line> working_;
  std::set<Atom> told_;
  std::set<Atom> asked_;
  std::set<std::string> said_;
  std::vector<Atom> assumed_;
  bool is_nearest_ = false;
  bool is_cut_short_ = false;
};

}  // namespace

Letter compose_letter(const Case& subject, std::span<const Decision> decisions) {
  return Composer(subject, decisions).run();
}

Letter compose_letter(const Contradiction& contradiction) {
  Letter::Paragraph paragraph{contradiction.heading, Truth::False};
  if (!contradiction.reason.empty()) paragraph.lines.push_back({Kind::Reason, contradiction.reason});
  for (const ListedAnswer& each : contradiction.answers)
    paragraph.lines.push_back({Kind::Reason, with_stop(each.question + " " + each.value)});
  return {{std::move(paragraph)}};
}

std::string_view kind_name(Kind kind) {
  constexpr std::array kNames{"reason", "instead", "advice", "caption", "sum", "step", "question"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string_view tone_name(Truth tone) {
  return tone == Truth::Unknown ? "plain" : (tone == Truth::True ? "yes" : "no");
}

std::string_view Letter::Paragraph::kind() const {
  if (tone) return tone_name(*tone);
  return is_working ? "working" : "remark";
}

}  // namespace hornbook
