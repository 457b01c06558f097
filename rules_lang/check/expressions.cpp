#include "rules_lang/check/expressions.hpp"

#include <fmt/format.h>

#include "rules_lang/syntax/constants.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

class PostfixWriter {
 public:
  PostfixWriter(const Draft& draft, const LeafReader& leaf) : draft_(&draft), leaf_(&leaf) {}

  void append(Node node, Type type) {
    if (node.is(Syntax::ValueOf)) return append(node.first(), type);
    const Function* callee = callee_of(node, *draft_);
    const bool takes_any = node.is(Syntax::Variable) || (callee != nullptr && picks_one(node, *draft_));
    const Type own = expression_type(node, *draft_);
    if (!takes_any && own != Type::Undecided && own != type) refuse(node, type);

    if (is_number(node)) {
      out.push_back(Operation::of(number_of(node)));
    } else if (is_date(node, *draft_)) {
      out.push_back(Operation::of(date_of(node)));
    } else if (callee != nullptr) {
      append_call(node, *callee, type);
    } else if (node.is(Syntax::Variable) || node.is_aggregate() || node.is_name()) {
      out.push_back((*leaf_)(node, type));
      out.back().span = node.span();
      out.back().type = type;
    } else if (type == Type::Date) {
      append_moved_date(node);
    } else {
      append_arithmetic(node);
    }
  }

  std::vector<Operation> out;

 private:
  void apply(Operator callee, const Number& constant) {
    out.insert(out.end(), {Operation::of(constant), Operation::call(callee)});
  }

  void append_arithmetic(Node node) {
    const Node first = node.first();
    const bool is_chain = node.is(Syntax::Sum) || node.is(Syntax::Product);
    if (!is_arithmetic(node, *draft_) || node.is(Syntax::Duration))
      throw Fault{node.span(), quoted_source(node) + " is not a number",
                  "use a number, a numeric name or a sum here"};
    append(first, Type::Number);
    if (node.is(Syntax::Negative)) out.push_back(Operation::call(Operator::Negate));
    if (node.is(Syntax::Percent)) apply(Operator::Multiply, Number(1) / Number(100));
    if (node.is(Syntax::Rounded)) append_rounding(node);
    if (node.is(Syntax::Power)) {
      append(first.next(), Type::Number);
      out.push_back(Operation::call(Operator::Power));
    }
    for (Node sign = is_chain ? first.next() : Node(); sign; sign = sign.next().next()) {
      append(sign.next(), Type::Number);
      out.push_back(Operation::call(infix_of(sign)));
    }
  }

  static Operator infix_of(Node sign) {
    if (sign.is(Syntax::Plus)) return Operator::Add;
    if (sign.is(Syntax::Minus)) return Operator::Subtract;
    if (sign.is(Syntax::Times)) return Operator::Multiply;
    return sign.is(Syntax::Divide) ? Operator::Divide : Operator::Modulo;
  }

  void append_rounding(Node node) {
    const Node direction = node.part(Syntax::Keyword);
    const Node step = (direction ? direction : node.first()).next();
    if (step && number_of(step) == Number())
      throw Fault{step.span(), "nothing can be rounded to 0", "give the step, such as `to 0.01` for cents"};
    const std::string_view first_word = direction ? next_lexeme(direction.source().data()).text() : "";
    apply(find_function(Notation::Rounding, first_word)->id, step ? number_of(step) : Number(1));
  }

  void append_moved_date(Node sum) {
    append(sum.first(), Type::Date);
    for (Node sign = sum.first().next(); sign; sign = sign.next().next()) {
      const Node term = sign.next();
      if (!term.is(Syntax::Duration))
        throw Fault{term.span(), quoted_source(term) + " has no unit of time",
                    "put `days`, `weeks`, `months` or `years` after it"};
      append(term.first(), Type::Number);
      if (sign.is(Syntax::Minus)) out.push_back(Operation::call(Operator::Negate));
      out.push_back(Operation::call(find_function(Notation::Duration, term.last().source())->id, Type::Date));
    }
  }

  void append_call(Node node, const Function& callee, Type type) {
    const auto [arity, parameters, result] = callee.signature;
    if (!callee.is_variadic && node.size() - 1 != arity) {
      throw Fault{node.span(), fmt::format("`{}` takes {}", callee.spelling, counted(arity, "argument")),
                  "put a space and a sign between the parts of a sum, and no comma in a number"};
    }
    std::size_t place = 0;
    for (Node argument = node.first().next(); argument; ++argument) {
      const Type parameter = parameters.at(std::min(place++, arity - 1));
      append(argument, parameter == kAnyOrdered ? type : parameter);
      if (place >= arity) out.push_back(Operation::call(callee.id, type));
    }
  }

  [[noreturn]] static void refuse(Node node, Type wanted) {
    if (wanted == Type::Date) {
      throw Fault{
          node.span(), quoted_source(node) + " is not a date",
          "write a date as 2024-04-01; for a number from a date, write `year of d` or `years from a to b`"};
    }
    throw Fault{node.span(), quoted_source(node) + " is a date, and a number belongs here",
                "to move a date, write `d + 30 days`; for the time between two, `days from a to b`"};
  }

