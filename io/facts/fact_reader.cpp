#include "io/facts/fact_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "kb/misfit.hpp"
#include "rules_lang/syntax/constants.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "support/platform/input_file.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::string_view kWithCertainty = " with certainty ";

// Gives a Fault without a place the span of the node that it is about.
template <class Work>
auto at_node(Node node, Work work) {
  try {
    return work();
  } catch (Fault& fault) {
    if (fault.span.empty()) fault.span = node.span();
    throw;
  }
}

template <class Take>
void for_each_fact(const std::string& source, std::string_view text, Take take) {
  Sources sources;
  Diagnostics report(sources);
  const SyntaxTree tree = parse(sources.add(source, decoded(source, text)), Dialect::Facts, report);
  for (const std::uint32_t root : tree.roots) reporting(report, [&] { take(Node(tree, root)); });
  report.throw_if_errors();
}

}  // namespace

// Nobody means a thousand by 1,000 here, so either mark is a decimal one.
double FactReader::certainty_from(std::string_view text) {
  std::string plain = composed(text);
  std::ranges::replace(plain, ',', '.');
  return certainty_of(Number::parse(plain).value_or(Number(2)), {});
}

Fact FactReader::negation_of(Fact fact) {
  if (const auto* truth = std::get_if<bool>(&fact.value)) {
    fact.value = !*truth;
  } else if (is_known(fact.value)) {
    fact.excludes = !fact.excludes;
  } else {
    throw Fault{
        {}, "`not` needs a yes/no name, or a name with a value", "write `NAME = VALUE` or `NAME != VALUE`"};
  }
  return fact;
}

std::size_t find_certainty(std::string_view text) {
  const auto same = [](char typed, char wanted) { return lower(typed) == wanted; };
  return static_cast<std::size_t>(
      std::search(text.begin(), text.end(), kWithCertainty.begin(), kWithCertainty.end(), same) -
      text.begin());
}

Name FactReader::name(Name written) const {
  if (written.arguments.empty()) {
    if (const Atom atom = kb_->find(written); atom != kNone) return kb_->name(atom);
  } else if (const std::uint32_t predicate = kb_->find_predicate(written.word, written.arguments.size());
             predicate != kNone) {
    return respelt(std::move(written), predicate);
  }
  if (const std::uint32_t predicate = timeline_without_day(written.word, written.arguments.size());
      predicate != kNone) {
    written.arguments.emplace_back(Timeline::kAlways);
    return respelt(std::move(written), predicate);
  }
  const std::string as_value = kb_->value_hint(written.text());
  throw Fault::of(kUnknownName, fmt::format("{}`{}`", kNoSuchName, shortened(written.text(), 60)),
                  as_value.empty() ? kb_->nearest_hint(written.text()) : as_value);
}

Name FactReader::respelt(Name written, std::uint32_t predicate) const {
  written.word = kb_->predicates[predicate].word;
  if (kb_->predicates[predicate].timeline != kNone) check_day(written);
  for (std::string& argument : written.arguments) {
    if (const std::uint32_t known = kb_->find_constant(argument, predicate); known != kNone)
      argument = kb_->constant(known);
  }
  if (kb_->predicates[predicate].is_given_list) written.arguments.emplace_back(kAnything);
  return written;
}

Name FactReader::name_from_program(Name written) const {
  for (const std::string& argument : written.arguments) {
    if (argument.empty() ||
        (!std::ranges::all_of(argument, is_printable_ascii) && printable(argument) != argument)) {
      throw Fault{{},
                  "`" + shortened(printable(argument), 60) + "` cannot be an argument of a fact",
                  "give a number, or a word in UTF-8 that is not empty and has no control characters"};
    }
  }
  return name(std::move(written));
}

