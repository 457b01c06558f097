#include "consult/letter/working.hpp"

#include <map>

#include "explain/figures.hpp"

namespace hornbook {
namespace {

enum class Binding : std::uint8_t { Sum, Product, Power, Whole };

struct Piece {
  std::string text;
  Number value{};
  std::string unit{};
  bool is_date = false;
  Binding binding = Binding::Whole;
  bool is_percentage = false;

  std::string within(Binding outer) const {
    return binding < outer || text.starts_with('-') ? "(" + text + ")" : text;
  }
};

// Arithmetic signs stay on one line. Whatever takes words gets a line of its own, and its result goes on.
class Worker {
 public:
  Worker(const Session& session, std::string unit)
      : session_(&session), phrases_(session), unit_(std::move(unit)) {}

  WorkedSum run(std::span<const Operation> operations) {
    for (const Operation& next : operations) {
      is_last_ = &next == &operations.back();
      stack_.push_back(apply(next));
    }
    Piece last = pop();
    if (!unit_.empty() && (last.unit.empty() || last.binding != Binding::Whole)) last.unit = unit_;
    last = settled(std::move(last));
    return {std::move(lines_), operations.back().what == Operator::Operand ? last.text : shown(last),
            last.unit, last.is_date};
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }

  Piece pop() {
    Piece top = std::move(stack_.back());
    stack_.pop_back();
    return top;
  }

  std::string shown(const Piece& piece) const {
    return piece.is_date ? figure(language(), std::get<Date>(as_value(piece.value, true)))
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
    return {shown(piece), piece.value, piece.unit, piece.is_date};
  }

  static Number result(const Operation& operation, std::initializer_list<Number> operands) {
    std::vector<Operation> alone;
    for (const Number& operand : operands) alone.push_back({.constant = operand});
    alone.push_back(operation);
    return evaluate(alone, {}).value_or(Number());
  }

  Piece line(std::string_view key, const std::string& x, const std::string& y, Piece outcome) {
    if (is_last_ && !unit_.empty()) outcome.unit = unit_;
    outcome.text = shown(outcome);
    lines_.push_back(language().say(key, {{"x", x}, {"y", y}, {"result", outcome.text}}));
    return outcome;
  }

  std::string period(const Piece& count, std::string_view key) const {
    const std::vector<std::string> forms = language().words(key);
    std::string text = count.value == Number(1) ? forms.front() : forms.back();
    const std::string number = figure(language(), count.value);
    if (const std::size_t slot = text.find("{count}"); slot != std::string::npos)
      text.replace(slot, 7, number);
    return count.text.starts_with(number) ? text + count.text.substr(number.size()) : text;
  }

  Piece apply(const Operation& operation) {
    if (operation.what == Operator::Operand) {
      const Value value = session_->value(operation.operand);
      return {phrases_.value(operation.operand, value) + " (" + phrases_.noun(operation.operand) + ")",
              as_number(value).value_or(Number()), session_->kb().unit(operation.operand), operation.is_date};
    }
    if (operation.what <= Operator::NoNumber) {
      Piece constant{"", operation.constant, "", operation.is_date};
      constant.text = shown(constant);
      return constant;
    }
    Piece right = pop();
    if (operation.what < Operator::Add) return unary(operation, std::move(right));
    Piece left = pop();
    const Number value = result(operation, {left.value, right.value});
    if (operation.what >= Operator::AddDays)
      return dated(operation, std::move(left), std::move(right), value);
    if (operation.what <= Operator::Subtract || operation.what == Operator::Min ||
        operation.what == Operator::Max) {
      lend_unit(left, right);
      lend_unit(right, left);
    }
    if (operation.what >= Operator::Round) return rounded(operation.what, left, right, value);
    if (operation.what < Operator::Min && operation.what != Operator::Modulo)
      return signed_sum(operation.what, left, right, value);
    left = settled(std::move(left));
    right = settled(std::move(right));
    // A floor of zero that changes nothing is not worth a line.
    if (operation.what == Operator::Max && left.value == Number() && left.text == shown(left) &&
        right.value > Number() && right.text == shown(right))
      return right;
    const char* key = operation.what == Operator::Modulo
                          ? "sum.mod"
                          : (operation.what == Operator::Min ? "sum.min" : "sum.max");
    return line(key, left.text, right.text,
                {"", value, left.unit.empty() ? right.unit : left.unit, left.is_date});
  }

