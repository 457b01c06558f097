#include "api/service.hpp"

#include "consult/questions.hpp"
#include "consult/report.hpp"
#include "explain/documents.hpp"
#include "explain/drawing.hpp"
#include "explain/undefined.hpp"
#include "explain/values.hpp"
#include "io/formats/load.hpp"

namespace hornbook {
namespace {

void write(const Outline& outline, Format format, std::ostream& out, std::size_t depth = SIZE_MAX) {
  if (format == Format::Text) write_text(outline, out, depth);
  if (format == Format::Dot) write_dot(outline, out);
  if (format == Format::Svg) write_svg(outline, out);
  if (format == Format::Html) write_html(outline, out);
}

void write(const Letter& letter, const Case& state, const Request& request, Format format,
           std::ostream& out) {
  format == Format::Html ? write_html(letter, state.session(), out) : write_text(letter, request.screen, out);
}

void answer_consistent(const Case& state, const Request& request, Format format, std::ostream& out) {
  const bool json = format == Format::Json;
  if (request.kind == Request::Kind::Run) {
    if (json) return write_run_json(state, request.all, out);
    const std::vector<Atom> names = state.reported(request.all);
    if (names.empty() && list_notes(state.session()).empty())
      out << (state.kb().templates.empty() ? "The base has no goals. --all shows every name.\n"
                                           : "No goal holds.\n");
    write_values_text(state, names, out);
  } else if (request.kind == Request::Kind::How) {
    const How how(state, request.targets.empty() ? std::nullopt : std::optional(request.targets.front()),
                  request.all);
    json ? write_json(how, out) : write(outline_of(how), format, out);
  } else if (request.kind == Request::Kind::WhyNot) {
    const WhyNot cause = why_not(state, request.targets.front());
    const bool folds = format != Format::Html && !request.all;
    json ? write_json(cause, out)
         : write(outline_of(cause, folds ? kRulesShown : SIZE_MAX), format, out, request.depth);
  } else if (request.kind == Request::Kind::Need) {
    const Need need = find_need(state, request.targets.front(), request.limits);
    json ? write_json(need, out) : write_text(need, out);
  } else if (request.kind == Request::Kind::Report) {
    std::vector<Atom> goals = request.targets.empty() ? state.reported(false) : std::vector<Atom>();
    for (const Target& target : request.targets) {
      if (!target.positive)
        throw InputError({"goal"}, "a report is about a name, whether it holds or not",
                         "leave out the `not`");
      goals.push_back(state.atom_of(target));
    }
    const CaseReport report(state, std::move(goals), request.with_instead);
    json ? write_json(report, out) : write(report.letter(), state, request, format, out);
  } else {
    const Interview interview(state.program(), request.facts, request.closed_world, request.targets);
    json ? write_next_json(interview, out) : write_next_text(interview, request.screen, out);
  }
}

}  // namespace

Format format_named(std::string_view name) {
  if (name == "json" || name == "dot") return name == "json" ? Format::Json : Format::Dot;
  if (name == "svg" || name == "html") return name == "svg" ? Format::Svg : Format::Html;
  return Format::Text;
}

void write(const Conflict& conflict, Format format, std::ostream& out) {
  format == Format::Json ? write_json(conflict, out) : write(outline_of(conflict), format, out);
}

Program set_target(const Program& program, const FactReader& reader, const std::string& source,
                   std::string_view text, Request& request) {
  if (request.kind != Request::Kind::Need) {
    request.targets = {reader.target(source, text)};
    return program;
  }
  const Aim aim(program, reader, source, text);
  request.targets = {aim.target};
  return aim.program;
}

bool answer(const Program& program, const Request& request, Format format, std::ostream& out) {
  const Case state = request.kind == Request::Kind::Run && !request.all
                         ? Case::for_values(program, request.facts, request.closed_world)
                         : Case(program, request.facts, request.closed_world, names_of(request.targets),
                                {.all_rules = request.all && request.kind != Request::Kind::Run});
  if (state.consistent()) {
    answer_consistent(state, request, format, out);
  } else if (request.kind == Request::Kind::Report && format != Format::Json) {
    write(compose_letter(Contradiction(find_conflict(state))), state, request, format, out);
  } else {
    write(find_conflict(state), format, out);
  }
  return state.consistent();
}

}  // namespace hornbook
