#include "frontends/screens/form.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "explain/figures.hpp"
#include "frontends/screens/letter_view.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Control = Prompt::Control;

std::vector<std::string> texts_in(const Json& array) {
  std::vector<std::string> texts;
  for (const Json& item : array.items) texts.emplace_back(trimmed(item.text));
  return texts;
}

// From day, month and year to the order of the fields, or back.
std::vector<std::string> reordered(const Catalogue& language, std::vector<std::string> parts) {
  parts.resize(3);
  if (language["date.order"] == "mdy") std::swap(parts[0], parts[1]);
  return parts;
}

// With the year first, no order of day and month can be mistaken for another.
Edit read_date_fields(const AnswerReader& reader, const Catalogue& language,
                      const std::vector<std::string>& typed) {
  if (std::ranges::count(typed, "") + 1 == std::ssize(typed))
    return reader.value(joined(typed, ""));  // all in one box
  const std::vector<std::string> parts = reordered(language, typed);
  const std::string shown = joined(typed, " ");
  const auto is_number = [](const std::string& part) {
    return !part.empty() && std::ranges::all_of(part, is_digit);
  };
  if (is_number(parts[2]) && parts[2].size() != 4) reader.refuse(shown, "refused.year");
  const std::string date = parts[2] + "-" + parts[1] + "-" + parts[0];
  if (std::ranges::all_of(parts, is_number) && !read_date(date).day_first)
    reader.refuse(shown, "refused.day");
  try {
    return reader.value(std::ranges::all_of(parts, is_number) ? date : joined(parts, " "));
  } catch (const Fault&) {
    reader.refuse(shown);
  }
}

}  // namespace

bool FormEntry::is_blank() const {
  return picked.empty() && std::ranges::count(typed, "") == std::ssize(typed) && !is_unknown && !is_none;
}

FormEntry entry_in(const Json& sent) {
  return {texts_in(sent["picked"]), texts_in(sent["typed"]), sent["percent"].text,
          sent["unknown"].is(Json::Kind::True), sent["none"].is(Json::Kind::True)};
}

FormEntry entry_of(const Prompt& prompt, const Catalogue& language, const Facts& answer) {
  FormEntry entry;
  entry.is_none = prompt.is_list() && std::ranges::any_of(answer, [](const Fact& each) {
                    return each.name.is_whole_list() && each.value == Value(false);
                  });
  for (const Fact& fact : answer) {
    if (!is_known(fact.value) || fact.excludes || (prompt.is_list() && fact.value != Value(true))) continue;
    const std::string text = prompt.is_list() ? fact.name.arguments.back() : value_text(fact.value);
    const auto is_it = [&](const Prompt::Option& option) { return value_text(option.value) == text; };
    if (prompt.control == Control::YesNo) {
      if (entry.picked.empty())
        entry.picked.emplace_back((fact.value == Value(true)) == (fact.certainty > 0) ? "yes" : "no");
    } else if (std::ranges::any_of(prompt.options, is_it)) {
      entry.picked.push_back(text);
    } else if (const auto* date = std::get_if<Date>(&fact.value); date != nullptr && !prompt.is_list()) {
      entry.typed = reordered(language, {std::to_string(date->parts().day),
                                         std::to_string(date->parts().month), text.substr(0, 4)});
    } else {
      const auto* number = std::get_if<Number>(&fact.value);
      entry.typed.push_back(number != nullptr ? ungrouped(language, *number) : text);
    }
    if (!fact.is_certain()) entry.percent = std::to_string(std::lround(std::abs(fact.certainty) * 100));
  }
  return entry;
}

Edit read_entry(const AnswerReader& reader, const Prompt& prompt, const Catalogue& language,
                const FormEntry& entry) {
  if (entry.is_unknown) return reader.unknown();
  if (prompt.control == Control::Date) return read_date_fields(reader, language, entry.typed);
  std::vector<std::string> texts = entry.picked.empty() ? entry.typed : entry.picked;
  std::erase(texts, "");
  if (entry.is_none ||
      (prompt.control == Control::List && texts.size() == 1 && language.has_word("typed.none", texts[0])))
    return reader.members({});
  if (prompt.is_list() && texts.empty()) reader.refuse("");
  if (prompt.control == Control::List && entry.typed.size() == 1) {
    const std::vector<std::string_view> names = split_list(entry.typed[0]);
    texts.assign(names.begin(), names.end());
  }
  if (prompt.is_list()) return reader.members(texts);
  const std::optional<Number> percent = Number::parse(entry.percent);
  const bool is_sure = !percent || *percent == Number(100);
  return reader.value(texts.empty() ? "" : texts[0],
                      is_sure ? "" : " with certainty " + (*percent / Number(100)).text());
}

std::string form_key(const KnowledgeBase& kb, const Prompt& prompt) {
  std::string key = std::to_string(static_cast<int>(prompt.control)) + kb.unit(prompt.input);
  for (const Prompt::Option& option : prompt.options) key += "," + value_text(option.value);
  return std::to_string(std::hash<std::string>()(key));
}

void write_form(JsonWriter& json, const KnowledgeBase& kb, const Prompt& prompt, const FormEntry& entry) {
  constexpr std::array kControls{"choice", "choice", "number", "date", "text", "list", "several"};
  const Catalogue& language = kb.catalogue();
  const Declaration& asking = kb.asking(prompt.input);
  json.string("name", kb.name(prompt.input).written())
      .string("control", kControls.at(static_cast<std::size_t>(prompt.control)));
  json.string("form", form_key(kb, prompt)).string("text", prompt.question);
  write_prose(json, "hint", prompt.hint, kb);
  json.begin_array("hints");
  if (prompt.control == Control::Number || prompt.control == Control::Date)
    json.string(language.say("refused.give", {{"form", prompt.form}}));
  if (prompt.control == Control::Several) json.string(language["page.several"]);
  json.end().optional("if_unknown", prompt.if_unknown).begin_array("options");
  if (prompt.control == Control::YesNo) {
    for (const char* word : {"yes", "no"})
      json.begin_object().string("value", word).string("label", language[word]).end();
  }
  for (const auto& [value, label] : prompt.options)
    json.begin_object().string("value", value_text(value)).string("label", label).end();
  json.end().boolean("other", prompt.control == Control::Choice && !prompt.form.empty());
  json.boolean("weighs", !kb.certainties.empty() && prompt.control <= Control::Choice);
  // A phone's keypad may lack a minus.
  json.boolean("keypad", prompt.control == Control::Number && asking.least && *asking.least >= Number(0));
  json.optional(is_money(asking.unit) && language["number.money"].starts_with("{sign}") ? "before" : "after",
                asking.unit);
  if (prompt.control == Control::Date)
    json.strings("fields",
                 reordered(language, {language["page.day"], language["page.month"], language["page.year"]}));
  json.begin_object("entry")
      .strings("picked", entry.picked)
      .strings("typed", entry.typed)
      .optional("percent", entry.percent)
      .boolean("none", entry.is_none)
      .end();
}

}  // namespace hornbook
