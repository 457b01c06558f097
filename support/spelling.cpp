#include "support/spelling.hpp"

#include <array>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kCompared = 63;  // Bounds the quadratic distance on absurdly long names.

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t slips_between(std::string_view a, std::string_view b) {
  using Row = std::array<std::size_t, kCompared + 1>;
  std::array<Row, 3> rows;  // NOLINT(*-member-init): each cell is written before it is read
  for (std::size_t j = 0; j <= b.size(); ++j) rows[0][j] = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    Row& row = rows[i % 3];
    const Row& above = rows[(i - 1) % 3];
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], rows[(i - 2) % 3][j - 2] + 1);
      }
    }
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

NearestWord::NearestWord(std::string_view word) : word_(folded(word).substr(0, kCompared)) {}

void NearestWord::consider(std::string_view candidate) {
  const std::string other = folded(candidate).substr(0, kCompared);
  if (std::max(other.size(), word_.size()) - std::min(other.size(), word_.size()) > slips_) return;
  const std::size_t slips = slips_between(word_, other);
  const auto shared = static_cast<std::size_t>(std::ranges::mismatch(word_, other).in1 - word_.begin());
  if (slips < slips_ || (slips == slips_ && shared > shared_start_)) {
    best_ = candidate;
    slips_ = slips;
    shared_start_ = shared;
  }
}

bool NearestWord::is_close() const { return slips_ <= 1 + word_.size() / 4 && slips_ < word_.size(); }

std::string NearestWord::hint() const { return is_close() ? "did you mean `" + best_ + "`?" : ""; }

std::string code_hint(std::string_view code, std::span<const std::string_view> codes) {
  if (std::ranges::count(codes, code) != 0) return {};
  NearestWord nearest(code);
  for (const std::string_view each : codes) nearest.consider(each);
  return nearest.is_close() ? nearest.hint()
                            : "the codes are " + listed({codes.begin(), codes.end()}, "and", codes.size());
}

}  // namespace hornbook
