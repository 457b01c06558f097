// Names over time, as facts, in cells and as members of JSON.
#include <set>

#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {

std::uint32_t FactReader::timeline_without_day(const std::string& word, std::size_t arguments) const {
  const std::uint32_t id = kb_->timelines.empty() ? kNone : kb_->find_predicate(word, arguments + 1);
  return kb_->timeline(id) != nullptr ? id : kNone;
}

bool FactReader::is_whole_timeline(const Name& name) const {
  return !name.arguments.empty() && name.arguments.back() == Timeline::kAlways &&
         timeline_without_day(name.word, name.arguments.size() - 1) != kNone;
}

void FactReader::check_day(Name& name) const {
  static const Declaration any;
  std::string& day = name.arguments.back();
  if (day == Timeline::kAlways || Date::parse(day)) return;
  const Value date =
      Date::has_shape(day)
          ? Value()
          : ValueReader(*kb_, origin_).value({"the day of " + name.word}, Type::Date, any, day);
  if (!is_known(date))
    throw Fault{{},
                "`" + name.word + "` changes over time, and `" + shortened(day, 40) + "` is no day",
                "write a date such as 2024-04-01"};
  day = constant_text(date);
}

void FactReader::check_next_change(const Fact& fact) const {
  const auto* next = std::get_if<Date>(&fact.value);
  const std::uint32_t id = kb_->find_predicate(fact.name.word, fact.name.arguments.size());
  if (next != nullptr && kb_->timeline(id, &Timeline::next_change) != nullptr &&
      *next <= Date::parse(fact.name.arguments.back()))
    throw Fault{
        {}, "the next change cannot be on " + next->text(), "give a day after " + fact.name.arguments.back()};
}

void FactReader::add_changes(const Name& whole, const std::vector<Json>& changes, Facts& out) const {
  std::set<std::string> days;
  for (const Json& change : changes) {
    Name name = whole;
    name.arguments.back() = trimmed(change.key);
    check_day(name);
    if (!days.insert(name.arguments.back()).second)
      throw Fault{
          {}, "`" + name.word + "` has two values for " + name.arguments.back(), "keep one of the two"};
    out.push_back(valued(std::move(name), change));
  }
}

// False if it is one value for every day.
bool FactReader::add_typed_changes(const Name& whole, std::string_view text, Facts& out) const {
  const std::size_t first = text.find_first_of(":=");
  if (first == std::string_view::npos || std::ranges::count_if(text.substr(0, first), is_digit) < 5)
    return false;
  std::vector<Json> changes;
  for (const std::string_view each :
       text.find(';') == std::string_view::npos ? std::vector{text} : split_list(text)) {
    const std::size_t colon = each.find_first_of(":=");
    if (colon == std::string_view::npos)
      throw Fault{
          {}, "`" + shortened(each, 40) + "` has no day", "write `2024-01-01: 3000; 2024-07-01: 3200`"};
    changes.push_back({Json::Kind::String, std::string(each.substr(0, colon)),
                       std::string(trimmed(each.substr(colon + 1)))});
  }
  add_changes(whole, changes, out);
  return true;
}

}  // namespace hornbook
