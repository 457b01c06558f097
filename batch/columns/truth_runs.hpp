// Reads neighbouring yes/no columns of a delimited table many cells at a time, wherever each is empty or has
// the table's usual word for yes or for no.
#pragma once

#include "batch/columns/input_column.hpp"

namespace hornbook {

class TruthRuns {
 public:
  // From a column to the last of its run, which has at most 64.
  struct Rest {
    std::size_t run = 0;
    unsigned first = 0;
    unsigned count = 0;  // 0 for a column that is in no run
  };

  // Has an entry for each column of the table, which is null if it is no input.
  explicit TruthRuns(std::span<InputColumn* const> columns);

  Rest rest_from(std::size_t column) const { return rests_[column]; }
  void start(std::string_view text, char delimiter, const std::vector<std::uint64_t>& marks);

  // Reads the cells after the mark with this number, for as long as they are usual. Returns how many.
  unsigned read(Rest rest, std::size_t row, std::size_t mark) {
    const std::uint64_t yes = bits_from(cells_[kYes], mark);
    const std::uint64_t known = yes | bits_from(cells_[kNo], mark);
    const unsigned count =
        std::min(rest.count, static_cast<unsigned>(std::countr_one(known | bits_from(cells_[kEmpty], mark))));
    const std::uint64_t taken = count == 0 ? 0 : ~std::uint64_t{0} >> (64 - count);
    runs_[rest.run].yes[row % 64].words[row / 64] |= (yes & taken) << rest.first;
    runs_[rest.run].known[row % 64].words[row / 64] |= (known & taken) << rest.first;
    return count;
  }
  // A cell that was read the ordinary way may show the usual word, for the blocks to come.
  void learn(std::string_view cell, unsigned state);
  void finish();  // moves the row group's cells to their columns

 private:
  // A word for each row, with a bit for each column. Transposed, each is the lanes of one column.
  using Rows = std::array<Lanes, 64>;
  struct Run {
    Rows yes{};
    Rows known{};
    std::vector<InputColumn*> columns{};
  };
  enum Word : std::uint8_t { kEmpty, kNo, kYes };

  static std::uint64_t bits_from(const std::vector<std::uint64_t>& bits, std::size_t first) {
    return bits[first / 64] >> (first % 64) | bits[first / 64 + 1] << 1U << (63 - first % 64);
  }

  std::vector<Run> runs_;
  std::vector<Rest> rests_;
  std::array<std::string, 3> words_{};
  std::array<std::vector<std::uint64_t>, 3> cells_{};  // by word: a bit for each mark that it follows
};

}  // namespace hornbook
