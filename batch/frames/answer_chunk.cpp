#include "batch/frames/answer_chunk.hpp"

#include <algorithm>

#include <charconv>
#include <map>
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr auto kWidePowersOfTen = [] {
  std::array<Int128, 38> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
  return powers;
}();

// The lanes of one word of a sheet that are from `first` up to `end`.
std::uint64_t lanes_between(std::size_t word, std::size_t first, std::size_t end) {
  const auto below = [&](std::size_t lane) {
    return lane >= 64 * word + 64 ? ~std::uint64_t{0}
                                  : (std::uint64_t{1} << (std::max(lane, 64 * word) % 64)) - 1;
  };
  return below(end) & ~below(first);
}

Number rounded_to_places(const Number& number, unsigned places) {
  const std::array<Value, 2> arguments{number,
                                       Number::parse("1e-" + std::to_string(places)).value_or(Number(1))};
  const Value result = function(Operator::Round).evaluate(arguments).value;
  return is_known(result) ? std::get<Number>(result) : number;
}

}  // namespace

AnswerColumn::AnswerColumn(Type kind, std::size_t rows, NumberFormat numbers)
    : type(kind == Type::Number && numbers.kind == NumberFormat::Kind::Text ? Type::Choice : kind),
      known((rows + 63) / 64),
      format(numbers) {
  if (type == Type::YesNo) truths.resize(known.size());
  if (type == Type::Date) days.resize(rows);
  if (type == Type::Choice) text_ends.reserve(rows + 1);
  if (type == Type::Number) format.is_float() ? floats.resize(rows) : digits.resize(rows);
}

void AnswerColumn::add_unknown(std::size_t count) {
  size += count;
  if (type == Type::Choice) text_ends.resize(size + 1, text_ends.back());
}

void AnswerColumn::add_text(std::string_view text) {
  if (text.empty()) return add_unknown(1);
  mark_known();
  text_ends.push_back(std::ssize(texts.append(text)));
  ++size;
}

// A number is cut after the usual places, as JSON cuts it. A half is rounded away from zero.
void AnswerColumn::add_number(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  const std::size_t point = std::min(text.find('.'), text.size());
  std::string_view whole = text.substr(0, point);
  whole.remove_prefix(std::min(whole.find_first_not_of("-0"), point));
  bool fits = whole.size() + format.places <= format.digits();
  if (format.is_float()) {
    fits = std::from_chars(text.begin(), text.end(), floats[size]).ec == std::errc() || whole.empty();
  } else if (fits) {
    const std::string_view places = text.substr(std::min(point + 1, text.size()));
    Int128 all = 0;
    for (const char digit : whole) all = 10 * all + (digit - '0');
    for (const char digit : places.substr(0, format.places)) all = 10 * all + (digit - '0');
    if (places.size() < format.places) all *= kWidePowersOfTen.at(format.places - places.size());
    if (format.is_chosen && places.size() > format.places && places[format.places] >= '5') ++all;
    fits =
        all < kWidePowersOfTen.at(format.digits()) &&
        (format.is_chosen || places.size() <= format.places || format.places == NumberFormat::kUsualPlaces);
    if (fits) digits[size] = is_negative ? -all : all;
  }
  fits ? mark_known() : too_large.push_back(size);
  ++size;
}

void AnswerColumn::add(const Value& value) {
  if (!is_known(value)) return add_unknown(1);
  if (type == Type::Choice) return add_text(constant_text(value));
  if (type == Type::Number) {
    const auto& number = std::get<Number>(value);
    return add_number((format.is_chosen ? rounded_to_places(number, format.places) : number).text());
  }
  if (type == Type::Date) days[size] = std::get<Date>(value).days();
  if (value == Value(true)) truths[size / 64] |= std::uint64_t{1} << (size % 64);
  mark_known();
  ++size;
}

