#include "rules_lang/check/draft.hpp"

#include <fmt/format.h>

#include "rules_lang/syntax/table_names.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The memo of a name is twice its atom or its predicate, and one more once its spelling has been compared.
bool is_spelling_checked(Node name) { return name.memo() != kNone && name.memo() % 2 == 1; }

}  // namespace

void Draft::compare_spelling(std::string_view known, std::string_view text, Span span) {
  if (known == text || warned_of_spelling_ || composed(known) == composed(text)) return;
  // A spreadsheet's headings have capitals.
  if (headings_.contains(known) != headings_.contains(text)) return;
  warned_of_spelling_ = true;
  report.warn({Lint::TwoSpellings, span, fmt::format("`{}` and `{}` are read as one name", known, text),
               "spell them alike, or start the base with `case sensitive` to keep them apart",
               written_word(known)});
}

Atom Draft::word(std::string_view text, std::uint32_t hash, Span span) {
  if (const NameTable::Entry entry = kb.names.find(text, hash); entry != kNone) {
    compare_spelling(kb.names.text(entry), text, span);
    return kb.names.atom(entry);
  }
  if (text.empty()) throw Fault{span, "a name cannot be empty", "write something between the quotes"};
  return add_atom({.type = Type::Undecided,
                   .label = kb.names.add(text, hash, kb.atoms.next_id()),
                   .mention = span.begin});
}

void Draft::note_nestings(std::string_view name) {
  constexpr std::size_t kLongest = 2000;
  for (std::size_t point = name.find('.'); point < kLongest; point = name.find('.', point + 1))
    kb.nestings.insert(kb.names.key(name.substr(0, point)));
}

Atom Draft::find_word(Node name) const {
  if (name.memo() != kNone) return Atom(name.memo() / 2);
  const Atom atom =
      name.is(Syntax::Word) && !kb.numbered ? kb.names.atom_of(name.source()) : kb.find({name.text()});
  if (atom != kNone) name.memo() = 2 * atom;
  return atom;
}

std::uint32_t Draft::find_predicate(Node applied) const {
  if (applied.memo() != kNone) return applied.memo() / 2;
  const Node word = applied.first();
  const std::uint32_t id = word.is(Syntax::Word) ? kb.find_predicate(word.source(), applied.size() - 1)
                                                 : kb.find_predicate(word.text(), applied.size() - 1);
  if (id != kNone) applied.memo() = 2 * id;
  return id;
}

Atom Draft::word(Node name) {
  if (is_spelling_checked(name) || kb.numbered) return find_word(name);
  const std::string text = name.text();
  note_nestings(text);
  const Atom atom = word(text, kb.names.hash(text), name.span());
  name.memo() = 2 * atom + 1;
  return atom;
}

std::uint32_t Draft::predicate(Node applied) {
  std::uint32_t id = find_predicate(applied);
  if (is_spelling_checked(applied)) return id;
  const std::string text = applied.first().text();
  if (id == kNone) {
    note_nestings(text);
    id = add_predicate(text, static_cast<std::uint32_t>(applied.size() - 1), applied.span().begin);
  }
  compare_spelling(kb.predicates[id].word, text, applied.first().span());
  applied.memo() = 2 * id + 1;
  return id;
}

std::uint32_t Draft::add_companion(Node name, std::string_view suffix, Type type, Declaration::Role role,
                                   const Declaration& like) {
  const std::string word = name.first().text().append(suffix);
  if (kb.find_predicate(word, like.variables.size()) != kNone)
    throw Fault{name.span(), "this declaration needs the name `" + word + "` for itself",
                "give the other name another spelling"};
  const std::uint32_t id = add_predicate(word, size32(like.variables), name.span().begin);
  kb.predicates[id].type = type;
  kb.predicates[id].has_free_number = type == Type::Date;
  kb.predicates[id].declarations = {size32(kb.declarations)};
  kb.declarations.push_back({.role = role,
                             .is_fixed = like.is_fixed,
                             .span = like.span,
                             .pattern = like.pattern,
                             .variables = like.variables});
  return id;
}

std::uint32_t Draft::constant(Node written) {
  const std::string text = constant_text(written);
  const std::uint32_t id = Builder::constant(text);
  compare_spelling(kb.constant(id), text, written.span());
  return id;
}

