// What a person has said, to look over and to change.
#pragma once

#include <string>
#include <vector>

#include "explain/conflict.hpp"

namespace hornbook {

struct ListedAnswer {
  Name name;  // A list is one answer.
  std::string question;
  std::string value;
};

std::vector<ListedAnswer> list_answers(const Session& session);  // in the order they were given
std::size_t count_answers(const Session& session);
Facts facts_of_answer(const Session& session, const Name& name);

// A conflict as the interviewed person is told of it.
struct Contradiction {
  explicit Contradiction(const Conflict& conflict);

  std::string heading;
  std::string reason;                 // the rule's `because`, if it has one
  std::vector<ListedAnswer> answers;  // to blame, and then the defaults
};

}  // namespace hornbook
