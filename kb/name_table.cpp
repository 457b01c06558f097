#include "kb/name_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <utility>

#include "source/text.hpp"

namespace hornbook {
namespace {

std::uint32_t hash_bytes(std::string_view bytes) {
  return static_cast<std::uint32_t>(XXH3_64bits(bytes.data(), bytes.size()));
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
  const auto is_own_key = [](char c) { return is_ascii(c) && lower(c) == c; };
  if (matching_ == Matching::SameBytes || std::ranges::all_of(text, is_own_key)) return hash_bytes(text);
  return hash_bytes(key(text));
}

NameTable::Entry NameTable::find(std::string_view text, std::uint32_t hash) const {
  for (std::size_t at = home(hash); slots_[at].entry != kNone; at = after(at)) {
    if (slots_[at].hash != hash) continue;
    const std::string_view known = this->text(slots_[at].entry);
    if (known == text || key(known) == key(text)) return slots_[at].entry;
  }
  return kNone;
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
