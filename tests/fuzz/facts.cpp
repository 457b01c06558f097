// Facts as text and as JSON, and names as they are asked about.
#include <sstream>

#include "api/service.hpp"
#include "io/facts/fact_reader.hpp"
#include "tests/fuzz/target.hpp"

void hornbook::fuzz(std::string_view input) {
  const FactReader reader(fixed_base().kb());
  const JsonText json{"facts", input};
  Request request{.kind = Request::Kind::How};
  if (input.starts_with('?')) {
    request = {.kind = Request::Kind::WhyNot, .targets = {reader.target("name", input.substr(1))}};
  } else {
    request.facts =
        input.starts_with('{') ? reader.from_json(json, json.parse()) : reader.from_text("facts", input);
  }
  std::ostringstream out;
  for (const Format format : {Format::Text, Format::Json}) answer(fixed_base(), request).write(format, out);
}
