// A compiled base, and the calls that need no session.
#include <algorithm>
#include <sstream>

#include "api/bindings.hpp"
#include "api/openapi.hpp"
#include "api/requests.hpp"
#include "batch/block_queue.hpp"
#include "frontends/python/calls.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string bytes_from(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

std::string path_from(const nb::bytes& path) {
  const std::string text = bytes_from(path);
  if (text.find('\0') != std::string::npos) throw InputError({}, "a path cannot hold a zero byte");
  return text == "-" ? "./-" : text;
}

Program base_from_file(const nb::bytes& path, nb::handle encoding) {
  const Reading reading{.encoding = text_from(encoding, "the encoding"), .for_many_cases = true};
  return long_call([&, file = path_from(path)] { return load_file(file, reading); });
}

// The first is the main file, and the others stand in for those that it names.
Program base_from_texts(const nb::list& files) {
  std::vector<std::pair<std::string, std::string>> texts;
  for (const nb::handle file : files)
    texts.emplace_back(path_from(nb::bytes(file[0])), text_from(file[1], "the rules"));
  return long_call([&] {
    Sources others;
    for (const auto& [path, text] : std::span(texts).subspan(1)) others.add(path, TextBuffer(text));
    return load_text(texts.front().first, texts.front().second, {.texts = &others, .for_many_cases = true});
  });
}

nb::list texts_of_base(const Program& base) {
  nb::list files;
  for (const auto& file : base.kb().sources.files()) {
    if (file->origins.empty())
      files.append(nb::make_tuple(nb::bytes(file->path.data(), file->path.size()), python_text(file->text)));
  }
  return files;
}

nb::dict describe(const Program& base) {
  const KnowledgeBase& kb = base.kb();
  nb::dict parts;
  parts["name"] = python_text(kb.title.empty() ? kb.sources.files().front()->name : kb.title);
  parts["goals"] = python_texts(goal_texts(kb));
  parts["inputs"] = python_texts(input_texts(kb));
  return parts;
}

nb::list warnings_of_base(const Program& base) {
  nb::list texts;
  for (const Diagnostic& warning : warnings_of(base.kb())) texts.append(python_text(render(warning)));
  return texts;
}

void warn_of_base(const Program& base, const nb::list& allowed) {
  warn_in_python(warnings_but(base.kb(), texts_from(allowed, "a code")));
}

Answer consistent_answer(const Program& base, Request request) {
  const auto run = [&] {
    Answer found = answer(base, std::move(request));
    if (!found.is_ok()) throw Inconsistent(found);
    return found;
  };
  // Taking the GIL back from a busy thread takes a thousand times as long as a small case.
  return base.kb().is_large() || !base.kb().templates.empty() ? long_call(run) : run();
}

nb::dict run_case(const Program& base, nb::handle given, bool closed_world, bool all) {
  const Answer found = consistent_answer(
      base, {.facts = facts_from(base.kb(), given), .closed_world = closed_world, .all = all});
  return python_values(*found.as<CaseValues>());
}

nb::str decide_case(const Program& base, nb::handle given, bool closed_world, bool ignores_unknown,
                    bool inputs_only) {
  const Json object = json_of_facts(given);
  JsonFaults faults({"facts", {}, 0}, object);
  faults.ignores_unknown = ignores_unknown;
  Request request{
      .facts = FactReader(base.kb(), {.gives_only_inputs = inputs_only}).from_json(object, faults),
      .closed_world = closed_world};
  faults.throw_if_any();
  return python_text(document_of(consistent_answer(base, std::move(request)), faults.ignored()));
}

nb::str schema_of(const Program& base) {
  std::ostringstream out;
  write_openapi(base, out);
  return python_text(out.view());
}

Document check_base(const Program& base, const nb::list& allowed, const nb::tuple& limits) {
  const CheckOptions options{texts_from(allowed, "a code"), search_options(limits)};
  return long_call([&] { return Document(answer_check(base, options)); });
}

Document diff_all_cases(const nb::list& bases, nb::handle given, const nb::tuple& limits) {
  const std::vector<Version> both = versions_of(bases, given);
  return long_call([&, search = search_options(limits)] { return Document(answer_diff(both, search)); });
}

