#include "consult/letter/letter.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "consult/letter/assumptions.hpp"
#include "consult/letter/fitting.hpp"
#include "consult/letter/reasons.hpp"
#include "consult/letter/schedule.hpp"
#include "consult/letter/selection.hpp"
#include "explain/open_inputs.hpp"
#include "explain/undefined.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Kind = Letter::Line::Kind;
using Item = Selection::Item;

constexpr std::size_t kMostDecisions = 200;
constexpr std::size_t kMostAmounts = 8;        // Of more, all but the first stand in a table.
constexpr std::size_t kMostRowsExplained = 4;  // of those in a table that are refused or have advice
constexpr std::size_t kReasonsOnAPage = 20;    // Past these, a decision gets only its heaviest.
constexpr std::size_t kMostQuestions = 20;
constexpr std::size_t kMostAssumptions = 6;
constexpr std::ptrdiff_t kReasonsBeforeAdvice = 4;

void add_folds(const Sums& sums, std::vector<Letter::Fold>& out) {
  constexpr std::size_t kDeepest = 12;
  for (const auto& [place, depth] : from_the_top(sums)) {
    const Working& sum = sums.all[place];
    out.push_back({std::min(depth, kDeepest), sum.heading + ": " + sum.value, sum.lines});
    std::erase(out.back().lines, sum.value);
    if (!sum.note.empty()) out.back().lines.push_back(sum.note);
  }
}

class Composer {
 public:
  Composer(const Case& subject, LetterLength length)
      : subject_(&subject),
        session_(&subject.session()),
        kb_(&subject.kb()),
        phrases_(*session_),
        length_(length) {}

  Letter run(std::span<const Decision> decisions) {
    const Selection selection = select_decisions(*subject_, decisions);
    is_nearest_ = selection.is_nearest;
    find_tables(decisions, selection);
    for (const Item& item : selection.told) {
      if (letter_.paragraphs.size() < kMostDecisions) {
        add_item(item);
        continue;
      }
      const auto rest = &selection.told.back() - &item + 1;
      letter_.paragraphs.push_back({with_stop(capitalised(language()["and"]) + " " +
                                              language().say("more", {{"count", std::to_string(rest)}}))});
      break;
    }
    if (letter_.paragraphs.empty() && open_lists().empty() && selection.open.empty()) add_nothing_found();
    add_open_goals(selection.open);
    add_working();
    for (Letter::Paragraph& each :
         assumptions_of(*session_, assumed_, is_full() ? kMostDecisions : kMostAssumptions))
      letter_.paragraphs.push_back(std::move(each));
    if (is_cut_) letter_.paragraphs.push_back({language()["more_reasons"]});
    if (!is_cut_ && !is_minimal_) letter_.paragraphs.push_back({language()["not_minimal"]});
    if (!is_cut_ && std::ranges::none_of(sums_, &Sums::is_brief)) letter_.folds.clear();
    return std::move(letter_);
  }

 private:
  static constexpr std::uint32_t kAmounts = kNone;  // in place of a block

  struct Group {
    Letter::Table table{};
    std::size_t explained = 0;
  };

  const Catalogue& language() const { return phrases_.language(); }
  bool is_full() const { return length_ == LetterLength::Full; }

  std::vector<Atom> open_lists() const {
    std::size_t budget = 20'000;  // A range is open for want of other answers.
    return open_inputs(*session_, kb_->goal_lists, budget).value_or(std::vector<Atom>());
  }

