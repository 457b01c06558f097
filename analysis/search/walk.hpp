// Follows one number or date through its pieces, with all other facts as they are. It needs no solver. The
// letter's way out, `need` and `sweep` all go this way.
#pragma once

#include <functional>
#include "analysis/search/piece.hpp"

namespace hornbook {

// The same case with other answers. It spends from `budget` about as much as the case has literals.
Case with_answers(const Case& subject, const Facts& answers, const Name& mentioned, std::int64_t& budget);
// The same case on a base whose calls and ranges hold for any value of the input, where there is one.
Case open_to(const Case& subject, const Name& input, const Name& mentioned);

Truth outcome_of(const Case& subject, const Target& goal);  // False if the facts contradict one another.
// A conflict only matters where the goal `would_do` otherwise.
std::vector<Atom> watched_atoms(const Case& at, const Name& goal, bool would_do);

struct Way {
  Case subject;
  Name input;
  Name mentioned{};
  Number grain{};  // Only its multiples are tried. With 0, every number counts.
};

// Visits each piece from `from` to `end`, up or down, until `visit` says false. Returns why it may have
// missed some, or else nothing.
std::string walk(const Way& way, const Number& from, const Number& end, Budget& budget,
                 const std::function<std::vector<Atom>(const Case&)>& watch,
                 const std::function<bool(const Bound& start, const Piece& piece)>& visit);

}  // namespace hornbook
