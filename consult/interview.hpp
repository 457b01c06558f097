// The interview as a state machine. The terminal, `next`, the web page and the library all drive it.
#pragma once

#include <optional>
#include <vector>

#include "consult/planner.hpp"
#include "consult/relevance.hpp"
#include "engine/live_session.hpp"
#include "explain/conflict.hpp"

namespace hornbook {

class Interview {
 public:
  // With no `goals`, those of the base. The `purpose` is that of `session()`.
  Interview(Program program, Facts facts, bool closed_world = false, std::vector<Target> goals = {},
            RunFor purpose = RunFor::Explanations);

  // Replaces what was said of these names. If that contradicts the rest, it only returns the conflict.
  std::optional<Conflict> set(const Facts& facts, const std::vector<Name>& dropped = {});
  std::optional<Conflict> retract(const Name& name) { return set({}, {name}); }
  std::optional<Conflict> answer(const Edit& edit);  // the same, where a changed answer keeps its place
  bool undo();                                       // false when there is nothing to undo

  // The same, with no undo, and with the conflict left to be worked out if it is wanted. Returns the facts
  // that it replaced, or nothing if it was refused.
  std::optional<Facts> attempt(const Edit& edit);
  Conflict conflict_of(const Edit& edit) const;

  std::optional<Question> question() const;      // nothing when the interview is over
  std::optional<std::size_t> most_left() const;  // questions, the next one included, where that can be told
  // In a base with sections: the next question, the others on its screen, and then one for each later
  // section.
  std::vector<Question> questions_ahead() const;

  const Program& program() const { return actual_.program(); }
  LiveSession& live() { return actual_; }
  const Session& session() const { return actual_.session(); }
  const KnowledgeBase& kb() const { return planning().kb(); }  // that questions are about
  const Facts& facts() const { return session().facts(); }
  // A fresh run on the same facts, for explanations.
  Case snapshot(const std::vector<Name>& mentioned = {}) const;
  std::vector<Atom> goals(const Case& state) const;

 private:
  Facts apply(const Edit& edit);
  Facts exclusions_kept(const Edit& edit) const;
  Edit completed(Edit edit) const;
  std::optional<Facts> attempt_as_it_is(const Edit& edit);
  const Session& planning() const;

  std::span<const Atom> planned_goals(std::vector<Atom>& atoms) const;
  std::optional<Question> relevant_question(std::span<const Atom> goals) const;

  std::vector<Target> goals_;
  LiveSession actual_;
  // Questions are chosen on a grounding, in which an input with a default stays unknown until it is asked.
  mutable std::optional<Session> planning_;
  mutable std::shared_ptr<Relevance::Wiring> wiring_;
  std::vector<Edit> history_;
  bool has_many_inputs_ = false;  // so that a count of them would help nobody
};

}  // namespace hornbook