Name FactReader::name(Node node) const {
  if (node.is(Syntax::Number) && !kb_->numbered && kb_->find({node.text()}) == kNone) {
    throw Fault{node.span(), quoted_source(node) + " is read as a fact of its own, as a comma parts facts",
                "write the number without the comma, or in double quotes: `x = \"40,000\"`"};
  }
  if (!node.is_name() && !node.is(Syntax::Number)) {
    throw Fault{node.span(), quoted_source(node) + " is not a fact",
                "a fact reads `NAME`, `not NAME` or `NAME = VALUE`"};
  }
  Name written{(node.is(Syntax::Applied) ? node.first() : node).text()};
  for (Node argument = node.first() ? node.first().next() : Node(); argument; ++argument) {
    const bool is_whole_list =
        argument.source() == kAnything && !argument.next() &&
        kb_->list_of({written.word, std::vector<std::string>(node.size() - 1)}) != nullptr;
    if (!argument.is_word() && !is_number(argument) && !is_whole_list) {
      throw Fault{argument.span(), quoted_source(argument) + " cannot be an argument of a fact",
                  "write a name or a number"};
    }
    written.arguments.push_back(constant_text(argument));
    // An amount such as "$2,000" is the constant that a table makes of it.
    if (argument.is(Syntax::Quoted) && origin_.kind == Origin::Kind::Person &&
        !Number::parse(written.arguments.back())) {
      const std::string typed = argument.text();
      written.arguments.back() =
          at_node(argument, [&] { return ValueReader(*kb_, origin_).argument(typed).value_or(typed); });
    }
  }
  return at_node(node, [&] { return name(std::move(written)); });
}

Type FactReader::type_of(const Name& name) const {
  if (name.arguments.empty()) return kb_->atoms[kb_->find(name)].type;
  return kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())].type;
}

bool FactReader::is_input(const Name& name) const {
  const Atom atom = kb_->find(name);
  if (name.arguments.empty()) return kb_->atoms[atom].input;
  const Predicate& own = kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())];
  return own.list != kNone || own.timeline != kNone || asking(name).role == Declaration::Role::Ask ||
         (!own.concluded &&
          std::ranges::none_of(own.declarations,
                               [&](std::uint32_t each) { return kb_->declarations[each].goal; }) &&
          (atom == kNone || !kb_->atoms[atom].concluded));
}

const Declaration& FactReader::asking(const Name& name) const {
  static const Declaration none;
  if (is_list(name)) return kb_->declarations[kb_->list_of(name)->asking];
  if (const Atom atom = kb_->find(name); atom != kNone) return kb_->asking(atom);
  std::vector<std::uint32_t> arguments;
  for (const std::string& argument : name.arguments) arguments.push_back(kb_->constant_ids.id_of(argument));
  for (const std::uint32_t shared :
       kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())].declarations) {
    const Declaration& declaration = kb_->declarations[shared];
    if (declaration.role == Declaration::Role::Ask && declaration.covers(arguments)) return declaration;
  }
  return none;
}

// The value of a name that stands alone is left unknown if the name is an attribute.
Fact FactReader::read(Node node) const {
  if (node.is(Syntax::Not) || (node.is(Syntax::Negative) && kb_->numbered)) {
    return at_node(node, [&] { return negation_of(read(node.first())); });
  }
  if (node.is(Syntax::Weighed)) {
    Fact fact = read(node.first());
    fact.certainty = certainty_of(node.first().next());
    return fact;
  }
  const Node sign = node.is(Syntax::Comparison) ? node.first().next() : Node();
  if (!sign || (!sign.is(Syntax::Equal) && !sign.is(Syntax::Unequal))) {
    Fact fact{name(node)};
    if (type_of(fact.name) == Type::YesNo) fact.value = true;
    return fact;
  }
  Fact fact{name(node.first())};
  const Node value = sign.next();
  if (!value.is_word() && !is_number(value) && !yes_or_no(value) && type_of(fact.name) != Type::Date) {
    throw Fault{value.span(), quoted_source(value) + " is not a value", "a value is a name or a number"};
  }
  at_node(value, [&] {
    const bool is_typed = origin_.kind != Origin::Kind::Stored;
    if (is_typed && is_number(value) && node.source().ends_with(')'))
      throw Fault{{},
                  "a number in brackets may be meant as negative",
                  "write it without them, with a minus if it is"};
    if (is_number(value) && type_of(fact.name) == Type::Number && origin_.decimals != Decimals::Comma) {
      fact.value = number_of(value);
    } else if (is_word(value.source(), "unknown")) {
      fact = FactReader(*kb_).typed(fact.name, value.source());
    } else if (is_number(value) && asking(fact.name).form == Declaration::Form::Text) {
      fact = typed(fact.name, text_as_written(value));
    } else {
      fact = typed(fact.name, is_number(value) && !is_typed ? constant_text(value) : value.text());
    }
  });
  return sign.is(Syntax::Equal) ? fact : at_node(node, [&] { return negation_of(fact); });
}

