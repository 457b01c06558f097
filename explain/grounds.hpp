// The few facts of a case that a goal's value rests on.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "explain/proof.hpp"

namespace hornbook {

struct Grounds {
  std::shared_ptr<const Proof> proof;  // from as few facts as were found, with the others withheld
  Premises roots;                      // of the goal
  // They give its value by themselves. Defaults count as facts. Each of many goals may rest on all of them,
  // so they are only copied out when they are wanted.
  std::function<Facts()> facts = [] { return Facts(); };
  bool minimal = true;  // false if the budget ran out before each was shown to be needed
};

class GroundsFinder : public std::enable_shared_from_this<GroundsFinder> {
 public:
  GroundsFinder(const Case& subject, std::span<const Atom> goals);

  Grounds of(std::size_t goal);  // by its place. One that is undecided has no facts.

 private:
  // Each is a name, or a whole list, by its place in `groups_`. They ascend.
  using Groups = std::vector<std::uint32_t>;
  // What a fact that is left out comes to, where its name is false unless it is given.
  enum class Absence : std::uint8_t { Unknown, False };

  void add(const Fact& fact);
  const std::uint32_t* group_of(const Step& step) const;  // null unless it is a fact
  bool rests_on_fact(Premises premises) const;
  Groups used_by(const Proof& proof, Premises roots) const;
  Facts facts_of(const Groups& groups) const;
  std::optional<Session> trial(Facts facts, Absence absence);
  std::optional<Session> trial(const Groups& groups, Absence absence) {
    return trial(facts_of(groups), absence);
  }
  Facts with_fewest_exclusions(Facts facts);
  Groups shrunk(Groups groups, Absence absence);
  Groups smallest(Groups groups);
  std::shared_ptr<const Proof> proof_in(Session session) const;

  Case subject_;
  std::span<const Atom> goals_;
  std::shared_ptr<const Proof> whole_;
  std::vector<Facts> groups_;
  std::unordered_map<Atom, std::uint32_t> group_of_;
  std::vector<bool> rests_on_fact_;  // by step of `whole_`
  Facts withheld_;
  Facts defaulted_;  // the facts whose names have a default
  bool has_closed_name_ = false;
  std::int64_t cost_ = 0;  // of a trial
  std::int64_t budget_ = 0;

  Atom goal_ = kNone;
  Groups needed_;  // All the other facts together do not give the goal's value.
  bool is_cut_short_ = false;
};

}  // namespace hornbook
