#include "explain/undefined.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "explain/citation.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostNotes = 10;

// One that rules could have given a value, and none does.
Atom valueless_operand(const Session& session, ClauseId compute) {
  for (const Literal operand : session.kb().body(compute)) {
    const AtomInfo& info = session.kb().atoms[operand.atom()];
    if ((info.concluded || info.method != Method::Stated) && session.has_no_value(operand.atom()))
      return operand.atom();
  }
  return kNone;
}

class UndecidedWalk {
 public:
  explicit UndecidedWalk(const Session& session) : session_(&session), kb_(&session.kb()) {}

  void from(Atom goal, std::vector<UndefinedExpression>& found) {
    for (reach(goal); !open_.empty();) {
      const Atom atom = open_.back();
      open_.pop_back();
      if (kb_->atoms[atom].is_attribute()) {
        for (const Atom value : kb_->attribute(atom).values) reach(value);
      }
      for (const bool positive : {true, false}) {
        for (const ClauseId clause : kb_->clauses_for(Literal::of(atom, positive))) {
          if (is_undefined(clause)) found.push_back({atom, goal});
          if (session_->state().is_dead(clause)) continue;
          for (const Literal member : kb_->body(clause)) reach(member.atom());
        }
      }
    }
  }

 private:
  void reach(Atom atom) {
    if (session_->truth(atom) == Truth::Unknown && seen_.insert(atom).second) open_.push_back(atom);
  }
  bool is_undefined(ClauseId clause) const {
    return kb_->clauses[clause].kind == ClauseKind::Compute &&
           (session_->state().is_met(clause) || valueless_operand(*session_, clause) != kNone);
  }

  const Session* session_;
  const KnowledgeBase* kb_;
  std::vector<Atom> open_;
  std::unordered_set<Atom> seen_;
};

}  // namespace

std::vector<UndefinedExpression> undefined_expressions(const Session& session, std::span<const Atom> goals) {
  std::vector<UndefinedExpression> found;
  if (session.kb().computations.empty()) return found;
  UndecidedWalk walk(session);
  for (const Atom goal : goals) walk.from(goal, found);
  return found;
}

std::string undefined_reason(const Session& session, Atom sum) {
  const Atom lacking = valueless_operand(session, session.kb().clauses_for(Literal::of(sum))[0]);
  if (lacking != kNone) return session.kb().text(lacking) + " has no value";
  const auto held = [&](Atom operand) -> const Value& { return session.state().held(operand); };
  const std::string_view why = session.kb().computation(sum).evaluate(held).why_undefined;
  return fmt::format("{} {}", worked_out(session, sum), why.empty() ? "has no value" : why);
}

std::vector<std::string> undefined_notes(const Session& session, std::span<const Atom> goals) {
  const KnowledgeBase& kb = session.kb();
  std::vector<std::string> notes;
  for (const auto& [sum, goal] : undefined_expressions(session, goals)) {
    if (notes.size() == kMostNotes) break;
    const std::string place = sum == goal ? "" : " (in " + condition_text(kb, Literal::of(sum)) + ")";
    std::string note =
        fmt::format("{} is unknown, as {}{}.", kb.text(goal), undefined_reason(session, sum), place);
    if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
  }
  return notes;
}

std::vector<std::string> list_notes(const Session& session) {
  std::vector<std::string> notes;
  for (const Atom list : session.kb().goal_lists) {
    if (session.truth(list) != Truth::Unknown) continue;
    const KnowledgeBase& kb = session.kb();
    notes.push_back(kb.atoms[list].is_list
                        ? "The list " + kb.text(list) + " is not given, so nothing is known of its members."
                        : "There may be " + kb.text(list) + ", as the answers leave that open.");
  }
  return notes;
}

std::vector<std::string> notes_on(const Session& session, std::span<const Atom> goals) {
  std::vector<std::string> notes = undefined_notes(session, goals);
  std::ranges::move(list_notes(session), std::back_inserter(notes));
  return notes;
}

}  // namespace hornbook