// Whether an instance that the case brings may test a value that the base does not mention yet.
bool FactReader::may_be_tested(const Name& name) const {
  const Atom atom = kb_->find(name);
  const Method method = atom != kNone
                            ? kb_->atoms[atom].method
                            : kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())].method;
  if (method != Method::Stated) return false;
  if (atom == kNone || (kb_->atoms[atom].relational && !kb_->templates.empty())) return true;
  return std::ranges::any_of(kb_->templates, [&](const Template& rule) {
    return std::ranges::count(rule.plain_conditions, atom) + std::ranges::count(rule.plain_heads, atom) != 0;
  });
}

Fact FactReader::fact(Fact written, bool is_given) const {
  const Type type = type_of(written.name);
  const auto name = [&] { return "`" + written.name.text() + "`"; };
  if (origin_.gives_only_inputs && !is_input(written.name))
    throw Fault::of(kNotAnInput, name() + " is concluded by the rules, and is no input",
                    "give the facts that it depends on");
  if (!kb_->lists.empty()) check_list_fact(written);
  if (!kb_->timelines.empty()) check_next_change(written);
  if (!is_known(written.value)) return {std::move(written.name)};
  constexpr std::array kWanted{"", "yes or no", "a number", "one of its values", "a date"};
  if (hornbook::type_of(written.value) != type) {
    const std::string_view wanted = kWanted.at(static_cast<std::size_t>(type));
    throw Fault{{},
                fmt::format("{} cannot be `{}`", name(), shortened(value_text(written.value), 60)),
                fmt::format("give {}, or unknown", wanted)};
  }
  if (type != Type::YesNo) {
    const Misfit fault = misfit(*kb_, asking(written.name), written.name, written.value);
    if (!fault.message.empty()) throw Fault::of(fault.code, fault.message, fault.hint);
  }
  if (is_given && (written.excludes || !written.is_certain()) && !kb_->literal_of(written).exists() &&
      !may_be_tested(written.name)) {
    throw Fault{{},
                fmt::format("no rule tests whether {} is {}, so this fact could have no effect", name(),
                            value_text(written.value)),
                "give its value as `NAME = VALUE`, without a certainty"};
  }
  return written;
}

Fact FactReader::typed(const Name& name, std::string_view text) const {
  const Type type = type_of(name);
  const std::size_t with =
      origin_.kind == Origin::Kind::Stored && type == Type::Choice ? text.size() : find_certainty(text);
  static const Declaration unlisted;
  Fact read{name,
            ValueReader(*kb_, origin_)
                .value(name, type, type != Type::YesNo ? asking(name) : unlisted, text.substr(0, with))};
  if (with != text.size())
    read.certainty = certainty_from(trimmed(text.substr(with + kWithCertainty.size())));
  return fact(std::move(read));
}

// Two missing phone numbers must not join as one. In quotes, NA is a word like any other.
void FactReader::refuse_missing_arguments(Node fact) const {
  for (const Node part : fact) {
    if (fact.is(Syntax::Applied) && part != fact.first() && part.is(Syntax::Word) &&
        means_unknown(part.source()) && kb_->constant_ids.id_of(part.source()) == kNone &&
        origin_.kind != Origin::Kind::Stored) {
      throw Fault{part.span(),
                  quoted_source(part) + " marks a missing value, and an argument cannot be unknown",
                  "leave the fact out, or put the word in double quotes if it is meant"};
    }
    refuse_missing_arguments(part);
  }
}

