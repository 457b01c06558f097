// Whether two bases give the same answers in every case, with a case where they do not.
#pragma once

#include <array>
#include <ostream>

#include <functional>
#include "analysis/diff/parting.hpp"
#include "analysis/solvers/budget.hpp"

namespace hornbook {

struct Version {
  Program program;
  Facts given{};  // in every case
};

// The facts of one source. They may be about an input that only one of two versions has.
void give_to_all(std::vector<Version>& versions, const std::function<Facts(const KnowledgeBase&)>& read_for);

struct GoalDiff {
  enum class Result : std::uint8_t { Same, Differs, Undecided, Added, Removed };

  std::string name;
  Result result = Result::Same;
  std::string reason{};  // for Undecided
  Facts example{};       // The engine has confirmed it.
  Value old_value{};
  Value new_value{};
  std::optional<Parting> parting{};
};

std::string_view result_name(GoalDiff::Result result);

struct BaseDiff {
  // A case that is consistent under one base, and not under the other.
  struct OneSided {
    bool is_old_consistent;
    Facts example;
    std::string conflict;
  };

  std::vector<GoalDiff> goals{};
  std::vector<OneSided> one_sided{};
  std::vector<std::string> notes{};

  bool is_one_sided_open = false;  // A note says why.

  bool differs() const;
  bool is_complete() const;
};

// Over the cases in which all inputs are known.
BaseDiff diff_bases(const Version& old_one, const Version& new_one, const SearchOptions& search = {});

void write_text(const BaseDiff& diff, std::ostream& out);
void write_json(const BaseDiff& diff, std::ostream& out);

}  // namespace hornbook
