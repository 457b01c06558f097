// Each kind of answer in each of its formats.
#include <map>
#include <sstream>

#include "api/service.hpp"
#include "consult/questions.hpp"
#include "explain/documents.hpp"
#include "explain/drawing.hpp"
#include "explain/undefined.hpp"
#include "explain/values.hpp"

namespace hornbook {
namespace {

struct AnswerWriter {
  Format format;
  std::ostream* out;
  Screen screen;

  bool is_json() const { return format == Format::Json; }

  void write(const Outline& outline, std::size_t depth = SIZE_MAX) const {
    if (format == Format::Dot) return write_dot(outline, *out);
    if (format == Format::Svg) return write_svg(outline, *out);
    format == Format::Html ? write_html(outline, *out) : write_text(outline, *out, depth);
  }

  void write(const Letter& letter, const Case& state) const {
    format == Format::Html ? write_html(letter, state.session(), *out) : write_text(letter, screen, *out);
  }

  void operator()(const CaseValues& values) const {
    const Case& state = values.state;
    if (is_json()) return write_run_json(state, values.all, *out);
    const std::vector<Atom> names = state.reported(values.all);
    if (names.empty() && list_notes(state.session()).empty())
      *out << (state.kb().templates.empty() ? "The base has no goals. --all shows every name.\n"
                                            : "No goal holds.\n");
    write_values_text(state, names, *out);
  }

  void operator()(const How& how) const { is_json() ? write_json(how, *out) : write(outline_of(how)); }

  void operator()(const Obstacles& found) const {
    if (is_json()) return write_json(found.cause, *out);
    write(outline_of(found.cause, format == Format::Html || found.all ? SIZE_MAX : kRulesShown), found.depth);
  }

  void operator()(const Interview& interview) const {
    is_json() ? write_next_json(interview, *out) : write_next_text(interview, screen, *out);
  }

  void operator()(const CaseReport& report) const {
    is_json() ? write_json(report, *out) : write(report.letter(format == Format::Html), report.subject);
  }

  void operator()(const Refusal& refusal) const {
    if (is_json()) return write_json(refusal.conflict, *out);
    if (!refusal.letter_about) return write(outline_of(refusal.conflict));
    write(compose_letter(Contradiction(refusal.conflict)), *refusal.letter_about);
  }

  void operator()(const Checked& checked) const {
    const KnowledgeBase& kb = checked.program.kb();
    is_json() ? write_json(kb, checked.audit, *out) : write_text(kb, checked.audit, screen.colour, *out);
  }

  void operator()(const Tested& tested) const {
    const KnowledgeBase& kb = tested.program.kb();
    if (format == Format::Junit) return write_junit(kb, tested.run, *out);
    is_json() ? write_json(kb, tested.run, *out) : write_text(kb, tested.run, *out);
  }

  void operator()(const Sweep& sweep) const {
    if (format == Format::Csv) return write_csv(sweep, *out);
    if (format == Format::Svg) return write_svg(sweep, *out);
    if (format == Format::Html) return write_html(sweep, *out);
    is_json() ? write_json(sweep, *out) : write_text(sweep, *out);
  }

  void operator()(const auto& other) const { is_json() ? write_json(other, *out) : write_text(other, *out); }
};

}  // namespace

Format format_named(std::string_view name) {
  static const std::map<std::string_view, Format> formats{{"json", Format::Json}, {"dot", Format::Dot},
                                                          {"svg", Format::Svg},   {"html", Format::Html},
                                                          {"csv", Format::Csv},   {"junit", Format::Junit}};
  const auto found = formats.find(name);
  return found == formats.end() ? Format::Text : found->second;
}

template <class Kind>
Answer Answer::of(Kind result) {
  Answer answer;
  answer.result_ = std::make_shared<const Result>(std::in_place_type<Kind>, std::move(result));
  answer.write_ = [](const Result& held, Format format, std::ostream& out, Screen screen) {
    AnswerWriter{format, &out, screen}(std::get<Kind>(held));
  };
  return answer;
}

template Answer Answer::of(CaseValues);
template Answer Answer::of(How);
template Answer Answer::of(Obstacles);
template Answer Answer::of(Need);
template Answer Answer::of(Interview);
template Answer Answer::of(CaseReport);
template Answer Answer::of(Refusal);
template Answer Answer::of(Checked);
template Answer Answer::of(Tested);
template Answer Answer::of(Verification);
template Answer Answer::of(Solution);
template Answer Answer::of(BaseDiff);
template Answer Answer::of(CasesDiff);
template Answer Answer::of(Sweep);

bool Answer::is_ok() const {
  if (const auto* checked = as<Checked>()) return checked->audit.findings.empty();
  if (const auto* tested = as<Tested>()) return tested->run.failed() == 0;
  if (const auto* verified = as<Verification>()) return verified->reason.empty();
  if (const auto* solved = as<Solution>()) return solved->verdict.outcome != Outcome::None;
  if (const auto* diff = as<BaseDiff>()) return !diff->differs();
  if (const auto* diff = as<CasesDiff>()) return !diff->differs();
  return as<Refusal>() == nullptr;
}

bool Answer::is_complete() const {
  if (const auto* need = as<Need>()) return need->shortfall.empty();
  if (const auto* checked = as<Checked>()) return checked->audit.undecided.empty();
  if (const auto* diff = as<BaseDiff>()) return diff->is_complete();
  const auto* swept = as<Sweep>();
  return swept == nullptr ||
         std::ranges::all_of(swept->curves, [](const Curves& each) { return each.shortfall.empty(); });
}

bool Answer::has_html() const {
  return as<How>() != nullptr || as<Obstacles>() != nullptr || as<CaseReport>() != nullptr ||
         as<Refusal>() != nullptr || as<Sweep>() != nullptr;
}

void Answer::write(Format format, std::ostream& out, Screen screen) const {
  write_(*result_, format, out, screen);
}

std::string Answer::text(Format format) const {
  std::ostringstream out;
  write(format, out);
  return std::move(out).str();
}

}  // namespace hornbook
