// What all the calls from Python share: the GIL, Ctrl-C, results and errors.
#pragma once

#include <optional>
#include <sstream>

#include "api/service.hpp"
#include "explain/conflict.hpp"
#include "frontends/python/values.hpp"
#include "support/interruption.hpp"

namespace hornbook {

std::vector<Version> versions_of(const nb::list& bases, nb::handle given);
SearchOptions search_options(const nb::tuple& limits);

void bind_base(nb::module_& module);
void bind_session(nb::module_& module);
void bind_frames(nb::module_& module);

// Lets other threads run while it lasts.
class WithoutGil {
 public:
  WithoutGil();
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();
};

bool has_signal();  // whose handler has raised; only for a thread that is without the GIL

// Other threads run meanwhile, and Ctrl-C stops it.
template <class Work>
auto long_call(Work work) {
  const Interruption interruption(has_signal);
  try {
    const WithoutGil released;
    auto result = work();
    if (!interruption.has_happened()) return result;
  } catch (...) {
    if (!interruption.has_happened()) throw;
  }
  throw nb::python_error();
}

// Its text and JSON are written at once, while other threads can run. HTML may start Graphviz, so that waits.
struct Document {
  explicit Document(Answer found)
      : answer(std::move(found)), text(answer.text()), json(answer.text(Format::Json)) {}

  Answer answer;
  std::string text;
  std::string json;
};

struct Inconsistent : std::exception {
  explicit Inconsistent(Answer refusal) : document(std::make_shared<Document>(std::move(refusal))) {}

  std::shared_ptr<const Document> document;
};

}  // namespace hornbook
