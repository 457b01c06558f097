#include "io/formats/exports.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/citation.hpp"
#include "io/formats/cnf.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::vector<std::string> texts(const KnowledgeBase& kb, std::span<const Literal> literals) {
  std::vector<std::string> result;
  for (const Literal literal : literals) {
    const Atom atom = literal.atom();
    if (kb.atoms[atom].kind == AtomKind::Helper) {
      result.push_back(fmt::format("{}${}", literal.positive() ? "" : "not ", kb.atoms[atom].clause() + 1));
    } else if (kb.atoms[atom].is_hidden() || kb.atoms[atom].internal != Internal::No) {
      result.push_back(condition_text(kb, literal));
    } else if (kb.atoms[atom].is_list || kb.atoms[atom].is_attribute()) {
      result.push_back(kb.text(literal) + (kb.atoms[atom].is_list ? " given" : " has a value"));
    } else {
      const bool is_value = kb.atoms[atom].kind == AtomKind::Value;
      result.push_back(
          Fact{kb.name(atom), is_value ? kb.value(atom) : literal.positive(), is_value && !literal.positive()}
              .text());
    }
  }
  return result;
}

std::string clause_text(const KnowledgeBase& kb, ClauseId id) {
  const Clause& clause = kb.clauses[id];
  const std::vector<std::string> body = texts(kb, kb.condition(id));
  if (clause.kind == ClauseKind::Assign || clause.kind == ClauseKind::Part) {
    const std::string amount = kb.amount(id) == kNone ? "1" : condition_text(kb, Literal::of(kb.amount(id)));
    const std::string name = kb.text(kb.heads(id)[0].atom());
    return joined(body, " and ") + (body.empty() ? "" : " -> ") +
           (clause.kind == ClauseKind::Part ? "add " + amount + " to " + name : name + " = " + amount);
  }
  std::string heads = clause.is_never() ? "false" : joined(texts(kb, kb.heads(id)), " and ");
  if (clause.kind == ClauseKind::Uncertain)
    heads += " with certainty " + certainty_text(kb.certainties.at(id));
  if (body.empty()) return clause.need == 0 ? heads : "false -> " + heads;
  if (clause.need == body.size() || clause.need == 1)
    return joined(body, clause.need == 1 ? " or " : " and ") + " -> " + heads;
  return fmt::format("at least {} of ({}) -> {}", clause.need, joined(body), heads);
}

}  // namespace

void write_clauses(const KnowledgeBase& kb, std::ostream& out) {
  if (!kb.templates.empty())
    out << "# Rules with variables appear as their instances for the base's own facts.\n";
  for (ClauseId id{0}; id < kb.clause_count(); ++id) {
    const Citation rule = cite(kb, id);
    if (kb.clauses[id].kind == ClauseKind::Compute) {
      if (kb.atoms[kb.heads(id)[0].atom()].kind == AtomKind::Name) out << printable(rule.text) << '\n';
    } else if (kb.clauses[id].kind != ClauseKind::Waits) {
      out << printable(clause_text(kb, id) + "  # " +
                       (rule.name.empty() ? "line " + std::to_string(rule.line) : "rule " + rule.name))
          << '\n';
    }
  }
}

void require_propositional(const KnowledgeBase& kb, std::string_view target) {
  const auto refuse = [&](Span span, std::string_view construct) {
    throw InputError(kb.sources.place(span),
                     fmt::format("the {} export cannot express {}", target, construct),
                     "`--to clauses` shows any base");
  };
  if (!kb.templates.empty()) refuse(kb.rules[kb.templates.front().rule].span, "rules with variables");
  if (!kb.computes.empty()) refuse(kb.computes, "formulas, totals, dates or lists");
  if (!kb.computations.empty()) refuse(kb.computations.front().span, "arithmetic on decimals");
  if (!kb.defaulted.empty()) refuse(kb.asking(kb.defaulted.front()).span, "a default");
  for (const Clause& clause : kb.clauses) {
    if (clause.kind == ClauseKind::Uncertain) refuse(kb.rules[clause.rule].span, "certainty");
  }
}

void write_dimacs(const KnowledgeBase& kb, bool classical, std::ostream& out) {
  require_propositional(kb, "DIMACS");
  for (ClauseId id{0}; id < kb.clause_count() && !classical; ++id) {
    if (std::ranges::all_of(kb.body(id), &Literal::positive)) continue;
    throw InputError(kb.sources.place(kb.rules[kb.clauses[id].rule].span),
                     "the DIMACS export cannot express `not` in a condition, which waits until a name is "
                     "known to be false",
                     "add --classical to export it as classical negation, the way `solve` reads it");
  }
  std::size_t clauses = 0;
  const int variables = write_cnf(kb, [&](RuleId /*rule*/, std::span<const int> /*clause*/) { ++clauses; });
  for (Atom atom{0}; atom < kb.atoms.size() && !kb.numbered; ++atom) {
    if (!kb.atoms[atom].is_hidden() && !kb.atoms[atom].is_attribute())
      out << fmt::format("c {} {}\n", atom + 1, printable(kb.text(atom)));
  }
  out << fmt::format("p cnf {} {}\n", variables, clauses);
  write_cnf(kb, [&](RuleId /*rule*/, std::span<const int> clause) {
    for (const int literal : clause) out << std::to_string(literal) << ' ';
    out << "0\n";
  });
}

}  // namespace hornbook
