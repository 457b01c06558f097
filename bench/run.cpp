// `hornbook run`, or `how --format json`, without the rest of the program. Instructions are counted on this,
// because Valgrind cannot run the start-up code of Highway's library on every machine.
// Usage: bench_run run|how BASE
#include <iostream>

#include "explain/documents.hpp"
#include "explain/values.hpp"
#include "formats/load.hpp"

int main(int count, char** arguments) {
  using namespace hornbook;  // NOLINT(*-using-namespace)
  if (count != 3) return 2;
  std::ios::sync_with_stdio(false);
  const Case state(load_file(arguments[2]), {});
  if (std::string_view(arguments[1]) == "how") {
    write_json(How(state, std::nullopt), std::cout);
  } else {
    write_values_text(state, state.reported(false), std::cout);
  }
  return 0;
}
