// Random bases, and their meaning worked out the slow way from docs/language.md, with no product code.
#pragma once

#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace hornbook::model {

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}

  unsigned below(std::size_t limit) { return static_cast<unsigned>(random_() % limit); }
  bool one_in(unsigned count) { return below(count) == 0; }
  template <class Items>
  auto pick(const Items& items) {
    return *std::next(items.begin(), below(items.size()));
  }
  std::mt19937& engine() { return random_; }

 private:
  std::mt19937 random_;
};

// `name`, or `name = value`, or the negation. Names start with p (yes/no), x (choices) or n (numbers).
struct Statement {
  std::string name;
  std::string value{};
  bool positive = true;

  std::string key() const { return value.empty() ? name : name + " = " + value; }
  std::string text() const;
};

struct Condition {
  enum class Kind { Is, Below, Not, And, Or, AtLeast };

  Kind kind = Kind::Is;
  Statement what{};  // for Below, the value is the bound
  unsigned count = 0;
  std::vector<Condition> parts{};

  std::string text() const;
};

struct Rule {
  Condition condition;
  std::vector<Statement> heads{};  // none: a `never`
};

struct Shape {
  unsigned flags = 7;
  unsigned rules = 9;
  bool negation = true;
  bool attributes = true;
  bool numbers = true;
  bool declarations = true;
};

using Statements = std::vector<Statement>;

struct Base {
  Base() = default;
  Base(Dice& dice, Shape shape);

  std::string text() const;
  bool is_input(const std::string& name) const;
  bool concludes(const std::string& key) const;
  Statements settings(const std::string& name) const;  // every kind of value that it can be given
  Statements random_facts(Dice& dice, bool inputs_only) const;
  std::vector<Statements> all_cases(bool partial) const;

  std::vector<Rule> rules;
  Statements facts;
  std::set<std::string> names;
  std::set<std::string> asked;
  std::map<std::string, Statement> defaults;
  std::set<std::string> goals;
};

std::string text_of(const Statements& facts);

struct Meaning {
  // A rule that is `left_out` changes nothing about which names are inputs. Nothing follows from a fact that
  // is `withheld`, nor from its absence.
  Meaning(const Base& base, const Statements& given, bool closed_world, std::size_t left_out = SIZE_MAX,
          const Statements& withheld = {});

  bool holds(const Statement& statement) const {
    return (statement.positive ? yes : no).contains(statement.key());
  }
  // Whether the condition is `wanted`, with the `doubted` names false wherever they stand un-negated.
  bool is(const Condition& condition, bool wanted, const std::set<std::string>& doubted = {}) const;
  std::string value(const std::string& name) const;  // yes, no, unknown, or the value

  bool consistent = true;
  std::set<std::string> yes;
  std::set<std::string> no;
  std::map<std::string, std::set<std::string>> values;

 private:
  void add(const Statement& statement);
  void forbid(const Condition& condition);
  void rule_out(const std::vector<Rule>& rules, std::set<std::string> unfounded);
};

}  // namespace hornbook::model
