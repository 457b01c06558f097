// A proof, told to the person whom it is about.
#pragma once

#include <string>
#include <vector>

#include "explain/grounds.hpp"

namespace hornbook {

struct Working {
  std::string heading;
  std::vector<std::string> lines;
  std::string note{};  // why this sum applies
  Atom name = kNone;

  std::string text() const;
};

struct Reasons {
  std::vector<std::string> sentences{};  // a short paragraph for each conclusion on the way
  std::vector<std::string> own{};        // the `because` of the goal's own rule
  std::vector<Working> sums{};           // each after those that it uses
  std::vector<Atom> goals{};             // the other goals that it rests on
  std::vector<Atom> assumed{};

  std::vector<std::string> texts() const {
    std::vector<std::string> all = sentences;
    for (const Working& each : sums) all.push_back(each.text());
    return all;
  }
};

Reasons reasons_for(const Case& whole, Atom goal, const Grounds& grounds);

}  // namespace hornbook
