// Random bases that compute, and their meaning worked out by recursion from the manual, with no product code.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/helpers/model.hpp"

namespace hornbook::model {

struct Ratio {
  std::int64_t above = 0;
  std::int64_t below = 1;
};

// A sum or a condition.
struct Form {
  std::string what;  // an operator or a keyword; else a name or a number
  std::vector<Form> parts{};
  std::string variable{};  // the argument of a name, or what an aggregate ranges over

  std::string text() const;
};

// A number `n…`, or a yes/no name `f…`.
struct Definition {
  enum class Kind { Let, Chain, Table, Rules, Total };

  struct Link {
    std::optional<Form> condition;
    Form result;
    bool for_members = false;  // of a total
  };

  std::string name;
  Kind kind = Kind::Let;
  bool per_member = false;
  std::vector<Link> links{};
  std::vector<Link> exceptions{};  // Each after the first may be one to the one before.
  bool exceptions_nest = false;
};

struct Household {
  std::map<std::string, std::int64_t> inputs;  // yes is 1
  std::optional<std::vector<std::string>> members;

  std::string json() const;
};

struct Policy {
  explicit Policy(Dice& dice);

  std::string text(Dice& dice) const;  // in shuffled order
  static Household random_household(Dice& dice);
  static Household with_gaps(Household whole, Dice& dice);
  // Each name's value as a fraction, yes, no, none or unknown. Nothing for a conflict.
  std::optional<std::map<std::string, std::string>> meaning(const Household& household) const;

  std::vector<Definition> definitions;
};

}  // namespace hornbook::model
