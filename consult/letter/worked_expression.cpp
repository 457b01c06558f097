#include "consult/letter/worked_expression.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook {
namespace {

enum class Binding : std::uint8_t { Sum, Product, Power, Whole };

// What one operation comes to.
struct Figure {
  Value value{};
  std::string unit{};
  std::size_t places = kUsualPlaces;
  std::size_t start = 0;  // of its operations
  bool is_leaf = true;    // It stands as one figure in the line that uses it.
};

bool has_sign(const Function& row) { return !row.words.sign.empty(); }
bool is_of_like_amounts(const Function& row) {
  return row.id == Operator::Add || row.id == Operator::Subtract || row.signature.result == kAnyOrdered;
}
bool has_unit_of_first(const Function& row) {
  return row.notation == Notation::Rounding || row.id == Operator::Negate || row.id == Operator::Abs;
}

// Finds the value of each part of a sum, its unit where that is certain, and the places that it needs.
class Figures {
 public:
  Figures(const Session& session, Operations operations, const Showing& showing) : operations_(operations) {
    for (const Operation& each : operations) {
      if (each.kind == Operation::Kind::Call) {
        add_call(function(each.callee));
      } else if (each.is_operand()) {
        const Atom name = session.kb().referent(each.atom());
        all.push_back(
            {session.value(name), session.kb().unit(name), Phrases(session).places_for(name), all.size()});
      } else {
        all.push_back({each.constant, "", kAllPlaces, all.size()});
      }
    }
    Figure& last = all.back();
    if (!showing.unit.empty() && (last.unit.empty() || operations.size() > 1)) last.unit = showing.unit;
    last.places = std::max(last.places, showing.places);
    last.is_leaf = true;
    for (std::size_t at = all.size(); at-- > 0;) {
      if (operations[at].kind != Operation::Kind::Call) continue;
      if (all[at].is_leaf) find_places(at);
      pass_unit_down(at);
    }
  }

  std::vector<Figure> all;

 private:
  std::size_t first_argument(std::size_t call, const Function& row) const {
    return row.signature.arity == 2 ? all[call - 1].start - 1 : call - 1;
  }

  void add_call(const Function& row) {
    Figure& x = all[first_argument(all.size(), row)];
    Figure& y = all.back();
    Figure own{row.evaluate(std::array{x.value, y.value}).value, "", kUsualPlaces, x.start, !has_sign(row)};
    if (is_of_like_amounts(row) || has_unit_of_first(row)) own.unit = x.unit.empty() ? y.unit : x.unit;
    if (row.id == Operator::Multiply && (x.unit.empty() || y.unit.empty()) && is_currency(x.unit + y.unit))
      own.unit = x.unit + y.unit;
    if (!has_sign(row) && row.notation != Notation::Rounding) x.is_leaf = y.is_leaf = true;
    all.push_back(std::move(own));
  }

  // What is added to an amount, or compared with it, is such an amount too.
  void pass_unit_down(std::size_t call) {
    const Function& row = function(operations_[call].callee);
    const auto pass = [&](std::size_t to) {
      if (!operations_[to].is_operand() && !all[call].unit.empty()) all[to].unit = all[call].unit;
    };
    if (is_of_like_amounts(row) || has_unit_of_first(row)) pass(first_argument(call, row));
    if (is_of_like_amounts(row)) pass(call - 1);
  }

  // The fewest with which this line can be redone from its figures.
  void find_places(std::size_t line) {
    std::vector<std::size_t> parts{line};
    for (std::size_t at = line; at-- > all[line].start;) {
      parts.push_back(at);
      if (all[at].is_leaf) at = all[at].start;
    }
    std::ranges::reverse(parts);
    const auto shown = [&](const Value& value) { return as_shown(value, all[line].unit, all[line].places); };
    const std::size_t places = fewest_places([&](std::size_t tried) {
      std::vector<Operation> redone;
      for (const std::size_t at : parts) {
        const Figure& part = all[at];
        redone.push_back(at != line && part.is_leaf
                             ? Operation::of(as_shown(part.value, part.unit, std::max(part.places, tried)))
                             : operations_[at]);
      }
      return shown(evaluate(redone, {}).value) == shown(all[line].value);
    });
    for (const std::size_t at : std::span(parts).first(parts.size() - 1))
      all[at].places = std::max(all[at].places, places);
  }

