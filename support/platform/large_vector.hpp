// Arrays that grow with the base.
#pragma once

#include <cstddef>
#include <vector>

namespace hornbook {

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // Else GCC takes a function that only prefetches for one without effect, and drops the call.
  asm volatile("");
}

void* allocate_large(std::size_t bytes);
void map_pages(void* block, std::size_t bytes);
void free_large(void* block, std::size_t bytes) noexcept;

// Asks for huge pages, where they are cheap. Chaining jumps all over its arrays, and with small pages most
// jumps miss the TLB.
template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class U>
  explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_large(block, count * sizeof(T)); }
  bool operator==(const LargeAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

// For room that is about to be filled. Asking for all its pages at once halves what they cost.
template <class Container>
void reserve_pages(Container& container, std::size_t count) {
  container.reserve(count);
  map_pages(container.data(), count * sizeof(typename Container::value_type));
}

}  // namespace hornbook
