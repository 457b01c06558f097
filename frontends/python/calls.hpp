// What all the calls from Python share: the GIL, Ctrl-C, results and errors.
#pragma once

#include <optional>
#include <sstream>

#include "explain/conflict.hpp"
#include "frontends/python/values.hpp"
#include "support/interruption.hpp"

namespace hornbook {

void bind_base(nb::module_& module);
void bind_session(nb::module_& module);
void bind_frames(nb::module_& module);

bool has_signal();  // whose handler has raised

// Other threads run meanwhile, and Ctrl-C stops it.
template <class Work>
auto long_call(Work work) {
  const Interruption interruption(has_signal);
  try {
    const nb::gil_scoped_release released;
    auto result = work();
    if (!interruption.has_happened()) return result;
  } catch (...) {
    if (!interruption.has_happened()) throw;
  }
  throw nb::python_error();
}

// An answer in the forms that the command line has.
struct Document {
  using Writer = std::function<void(std::ostream&)>;

  Document(bool is_ok, const Writer& as_text, const Writer& as_json, Writer as_html = {});
  explicit Document(const Conflict& conflict);

  bool ok;
  std::string text;
  std::string json;
  Writer html;  // It may start Graphviz, so it waits until it is wanted.
};

template <class Result>
Document document_of(bool ok, const Result& result, Document::Writer as_html = {}) {
  return {ok, [&](std::ostream& out) { write_text(result, out); },
          [&](std::ostream& out) { write_json(result, out); }, std::move(as_html)};
}

struct Inconsistent : std::exception {
  explicit Inconsistent(const Conflict& conflict) : document(std::make_shared<Document>(conflict)) {}

  std::shared_ptr<const Document> document;
};

}  // namespace hornbook
