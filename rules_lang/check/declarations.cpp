#include "rules_lang/check/declarations.hpp"

#include <set>

#include "kb/misfit.hpp"
#include "rules_lang/check/codes.hpp"
#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/lists.hpp"
#include "rules_lang/check/timelines.hpp"
#include "rules_lang/syntax/table_names.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Role = Declaration::Role;

Role role_of(Node statement) {
  if (statement.is(Syntax::Ask)) return statement.part(Syntax::List) ? Role::List : Role::Ask;
  if (statement.is(Syntax::Term)) return Role::Term;
  return statement.is(Syntax::Let) ? Role::Let : Role::Goal;
}

Type declared_type(Node statement) {
  if (statement.is(Syntax::Let)) return Type::Undecided;  // It may be a date.
  if (statement.part(Syntax::Range) || statement.part(Syntax::WholeRange)) return Type::Number;
  if (statement.part(Syntax::DateRange)) return Type::Date;
  if (statement.part(Syntax::Text)) return Type::Choice;
  if (const Node list = statement.part(Syntax::OneOf)) {
    for (const Node choice : list) {
      if (!is_number(choice)) return Type::Choice;
    }
    return Type::Number;
  }
  if (statement.part(Syntax::Unit)) return Type::Number;
  return statement.is(Syntax::Ask) ? Type::YesNo : Type::Undecided;
}

Value written_value(Node node, Type type) {
  if (node.is(Syntax::Variable)) throw Fault{node.span(), "a variable cannot stand here", "write a value"};
  if (type == Type::Choice) return constant_text(node);
  if (type == Type::Date) return date_of(node);
  if (type == Type::Number && is_number(node)) return number_of(node);
  if (const std::optional<bool> truth = yes_or_no(node); truth && type == Type::YesNo) return *truth;
  throw Fault{node.span(), quoted_source(node) + " does not fit this input",
              type == Type::Number ? "write a number"
                                   : "write yes or no, or give the input a type: `number`, or `one of a, b`"};
}

void read_choices(Node list, Type type, const Vocabulary& vocabulary, Declaration& declaration) {
  std::set<std::string> seen;
  for (const Node choice : list) {
    if (choice.is(Syntax::Keyword)) continue;
    declaration.choices.push_back(written_value(choice, type));
    if (seen.insert(vocabulary.value_key(declaration.choices.back())).second) continue;
    declaration.choices.pop_back();
    // An author may well list both apostrophes, to be sure that either is taken.
    if (const std::string typed = choice.text();
        is_ascii(typed) && std::ranges::all_of(declaration.choices, [](const Value& each) {
          return is_ascii(value_text(each));
        })) {
      throw Fault{choice.span(), quoted_source(choice) + " is listed twice",
                  "remove one; `case sensitive` keeps values apart that differ only in case"};
    }
  }
}

void read_part(Node part, Type type, const Vocabulary& vocabulary, Declaration& declaration) {
  const auto once = [&](bool again) {
    if (again) throw Fault{part.span(), "the declaration already has this part", "keep one of the two"};
  };
  const auto text = [&](std::string& field) {
    once(!field.empty());
    field = part.first().text();
  };
  if (part.is(Syntax::Question)) text(declaration.question);
  if (part.is(Syntax::Hint)) text(declaration.hint);
  if (part.is(Syntax::Fixed)) declaration.is_fixed = true;
  if (part.is(Syntax::Hidden)) declaration.is_hidden = true;
  if (part.is(Syntax::Means) || part.is(Syntax::Advice)) {
    const bool is_means = part.is(Syntax::Means);
    text(is_means ? declaration.means : declaration.advice);
    if (part.size() == 2) (is_means ? declaration.means_else : declaration.advice_else) = part.last().text();
  }
  if (part.is(Syntax::Default)) {
    once(is_known(declaration.fallback));
    const bool is_text = declaration.form == Declaration::Form::Text;
    declaration.fallback = is_text && is_number(part.first()) ? text_as_written(part.first())
                                                              : written_value(part.first(), type);
  }
  if (part.is(Syntax::Unit)) {
    if (part.first().text() != declaration.unit) text(declaration.unit);
    if (type != Type::Number && type != Type::Undecided)
      throw Fault{part.span(), "only a number has a unit", "remove it"};
  }
  if (part.is(Syntax::WholeRange)) declaration.form = Declaration::Form::Whole;
  if (part.is(Syntax::OneOf) || part.is(Syntax::List))
    read_choices(part, part.is(Syntax::List) ? Type::Choice : type, vocabulary, declaration);
  if (part.kind() >= Syntax::Range && part.kind() <= Syntax::DateRange && part.first()) {
    declaration.least = encoded(written_value(part.first(), type));
    declaration.most = encoded(written_value(part.last(), type));
    if (declaration.least > declaration.most)
      throw Fault{part.span(), "this range is empty", "put the lower end first"};
  }
}