  const Draft* draft_;
  const LeafReader* leaf_;
};

// Of an expression that picks among variables.
bool holds_dates(Node node, const Draft& draft) {
  if (node.is(Syntax::Item)) return holds_dates(node.first(), draft);
  for (const Node child : node) {
    if (holds_dates(child, draft)) return true;
  }
  return node.is(Syntax::Variable) && draft.held_by(node) == Type::Date;
}

// Of two expressions that must have the same type. A number is only what is assumed for want of anything
// else.
Type shared_type(Type one, Type other) {
  if (one == Type::Undecided || other == Type::Undecided) return one == Type::Undecided ? other : one;
  return one == Type::Number ? other : one;
}

}  // namespace

const Function* callee_of(Node node, const Draft& draft) {
  if (node.is(Syntax::Of)) return find_function(Notation::Of, node.first().source());
  if (node.is(Syntax::FromTo)) return find_function(Notation::FromTo, node.first().source());
  const Function* callee =
      node.is(Syntax::Applied) ? find_function(Notation::Call, node.first().source()) : nullptr;
  const bool is_hidden =
      callee != nullptr && !callee->is_reserved &&
      (node.size() - 1 != callee->signature.arity || draft.hidden_functions.contains(callee->id));
  return is_hidden ? nullptr : callee;
}

bool picks_one(Node node, const Draft& draft) {
  if (node.is(Syntax::Gather))
    return !is_word(node.first().source(), "sum") && !is_word(node.first().source(), "average");
  const Function* callee = callee_of(node, draft);
  return callee != nullptr && callee->signature.result == kAnyOrdered;
}

bool is_arithmetic(Node node, const Draft& draft) {
  return callee_of(node, draft) != nullptr ||
         (node.kind() >= Syntax::Negative && node.kind() <= Syntax::Gather && !is_number(node));
}

bool is_date(Node node, const Draft& draft) {
  return node.is(Syntax::Word) && Date::has_shape(node.source()) && draft.type_of(node) == Type::Undecided;
}

Comparator comparator_of(Node sign) {
  constexpr std::array kSigns{Syntax::Less,    Syntax::AtMost, Syntax::Greater,
                              Syntax::AtLeast, Syntax::Equal,  Syntax::Unequal};  // as in Comparator
  return static_cast<Comparator>(std::ranges::find(kSigns, sign.kind()) - kSigns.begin());
}

Type expression_type(Node expression, const Draft& draft) {
  if (expression.is(Syntax::Variable)) return Type::Undecided;
  if (expression.is(Syntax::Item) || expression.is(Syntax::ValueOf))
    return expression_type(expression.first(), draft);
  if (picks_one(expression, draft)) {
    Type type = Type::Undecided;
    for (Node argument = expression.first().next(); argument; ++argument)
      type = shared_type(type, expression_type(argument, draft));
    if (type != Type::Undecided || !expression.is_aggregate()) return type;
    return holds_dates(expression, draft) ? Type::Date : Type::Number;
  }
  if (const Function* callee = callee_of(expression, draft)) return callee->signature.result;
  const bool is_moved = expression.is(Syntax::Sum) && expression.part(Syntax::Duration);
  return is_moved || is_date(expression, draft) || draft.type_of(expression) == Type::Date ? Type::Date
                                                                                           : Type::Number;
}

Type argument_type(Node argument, const Draft& draft) {
  const Node name = argument.is(Syntax::ValueOf) ? argument.first() : argument;
  const bool is_name = name.is_name() && callee_of(name, draft) == nullptr && !is_date(name, draft);
  return is_name ? draft.type_of(name) : expression_type(name, draft);
}

Atom list_named(Node name, const Draft& draft) {
  if (!name.is_word() && !(name.is(Syntax::Applied) && name.size() == 2 && name.last().source() == kAnything))
    return kNone;
  const Atom atom = draft.kb.find({(name.is_word() ? name : name.first()).text()});
  return atom != kNone && draft.kb.atoms[atom].is_list ? atom : kNone;
}

Interval::Interval(Node node, const Draft& draft)
    : variable(node.first()), first(variable.next()), last(first.next()), step(last.next()) {
  type = shared_type(expression_type(first, draft), expression_type(last, draft));
  if (type == Type::Undecided && is_ordered(draft.held_by(variable))) type = draft.held_by(variable);
  if (!step || !step.is(Syntax::Duration)) return;
  unit = find_function(Notation::Duration, step.last().source())->id;
  step = step.first();
  type = Type::Date;
}

Computation expression_of(Node expression, Type type, const Draft& draft, const LeafReader& leaf) {
  PostfixWriter writer(draft, leaf);
  writer.append(expression, type);
  return {std::move(writer.out), expression.span()};
}

Computation comparison_of(Node comparison, const Draft& draft, const LeafReader& leaf) {
  const Type type =
      shared_type(expression_type(comparison.first(), draft), expression_type(comparison.last(), draft));
  PostfixWriter writer(draft, leaf);
  writer.append(comparison.first(), type);
  const std::uint32_t right_start = size32(writer.out);
  writer.append(comparison.last(), type);
  return {std::move(writer.out), comparison.span(), comparator_of(comparison.first().next()), right_start};
}

}  // namespace hornbook
