// One case whose facts change.
#include <mutex>

#include "analysis/need/need.hpp"
#include "api/service.hpp"
#include "consult/prompt.hpp"
#include "consult/questions.hpp"
#include "consult/report.hpp"
#include "explain/documents.hpp"
#include "frontends/python/calls.hpp"

namespace hornbook {
namespace {

class PythonSession {
 public:
  PythonSession(const Program& base, nb::handle facts, bool closed_world)
      : base_(base),
        closed_world_(closed_world),
        interview_(long_call([&, given = facts_from(base.kb(), facts)] {
          auto made =
              std::make_unique<Interview>(base, given, closed_world, std::vector<Target>(), RunFor::Values);
          if (!made->session().consistent()) throw Inconsistent(find_conflict(made->snapshot()));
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
    const Value value = locked([&] { return interview_->live().value(asked); });
    if (const auto* truth = std::get_if<bool>(&value)) return nb::bool_(*truth == asked.positive);
    return python_value(value, is_declared_whole(base_.kb(), asked.name));
  }

  double certainty(nb::handle name) {
    const Target asked = target(name);
    const Case state =
        long_call([&, now = facts()] { return Case(base_, now, closed_world_, {asked.name}); });
    if (const Value known = state.value_of(asked); is_known(known))
      return (known != Value(false)) == asked.positive ? 1 : -1;
    return state.certainties().of(Literal::of(state.atom_of(asked), asked.positive));
  }

  nb::dict values(bool all) {
    const Case state = long_call([&, now = facts()] {
      return all ? Case(base_, now, closed_world_) : Case::for_values(base_, now, closed_world_);
    });
    return python_values(state.session(), state.reported(all));
  }

  nb::str facts_as_json() {
    std::ostringstream out;
    JsonWriter json(out);
    write_facts(json, facts());
    return python_text(out.view());
  }

  nb::object next_question() {
    struct Asked {
      std::string name;
      Prompt prompt;
      std::vector<std::string> why{};
    };
    const std::optional<Asked> asked = locked([&]() -> std::optional<Asked> {
      const auto next = interview_->question();
      if (!next) return std::nullopt;
      const KnowledgeBase& kb = interview_->kb();
      Asked found{kb.atoms[next->input].is_list ? kb.name(next->input).word : kb.text(next->input),
                  {*interview_, next->input}};
      for (const auto& purpose : next->why) found.why.push_back(purpose_text(*interview_, purpose));
      return found;
    });
    if (!asked) return nb::none();
    constexpr std::array kTypes{"yes/no", "one of", "number", "date", "text", "list", "list"};
    nb::dict choices;
    nb::list why;
    for (const auto& [value, label] : asked->prompt.options)
      choices[python_value(value)] = python_text(label);
    for (const std::string& each : asked->why) why.append(python_text(each));
    return nb::make_tuple(python_text(asked->name),
                          kTypes.at(static_cast<std::size_t>(asked->prompt.control)),
                          python_text(asked->prompt.question), python_text(asked->prompt.hint), choices, why);
  }

  Document explain(bool is_why_not, nb::handle name) {
    Request request{is_why_not ? Request::Kind::WhyNot : Request::Kind::How, facts(), closed_world_};
    if (is_why_not || !name.is_none()) request.targets = {target(name)};
    const auto writer = [&](Format format) {
      return [base = base_, request, format](std::ostream& out) { answer(base, request, format, out); };
    };
    return long_call(
        [&] { return Document(true, writer(Format::Text), writer(Format::Json), writer(Format::Html)); });
  }

  Document need(nb::handle condition, const nb::list& kept, std::size_t limit, std::size_t effort) {
    Request request{Request::Kind::Need, facts(), closed_world_};
    request.limits = {limit, effort};
    for (const nb::handle name : kept) request.limits.kept.push_back(target(name).name);
    return long_call([&, text = text_from(condition, "the condition")] {
      const Program asked = set_target(base_, FactReader(base_.kb()), "name", text, request);
      const Case state(asked, request.facts, closed_world_, names_of(request.targets));
      return document_of(true, find_need(state, request.targets.front(), request.limits));
    });
  }

  Document report(bool with_instead) {
    return long_call([&, now = facts()] {
      const Case state(base_, now, closed_world_);
      const CaseReport result(state, state.reported(false), with_instead);
      const Letter letter = result.letter();
      return Document(
          true, [&](std::ostream& out) { write_text(letter, {}, out); },
          [&](std::ostream& out) { write_json(result, out); },
          [letter, state](std::ostream& out) { write_html(letter, state.session(), out); });
    });
  }

 private:
  // Work on the interview is never interrupted, as that would leave it half changed.
  template <class Work>
  std::invoke_result_t<Work> locked(Work work) {
    const Interruption never([] { return false; });
    const nb::gil_scoped_release released;
    const std::lock_guard lock(mutex_);
    return work();
  }

  Facts facts() {
    return locked([&] { return interview_->facts(); });
  }
  Target target(nb::handle name) const {
    return FactReader(base_.kb()).target("name", text_from(name, "a name"));
  }
  void change(const Edit& edit) {
    locked([&] {
      if (!interview_->attempt(edit)) throw Inconsistent(interview_->conflict_of(edit));
    });
  }

  Program base_;
  bool closed_world_;
  std::mutex mutex_;
  std::unique_ptr<Interview> interview_;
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
      .def("need", &PythonSession::need, name, nb::arg("kept"), nb::arg("limit"), nb::arg("effort"))
      .def("report", &PythonSession::report, nb::arg("with_instead"));
}

}  // namespace hornbook
