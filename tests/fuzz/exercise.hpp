// Whatever has been read is also run, explained and verified.
#pragma once

#include <sstream>
#include <stdexcept>

#include "analysis/check/check.hpp"
#include "analysis/solve/solve.hpp"
#include "analysis/test/testing.hpp"
#include "api/service.hpp"
#include "explain/verify/verify.hpp"
#include "io/formats/exports.hpp"
#include "tests/fuzz/target.hpp"

namespace hornbook {

constexpr std::size_t kLargest = 3000;

inline void exercise(const Program& program, std::size_t test) {
  constexpr std::size_t kLargestSearched = 30;
  const KnowledgeBase& kb = program.kb();
  if (kb.atoms.size() > kLargest) return;
  std::ostringstream out;
  if (kb.classical) return write_text(solve(program, {}, std::chrono::seconds(1)), out);
  write_clauses(kb, out);
  Request request{.facts = program.tests().empty() ? Facts()
                                                   : program.tests()[test % program.tests().size()].given};
  request.kind = Request::Kind::How;
  request.with_instead = kb.literals.size() <= kLargestSearched;
  std::ostringstream proof;
  answer(program, request).write(Format::Json, proof);
  const std::string text = proof.str();
  if (const std::string reason = verify(program, {"proof", text}).reason; !reason.empty())
    throw std::logic_error(reason + text);
  if (!kb.goals.empty()) request.targets = {{kb.name(kb.goals.front())}};
  for (const Request::Kind kind :
       {Request::Kind::How, Request::Kind::Next, Request::Kind::WhyNot, Request::Kind::Report}) {
    request.kind = kind;
    if (!request.targets.empty()) answer(program, request).write(Format::Text, out);
  }
  if (kb.literals.size() > kLargestSearched) return;
  request.kind = Request::Kind::Need;
  if (!request.targets.empty()) answer(program, request).write(Format::Text, out);
  write_text(kb, run_tests(program, false), out);
  write_text(kb, check(program), false, out);
}

}  // namespace hornbook