// Where they all have one power of ten as their denominator.
bool AnswerColumn::add_decimals(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end) {
  const auto* const power = std::ranges::find(kPowersOfTen, goal.number.below[0]);
  if (!goal.number.below.is_constant() || power == kPowersOfTen.end()) return false;
  const auto places = static_cast<unsigned>(power - kPowersOfTen.begin());
  std::int64_t most = *power;
  for (std::size_t lane = first; lane < end; ++lane) most = std::max(most, std::abs(goal.number.above[lane]));
  if (format.is_float()) {
    // Below this both are exact, so the quotient is the nearest float.
    if (most >= std::int64_t{1} << std::numeric_limits<double>::digits) return false;
    for (std::size_t lane = first; lane < end; ++lane)
      floats[size + lane - first] =
          static_cast<double>(goal.number.above[lane]) / static_cast<double>(*power);
    return true;
  }
  if (places > format.places || most >= kWidePowersOfTen.at(format.digits() - format.places + places))
    return false;
  const Int128 factor = kWidePowersOfTen.at(format.places - places);
  for (std::size_t lane = first; lane < end; ++lane)
    digits[size + lane - first] = goal.number.above[lane] * factor;
  return true;
}

void AnswerColumn::add(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end) {
  if (type == Type::YesNo || (type == Type::Number && add_decimals(goal, first, end))) {
    for (std::size_t word = first / 64, start = (size - first) / 64; 64 * word < end; ++word) {
      known[start + word] |= goal.known.words[word] & lanes_between(word, first, end);
      if (type == Type::YesNo) truths[start + word] |= goal.yes.words[word] & lanes_between(word, first, end);
    }
    size += end - first;
    return;
  }
  for (std::size_t lane = first; lane < end; ++lane) {
    // A fraction is written with 20 digits, which are too few to round to many places.
    if (type != Type::Number || !goal.known[lane] ||
        (format.is_chosen && format.places > Vocabulary::kFewPlaces)) {
      add(goal.value(lane));
      continue;
    }
    std::array<char, kLongestFraction> text{};
    add_number({text.data(), write_fraction(text.data(), goal.number.above[lane], goal.number.below[lane])});
  }
}

AnswerChunk::AnswerChunk(const KnowledgeBase& kb, std::size_t count, NumberFormat numbers)
    : rows(count), goals(kb.goals.size()) {
  for (const Atom goal : kb.goals) columns.emplace_back(kb.atoms[goal].type, rows, numbers.of(kb, goal));
  for (std::size_t i = 0; i <= (kb.certainties.empty() ? 0 : goals); ++i)
    columns.emplace_back(Type::Choice, rows);
}

void AnswerChunk::add(const RowAnswer& answer) {
  for (std::size_t i = 0; i < goals; ++i)
    columns[i].add(i < answer.values.size() ? answer.values[i] : Value());
  for (std::size_t i = 0; goals + i + 1 < columns.size(); ++i)
    columns[goals + i].add_text(i < answer.rankings.size() ? answer.rankings[i] : "");
  columns.back().add_text(answer.problem.empty() && !answer.further.empty()
                              ? "the goal `" + answer.further.front().first +
                                    "` has no column; use `run` for this case"
                              : answer.problem);
  if (!answer.note.empty() && undefined++ == 0) first_undefined = answer.note;
}

void AnswerChunk::add(const ColumnAnswers& answers, std::size_t first, std::size_t end) {
  if (first == end) return;
  for (std::size_t i = 0; i < goals; ++i) columns[i].add(answers.goals()[i], first, end);
  std::string ranking;
  for (std::size_t i = 0; goals + i + 1 < columns.size(); ++i) {
    for (std::size_t lane = first; lane < end; ++lane, ranking.clear()) {
      answers.certainties()->append_ranking(i, lane, ranking);
      columns[goals + i].add_text(ranking);
    }
  }
  columns.back().add_unknown(end - first);
}

void AnswerChunk::note_too_large(const KnowledgeBase& kb) {
  std::map<std::size_t, Atom> too_large;
  for (std::size_t goal = 0; goal < goals; ++goal) {
    for (const std::size_t row : columns[goal].too_large) too_large.emplace(row, kb.goals[goal]);
  }
  if (too_large.empty()) return;
  const AnswerColumn before = std::exchange(columns.back(), {Type::Choice, rows});
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string_view old(before.texts.data() + before.text_ends[row],
                               before.texts.data() + before.text_ends[row + 1]);
    columns.back().add_text(too_large.contains(row)
                                ? "`" + kb.text(too_large[row]) +
                                      "` has too many digits for its column; choose other `places` or "
                                      "`numbers`, or use `run` for this case"
                                : old);
  }
}

}  // namespace hornbook
