// Which question to ask next.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

struct Question {
  struct Purpose {
    ClauseId clause;
    Atom serves;
  };

  Atom input = kNone;
  std::vector<Purpose> why{};  // from the rule that needs the input up to a goal
};

// An unanswered input on an undecided path to an undecided goal, or nothing when there is none.
std::optional<Question> next_question(const Session& session, std::span<const Atom> goals,
                                      std::span<const Atom> passed_over = {});

// Every such input, in no particular order.
std::vector<Question> all_questions(const Session& session, std::span<const Atom> goals);

}  // namespace hornbook