  void find_tables(std::span<const Decision> decisions, const Selection& selection) {
    std::map<std::uint32_t, std::vector<Atom>> members;
    for (const Decision& each : kb_->nothing_found ? decisions.first(0) : decisions) {
      if (const std::uint32_t block = block_of(*kb_, each.goal); block != 0)
        members[block].push_back(each.goal);
    }
    const auto add = [&](std::uint32_t key, Letter::Table table, const std::vector<Atom>& goals) {
      if (table.empty()) return;
      groups_[key].table = std::move(table);
      for (const Atom goal : goals) group_of_[goal] = key;
    };
    for (const auto& [block, goals] : members) add(block, schedule_of(*session_, goals), goals);
    std::vector<Atom> amounts;
    for (const Item& item : selection.told) {
      const Atom goal = item.decision->goal;
      if (&item != selection.told.data() && type_of(session_->value(goal)) == Type::Number &&
          !group_of_.contains(goal))
        amounts.push_back(goal);
    }
    if (amounts.size() > kMostAmounts && !is_full())
      add(kAmounts, amounts_table(*session_, amounts), amounts);
    for (const Decision& each : decisions) {
      if (group_of_.contains(each.goal) && is_refused(*session_, each.goal) &&
          session_->is_shown(each.goal) == Truth::True && !kb_->atoms[each.goal].is_attribute())
        refused_rows_[group_of_[each.goal]].push_back(&each);
    }
  }

  void add_item(const Item& item) {
    const auto key = item.likely == kNone ? group_of_.find(item.decision->goal) : group_of_.end();
    if (key == group_of_.end()) return add_decision(item);
    Group& group = groups_[key->second];
    const bool is_first = !group.table.empty();
    if (is_first) {
      is_nearest_ = false;
      if (length_ == LetterLength::OnePage && key->second != kAmounts) shorten_table(group.table, language());
      letter_.paragraphs.push_back(
          {.lead = language()[key->second == kAmounts ? "table.others" : "table.each"],
           .tone = Truth::Unknown,
           .table = std::exchange(group.table, {})});
      if (letter_.paragraphs.back().table.size() == 1)
        letter_.paragraphs.back() = {language()["table.all_zero"]};
      first_row_ = kb_->name(item.decision->goal).arguments;
      for (const Decision* each : refused_rows_[key->second]) {
        if (group.explained++ < kMostRowsExplained || is_full()) add_decision({each, each->grounds.roots});
      }
    }
    if (told_.contains(item.decision->goal) || is_open(*subject_, item.decision->goal)) return;
    if (!item.decision->advice.empty() && !said_.contains(item.decision->advice) &&
        (group.explained++ < kMostRowsExplained || is_full()))
      return add_decision(item);
    // The first row shows how all are worked out.
    if (is_full() ? sums_.size() < kMostDecisions : kb_->name(item.decision->goal).arguments == first_row_)
      take_reasons(item);
  }

  std::vector<Prose> take_reasons(const Item& item) {
    const Grounds& grounds = item.decision->grounds;
    Telling telling{is_full(), sums_.size() < kMostAmounts ? Telling().effort : 0, told_,
                    reasons_given_ >= kReasonsOnAPage};
    telling.known.erase(kb_->subject(item.decision->goal));
    Reasons reasons = reasons_for(*subject_, *grounds.proof, item.roots, telling);
    if (length_ == LetterLength::WithFolds && sums_.size() < kMostAmounts) {
      telling.in_full = true;
      add_folds(reasons_for(*subject_, *grounds.proof, item.roots, telling).sums, letter_.folds);
    }
    sums_.push_back(std::move(reasons.sums));
    for (const Atom name : reasons.assumed) {
      if (is_assumed_.insert(name).second) assumed_.push_back(name);
    }
    told_.insert(item.decision->goal);
    is_minimal_ = is_minimal_ && grounds.minimal;
    is_cut_ = is_cut_ || reasons.is_cut;
    return std::move(reasons.sentences);
  }

  Letter::Paragraph start_paragraph(const Item& item) {
    const Decision& decision = *item.decision;
    const Atom name = kb_->subject(decision.goal);
    if (item.likely != kNone)
      return {uncertain_statement(phrases_, name, likely_value(item),
                                  subject_->certainties().of(Literal::of(item.likely))),
              Truth::Unknown};
    const bool is_plain = is_open(*subject_, decision.goal) ||
                          (kb_->atoms[decision.goal].is_attribute() && !is_refused(*session_, decision.goal));
    Letter::Paragraph paragraph{decision.says,
                                is_plain ? Truth::Unknown : truth_of(!is_refused(*session_, decision.goal))};
    if (std::exchange(is_nearest_, false)) {
      paragraph.lead = language()["none_holds"];
      paragraph.lines.push_back(
          {Kind::Reason,
           {language().say("nearest", {{"name", quoted(language(), phrases_.heading(name))}})}});
    }
    return paragraph;
  }

