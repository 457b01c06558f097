#include "source/large_vector.hpp"

#include <sys/mman.h>

#include <memory>
#include <new>

namespace hornbook {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;
// From this size, a block goes straight back to the system. The heap would keep each one that a growing array
// leaves behind. Below it, that is what saves clearing the pages again.
constexpr std::size_t kMapped = 4 * kHugePage;

std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

void* map_aligned(std::size_t wanted) {
  std::size_t room = wanted + kHugePage;
  void* const start = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  void* block = start;
  std::align(kHugePage, wanted, block, room);
  if (block != start) munmap(start, wanted + kHugePage - room);
  munmap(static_cast<char*>(block) + wanted, room - wanted);
  return block;
}

}  // namespace

void* allocate_large(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  const std::size_t wanted = whole_pages(bytes);
  void* const block =
      bytes < kMapped ? ::operator new (wanted, std::align_val_t{kHugePage}) : map_aligned(wanted);
#ifdef MADV_HUGEPAGE
  madvise(block, wanted, MADV_HUGEPAGE);  // Only advice: small pages work too.
#endif
  return block;
}

void free_large(void* block, std::size_t bytes) noexcept {
  if (bytes < kHugePage) {
    ::operator delete(block);
  } else if (bytes < kMapped) {
    ::operator delete (block, std::align_val_t{kHugePage});
  } else {
    munmap(block, whole_pages(bytes));
  }
}

}  // namespace hornbook
