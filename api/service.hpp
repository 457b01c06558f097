// One request, one answer. The command line, the server, the editor, Python and the installed header all come
// through here, so they agree. Only tables of cases have a door of their own, batch/batch.hpp, since they are
// streams.
#pragma once

#include <variant>

#include "analysis/check/check.hpp"
#include "analysis/diff/diff_cases.hpp"
#include "analysis/solve/solve.hpp"
#include "analysis/sweep/sweep.hpp"
#include "analysis/test/testing.hpp"
#include "consult/letter/printing.hpp"
#include "consult/report.hpp"
#include "explain/verify/verify.hpp"
#include "explain/wording.hpp"
#include "io/formats/load.hpp"

namespace hornbook {

enum class Format : std::uint8_t { Text, Json, Dot, Svg, Html, Csv, Junit };

Format format_named(std::string_view name);  // Text for any other word

// A question about one case.
struct Request {
  enum class Kind : std::uint8_t { Run, How, WhyNot, Need, Next, Report };

  // As the user wrote it. For Need, it may be any condition.
  struct Name {
    std::string text;
    std::string source = "name";
    Origin origin{};
  };

  Kind kind = Kind::Run;
  Facts facts{};
  bool closed_world = false;
  std::vector<Target>
      targets{};               // one for WhyNot and Need; at most one for How; the goals for Next and Report
  bool all = false;            // Run: every name. How: every rule that holds. WhyNot: fold no list of rules.
  std::optional<Name> name{};  // in place of the targets
  std::size_t depth = kDepthShown;
  NeedLimits limits{};
  bool with_instead = true;
};

struct CaseValues {
  Case state;
  bool all;
};

struct Obstacles {
  WhyNot cause;
  bool all;
  std::size_t depth;
};

struct Refusal {
  Conflict conflict;
  std::optional<Case> letter_about{};  // where a letter was asked for
};

struct Checked {
  Program program;
  Audit audit;
};

struct Tested {
  Program program;
  TestRun run;
};

// Data, which can be written in any format that suits its kind. Other formats give the text. It is cheap to
// copy.
class Answer {
 public:
  using Result = std::variant<CaseValues, How, Obstacles, Need, Interview, CaseReport, Refusal, Checked,
                              Tested, Verification, Solution, BaseDiff, CasesDiff, Sweep>;

  // Each kind brings its own writer, so a program that never makes one is spared that code.
  template <class Kind>
  static Answer of(Kind result);

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(result_.get());
  }

  bool is_ok() const;        // not a conflict, a finding, a failure or a difference
  bool is_complete() const;  // A search left nothing undecided.
  bool has_html() const;
  void write(Format format, std::ostream& out, Screen screen = {}) const;
  std::string text(Format format = Format::Text) const;

 private:
  Answer() = default;

  std::shared_ptr<const Result> result_;
  void (*write_)(const Result& result, Format format, std::ostream& out, Screen screen) = nullptr;
};

// Each throws InputError for a request that it cannot use.
Answer answer(const Program& program, Request request);  // a Refusal when the facts are inconsistent
Answer answer_check(const Program& program, const CheckOptions& options = {});
Answer answer_tests(const Program& program, bool closed_world);
Answer answer_verify(const Program& program, const JsonText& proof);
Answer answer_solve(const Program& classical, const Facts& facts, double most_seconds);
Answer answer_diff(const std::vector<Version>& versions,
                   const SearchOptions& search = {});  // of the first and the last
Answer answer_diff(const std::vector<Version>& versions, const std::string& cases_path,
                   const DiffOptions& options);
Answer answer_diff(const std::vector<Version>& versions, const Population& population,
                   const FrameDiffOptions& options);
Answer answer_sweep(const std::vector<Version>& versions, const SweepRange& range, bool closed_world,
                    const SearchOptions& search);

}  // namespace hornbook