  Value likely_value(const Item& item) const {
    return kb_->subject(item.likely) == item.likely ? Value(true) : kb_->value(item.likely);
  }

  Prose advice_for(const Item& item) const {
    const Atom name = kb_->subject(item.decision->goal);
    if (item.likely != kNone)
      return subject_->certainties().of(Literal::of(item.likely)) > 0
                 ? phrases_.advice(name, likely_value(item))
                 : Prose();
    if (item.decision->advice.empty()) return {};
    return phrases_.advice(name, session_->has_no_value(name) ? Value(false) : session_->value(name));
  }

  void add_decision(const Item& item) {
    const Decision& decision = *item.decision;
    Letter::Paragraph paragraph = start_paragraph(item);
    std::vector<Letter::Line>& lines = paragraph.lines;
    said_.insert(decision.says);
    std::vector<Prose> reasons = take_reasons(item);
    // Each candidate of a diagnosis must stand by itself.
    if (!kb_->nothing_found && item.likely == kNone)
      std::erase_if(reasons, [&](const Prose& each) { return !said_.insert(each.text).second; });
    reasons_given_ += reasons.size();
    for (Prose& each : reasons) lines.push_back({Kind::Reason, std::move(each)});
    // A refusal that only follows from one above has that one's way out.
    for (const std::string& line : decision.instead && (!reasons.empty() || !has_way_out_)
                                       ? decision.instead().lines
                                       : std::vector<std::string>()) {
      if (said_.insert(line).second) lines.push_back({Kind::Instead, {line}});
    }
    has_way_out_ = has_way_out_ || decision.instead;
    // What to do next must not be lost under a long account.
    const bool is_long = std::ssize(reasons) > kReasonsBeforeAdvice;
    if (is_long) lines.insert(lines.begin(), {Kind::Caption, {language()["reasons"]}});
    if (Prose advice = advice_for(item); !advice.empty()) {
      said_.insert(advice.text);
      lines.insert(is_long ? lines.begin() : lines.end(), {Kind::Advice, std::move(advice)});
    }
    if (is_open(*subject_, decision.goal)) add_questions(decision.depends_on, {&decision.goal, 1}, paragraph);
    letter_.paragraphs.push_back(std::move(paragraph));
  }

  void add_nothing_found() {
    const auto& own = kb_->nothing_found;
    if (!own) return letter_.paragraphs.push_back({language()["none_holds"], Truth::False});
    letter_.paragraphs.push_back({with_stop(phrases_.filled({own->says})), Truth::Unknown});
    if (!own->advice.empty())
      letter_.paragraphs.back().lines.push_back({Kind::Advice, phrases_.prose({own->advice})});
  }

  // It stands after all the decisions, so that none of those is buried under it.
  void add_working() {
    std::vector<Letter::Line> lines;
    for (const Working& sum : fitted(sums_, is_full() ? SIZE_MAX / 2 : kWorkingLines - 1, is_cut_)) {
      const bool is_short = sum.lines.size() == 1;
      lines.push_back(
          {Kind::Sum,
           {language().say("labelled", {{"name", sum.heading}, {"value", is_short ? sum.lines[0] : ""}})}});
      for (const std::string& line : std::span(sum.lines).subspan(is_short ? 1 : 0))
        lines.push_back({Kind::Step, {line}});
      if (!sum.note.empty()) lines.push_back({Kind::Step, {sum.note}});
    }
    if (!lines.empty())
      letter_.paragraphs.push_back(
          {.lead = language()["sums"], .lines = std::move(lines), .is_working = true});
  }

