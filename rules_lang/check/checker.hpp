// Says what may stand where in a statement, and gives each name its type. Lowering relies on both.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/methods.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

class Checker {
 public:
  explicit Checker(Draft& draft) : draft_(&draft) {}

  // After every declaration has been read.
  void check(const WrittenRule& rule, bool is_exception);
  void check_block(Node condition) { this->condition(condition, false); }
  void finish();  // after every statement has been checked

 private:
  struct Equality {
    Node node;
    bool is_concluded;
  };

  void condition(Node node, bool classical);
  void comparison(Equality written);
  bool spread_copies(Type otherwise);  // whether there are any
  void threshold(Node node, bool classical);
  void conclusion(Node node, bool is_exception);
  void aggregate(Node node);
  void interval(Node node);
  void presence(Node subject);
  // arguments.cpp
  void arguments(Node name);
  void argument(Node name, Node argument, const Parameter* parameter);
  void spread_numbers();
  void name(Node node, Type type);
  Operation leaf(Node node, Type type);
  void arithmetic(Node node);
  void arithmetic(Node sum, Type type);
  void equality(Equality written, bool last_round);
  void value(Node name, Node value);

  Draft* draft_;
  // `x = y` waits, since it takes its meaning from the other uses of x and y.
  std::vector<Equality> equalities_;
  std::vector<std::pair<Node, Type>> untyped_;  // Each gets that type, unless another use gives it one.
  ValuedNames valued_;
};

}  // namespace hornbook
