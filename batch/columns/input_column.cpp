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

Int128 within_reach(const Number& whole, Int128 most) {
  const Number limit = Number::of_fraction(most, 1);
  Int128 digits = 0;
  for (const char digit : std::clamp(whole, -limit, limit).text())
    digits = digit == '-' ? 0 : 10 * digits + (digit - '0');
  return whole < Number() ? -digits : digits;
}

}  // namespace

InputColumn::InputColumn(CellReader reader)
    : takes_any_number_(reader.takes_any_number()),
      words_(takes_any_number_ ? 0 : 1U << kWordBits),
      reader_(std::move(reader)) {
  if (field().type == Type::Number && reader_.asking().form != Declaration::Form::Whole)
    most_places_ = takes_any_number_ ? Decimal::kMostPlaces : Decimal::kNarrowPlaces;
  if (takes_any_number_ && !reader_.by_shape("1.1")) mark_ = ',';
  for (unsigned places = 1; takes_any_number_ && places < kWordBytes; ++places) {
    const std::optional<Decimal> read = reader_.by_shape(std::string{'1', mark_} + std::string(places, '1'));
    if (read && read->places == places) plain_places_ |= 1U << places;
  }
  if ((plain_places_ >> (kWordBytes - 1) & 1U) != 0) plain_places_ |= ~0U << kWordBytes;
  set_places(0);
}

void InputColumn::set_places(unsigned places) {
  places_ = places;
  const Declaration& asking = reader_.asking();
  const Number scale = Number::of_fraction(kWidePowersOfTen.at(places), 1);
  // Ten billion will do for a number with so many places, and leaves most steps without a guard.
  const Int128 most =
      is_wide() ? kWidePowersOfTen.at(places + 10) : (field().type == Type::Number ? kMostScaled : INT32_MAX);
  std::tie(wide_low_, wide_high_) = std::pair(1 - most, most - 1);
  if (is_ordered(field().type) && asking.least && asking.most) {
    wide_low_ = within_reach(-(-*asking.least * scale).floor(), most - 1);
    wide_high_ = within_reach((*asking.most * scale).floor(), most - 1);
  }
  low_ = is_wide() ? 1 : static_cast<std::int64_t>(wide_low_);
  high_ = is_wide() ? 0 : static_cast<std::int64_t>(wide_high_);
  for (unsigned own = 0; own < factors_.size(); ++own)
    factors_[own] =
        !is_wide() && own <= places && (plain_places_ >> own & 1U) != 0 ? kPowersOfTen[places - own] : 0;
  if (field().type == Type::Number) std::ranges::fill(words_, Word());
}

void InputColumn::put_wide(Cells& cells, std::size_t row, Int128 scaled) const {
  cells.numbers[0].lanes[row] = static_cast<std::int64_t>(scaled);
  if (is_wide()) cells.numbers[1].lanes[row] = static_cast<std::int64_t>(scaled >> 64U);
}

// Each change of places takes a new program, so they go up in strides.
void InputColumn::rescale(unsigned places) {
  constexpr std::array<unsigned, 9> kStrides{
      2, 3, 4, 6, Decimal::kNarrowPlaces, 14, 18, 21, Decimal::kMostPlaces};
  places = *std::ranges::lower_bound(kStrides, places);
  const Int128 factor = kWidePowersOfTen.at(places - places_);
  const bool was_wide = is_wide();
  set_places(places);
  const Int128 limit = most() / factor;
  for (Cells* cells : used_) {
    if (is_wide()) cells->numbers.resize(2);
    const WholesView old{cells->numbers[0].lanes.data(), ~std::size_t{0},
                         was_wide ? cells->numbers[1].lanes.data() : nullptr};
    for (std::size_t row = 0; row < Lanes::kCount; ++row) {
      const bool fits = old.wide(row) <= limit && old.wide(row) >= -limit;
      if (!fits) cells->states[row] = CellValue::Refused;
      put_wide(*cells, row, fits ? old.wide(row) * factor : 0);
    }
  }
}