  Operations operations_;
};

struct Piece {
  std::string text;
  const Figure* figure = nullptr;
  Binding binding = Binding::Whole;
  std::string name{};  // in brackets, after a blank

  const Number& number() const { return std::get<Number>(figure->value); }
  std::string whole() const { return text + name; }
  std::string within(Binding outer) const {
    return binding < outer || text.starts_with('-') ? "(" + whole() + ")" : whole();
  }
};

// Arithmetic signs stay on one line. Whatever takes words gets a line of its own, and its result goes on.
class Evaluator {
 public:
  Evaluator(const Session& session, const Showing& showing)
      : session_(&session), phrases_(session), showing_(&showing) {}

  WorkedExpression run(Operations operations) {
    const Figures figures(*session_, operations, *showing_);
    for (std::size_t at = 0; at < operations.size(); ++at)
      stack_.push_back(apply(operations[at], figures.all[at]));
    const Piece last = settled(pop());
    lines_.erase(std::unique(lines_.begin(), lines_.end()), lines_.end());
    return {std::move(lines_), operations.back().is_operand() ? last.whole() : shown(*last.figure),
            last.figure->unit, last.figure->value};
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }

  Piece pop() {
    Piece top = std::move(stack_.back());
    stack_.pop_back();
    return top;
  }

  std::string shown(const Figure& figure) const {
    if (const auto* truth = std::get_if<bool>(&figure.value))
      return uncapitalised(*truth ? language()["yes"] : language()["no"]);
    return type_of(figure.value) == Type::Choice ? quoted(language(), value_text(figure.value))
                                                 : phrases_.amount(figure.value, figure.unit, figure.places);
  }
  bool is_bare(const Piece& piece) const { return piece.text == shown(*piece.figure); }

  Piece settled(Piece piece) {
    if (piece.binding == Binding::Whole) return piece;
    lines_.push_back(piece.text + " = " + shown(*piece.figure));
    return {shown(*piece.figure), piece.figure};
  }

  Piece line(std::string_view key, const std::string& x, const std::string& y, const Figure& own) {
    lines_.push_back(language().say(key, {{"x", x}, {"y", y}, {"result", shown(own)}}));
    return {shown(own), &own};
  }

  std::string period(const Number& count, std::string_view key) const {
    return figure(language(), count, unit_of_time(language(), key));
  }

  Piece operand(Atom name, const Figure& own) const {
    const bool is_named = showing_->is_named ? showing_->is_named(name) : !is_kept_out(*session_, name);
    return {session_->kb().unit(name) == own.unit ? phrases_.value(name, own.value, own.places) : shown(own),
            &own, Binding::Whole, is_named ? " (" + phrases_.noun(name) + ")" : ""};
  }

  Piece apply(const Operation& operation, const Figure& own) {
    if (operation.is_operand()) return operand(session_->kb().referent(operation.atom()), own);
    if (operation.kind != Operation::Kind::Call) return {shown(own), &own};

    const Function& row = function(operation.callee);
    Piece y = row.signature.arity == 2 ? pop() : Piece{"", &own};
    Piece x = pop();
    if (row.notation == Notation::Text && row.words.message.empty())
      return {row.id == Operator::Folded ? x.whole() : shown(own), &own};
    if (row.notation == Notation::Prefix)
      return {std::string(row.words.sign) + x.within(Binding::Whole), &own};
    if (has_sign(row)) return with_sign(row, x, y, own);
    if (row.notation != Notation::Rounding) {
      x = settled(std::move(x));
      y = settled(std::move(y));
    }
    if (!row.words.period.empty()) return with_period(row, x, y, own);
    const bool is_for_one = !row.words.message_for_one.empty() && y.figure->value == Value(Number(1));
    return line(is_for_one ? row.words.message_for_one : row.words.message, x.whole(), y.whole(), own);
  }

