// In `holiday(d)`, the argument is the word d, even where the base has a date of that name. Plain rules leave
// no syntax behind, so this goes by the compiled base, and reads the text again where that mentions a name.
#include <fmt/format.h>

#include <algorithm>

#include "rules_lang/lint/lints.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The constants that are spelt like an attribute, and that the base puts into no relation itself.
std::set<std::uint32_t> suspect_constants(const KnowledgeBase& kb) {
  std::set<std::uint32_t> suspects;
  for (const Attribute& each : kb.attributes) {
    const AtomInfo& info = kb.atoms[each.atom];
    if (info.is_public() && !info.relational)
      suspects.insert(kb.constant_ids.id_of(kb.names.text(info.name_entry())));
  }
  suspects.erase(kNone);
  const auto clear = [&](const std::vector<Term>& terms) {
    for (const Term& term : terms) suspects.erase(term.kind == Term::Kind::Constant ? term.id : kNone);
  };
  for (Atom atom{0}; atom < kb.atoms.size() && !suspects.empty(); ++atom) {
    if (!kb.atoms[atom].relational || (!kb.atoms[atom].concluded && !kb.atoms[atom].declared)) continue;
    for (const std::uint32_t constant : kb.tuple(atom).subspan(1)) suspects.erase(constant);
  }
  for (const Template& rule : kb.templates) {
    for (const Pattern& head : rule.heads) clear(head.terms);
  }
  for (const Declaration& each : kb.declarations) clear(each.pattern);
  for (const List& list : kb.lists) {
    for (const Value& choice : kb.declarations[list.asking].choices)
      suspects.erase(kb.constant_ids.id_of(constant_text(choice)));
  }
  return suspects;
}

void check_mention(std::uint32_t offset, const std::set<std::uint32_t>& suspects, Draft& draft) {
  const KnowledgeBase& kb = draft.kb;
  const char* const start = kb.sources.text({offset, offset}).data();
  TokenIterator at(start);
  const std::string_view word = at->text();
  if ((++at)->token != Token::Open) return;
  std::vector<Lexeme> arguments;
  for (; at->token != Token::Close && at->token != Token::End; ++at) {
    if (at->token <= Token::Variable) arguments.push_back(*at);
  }
  const std::uint32_t id = kb.find_predicate(word, arguments.size());
  if (id == kNone) return;
  const Predicate& relation = kb.predicates[id];
  const bool is_foreign = !relation.concluded && relation.declarations.empty();
  for (const Lexeme& each : arguments) {
    if (each.token != Token::Word || (&each != arguments.data() && is_word(std::prev(&each)->text(), "of")) ||
        !suspects.contains(kb.constant_ids.id_of(each.text())))
      continue;
    const std::string name(each.text());
    if (is_foreign && relation.type == Type::Number && is_ordered(kb.atoms[kb.find({name})].type))
      continue;  // It looks like a function.
    const auto begin = offset + static_cast<std::uint32_t>(each.begin - start);
    draft.report.warn(
        {Lint::NameAsArgument,
         {begin, begin + size32(name)},
         fmt::format("`{}` is a word here, and `{}` is a relation: it does not get the value of `{}`", name,
                     word, name),
         fmt::format("for that value, write `value of {}`; for the word, write `{}`", name, in_quotes(name)),
         "value of " + name});
  }
}

}  // namespace

void lint_arguments(Draft& draft) {
  const KnowledgeBase& kb = draft.kb;
  const std::set<std::uint32_t> suspects =
      kb.predicates.empty() ? std::set<std::uint32_t>() : suspect_constants(kb);
  if (suspects.empty()) return;
  std::set<std::uint32_t> mentions;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const auto is_suspect = [&](std::uint32_t constant) { return suspects.contains(constant); };
    if (kb.atoms[atom].relational && std::ranges::any_of(kb.tuple(atom).subspan(1), is_suspect))
      mentions.insert(kb.atoms[atom].mention);
  }
  for (const Template& rule : kb.templates) {
    for (const Slot& slot : rule.slots) {
      if (slot.kind == Slot::Kind::Name) mentions.insert(slot.span.begin);
    }
  }
  for (const std::uint32_t offset : mentions) check_mention(offset, suspects, draft);
}

}  // namespace hornbook
