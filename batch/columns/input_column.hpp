// One field of 512 cases: yes and no as bits, and all else as whole numbers with one count of decimal places.
#pragma once

#include <memory>

#include "analysis/graph/column_steps.hpp"
#include "batch/columns/cell_reader.hpp"

namespace hornbook {

class InputColumn {
 public:
  struct Cells {
    std::array<std::uint8_t, Lanes::kCount>
        states{};  // as they are read; `finish` sorts them into the next three
    Lanes known;
    Lanes yes;
    Lanes uncertain;
    std::vector<Wholes> numbers;      // none for yes and no; a second has the upper bits of a wide column
    std::vector<double> certainties;  // of the uncertain
    bool is_blank = true;             // `states` was, at the last `finish`
    bool is_used = false;             // since `start`
  };

  explicit InputColumn(CellReader reader);

  const Field& field() const { return reader_.field(); }
  Cells& cells(std::size_t slot) {
    if (slot >= slots_.size() || !slots_[slot] || !slots_[slot]->is_used) use(slot);
    return *slots_[slot];
  }
  bool takes_any_number() const { return takes_any_number_; }
  unsigned places() const { return places_; }
  bool is_wide() const { return places_ > Decimal::kNarrowPlaces; }
  WholesView numbers(std::size_t slot);
  Int128 most() const {
    return is_wide() ? std::max(-wide_low_, wide_high_) : std::max(-low_, high_);
  }  // of the scaled numbers

  void start();
  // Sixteen bytes are read from the start of the text.
  void read(Cells& cells, std::size_t row, std::string_view text) {
    takes_any_number_ ? read_number(cells, row, text) : read_word(cells, row, text);
  }
  void read_json(Cells& cells, std::size_t row, std::string_view json);
  // For a cell that its bits tell from all others. `json` is only called for new ones.
  template <class MakeJson>
  void read_by_bits(Cells& cells, std::size_t row, std::uint64_t bits, MakeJson json) {
    Word& word = word_for(bits, kNoText);
    if (word.first == bits && word.second == kNoText) [[likely]]
      return put_word(cells, row, word);
    read_json(cells, row, json());
    if (field().kind != Field::Kind::List && (cells.states[row] & CellValue::Doubted) == 0)
      word = {bits, kNoText, cells.numbers.empty() ? 0 : cells.numbers[0].lanes[row], cells.states[row]};
  }
  // A number that has the places of a narrow column already. False if it is out of range.
  bool put_scaled(Cells& cells, std::size_t row, std::int64_t scaled) const {
    if (scaled < low_ || scaled > high_) return false;
    cells.states[row] = CellValue::Known;
    cells.numbers[0].lanes[row] = scaled;
    return true;
  }
  void put(Cells& cells, std::size_t row, const CellValue& reading);
  void finish(Lanes& refused);
  bool has_refused(std::size_t row) const;

  void forget_places() { set_places(0); }  // before `start`
  void forget_texts() { reader_.forget(); }

 private:
  struct Word {
    std::uint64_t first = ~std::uint64_t{0};
    std::uint64_t second = 0;
    std::int64_t number = 0;
    std::uint8_t state = 0;
  };
  static constexpr unsigned kWordBits = 6;
  static constexpr std::uint64_t kNoText = ~std::uint64_t{0};  // No UTF-8 has these bytes.

  Word& word_for(std::uint64_t first, std::uint64_t second) {
    return words_[(first + second) * 0x9E3779B97F4A7C15U >> (64 - kWordBits)];
  }
  static void put_word(Cells& cells, std::size_t row, const Word& word) {
    cells.states[row] = word.state;
    if (!cells.numbers.empty()) cells.numbers[0].lanes[row] = word.number;
  }

  void read_word(Cells& cells, std::size_t row, std::string_view text) {
    const std::size_t size = std::min(text.size(), 2 * kWordBytes);
    const std::uint64_t first = word_at(text.data()) & kFirstBytes[size];
    const std::uint64_t second =
        word_at(text.data() + kWordBytes) & kFirstBytes[size - std::min(size, kWordBytes)];
    Word& word = word_for(first, second);
    if (word.first != first || word.second != second) [[unlikely]]
      return read_new_word(cells, row, text, {first, second}, word);
    put_word(cells, row, word);
  }

  // An empty cell takes the same path as any other, so that gaps cost no wrong guesses.
  void read_number(Cells& cells, std::size_t row, std::string_view text) {
    Decimal read;
    const bool is_empty = text.empty();
    const bool is_plain =
        Decimal::parse_short({text.data(), std::clamp<std::size_t>(text.size(), 1, kWordBytes)}, mark_, read);
    const std::int64_t factor = factors_[read.places];
    const std::int64_t scaled = is_empty ? 0 : read.digits * factor;
    const bool fits =
        is_plain && text.size() <= kWordBytes && factor != 0 && scaled >= low_ && scaled <= high_;
    if (!(fits || is_empty)) [[unlikely]]
      return read_other_number(cells, row, text);
    cells.states[row] = is_empty ? CellValue::Unknown : CellValue::Known;
    cells.numbers[0].lanes[row] = scaled;
  }

  void read_new_word(Cells& cells, std::size_t row, std::string_view text, Word seen, Word& word);
  void read_other_number(Cells& cells, std::size_t row, std::string_view text);
  bool put_number(Cells& cells, std::size_t row, Decimal number);
  void use(std::size_t slot);
  void put_wide(Cells& cells, std::size_t row, Int128 scaled) const;
  void set_places(unsigned places);
  void rescale(unsigned places);

  static constexpr auto kFirstBytes = [] {
    std::array<std::uint64_t, 2 * kWordBytes + 1> masks{};
    for (std::size_t i = 1; i < masks.size(); ++i) masks.at(i) = masks.at(i - 1) << 8U | 0xFFU;
    return masks;
  }();

  bool takes_any_number_;
  char mark_ = '.';
  std::vector<Word> words_;  // the latest short texts, by their hash
  std::int64_t low_ = 0;
  std::int64_t high_ = 0;
  Int128 wide_low_ = 0;
  Int128 wide_high_ = 0;
  std::array<std::int64_t, kWordBytes>
      factors_{};              // by the places of a plain decimal; 0 if it takes more work
  unsigned plain_places_ = 1;  // a bit for each count with which it is read as it looks
  unsigned places_ = 0;
  unsigned most_places_ = 0;
  std::vector<std::unique_ptr<Cells>> slots_;
  std::vector<Cells*> used_;  // since `start`
  CellReader reader_;
};

}  // namespace hornbook
