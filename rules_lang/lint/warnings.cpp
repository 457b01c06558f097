#include "rules_lang/lint/warnings.hpp"

#include <algorithm>

#include "rules_lang/syntax/lexer.hpp"
#include "support/limits.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {

std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb) {
  std::vector<Atom> inputs;
  if (std::ranges::count(kb.declarations, Declaration::Role::Ask, &Declaration::role) ==
      (kb.today == kNone ? 0 : 1))
    return inputs;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.kind == AtomKind::Name && info.input && !info.declared && !info.relational &&
        !kb.sources.allows({info.mention, info.mention}, code_of(Lint::Undeclared)))
      inputs.push_back(atom);
  }
  return inputs;
}

Diagnostic undeclared_warning(const KnowledgeBase& kb, Atom input, bool with_nearest) {
  const std::string name = kb.text(input);
  NearestWord nearest(name);
  for (const AtomInfo& other : std::span(kb.atoms).first(with_nearest ? kb.atoms.size() : 0)) {
    if (other.is_public() && !other.relational && (other.declared || other.concluded)) {
      nearest.consider(kb.names.text(other.name_entry()));
    }
  }
  const std::uint32_t begin = kb.atoms[input].mention;
  const std::uint32_t length = size32(next_lexeme(kb.sources.text({begin, begin}).data()).text());
  std::string hint = nearest.is_close() ? nearest.hint() + " If not, " : "";
  if (name.find('-') != std::string::npos && kb.atoms[input].type == Type::Number)
    hint = "to subtract, put spaces around the `-`; else ";
  if (std::ranges::count(name, '-') == 2 && name.find_first_not_of("0123456789-") == std::string::npos)
    hint = "for a date, write it like 2024-04-01; else ";
  return warning_at(kb.sources.place({begin, begin + length}), Lint::Undeclared,
                    "`" + name + "` is not declared and no rule concludes it, so it is an input",
                    hint + "declare it with `ask " + written_word(name) + "`");
}

std::vector<Diagnostic> warnings_of(const KnowledgeBase& kb) {
  std::vector<Diagnostic> warnings = kb.warnings;
  const std::vector<Atom> inputs = undeclared_inputs(kb);
  for (std::size_t i = 0; i < inputs.size() && i < kMaxErrors; ++i)
    warnings.push_back(undeclared_warning(kb, inputs[i]));
  if (inputs.size() > kMaxErrors) {
    warnings.push_back({Severity::Note,
                        {},
                        "and " + counted(inputs.size() - kMaxErrors, "more undeclared input"),
                        "`hornbook check` lists them",
                        code_of(Lint::Undeclared)});
  }
  return warnings;
}

Warning repeated_fact(Span span, const std::string& fact, Name name) {
  const bool is_member = name.arguments.size() == 1;
  name.arguments.insert(name.arguments.begin(), "1");
  return {Lint::RepeatedFact, span, "`" + shortened(fact, 80) + "` is given more than once, and counts once",
          is_member ? "if these are two, give each a name of its own"
                    : "if these are two, number the rows, as in `" + shortened(name.written(), 80) +
                          "`, and give the rules a variable for the number"};
}

std::vector<Diagnostic> RepeatedFacts::among(const Facts& facts, const Place& place) {
  std::vector<Diagnostic> warnings;
  if (std::ranges::none_of(kb_->predicates, &Predicate::is_summed)) return warnings;
  std::string key;
  for (const Fact& fact : facts) {
    const std::uint32_t predicate = kb_->find_predicate(fact.name.word, fact.name.arguments.size());
    if (predicate == kNone || !kb_->predicates[predicate].is_summed || !is_known(fact.value) ||
        fact.value == Value(false) || fact.excludes || !fact.is_certain())
      continue;
    key = fact.name.word;
    for (const std::string& argument : fact.name.arguments) key.append("\n").append(argument);
    if (fact.value != Value(true)) key.append("\n").append(constant_text(fact.value));
    if (const std::uint32_t hash = seen_.hash(key); seen_.find(key, hash) == kNone) {
      seen_.add(key, hash, 0);
    } else if (warned_.insert(predicate).second) {
      const Warning warning = repeated_fact({}, fact.text(), fact.name);
      warnings.push_back(warning_at(place, warning.lint, warning.message, warning.hint));
    }
  }
  return warnings;
}

}  // namespace hornbook
