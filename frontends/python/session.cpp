// One case whose facts change.
#include <mutex>

#include "api/bindings.hpp"
#include "explain/documents.hpp"
#include "frontends/python/calls.hpp"

namespace hornbook {
namespace {

class PythonSession {
 public:
  PythonSession(const Program& base, nb::handle facts, bool closed_world)
      : base_(base), case_(long_call([&, given = facts_from(base.kb(), facts)] {
          auto made = std::make_unique<OpenCase>(base, given, closed_world);
          if (std::optional<Answer> refusal = made->refusal()) throw Inconsistent(*std::move(refusal));
          return made;
        })) {}

  void give(nb::handle facts) { change({{}, facts_from(base_.kb(), facts)}); }

  void retract(const nb::list& names) {
    Edit edit;
    for (const nb::handle name : names) edit.dropped.push_back(target(name).name);
    change(edit);
  }

  nb::object value(nb::handle name) {
    const Target asked = target(name);
    return python_value(locked([&] { return case_->value(asked); }),
                        is_declared_whole(base_.kb(), asked.name));
  }

  double certainty(nb::handle name) {
    return locked([&, asked = target(name)] { return case_->certainty(asked); });
  }

  nb::dict values(bool all) {
    Request asked = request(Request::Kind::Run);
    asked.all = all;
    return python_values(*long_call([&] { return answer(base_, asked); }).as<CaseValues>());
  }

  nb::str facts_as_json() {
    std::ostringstream out;
    JsonWriter json(out);
    write_facts(json, locked([&] { return case_->facts(); }));
    return python_text(out.view());
  }

  nb::object next_question() {
    const std::optional<OpenCase::Asked> asked = locked([&] { return case_->next_question(); });
    if (!asked) return nb::none();
    nb::dict choices;
    for (const auto& [value, label] : asked->prompt.options)
      choices[python_value(value)] = python_text(label);
    return nb::make_tuple(python_text(name_asked(*asked)), type_asked(*asked),
                          python_text(asked->prompt.question), python_text(asked->prompt.hint.text), choices,
                          python_texts(asked->why));
  }

  Document explain(bool is_why_not, nb::handle name) {
    Request asked = request(is_why_not ? Request::Kind::WhyNot : Request::Kind::How);
    if (is_why_not || !name.is_none()) asked.targets = {target(name)};
    return document_for(asked);
  }

  Document need(nb::handle condition, const nb::list& kept, std::size_t limit, const nb::tuple& limits) {
    Request asked = request(Request::Kind::Need);
    asked.limits = {limit, search_options(limits)};
    for (const nb::handle name : kept) asked.limits.kept.push_back(target(name).name);
    asked.name = {text_from(condition, "the condition")};
    return document_for(asked);
  }

  Document report(bool with_instead) {
    Request asked = request(Request::Kind::Report);
    asked.with_instead = with_instead;
    return document_for(asked);
  }

 private:
  // Work on the case is never interrupted, as that would leave it half changed.
  template <class Work>
  std::invoke_result_t<Work> locked(Work work) {
    const Interruption never([] { return false; });
    const WithoutGil released;
    const std::lock_guard lock(mutex_);
    return work();
  }

  Request request(Request::Kind kind) {
    return locked([&] { return case_->request(kind); });
  }

  Document document_for(const Request& asked) const {
    return long_call([&] { return Document(answer(base_, asked)); });
  }
  Target target(nb::handle name) const {
    return FactReader(base_.kb()).target("name", text_from(name, "a name"));
  }
  void change(const Edit& edit) {
    locked([&] {
      case_->change(edit);
      if (std::optional<Answer> refusal = case_->refusal()) throw Inconsistent(*std::move(refusal));
    });
  }

  Program base_;

  std::mutex mutex_;
  std::unique_ptr<OpenCase> case_;
};

}  // namespace

void bind_session(nb::module_& module) {
  const auto name = nb::arg("name").none();
  nb::class_<PythonSession>(module, "Session")
      .def(nb::init<const Program&, nb::handle, bool>(), nb::arg("base"), nb::arg("facts").none(),
           nb::arg("closed_world"))
      .def("give", &PythonSession::give, nb::arg("facts").none())
      .def("retract", &PythonSession::retract, nb::arg("names"))
      .def("value", &PythonSession::value, name)
      .def("certainty", &PythonSession::certainty, name)
      .def("values", &PythonSession::values, nb::arg("all"))
      .def("facts", &PythonSession::facts_as_json)
      .def("next_question", &PythonSession::next_question)
      .def("explain", &PythonSession::explain, nb::arg("is_why_not"), name)
      .def("need", &PythonSession::need, name, nb::arg("kept"), nb::arg("limit"), nb::arg("limits"))
      .def("report", &PythonSession::report, nb::arg("with_instead"));
}

}  // namespace hornbook
