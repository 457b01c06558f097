// What the fuzz targets share. An InputError is a right answer; any other exception or crash is a fault.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/facts/fact_reader.hpp"
#include "io/formats/load.hpp"

namespace hornbook {

void fuzz(std::string_view input);

inline const Program& fixed_base() {
  static const Program base = load_text("base", R"(
      ask a  ask b default no  ask n number from -9 to 99  ask c one of red, blue  ask open(?x)
      ask d date  ask t text  ask item(?i) list  let total = sum of (cost(?i) where item(?i))
      ask size number  let m = 12 / n
      if a and not b and m > 1 then g  if c = red or x = u then y = v with certainty 0.5
      if p(?x, ?y) and open(?x) then q(?y)  never a and c = blue  if h then i  if i then h)");
  return base;
}

}  // namespace hornbook

// NOLINTNEXTLINE(*-identifier-naming,*-definitions-in-headers): libFuzzer's name, included once a target
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    hornbook::fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const hornbook::InputError&) {
    return 0;
  }
  return 0;
}
