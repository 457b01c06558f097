// Every loop that is compiled once for each instruction set, and the choice among them.
#include "analysis/graph/vectors.hpp"

#include <atomic>

#include "analysis/graph/circuit.hpp"
#include "analysis/graph/column_steps.hpp"
#include "support/words.hpp"

// Highway compiles what follows once for each instruction set, by including this file again.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "analysis/graph/vectors.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hornbook::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Whether the wire changed.
HWY_INLINE bool update(Circuit& circuit, std::uint32_t wire) {
  const hn::CappedTag<std::uint64_t, Lanes::kCount / 64> tag;
  Lanes* const wires = circuit.wires.data();
  bool changed = false;
  for (std::size_t at = 0; at < Lanes::kCount / 64; at += hn::Lanes(tag)) {
    auto value = hn::Set(tag, ~std::uint64_t{0});
    for (const std::uint32_t input : circuit.inputs[wire])
      value = hn::And(value, hn::Xor(hn::Load(tag, &wires[input / 2].words[at]),
                                     hn::Set(tag, -std::uint64_t{input % 2})));
    changed |= !hn::AllTrue(tag, hn::Eq(value, hn::Load(tag, &wires[wire].words[at])));
    hn::Store(value, tag, &wires[wire].words[at]);
  }
  return changed;
}

bool update_all(Circuit& circuit, std::uint32_t first, std::uint32_t end, Expressions::Kind kind) {
  bool changed = false;
  for (std::uint32_t wire = first; wire < end; ++wire) {
    if (circuit.gates[wire].kind == kind) changed |= update(circuit, wire);
  }
  return changed;
}

// The alternating fixpoint (Van Gelder 1989).
void settle(Circuit& circuit, std::uint32_t first, std::uint32_t end) {
  using enum Expressions::Kind;
  const auto reset = [&](Expressions::Kind kind) {
    for (std::uint32_t wire = first; wire < end; ++wire) {
      if (circuit.gates[wire].kind == kind) circuit.wires[wire] = kind == Least ? Lanes{} : ~Lanes{};
    }
  };
  reset(Least);
  do {
    reset(Greatest);
    do {
      update_all(circuit, first, end, All);
    } while (update_all(circuit, first, end, Greatest));
  } while (update_all(circuit, first, end, Least));
}

void evaluate_all(Circuit& circuit) {
  for (std::uint32_t wire = 0; wire < circuit.gates.size(); ++wire) {
    const Circuit::Gate gate = circuit.gates[wire];
    if (gate.kind == Expressions::Kind::All) update(circuit, wire);
    if (gate.cycle_end == 0) continue;
    settle(circuit, wire, gate.cycle_end);
    wire = gate.cycle_end - 1;
  }
}

// Swaps the two off-diagonal quarters of each square, and then does so in each quarter.
void transpose_all(Lanes* rows) {
  const hn::CappedTag<std::uint64_t, Lanes::kCount / 64> tag;
  std::uint64_t left = 0xFFFFFFFFU;
  for (unsigned half = 32; half != 0; half /= 2, left ^= left << half) {
    for (unsigned row = 0; row < 64; row = (row + half + 1) & ~half) {
      for (std::size_t at = 0; at < Lanes::kCount / 64; at += hn::Lanes(tag)) {
        const auto upper = hn::Load(tag, &rows[row].words[at]);
        const auto lower = hn::Load(tag, &rows[row + half].words[at]);
        const auto differing =
            hn::And(hn::Xor(hn::ShiftRightSame(upper, static_cast<int>(half)), lower), hn::Set(tag, left));
        hn::Store(hn::Xor(upper, hn::ShiftLeftSame(differing, static_cast<int>(half))), tag,
                  &rows[row].words[at]);
        hn::Store(hn::Xor(lower, differing), tag, &rows[row + half].words[at]);
      }
    }
  }
}

using WholesTag = hn::CappedTag<std::int64_t, WholesView::kWidestVector>;
using WholesVector = hn::Vec<WholesTag>;

// Steps come by value, so that the compiler knows that no store changes them.
template <ColumnStep::Kind kKind>
HWY_INLINE void compute(const ColumnStep step) {
  using enum ColumnStep::Kind;
  const WholesTag tag;
  for (std::size_t lane = 0; lane < Lanes::kCount; lane += hn::Lanes(tag)) {
    const WholesVector left = hn::Load(tag, step.left.at(lane));
    const WholesVector right = hn::Load(tag, step.right.at(lane));
    if constexpr (kKind == Add) hn::Store(hn::Add(left, right), tag, step.numbers + lane);
    if constexpr (kKind == Subtract) hn::Store(hn::Sub(left, right), tag, step.numbers + lane);
    if constexpr (kKind == Min) hn::Store(hn::Min(left, right), tag, step.numbers + lane);
    if constexpr (kKind == Max) hn::Store(hn::Max(left, right), tag, step.numbers + lane);
  }
}

