// Texts to ids: an open-addressing table whose lookups can be prefetched in batches.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "kb/literal.hpp"
#include "support/platform/large_vector.hpp"

namespace hornbook {

// One step of hashing a few constants. The high bits are the good ones.
constexpr std::uint64_t mix(std::uint64_t hash, std::uint32_t constant) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  return (hash + constant + 1) * kGoldenRatio;
}

class NameTable {
 public:
  enum class Matching : std::uint8_t { AnyCase, SameCase, SameBytes, SameWords };
  using Entry = std::uint32_t;

  explicit NameTable(Matching matching = Matching::AnyCase) : matching_(matching) {}

  std::string key(std::string_view text) const;  // equal for all spellings of one name
  bool keeps_case() const { return matching_ != Matching::AnyCase; }
  std::uint32_t hash(std::string_view text) const;

  Entry find(std::string_view text, std::uint32_t hash) const;  // kNone when absent
  Entry add(std::string_view text, std::uint32_t hash, std::uint32_t id);
  void erase(Entry entry);
  Entry next_entry() const { return size32(records_); }
  void erase_from(Entry first);  // of a table in which nothing else was erased
  Entry respell(std::string_view text);
  std::uint32_t id_of(std::string_view text) const {
    const Entry entry = find(text, hash(text));
    return entry == kNone ? kNone : id(entry);
  }

  // For many texts at once, which lets their cache misses overlap. It may leave kNone for any of them, and
  // does for one that is spelt otherwise.
  struct Lookup {
    std::string_view text;
    std::uint32_t hash = 0;
    std::uint32_t id = kNone;
  };
  void look_up(std::span<Lookup> all) const;

  // For a table of SameWords, whose keys are rows of ids. Joins look up little else, so these are inline.
  using Words = std::span<const std::uint32_t>;
  static std::uint32_t hash_words(Words key) {
    std::uint64_t mixed = 0;
    for (const std::uint32_t word : key) mixed = std::rotr(mix(mixed, word), 32);
    return static_cast<std::uint32_t>(mixed);
  }
  Entry find(Words key, std::uint32_t hash) const {
    const auto is_key = [&](Words known) {
      return std::ranges::mismatch(known, key).in2 == key.end() && known.size() == key.size();
    };
    std::size_t at = home(hash);
    while (slots_[at].entry != kNone && (slots_[at].hash != hash || !is_key(words(slots_[at].entry))))
      at = after(at);
    return slots_[at].entry;
  }
  std::uint32_t id_of(Words key) const {
    const Entry entry = find(key, hash_words(key));
    return entry == kNone ? kNone : id(entry);
  }

  Atom atom_of(auto key) const { return Atom(id_of(key)); }
  Atom atom(Entry entry) const { return Atom(id(entry)); }
  std::uint32_t id(Entry entry) const { return records_[entry]; }
  std::span<const std::uint32_t> words(Entry entry) const {
    return {records_.data() + entry + 2, records_[entry + 1] / 4};
  }
  std::string_view text(Entry entry) const {
    return {reinterpret_cast<const char*>(records_.data() + entry + 2), records_[entry + 1]};
  }

  // A lookup misses the cache twice: at the slot, then at the record that the slot points to.
  void prefetch_slot(std::uint32_t hash) const { prefetch(&slots_[home(hash)]); }
  void prefetch_entry(Entry entry) const { prefetch(&records_[entry]); }
  void prefetch_record(std::uint32_t hash) const {
    std::size_t at = home(hash);
    while (slots_[at].hash != hash && slots_[at].entry != kNone) at = after(at);
    if (slots_[at].entry == kNone) return;
    constexpr std::size_t kWordsCompared = 9;  // memcmp reads 32 bytes at a time
    prefetch(&records_[slots_[at].entry]);
    prefetch(&records_[std::min(slots_[at].entry + kWordsCompared, records_.size() - 1)]);
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Entry entry = kNone;
  };

  // The top bits pick the slot, so growing the table walks both copies in order.
  std::size_t home(std::uint32_t hash) const { return hash >> shift_; }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }
  Entry add_record(std::string_view text, std::uint32_t id);
  void place(Slot slot);

  Matching matching_;
  unsigned shift_ = 28;
  std::size_t count_ = 0;
  LargeVector<Slot> slots_ = LargeVector<Slot>(16);
  LargeVector<std::uint32_t> records_;  // id, length in bytes, text
  std::vector<Entry> spare_;            // by length in words: an erased record, whose id is the next such
};

// A row of ids as a key for a table that matches bytes.
inline std::string_view bytes_of(std::span<const std::uint32_t> words) {
  return {reinterpret_cast<const char*>(words.data()), words.size_bytes()};
}

}  // namespace hornbook
