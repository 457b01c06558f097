// The entries of an index that share a key. Most keys have one, which then lies in the bucket itself. There
// is a bucket for each key of each index, so it is made to take half a cache line.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace hornbook {

class Bucket {
 public:
  Bucket() = default;
  Bucket(Bucket&& other) noexcept { *this = std::move(other); }
  Bucket& operator=(Bucket&& other) noexcept {
    std::swap(hash_, other.hash_);
    std::swap(size_, other.size_);
    std::swap(room_, other.room_);
    return *this;
  }
  ~Bucket() {
    if (is_outside()) delete[] room_.outside.words;
  }

  std::uint32_t hash() const { return hash_; }
  bool empty() const { return size_ == 0; }
  std::uint32_t size() const { return size_ & ~kOutside; }  // in words
  const std::uint32_t* words() const { return is_outside() ? room_.outside.words : room_.inside.data(); }
  std::uint32_t* words() { return is_outside() ? room_.outside.words : room_.inside.data(); }

  // Only a bucket that has had two entries can have stale ones, and that lies outside.
  std::uint32_t stale() const { return is_outside() ? room_.outside.stale : 0; }
  void set_stale(std::uint32_t count) { room_.outside.stale = count; }
  void shorten(std::uint32_t size) { size_ = size | kOutside; }

  void append(std::uint32_t hash, std::span<const std::uint32_t> entry) {
    const auto wanted = static_cast<std::uint32_t>(size() + entry.size());
    if (is_outside() ? wanted > room_.outside.capacity : !empty() || wanted > room_.inside.size())
      move_outside(wanted + wanted / 2);
    std::uint32_t* out = words() + size();
    for (const std::uint32_t word : entry) *out++ = word;
    size_ += static_cast<std::uint32_t>(entry.size());
    hash_ = hash;
  }

 private:
  static constexpr std::uint32_t kOutside = 1U << 31U;

  struct Outside {
    std::uint32_t* words;
    std::uint32_t capacity;
    std::uint32_t stale;
  };

  union Room {
    std::array<std::uint32_t, 6> inside;
    Outside outside;
  };

  bool is_outside() const { return (size_ & kOutside) != 0; }

  void move_outside(std::uint32_t capacity) {
    const Outside larger{new std::uint32_t[capacity], capacity, stale()};
    std::copy_n(words(), size(), larger.words);
    if (is_outside()) delete[] room_.outside.words;
    room_.outside = larger;
    size_ |= kOutside;
  }

  std::uint32_t hash_ = 0;
  std::uint32_t size_ = 0;
  Room room_{};
};

}  // namespace hornbook
