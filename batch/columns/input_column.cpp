#include "batch/columns/input_column.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kMostScaled =
    100'000'000'000'000'000;  // leaves room to add some forty without a guard

// That bit of each of 512 bytes.
Lanes lanes_with(const std::array<std::uint8_t, Lanes::kCount>& states, CellValue::State state) {
  constexpr std::uint64_t kGathering = 0x0102040810204080;
  const auto shift = static_cast<unsigned>(std::countr_zero(unsigned{state}));
  Lanes lanes;
  for (std::size_t word = 0; word < lanes.words.size(); ++word) {
    for (std::size_t at = 0; at < 64; at += kWordBytes)
      lanes.words[word] |=
          (word_at(&states[64 * word + at]) >> shift & in_every_byte(1)) * kGathering >> 56U << at;
  }
  return lanes;
}

std::int64_t within_reach(const Number& whole) {
  return std::clamp(whole, Number(-kMostScaled), Number(kMostScaled)).small_whole().value_or(0);
}

}  // namespace

InputColumn::InputColumn(CellReader reader)
    : takes_any_number_(reader.takes_any_number()),
      words_(takes_any_number_ ? 0 : 1U << kWordBits),
      reader_(std::move(reader)) {
  if (field().type == Type::Number && reader_.asking().form != Declaration::Form::Whole)
    most_places_ = Decimal::kMostPlaces;
  if (takes_any_number_ && !reader_.by_shape("1.1")) mark_ = ',';
  for (unsigned places = 1; takes_any_number_ && places < kWordBytes; ++places) {
    const std::optional<Decimal> read = reader_.by_shape(std::string{'1', mark_} + std::string(places, '1'));
    if (read && read->places == places) plain_places_ |= 1U << places;
  }
  set_places(0);
}

void InputColumn::set_places(unsigned places) {
  places_ = places;
  const Declaration& asking = reader_.asking();
  const Number scale(kPowersOfTen[places]);
  high_ = field().type == Type::Number ? kMostScaled : INT32_MAX;
  low_ = -high_;
  if (is_ordered(field().type) && asking.least && asking.most) {
    low_ = within_reach(-(-*asking.least * scale).floor());
    high_ = within_reach((*asking.most * scale).floor());
  }
  for (unsigned own = 0; own < factors_.size(); ++own)
    factors_[own] = own <= places && (plain_places_ >> own & 1U) != 0 ? kPowersOfTen[places - own] : 0;
  if (field().type == Type::Number) std::ranges::fill(words_, Word());
}

void InputColumn::rescale(unsigned places) {
  const std::int64_t factor = kPowersOfTen[places - places_];
  set_places(places);
  const std::int64_t limit = most() / factor;
  for (std::size_t slot = 0; slot < used_; ++slot) {
    for (std::size_t row = 0; row < Lanes::kCount; ++row) {
      std::int64_t& number = slots_[slot]->numbers[0].lanes[row];
      if (std::abs(number) > limit) slots_[slot]->states[row] = CellValue::Refused;
      number = std::abs(number) > limit ? 0 : number * factor;
    }
  }
}

void InputColumn::use(std::size_t slot) {
  while (slots_.size() <= slot) {
    slots_.push_back(std::make_unique<Cells>());
    slots_.back()->numbers.resize(field().type == Type::YesNo ? 0 : 1);
  }
  used_ = slot + 1;
}

void InputColumn::start() {
  for (std::size_t slot = 0; slot < used_; ++slot) {
    Cells& cells = *slots_[slot];
    if (!cells.is_blank) cells.states = {};
    for (Lanes* lanes : {&cells.known, &cells.yes, &cells.uncertain}) *lanes = {};
    std::ranges::fill(cells.numbers, Wholes());
  }
  used_ = 0;
}

void InputColumn::finish(Lanes& refused) {
  for (std::size_t slot = 0; slot < used_; ++slot) {
    Cells& cells = *slots_[slot];
    std::uint8_t seen = 0;
    for (const std::uint8_t state : cells.states) seen |= state;
    cells.is_blank = seen == 0;
    if ((seen & CellValue::Known) != 0) cells.known |= lanes_with(cells.states, CellValue::Known);
    if ((seen & CellValue::Yes) != 0) cells.yes |= lanes_with(cells.states, CellValue::Yes);
    if ((seen & CellValue::Doubted) != 0) cells.uncertain |= lanes_with(cells.states, CellValue::Doubted);
    if ((seen & CellValue::Refused) != 0) refused |= lanes_with(cells.states, CellValue::Refused);
  }
}

bool InputColumn::put_number(Cells& cells, std::size_t row, Decimal number) {
  for (; number.places > places_ && number.digits % 10 == 0; --number.places) number.digits /= 10;
  if (number.places > most_places_) return false;
  if (number.places > places_) rescale(number.places);
  std::int64_t scaled = 0;
  if (__builtin_mul_overflow(number.digits, kPowersOfTen[places_ - number.places], &scaled) ||
      scaled < low_ || scaled > high_ || scaled == kMostScaled || scaled == -kMostScaled)
    return false;
  cells.numbers[0].lanes[row] = scaled;
  return true;
}

void InputColumn::put(Cells& cells, std::size_t row, const CellValue& reading) {
  const bool has_number =
      !cells.numbers.empty() && (reading.state & (CellValue::Known | CellValue::Doubted)) != 0;
  const bool fits = !has_number || put_number(cells, row, reading.value);
  cells.states[row] = static_cast<std::uint8_t>(fits ? reading.state : unsigned{CellValue::Refused});
  if ((reading.state & CellValue::Doubted) != 0) {
    cells.certainties.resize(Lanes::kCount);
    cells.certainties[row] = reading.certainty;
  }
  if (field().kind != Field::Kind::List) return;
  for (auto members = static_cast<std::uint64_t>(reading.value.digits); members != 0; members &= members - 1)
    this->cells(1 + static_cast<std::size_t>(std::countr_zero(members))).states[row] = CellValue::Known;
}

void InputColumn::read_new_word(Cells& cells, std::size_t row, std::string_view text, Word seen, Word& word) {
  if (const std::optional<Date> date = field().type == Type::Date ? Date::parse(text) : std::nullopt)
    return put(cells, row, {CellValue::Known, {date->days()}});
  const CellValue& reading = reader_.of_text(text);
  put(cells, row, reading);
  if (text.size() >= 2 * kWordBytes || (reading.state & CellValue::Doubted) != 0 ||
      field().kind == Field::Kind::List)
    return;
  word = {seen.first, seen.second, cells.numbers.empty() ? 0 : cells.numbers[0].lanes[row],
          cells.states[row]};
}

void InputColumn::read_other_number(Cells& cells, std::size_t row, std::string_view text) {
  std::optional<Decimal> number = field().is_only_compared ? Decimal::stand_in(text, mark_) : std::nullopt;
  if (number) return put(cells, row, {CellValue::Known, *number});
  number = Decimal::parse(text, mark_);
  if (!number || (plain_places_ >> number->places & 1U) == 0) number = reader_.by_shape(text);
  put(cells, row, number ? CellValue{CellValue::Known, *number} : reader_.of_text(text));
}

void InputColumn::read_json(Cells& cells, std::size_t row, std::string_view json) {
  std::optional<Decimal> number;
  if (takes_any_number_ && !is_code(json.substr(json.starts_with('-') ? 1 : 0))) {
    if (field().is_only_compared) number = Decimal::stand_in(json, '.');
    if (!number) number = Decimal::parse(json, '.');
  }
  put(cells, row, number ? CellValue{CellValue::Known, *number} : reader_.of_json(json));
}

}  // namespace hornbook