  Piece with_sign(const Function& row, Piece x, Piece y, const Figure& own) const {
    const std::string sign = " " + std::string(row.words.sign) + " ";
    if (row.id == Operator::Add || row.id == Operator::Subtract)
      return {x.whole() + sign + y.within(Binding::Product), &own, Binding::Sum};
    if (row.id == Operator::Power)
      return {x.within(Binding::Whole) + sign + y.within(Binding::Whole), &own, Binding::Power};

    const bool is_plain = (x.figure->unit.empty() || x.figure->unit == "%") && is_bare(x);
    const bool is_product = row.id == Operator::Multiply;
    const Number hundred(100);
    if (is_plain && y.name.empty() && is_bare(y) && own.unit.empty() &&
        y.number() == (is_product ? Number(1) / hundred : hundred) &&
        (is_product || x.figure->unit == "%" || (x.name.empty() && x.number() < hundred)))
      return {figure(language(), x.number(), "%", x.figure->places), &own, Binding::Whole, x.name};
    const auto write_as_share = [&](Piece& factor, const Piece& of) {
      if (is_product && factor.figure->unit.empty() && is_bare(factor) &&
          factor.figure->places == kAllPlaces && is_currency(of.figure->unit) && factor.number() > Number() &&
          factor.number() < Number(1))
        factor.text = figure(language(), factor.number() * hundred, "%");
    };
    write_as_share(x, y);
    write_as_share(y, x);
    return {(x.binding < Binding::Product ? "(" + x.text + ")" : x.whole()) + sign + y.within(Binding::Power),
            &own, Binding::Product};
  }

  Piece with_period(const Function& row, const Piece& x, const Piece& y, const Figure& own) {
    if (row.notation == Notation::FromTo) {
      lines_.push_back(
          language().say("sum.between", {{"x", x.whole()},
                                         {"y", y.whole()},
                                         {"result", period(std::get<Number>(own.value), row.words.period)}}));
      return {shown(own), &own};
    }
    const bool is_back = y.number() < Number();
    return line(is_back ? "sum.earlier" : "sum.later", x.whole(),
                period(is_back ? -y.number() : y.number(), row.words.period) + y.name, own);
  }

  const Session* session_;
  Phrases phrases_;
  const Showing* showing_;
  std::vector<Piece> stack_;
  std::vector<std::string> lines_;
};

}  // namespace

WorkedExpression evaluate_in_words(const Session& session, Operations operations, const Showing& showing) {
  return Evaluator(session, showing).run(operations);
}

std::vector<Operation> simplified(const Session& session, Operations operations, bool drops_zeros) {
  struct Argument {
    Value value;
    std::ptrdiff_t start;
  };
  const Value zero = Number();
  std::vector<Operation> kept;
  std::vector<Argument> stack;
  for (const Operation& each : operations) {
    if (each.kind != Operation::Kind::Call) {
      stack.push_back({each.is_operand() ? session.value(session.kb().referent(each.atom())) : each.constant,
                       std::ssize(kept)});
      kept.push_back(each);
      continue;
    }
    const Function& row = function(each.callee);
    const Argument y = stack.back();
    if (row.signature.arity == 2) stack.pop_back();
    Argument& x = stack.back();
    const Value value = row.evaluate(std::array{x.value, y.value}).value;
    const auto is_void = [&](const Argument& side) {
      const bool is_floor = row.id == Operator::Max &&
                            !kept[static_cast<std::size_t>(side.start)].is_operand() &&
                            side.start + 1 == (&side == &x ? y.start : std::ssize(kept));
      const bool is_term = row.id == Operator::Add || (row.id == Operator::Subtract && &side == &y);
      return side.value == zero && (is_floor || (drops_zeros && is_term));
    };
    // Without its rounding, x ÷ 50 × 50 would look senseless.
    const bool ends_division = y.start > 0 &&
                               kept[static_cast<std::size_t>(y.start) - 1].calls(Operator::Divide) &&
                               &each != &operations.back();
    if (value == x.value && ((row.notation == Notation::Rounding && !ends_division) || is_void(y) ||
                             (drops_zeros && row.id == Operator::Min && value == y.value))) {
      kept.erase(kept.begin() + y.start, kept.end());
    } else if (value == y.value && is_void(x)) {
      kept.erase(kept.begin() + x.start, kept.begin() + y.start);
    } else {
      kept.push_back(each);
    }
    x.value = value;
  }
  return kept;
}

bool is_kept_out(const Session& session, Atom name) {
  const KnowledgeBase& kb = session.kb();
  if (kb.atoms[name].goal || kb.atoms[name].input) return false;
  if (kb.declaration(name, &Declaration::is_hidden).is_hidden) return true;
  const Reason reason = session.origin(name);
  if (reason.cause == Cause::Fired) return kb.rules[kb.clauses[reason.clause()].rule].is_hidden;
  const auto clauses = kb.clauses_for(Literal::of(name));
  return !clauses.empty() && kb.rules[kb.clauses[clauses.front()].rule].is_hidden;
}

}  // namespace hornbook
