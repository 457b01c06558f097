#include "consult/letter/working.hpp"

#include <map>

#include "explain/figures.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

enum class Binding : std::uint8_t { Sum, Product, Power, Whole };

struct Piece {
  std::string text;
  Value value{};
  std::string unit{};
  Binding binding = Binding::Whole;
  bool is_percentage = false;

  const Number& number() const { return std::get<Number>(value); }

  std::string within(Binding outer) const {
    return binding < outer || text.starts_with('-') ? "(" + text + ")" : text;
  }
};

// Arithmetic signs stay on one line. Whatever takes words gets a line of its own, and its result goes on.
class Evaluator {
 public:
  Evaluator(const Session& session, std::string unit)
      : session_(&session), phrases_(session), unit_(std::move(unit)) {}

  WorkedExpression run(Operations operations) {
    for (const Operation& next : operations) {
      is_last_ = &next == &operations.back();
      stack_.push_back(apply(next));
    }
    Piece last = pop();
    if (!unit_.empty() && (last.unit.empty() || last.binding != Binding::Whole)) last.unit = unit_;
    last = settled(std::move(last));
    return {std::move(lines_), operations.back().is_operand() ? last.text : shown(last), last.unit,
            last.value};
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }

  Piece pop() {
    Piece top = std::move(stack_.back());
    stack_.pop_back();
    return top;
  }

  std::string shown(const Piece& piece) const {
    if (const auto* truth = std::get_if<bool>(&piece.value))
      return uncapitalised(*truth ? language()["yes"] : language()["no"]);
    return type_of(piece.value) == Type::Choice ? quoted(language(), value_text(piece.value))
                                                : figure(language(), piece.value, piece.unit);
  }

  // What is added to an amount, or compared with it, is such an amount too.
  void lend_unit(const Piece& from, Piece& to) const {
    if (!to.unit.empty() || to.text != shown(to)) return;
    to.unit = from.unit;
    to.text = shown(to);
  }

  Piece settled(Piece piece) {
    if (piece.binding == Binding::Whole) return piece;
    lines_.push_back(piece.text + " = " + shown(piece));
    return {shown(piece), piece.value, piece.unit};
  }

  Piece line(std::string_view key, const std::string& x, const std::string& y, Piece outcome) {
    if (is_last_ && !unit_.empty()) outcome.unit = unit_;
    outcome.text = shown(outcome);
    lines_.push_back(language().say(key, {{"x", x}, {"y", y}, {"result", outcome.text}}));
    return outcome;
  }

  std::string period(const Piece& count, std::string_view key) const {
    const std::vector<std::string> forms = language().words(key);
    std::string text = count.number() == Number(1) ? forms.front() : forms.back();
    const std::string number = shown({"", count.value});
    if (const std::size_t slot = text.find("{count}"); slot != std::string::npos)
      text.replace(slot, 7, number);
    return count.text.starts_with(number) ? text + count.text.substr(number.size()) : text;
  }

  Piece apply(const Operation& operation) {
    if (operation.is_operand()) {
      const Atom name = session_->kb().referent(operation.atom());
      const Value value = session_->value(name);
      return {phrases_.value(name, value) + " (" + phrases_.noun(name) + ")", value,
              session_->kb().unit(name)};
    }
    if (operation.kind != Operation::Kind::Call) return {shown({"", operation.constant}), operation.constant};

    const Function& row = function(operation.callee);
    Piece y = row.signature.arity == 2 ? pop() : Piece();
    Piece x = pop();
    const Value value = row.evaluate(std::array{x.value, y.value}).value;
    if (row.notation == Notation::Text && row.words.message.empty())
      return {row.id == Operator::Folded ? x.text : shown({"", value}), value};
    if (row.id == Operator::Add || row.id == Operator::Subtract || row.signature.result == kAnyOrdered) {
      lend_unit(x, y);
      lend_unit(y, x);
    }
    if (row.notation == Notation::Prefix)
      return {std::string(row.words.sign) + x.within(Binding::Whole), value, x.unit};
    if (!row.words.sign.empty()) return with_sign(row, x, y, value);
    if (row.notation != Notation::Rounding) {
      x = settled(std::move(x));
      y = settled(std::move(y));
    }
    return row.words.period.empty() ? with_words(row, x, y, value) : with_period(row, x, y, value);
  }

  Piece with_words(const Function& row, const Piece& x, const Piece& y, const Value& value) {
    // A floor of zero that changes nothing is not worth a line.
    if (row.id == Operator::Max && x.value == Value(Number()) && x.text == shown(x) && y.value > x.value &&
        y.text == shown(y))
      return y;
    const bool is_for_one = !row.words.message_for_one.empty() && y.value == Value(Number(1));
    const std::string& unit = x.unit.empty() ? y.unit : x.unit;
    return line(is_for_one ? row.words.message_for_one : row.words.message, x.text, y.text,
                {"", value, row.words.keeps_unit ? unit : ""});
  }

  Piece with_sign(const Function& row, const Piece& x, const Piece& y, const Value& value) const {
    const std::string sign = " " + std::string(row.words.sign) + " ";
    if (row.id == Operator::Add || row.id == Operator::Subtract)
      return {x.text + sign + y.within(Binding::Product), value, x.unit.empty() ? y.unit : x.unit,
              Binding::Sum};
    if (row.id == Operator::Power)
      return {x.within(Binding::Whole) + sign + y.within(Binding::Whole), value, "", Binding::Power};

    const bool is_product = row.id == Operator::Multiply;
    const bool is_hundredth = y.number() == Number(1) / Number(100) && y.text == shown(y);
    if (is_product && is_hundredth && x.unit.empty() && x.binding == Binding::Whole &&
        x.text.starts_with(shown(x)))
      return {figure(language(), x.number(), "%") + x.text.substr(shown(x).size()), value, "", Binding::Whole,
              true};

    const bool scales_y = is_product && x.unit.empty() && (x.is_percentage || is_money(y.unit));
    std::string first = x.binding < Binding::Product ? "(" + x.text + ")" : x.text;
    if (scales_y && x.text == shown(x) && x.number() > Number() && x.number() < Number(1))
      first = figure(language(), x.number() * Number(100), "%");
    const std::string own_unit = y.unit.empty() && is_money(x.unit) ? x.unit : "";
    return {first + sign + y.within(Binding::Power), value, scales_y ? y.unit : own_unit, Binding::Product};
  }

  Piece with_period(const Function& row, const Piece& x, Piece y, const Value& value) {
    if (row.notation == Notation::FromTo) {
      Piece count{shown({"", value}), value};
      lines_.push_back(language().say(
          "sum.between", {{"x", x.text}, {"y", y.text}, {"result", period(count, row.words.period)}}));
      return count;
    }
    const bool is_back = y.number() < Number();
    if (is_back) y = {y.text.substr(y.text.starts_with('-') ? 1 : 0), -y.number()};
    return line(is_back ? "sum.earlier" : "sum.later", x.text, period(y, row.words.period), {"", value});
  }

  const Session* session_;
  Phrases phrases_;
  std::string unit_;
  std::vector<Piece> stack_;
  std::vector<std::string> lines_;
  bool is_last_ = false;
};

}  // namespace

WorkedExpression evaluate_in_words(const Session& session, Operations operations, const std::string& unit) {
  return Evaluator(session, unit).run(operations);
}

}  // namespace hornbook
