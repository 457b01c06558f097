// First each answer that the refusal rests on is changed by itself, by the engine alone. Only if none of
// them is enough does a solver look for several changes.
#include "consult/letter/instead.hpp"

#include <algorithm>

#include "analysis/search/stretches.hpp"
#include "explain/figures.hpp"
#include "explain/phrases.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostOptions = 3;
constexpr std::size_t kMostChoicesTried = 60;
constexpr std::int64_t kStepsPerGoal = 1'500'000;
constexpr std::int64_t kEngineStepsPerGoal = 12'000'000;  // Each is far cheaper than a solver's.
constexpr std::int64_t kEngineStepsPerStep = 8;

std::string range_text(const Phrases& phrases, Atom name, Range range) {
  const Catalogue& language = phrases.language();
  const Declaration& asking = phrases.kb().asking(name);
  const Type type = phrases.kb().atoms[name].type;
  const auto shown = [&](const Number& end) { return phrases.value(name, decoded(end, type)); };
  if (range.low && range.is_point()) return shown(*range.low);
  // What could not be answered anyway is no limit.
  if (range.low == asking.least && range.includes_low && range.high != asking.most) range.low.reset();
  if (range.high == asking.most && range.includes_high && range.low) range.high.reset();
  const auto limit = [&](Comparator kind, const Number& end) {
    return language.say(scale_of(type).words(kind).wanted, {{"limit", shown(end)}});
  };
  if (range.low && range.high && range.includes_low && range.includes_high)
    return language.say("range.both", {{"low", shown(*range.low)}, {"high", shown(*range.high)}});
  if (range.low && range.high)
    return language.say("range.between", {{"low", limit(lower_limit(range.includes_low), *range.low)},
                                          {"high", limit(upper_limit(range.includes_high), *range.high)}});
  if (range.low) return limit(lower_limit(range.includes_low), *range.low);
  return range.high ? limit(upper_limit(range.includes_high), *range.high) : language["range.any"];
}

