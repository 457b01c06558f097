// What a person has said, to look over and to change.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "explain/conflict.hpp"

namespace hornbook {

struct ListedAnswer {
  Name name;  // A list is one answer.
  std::string question;
  std::string value;
  const Section* section = nullptr;
  std::string heading{};  // of its section, where it is the first of that
};

std::vector<ListedAnswer> list_answers(const Session& session);  // in the order they were given
std::vector<ListedAnswer> by_section(std::vector<ListedAnswer> answers);
std::size_t count_answers(const Session& session);
Facts facts_of_answer(const Session& session, const Name& name);
Facts facts_without(const Session& session,
                    const std::set<std::string>& answers);  // by their names as written

// A conflict as the interviewed person is told of it.
struct Contradiction {
  explicit Contradiction(const Conflict& conflict);

  std::string heading;
  std::string reason;                 // the rule's `because`, if it has one
  std::vector<ListedAnswer> answers;  // to blame, and then the defaults
};

}  // namespace hornbook
