#include "rules_lang/lower/printing.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace hornbook {
namespace {

using typed::Conclusion;
using typed::Condition;

std::string with_type(std::string text, Type type) {
  return type == Type::Undecided || type == Type::YesNo ? text
                                                        : text.append(":").append(descriptor(type).name);
}

class FormPrinter {
 public:
  explicit FormPrinter(const KnowledgeBase& kb) : kb_(&kb) {}

  std::string text(const typed::Argument& argument) const {
    return argument.is_constant() ? written_value(argument.constant)
                                  : with_type(std::string(kb_->sources.text(argument.span)), argument.type);
  }

  std::string text(const typed::Name& name) const {
    const std::string word =
        name.is_relation() ? kb_->predicates[name.predicate].word : kb_->name(name.atom).word;
    const std::string shown = name.internal == Internal::No ? written_word(word) : "[" + word + "]";
    return with_type(name.is_relation() ? shown + "(" + list(name.arguments) + ")" : shown, name.type);
  }

  std::string text(const typed::Expression& expression) const {
    std::vector<std::string> stack;
    for (const Operation& next : expression.computation.operations) {
      if (next.kind != Operation::Kind::Call) {
        stack.push_back(leaf(next, expression));
        continue;
      }
      const Function& row = function(next.callee);
      const std::vector<std::string> arguments(stack.end() - static_cast<std::ptrdiff_t>(row.signature.arity),
                                               stack.end());
      stack.resize(stack.size() - arguments.size());
      stack.push_back(fmt::format("{}({})", name_of(row), joined(arguments)));
    }
    return joined(stack, fmt::format(" {} ", sign_of(expression.computation.compares_by())));
  }

  std::string text(const Condition& condition) const {
    using enum Condition::Kind;
    const auto of_members = [&](const std::string& word) {
      return word + "(" + list(condition.members) + ")";
    };
    const std::string in = condition.is_negated ? " not in (" : " in (";
    const std::string count = std::to_string(condition.count);
    switch (condition.kind) {
      case Always: return condition.is_negated ? "false" : "true";
      case Holds: return text(condition.name);
      case HasValue: return text(condition.name) + in + list(condition.values) + ")";
      case Identity:
        return text(condition.values[0]) + in + list(std::span(condition.values).subspan(1)) + ")";
      case Comparison: return text(*condition.comparison);
      case Known: return "known(" + text(*condition.comparison) + ")";
      case Mention: return "mention(" + text(condition.name) + ")";
      case Not: return of_members("not");
      case All: return of_members("all");
      case Any: return of_members("any");
      case AtLeast: return of_members("at least " + count + " of ");
      case AtMost: return of_members("at most " + count + " of ");
      case Exactly: return of_members("exactly " + count + " of ");
      case Implies: return of_members("implies");
      case Equivalent: break;
    }
    return of_members("equivalent");
  }

  std::string text(const Conjunct& conjunct) const {
    return (conjunct.positive ? "" : "not ") + text(*conjunct.condition);
  }
  std::string text(const Conclusion* conclusion) const { return text(*conclusion); }

  std::string text(const Conclusion& conclusion) const {
    const std::string amount = conclusion.amount ? text(*conclusion.amount) : "1";
    if (conclusion.kind == Conclusion::Kind::Part) return "add " + amount + " to " + text(conclusion.name);
    if (conclusion.kind == Conclusion::Kind::Formula) return text(conclusion.name) + " := " + amount;
    return (conclusion.positive ? "" : "not ") + text(conclusion.name) +
           (conclusion.value.empty() ? "" : " = " + list(conclusion.value)) +
           (conclusion.certainty == 1 ? "" : " with certainty " + certainty_text(conclusion.certainty));
  }

  std::string list(const auto& items) const {
    std::vector<std::string> texts;
    for (const auto& item : items) texts.push_back(text(item));
    return joined(texts);
  }

  std::string heading(RuleId rule) const {
    const std::string name = kb_->rule_name(rule);
    return name.empty() ? fmt::format("line {}:", kb_->sources.line(kb_->rules[rule].span.begin))
                        : "rule " + name + ":";
  }

  std::string parts(const std::vector<typed::Part>& parts) const {
    std::string lines;
    for (const typed::Part& part : parts)
      lines += "  " +
               printable(text(part.conclusion) + (part.condition ? " where " + text(*part.condition) : "")) +
               "\n";
    return lines;
  }

 private:
  std::string leaf(const Operation& operation, const typed::Expression& expression) const {
    if (operation.is_operand()) return text(expression.names[operation.operand]);
    if (!operation.is_variable()) return with_type(written_value(operation.constant), operation.type);
    return with_type(std::string(kb_->sources.text(operation.span)), operation.type);
  }

  static std::string name_of(const Function& row) {
    const std::string spelling(row.spelling);
    if (row.notation == Notation::Rounding) return spelling.empty() ? "rounded" : "rounded " + spelling;
    return row.notation == Notation::Duration ? "plus " + spelling : spelling;
  }

  const KnowledgeBase* kb_;
};

}  // namespace

std::string typed_text(const typed::Rules& rules, const KnowledgeBase& kb) {
  const FormPrinter printer(kb);
  std::string lines;
  const auto within = [](std::uint32_t block) {
    return block == kNone ? "" : fmt::format(" in block {}", block + 1);
  };
  for (std::size_t i = 0; i < rules.blocks.size(); ++i) {
    const typed::Block& block = rules.blocks[i];
    lines += printable(fmt::format("block {}{}: for each {}", i + 1, within(block.outer),
                                   printer.text(block.condition))) +
             "\n" + printer.parts(block.parts);
  }
  for (const typed::Rule& rule : rules.rules) {
    std::string line = printer.heading(rule.id) + within(rule.block);
    if (rule.chain != kNone && rules.chains[rule.chain].is_exception) line += " exception";
    if (rule.link != 0) line += " otherwise";
    if (rule.kind == typed::Rule::Kind::Never) line += " never";
    if (rule.condition)
      line += (rule.kind == typed::Rule::Kind::Formula ? " always " : " if ") + printer.text(*rule.condition);
    if (rule.unless) line += " unless " + printer.text(*rule.unless);
    if (!rule.conclusions.empty()) line += " then " + printer.list(rule.conclusions);
    lines += printable(line) + "\n" + printer.parts(rule.parts);
  }
  return lines;
}

std::string core_text(const CoreRules& core, const KnowledgeBase& kb) {
  const FormPrinter printer(kb);
  std::string lines;
  for (const CoreRule& rule : core.rules) {
    const std::string condition = rule.condition.empty() ? "true" : printer.list(rule.condition);
    const std::string heads = rule.heads.empty() ? "false" : printer.list(rule.heads);
    const bool is_formula = rule.kind == typed::Rule::Kind::Formula;
    lines += printable(printer.heading(rule.id) +
                       (is_formula ? " always " + condition
                                   : " " + condition + (rule.waits ? " -> keep open " : " -> ") + heads)) +
             "\n";
  }
  return lines;
}

}  // namespace hornbook
