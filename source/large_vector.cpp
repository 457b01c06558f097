#include "source/large_vector.hpp"

#include <sys/mman.h>

#include <new>

namespace hornbook {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

std::size_t whole_pages(std::size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

}  // namespace

void* allocate_large(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  void* block = ::operator new (whole_pages(bytes), std::align_val_t{kHugePage});
#ifdef MADV_HUGEPAGE
  madvise(block, whole_pages(bytes), MADV_HUGEPAGE);  // Only advice: small pages work too.
#endif
  return block;
}

void free_large(void* block, std::size_t bytes) noexcept {
  if (bytes < kHugePage) {
    ::operator delete(block);
  } else {
    ::operator delete (block, std::align_val_t{kHugePage});
  }
}

}  // namespace hornbook
