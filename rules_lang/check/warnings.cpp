#include "rules_lang/check/warnings.hpp"

#include <algorithm>

#include "rules_lang/syntax/lexer.hpp"
#include "source/limits.hpp"
#include "source/spelling.hpp"
#include "source/text.hpp"

namespace hornbook {

std::vector<Atom> undeclared_inputs(const KnowledgeBase& kb) {
  std::vector<Atom> inputs;
  if (std::ranges::count(kb.declarations, Declaration::Role::Ask, &Declaration::role) == 0) return inputs;
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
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
    if (other.kind == AtomKind::Name && !other.relational && (other.declared || other.concluded)) {
      nearest.consider(kb.names.text(other.label));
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
