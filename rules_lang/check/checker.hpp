// Says what may stand where in a statement, and gives each name its type. Lowering relies on both.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

class Checker {
 public:
  explicit Checker(Draft& draft) : draft_(&draft) {}

  void check(Node statement);  // after every declaration has been read
  void finish();               // after every statement has been checked

 private:
  void condition(Node node, bool classical);
  void conclusion(Node node);
  void name(Node node, Type type);
  void arithmetic(Node node);
  void equality(Node node, bool last_round);
  void value(Node name, Node value);

  Draft* draft_;
  // `x = y` waits, since it takes its meaning from the other uses of x and y.
  std::vector<Node> equalities_;
  std::vector<Node> concluded_equalities_;
};

}  // namespace hornbook