template <ColumnStep::Kind kKind>
HWY_INLINE void test(const ColumnStep step) {
  using enum ColumnStep::Kind;
  const WholesTag tag;
  for (std::size_t word = 0; word < Lanes::kCount / 64; ++word) {
    std::uint64_t bits = 0;
    for (std::size_t lane = 64 * word; lane < 64 * word + 64; lane += hn::Lanes(tag)) {
      const WholesVector left = hn::Load(tag, step.left.at(lane));
      const WholesVector right = hn::Load(tag, step.right.at(lane));
      auto holds = kKind == Equal ? hn::Eq(left, right) : hn::Lt(left, right);
      if constexpr (kKind == Guard) {
        holds = hn::Gt(hn::Abs(left), right);
        hn::Store(hn::IfThenZeroElse(holds, left), tag, step.numbers + lane);
      }
      std::array<std::uint8_t, 8> bytes{};
      hn::StoreMaskBits(tag, holds, bytes.data());
      bits |= std::uint64_t{bytes[0]} << (lane % 64);
    }
    step.bits->words[word] = bits;
  }
}

HWY_INLINE void select(const ColumnStep step) {
  const WholesTag tag;
  alignas(64) static constexpr std::array<std::int64_t, WholesView::kWidestVector> kBits{1,  2,  4,  8,
                                                                                         16, 32, 64, 128};
  const WholesVector own_bit = hn::Load(tag, kBits.data());
  for (std::size_t word = 0; word < Lanes::kCount / 64; ++word) {
    WholesVector bits = hn::Set(tag, static_cast<std::int64_t>(step.first.word(word)));
    for (std::size_t lane = 64 * word; lane < 64 * word + 64; lane += hn::Lanes(tag)) {
      hn::Store(hn::IfThenElse(hn::TestBit(bits, own_bit), hn::Load(tag, step.left.at(lane)),
                               hn::Load(tag, step.right.at(lane))),
                tag, step.numbers + lane);
      const hn::RebindToUnsigned<WholesTag> plain;
      bits = hn::BitCast(tag, hn::ShiftRightSame(hn::BitCast(plain, bits), static_cast<int>(hn::Lanes(tag))));
    }
  }
}

HWY_INLINE void conjoin(const ColumnStep& step) {
  const hn::CappedTag<std::uint64_t, Lanes::kCount / 64> tag;
  for (std::size_t at = 0; at < Lanes::kCount / 64; at += hn::Lanes(tag)) {
    const auto first = hn::Xor(hn::Load(tag, &step.first.lanes->words[at]), hn::Set(tag, step.first.flip));
    const auto second = hn::Xor(hn::Load(tag, &step.second.lanes->words[at]), hn::Set(tag, step.second.flip));
    hn::Store(hn::And(first, second), tag, &step.bits->words[at]);
  }
}

void run_all(std::span<const ColumnStep> steps) {
  using enum ColumnStep::Kind;
  for (const ColumnStep& step : steps) {
    if (step.is_wide()) {
      run_wide(step);
      continue;
    }
    switch (step.kind) {
      case And: conjoin(step); break;
      case Less: test<Less>(step); break;
      case Equal: test<Equal>(step); break;
      case Guard: test<Guard>(step); break;
      case Add: compute<Add>(step); break;
      case Subtract: compute<Subtract>(step); break;
      case Min: compute<Min>(step); break;
      case Max: compute<Max>(step); break;
      case Select: select(step); break;
      case Multiply:
      case Divide:
      case Calendar:
      case Settle:
      case Estimate:
      case GuardedMultiply: run_by_lane(step);
    }
  }
}

using BytesTag = hn::CappedTag<std::uint8_t, 64>;

HWY_INLINE auto are(const char* text, char wanted) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(text);  // NOLINT(*-reinterpret-cast)
  return hn::Eq(hn::LoadU(BytesTag(), bytes), hn::Set(BytesTag(), static_cast<std::uint8_t>(wanted)));
}

HWY_INLINE std::uint64_t as_bits(hn::Mask<BytesTag> mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(BytesTag(), mask, bits.data());
  return word_at(bits.data());
}

void mark_all(const char* text, std::size_t words, char delimiter, std::uint64_t* marks) {
  for (std::size_t word = 0; word < words; ++word, text += 64) {
    std::uint64_t all = 0;
    for (std::size_t at = 0; at < 64; at += hn::Lanes(BytesTag()))
      all |= as_bits(hn::Or(are(text + at, delimiter), are(text + at, '\n'))) << at;
    marks[word] = all;
  }
}

// The bits at those places, side by side.
HWY_INLINE std::uint64_t gathered(std::uint64_t bits, std::uint64_t places,
                                  [[maybe_unused]] bool by_processor) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
  if (by_processor) return _pext_u64(bits, places);
#endif
  std::uint64_t result = 0;
  for (bits &= places; bits != 0; bits &= bits - 1)
    result |= std::uint64_t{1} << static_cast<unsigned>(std::popcount(places & ~bits & (bits - 1)));
  return result;
}

