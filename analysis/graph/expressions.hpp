// Conditions and numbers over variables, as one graph in which each distinct part stands once. Constants are
// folded as it grows, so what a case has settled costs nothing later. Solvers, columns and circuits all read
// it.
//
// A node's parts are earlier nodes, except in a cycle. A Least or a Greatest node is made first, and defined
// later by a condition that may use it, never negated. The nodes from it to its definition form the cycle,
// along with any other that starts among them. The Least nodes are as false as their definitions allow. For
// each value of those, the Greatest nodes are as true as theirs allow. That is the well-founded semantics of
// rules.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include <stdexcept>
#include "kb/computation.hpp"
#include "kb/name_table.hpp"

namespace hornbook {

// A condition or a number. The lowest bit negates a condition, so `or` needs no node of its own.
struct Expr {
  std::uint32_t code = 1;

  std::uint32_t node() const { return code / 2; }
  bool is_constant() const { return node() == 0; }  // of a condition
  bool is_negated() const { return code % 2 != 0; }
  Expr operator!() const { return {code ^ 1U}; }
  auto operator<=>(const Expr&) const = default;
};

constexpr Expr kTrue{0};
constexpr Expr kFalse{1};

// The values that a variable can take.
struct Possible {
  bool is_whole = false;
  std::optional<Number> least{};
  std::optional<Number> most{};
  std::vector<Number> choices{};  // if not empty, only these

  // A few choices keep the author's order, so that examples prefer the first.
  bool has_sorted_choices() const { return choices.size() > 64; }
};

struct GraphTooLarge : std::length_error {
  explicit GraphTooLarge(const char* why = "the base is too large for this search")
      : std::length_error(why) {}
};

class Expressions {
 public:
  enum class Kind : std::uint8_t {
    Flag,  // a variable that is true or false
    All,
    Least,
    Greatest,
    Less,
    Equal,
    IsWhole,
    // Numbers. A date is its count of days, and a choice its code.
    Constant,
    Variable,
    Choose,  // a condition, the number if it holds, and the number if not
    Apply,
    Call,  // of a function that has no rewriting
  };

  struct Node {
    Kind kind;
    Primitive what = Primitive::Add;  // of an Apply
    Operator callee = Operator::Add;  // of a Call
    bool is_whole = false;            // whatever its variables are
    std::uint8_t alternatives = 0;    // of a number that only picks among a few constants and variables
    std::uint32_t index = 0;          // of a constant or a variable
    std::vector<Expr> parts{};

    bool is_fixpoint() const { return kind == Kind::Least || kind == Kind::Greatest; }
    bool is_gate() const { return kind == Kind::All || is_fixpoint(); }
  };

  Expressions();

  Expr flag();
  Expr fixpoint(Kind least_or_greatest) { return add({least_or_greatest}); }
  void define(Expr fixpoint, Expr condition) { nodes_[fixpoint.node()].parts = {condition}; }
  Expr variable(Possible values);
  void allow(Expr variable, const std::vector<Number>& choices);  // more of them, before any search
  Expr constant(const Number& number);
  Expr constant(std::int64_t whole) { return constant(Number(whole)); }
  Expr code(const std::string& key, const Value& choice);  // the same for the same key
  const Value& choice(const Number& code) const;

  Expr all(std::vector<Expr> conditions);
  Expr any(std::vector<Expr> conditions);
  Expr at_least(std::size_t need, const std::vector<Expr>& conditions);
  Expr either(Expr condition, Expr then, Expr otherwise) {
    if (then == otherwise) return then;
    if (then == kTrue || otherwise == kTrue)
      return any({then == kTrue ? condition : !condition, then == kTrue ? otherwise : then});
    return any({all({condition, then}), all({!condition, otherwise})});
  }
  Expr compare(Comparator what, Expr left, Expr right);
  Expr is_whole(Expr number);
  Expr choose(Expr condition, Expr then, Expr otherwise);
  // Where the engine would have no result, the number is arbitrary. `right` is ignored by an operator of one.
  Expr apply(Primitive what, Expr left, Expr right);
  Expr call(Operator callee, Expr left, Expr right);
  Expr is_defined(Operator callee, Expr left, Expr right);  // The call has a result.

  Expr substituted(Expr root, const std::map<Expr, Expr>& values);  // of variables
  // With `enters`, it has the parts only of the nodes that pass.
  std::vector<std::uint32_t> cone(
      std::span<const Expr> roots,
      const std::function<bool(std::uint32_t)>& enters = {}) const;  // their nodes, in order

  const Node& operator[](Expr expr) const { return nodes_[expr.node()]; }
  const Node& node(std::uint32_t index) const { return nodes_[index]; }
  std::size_t size() const { return nodes_.size(); }
  const Number* value(Expr expr) const {
    return (*this)[expr].kind == Kind::Constant ? &constants_[(*this)[expr].index] : nullptr;
  }
  const Possible& values(Expr variable) const { return variables_[(*this)[variable].index]; }

 private:
  Expr add(Node node);
  std::optional<Expr> multiplied_out(Comparator what, Expr left, Expr right);
  std::optional<Expr> for_each_alternative(Comparator what, Expr left, Expr right);
  std::optional<Expr> less_by_date(Expr left, Expr right);
  Expr rebuilt(const Node& node, std::vector<Expr> parts);
  Expr power(Expr base, std::int64_t times);
  std::optional<Expr> simplified(Primitive what, Expr left, Expr right);

  std::vector<Node> nodes_;
  NameTable known_{NameTable::Matching::SameWords};
  std::vector<std::uint32_t> key_;
  std::deque<Number> constants_;
  std::map<Number, Expr> constant_nodes_;
  std::deque<Possible> variables_;
  std::unordered_map<std::string, std::int64_t> codes_;
  std::vector<Value> choices_;
};

// As `apply` does for constants.
Number applied(Primitive what, const Number& left, const Number& right);
Number applied(const Expressions::Node& node, const Number& left, const Number& right);  // an Apply or a Call
std::optional<Number> result_of(const Expressions::Node& node, const Number& left,
                                const Number& right);  // if it has one
bool is_rounding(Primitive what);

}  // namespace hornbook