WholesView InputColumn::numbers(std::size_t slot) {
  const std::vector<Wholes>& own = cells(slot).numbers;
  return {own[0].lanes.data(), ~std::size_t{0}, is_wide() ? own[1].lanes.data() : nullptr};
}

void InputColumn::use(std::size_t slot) {
  slots_.resize(std::max(slots_.size(), slot + 1));
  if (!slots_[slot]) {
    slots_[slot] = std::make_unique<Cells>();
    // Programs point into these, so they must never move.
    if (field().type != Type::YesNo)
      slots_[slot]->numbers.reserve(most_places_ > Decimal::kNarrowPlaces ? 2 : 1);
  }
  if (field().type != Type::YesNo) slots_[slot]->numbers.resize(is_wide() ? 2 : 1);
  used_.emplace_back(slots_[slot].get())->is_used = true;
}

void InputColumn::start() {
  for (Cells* cells : used_) {
    cells->is_used = false;
    for (Lanes* lanes : {&cells->known, &cells->yes, &cells->uncertain}) *lanes = {};
    if (cells->is_blank) continue;
    cells->states = {};
    std::ranges::fill(cells->numbers, Wholes());
  }
  used_.clear();
}

void InputColumn::finish(Lanes& refused) {
  for (Cells* cells : used_) {
    std::uint8_t seen = 0;
    for (const std::uint8_t state : cells->states) seen |= state;
    cells->is_blank = seen == 0;
    if ((seen & CellValue::Known) != 0) cells->known |= lanes_with(cells->states, CellValue::Known);
    if ((seen & CellValue::Yes) != 0) cells->yes |= lanes_with(cells->states, CellValue::Yes);
    if ((seen & CellValue::Doubted) != 0) cells->uncertain |= lanes_with(cells->states, CellValue::Doubted);
    if ((seen & CellValue::Refused) != 0) refused |= lanes_with(cells->states, CellValue::Refused);
  }
}

bool InputColumn::has_refused(std::size_t row) const {
  return std::ranges::any_of(
      used_, [&](const Cells* cells) { return (cells->states[row] & CellValue::Refused) != 0; });
}

bool InputColumn::put_number(Cells& cells, std::size_t row, Decimal number) {
  for (; number.places > places_ && number.digits % 10 == 0; --number.places) number.digits /= 10;
  if (number.places > most_places_) return false;
  if (number.places > places_) rescale(number.places);
  const unsigned shift = places_ - number.places;
  if (shift > Decimal::kMostDigits &&
      std::abs(number.digits) >= kWidePowersOfTen.at(kWidePowersOfTen.size() - 1 - shift))
    return false;
  const Int128 scaled = number.digits * kWidePowersOfTen[shift];
  if (scaled < wide_low_ || scaled > wide_high_) return false;
  put_wide(cells, row, scaled);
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
  std::optional<Decimal> number = Decimal::parse(text, mark_);
  if (!number || (plain_places_ >> number->places & 1U) == 0) number = reader_.by_shape(text);
  put(cells, row, number ? CellValue{CellValue::Known, *number} : reader_.of_text(text));
}

void InputColumn::read_json(Cells& cells, std::size_t row, std::string_view json) {
  if (const bool is_yes = json == "true";
      (is_yes || json == "false") && field().type == Type::YesNo && field().kind != Field::Kind::List) {
    cells.states[row] = is_yes ? CellValue::Known | CellValue::Yes : CellValue::Known;
    return;
  }
  std::optional<Decimal> number;
  if (takes_any_number_ && !is_code(json.substr(json.starts_with('-') ? 1 : 0)))
    number = Decimal::parse(json, '.');
  put(cells, row, number ? CellValue{CellValue::Known, *number} : reader_.of_json(json));
}

}  // namespace hornbook
