#include "rules_lang/fact_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rules_lang/checker.hpp"
#include "rules_lang/comparisons.hpp"
#include "rules_lang/declarations.hpp"
#include "rules_lang/parser.hpp"
#include "source/input_file.hpp"
#include "source/limits.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

constexpr std::string_view kWithCertainty = " with certainty ";

bool is_among(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_word(text, word); });
}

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
  Report report(sources);
  const SyntaxTree tree = parse(sources.add(source, decoded(source, text)), Dialect::Facts, report);
  for (const std::uint32_t root : tree.roots) reporting(report, [&] { take(Node(tree, root)); });
  report.throw_if_errors();
}

double certainty_from(std::string_view text) {
  return certainty_of(Number::parse(text).value_or(Number(2)), {});
}

Fact negation_of(Fact fact) {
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

}  // namespace

std::size_t find_certainty(std::string_view text) {
  const auto same = [](char typed, char wanted) { return lower(typed) == wanted; };
  return static_cast<std::size_t>(
      std::search(text.begin(), text.end(), kWithCertainty.begin(), kWithCertainty.end(), same) -
      text.begin());
}

std::string Target::text() const {
  return is_known(value) ? name.text() + " = " + value_text(value) : name.text();
}

Name FactReader::name(Name written) const {
  if (const Atom atom = kb_->find(written); atom != kNone) return kb_->name(atom);
  const std::uint32_t predicate =
      written.arguments.empty() ? kNone : kb_->find_predicate(written.word, written.arguments.size());
  if (predicate == kNone) {
    throw Fault{{},
                "the base has no name `" + shortened(written.text(), 60) + "`",
                kb_->nearest_hint(written.text())};
  }
  written.word = kb_->predicates[predicate].word;
  for (std::string& argument : written.arguments) {
    if (const std::uint32_t known = kb_->constant_ids.id_of(argument); known != kNone)
      argument = kb_->constant(known);
  }
  return written;
}

Name FactReader::name(Node node) const {
  if (!node.is_name() && !node.is(Syntax::Number)) {
    throw Fault{node.span(), quoted_source(node) + " is not a fact",
                "a fact reads `NAME`, `not NAME` or `NAME = VALUE`"};
  }
  Name written{(node.is(Syntax::Applied) ? node.first() : node).text()};
  for (Node argument = node.first() ? node.first().next() : Node(); argument; ++argument) {
    if (!argument.is_word() && !is_number(argument)) {
      throw Fault{argument.span(), quoted_source(argument) + " cannot be an argument of a fact",
                  "write a name or a number"};
    }
    written.arguments.push_back(constant_text(argument));
  }
  return at_node(node, [&] { return name(std::move(written)); });
}

Type FactReader::type_of(const Name& name) const {
  if (name.arguments.empty()) return kb_->atoms[kb_->find(name)].type;
  return kb_->predicates[kb_->find_predicate(name.word, name.arguments.size())].type;
}

