// The result of a case, for the person whom it is about.
#pragma once

#include <ostream>
#include <vector>

#include "consult/interview.hpp"
#include "consult/letter/letter.hpp"

namespace hornbook {

struct CaseReport {
  CaseReport(Case consistent, std::vector<Atom> asked, bool with_instead = true);
  explicit CaseReport(const Interview& interview) : CaseReport(interview, interview.snapshot()) {}

  Letter letter(bool can_fold = false) const;
  std::vector<std::string> reasons(const Decision& decision) const;  // of that one by itself

  Case subject;
  std::vector<Atom> goals;
  std::vector<Decision> decisions;
  bool in_full = false;  // and not on one page

 private:
  CaseReport(const Interview& interview, const Case& state) : CaseReport(state, interview.goals(state)) {}
};

void write_json(const CaseReport& report, std::ostream& out);

}  // namespace hornbook
