#include "support/platform/large_vector.hpp"

#include <sys/mman.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <new>

#include "support/platform/system.hpp"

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

// A huge page is cleared in a tenth of a millisecond. But some virtual machines hand free ones back to their
// host, and then each takes five, which is far more than it saves. Small pages are seldom handed back.
void advise_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::chrono::microseconds kSlow{1000};
  constexpr unsigned kLongestPause = 24;  // blocks
  static std::atomic<unsigned> pause = 0;
  if (const unsigned left = pause; left != 0) return pause.store(left - 1);
  madvise(block, kHugePage, MADV_HUGEPAGE);
  const auto start = std::chrono::steady_clock::now();
  *static_cast<volatile char*>(block) = 0;
  if (std::chrono::steady_clock::now() - start > kSlow) return pause.store(kLongestPause);
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace

void* allocate_large(std::size_t bytes) {
  if (kIsWebAssembly || bytes < kHugePage) return ::operator new(bytes);
  const std::size_t wanted = whole_pages(bytes);
  void* const block =
      bytes < kMapped ? ::operator new (wanted, std::align_val_t{kHugePage}) : map_aligned(wanted);
  advise_huge_pages(block, wanted);
  return block;
}

void map_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (bytes >= kHugePage)
    madvise(block, bytes, MADV_POPULATE_WRITE);  // An older kernel maps them on first use.
#endif
}

void free_large(void* block, std::size_t bytes) noexcept {
  if (kIsWebAssembly || bytes < kHugePage) {
    ::operator delete(block);
  } else if (bytes < kMapped) {
    ::operator delete (block, std::align_val_t{kHugePage});
  } else {
    munmap(block, whole_pages(bytes));
  }
}

}  // namespace hornbook
