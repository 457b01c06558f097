// Whether an answer could change a goal, by trying every way to answer the other open questions, 512 at a
// time. A comparison that takes arithmetic counts as an input of its own that can come out either way. A
// doubt is a reason to ask, and so is a goal that is computed, or rests on evidence or on a list that is
// still open.
#pragma once

#include <memory>
#include <span>

#include "engine/session.hpp"

namespace hornbook {

class Relevance {
 public:
  // The base as a circuit over its inputs. It serves for many answers, so the caller keeps it.
  struct Wiring;

  static bool can_judge(const Session& session);  // It is small enough, and its facts are certain.

  // In `session`, an input with a default must be unknown until it is answered. `steps` are gates evaluated
  // and leaves set.
  Relevance(std::shared_ptr<Wiring>& wiring, const Session& session, std::size_t steps);
  Relevance(const Relevance&) = delete;
  ~Relevance();

  bool matters(Atom input, std::span<const Atom> goals);
  // Whether any answers could change the goal. Two defaults that a `never` ties can change only together.
  bool can_change(Atom goal);

 private:
  class Judge;

  bool is_beyond(Atom goal) const;
  Judge& judge();

  std::shared_ptr<Wiring>* wiring_;
  const Session* session_;
  std::size_t steps_;
  std::vector<bool> is_evidential_;
  std::unique_ptr<Judge> judge_;
};

}  // namespace hornbook