  void add_questions(const std::vector<Atom>& inputs, std::span<const Atom> goals,
                     Letter::Paragraph& paragraph) {
    const auto add = [&](Kind kind, const std::string& text, Atom input = kNone) {
      paragraph.lines.push_back({kind, {text}, input});
    };
    if (const auto sums = undefined_expressions(*session_, goals); !sums.empty()) {
      add(Kind::Reason, language()["undefined"] +
                            (language().is_english()
                                 ? " " + with_stop(capitalised(undefined_reason(*session_, sums[0].sum)))
                                 : ""));
    } else if (inputs.empty()) {
      add(Kind::Reason, language()["depends.none"]);
    }
    const auto repeated = std::ranges::count_if(inputs, [&](Atom input) { return asked_.contains(input); });
    if (!inputs.empty() && repeated == std::ssize(inputs))
      return add(Kind::Reason, language()["depends.same"]);
    std::size_t count = 0;
    for (const Atom input : inputs) {
      if (!asked_.insert(input).second) continue;
      if (count == 0) add(Kind::Caption, language()[repeated == 0 ? "depends" : "depends.more"]);
      if (++count <= kMostQuestions) add(Kind::Question, phrases_.question(input), input);
    }
    if (count > kMostQuestions)
      add(Kind::Step, language()["and"] + " " +
                          language().say("more", {{"count", std::to_string(count - kMostQuestions)}}));
  }

  void add_open_goals(const std::vector<const Decision*>& open) {
    std::vector<Atom> goals;
    std::vector<Atom> inputs = open_lists();
    std::vector<std::string> names;
    for (const Decision* each : open) {
      goals.push_back(each->goal);
      names.push_back(quoted(language(), phrases_.heading(kb_->subject(each->goal))));
      inputs.insert(inputs.end(), each->depends_on.begin(), each->depends_on.end());
    }
    if (goals.empty() && inputs.empty()) return;
    if (names.empty()) names.push_back(quoted(language(), phrases_.heading(inputs[0])));
    Letter::Paragraph paragraph{
        language().say("still_open", {{"names", language().listed(names, "and", 6)}})};
    if (letter_.paragraphs.empty()) paragraph.tone = Truth::Unknown;
    add_questions(inputs, goals, paragraph);
    // The person may not be able to answer them.
    if (letter_.paragraphs.empty() && kb_->nothing_found && !kb_->nothing_found->advice.empty())
      paragraph.lines.push_back({Kind::Advice, phrases_.prose({kb_->nothing_found->advice})});
    letter_.paragraphs.push_back(std::move(paragraph));
  }

  const Case* subject_;
  const Session* session_;
  const KnowledgeBase* kb_;
  Phrases phrases_;
  LetterLength length_;
  Letter letter_;
  std::map<std::uint32_t, Group> groups_;  // by block
  std::map<Atom, std::uint32_t> group_of_;
  std::map<std::uint32_t, std::vector<const Decision*>> refused_rows_;
  std::vector<std::string> first_row_;
  std::vector<Sums> sums_;
  std::set<Atom> told_;
  std::set<Atom> asked_;
  std::set<std::string> said_;
  std::set<Atom> is_assumed_;
  std::vector<Atom> assumed_;
  std::size_t reasons_given_ = 0;
  bool is_nearest_ = false;
  bool has_way_out_ = false;
  bool is_minimal_ = true;
  bool is_cut_ = false;
};

}  // namespace

Letter compose_letter(const Case& subject, std::span<const Decision> decisions, LetterLength length) {
  return Composer(subject, length).run(decisions);
}

Letter compose_letter(const Contradiction& contradiction) {
  Letter::Paragraph paragraph{contradiction.heading, Truth::False};
  if (!contradiction.reason.empty()) paragraph.lines.push_back({Kind::Reason, {contradiction.reason}});
  for (const ListedAnswer& each : contradiction.answers)
    paragraph.lines.push_back({Kind::Reason, {with_stop(each.question + " " + each.value)}});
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
