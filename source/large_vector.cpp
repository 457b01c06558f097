#include "source/large_vector.hpp"

#include <sys/mman.h>

#include <memory>
#include <new>

namespace hornbook {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

}  // namespace

// Straight from the system, and straight back. The heap would keep each array that a growing one leaves
// behind.
void* allocate_large(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  const std::size_t wanted = whole_pages(bytes);
  std::size_t room = wanted + kHugePage;
  void* const start = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  void* block = start;
  std::align(kHugePage, wanted, block, room);
  if (block != start) munmap(start, wanted + kHugePage - room);
  munmap(static_cast<char*>(block) + wanted, room - wanted);
#ifdef MADV_HUGEPAGE
  madvise(block, wanted, MADV_HUGEPAGE);  // Only advice: small pages work too.
#endif
  return block;
}

void free_large(void* block, std::size_t bytes) noexcept {
  if (bytes < kHugePage) {
    ::operator delete(block);
  } else {
    munmap(block, whole_pages(bytes));
  }
}

}  // namespace hornbook
