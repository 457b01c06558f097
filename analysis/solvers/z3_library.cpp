#include "analysis/solvers/z3_library.hpp"

#include <optional>
#include "support/platform/system.hpp"

namespace hornbook {
namespace {

std::optional<Z3Library> load_z3() {
  void* file = open_library(std::array{"libz3.so.4", "libz3.so", HORNBOOK_Z3_FILE});
  if (file == nullptr) return std::nullopt;
  Z3Library library;
  bool is_whole = true;
  const auto find = [&]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(find_function(file, name));  // NOLINT(*-reinterpret-cast)
    is_whole = is_whole && function != nullptr;
  };
#define HORNBOOK_Z3_FIND(name) find(library.name, "Z3_" #name);  // NOLINT(*-macro-usage)
  HORNBOOK_Z3_FUNCTIONS(HORNBOOK_Z3_FIND)
#undef HORNBOOK_Z3_FIND
  return is_whole ? std::optional(library) : std::nullopt;
}

}  // namespace

const Z3Library* z3_library() {
  static const std::optional<Z3Library> library = load_z3();
  return library ? &*library : nullptr;
}

}  // namespace hornbook
