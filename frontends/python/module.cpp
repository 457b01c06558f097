// The extension module. The package beside it gives it its documented face.
#include <unistd.h>
#include "api/service.hpp"
#include "frontends/python/calls.hpp"

namespace hornbook {
namespace {

template <class... Arguments>
void set_error(const char* maker, Arguments&&... arguments) {
  const nb::object error =
      nb::module_::import_("hornbook._results").attr(maker)(std::forward<Arguments>(arguments)...);
  PyErr_SetObject(error.type().ptr(), error.ptr());
}

void set_error(const InputError& error) {
  const Diagnostic& first = error.diagnostics().front();
  nb::list faults;
  for (const Diagnostic& each : error.diagnostics()) {
    if (each.severity == Severity::Error)
      faults.append(nb::make_tuple(python_text(each.fault.empty() ? each.code : each.fault),
                                   python_text(each.path), python_text(each.message),
                                   python_text(each.hint)));
  }
  set_error("error_of", python_text(error.what()), python_text(first.message), python_text(first.hint),
            python_text(first.place.file), first.place.line, first.place.column, faults);
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_error(error);
  } catch (const Fault& fault) {
    set_error(InputError({}, fault.message, fault.hint));
  } catch (const Inconsistent& conflict) {
    set_error("conflict_of", Document(*conflict.document));
  }
}

PyThreadState*& released_state() {
  thread_local PyThreadState* state = nullptr;  // NOLINT(*-non-const-global-variables)
  return state;
}

// Once the interpreter is ending, Python stops a daemon thread that asks for the GIL by unwinding its stack.
// No destructor may be left that way, so the thread sleeps here until the process ends.
[[gnu::noinline]] void take_gil() {
  struct Sleeper {
    bool is_unwound = true;
    ~Sleeper() {
      while (is_unwound) pause();
    }
  } sleeper;
  PyEval_RestoreThread(released_state());
  sleeper.is_unwound = false;
}

}  // namespace

WithoutGil::WithoutGil() { released_state() = PyEval_SaveThread(); }
WithoutGil::~WithoutGil() { take_gil(); }

bool has_signal() {
  take_gil();
  const bool has_raised = PyErr_CheckSignals() != 0;
  released_state() = PyEval_SaveThread();
  return has_raised;
}

}  // namespace hornbook

NB_MODULE(_core, module) {       // NOLINT
  using namespace hornbook;      // NOLINT(*-using-namespace)
  nb::set_leak_warnings(false);  // They would blame us for what a user's daemon threads still hold at exit.
  nb::register_exception_translator(translate_error);
  module.attr("version") = HORNBOOK_VERSION;
  nb::class_<Document>(module, "Document")
      .def_prop_ro("ok", [](const Document& self) { return self.answer.is_ok(); })
      .def_prop_ro("text", [](const Document& self) { return python_text(self.text); })
      .def_prop_ro("json", [](const Document& self) { return python_text(self.json); })
      .def("html", [](const Document& self) {
        return python_text(self.answer.has_html() ? long_call([&] { return self.answer.text(Format::Html); })
                                                  : "");
      });
  bind_base(module);
  bind_session(module);
  bind_frames(module);
}
