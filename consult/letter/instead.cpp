#include "consult/letter/instead.hpp"

#include <algorithm>

#include "explain/phrases.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostOptions = 3;
constexpr std::int64_t kStepsPerGoal = 1'500'000;

std::string range_text(const Phrases& phrases, Atom name, Range range) {
  const Catalogue& language = phrases.language();
  const Declaration& asking = phrases.kb().asking(name);
  const Type type = phrases.kb().atoms[name].type;
  // What could not be answered anyway is no limit.
  if (range.low == asking.least && range.includes_low && range.high != asking.most) range.low.reset();
  if (range.high == asking.most && range.includes_high && range.low) range.high.reset();
  const auto limit = [&](Comparator kind, const Number& end) {
    return language.say(scale_of(type).words(kind).wanted,
                        {{"limit", phrases.value(name, decoded(end, type))}});
  };
  if (range.low && range.high && range.includes_low && range.includes_high) {
    return language.say("range.both", {{"low", phrases.value(name, decoded(*range.low, type))},
                                       {"high", phrases.value(name, decoded(*range.high, type))}});
  }
  std::vector<std::string> ends;
  if (range.low) ends.push_back(limit(lower_limit(range.includes_low), *range.low));
  if (range.high) ends.push_back(limit(upper_limit(range.includes_high), *range.high));
  return language.listed(ends);
}

std::string change_text(const Phrases& phrases, Atom name, const Change& change) {
  const KnowledgeBase& kb = phrases.kb();
  const Catalogue& language = phrases.language();
  const bool is_range =
      change.range && !change.range->is_point() && (change.range->low || change.range->high);
  const std::string value =
      is_range ? range_text(phrases, name, *change.range) : phrases.value(name, change.fact.value);
  const bool is_amount = is_ordered(kb.atoms[name].type);
  if (is_amount &&
      (!kb.wording(name, &Declaration::means).empty() || kb.wording(name, &Declaration::question).empty()))
    return language.say("change.amount", {{"name", phrases.noun(name)}, {"value", value}});
  return language.say(is_amount ? "change.figure" : "change.answer",
                      {{"value", is_amount ? value : quoted(language, value)},
                       {"question", quoted(language, phrases.question(name))}});
}

// "You would qualify", from "You qualify". Empty where the catalogue has no such pair.
std::string in_conditional(const Catalogue& language, const std::string& sentence) {
  for (const std::string& pair : language.words("would")) {
    const std::size_t mark = pair.find('>');
    const std::string now(trimmed(pair.substr(0, mark)));
    if (mark != std::string::npos && (sentence + " ").starts_with(now + " "))
      return std::string(trimmed(std::string_view(pair).substr(mark + 1))) + sentence.substr(now.size());
  }
  return "";
}

std::string sentence_for(const Case& subject, Atom goal, const Case& searched,
                         const std::vector<Change>& changes, bool is_first) {
  const Phrases phrases(searched.session());
  const Catalogue& language = phrases.language();
  std::vector<std::string> all;
  std::vector<std::string> altered;
  for (const Change& change : changes) {
    const Atom name = searched.kb().find(change.fact.name);
    all.push_back(change_text(phrases, name, change));
    if (searched.session().truth(name) != Truth::Unknown) altered.push_back(all.back());
  }
  if (all.size() > altered.size() + 1 && !altered.empty())
    return with_stop(language.say("instead.perhaps", {{"changes", language.listed(altered)}}));
  // A sentence that quotes the case would quote it as it is now.
  const Wording means = subject.kb().wording(goal, &Declaration::means);
  const std::string would =
      means.text.find('{') == std::string::npos ? in_conditional(language, without_stop(means.filled())) : "";
  const char* key = is_first ? (would.empty() ? "instead.plain" : "instead.sentence") : "instead.other";
  return language.say(key, {{"sentence", would}, {"changes", language.listed(all)}});
}

}  // namespace

Instead instead_of(const Case& subject, Atom goal, std::int64_t& budget) {
  const KnowledgeBase& kb = subject.kb();
  // Setting a search up costs about this much for each literal.
  const auto setup = 30 * static_cast<std::int64_t>(kb.literals.size() + kb.atoms.size());
  if (setup > std::min(budget, kStepsPerGoal)) return {.complete = false};
  const Target target{kb.name(goal), kb.subject(goal) == goal ? Value() : kb.value(goal)};
  const Need need =
      find_need(subject, target, {.options = kMostOptions, .steps = kStepsPerGoal, .only_nearest = true});
  budget -= setup + need.spent;
  Instead instead{.complete = need.shortfall.empty()};
  for (const std::vector<Change>& changes : need.options) {
    if (changes.size() == need.options.front().size())
      instead.options.push_back(
          {changes, sentence_for(subject, goal, need.subject, changes, instead.options.empty())});
  }
  return instead;
}

}  // namespace hornbook
