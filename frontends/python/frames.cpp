// Arrow streams, in the capsules that Python's libraries pass them in.
#include "batch/block_queue.hpp"
#include "batch/chosen_goals.hpp"
#include "batch/frames/frame.hpp"
#include "batch/frames/population.hpp"
#include "frontends/python/calls.hpp"

namespace hornbook {
namespace {

constexpr const char* kStreamCapsule = "arrow_array_stream";
using OwnedStream = ArrowOwner<ArrowArrayStream>;

OwnedStream stream_in(nb::handle capsule) {
  auto* const offered = static_cast<ArrowArrayStream*>(PyCapsule_GetPointer(capsule.ptr(), kStreamCapsule));
  if (offered == nullptr) throw nb::python_error();
  if (offered->release == nullptr)
    throw InputError({"frame"}, "this stream has been read already", "make it again");
  return OwnedStream(*offered);
}

FrameTable table_in(nb::handle capsule, const std::string& name) {
  OwnedStream stream = stream_in(capsule);
  return long_call([&] {
    FrameTable table(stream, name);
    table.read(stream);
    return table;
  });
}

// Each of `members` is a list, its key and its stream.
Population population_in(const Program& base, nb::handle capsule, const nb::list& members) {
  Population population{table_in(capsule, "frame")};
  for (const nb::handle each : members) {
    const std::string list = text_from(each[0], "the name of a list");
    population.lists.push_back(
        {list, text_from(each[1], "`on`"), table_in(each[2], "the frame of `" + list + "`")});
  }
  long_call([&] {
    population.join(base.kb());
    return true;
  });
  return population;
}

Program with_chosen_goals(const Program& base, const nb::list& goals, bool all) {
  std::vector<std::string> words;
  for (const nb::handle goal : goals) words.push_back(text_from(goal, "a goal"));
  return long_call([&] { return with_goals(base, words, all); });
}

Document diff_capsule(const nb::list& bases, nb::handle given, nb::handle capsule, const nb::list& members,
                      nb::handle weights, nb::handle by) {
  const std::vector<Version> both = versions_of(bases, given);
  const Population population = population_in(both.front().program, capsule, members);
  const FrameDiffOptions options{
      .threads = usual_threads(), .weights = text_from(weights, "`weights`"), .by = text_from(by, "`by`")};
  Document found = long_call([&] { return Document(answer_diff(both, population, options)); });
  warn_in_python(found.answer.as<CasesDiff>()->warnings);
  return found;
}

FrameAnswers screen_capsule(const Program& base, nb::handle capsule, const nb::list& members,
                            nb::handle given, bool closed_world, unsigned threads, unsigned decimals,
                            unsigned dates, unsigned numbers, nb::handle places) {
  const FrameOptions options{
      facts_from(base.kb(), given),
      closed_world,
      threads == 0 ? usual_threads() : threads,
      {.decimals = std::array{Decimals::Unknown, Decimals::Point, Decimals::Comma}.at(decimals),
       .dates = std::array{DateOrder::Unknown, DateOrder::DayFirst, DateOrder::MonthFirst}.at(dates)},
      {static_cast<NumberFormat::Kind>(numbers),
       places.is_none() ? NumberFormat::kUsualPlaces
                        : std::min(nb::cast<unsigned>(places), NumberFormat::kMostPlaces),
       !places.is_none()}};
  if (!members.empty()) {
    const Population population = population_in(base, capsule, members);
    return long_call([&] { return screen_population(base, population, options); });
  }
  OwnedStream cases = stream_in(capsule);
  return long_call([&] { return screen_frame(base, cases, options); });
}

nb::capsule capsule_of(const FrameAnswers& answers, nb::handle /*requested_schema*/) {
  ArrowArrayStream stream = as_stream(answers);
  return {std::make_unique<OwnedStream>(stream).release(), kStreamCapsule, [](void* owned) noexcept {
            const std::unique_ptr<OwnedStream> dropped(static_cast<OwnedStream*>(owned));
          }};
}

void warn_of_frame(const FrameAnswers& answers) {
  warn_in_python(answers.warnings);
  const auto warn = [](const std::string& text, const char* code) {
    if (!text.empty()) nb::module_::import_("hornbook._results").attr("warn")(python_text(text), code);
  };
  warn(answers.note, "division-by-zero");
  for (const FrameAnswers& members : answers.members) warn(members.strays, "stray-member");
}

nb::list cells_as_json(const nb::list& cells) {
  nb::list texts;
  for (const nb::handle cell : cells) texts.append(python_text(cell_as_json(cell)));
  return texts;
}

nb::list inputs_among(const Program& base, const nb::list& headers, nb::handle list) {
  std::vector<std::string> texts;
  for (const nb::handle header : headers) texts.push_back(text_from(header, "the name of a column"));
  nb::list places;
  for (const std::size_t place : input_columns(base, texts, text_from(list, "the name of a list")))
    places.append(place);
  return places;
}

}  // namespace

void bind_frames(nb::module_& module) {
  nb::class_<FrameAnswers>(module, "Answers")
      .def("__arrow_c_stream__", capsule_of, nb::arg("requested_schema") = nb::none())
      .def(
          "of_members",
          [](const FrameAnswers& answers, std::size_t list) { return answers.members.at(list); },
          nb::arg("place"))
      .def("warn", warn_of_frame);
  module.def("inputs_among", inputs_among, nb::arg("base"), nb::arg("headers"), nb::arg("list_name"))
      .def("with_goals", with_chosen_goals, nb::arg("base"), nb::arg("goals"), nb::arg("all"))
      .def("diff_frames", diff_capsule, nb::arg("bases"), nb::arg("given").none(), nb::arg("capsule"),
           nb::arg("members"), nb::arg("weights"), nb::arg("by"))
      .def("batch", screen_capsule, nb::arg("base"), nb::arg("capsule"), nb::arg("members"),
           nb::arg("given").none(), nb::arg("closed_world"), nb::arg("threads"), nb::arg("decimals"),
           nb::arg("dates"), nb::arg("numbers"), nb::arg("places").none())
      .def("cells_as_json", cells_as_json, nb::arg("cells"));
}

}  // namespace hornbook