// One input, with each value or range of it that would do.
std::string change_text(const Phrases& phrases, const std::vector<Change>& either) {
  const KnowledgeBase& kb = phrases.kb();
  const Catalogue& language = phrases.language();
  const Atom name = kb.find(either[0].fact.name);
  const bool is_amount = is_ordered(kb.atoms[name].type);
  std::vector<std::string> values;
  for (const Change& each : either) {
    const std::string value =
        each.range ? range_text(phrases, name, *each.range) : phrases.value(name, each.fact.value);
    values.push_back(is_amount ? value : quoted(language, value));
  }
  const std::string value = language.listed(values, "or", 6);
  if (is_amount &&
      (!kb.wording(name, &Declaration::means).empty() || kb.wording(name, &Declaration::question).empty())) {
    const std::string noun = phrases.noun(name);
    const bool is_theirs =
        language.has_word("openers", noun.substr(0, noun.find(' '))) || noun.find("'s ") != std::string::npos;
    return language.say(is_theirs ? "change.own" : "change.amount", {{"name", noun}, {"value", value}});
  }
  return language.say(is_amount ? "change.figure" : "change.answer",
                      {{"value", value}, {"question", quoted(language, phrases.question(name))}});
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

class WayFinder {
 public:
  WayFinder(const Case& subject, Atom goal, std::int64_t& budget)
      : subject_(&subject),
        kb_(&subject.kb()),
        goal_(goal),
        target_{kb_->name(goal), kb_->subject(goal) == goal ? Value() : kb_->value(goal)},
        budget_(&budget),
        engine_steps_(std::min(kEngineStepsPerGoal, kEngineStepsPerStep * budget)) {}

  Instead run(const Facts& because) {
    const std::int64_t steps = engine_steps_;
    const std::vector<Atom> inputs = changeable(because);
    for (const Atom input : inputs) {
      if (result_.lines.size() < kMostOptions) change_alone(input);
    }
    if (result_.options.empty()) change_several(inputs);
    *budget_ -= (steps - engine_steps_) / kEngineStepsPerStep;
    return std::move(result_);
  }

 private:
  // A change that would leave the goal open.
  struct Lead {
    Name input;
    std::string text;
    std::string caveat;
    bool is_told;  // It is a limit that failed, or the solver found answers that complete it.
  };

  const Catalogue& language() const { return kb_->catalogue(); }

  bool is_money(Atom input) const { return is_currency(kb_->unit(input)); }

  // Amounts come first, since a limit tells more than "answer otherwise" does.
  std::vector<Atom> changeable(const Facts& because) const {
    std::vector<Atom> inputs;
    for (const Fact& fact : because) {
      const Atom name = kb_->find(fact.name);
      if (kb_->atoms[name].input && !kb_->atoms[name].is_list && kb_->list_of(fact.name) == nullptr &&
          name != kb_->today && !kb_->declaration(name, &Declaration::is_fixed).is_fixed && !fact.excludes &&
          std::ranges::count(inputs, name) == 0)
        inputs.push_back(name);
    }
    sort_by(inputs, [&](Atom name) { return std::pair(!is_free(*kb_, name), !is_money(name)); });
    return inputs;
  }

  static bool is_free(const KnowledgeBase& kb, Atom name) {
    return is_ordered(kb.atoms[name].type) && kb.asking(name).choices.empty();
  }

  std::vector<Stretch> stretches(const Case& from, const Name& input) {
    const Atom name = from.kb().find(input);
    if (is_free(from.kb(), name)) {
      std::int64_t share = engine_steps_ / 2;  // One awkward input must not use it all.
      engine_steps_ -= share;
      Stretches stretches = follow_input(from, input, target_, share);
      engine_steps_ += share;
      result_.complete = result_.complete && stretches.complete;
      return std::move(stretches.all);
    }
    std::vector<Value> values = from.kb().asking(name).choices;
    if (from.kb().atoms[name].type == Type::YesNo) values = {true, false};
    for (const Atom value : values.empty() ? from.kb().attribute(name).values : std::vector<Atom>())
      values.push_back(from.kb().value(value));
    std::erase(values, from.session().value(name));
    std::vector<Stretch> found;
    for (const Value& value : values) {
      if (engine_steps_ <= 0 || values.size() > kMostChoicesTried) return result_.complete = false, found;
      found.push_back({{},
                       {},
                       outcome_of(with_answers(from, {{input, value}}, target_.name, engine_steps_), target_),
                       value});
    }
    return found;
  }

  static std::vector<Change> changes_to(Truth outcome, const Case& from, const Name& input,
                                        const std::vector<Stretch>& found,
                                        Range Stretch::*part = &Stretch::hull) {
    std::vector<Change> changes;
    for (const Stretch& each : found) {
      if (each.outcome != outcome) continue;
      changes.push_back(
          {{input, each.example},
           is_free(from.kb(), from.kb().find(input)) ? std::optional(each.*part) : std::nullopt});
    }
    return changes;
  }

  std::string caveat(Atom input, Truth outcome, const std::vector<Stretch>& found) const {
    Number blur;
    for (const auto& [sure, hull, own, example] : found) {
      if (own == outcome && sure.low && hull.low) blur = std::max(blur, *sure.low - *hull.low);
      if (own == outcome && sure.high && hull.high) blur = std::max(blur, *hull.high - *sure.high);
    }
    if (blur == Number()) return "";
    return " " +
           language().say("instead.rounding", {{"amount", Phrases(subject_->session()).value(input, blur)}});
  }

  void change_alone(Atom input) {
    const Name name = kb_->name(input);
    const std::vector<Stretch> found = stretches(*subject_, name);
    const Phrases phrases(subject_->session());
    if (const std::vector<Change> enough = changes_to(Truth::True, *subject_, name, found); !enough.empty()) {
      add_line(change_text(phrases, enough));
      result_.lines.back() += caveat(input, Truth::True, found);
      for (const Change& each : changes_to(Truth::True, *subject_, name, found, &Stretch::range)) {
        if (result_.options.size() < kMostOptions) result_.options.push_back({{each}, result_.lines.back()});
      }
    } else if (const std::vector<Change> open = changes_to(Truth::Unknown, *subject_, name, found);
               !open.empty()) {
      leads_.push_back(
          {name, change_text(phrases, open), caveat(input, Truth::Unknown, found), is_free(*kb_, input)});
    }
  }

  std::string add_line(const std::string& changes) {
    // A sentence that quotes the case would quote it as it is now.
    const Wording means = kb_->wording(goal_, &Declaration::means);
    const std::string would = means.text.find('{') == std::string::npos
                                  ? in_conditional(language(), without_stop(means.filled()))
                                  : "";
    const char* key =
        result_.lines.empty() ? (would.empty() ? "instead.plain" : "instead.sentence") : "instead.other";
    return result_.lines.emplace_back(language().say(key, {{"sentence", would}, {"changes", changes}}));
  }

  std::string perhaps(const std::string& changes) const {
    return with_stop(language().say("instead.perhaps", {{"changes", changes}}));
  }

  void change_several(const std::vector<Atom>& inputs) {
    // Setting a search up costs about this much for each literal.
    const auto setup = 30 * static_cast<std::int64_t>(kb_->literals.size() + kb_->atoms.size());
    result_.complete = setup <= std::min(*budget_, kStepsPerGoal);
    if (result_.complete) {
      const Need need = find_need(*subject_, target_,
                                  {.options = kMostOptions, .steps = kStepsPerGoal, .only_nearest = true});
      *budget_ -= setup + need.spent;
      result_.complete = need.shortfall.empty();
      for (const std::vector<Change>& changes : need.options) {
        if (changes.size() == need.options.front().size())
          result_.options.push_back({changes, sentence_for(need.subject, changes)});
      }
    }
    if (result_.complete && result_.options.empty()) return;
    std::vector<std::string> each;
    std::string rounding;
    // In a large base, almost any change opens some question. A limit on money is the likeliest to be real.
    const bool only_money =
        !result_.complete && std::ranges::any_of(inputs, [&](Atom each) { return is_money(each); });
    for (const Lead& lead : leads_) {
      if (!lead.is_told || each.size() == kMostOptions || (only_money && !is_money(kb_->find(lead.input))))
        continue;
      each.push_back(lead.text);
      if (rounding.empty()) rounding = lead.caveat;
    }
    if (each.empty()) return;
    result_.lines.resize(std::min(said_.size(), kMostOptions - 1));  // the ways out that are whole
    result_.lines.push_back(perhaps(joined(each, language()["instead.or"])) + rounding);
  }

  // A solver's range may be one step of a rounding, so a lone amount is followed again with the other changes
  // made.
  std::string sentence_for(const Case& searched, const std::vector<Change>& changes) {
    const Phrases phrases(searched.session());
    const auto is_altered = [&](const Change& each) {
      return searched.session().truth(searched.kb().find(each.fact.name)) != Truth::Unknown;
    };
    const auto is_amount = [&](const Change& each) {
      return is_free(searched.kb(), searched.kb().find(each.fact.name));
    };
    for (Lead& lead :
         std::ranges::count_if(changes, is_altered) == 1 ? std::span(leads_) : std::span<Lead>()) {
      if (std::ranges::find_if(changes, is_altered)->fact.name != lead.input) continue;
      lead.is_told = true;
      return perhaps(lead.text) + lead.caveat;
    }
    std::vector<std::string> texts;
    std::vector<std::string> names;
    for (const Change& change : changes) {
      const Atom name = searched.kb().find(change.fact.name);
      if (is_altered(change) || std::ranges::none_of(changes, is_altered))
        names.push_back(quoted(language(), phrases.heading(name)));
      std::vector<Change> either{change};
      if (is_amount(change))
        either = whole_ranges(searched, changes, change, std::ranges::count_if(changes, is_amount) == 1);
      if (!either.empty()) texts.push_back(change_text(phrases, either));
    }
    if (texts.size() == changes.size()) {
      const std::string all = language().listed(texts);
      if (said_.empty()) result_.lines.clear();
      if (said_.insert(all).second) return add_line(all);
      return result_.lines.back();
    }
    std::string vague = language().say("instead.several", {{"names", language().listed(names)}});
    if (result_.lines.empty()) result_.lines.push_back(vague);
    return vague;
  }

  std::vector<Change> whole_ranges(const Case& searched, const std::vector<Change>& changes,
                                   const Change& own, bool is_alone) {
    Facts others = facts_of(changes);
    std::erase(others, own.fact);
    const Case from = with_answers(searched, others, target_.name, engine_steps_);
    const bool is_given = from.session().truth(from.kb().find(own.fact.name)) == Truth::True;
    if (is_alone && is_given)
      return changes_to(Truth::True, from, own.fact.name, stretches(from, own.fact.name));
    // Limits that each stand by themselves can be told together. Those on a sum of the amounts cannot.
    if (!own.range) return {};
    const Declaration& asking = searched.kb().asking(searched.kb().find(own.fact.name));
    const bool is_one_sided = own.range->low == asking.least || own.range->high == asking.most ||
                              !own.range->low || !own.range->high;
    return is_one_sided && !own.range->is_point() ? std::vector{own} : std::vector<Change>();
  }

  const Case* subject_;
  const KnowledgeBase* kb_;
  Atom goal_;
  Target target_;
  std::int64_t* budget_;
  std::int64_t engine_steps_;
  std::vector<Lead> leads_;
  std::set<std::string> said_;
  Instead result_;
};

}  // namespace

Instead instead_of(const Case& subject, Atom goal, const Facts& because, std::int64_t& budget) {
  return WayFinder(subject, goal, budget).run(because);
}

}  // namespace hornbook