Document diff_table(const nb::list& bases, nb::handle given, const nb::bytes& cases) {
  const std::vector<Version> both = versions_of(bases, given);
  Document found = long_call([&, path = path_from(cases)] {
    return Document(answer_diff(both, path, {.threads = usual_threads()}));
  });
  warn_in_python(found.answer.as<CasesDiff>()->warnings);
  return found;
}

Document sweep_bases(const nb::list& bases, nb::handle given, nb::handle name, nb::handle start,
                     nb::handle stop, nb::handle step, const nb::list& goals, const nb::tuple& limits) {
  const std::vector<Version> versions = versions_of(bases, given);
  const FactReader reader(versions.front().program.kb());
  const Name input = reader.target("name", text_from(name, "the name")).name;
  const Type type = reader.type_of(input) == Type::Date ? Type::Date : Type::Number;
  SweepRange range{.name = input,
                   .from = number_from(start, "start", type),
                   .to = number_from(stop, "stop", type),
                   .type = type};
  for (const nb::handle goal : goals)
    range.goals.push_back(reader.target("goals", text_from(goal, "a goal")).name);
  if (!step.is_none()) range.step = number_from(step, "step");
  range.spelt = {"start", "stop", "step"};
  return long_call([&, search = search_options(limits)] {
    return Document(answer_sweep(versions, range, false, search));
  });
}

Document verify_proof(const Program& base, nb::handle proof) {
  return long_call([&, text = text_from(proof, "the proof")] {
    return Document(answer_verify(base, {"proof", text}));
  });
}

}  // namespace

std::vector<Version> versions_of(const nb::list& bases, nb::handle given) {
  std::vector<Version> versions;
  for (const nb::handle base : bases) versions.push_back({nb::cast<const Program&>(base)});
  if (nb::isinstance<nb::str>(given) || !nb::hasattr(given, "items")) {
    give_to_all(versions, [&](const KnowledgeBase& kb) { return facts_from(kb, given); });
    return versions;
  }
  for (const nb::handle item : nb::list(given.attr("items")())) {
    nb::dict one;
    one[item[0]] = item[1];
    give_to_all(versions, [&](const KnowledgeBase& kb) { return facts_from(kb, one); });
  }
  return versions;
}

// `limits` are the effort, the seconds or None, and the members.
SearchOptions search_options(const nb::tuple& limits) {
  return {nb::cast<std::size_t>(limits[0]),
          limits[1].is_none() ? Deadline::max() : deadline_in(nb::cast<double>(limits[1])),
          nb::cast<std::size_t>(limits[2])};
}

void bind_base(nb::module_& module) {
  const auto any = [](const char* name) { return nb::arg(name).none(); };
  nb::class_<Program>(module, "Program")
      .def("texts", texts_of_base)
      .def("describe", describe)
      .def("warnings", warnings_of_base)
      .def("warn", warn_of_base, nb::arg("allowed"))
      .def("run", run_case, any("facts"), nb::arg("closed_world"), nb::arg("all"))
      .def("decide", decide_case, any("facts"), nb::arg("closed_world"), nb::arg("ignore_unknown"),
           nb::arg("inputs_only"))
      .def("digest", [](const Program& base) { return python_text(base.digest()); })
      .def("schema", schema_of)
      .def("check", check_base, nb::arg("allowed"), nb::arg("limits"))
      .def("verify", verify_proof, any("proof"));
  module.def("from_file", base_from_file, nb::arg("path"), any("encoding"))
      .def("from_texts", base_from_texts, nb::arg("files"))
      .def("diff", diff_all_cases, nb::arg("bases"), any("given"), nb::arg("limits"))
      .def("diff_table", diff_table, nb::arg("bases"), any("given"), nb::arg("cases"))
      .def("sweep", sweep_bases, nb::arg("bases"), any("given"), any("name"), any("start"), any("stop"),
           any("step"), nb::arg("goals"), nb::arg("limits"));
}

}  // namespace hornbook
