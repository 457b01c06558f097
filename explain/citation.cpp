#include "explain/citation.hpp"

#include <algorithm>
#include <functional>

#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string rewritten(const KnowledgeBase& kb, Atom atom,
                      const std::function<std::string(Atom)>& operand_text) {
  const Computation& computation = kb.computation(atom);
  const std::vector<Operation>& operations = computation.operations;
  // One test of an `in` has no text of its own, and nor has an average.
  if (computation.threshold() != nullptr && operations[0].is_operand() && operations[0].span.empty())
    return operand_text(operations[0].atom()) + " = " + value_text(operations[1].constant);
  if (computation.span.empty() && operations.size() == 3)
    return operand_text(operations[0].atom()) + " / " + operand_text(operations[1].atom());
  std::string text;
  std::uint32_t done = computation.span.begin;
  for (const Operation& operation : operations) {
    if (operation.span.empty()) continue;
    text += one_line(kb.sources.text({done, operation.span.begin}));
    if (operation.is_operand()) {
      text += operand_text(operation.atom());
    } else {
      text += is_known(operation.constant) ? value_text(operation.constant)
                                           : one_line(kb.sources.text(operation.span));
    }
    done = operation.span.end;
  }
  text += one_line(kb.sources.text({done, computation.span.end}));
  return computation.is_left_only ? text + " = " + value_text(operations.back().constant) : text;
}

}  // namespace

std::string Citation::title() const {
  std::string result = name.empty() ? "`" + shortened(text, 80) + "`" : "rule " + name;
  if (!cell.empty()) result += " at " + cell;
  if (is_row) result += " (" + shortened(text, 160) + ")";
  if (kind == RuleKind::Always && !name.empty())
    result += " (" + shortened(part.empty() ? text : part, 80) + ")";
  return bindings.empty() ? result : result + " with " + bindings_text();
}

std::string Citation::bindings_text() const {
  std::vector<std::string> pairs;
  for (const auto& [variable, constant] : bindings) pairs.push_back(variable + " = " + constant);
  return joined(pairs);
}

Citation cite_rule(const KnowledgeBase& kb, RuleId rule) {
  constexpr std::uint32_t kLongest = 2000;  // A huge rule is cited by many steps.
  const Span span = kb.rules[rule].span;
  std::string_view text = kb.sources.text(span);
  std::size_t cut = std::min<std::size_t>(text.size(), kLongest);
  while (cut < text.size() && is_continuation(text[cut])) ++cut;
  const RuleOrigin origin = kb.origin(rule);
  Citation citation{.kind = kb.rules[rule].kind,
                    .name = origin.title(),
                    .file = kb.sources.file_at(span.begin).name,
                    .line = kb.sources.line(span.begin),
                    .text = one_line(text.substr(0, cut)) + (cut < text.size() ? "…" : ""),
                    .because = Wording{origin.because}.filled(),
                    .is_row = origin.row != 0};
  if (is_sheet(kb.sources.file_at(kb.sources.as_written(span).begin).text))
    citation.cell = kb.sources.place(span).cell;
  if (kb.query != kNone && rule == kb.query + 1) citation.text = "not (" + citation.text + ")";
  return citation;
}

Citation cite(const KnowledgeBase& kb, ClauseId clause) {
  const RuleId rule = kb.clauses[clause].rule;
  Citation citation = cite_rule(kb, rule);
  if (const auto part = kb.parts.find(clause); part != kb.parts.end()) {
    citation.part = one_line(shortened(kb.sources.text(part->second), 2000));
  }
  const auto later = std::ranges::upper_bound(kb.templates, clause, {}, &Template::first_clause);
  if (later == kb.templates.begin()) return citation;
  const auto general = std::prev(later);
  if (general->ends.empty() || clause >= general->ends.back()) return citation;
  const auto instance =
      static_cast<std::size_t>(std::ranges::upper_bound(general->ends, clause) - general->ends.begin());
  for (std::size_t i = 0; i < general->variables.size(); ++i) {
    citation.bindings.emplace_back(general->variables[i],
                                   kb.constant(general->bindings[instance * general->variables.size() + i]));
  }
  return citation;
}

std::string condition_text(const KnowledgeBase& kb, Literal literal) {
  if (kb.atoms[literal.atom()].is_some())
    return (literal.positive() ? "" : "not ") + some_text(kb, literal.atom());
  const AtomInfo& info = kb.atoms[literal.atom()];
  if (info.internal == Internal::Presence && !literal.positive()) {
    std::string text = kb.text(literal.atom());
    return text.replace(text.rfind(" has a value"), 6, " has no");
  }
  if (info.is_marker() && !literal.positive()) {
    const Marker& marker = kb.marker(literal.atom());
    return marker.text(false) + kb.text(literal.atom()).substr(marker.text().size());  // and its arguments
  }
  if (info.kind != AtomKind::Comparison && info.kind != AtomKind::Amount) return kb.text(literal);
  const std::string text =
      rewritten(kb, literal.atom(), [&](Atom operand) { return kb.text(kb.referent(operand)); });
  return literal.positive() ? text : "not (" + text + ")";
}

bool is_large_some(const KnowledgeBase& kb, Atom atom) {
  const AtomInfo& info = kb.atoms[atom];
  return info.is_some() && info.clause() != kNone && kb.body(info.clause()).size() > kRepeatedPremises;
}

std::string some_text(const KnowledgeBase& kb, Atom some) {
  const Projection& projection = kb.projection(kb.tuple(some)[0]);
  const Bindings bindings = kb.tuple(some).subspan(1);
  Name name{kb.predicates[projection.member.predicate].word};
  for (const Term& term : projection.member.terms)
    name.arguments.emplace_back(term.kind == Term::Kind::Anything ? "?_"
                                                                  : kb.constant(constant_of(term, bindings)));
  const ValueTerm& value = projection.member.value;
  if (!value.exists()) return name.text() + (projection.positive ? "" : " = no");
  return name.text() + " = " +
         (value.variable == kNone ? value_text(value.constant)
                                  : std::string(kb.constant(bindings[value.variable])));
}

std::string worked_out(const KnowledgeBase& kb, Atom atom, const std::function<Value(Atom)>& value_of) {
  return rewritten(kb, atom, [&](Atom operand) {
    const Value value = value_of(operand);
    if (!is_known(value)) return kb.text(kb.referent(operand));
    const std::string number = value_text(value);
    if (type_of(value) == Type::Choice && kb.computation(atom).works_on_texts() &&
        !kb.computation(atom).operations.back().calls(Operator::Joined))
      return in_quotes(number);
    return number.starts_with('-') ? "(" + number + ")" : number;
  });
}

std::string worked_out(const Session& session, Atom atom) {
  return worked_out(session.kb(), atom, [&](Atom operand) { return session.value(operand); });
}

}  // namespace hornbook
