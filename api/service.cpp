#include "api/service.hpp"

#include "support/text.hpp"

namespace hornbook {
namespace {

std::vector<Atom> goals_of(const Case& state, const std::vector<Target>& targets) {
  std::vector<Atom> goals = targets.empty() ? state.reported(false) : std::vector<Atom>();
  for (const Target& target : targets) {
    if (!target.positive)
      throw InputError({"goal"}, "a report is about a name, whether it holds or not", "leave out the `not`");
    goals.push_back(state.atom_of(target));
  }
  return goals;
}

Answer answer_for(const Case& state, const Request& request) {
  const std::vector<Target>& targets = request.targets;
  switch (request.kind) {
    case Request::Kind::Run:
    case Request::Kind::Next: break;
    case Request::Kind::How:
      return Answer::of(
          How(state, targets.empty() ? std::nullopt : std::optional(targets.front()), request.all));
    case Request::Kind::WhyNot:
      return Answer::of(Obstacles{why_not(state, targets.front()), request.all, request.depth});
    case Request::Kind::Need: return Answer::of(find_need(state, targets.front(), request.limits));
    case Request::Kind::Report: {
      CaseReport report(state, goals_of(state, targets), request.with_instead);
      report.in_full = request.all;
      return Answer::of(std::move(report));
    }
  }
  return Answer::of(CaseValues{state, request.all});
}

// Returns the program that has the target.
Program read_name(const Program& program, const Request::Name& name, Request& request) {
  const FactReader reader(program.kb(), name.origin);
  if (request.kind != Request::Kind::Need) {
    request.targets = {reader.target(name.source, name.text)};
    return program;
  }
  const Aim aim(program, reader, name.source, name.text);
  request.targets = {aim.target};
  return aim.program;
}

}  // namespace

Answer answer(const Program& program, Request request) {
  const bool is_run = request.kind == Request::Kind::Run;
  const Program asked = request.name && !is_run ? read_name(program, *request.name, request) : program;
  if (request.targets.empty() &&
      (request.kind == Request::Kind::WhyNot || request.kind == Request::Kind::Need))
    throw InputError({"request"}, "this needs a `name`", "say which name it is about");
  if (request.kind == Request::Kind::Next) {
    Interview interview(asked, request.facts, request.closed_world, request.targets);
    if (interview.session().consistent()) return Answer::of(std::move(interview));
  }
  const Case state =
      is_run && !request.all
          ? Case::for_values(asked, std::move(request.facts), request.closed_world)
          : Case(asked, request.facts, request.closed_world, names_of(request.targets),
                 {.all_rules = request.all && !is_run && request.kind != Request::Kind::Report});
  if (state.consistent()) return answer_for(state, request);
  return Answer::of(Refusal{find_conflict(state),
                            request.kind == Request::Kind::Report ? std::optional(state) : std::nullopt});
}

Answer answer_check(const Program& program, const CheckOptions& options) {
  for (const std::string& code : options.allowed) {
    if (std::ranges::count(kFindingCodes, code) + std::ranges::count(kLintCodes, code) != 0) continue;
    throw InputError(
        {}, "no finding is called `" + code + "`",
        "the codes are " + listed({kFindingCodes.begin(), kFindingCodes.end()}, "and", kFindingCodes.size()));
  }
  return Answer::of(Checked{program, check(program, options)});
}

Answer answer_tests(const Program& program, bool closed_world) {
  return Answer::of(Tested{program, run_tests(program, closed_world)});
}

Answer answer_verify(const Program& program, const JsonText& proof) {
  return Answer::of(verify(program, proof));
}

Answer answer_solve(const Program& classical, const Facts& facts, double most_seconds) {
  return Answer::of(solve(classical, facts, std::chrono::duration<double>(most_seconds)));
}

Answer answer_diff(const std::vector<Version>& versions, const SearchOptions& search) {
  return Answer::of(diff_bases(versions.front(), versions.back(), search));
}

Answer answer_diff(const std::vector<Version>& versions, const std::string& cases_path,
                   const DiffOptions& options) {
  return Answer::of(diff_cases(versions.front(), versions.back(), cases_path, options));
}

Answer answer_diff(const std::vector<Version>& versions, const Population& population,
                   const FrameDiffOptions& options) {
  return Answer::of(diff_frames(versions.front(), versions.back(), population, options));
}

Answer answer_sweep(const std::vector<Version>& versions, const SweepRange& range, bool closed_world,
                    const SearchOptions& search) {
  return Answer::of(sweep(versions, range, closed_world, search));
}

}  // namespace hornbook
