#include "rules_lang/check/warnings.hpp"

#include <algorithm>

#include "rules_lang/syntax/lexer.hpp"
#include "support/limits.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Short words and numbered ones are often alike on purpose.
bool is_one_slip_from(const std::string& word, const std::string& other) {
  NearestWord nearest(word);
  nearest.consider(other);
  const bool is_affixed = word.find(other) != std::string::npos || other.find(word) != std::string::npos;
  return word.size() > 4 && !is_digit(word.back()) && !is_affixed && nearest.slips() == 1;
}

// A relation that nothing concludes is data, and false until given. So a misspelt one fails without a word.
std::vector<Diagnostic> misspelt_relations(const KnowledgeBase& kb) {
  constexpr std::size_t kMostCompared = 1000;
  std::vector<Diagnostic> warnings;
  if (kb.predicates.size() > kMostCompared) return warnings;
  std::vector<bool> is_known(kb.predicates.size());
  for (const Predicate& each : kb.predicates)
    is_known[static_cast<std::size_t>(&each - kb.predicates.data())] =
        each.concluded || !each.declarations.empty();
  for (Atom atom{0}; atom < kb.atoms.size() && !kb.templates.empty(); ++atom) {
    if (kb.atoms[atom].relational && (kb.atoms[atom].concluded || kb.atoms[atom].declared))
      is_known[kb.tuple(atom)[0]] = true;
  }
  for (std::size_t i = 0; i < kb.predicates.size() && warnings.size() < kMaxErrors; ++i) {
    const Predicate& data = kb.predicates[i];
    if (is_known[i] || !data.used) continue;
    const auto meant = std::ranges::find_if(kb.predicates, [&](const Predicate& other) {
      return other.concluded && (other.arity == data.arity ? is_one_slip_from(data.word, other.word)
                                                           : folded(other.word) == folded(data.word));
    });
    if (meant == kb.predicates.end()) continue;
    warnings.push_back({Severity::Warning, kb.sources.place({data.mention, data.mention + size32(data.word)}),
                        "no rule concludes `" + data.word + "` with " + counted(data.arity, "argument") +
                            ", so it is false unless given",
                        "did you mean `" + meant->word + "`, with " + std::to_string(meant->arity) +
                            "? If not, declare it with `term`"});
  }
  return warnings;
}

}  // namespace

std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb) {
  std::vector<Atom> inputs;
  if (std::ranges::count(kb.declarations, Declaration::Role::Ask, &Declaration::role) ==
      (kb.today == kNone ? 0 : 1))
    return inputs;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.kind == AtomKind::Name && info.input && !info.declared && !info.relational)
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
  return {Severity::Warning, kb.sources.place({begin, begin + length}),
          "`" + name + "` is not declared and no rule concludes it, so it is an input",
          hint + "declare it with `ask " + written_word(name) + "`"};
}

std::vector<Diagnostic> warnings_of(const KnowledgeBase& kb) {
  std::vector<Diagnostic> warnings = kb.warnings;
  std::ranges::move(misspelt_relations(kb), std::back_inserter(warnings));
  const std::vector<Atom> inputs = undeclared_inputs(kb);
  for (std::size_t i = 0; i < inputs.size() && i < kMaxErrors; ++i)
    warnings.push_back(undeclared_warning(kb, inputs[i]));
  if (inputs.size() > kMaxErrors) {
    warnings.push_back({Severity::Note,
                        {},
                        "and " + counted(inputs.size() - kMaxErrors, "more undeclared input"),
                        "`hornbook check` lists them"});
  }
  return warnings;
}

}  // namespace hornbook
