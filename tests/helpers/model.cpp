#include "tests/helpers/model.hpp"

#include <algorithm>

namespace hornbook::model {
namespace {

using Kind = Condition::Kind;

std::vector<std::string> values_of(const std::string& name) {
  if (name[0] == 'p') return {""};
  return name[0] == 'x' ? std::vector<std::string>{"a", "b", "c"} : std::vector<std::string>{"1", "2", "3"};
}

Statement random_statement(Dice& dice, const Shape& shape, std::set<std::string>& names) {
  std::string name = "p" + std::to_string(dice.below(shape.flags));
  if (shape.attributes && dice.one_in(5))
    name = shape.numbers && dice.one_in(3) ? "n0" : "x" + std::to_string(dice.below(shape.flags > 5 ? 2 : 1));
  names.insert(name);
  return {name, dice.pick(values_of(name))};
}

Condition random_condition(Dice& dice, const Shape& shape, std::set<std::string>& names, unsigned depth) {
  if (shape.negation && dice.one_in(5))
    return {Kind::Not, {}, 0, {random_condition(dice, shape, names, depth)}};
  if (depth == 0 || dice.one_in(depth + 1)) {
    const Statement what = random_statement(dice, shape, names);
    return {what.name[0] == 'n' && !dice.one_in(3) ? Kind::Below : Kind::Is, what};
  }
  Condition condition{dice.pick(std::vector{Kind::And, Kind::And, Kind::And, Kind::Or, Kind::AtLeast})};
  for (unsigned i = 2 + dice.below(2); i != 0; --i)
    condition.parts.push_back(random_condition(dice, shape, names, dice.one_in(3) ? depth - 1 : 0));
  condition.count = 1 + dice.below(condition.parts.size());
  return condition;
}

std::optional<Statement> as_literal(const Condition& condition) {
  if (condition.kind == Kind::Is) return condition.what;
  std::optional<Statement> inner =
      condition.kind == Kind::Not ? as_literal(condition.parts[0]) : std::nullopt;
  if (inner) inner->positive = !inner->positive;
  return inner;
}

bool add_conjuncts(const Condition& condition, Statements& out) {
  if (condition.kind == Kind::And)
    return std::ranges::all_of(condition.parts,
                               [&](const Condition& part) { return add_conjuncts(part, out); });
  const std::optional<Statement> literal = as_literal(condition);
  if (literal) out.push_back(*literal);
  return literal.has_value();
}

}  // namespace

std::string Statement::text() const {
  if (value.empty()) return positive ? name : "not " + name;
  return name + (positive ? " = " : " != ") + value;
}

std::string Condition::text() const {
  if (kind == Kind::Is) return what.text();
  if (kind == Kind::Below) return what.name + " < " + what.value;
  if (kind == Kind::Not) return "not " + parts[0].text();
  const std::string between = kind == Kind::And ? " and " : " or ";
  std::string text = kind == Kind::AtLeast ? "at least " + std::to_string(count) + " of (" : "(";
  for (const Condition& part : parts) {
    if (&part != parts.data()) text += kind == Kind::AtLeast ? ", " : between;
    text += part.text();
  }
  return text + ")";
}

std::string text_of(const Statements& facts) {
  std::string text;
  for (const Statement& fact : facts) text += (text.empty() ? "" : ", ") + fact.text();
  return text;
}

Base::Base(Dice& dice, Shape shape) {
  std::set<std::string> concluded;
  const auto conclusion = [&] {
    std::set<std::string> drawn;
    Statement head = random_statement(dice, shape, drawn);
    // The first names are seldom concluded, so that there are inputs.
    while ((head.name <= "p2" || head.name == "x1") && !dice.one_in(6))
      head = random_statement(dice, shape, drawn);
    head.positive = !shape.negation || !dice.one_in(10);
    concluded.insert(head.name);
    names.insert(head.name);
    return head;
  };

  for (unsigned i = 1 + dice.below(shape.rules); i != 0; --i) {
    Rule& rule = rules.emplace_back(Rule{random_condition(dice, shape, names, 2)});
    for (unsigned heads = dice.one_in(7) ? 0 : 1 + dice.below(5) / 4; heads != 0; --heads)
      rule.heads.push_back(conclusion());
  }
  if (dice.one_in(4)) facts.push_back(conclusion());
  for (const std::string& name : shape.declarations ? names : std::set<std::string>()) {
    if (dice.one_in(6)) asked.insert(name);
    if (dice.one_in(6)) goals.insert(name);
    if (asked.contains(name) && !concluded.contains(name) && dice.one_in(2))
      defaults[name] = {name, dice.pick(values_of(name)), name[0] != 'p' || dice.one_in(2)};
  }
}

std::string Base::text() const {
  std::string text;
  for (const Rule& rule : rules) {
    text += (rule.heads.empty() ? "never " : "if ") + rule.condition.text();
    for (const Statement& head : rule.heads)
      text += (&head == rule.heads.data() ? " then " : " and ") + head.text();
    text += "\n";
  }
  for (const Statement& fact : facts) text += "fact " + fact.text() + "\n";
  for (const std::string& name : goals) text += "goal " + name + "\n";
  for (const std::string& name : asked) {
    text += "ask " + name + (name[0] == 'x' ? " one of a, b, c" : "") + (name[0] == 'n' ? " number" : "");
    if (const auto found = defaults.find(name); found != defaults.end()) {
      text += " default " + found->second.value + (name[0] == 'p' && found->second.positive ? "yes" : "") +
              (found->second.positive ? "" : "no");
    }
    text += "\n";
  }
  return text;
}

bool Base::is_input(const std::string& name) const {
  const auto is_concluded = [&](const std::string& value) { return concludes(Statement{name, value}.key()); };
  return asked.contains(name) ||
         (!goals.contains(name) && std::ranges::none_of(values_of(name), is_concluded));
}

bool Base::concludes(const std::string& key) const {
  const auto makes_true = [&](const Statement& head) { return head.key() == key && head.positive; };
  return std::ranges::any_of(facts, makes_true) || std::ranges::any_of(rules, [&](const Rule& rule) {
           return std::ranges::any_of(rule.heads, makes_true);
         });
}

Statements Base::settings(const std::string& name) const {
  if (name[0] == 'p') return {{name, "", true}, {name, "", false}};
  Statements result;
  for (const std::string& value : values_of(name)) result.push_back({name, value});
  if (name[0] == 'x' && !asked.contains(name)) result.push_back({name, "z"});
  for (const char* value : {"0", "1.5", "2.5", "4"}) {
    if (name[0] == 'n') result.push_back({name, value});
  }
  return result;
}

Statements Base::random_facts(Dice& dice, bool inputs_only) const {
  Statements result;
  for (const std::string& name : names) {
    if (is_input(name) ? !dice.one_in(3) : !inputs_only && dice.one_in(10))
      result.push_back(dice.pick(settings(name)));
    if (defaults.contains(name) && name[0] == 'x' && dice.one_in(4) &&
        std::ranges::count(result, name, &Statement::name) != 0)
      result.back().positive = false;
  }
  return result;
}

std::vector<Statements> Base::all_cases(bool partial) const {
  std::vector<Statements> cases{{}};
  for (const std::string& name : names) {
    if (!is_input(name)) continue;
    std::vector<Statements> longer = partial ? cases : std::vector<Statements>();
    for (const Statements& start : cases) {
      for (const Statement& setting : settings(name)) longer.emplace_back(start).push_back(setting);
    }
    cases = std::move(longer);
  }
  return cases;
}

void Meaning::add(const Statement& statement) {
  (statement.positive ? yes : no).insert(statement.key());
  if (statement.value.empty() || !statement.positive) return;
  values[statement.name].insert(statement.value);
  for (const std::string& other : values_of(statement.name)) {
    if (other != statement.value) no.insert(statement.name + " = " + other);
  }
}

bool Meaning::is(const Condition& condition, bool wanted, const std::set<std::string>& doubted) const {
  const Statement& what = condition.what;
  if (condition.kind == Kind::Is)
    return wanted ? yes.contains(what.key()) : no.contains(what.key()) || doubted.contains(what.key());
  if (condition.kind == Kind::Not) return is(condition.parts[0], !wanted, doubted);
  if (condition.kind == Kind::Below) {
    const auto agrees = [&](const std::string& value) {
      return (std::stod(value) < std::stod(what.value)) == wanted;
    };
    return values.contains(what.name) && std::ranges::any_of(values.at(what.name), agrees);
  }
  std::size_t need = condition.kind == Kind::Or ? 1 : condition.count;
  if (condition.kind == Kind::And) need = condition.parts.size();
  const auto count = std::ranges::count_if(condition.parts,
                                           [&](const Condition& part) { return is(part, wanted, doubted); });
  return static_cast<std::size_t>(count) >= (wanted ? need : condition.parts.size() + 1 - need);
}

void Meaning::forbid(const Condition& condition) {
  Statements members;
  const auto is_literal = [&](const Condition& part) {
    return as_literal(part) && add_conjuncts(part, members);
  };
  if (!(condition.kind == Kind::AtLeast ? std::ranges::all_of(condition.parts, is_literal)
                                        : add_conjuncts(condition, members)))
    return;
  for (const Statement& member : members) {
    const auto others = std::ranges::count_if(
        members, [&](const Statement& other) { return &other != &member && holds(other); });
    const std::size_t need = condition.kind == Kind::AtLeast ? condition.count : members.size();
    if (member.positive && static_cast<std::size_t>(others) + 1 >= need) no.insert(member.key());
  }
}

void Meaning::rule_out(const std::vector<Rule>& rules, std::set<std::string> unfounded) {
  for (std::size_t size = SIZE_MAX; size != unfounded.size();) {
    size = unfounded.size();
    for (const Rule& rule : rules) {
      for (const Statement& head : rule.heads) {
        if (head.positive && !is(rule.condition, false, unfounded)) unfounded.erase(head.key());
      }
    }
  }
  no.insert(unfounded.begin(), unfounded.end());
}

Meaning::Meaning(const Base& base, const Statements& given, bool closed_world, std::size_t left_out,
                 const Statements& withheld) {
  std::vector<Rule> rules = base.rules;
  if (left_out < rules.size()) rules.erase(rules.begin() + static_cast<std::ptrdiff_t>(left_out));
  for (const Statement& fact : given) add(fact);
  for (const Statement& fact : base.facts) add(fact);
  for (const auto& [name, fallback] : base.defaults) {
    const auto sets_aside = [&, &name = name, &fallback = fallback](const Statement& fact) {
      return fact.name == name && (fact.positive || fact.value == fallback.value);
    };
    if (std::ranges::none_of(given, sets_aside) && std::ranges::none_of(withheld, sets_aside)) add(fallback);
  }
  std::set<std::string> closed;
  for (const std::string& name : base.names) {
    for (const std::string& value : values_of(name)) {
      const std::string key = Statement{name, value}.key();
      if ((!base.is_input(name) || (closed_world && name[0] == 'p' && !base.defaults.contains(name))) &&
          !yes.contains(key))
        closed.insert(key);
    }
  }
  for (const Statement& fact : withheld) {
    if (fact.positive || !base.concludes(fact.key())) closed.erase(fact.key());
  }
  for (std::size_t known = SIZE_MAX; known != yes.size() + no.size();) {
    known = yes.size() + no.size();
    for (const Rule& rule : rules) {
      if (rule.heads.empty()) forbid(rule.condition);
      if (!is(rule.condition, true)) continue;
      consistent = consistent && !rule.heads.empty();
      for (const Statement& head : rule.heads) add(head);
    }
    rule_out(rules, closed);
  }
  consistent = consistent &&
               std::ranges::none_of(yes, [&](const std::string& key) { return no.contains(key); }) &&
               std::ranges::all_of(values, [](const auto& each) { return each.second.size() == 1; });
}

std::string Meaning::value(const std::string& name) const {
  if (values.contains(name)) return *values.at(name).begin();
  if (yes.contains(name)) return "yes";
  return no.contains(name) ? "no" : "unknown";
}

}  // namespace hornbook::model
