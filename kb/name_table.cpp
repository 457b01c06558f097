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

}  // namespace

std::string NameTable::key(std::string_view text) const {
  if (matching_ == Matching::SameBytes) return std::string(text);
  return matching_ == Matching::AnyCase ? folded(text) : composed(text);
}

std::uint32_t NameTable::hash(std::string_view text) const {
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

NameTable::Entry NameTable::add_record(std::string_view text, std::uint32_t id) {
  const Entry entry = size32(records_);
  records_.push_back(id);
  records_.push_back(size32(text));
  for (std::size_t i = 0; i < text.size(); i += 4) records_.push_back(0);
  std::ranges::copy(text, reinterpret_cast<char*>(records_.data() + entry + 2));
  return entry;
}

void NameTable::place(Slot slot) {
  std::size_t at = home(slot.hash);
  while (slots_[at].entry != kNone) at = after(at);
  slots_[at] = slot;
}

}  // namespace hornbook
