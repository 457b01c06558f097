// Arrow streams, in the capsules that Python's libraries pass them in.
#include "batch/block_queue.hpp"
#include "batch/frames/frame.hpp"
#include "frontends/python/calls.hpp"

namespace hornbook {
namespace {

constexpr const char* kStreamCapsule = "arrow_array_stream";
using OwnedStream = ArrowOwner<ArrowArrayStream>;

FrameAnswers screen_capsule(const Program& base, nb::handle capsule, nb::handle given, bool closed_world,
                            unsigned threads, unsigned decimals, unsigned dates, unsigned numbers,
                            nb::handle places) {
  auto* const offered = static_cast<ArrowArrayStream*>(PyCapsule_GetPointer(capsule.ptr(), kStreamCapsule));
  if (offered == nullptr) throw nb::python_error();
  if (offered->release == nullptr)
    throw InputError({"frame"}, "this stream has been read already", "make it again");
  OwnedStream cases(*offered);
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
  if (!answers.note.empty())
    nb::module_::import_("hornbook._results").attr("warn")(python_text(answers.note), "division-by-zero");
}

nb::list cells_as_json(const nb::list& cells) {
  nb::list texts;
  for (const nb::handle cell : cells) texts.append(python_text(cell_as_json(cell)));
  return texts;
}

nb::list inputs_among(const Program& base, const nb::list& headers) {
  std::vector<std::string> texts;
  for (const nb::handle header : headers) texts.push_back(text_from(header, "the name of a column"));
  nb::list places;
  for (const std::size_t place : input_columns(base, texts)) places.append(place);
  return places;
}

}  // namespace

void bind_frames(nb::module_& module) {
  nb::class_<FrameAnswers>(module, "Answers")
      .def("__arrow_c_stream__", capsule_of, nb::arg("requested_schema") = nb::none())
      .def("warn", warn_of_frame);
  module.def("inputs_among", inputs_among, nb::arg("base"), nb::arg("headers"))
      .def("batch", screen_capsule, nb::arg("base"), nb::arg("capsule"), nb::arg("given").none(),
           nb::arg("closed_world"), nb::arg("threads"), nb::arg("decimals"), nb::arg("dates"),
           nb::arg("numbers"), nb::arg("places").none())
      .def("cells_as_json", cells_as_json, nb::arg("cells"));
}

}  // namespace hornbook
