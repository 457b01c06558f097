// The interview as a state machine. The terminal, `next`, the web page and the library all drive it.
#pragma once

#include <optional>
#include <vector>

#include "consult/planner.hpp"
#include "explain/conflict.hpp"

namespace hornbook {

class Interview {
 public:
  // With no `goals`, those of the base.
  Interview(Program program, Facts facts, bool closed_world = false, std::vector<Target> goals = {});

  // Replaces what was said of these names. If that contradicts the rest, it only returns the conflict.
  std::optional<Conflict> set(const Facts& facts, const std::vector<Name>& dropped = {});
  std::optional<Conflict> retract(const Name& name) { return set({}, {name}); }
  bool undo();  // false when there is nothing to undo
  void forget_history() { history_.clear(); }

  std::optional<Question> question() const;  // nothing when the interview is over

  const Program& program() const { return program_; }
  const Session& session() const { return actual_; }
  const KnowledgeBase& kb() const { return actual_.kb(); }
  const Facts& facts() const { return actual_.facts(); }
  // A fresh run on the same facts, for explanations.
  Case snapshot(const std::vector<Name>& mentioned = {}) const;
  std::vector<Atom> goals(const Case& state) const;

 private:
  struct Edit {
    std::vector<Name> names;
    Facts facts;  // in place of whatever was said of the names
  };

  Edit apply(const Edit& edit);  // returns the edit that reverses it
  Session start(Facts facts, bool closed_world) const;
  void plan_afresh();

  Program program_;
  std::vector<Target> goals_;
  Session actual_;
  std::optional<Session> planning_;  // An input with a default is still asked for, so there it stays unknown.
  std::vector<Edit> history_;
};

}  // namespace hornbook
