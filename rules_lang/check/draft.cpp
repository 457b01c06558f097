#include "rules_lang/check/draft.hpp"

#include <fmt/format.h>

#include "source/text.hpp"

namespace hornbook {
namespace {

std::string_view described(Type type) {
  if (type == Type::Number) return "a number";
  return type == Type::Choice ? "an attribute with named values" : "a yes/no name";
}

}  // namespace

void Draft::compare_spelling(std::string_view known, std::string_view text, Span span) {
  if (known == text || warned_of_spelling_ || composed(known) == composed(text)) return;
  warned_of_spelling_ = true;
  report.warning(span, fmt::format("`{}` and `{}` are read as one name", known, text),
                 "spell them alike, or start the base with `case sensitive` to keep them apart");
}

Atom Draft::word(std::string_view text, std::uint32_t hash, Span span) {
  if (const NameTable::Entry entry = kb.names.find(text, hash); entry != kNone) {
    compare_spelling(kb.names.text(entry), text, span);
    return kb.names.id(entry);
  }
  if (text.empty()) throw Fault{span, "a name cannot be empty", "write something between the quotes"};
  return add_atom(
      {.type = Type::Undecided, .label = kb.names.add(text, hash, size32(kb.atoms)), .mention = span.begin});
}

Atom Draft::word(Node name) {
  const std::string text = name.text();
  if (kb.numbered) return kb.find({text});
  return word(text, kb.names.hash(text), name.span());
}

std::uint32_t Draft::predicate(Node applied) {
  const std::string text = applied.first().text();
  const auto arity = static_cast<std::uint32_t>(applied.size() - 1);
  if (const std::uint32_t known = kb.find_predicate(text, arity); known != kNone) {
    compare_spelling(kb.predicates[known].word, text, applied.first().span());
    return known;
  }
  const std::string key = fmt::format("{}/{}", text, arity);
  kb.predicate_ids.add(key, kb.predicate_ids.hash(key), size32(kb.predicates));
  kb.predicates.push_back({text, arity, applied.span().begin});
  return size32(kb.predicates) - 1;
}

std::uint32_t Draft::constant(Node written) {
  const std::string text = constant_text(written);
  const std::uint32_t id = Builder::constant(text);
  compare_spelling(kb.constant(id), text, written.span());
  return id;
}

Type Draft::type_of(Node name) const {
  if (name.is(Syntax::Applied)) {
    const std::uint32_t known = kb.find_predicate(name.first().text(), name.size() - 1);
    return known == kNone ? Type::Undecided : kb.predicates[known].type;
  }
  const Atom atom = name.is_word() ? kb.find({name.text()}) : kNone;
  return atom == kNone ? Type::Undecided : kb.atoms[atom].type;
}

void Draft::require_type(Node name, Type type) {
  std::uint32_t mention = 0;
  if (name.is(Syntax::Applied)) {
    Predicate& relation = kb.predicates[predicate(name)];
    if (relation.type == Type::Undecided) relation.type = type;
    mention = relation.mention;
  } else {
    const Atom atom = word(name);
    decide_type(atom, type);
    mention = kb.atoms[atom].mention;
  }
  const Type known = type_of(name);
  if (type == Type::Undecided || known == type) return;
  throw Fault{name.span(),
              fmt::format("{} is used here as {}, but elsewhere it is {}", quoted_source(name),
                          described(type), described(known)),
              type == Type::YesNo ? "compare it with a value, or use another name"
                                  : "use it in one way, or use two names",
              {mention, mention},
              "it is first written here"};
}

RuleId Draft::add_rule(Span span, RuleKind kind, bool numbered) {
  kb.rules.push_back({span, numbered ? ++numbered_rules_ : 0, kind});
  return size32(kb.rules) - 1;
}

// Pages that are never touched cost nothing, and growing would copy and clear each array twice over.
void Draft::expect_text(std::size_t bytes) {
  constexpr std::size_t kMostExpected = std::size_t{64} << 20U;
  const std::size_t statements = std::min(bytes, kMostExpected) / 12;
  kb.rules.reserve(statements);
  kb.clauses.reserve(statements);
  kb.atoms.reserve(statements);
  kb.literals.reserve(3 * statements);
}

}  // namespace hornbook