  Piece unary(const Operation& operation, Piece only) {
    static const std::map<Operator, std::string_view> keys{{Operator::Abs, "sum.abs"},
                                                           {Operator::Year, "sum.year"},
                                                           {Operator::Month, "sum.month"},
                                                           {Operator::Day, "sum.day"},
                                                           {Operator::Weekday, "sum.weekday"}};
    const Number value = result(operation, {only.value});
    if (operation.what == Operator::Negate) return {"-" + only.within(Binding::Whole), value, only.unit};
    only = settled(std::move(only));
    return line(keys.at(operation.what), only.text, "", {"", value, only.unit});
  }

  Piece signed_sum(Operator what, const Piece& left, const Piece& right, const Number& value) const {
    const auto first = [&](Binding outer) {
      return left.binding < outer ? "(" + left.text + ")" : left.text;
    };
    if (what <= Operator::Subtract) {
      return {left.text + (what == Operator::Add ? " + " : " − ") + right.within(Binding::Product), value,
              left.unit.empty() ? right.unit : left.unit, false, Binding::Sum};
    }
    if (what == Operator::Power)
      return {left.within(Binding::Whole) + " ^ " + right.within(Binding::Whole), value, "", false,
              Binding::Power};
    const bool is_hundredth = right.value == Number(1) / Number(100) && right.text == shown(right);
    if (what == Operator::Multiply && is_hundredth && left.unit.empty() && left.binding == Binding::Whole) {
      const std::string number = shown(left);
      if (left.text.starts_with(number))
        return {figure(language(), left.value, "%") + left.text.substr(number.size()),
                value,
                "",
                false,
                Binding::Whole,
                true};
    }
    const bool is_product = what == Operator::Multiply;
    const bool scales_right = is_product && left.unit.empty() && (left.is_percentage || is_money(right.unit));
    const bool is_share =
        scales_right && left.text == shown(left) && left.value > Number() && left.value < Number(1);
    return {(is_share ? figure(language(), left.value * Number(100), "%") : first(Binding::Product)) +
                (is_product ? " × " : " ÷ ") + right.within(Binding::Power),
            value, scales_right ? right.unit : (right.unit.empty() && is_money(left.unit) ? left.unit : ""),
            false, Binding::Product};
  }

  Piece rounded(Operator what, const Piece& number, const Piece& step, const Number& value) {
    const bool is_whole = step.value == Number(1);
    const char* key = is_whole ? "sum.round" : "sum.round_to";
    if (what == Operator::RoundUp) key = is_whole ? "sum.up" : "sum.up_to";
    if (what == Operator::RoundDown) key = is_whole ? "sum.down" : "sum.down_to";
    return line(what == Operator::RoundHalfEven ? "sum.even" : key, number.text, step.text,
                {"", value, number.unit});
  }

  Piece dated(const Operation& operation, Piece left, Piece right, const Number& value) {
    left = settled(std::move(left));
    right = settled(std::move(right));
    if (operation.what >= Operator::DaysBetween) {
      Piece count{figure(language(), value), value};
      const char* unit = operation.what == Operator::DaysBetween
                             ? "unit.days"
                             : (operation.what == Operator::MonthsBetween ? "unit.months" : "unit.years");
      lines_.push_back(language().say(
          "sum.between", {{"x", left.text}, {"y", right.text}, {"result", period(count, unit)}}));
      return count;
    }
    const bool is_back = right.value < Number();
    if (is_back) right = {right.text.substr(right.text.starts_with('-') ? 1 : 0), -right.value};
    const bool is_single = operation.constant == Number(1);
    const char* unit = operation.what == Operator::AddDays ? (is_single ? "unit.days" : "unit.weeks")
                                                           : (is_single ? "unit.months" : "unit.years");
    return line(is_back ? "sum.earlier" : "sum.later", left.text, period(right, unit), {"", value, "", true});
  }

  const Session* session_;
  Phrases phrases_;
  std::string unit_;
  std::vector<Piece> stack_;
  std::vector<std::string> lines_;
  bool is_last_ = false;
};

}  // namespace

WorkedSum work_out(const Session& session, std::span<const Operation> operations, const std::string& unit) {
  return Worker(session, unit).run(operations);
}

}  // namespace hornbook