// Returns the count of bits in `found`, which starts at `count`.
template <class Word>
HWY_INLINE std::size_t find_word(const Word word, const char* text, std::span<const std::uint64_t> marks,
                                 char delimiter, std::uint64_t* found, std::size_t count) {
#if HWY_ARCH_X86_64
  const bool by_processor = !__builtin_cpu_is("amdfam17h");  // There the instruction is slower than the loop.
#else
  const bool by_processor = false;
#endif
  const auto distance = static_cast<unsigned>(word.size()) + 1;
  std::uint64_t open = found[count / 64];
  for (std::size_t i = 0; i + 1 < marks.size(); ++i, text += 64) {
    std::uint64_t starts = 0;
    for (std::size_t at = 0; at < 64; at += hn::Lanes(BytesTag())) {
      auto matches = are(text + at, delimiter);
      for (std::size_t letter = 0; letter < word.size(); ++letter)
        matches = hn::And(matches, are(text + at + 1 + letter, word[letter]));
      starts |= as_bits(matches) << at;
    }
    const std::uint64_t ends = marks[i] >> distance | marks[i + 1] << (64 - distance);
    const std::uint64_t bits = gathered(starts & ends, marks[i], by_processor);
    const std::size_t after = count + static_cast<std::size_t>(std::popcount(marks[i]));
    found[count / 64] = open |= bits << (count % 64);
    open = after / 64 == count / 64 ? open : bits >> 1U >> (63 - count % 64);
    count = after;
  }
  found[count / 64] = open;
  found[count / 64 + 1] = 0;
  return count;
}

// With its length known, a short word stays in registers.
std::size_t find_all(std::string_view word, const char* text, std::span<const std::uint64_t> marks,
                     char delimiter, std::uint64_t* found, std::size_t count) {
  switch (word.size()) {
    case 0: return find_word(std::string_view(), text, marks, delimiter, found, count);
    case 2: return find_word(std::array{word[0], word[1]}, text, marks, delimiter, found, count);
    case 3: return find_word(std::array{word[0], word[1], word[2]}, text, marks, delimiter, found, count);
    default: return find_word(word, text, marks, delimiter, found, count);
  }
}

}  // namespace hornbook::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hornbook {
namespace {

// Highway's library would tell, but Debian's build of it spends 10 ms on a timer whenever it is loaded.
std::int64_t supported_targets() {
  std::int64_t targets = HWY_STATIC_TARGET;
#if HWY_ARCH_X86
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("aes") ||
      !__builtin_cpu_supports("pclmul"))
    return targets;
  targets |= HWY_SSE4;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("fma"))
    return targets;
  targets |= HWY_AVX2;
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw"))
    targets |= HWY_AVX3;
#endif
  return targets;
}

std::atomic<std::int64_t>& target_in_use() {
  static std::atomic<std::int64_t> target{vector_targets().front()};
  return target;
}

std::size_t place_in_tables() {
  hwy::ChosenTarget chosen;
  chosen.Update(target_in_use());
  return chosen.GetIndex();
}

}  // namespace

// NOLINTNEXTLINE(*-macro-usage)
#define HORNBOOK_DISPATCH(function)                                               \
  std::to_array<decltype(&HWY_STATIC_DISPATCH(function))>(                        \
      {nullptr, HWY_CHOOSE_TARGET_LIST(function), HWY_CHOOSE_FALLBACK(function)}) \
      .at(place_in_tables())

std::vector<std::int64_t> vector_targets() {
  std::vector<std::int64_t> found;
  for (std::int64_t rest = supported_targets() & HWY_TARGETS; rest != 0; rest &= rest - 1)
    found.push_back(rest & -rest);
  return found;
}

void use_vector_target(std::int64_t target) { target_in_use() = target; }

void Circuit::evaluate() { HORNBOOK_DISPATCH(evaluate_all)(*this); }

void transpose(std::array<Lanes, 64>& squares) { HORNBOOK_DISPATCH(transpose_all)(squares.data()); }

void run_steps(std::span<const ColumnStep> steps) { HORNBOOK_DISPATCH(run_all)(steps); }

void mark_cell_ends(std::string_view text, char delimiter, std::vector<std::uint64_t>& marks) {
  const std::size_t words = text.size() / 64;
  marks.resize(words + 1);
  HORNBOOK_DISPATCH(mark_all)(text.data(), words, delimiter, marks.data());
  std::array<char, 64> last{};
  text.copy(last.data(), last.size(), 64 * words);
  HORNBOOK_DISPATCH(mark_all)(last.data(), 1, delimiter, &marks.back());
}

void mark_cells_with(std::string_view word, std::string_view text, char delimiter,
                     const std::vector<std::uint64_t>& marks, std::vector<std::uint64_t>& found) {
  found.resize(marks.size() + 2);
  found.front() = 0;
  const std::size_t count = HORNBOOK_DISPATCH(find_all)(word, text.data(), marks, delimiter, found.data(), 0);
  std::array<char, 64 + 2 * kWordBytes> last{};
  text.copy(last.data(), last.size(), 64 * (marks.size() - 1));
  HORNBOOK_DISPATCH(find_all)
  (word, last.data(), std::array{marks.back(), std::uint64_t{0}}, delimiter, found.data(), count);
}

}  // namespace hornbook
#endif
