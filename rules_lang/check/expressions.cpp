#include "rules_lang/check/expressions.hpp"

#include <fmt/format.h>

#include "rules_lang/syntax/constants.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

class PostfixWriter {
 public:
  PostfixWriter(const Draft& draft, const LeafReader& leaf) : draft_(&draft), leaf_(&leaf) { out.reserve(3); }

  void append(Node node, Type type) {
    if (type == Type::Choice) return append_text(node);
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
      append_leaf(node, type);
    } else if (node.is(Syntax::AsNumber)) {
      append_text(node.first());
      out.push_back(Operation::call(Operator::AsNumber));
    } else if (type == Type::Date) {
      append_moved_date(node);
    } else {
      append_arithmetic(node);
    }
  }

  std::vector<Operation> out;

 private:
  void append_leaf(Node node, Type type) {
    out.push_back((*leaf_)(node, type));
    out.back().span = node.span();
    out.back().type = type;
  }

  void give_text(Operator callee) { out.push_back(Operation::call(callee, Type::Choice)); }

  void append_text(Node node) {
    const Node first = node.first();
    if (node.is(Syntax::Characters)) {
      append(first, Type::Number);
      append(first.next(), Type::Number);
      append_text(node.last());
      give_text(Operator::CharactersTo);
      give_text(Operator::CharactersFrom);
    } else if (node.is(Syntax::Without) || node.is(Syntax::Filled)) {
      for (const Node part : node) {
        node.is(Syntax::Filled) ? append_shown(part) : append_text(part);
        if (part != first) give_text(node.is(Syntax::Filled) ? Operator::Joined : Operator::Without);
      }
    } else if (is_literal_text(node, *draft_)) {
      out.push_back(Operation::of(text_as_written(node)));
    } else if (const Node name = node.is(Syntax::ValueOf) ? first : node;
               name.is(Syntax::Variable) || (name.is_name() && callee_of(name, *draft_) == nullptr) ||
               is_text(name, *draft_)) {
      append_leaf(name, Type::Choice);
    } else {
      throw Fault{node.span(), quoted_source(node) + " is not a text",
                  "to make one of it, write `text \"{" + one_line(node.source()) + "}\"`"};
    }
  }

  void append_shown(Node part) {
    if (part.is(Syntax::Piece)) return out.push_back(Operation::of(part.text()));
    const Type type = part.is(Syntax::Variable) ? Type::Choice : argument_type(part, *draft_);
    if (type == Type::YesNo)
      throw Fault{part.span(), "a text cannot show the yes/no name " + quoted_source(part),
                  "conclude one text for yes, and one for no"};
    if (part.is_name() && !is_arithmetic(part, *draft_) && !is_date(part, *draft_)) {
      append_leaf(part, type);
    } else {
      append(part, type == Type::Undecided ? Type::Number : type);
    }
    if (out.back().type != Type::Choice) give_text(Operator::Shown);
  }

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

  [[noreturn]] void refuse(Node node, Type wanted) const {
    if (is_text(node, *draft_))
      throw Fault{
          node.span(),
          quoted_source(node) + " is a text, and " + std::string(descriptor(wanted).noun) + " belongs here",
          "for its number, put `as number` after it; to join texts, write `text \"{a}{b}\"`"};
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

bool is_text(Node node, const Draft& draft) {
  if (node.is(Syntax::ValueOf) || node.is(Syntax::Item)) return is_text(node.first(), draft);
  if (node.is(Syntax::Gather) && is_word(node.first().source(), "first")) {
    for (const Node item : node) {
      if (item.is(Syntax::Item) && is_text(item, draft)) return true;
    }
  }
  return (node.kind() >= Syntax::Characters && node.kind() <= Syntax::Filled) ||
         draft.type_of(node) == Type::Choice;
}

// Quotes make a name only of what cannot be written without them.
bool is_literal_text(Node node, const Draft& draft) {
  if (node.is(Syntax::Quoted) && written_word(node.text()) == node.text()) return true;
  return is_number(node) || (node.is_word() && draft.type_of(node) == Type::Undecided);
}

bool compares_texts(Node comparison, const Draft& draft) {
  const Syntax sign = comparison.first().next().kind();
  return (sign >= Syntax::StartsWith && sign <= Syntax::Contains) || is_text(comparison.first(), draft) ||
         (is_text(comparison.last(), draft) && !comparison.last().is_word());
}

Comparator comparator_of(Node sign) {
  constexpr std::array kSigns{Syntax::Less,    Syntax::AtMost, Syntax::Greater,
                              Syntax::AtLeast, Syntax::Equal,  Syntax::Unequal};  // as in Comparator
  return static_cast<Comparator>(std::ranges::find(kSigns, sign.kind()) - kSigns.begin());
}

Type expression_type(Node expression, const Draft& draft) {
  if (expression.is(Syntax::Variable)) return Type::Undecided;
  if (expression.is(Syntax::Number)) return Type::Number;
  if (expression.is(Syntax::Item) || expression.is(Syntax::ValueOf))
    return expression_type(expression.first(), draft);
  if (!expression.is_name() && is_text(expression, draft)) return Type::Choice;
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

const List* list_named(Node name, const Draft& draft) {
  if (!name.is_name()) return nullptr;
  const std::size_t owners = name.is_word() ? 0 : name.size() - (name.last().source() == kAnything ? 2 : 1);
  return draft.kb.list_of(
      {(name.is_word() ? name : name.first()).text(), std::vector<std::string>(owners + 1)});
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
  const Node sign = comparison.first().next();
  const Type type = compares_texts(comparison, draft)
                        ? Type::Choice
                        : shared_type(expression_type(comparison.first(), draft),
                                      expression_type(comparison.last(), draft));
  const bool is_test = sign.kind() < Syntax::Less;
  PostfixWriter writer(draft, leaf);
  std::uint32_t right_start = 0;
  for (const Node side : {comparison.first(), comparison.last()}) {
    right_start = size32(writer.out);
    writer.append(side, type);
    if (is_test && !draft.kb.names.keeps_case())
      writer.out.push_back(Operation::call(Operator::Folded, Type::Choice));
  }
  if (!is_test) return {std::move(writer.out), comparison.span(), comparator_of(sign), right_start};
  const Operator test = sign.is(Syntax::Contains)
                            ? Operator::Contains
                            : (sign.is(Syntax::StartsWith) ? Operator::StartsWith : Operator::EndsWith);
  writer.out.insert(writer.out.end(), {Operation::call(test, Type::YesNo), Operation::of(true)});
  right_start = size32(writer.out) - 1;
  return {std::move(writer.out), comparison.span(), Comparator::Equal, right_start};
}

Computation equality_of(Node left, Node value, const Draft& draft, const LeafReader& leaf) {
  const Type type = is_text(left, draft)
                        ? Type::Choice
                        : shared_type(expression_type(left, draft), expression_type(value, draft));
  Computation equality = expression_of(left, type, draft, leaf);
  if (type != Type::Choice && !is_number(value) && !is_date(value, draft))
    throw Fault{value.span(), quoted_source(value) + " is no number and no date",
                "compare the sum with each name, and join those with `or`"};
  equality.right_start = size32(equality.operations);
  equality.operations.push_back(type == Type::Choice ? Operation::of(text_as_written(value))
                                                     : expression_of(value, type, draft, leaf).operations[0]);
  equality.comparator = Comparator::Equal;
  equality.is_left_only = true;
  return equality;
}

}  // namespace hornbook
