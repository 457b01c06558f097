#include "batch/frames/answer_chunk.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr auto kWidePowersOfTen = [] {
  std::array<Int128, AnswerColumn::kMostDigits + 1> powers{1};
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

}  // namespace

AnswerColumn::AnswerColumn(Type kind, std::size_t rows) : type(kind), known((rows + 63) / 64) {
  if (type == Type::YesNo) truths.resize(known.size());
  if (type == Type::Date) days.resize(rows);
  if (type == Type::Choice) text_ends.reserve(rows + 1);
  if (type != Type::Number) return;
  digits.resize(rows);
  places.resize(rows);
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

// Digits past the most that a column can hold are cut. A number whose whole part is longer is dropped later.
void AnswerColumn::add_number(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(text.find_first_not_of('-'));
  if (text.starts_with("0.")) text.remove_prefix(1);
  const std::size_t whole = std::min(text.find('.'), text.size());
  Int128 all = whole > kMostDigits ? kWidePowersOfTen.back() : 0;
  text = whole > kMostDigits ? "" : text.substr(0, kMostDigits + 1);
  for (const char c : text) all = is_digit(c) ? 10 * all + (c - '0') : all;
  mark_known();
  digits[size] = is_negative ? -all : all;
  places[size] = static_cast<std::uint8_t>(text.size() > whole ? text.size() - whole - 1 : 0);
  most_places = std::max<unsigned>(most_places, places[size++]);
  if (whole <= kMostDigits) most_whole_digits = std::max(most_whole_digits, static_cast<unsigned>(whole));
}

void AnswerColumn::add(const Value& value) {
  if (!is_known(value)) return add_unknown(1);
  if (type == Type::Choice) return add_text(constant_text(value));
  if (type == Type::Number) return add_number(std::get<Number>(value).text());
  if (type == Type::Date) days[size] = std::get<Date>(value).days();
  if (value == Value(true)) truths[size / 64] |= std::uint64_t{1} << (size % 64);
  mark_known();
  ++size;
}

// Where they all have one power of ten as their denominator.
bool AnswerColumn::add_decimals(const ColumnAnswers::Goal& goal, std::size_t first, std::size_t end) {
  const auto* const power = std::ranges::find(kPowersOfTen, goal.number.below[0]);
  if (!goal.number.below.is_constant() || power == kPowersOfTen.end()) return false;
  auto own_places = static_cast<unsigned>(power - kPowersOfTen.begin());
  Wholes own;
  const std::span<std::int64_t> numbers = std::span(own.lanes).first(end - first);
  std::int64_t most = 0;
  for (std::size_t lane = first; lane < end; ++lane)
    most = std::max(most, std::abs(numbers[lane - first] = goal.number.above[lane]));
  const auto all_digits =
      static_cast<unsigned>(std::ranges::upper_bound(kPowersOfTen, most) - kPowersOfTen.begin());
  most_whole_digits = std::max(most_whole_digits, all_digits - std::min(all_digits, own_places));
  for (; own_places > most_places &&
         std::ranges::all_of(numbers, [](std::int64_t each) { return each % 10 == 0; });
       --own_places) {
    for (std::int64_t& each : numbers) each /= 10;
  }
  most_places = std::max(most_places, own_places);
  std::ranges::copy(numbers, &digits[size]);
  std::fill_n(&places[size], numbers.size(), own_places);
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
    if (type != Type::Number || !goal.known[lane]) {
      add(goal.value(lane));
      continue;
    }
    std::array<char, kLongestFraction> text{};
    add_number({text.data(), write_fraction(text.data(), goal.number.above[lane], goal.number.below[lane])});
  }
}

std::vector<std::size_t> AnswerColumn::set_places(unsigned wanted) {
  std::vector<std::size_t> too_large;
  for (std::size_t row = 0; row < size; ++row) {
    const unsigned own = places[row];
    if (own > wanted) digits[row] /= kWidePowersOfTen[own - wanted];
    const unsigned more = wanted - std::min(own, wanted);
    if (const Int128 limit = kWidePowersOfTen[kMostDigits - more];
        digits[row] >= limit || digits[row] <= -limit) {
      too_large.push_back(row);
      known[row / 64] &= ~(std::uint64_t{1} << (row % 64));
      digits[row] = 0;
    }
    if (more != 0) digits[row] *= kWidePowersOfTen[more];
  }
  places = {};
  return too_large;
}

AnswerChunk::AnswerChunk(const KnowledgeBase& kb, std::size_t count) : rows(count), goals(kb.goals.size()) {
  for (const Atom goal : kb.goals) columns.emplace_back(kb.atoms[goal].type, rows);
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

void AnswerChunk::set_places(std::size_t goal, unsigned places, const std::string& name) {
  const std::vector<std::size_t> too_large = columns[goal].set_places(places);
  if (too_large.empty()) return;
  const AnswerColumn before = std::exchange(columns.back(), {Type::Choice, rows});
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string_view old(before.texts.data() + before.text_ends[row],
                               before.texts.data() + before.text_ends[row + 1]);
    columns.back().add_text(std::ranges::binary_search(too_large, row)
                                ? "`" + name + "` has too many digits for its column; use `run` for this case"
                                : old);
  }
}

}  // namespace hornbook
