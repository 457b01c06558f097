#include "consult/typed_answers.hpp"

#include <algorithm>

#include "consult/lists.hpp"
#include "consult/timelines.hpp"
#include "explain/figures.hpp"
#include "io/facts/fact_reader.hpp"
#include "kb/misfit.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The answer, and then its certainty as the rule language has it.
std::pair<std::string_view, std::string> split_certainty(const Catalogue& language, std::string_view text) {
  const std::string words = " " + language.words("typed.certainty").front() + " ";
  const auto is_same = [](char one, char other) { return lower(one) == lower(other); };
  const auto found = std::search(text.begin(), text.end(), words.begin(), words.end(), is_same);
  if (found == text.end())
    return {text.substr(0, find_certainty(text)), std::string(text.substr(find_certainty(text)))};
  std::string number(found + std::ssize(words), text.end());
  std::ranges::replace(number, ',', '.');
  return {{text.begin(), found}, " with certainty " + number};
}

}  // namespace

AnswerReader::AnswerReader(const Interview& interview, const Prompt& prompt, Origin origin,
                           const std::function<void(const std::string&)>& tell)
    : interview_(&interview),
      kb_(&interview.kb()),
      language_(&kb_->catalogue()),
      prompt_(&prompt),
      origin_(std::move(origin)),
      tell_(tell) {
  origin_.kind = Origin::Kind::Person;
  origin_.is_interview = true;
  if (origin_.show) return;
  origin_.show = [tell, language = language_](std::string_view typed, const Number& reading) {
    tell(language->say("reading", {{"typed", typed}, {"number", ungrouped(*language, reading)}}));
  };
}

void AnswerReader::refuse(std::string_view text, std::string_view reason) const {
  using Control = Prompt::Control;
  const Catalogue& language = *language_;
  if (trimmed(text).empty()) throw Fault{{}, language["refused.empty"]};
  std::string hint = language.say("refused.give", {{"form", prompt_->form}});
  if (prompt_->control == Control::YesNo) hint = language["refused.yes_no"];
  if (prompt_->control == Control::List) hint = language["refused.list"];
  if (!prompt_->options.empty()) hint = language["refused.choose"];
  if (const std::string& unit = kb_->unit(prompt_->input);
      prompt_->control == Control::Number && has_other_currency(text, unit))
    hint = language.say("refused.currency", {{"unit", unit}});
  const std::string_view typed = trimmed(text);
  if (prompt_->control == Control::Number && is_digit(typed.front()) &&
      (lower(typed.back()) == 'k' || lower(typed.back()) == 'm') &&
      !kb_->unit(prompt_->input).ends_with(typed.back()))
    hint = language["refused.digits"];
  if (!reason.empty()) hint = language[reason];
  throw Fault{{}, language.say("refused", {{"typed", shortened(trimmed(text), 60)}}), hint};
}

void AnswerReader::refuse_as_ambiguous(std::string_view text, std::vector<std::string> readings) const {
  throw Fault{{},
              language_->say("refused.ambiguous",
                             {{"typed", text}, {"readings", language_->listed(std::move(readings), "or")}})};
}

const Prompt::Option* AnswerReader::option_called(std::string_view text) const {
  const std::vector<Prompt::Option>& options = prompt_->options;
  const auto find = [&](auto test) {
    const auto found = std::ranges::find_if(options, test);
    return found == options.end() ? nullptr : &*found;
  };
  const std::string plain = folded(text);
  const Prompt::Option* option = find([&](const auto& each) { return value_text(each.value) == text; });
  if (option == nullptr) option = find([&](const auto& each) { return folded(each.label) == plain; });
  return option != nullptr ? option
                           : find([&](const auto& each) { return folded(value_text(each.value)) == plain; });
}

std::string AnswerReader::in_full(std::string_view text) const {
  if (const Prompt::Option* option = option_called(text)) return value_text(option->value);
  if (const Value* code = same_number_among(kb_->asking(prompt_->input).choices, std::string(text)))
    return value_text(*code);
  const bool is_numbered = prompt_->is_numbered();
  if (means_unknown(text) || (!is_numbered && Number::parse(text))) return std::string(text);
  std::vector<std::string> labels;
  std::string value(text);
  std::size_t number = 0;
  for (const auto& [choice, label] : prompt_->options) {
    if (is_numbered && text == std::to_string(++number)) return value_text(choice);
    if (!folded(label).starts_with(folded(text)) && !folded(value_text(choice)).starts_with(folded(text)))
      continue;
    labels.push_back(quoted(*language_, label));
    value = value_text(choice);
  }
  if (labels.size() > 1) refuse_as_ambiguous(text, labels);
  return value;
}

Edit AnswerReader::line(std::string_view text) const {
  if (!is_option(text) && language_->has_word("typed.unknown", text)) return unknown();
  if (!prompt_->is_list()) {
    const auto [stated, certainty] = split_certainty(*language_, text);
    return value(in_full(trimmed(stated)), certainty);
  }
  if (is_option(text)) return members({in_full(text)});
  if (means_unknown(text) && !is_also_a_name(text)) return unknown();
  if (language_->has_word("typed.yes", text) || is_word(text, "yes"))
    throw Fault{{}, language_->say("refused.give", {{"form", prompt_->form}})};
  std::vector<std::string> names;
  const bool is_empty = language_->has_word("typed.none", text) || language_->has_word("typed.no", text) ||
                        is_word(text, "none");
  for (const std::string_view member : split_list(is_empty ? "" : text)) names.push_back(in_full(member));
  return members(names);
}

Edit AnswerReader::value(std::string_view text, std::string_view certainty) const {
  if (trimmed(text).empty()) refuse(text);
  try {
    const Fact fact = FactReader(*kb_, origin_)
                          .typed(kb_->name(prompt_->input), std::string(text) + std::string(certainty));
    return with_consequences(fact);
  } catch (const Fault&) {
    const auto [day_first, month_first] = read_date(text, *language_);
    const bool is_unsettled = prompt_->control == Prompt::Control::Date &&
                              (*language_)["date.order"] == "either" && origin_.dates == DateOrder::Unknown;
    if (is_unsettled && day_first && month_first && day_first != month_first)
      refuse_as_ambiguous(text, {figure(*language_, *day_first), figure(*language_, *month_first)});
    refuse(std::string(text) + std::string(certainty));
  }
}

Edit AnswerReader::members(const std::vector<std::string>& names) const {
  Json array{Json::Kind::Array};
  for (const std::string& name : names) array.items.push_back({Json::Kind::String, {}, name});
  Facts facts;
  try {
    FactReader(*kb_, origin_).add_valued(kb_->name(prompt_->input), array, facts);
  } catch (const Fault&) {
    refuse(joined(names));
  }
  for (const std::string& name : names) {
    if (prompt_->options.empty() && name.find(" " + (*language_)["and"] + " ") != std::string::npos)
      tell_(language_->say("reading.member", {{"typed", name}}));
  }
  return with_members(interview_->session(), kb_->name(prompt_->input), std::move(facts));
}

Edit AnswerReader::unknown() const {
  const Name name = kb_->name(prompt_->input);
  return prompt_->is_list() ? with_members(interview_->session(), name, {{name}}) : with_consequences({name});
}

Edit AnswerReader::with_consequences(Fact answer) const {
  return with_numbered_list(with_timeline({{}, {std::move(answer)}}, interview_->session()),
                            interview_->session());
}

}  // namespace hornbook
