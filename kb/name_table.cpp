#include "kb/name_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <utility>

#include <optional>
#include "support/text.hpp"
#include "support/words.hpp"

namespace hornbook {
namespace {

std::uint32_t hash_bytes(std::string_view bytes) {
  return static_cast<std::uint32_t>(XXH3_64bits(bytes.data(), bytes.size()));
}

// All of a text of four to eight bytes.
std::uint64_t both_ends(std::string_view text) {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::memcpy(&first, text.data(), sizeof first);
  std::memcpy(&last, &text[text.size() - sizeof last], sizeof last);
  return std::uint64_t{last} << 32U | first;
}

// memcmp reads 32 bytes at a time, and so often waits for a cache line that it does not need.
bool is_same(std::string_view one, std::string_view other) {
  const bool is_short = one.size() == other.size() && one.size() >= 4 && one.size() <= kWordBytes;
  return is_short ? both_ends(one) == both_ends(other) : one == other;
}

// The same in any case, without a copy in lower case. Nothing if the text is not ASCII.
std::optional<std::uint32_t> hash_ascii(std::string_view text) {
  std::uint64_t seen = 0;
  std::uint64_t hash = text.size();
  const auto add = [&](std::uint64_t bytes) {
    seen |= bytes;
    hash = (std::rotr(hash, 29) ^ (bytes | in_every_byte(' '))) * 0x9E3779B97F4A7C15U;
  };
  if (text.size() >= kWordBytes) {
    for (std::size_t at = 0; at + kWordBytes < text.size(); at += kWordBytes) add(word_at(&text[at]));
    add(word_at(&text[text.size() - kWordBytes]));
  } else if (text.size() >= 4) {
    add(both_ends(text));
  } else {
    for (const char c : text) add(static_cast<unsigned char>(c));
  }
  if ((seen & in_every_byte('\x80')) != 0) return std::nullopt;
  return static_cast<std::uint32_t>(mix(hash ^ hash >> 32U, 0) >> 32U);
}

std::size_t words_for(std::string_view text) { return (text.size() + 3) / 4; }

}  // namespace

std::string NameTable::key(std::string_view text) const {
  if (matching_ >= Matching::SameBytes) return std::string(text);
  return matching_ == Matching::AnyCase ? folded(text) : composed(text);
}

std::uint32_t NameTable::hash(std::string_view text) const {
  if (matching_ == Matching::SameWords)
    return hash_words({reinterpret_cast<const std::uint32_t*>(text.data()), text.size() / 4});
  if (matching_ == Matching::AnyCase) {
    if (const std::optional<std::uint32_t> hash = hash_ascii(text)) return *hash;
    const std::string own = key(text);
    return hash_ascii(own).value_or(hash_bytes(own));
  }
  return matching_ == Matching::SameBytes || is_ascii(text) ? hash_bytes(text) : hash_bytes(key(text));
}

NameTable::Entry NameTable::find(std::string_view text, std::uint32_t hash) const {
  for (std::size_t at = home(hash); slots_[at].entry != kNone; at = after(at)) {
    if (slots_[at].hash != hash) continue;
    const std::string_view known = this->text(slots_[at].entry);
    if (known == text || key(known) == key(text)) return slots_[at].entry;
  }
  return kNone;
}

void NameTable::look_up(std::span<Lookup> all) const {
  for (Lookup& each : all) {
    each.hash = hash(each.text);
    prefetch_slot(each.hash);
  }
  for (Lookup& each : all) {
    std::size_t at = home(each.hash);
    while (slots_[at].hash != each.hash && slots_[at].entry != kNone) at = after(at);
    each.id = slots_[at].entry;
    if (each.id == kNone) continue;
    prefetch_entry(each.id);
    prefetch_entry(std::min(each.id + 3, next_entry() - 1));  // It may run into the next cache line.
  }
  for (Lookup& each : all)
    each.id = each.id != kNone && is_same(text(each.id), each.text) ? id(each.id) : kNone;
}

NameTable::Entry NameTable::add(std::string_view text, std::uint32_t hash, std::uint32_t id) {
  if (++count_ * 2 > slots_.size()) {
    const LargeVector<Slot> old = std::exchange(slots_, LargeVector<Slot>(slots_.size() * 2));
    --shift_;
    for (const Slot slot : old) {
      if (slot.entry != kNone) place(slot);
    }
  }
  const Entry entry = add_record(text, id);
  place({hash, entry});
  return entry;
}

NameTable::Entry NameTable::respell(std::string_view text) {
  const Entry old = find(text, hash(text));
  if (this->text(old) == text) return old;
  std::size_t at = home(hash(text));
  while (slots_[at].entry != old) at = after(at);
  return slots_[at].entry = add_record(text, id(old));
}

// Later slots move up, so that no search stops short at the gap (Knuth's algorithm R).
void NameTable::erase(Entry entry) {
  std::size_t gap = home(hash(text(entry)));
  while (slots_[gap].entry != entry) gap = after(gap);
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = after(gap); slots_[at].entry != kNone; at = after(at)) {
    if (((at - home(slots_[at].hash)) & mask) >= ((at - gap) & mask))
      slots_[std::exchange(gap, at)] = slots_[at];
  }
  slots_[gap] = {};
  --count_;
  const std::size_t words = words_for(text(entry));
  if (words >= spare_.size()) spare_.resize(words + 1, kNone);
  records_[entry] = std::exchange(spare_[words], entry);
}

void NameTable::erase_from(Entry first) {
  if (first == next_entry()) return;
  records_.resize(first);
  count_ = 0;
  for (const Slot slot : std::exchange(slots_, LargeVector<Slot>(slots_.size()))) {
    if (slot.entry >= first) continue;
    place(slot);
    ++count_;
  }
}

NameTable::Entry NameTable::add_record(std::string_view text, std::uint32_t id) {
  const std::size_t words = words_for(text);
  Entry entry = size32(records_);
  if (words < spare_.size() && spare_[words] != kNone) {
    entry = spare_[words];
    spare_[words] = records_[entry];
  } else {
    for (std::size_t i = 0; i < 2 + words; ++i) records_.push_back(0);
  }
  records_[entry] = id;
  records_[entry + 1] = size32(text);
  std::ranges::copy(text, reinterpret_cast<char*>(records_.data() + entry + 2));
  return entry;
}

void NameTable::place(Slot slot) {
  std::size_t at = home(slot.hash);
  while (slots_[at].entry != kNone) at = after(at);
  slots_[at] = slot;
}

}  // namespace hornbook