void FactReader::refuse_computed(const Fact& fact, std::string_view shown) const {
  const Name& name = fact.name;
  if (kb_->computations.empty() && kb_->computes.empty()) return;
  const auto refuse = [&](const char* what, const char* hint) {
    throw Fault::of(is_list(name) ? kBadValue : kNotAnInput,
                    "`" + (shown.empty() ? name.text() : std::string(shown)) + "` is " + what, hint);
  };
  if (is_list(name) && is_known(fact.value) && (fact.value != Value(false) || !fact.is_certain()))
    refuse("a list", "give its members, or say that it has none");
  const auto is_let = [](const Declaration& each) { return each.role == Declaration::Role::Let; };
  const Atom atom = kb_->find(name);
  const Predicate* relation =
      atom == kNone ? &kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())] : nullptr;
  if (atom != kNone ? is_let(kb_->declaration(atom, is_let))
                    : kb_->has_role(*relation, Declaration::Role::Let))
    refuse("computed by a `let`", "give the numbers that it is computed from");
  if (!name.arguments.empty() &&
      kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())].is_on_demand)
    refuse("worked out by a function", "give the facts that it depends on");
  if ((atom != kNone ? kb_->atoms[atom].method : relation->method) >= Method::Sum)
    refuse("a total", "give the facts that its parts depend on");
  if ((atom != kNone ? kb_->atoms[atom].internal : relation->internal) != Internal::No)
    refuse("not a name of the base", "give the facts that it depends on");
}

void FactReader::add_facts(Node node, bool expected, Facts& out) const {
  if (node.is(Syntax::And)) {
    for (const Node each : node) add_facts(each, expected, out);
    return;
  }
  at_node(node, [&] {
    refuse_missing_arguments(node);
    if (node.is(Syntax::Comparison) && node.first().next().is(Syntax::Equal) && !kb_->lists.empty() &&
        is_list(name(node.first())))
      return add_typed(name(node.first()), node.last().text(), out);
    Fact written = read(node);
    if (!is_known(written.value) && !node.contains(Syntax::Comparison)) {
      throw Fault{{},
                  "`" + written.name.text() + "` needs a value",
                  "write `" + written.name.written() + " = VALUE`"};
    }
    if (!expected) refuse_computed(written);
    const bool is_given = !expected || !is_ordered(type_of(written.name));
    out.push_back(fact(std::move(written), is_given));
  });
}

Facts FactReader::from_text(const std::string& source, std::string_view text) const {
  Facts facts;
  if (std::optional<Name> name = plain_name(text);
      name && type_of(*name) == Type::YesNo && !name->is_whole_list()) {
    facts.push_back({*std::move(name), true});
    if (!kb_->lists.empty()) check_list_fact(facts.back());
    return facts;
  }
  for_each_fact(source, text, [&](Node node) { add_facts(node, false, facts); });
  return facts;
}

Facts FactReader::read_all(std::string_view text, bool is_given) const {
  Facts facts;
  for_each_fact({}, text, [&](Node node) {
    if (is_given) refuse_missing_arguments(node);
    facts.push_back(read(node));
  });
  return facts;
}

TestCase FactReader::test(Node statement, const std::function<Facts(Node path)>& read_case) const {
  TestCase test{statement.first().text(), statement.span()};
  if (const Node given = statement.part(Syntax::Given)) {
    Facts filed;
    for (const Node each : given) {
      each.is(Syntax::From) ? void(filed = changed(std::move(filed), read_case(each.first())))
                            : add_facts(each, false, test.given);
    }
    if (!filed.empty()) test.given = changed(std::move(filed), test.given);
  }
  const Node expect = statement.part(Syntax::Expect);
  test.expects_conflict =
      is_word(expect.first().source(), "conflict") && expect.size() == 1 && kb_->find({"conflict"}) == kNone;
  for (Node each = expect.first(); each && !test.expects_conflict; ++each) {
    add_facts(each.is(Syntax::Within) ? each.first() : each, true, test.expected);
    if (!each.is(Syntax::Within)) continue;
    const auto* number = std::get_if<Number>(&test.expected.back().value);
    if (number == nullptr || test.expected.back().excludes || !test.expected.back().is_certain())
      throw Fault{each.span(), "only a number can be expected within a tolerance",
                  "write `NAME = NUMBER within 0.01`"};
    test.tolerances[test.expected.size() - 1] =
        number_of(each.last()) * (each.last().is(Syntax::Percent) ? std::max(*number, -*number) : Number(1));
  }
  return test;
}

}  // namespace hornbook
