#include "rules_lang/check/draft.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace hornbook {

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

void Draft::note_nestings(std::string_view name) {
  constexpr std::size_t kLongest = 2000;
  for (std::size_t point = name.find('.'); point < kLongest; point = name.find('.', point + 1))
    kb.nestings.insert(kb.names.key(name.substr(0, point)));
}

Atom Draft::word(Node name) {
  const std::string text = name.text();
  if (kb.numbered) return kb.find({text});
  note_nestings(text);
  return word(text, kb.names.hash(text), name.span());
}

std::uint32_t Draft::predicate(Node applied) {
  const std::string text = applied.first().text();
  const auto arity = static_cast<std::uint32_t>(applied.size() - 1);
  if (const std::uint32_t known = kb.find_predicate(text, arity); known != kNone) {
    compare_spelling(kb.predicates[known].word, text, applied.first().span());
    return known;
  }
  note_nestings(text);
  return add_predicate(text, arity, applied.span().begin);
}

std::uint32_t Draft::add_predicate(const std::string& word, std::uint32_t arity, std::uint32_t mention) {
  const std::string key = fmt::format("{}/{}", word, arity);
  kb.predicate_ids.add(key, kb.predicate_ids.hash(key), size32(kb.predicates));
  kb.predicates.push_back({word, arity, mention});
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
  if (known == Type::Date) note_computing(name.span());
  if (type == Type::Undecided || known == type) return;
  throw Fault{name.span(),
              fmt::format("{} is used here as {}, but elsewhere it is {}", quoted_source(name),
                          descriptor(type).noun, descriptor(known).noun),
              type == Type::YesNo ? "compare it with a value, or use another name"
                                  : "use it in one way, or use two names",
              {mention, mention},
              "it is first written here"};
}

std::string Draft::key_of(Node name) const {
  return kb.names.key(name.is_word() ? name.text() : fmt::format("{}({}", name.first().text(), name.size()));
}

Method Draft::method_of(Node name) const {
  if (name.is(Syntax::Applied))
    return kb.predicates[kb.find_predicate(name.first().text(), name.size() - 1)].method;
  return kb.atoms[kb.find({name.text()})].method;
}

void Draft::set_method(Node name, Method method) {
  note_computing(name.span());
  kb.has_tallies = kb.has_tallies || method >= Method::Sum;
  if (name.is_word()) {
    kb.atoms[word(name)].method = method;
    return;
  }
  Predicate& relation = kb.predicates[predicate(name)];
  relation.method = method;
  relation.has_free_number = true;
}

void Draft::note_computing(Span span) {
  if (kb.computes.empty()) kb.computes = span;
}

InternalName Draft::add_internal(std::string word, std::vector<Node> arguments, const AtomInfo& like) {
  kb.has_tallies = kb.has_tallies || like.is_tally();
  const auto is_taken = [&] {
    return (arguments.empty() ? kb.find({word}) : kb.find_predicate(word, arguments.size())) != kNone;
  };
  while (is_taken()) word += "'";
  if (arguments.empty()) {
    const Atom atom = add_atom({.type = Type::Undecided,
                                .method = like.method,
                                .internal = like.internal,
                                .label = kb.names.add(word, kb.names.hash(word), size32(kb.atoms)),
                                .mention = like.mention});
    decide_type(atom, like.type);
    return {atom};
  }
  Predicate& relation = kb.predicates[add_predicate(word, size32(arguments), like.mention)];
  relation.type = like.type;
  relation.method = like.method;
  relation.internal = like.internal;
  relation.used = relation.has_free_number = true;
  relation.loose = like.internal != Internal::Exception;
  for (const Node argument : arguments) relation.variables.emplace_back(argument.source());
  return {kNone, size32(kb.predicates) - 1, std::move(arguments)};
}

const InternalName* Draft::aggregate(Node node) const {
  const auto found = aggregates_.find(node.span().begin);
  return found == aggregates_.end() ? nullptr : &found->second;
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
