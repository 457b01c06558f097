#include "consult/prompt.hpp"

#include <algorithm>

#include "consult/letter/answer_list.hpp"
#include "explain/figures.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Control = Prompt::Control;

constexpr std::size_t kOptionsShown = 60;

Control control_of(const KnowledgeBase& kb, Atom input) {
  const Declaration& asking = kb.asking(input);
  if (kb.atoms[input].is_list && !kb.list_of(kb.name(input))->is_numbered())
    return asking.choices.empty() ? Control::List : Control::Several;
  if (asking.form == Declaration::Form::Text) return Control::Text;
  const Type type = kb.atoms[input].type;
  if (type == Type::Choice || !asking.choices.empty()) return Control::Choice;
  if (type == Type::YesNo) return Control::YesNo;
  return type == Type::Date ? Control::Date : Control::Number;
}

std::string ordered_form(const Phrases& phrases, Atom input) {
  const Type type = phrases.kb().atoms[input].type;
  const Catalogue& language = phrases.language();
  const Declaration& asking = phrases.kb().asking(input);
  const std::string& kind =
      language[asking.form == Declaration::Form::Whole ? "form.whole" : scale_of(type).form];
  if (phrases.kb().timeline(input, &Timeline::next_change) != nullptr)
    return kind + " " +
           language.say("is.after", {{"limit", phrases.member(phrases.kb().name(input).arguments.back())}});
  if (asking.least && asking.most) {
    const auto end = [&](const Number& limit) { return phrases.value(input, decoded(limit, type)); };
    return language.say("form.range",
                        {{"kind", kind}, {"low", end(*asking.least)}, {"high", end(*asking.most)}});
  }
  if (const Value example = descriptor(type).read(scale_of(type).example); is_known(example))
    return language.say("form.example", {{"kind", kind}, {"example", figure(language, example)}});
  const std::string& unit = phrases.kb().unit(input);
  return unit.empty() ? kind : language.say("form.unit", {{"kind", kind}, {"unit", unit}});
}

std::string form_of(const Phrases& phrases, Atom input, Control control) {
  const Catalogue& language = phrases.language();
  if (control == Control::YesNo) return language["form.yes_no"];
  if (control == Control::Choice)
    return phrases.kb().asking(input).choices.empty() ? language["form.other"] : "";
  if (control == Control::Text) return language["form.text"];
  if (control == Control::List) return language["form.list"];
  return control == Control::Several ? language["form.several"] : ordered_form(phrases, input);
}

}  // namespace

std::vector<Value> choices_of(const KnowledgeBase& kb, Atom input) {
  std::vector<Value> choices = kb.asking(input).choices;
  if (!choices.empty() || kb.atoms[input].type != Type::Choice ||
      kb.asking(input).form == Declaration::Form::Text)
    return choices;
  for (const Atom value : kb.attribute(input).values) choices.push_back(kb.value(value));
  return choices;
}

Prompt::Prompt(const Phrases& phrases, Atom asked)
    : input(asked),
      control(control_of(phrases.kb(), asked)),
      question(phrases.question(asked)),
      hint(phrases.prose(phrases.kb().wording(asked, &Declaration::hint))),
      form(form_of(phrases, asked, control)) {
  for (const Value& choice : choices_of(phrases.kb(), input))
    options.push_back({choice, phrases.value(input, choice)});
  if (const Value& fallback = phrases.kb().asking(input).fallback; is_known(fallback)) {
    const std::string value = is_list() ? phrases.language()["none"] : phrases.value(input, fallback);
    if_unknown = phrases.language().say("if_unknown", {{"value", quoted(phrases.language(), value)}});
  }
}

bool Prompt::is_numbered() const {
  return std::ranges::none_of(options, [](const Option& option) {
    return Number::parse(value_text(option.value)) || Number::parse(option.label);
  });
}

std::vector<std::string> Prompt::listed_options() const {
  std::vector<std::string> texts;
  const bool has_numbers = is_numbered();
  for (const Option& option : options) {
    if (texts.size() == kOptionsShown) texts.emplace_back("…");
    if (texts.size() > kOptionsShown) break;
    // Where there is no number to type, a label must not hide the value.
    const std::string own = value_text(option.value);
    const std::string key = has_numbers ? std::to_string(texts.size() + 1)
                                        : (Number::parse(own) && own != option.label ? own : "");
    texts.push_back(key.empty() ? option.label : key + " " + option.label);
  }
  return texts;
}

std::string Prompt::all_forms() const {
  std::vector<std::string> forms = listed_options();
  if (!form.empty()) forms.push_back(form);
  return joined(forms);
}

SectionHeading::SectionHeading(const Interview& interview, Atom input) {
  const KnowledgeBase& kb = interview.kb();
  const std::uint32_t own = kb.section_of(input);
  if (own == kNone) return;
  const Phrases phrases(interview.session(), kb);
  title = phrases.language().say("section", {{"number", std::to_string(own + 1)},
                                             {"all", std::to_string(kb.sections.size())},
                                             {"title", kb.sections[own].title}});
  hint = phrases.prose({kb.sections[own].hint});
  // A list may bring questions in sections that have none yet.
  const bool is_foreseen =
      !kb.has_goal_conditions && interview.session().consistent() && interview.most_left().has_value();
  std::set<std::uint32_t> open;
  if (is_foreseen) {
    for (const Question& each : interview.questions_ahead()) open.insert(kb.section_of(each.input));
  }
  std::vector<std::string> titles;
  for (std::uint32_t later = own + 1; later < kb.sections.size(); ++later) {
    if (!is_foreseen || open.contains(later)) titles.push_back(kb.sections[later].title);
  }
  if (!titles.empty()) ahead = phrases.language().say("section.ahead", {{"titles", joined(titles, "; ")}});
}

std::string progress_text(const Interview& interview) {
  const Catalogue& language = interview.kb().catalogue();
  const std::size_t answered = count_answers(interview.session());
  const std::string number = std::to_string(answered + 1);
  const std::optional<std::size_t> left = interview.most_left();
  return left ? language.say("progress.of",
                             {{"number", number},
                              {"most", std::to_string(answered + std::max<std::size_t>(*left, 1))}})
              : language.say("progress", {{"number", number}});
}

std::string reason_to_ask(const Interview& interview, const Question& question, std::size_t step) {
  const KnowledgeBase& kb = interview.kb();
  const Phrases phrases(interview.session(), kb);
  const Catalogue& language = phrases.language();
  if (step >= question.why.size()) return language["why.goal"];
  const Atom name = kb.subject(question.why[step].serves);
  if (!kb.atoms[name].is_public()) return "";
  // A sentence that quotes the case has nothing to quote yet.
  const Wording means = kb.wording(name, &Declaration::means);
  const bool is_worded = !means.empty() && means.text.find('{') == std::string::npos;
  if (!is_worded && step + 1 < question.why.size()) return "";
  const std::string clause =
      is_worded && !kb.atoms[name].is_attribute() ? as_clause(language, means.filled()) : "";
  return clause.empty() ? language.say("why", {{"name", quoted(language, phrases.heading(name))}})
                        : language.say("why.sentence", {{"sentence", clause}});
}

}  // namespace hornbook
