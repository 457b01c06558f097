#include "batch/frames/answer_chunk.hpp"

#include <algorithm>

#include <cmath>
#include <map>
#include "support/text.hpp"

namespace hornbook {
namespace {

// The lanes of one word of a row group that are from `first` up to `end`.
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
    floats[size] = nearest_double(text);
    fits = std::isfinite(floats[size]);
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
  if (!hornbook::is_known(value)) return add_unknown(1);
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

// It takes one power of ten as the denominator of the whole column.
AnswerColumn::Scaling AnswerColumn::scaling_for(const ColumnAnswers::Goal& goal) const {
  if (type != Type::Number || !goal.number.below.is_constant()) return {};
  const auto power = std::ranges::find(kWidePowersOfTen, goal.number.below.wide(0));
  const auto places = static_cast<unsigned>(power - kWidePowersOfTen.begin());
  // Below this both are exact, so the quotient is the nearest float.
  constexpr Int128 kMostExact = Int128{1} << std::numeric_limits<double>::digits;
  if (power == kWidePowersOfTen.end() || (format.is_float() ? *power >= kMostExact : places > format.places))
    return {};
  if (format.is_float()) return {1, kMostExact, static_cast<double>(*power)};
  return {kWidePowersOfTen.at(format.places - places),
          kWidePowersOfTen.at(format.digits() - format.places + places)};
}

bool AnswerColumn::add_decimals(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end) {
  if (goal.number.is_wide()) return false;
  const Scaling scaling = scaling_for(goal);
  std::int64_t most = 0;
  for (std::size_t lane = first; lane < end; ++lane) most = std::max(most, std::abs(goal.number.above[lane]));
  if (most >= scaling.most) return false;
  for (std::size_t lane = first; lane < end && format.is_float(); ++lane)
    floats[size + lane - first] = static_cast<double>(goal.number.above[lane]) / scaling.divisor;
  for (std::size_t lane = first; lane < end && !format.is_float(); ++lane)
    digits[size + lane - first] = goal.number.above[lane] * scaling.factor;
  return true;
}

void AnswerColumn::add_truth(bool truth) {
  truths[size / 64] |= static_cast<std::uint64_t>(truth) << (size % 64);
  mark_known();
  ++size;
}

inline void AnswerColumn::add_cell(const ColumnAnswers::Goal& goal, const Scaling& scaling,
                                   std::size_t lane) {
  if (!goal.known[lane]) return add_unknown(1);
  if (type == Type::YesNo) return add_truth(goal.yes[lane]);
  if (const Int128 above = goal.number.above.wide(lane); above < scaling.most && -above < scaling.most) {
    format.is_float()
        ? void(floats[size] = static_cast<double>(static_cast<std::int64_t>(above)) / scaling.divisor)
        : void(digits[size] = above * scaling.factor);
    mark_known();
    ++size;
    return;
  }
  // A fraction is written with 20 digits, which are too few to round to many places.
  if (type != Type::Number || (format.is_chosen && format.places > Vocabulary::kFewPlaces))
    return add(goal.value(lane));
  std::array<char, kLongestFraction> written;  // NOLINT(*-member-init): only what is written is read
  add_number({written.data(), goal.number.write(written.data(), lane)});
}

void AnswerColumn::add(std::span<const ColumnAnswers::Goal* const> by_slot,
                       std::span<const Placement> members, bool is_false_unless_listed) {
  std::vector<Scaling> scalings;
  for (const ColumnAnswers::Goal* goal : by_slot)
    scalings.push_back(goal == nullptr ? Scaling() : scaling_for(*goal));
  for (const Placement& member : members) {
    const ColumnAnswers::Goal* goal = member.slot < by_slot.size() ? by_slot[member.slot] : nullptr;
    if (is_false_unless_listed && (goal == nullptr || !goal->is_listed[member.lane])) {
      add_truth(false);
    } else {
      goal == nullptr ? add_unknown(1) : add_cell(*goal, scalings[member.slot], member.lane);
    }
  }
}

void AnswerColumn::add_copy(const AnswerColumn& from, std::size_t row) {
  if (!from.is_known(row)) return add_unknown(1);
  if (type == Type::Choice) return add_text(from.text(row));
  if (type == Type::YesNo) return add_truth((from.truths[row / 64] >> (row % 64) & 1U) != 0);
  if (type == Type::Date) days[size] = from.days[row];
  if (type == Type::Number)
    format.is_float() ? void(floats[size] = from.floats[row]) : void(digits[size] = from.digits[row]);
  mark_known();
  ++size;
}

Value AnswerColumn::value(std::size_t row) const {
  if (!is_known(row)) return {};
  if (type == Type::Choice) return std::string(text(row));
  if (type == Type::YesNo) return (truths[row / 64] >> (row % 64) & 1U) != 0;
  return type == Type::Date ? decoded(Number(days[row]), type)
                            : Number::of_fraction(digits[row], kWidePowersOfTen.at(format.places));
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
  const Scaling scaling = scaling_for(goal);
  for (std::size_t lane = first; lane < end; ++lane) add_cell(goal, scaling, lane);
}

AnswerChunk::AnswerChunk(const std::vector<FrameAnswers::Heading>& headings, std::size_t count,
                         std::size_t rankings)
    : rows(count), goals(headings.size() - rankings - 1) {
  for (const FrameAnswers::Heading& each : headings) columns.emplace_back(each.type, rows, each.numbers);
}

void AnswerChunk::add(const RowAnswer& answer) {
  for (std::size_t i = 0; i < goals; ++i)
    columns[i].add(i < answer.values.size() ? answer.values[i] : Value());
  for (std::size_t i = 0; goals + i + 1 < columns.size(); ++i)
    columns[goals + i].add_text(i < answer.rankings.size() ? answer.rankings[i] : "");
  columns.back().add_text(answer.problem.empty() && !answer.further.empty()
                              ? "the goal `" + answer.further.front().first.text() +
                                    "` has no column; give the members as a frame of their own, or use `run`"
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

void AnswerChunk::note_too_large(const std::vector<FrameAnswers::Heading>& headings) {
  std::map<std::size_t, std::string> too_large;
  for (std::size_t goal = 0; goal < goals; ++goal) {
    for (const std::size_t row : columns[goal].too_large) too_large.emplace(row, headings[goal].name);
  }
  if (too_large.empty()) return;
  const AnswerColumn before = std::exchange(columns.back(), {Type::Choice, rows});
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string_view old = before.text(row);
    columns.back().add_text(too_large.contains(row)
                                ? "`" + too_large[row] +
                                      "` has too many digits for its column; choose other `places` or "
                                      "`numbers`, or use `run` for this case"
                                : old);
  }
}

}  // namespace hornbook