// The declaration that this statement adds to. `goal x` may join an `ask`, a `term` or a `let` for x.
std::uint32_t declaration_for(Node name, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  Scope scope(draft);
  if (draft.has_computed_arguments(name))
    throw Fault{name.span(), "a declaration cannot have a computed argument",
                "write a variable there, or give the value a name with `let` and declare that"};
  if (name.contains(Syntax::Variable)) {
    Pattern pattern = scope.pattern(draft.name(name));
    kb.predicates[pattern.predicate].declarations.push_back(size32(kb.declarations));
    kb.declarations.push_back({.pattern = std::move(pattern.terms), .variables = std::move(scope.variables)});
    return size32(kb.declarations) - 1;
  }
  const Atom atom = draft.atom(name);
  const auto [place, is_new] = kb.declared.try_emplace(atom, size32(kb.declarations));
  if (is_new) {
    kb.declarations.emplace_back();
    kb.atoms[atom].declared = true;
    if (name.is_word()) kb.atoms[atom].label = kb.names.respell(name.text());
  }
  return place->second;
}

void add_parts(Node statement, Type type, Declaration& declaration, Draft& draft) {
  const Node name = statement.first();
  bool has_type = false;
  if (statement.part(Syntax::Text)) declaration.form = Declaration::Form::Text;
  for (Node part = statement.is(Syntax::Let) ? name.next().next() : name.next(); part; ++part) {
    if (part.kind() >= Syntax::Range && part.kind() <= Syntax::List && std::exchange(has_type, true))
      throw Fault{part.span(), "the declaration already has this part", "keep one of the two"};
    read_part(part, type, draft.kb, declaration);
  }
  draft.require_type(name, type);
  if (name.is(Syntax::Applied) && is_ordered(type) && declaration.choices.empty())
    draft.kb.predicates[draft.predicate(name)].has_free_number = true;
  if (const Node fallback = statement.part(Syntax::Default)) {
    const Misfit fault = misfit(draft.kb, declaration, {name.text()}, declaration.fallback);
    if (!fault.message.empty()) throw Fault{fallback.first().span(), fault.message, fault.hint};
  }
}

// The relation stays closed. What is asked is a name of its own, which is true once the list is given.
std::uint32_t declare_list(Node statement, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const Node name = statement.first();
  check_list_declaration(statement, draft);
  const std::uint32_t members = declaration_for(name, draft);
  kb.declarations[members].role = Role::List;
  kb.declarations[members].span = name.span();

  const std::uint32_t index =
      name.size() == 2 ? declaration_for(name.first(), draft) : size32(kb.declarations);
  if (name.size() > 2) {
    Declaration owners = kb.declarations[members];
    owners.pattern.pop_back();
    owners.variables.pop_back();
    kb.declarations.push_back(std::move(owners));
  }
  kb.declarations[index].role = Role::Ask;
  kb.declarations[index].span = name.span();
  add_parts(statement, Type::YesNo, kb.declarations[index], draft);
  kb.declarations[members].means = std::exchange(kb.declarations[index].means, {});
  kb.declarations[members].means_else = std::exchange(kb.declarations[index].means_else, {});
  kb.declarations[members].is_fixed = kb.declarations[index].is_fixed;
  add_list(statement, index, draft);
  return index;
}

}  // namespace

std::uint32_t declare(Node statement, Draft& draft) {
  const Node name = statement.first();
  if (statement.part(Syntax::List) && !statement.part(Syntax::OverTime))
    return declare_list(statement, draft);
  const std::uint32_t index = declaration_for(name, draft);
  Declaration& declaration = draft.kb.declarations[index];
  Span& other = draft.declared_at[{index, statement.is(Syntax::Goal)}];
  if (statement.is(Syntax::Goal) ? declaration.goal : declaration.role != Role::Goal) {
    throw Fault{name.span(), quoted_source(name) + " is declared twice", "remove one of the declarations",
                other.empty() ? declaration.span : other, "the other is here"};
  }
  other = name.span();
  if (declaration.span.empty()) declaration.span = name.span();
  if (statement.is(Syntax::Goal)) {
    declaration.goal = true;
  } else {
    declaration.role = role_of(statement);
  }
  if (!lists_codes(statement)) add_parts(statement, declared_type(statement), declaration, draft);
  if (statement.part(Syntax::OverTime)) declare_timeline(statement, index, draft);
  return index;
}

