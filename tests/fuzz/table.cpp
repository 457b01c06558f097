// Tables of cases and of relations, in every encoding.
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "batch/batch.hpp"
#include "io/facts/relation_table.hpp"
#include "tests/fuzz/target.hpp"

void hornbook::fuzz(std::string_view input) {
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("table", 0));
  std::ofstream(path, std::ios::binary) << input;
  std::ostringstream out;
  std::vector<Diagnostic> notes;
  static const Program sliced = load_text("base", "if a and n * 2 > 1 and c = red then g\nnever a and b");
  if (input.size() % 3 == 0) {
    read_relation(fixed_base().kb(), "p", path, {}, Header::Detect, notes);
  } else {
    Batch(input.size() % 3 == 1 ? sliced : fixed_base(), path, {}).run(out);
  }
}