const Declaration& FactReader::asking(const Name& name) const {
  static const Declaration none;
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

Value FactReader::choice_or_unknown(const Name& name, std::string_view text) const {
  Value value = std::string(text);
  if (type_of(name) != Type::Choice) return {};
  const Declaration& declaration = asking(name);
  return !declaration.choices.empty() && misfit(*kb_, declaration, name, value).message.empty() ? value
                                                                                                : Value();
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
  if (!value.is_word() && !is_number(value) && !yes_or_no(value)) {
    throw Fault{value.span(), quoted_source(value) + " is not a value", "a value is a name or a number"};
  }
  at_node(value, [&] {
    if (is_word(value.source(), "unknown")) {
      fact.value = choice_or_unknown(fact.name, value.source());
    } else if (type_of(fact.name) == Type::Choice) {
      fact.value = constant_text(value);
    } else {
      fact.value = typed(fact.name, constant_text(value)).value;
    }
  });
  return sign.is(Syntax::Equal) ? fact : at_node(node, [&] { return negation_of(fact); });
}

Fact FactReader::fact(Fact written) const {
  const Type type = type_of(written.name);
  const std::string name = "`" + written.name.text() + "`";
  if (!is_known(written.value)) return {std::move(written.name)};
  const bool fits = type == Type::YesNo    ? std::holds_alternative<bool>(written.value)
                    : type == Type::Number ? std::holds_alternative<Number>(written.value)
                                           : std::holds_alternative<std::string>(written.value);
  if (!fits) {
    const std::string_view wanted =
        type == Type::YesNo ? "yes or no" : (type == Type::Number ? "a number" : "one of its values");
    throw Fault{{},
                fmt::format("{} cannot be `{}`", name, shortened(value_text(written.value), 60)),
                fmt::format("give {}, or unknown", wanted)};
  }
  if (type != Type::YesNo) {
    const Misfit fault = misfit(*kb_, asking(written.name), written.name, written.value);
    if (!fault.message.empty()) throw Fault{{}, fault.message, fault.hint};
  }
  if ((written.excludes || !written.is_certain()) && kb_->find(written.name) != kNone &&
      !kb_->literal_of(written).exists()) {
    throw Fault{{},
                fmt::format("no rule tests whether {} is {}, so this fact could have no effect", name,
                            value_text(written.value)),
                "give its value as `NAME = VALUE`, without a certainty"};
  }
  return written;
}

Fact FactReader::typed(const Name& name, std::string_view text) const {
  text = trimmed(text);
  if (const std::size_t with = find_certainty(text); with != text.size()) {
    Fact weighed = typed(name, text.substr(0, with));
    weighed.certainty = certainty_from(trimmed(text.substr(with + kWithCertainty.size())));
    return fact(std::move(weighed));
  }
  if (is_among(text, {"", "?", "na", "n/a", "null", "unknown"})) return {name, choice_or_unknown(name, text)};
  Value value = std::string(text);
  const Type type = type_of(name);
  if (type == Type::YesNo && is_among(text, {"yes", "y", "true", "1"})) value = true;
  if (type == Type::YesNo && is_among(text, {"no", "n", "false", "0"})) value = false;
  if (const std::optional<Number> number = type == Type::Number ? Number::parse(text) : std::nullopt)
    value = *number;
  return fact({name, std::move(value)});
}

void FactReader::add_facts(Node node, bool expected, Facts& out) const {
  if (node.is(Syntax::And)) {
    for (const Node each : node) add_facts(each, expected, out);
    return;
  }
  at_node(node, [&] {
    Fact written = read(node);
    if (!is_known(written.value) && !node.contains(Syntax::Comparison)) {
      throw Fault{{},
                  "`" + written.name.text() + "` needs a value",
                  "write `" + written.name.written() + " = VALUE`"};
    }
    const Atom atom = kb_->find(written.name);
    if (!expected && atom != kNone && kb_->is_computed(atom)) {
      throw Fault{{},
                  "`" + written.name.text() + "` is computed by a `let`",
                  "give the numbers that it is computed from"};
    }
    out.push_back(fact(std::move(written)));
  });
}

Facts FactReader::from_text(const std::string& source, std::string_view text) const {
  Facts facts;
  for_each_fact(source, text, [&](Node node) { add_facts(node, false, facts); });
  return facts;
}

// Output shows names without their quotes, so they must be taken back that way too.
Fact FactReader::read_key(std::string_view key) const {
  const auto bare = [&](std::string_view text) { return kb_->find({std::string(text)}); };
  if (const Atom atom = bare(key); atom != kNone) {
    return {kb_->name(atom), kb_->atoms[atom].is_attribute() ? Value() : Value(true)};
  }
  try {
    Facts facts;
    for_each_fact({}, key, [&](Node node) { facts.push_back(read(node)); });
    if (facts.size() == 1) return facts.front();
  } catch (const InputError& error) {
    if (const auto sign = key.find(" = "); sign != std::string_view::npos) {
      const Fact left = read_key(key.substr(0, sign));
      if (!is_known(left.value)) return typed(left.name, key.substr(sign + 3));
    }
    if (key.starts_with("not ")) return negation_of(read_key(key.substr(4)));
    const Diagnostic& cause = error.diagnostics().front();
    if (!cause.message.starts_with("expected")) throw Fault{{}, cause.message, cause.hint};
  }
  return {name(Name{std::string(key)})};
}

Target FactReader::target(const std::string& source, std::string_view text) const {
  try {
    const Fact written = fact(read_key(trimmed(text)));
    if (const auto* truth = std::get_if<bool>(&written.value)) return {written.name, {}, *truth};
    return {written.name, written.value, !written.excludes};
  } catch (const Fault& fault) {
    throw InputError(place_in(source, text, 0, text.size()), fault.message, fault.hint);
  }
}

Fact FactReader::member(const Json& member) const {
  Fact written = read_key(member.key);
  const Json& value = member.is(Json::Kind::Object) ? member["value"] : member;
  if (value.is(Json::Kind::Missing) || value.is(Json::Kind::Array) || value.is(Json::Kind::Object)) {
    throw Fault{{},
                "`" + member.key + "` has no plain value",
                "give true, false, null, a number, a text, or {\"value\": …, \"certainty\": …}"};
  }
  const bool truth = value.is(Json::Kind::True);
  const bool is_truth = truth || value.is(Json::Kind::False);
  if (value.is(Json::Kind::Null)) {
    written = {written.name};
  } else if (is_known(written.value) && is_truth) {
    if (!truth) written = negation_of(written);
  } else if (is_known(written.value) && written.value != Value(true)) {
    throw Fault{{}, "`" + member.key + "` is a whole fact", "give it as true or false"};
  } else if (type_of(written.name) == Type::Choice) {
    written.value = is_truth ? std::string(truth ? "true" : "false") : value.text;
  } else {
    written = is_truth ? Fact{written.name, truth} : typed(written.name, value.text);
  }
  if (const Json& certainty = member["certainty"]; !certainty.is(Json::Kind::Missing)) {
    written.certainty = certainty_from(certainty.text);
  }
  if (const Atom atom = kb_->find(written.name); atom != kNone && kb_->is_computed(atom)) {
    throw Fault{
        {}, "`" + member.key + "` is computed by a `let`", "give the numbers that it is computed from"};
  }
  return fact(std::move(written));
}

Facts FactReader::from_json(const JsonText& source, const Json& object) const {
  if (!object.is(Json::Kind::Object))
    throw InputError({source.file, source.first_line}, "the facts must be a JSON object",
                     "write {\"NAME\": true}");
  Facts facts;
  std::vector<Diagnostic> errors;
  for (const Json& each : object.items) {
    try {
      facts.push_back(member(each));
    } catch (const Fault& fault) {
      errors.push_back({Severity::Error, source.place_of(each.key), fault.message, fault.hint});
      if (errors.size() == kMaxErrors) break;
    }
  }
  if (!errors.empty()) throw InputError(std::move(errors));
  return facts;
}

Facts FactReader::from_file(const std::string& path) const {
  InputFile file(path);
  const TextBuffer text = file.read_all();
  if (!trimmed(text).starts_with('{') && !trimmed(text).starts_with('[')) return from_text(file.name(), text);
  const JsonText source{file.name(), text};
  const Json document = source.parse("steps", [](const Json& /*step*/) {});
  const bool wrapped =
      document["facts"].is(Json::Kind::Object) && document["facts"]["value"].is(Json::Kind::Missing);
  if (wrapped || document["format"].text.starts_with("hornbook/"))
    return from_json(source, document["facts"]);
  return from_json(source, document);
}

TestCase FactReader::test(Node statement) const {
  TestCase test{statement.first().text(), statement.span()};
  if (const Node given = statement.part(Syntax::Given)) {
    for (const Node each : given) add_facts(each, false, test.given);
  }
  const Node expect = statement.part(Syntax::Expect);
  test.expects_conflict =
      is_word(expect.first().source(), "conflict") && expect.size() == 1 && kb_->find({"conflict"}) == kNone;
  for (Node each = expect.first(); each && !test.expects_conflict; ++each)
    add_facts(each, true, test.expected);
  return test;
}

}  // namespace hornbook
