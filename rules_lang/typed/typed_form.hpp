// The typed form: the rules as they were written, but with every name an id and every expression of a known
// type. Later passes read nothing else. They resolve no name and infer no type.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kb/builder.hpp"

namespace hornbook::typed {

// A constant, a variable or `?_`: in brackets after a name, or after `=`.
struct Argument {
  Term::Kind kind = Term::Kind::Constant;
  Type type = Type::Undecided;     // of a variable, where the base shows it
  std::uint32_t variable = kNone;  // alike for all that are spelt alike
  Span span{};
  Value constant{};  // In brackets, it is a text.

  bool is_constant() const { return kind == Term::Kind::Constant; }
};

// An atom, or a predicate with its arguments.
struct Name {
  Atom atom = kNone;
  std::uint32_t predicate = kNone;
  Type type = Type::YesNo;
  Method method = Method::Stated;
  Internal internal = Internal::No;
  bool is_on_demand = false;  // Its rules have their variables from the rule that mentions it.
  Span span{};
  std::vector<Argument> arguments{};

  bool is_relation() const { return predicate != kNone; }
  bool has_anything() const;
};

// The operands of its computation are places in `names`, and the variables are places in `variables`.
struct Expression {
  Computation computation{};
  std::vector<Name> names{};
  std::vector<Argument> variables{};
};

struct Condition {
  enum class Kind : std::uint8_t {
    Always,
    Holds,     // the name
    HasValue,  // The name has one of the values.
    Identity,  // The first of the values is one of the others.
    Comparison,
    Known,    // The expression in `comparison` has a value.
    Mention,  // It always holds. Its name is wanted by that, or binds variables if it is a Binder.
    // Of the members:
    Not,
    All,
    Any,
    AtLeast,
    AtMost,
    Exactly,
    Implies,
    Equivalent,
  };

  Kind kind = Kind::Always;
  bool is_negated = false;  // of the first four, as in `x != v`
  bool is_in_list = false;  // `x in (…)`
  std::uint32_t count = 0;
  Span span{};
  Name name{};
  std::vector<Argument> values{};
  std::shared_ptr<const Expression> comparison{};
  std::vector<Condition> members{};

  static Condition holding(Name name) {
    const Span span = name.span;
    return {.kind = Kind::Holds, .span = span, .name = std::move(name)};
  }
  static Condition mentioning(Name name) {
    Condition mention = holding(std::move(name));
    mention.kind = Kind::Mention;
    return mention;
  }
  static Condition joining(Kind kind, Span span, std::vector<Condition> members) {
    return {.kind = kind, .span = span, .members = std::move(members)};
  }
  static Condition negating(const Condition& member) { return joining(Kind::Not, member.span, {member}); }
  bool is_leaf() const { return kind < Kind::Not; }
};

struct Conclusion {
  enum class Kind : std::uint8_t {
    Stated,   // The name holds or has the value, or it does not.
    Formula,  // The name gets the amount.
    Part,     // The name is a tally. With no amount, the part counts 1.
  };

  Kind kind = Kind::Stated;
  bool positive = true;
  Span span{};
  Name name{};
  std::vector<Argument> value{};  // one, or none
  std::shared_ptr<const Expression> amount{};
  double certainty = 1;
  std::shared_ptr<const Condition> only_if{};  // A copy of a yes/no name is two conclusions.

  // What it says of its name needs no other name, and no variable.
  bool is_constant() const {
    const bool has_fixed_amount = !amount || (amount->names.empty() && amount->variables.empty() &&
                                              !amount->computation.may_be_undefined());
    return kind != Kind::Part && !only_if && certainty == 1 && has_fixed_amount &&
           (value.empty() || value[0].is_constant());
  }
};

// A rule for an internal name: one item of an aggregate such as `sum of (…)`, or a part of a lookup.
struct Part {
  Span aggregate;
  std::optional<Condition> condition;
  Conclusion conclusion;
  bool waits = false;  // It only keeps that name open.
};

// A `for each` or a `define`.
struct Block {
  Condition condition;
  std::vector<Part> parts;
  std::uint32_t outer = kNone;
};

// The rules that `otherwise` joins, or the rows of a table. Every rule that concludes is in one.
struct Chain {
  // What `exception to NAME` wins over: some of the rules of one chain.
  struct Target {
    Span span;
    std::uint32_t chain;
    RuleId first;
    RuleId last;
  };

  RuleId first_rule = kNone;
  bool is_exception = false;
  std::vector<Target> targets{};
};

struct Rule {
  enum class Kind : std::uint8_t {
    If,  // or a row, which may have no conclusions
    Never,
    Fact,
    Let,
    Formula,  // `always`, or the query; its one condition must hold
  };

  Kind kind = Kind::If;
  RuleId id = kNone;
  Span span{};
  std::uint32_t block = kNone;  // the innermost
  std::uint32_t chain = kNone;
  std::uint32_t link = 0;                        // The rows of a table without `first` are one link.
  bool is_ground = false;                        // It has no variable, no aggregate and no block.
  std::unique_ptr<const Condition> condition{};  // Most rules lack one of these two, and facts both.
  std::unique_ptr<const Condition> unless{};
  std::vector<Conclusion> conclusions{};
  std::vector<Part> parts{};  // of its aggregates, the inner ones first
  // For a call that must wait: it holds where no earlier link and no exception stands in the rule's way.
  std::shared_ptr<const Name> reached{};
};

struct Rules {
  std::vector<Rule> rules;
  std::vector<Block> blocks;
  std::vector<Chain> chains;
};

// Each adds the variables, and any `?_`, in the order in which they are written.
using Variables = std::vector<const Argument*>;
void add_variables(const Name& name, Variables& out);
void add_variables(const Condition& condition, Variables& out);
void add_variables(const Conclusion& conclusion, Variables& out);
Variables variables_in(const Expression& expression);

// A new name of the compiler's own, with these arguments. `like` has its type, method, kind and span.
Name add_internal(Builder& builder, std::string word, Name like);
Name add_marker(Builder& builder, Marker marker, Name like);

}  // namespace hornbook::typed