bool Draft::is_computed(Node argument) const {
  if (argument.is_word()) return !value_words.empty() && value_words.contains(argument.span().begin);
  return !is_number(argument) && !argument.is(Syntax::Variable);
}

bool Draft::has_computed_arguments(Node name) const {
  Node argument = name.is(Syntax::Applied) ? name.first().next() : name.end();
  while (argument && !is_computed(argument)) ++argument;
  return static_cast<bool>(argument);
}

bool Draft::is_over_time(Node name) const {
  return !kb.timelines.empty() && name.is(Syntax::Applied) && kb.timeline(find_predicate(name)) != nullptr;
}

const Callee* Draft::callee(Node name) const {
  const auto found =
      callees.empty() || !name.is(Syntax::Applied) ? callees.end() : callees.find(key_of(name));
  return found == callees.end() ? nullptr : &found->second;
}

typed::Argument Draft::argument(Node node) {
  if (is_computed(node) || node.source() == kAnything)
    return {.kind = Term::Kind::Anything, .span = node.span()};
  if (node.is(Syntax::Variable)) return variable_spelt(node.source(), node.span(), held_by(node));
  if (names_its_data) constant(node);
  return {.span = node.span(), .constant = constant_text(node)};
}

typed::Argument Draft::variable_spelt(std::string_view spelling, Span span, Type type) {
  return {Term::Kind::Variable, type,
          variables_.try_emplace(kb.names.key(spelling), size32(variables_)).first->second, span};
}

typed::Argument Draft::value_for(Node name, Node node, Type type) {
  if (node.is(Syntax::Variable)) return argument(node);
  typed::Argument result{.span = node.span()};
  if (type == Type::YesNo) result.constant = yes_or_no(node).value_or(false);
  if (type == Type::Number && is_number(node)) result.constant = number_of(node);
  if (type == Type::Choice) result.constant = word_for(name, node);
  if (type == Type::Date) result.constant = date_of(node);
  return result;
}

std::string Draft::word_for(Node name, Node value) const {
  const Declaration* asking = is_number(value) ? asking_of(kb, name) : nullptr;
  return asking != nullptr && asking->form == Declaration::Form::Text ? text_as_written(value)
                                                                      : constant_text(value);
}

typed::Name Draft::name(Node node) {
  if (node.is_word()) {
    const Atom atom = word(node);
    return {.atom = atom, .type = kb.atoms[atom].type, .method = kb.atoms[atom].method, .span = node.span()};
  }
  const std::uint32_t id = predicate(node);
  typed::Name result{.predicate = id,
                     .type = kb.predicates[id].type,
                     .method = kb.predicates[id].method,
                     .is_on_demand = kb.predicates[id].is_on_demand,
                     .span = node.span()};
  result.arguments.reserve(kb.predicates[id].arity);
  for (Node each = node.first().next(); each; ++each) result.arguments.push_back(argument(each));
  return result;
}

Type Draft::held_by(Node variable) const {
  const auto found = variable_types.find(variable.span().begin);
  return found == variable_types.end() ? Type::Undecided : found->second;
}

Type Draft::type_of(Node name) const {
  if (name.is(Syntax::Applied)) {
    const std::uint32_t known = find_predicate(name);
    return known == kNone ? Type::Undecided : kb.predicates[known].type;
  }
  const Atom atom = name.is_word() ? find_word(name) : kNone;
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
  // In a table's rule, the cell that gives the type follows the heading.
  const Span own = name.span();
  throw Fault{kb.sources.file_at(own.begin).origins.empty() ? own : Span{own.end, own.end + 1},
              fmt::format("{} is used here as {}, but elsewhere it is {}", quoted_source(name),
                          descriptor(type).noun, descriptor(known).noun),
              type == Type::YesNo ? "compare it with a value, or use another name"
                                  : "use it in one way, or use two names",
              {mention, mention},
              "it is first written here"};
}

std::string Draft::key_of(Node name) const {
  return kb.names.key(name.is_word() ? name.text()
                                     : name.first().text().append("(").append(std::to_string(name.size())));
}

Method Draft::method_of(Node name) const {
  return name.is(Syntax::Applied) ? kb.predicates[find_predicate(name)].method
                                  : kb.atoms[find_word(name)].method;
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

RuleId Draft::add_rule(Span span, RuleKind kind, bool numbered) {
  kb.rules.push_back({span, numbered ? ++numbered_rules_ : 0, kind});
  return RuleId(kb.rules.size() - 1);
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
