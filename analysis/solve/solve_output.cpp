#include <fmt/format.h>

#include <array>
#include <charconv>

#include "analysis/solve/solve.hpp"
#include "explain/documents.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kLongestDerivation = 200;  // steps shown as text; JSON has them all

std::string_view class_name(LogicClass logic) {
  return std::array{"horn", "horn-nc", "general"}.at(static_cast<std::size_t>(logic));
}

std::string_view answer_name(Solution::Answer answer) {
  return std::array{"", "entailed", "refuted", "neither", "undecided"}.at(static_cast<std::size_t>(answer));
}

std::vector<std::string> true_names(const KnowledgeBase& kb, const std::vector<bool>& model) {
  std::vector<std::string> names;
  for (Atom atom{0}; atom < model.size(); ++atom) {
    if (model[atom] && !kb.atoms[atom].is_hidden() && !kb.atoms[atom].is_attribute())
      names.push_back(kb.text(atom));
  }
  return names;
}

std::string model_text(const KnowledgeBase& kb, const std::vector<bool>& model) {
  const std::vector<std::string> names = true_names(kb, model);
  return names.empty() ? "nothing is true" : printable(joined(names));
}

void write_core(const KnowledgeBase& kb, const Core& core, std::string_view margin, std::ostream& out) {
  for (const Fact& fact : core.facts) out << margin << "given: " << printable(fact.text()) << '\n';
  for (const RuleId rule : core.rules) {
    const Citation citation = cite_rule(kb, rule);
    out << margin << printable(fmt::format("{}:{}: {}", citation.file, citation.line, citation.text)) << '\n';
  }
  if (!core.minimal) out << margin << "(The budget ran out, so fewer may do.)\n";
}

void write_grounds(const KnowledgeBase& kb, const Core& core, bool refutation, std::ostream& out) {
  write_core(kb, core, "  ", out);
  if (!core.derivation || core.derivation->proof.steps.size() > kLongestDerivation) return;
  Outline outline = outline_of(*core.derivation);
  outline.closing.clear();
  if (refutation) outline.items[outline.roots[0].item].claim.insert(0, "Suppose otherwise. ");
  write_text(outline, out << '\n');
}

void write_competition_style(const Solution& solution, std::ostream& out) {
  const Verdict& verdict = solution.verdict;
  out << std::array{"s SATISFIABLE\n", "s UNSATISFIABLE\n", "s UNKNOWN\n"}.at(
      static_cast<std::size_t>(verdict.outcome));
  if (verdict.outcome == Outcome::None) {
    out << "c These clauses clash:\n";
    write_core(*solution.base, verdict.core, "c   ", out);
  } else if (verdict.outcome == Outcome::Found) {
    std::string line = "v";
    std::array<char, 16> digits{};
    for (Atom atom{0}; atom < verdict.model.size() && !solution.base->atoms[atom].is_hidden(); ++atom) {
      if (line.size() > 4000) {
        out << line << '\n';
        line.resize(1);
      }
      line += verdict.model[atom] ? " " : " -";
      line.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), atom + 1).ptr);
    }
    out << line << " 0\n";
    if (solution.logic == LogicClass::General)
      out << "c The clauses are not Horn, so no least model is guaranteed.\n";
  }
  if (solution.answer != Solution::Answer::NotAsked)
    out << "c The formula: " << answer_name(solution.answer) << '\n';
}

void write_answer(const Solution& solution, std::ostream& out) {
  const KnowledgeBase& kb = *solution.base;
  const std::string query = printable(cite_rule(kb, kb.query).text);
  if (solution.format == BaseFormat::TellAsk &&
      (solution.answer != Solution::Answer::Undecided || solution.counter_model)) {
    out << (solution.answer == Solution::Answer::Entailed ? "YES" : "NO") << '\n';
  }
  if (solution.answer == Solution::Answer::Undecided) {
    out << "Undecided: the time ran out on " << query << ". Raise --time-limit.\n";
  } else if (solution.verdict.outcome == Outcome::None) {
    out << "Entailed: " << query << ", since an unsatisfiable base entails everything.\n";
  } else if (solution.answer == Solution::Answer::Neither) {
    out << "Neither entailed nor refuted: " << query << '\n';
  } else {
    const bool alone = solution.grounds.rules.empty() && solution.grounds.facts.empty();
    out << (solution.answer == Solution::Answer::Entailed ? "Entailed: " : "Refuted: ") << query
        << (alone ? ", by logic alone\n" : ", by\n");
    write_grounds(kb, solution.grounds, true, out);
  }
  if (solution.counter_model) out << "Counter-model: " << model_text(kb, *solution.counter_model) << '\n';
  out << '\n';
}

}  // namespace

void write_text(const Solution& solution, std::ostream& out) {
  if (solution.format == BaseFormat::Dimacs) return write_competition_style(solution, out);
  if (solution.answer != Solution::Answer::NotAsked) write_answer(solution, out);
  const Verdict& verdict = solution.verdict;
  const bool general = solution.logic == LogicClass::General;
  out << "Class: " << class_name(solution.logic) << (general ? ", so no least model is guaranteed\n" : "\n");
  if (verdict.outcome == Outcome::Found) {
    out << "Satisfiable. " << (general ? "A model: " : "Least model: ")
        << model_text(*solution.base, verdict.model) << '\n';
  } else if (verdict.outcome == Outcome::None) {
    write_grounds(*solution.base, verdict.core, false, out << "Unsatisfiable. These clash:\n");
  } else {
    out << "Undecided: the time ran out. Raise --time-limit.\n";
  }
}

void write_json(const Solution& solution, std::ostream& out) {
  const KnowledgeBase& kb = *solution.base;
  const Outcome outcome = solution.verdict.outcome;
  JsonWriter json(out);
  begin_document(json, "solve");
  write_facts(json.key("facts"), solution.facts);
  json.string("class", class_name(solution.logic)).key("satisfiable");
  outcome == Outcome::Undecided ? json.null() : json.boolean(outcome == Outcome::Found);
  if (outcome == Outcome::Found) json.strings("model", true_names(kb, solution.verdict.model));
  if (solution.answer != Solution::Answer::NotAsked) {
    json.string("query", cite_rule(kb, kb.query).text).key("answer");
    solution.answer == Solution::Answer::Undecided ? json.null() : json.string(answer_name(solution.answer));
  }
  if (solution.counter_model) json.strings("counter_model", true_names(kb, *solution.counter_model));
  if (outcome == Outcome::None || solution.answer == Solution::Answer::Entailed ||
      solution.answer == Solution::Answer::Refuted) {
    const Core& core = outcome == Outcome::None ? solution.verdict.core : solution.grounds;
    json.begin_array("core");
    for (const RuleId rule : core.rules) write_rule(json, cite_rule(kb, rule));
    write_facts(json.end().key("core_facts"), core.facts);
    json.boolean("minimal", core.minimal);
    if (core.derivation) write_steps(json, core.derivation->proof);
  }
  json.end();
}

}  // namespace hornbook