typed::Name shown_goal(const WrittenRule& when, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const typed::Name goal = draft.name(when.goal);
  std::set<std::string> variables;
  for_each_node(when.statement, [&](Node node, Node /*parent*/) {
    if (node.is(Syntax::Variable) && node.source() != kAnything)
      variables.insert(kb.names.key(node.source()));
  });
  typed::Name shown{.internal = Internal::Guard, .span = goal.span};
  Declaration::When own{"goal " + one_line(when.goal.source()) + " is shown", {}};
  for (std::size_t i = 0; i < goal.arguments.size(); ++i) {
    if (!variables.contains(kb.names.key(kb.sources.text(goal.arguments[i].span)))) continue;
    own.arguments.push_back(i);
    shown.arguments.push_back(goal.arguments[i]);
  }
  for (const auto& [declaration, span] : draft.declared_at) {
    if (span == when.goal.span()) kb.declarations[declaration.first].when = own;
  }
  kb.has_goal_conditions = true;
  return typed::add_internal(draft, own.word, std::move(shown));
}

void complete_codes(Node statement, std::uint32_t declaration, Type type, Draft& draft) {
  add_parts(statement, type, draft.kb.declarations[declaration], draft);
}

void declare_value(Node statement, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const Node name = statement.first();
  const Node written = statement.part(Syntax::Valued).first();
  const Atom atom = name.is_word() ? kb.find({name.text()}) : kNone;
  const Name shape{(name.is_word() ? name : name.first()).text(),
                   std::vector<std::string>(name.is_word() ? 0 : name.size() - 1)};
  const std::uint32_t relation =
      name.is_word() ? kNone : kb.find_predicate(shape.word, shape.arguments.size());
  if (atom == kNone && relation == kNone)
    throw Fault{name.span(), "the base has no name " + quoted_source(name), kb.nearest_hint(name.source())};
  const bool is_list = atom != kNone ? kb.atoms[atom].is_list : kb.predicates[relation].is_given_list;
  const Type type = is_list ? Type::Choice : draft.type_of(name);
  if (relation != kNone && kb.predicates[relation].list != kNone)
    throw Fault{name.span(), "a list's choice is named without the brackets",
                "write `term " + shape.word + " = " + std::string(written.source()) + "`"};
  if (type == Type::YesNo || type == Type::Undecided)
    throw Fault{name.span(), quoted_source(name) + " has no values but yes and no",
                "write `means \"…\" else \"…\"` in its declaration"};
  Value value = written_value(written, type);
  if (type == Type::Choice) value = draft.word_for(name, written);
  const Declaration* asking = asking_of(kb, name);
  if (const Misfit fault = asking != nullptr ? misfit(kb, *asking, {shape.word}, value) : Misfit();
      !fault.message.empty())
    throw Fault{written.span(), fault.message, fault.hint};
  if (atom != kNone && type == Type::Choice && !kb.atoms[atom].input && !kb.atoms[atom].is_list &&
      kb.atoms[atom].method == Method::Stated && kb.templates.empty() && kb.find_value(atom, value) == kNone)
    throw Fault{written.span(), "no rule gives " + quoted_source(name) + " this value", "check its spelling"};

  Declaration term{.span = name.span()};
  if (relation != kNone) {
    Scope scope(draft);
    term.pattern = scope.pattern(draft.name(name)).terms;
    term.variables = std::move(scope.variables);
  }
  for (Node part = name.next().next(); part; ++part) read_part(part, Type::Choice, kb, term);
  const std::string key = kb.value_term_key(shape, value);
  for (auto [other, end] = kb.value_terms.equal_range(key); other != end; ++other) {
    if (other->second.pattern == term.pattern)
      throw Fault{name.span(), "this value is worded twice", "remove one of the two", other->second.span,
                  "the other is here"};
  }
  kb.value_terms.emplace(key, std::move(term));
}

}  // namespace hornbook
