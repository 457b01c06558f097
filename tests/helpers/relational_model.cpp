#include "tests/helpers/relational_model.hpp"

#include <algorithm>

namespace hornbook::model {
namespace {

using Words = std::vector<std::string>;

// The constants are also the values of x0.
const Words kConstants{"a", "b", "c"};
const Words kVariables{"?x", "?y", "?z"};
const Words kClosed{"p0(_)", "p1(_)", "p2(_, _)", "p3(_, _)", "p4(_)"};
const Words kLoose{"pl(_)", "pm(_)"};  // concluded from numbers
const Words kPlain{"pa", "pb"};
const Words kAsked{"pq(_)", "pd(_)"};  // The second has a default.
const Words kAttributes{"x0(_)", "n0(_)"};

std::string replaced(std::string text, const std::string& part, const std::string& with, bool all = true) {
  for (auto at = text.find(part); at != std::string::npos;
       at = all ? text.find(part, at + with.size()) : std::string::npos)
    text.replace(at, part.size(), with);
  return text;
}

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

Condition is(Statement what) { return {Condition::Kind::Is, std::move(what)}; }
Condition negation(Condition part) { return {Condition::Kind::Not, {}, 0, {std::move(part)}}; }

class RuleMaker {
 public:
  RuleMaker(Dice& dice, bool soft) : dice_(&dice), soft_(soft) {}

  Rule make() {
    Rule rule{{Condition::Kind::And}};
    std::vector<Condition>& parts = rule.condition.parts;
    const bool is_never = dice_->one_in(6);
    for (unsigned i = 1 + dice_->below(2); i != 0; --i) parts.push_back(binder());
    for (const std::string& variable : kVariables) {
      if (has(rule.condition.text(), variable)) bound_.insert(bound_.end(), 3, variable);
    }
    for (unsigned i = dice_->below(3) + (is_never ? 1 : 0); i != 0; --i)
      parts.push_back(is_never ? member() : test());
    if (dice_->one_in(5) && bound_.size() > 1)
      parts.push_back(is({bound_.back() + (dice_->one_in(2) ? " = " : " != ") + dice_->pick(bound_)}));
    for (unsigned i = is_never ? 0 : 1 + dice_->below(5) / 4; i != 0; --i) rule.heads.push_back(head());
    return rule;
  }

 private:
  std::string name(const std::string& shape, const Words& terms) {
    std::string result;
    for (const char c : shape) result += c == '_' ? dice_->pick(terms) : std::string(1, c);
    return result;
  }

  Condition binder() {
    if (soft_ && dice_->one_in(4)) {
      return dice_->one_in(2) ? is({name(dice_->pick(kLoose), kVariables)})
                              : Condition{Condition::Kind::Below, {name("n0(_)", kVariables), "2"}};
    }
    if (dice_->one_in(6)) return is({name("x0(_)", kVariables), dice_->pick(Words{"?x", "?y", "?y", "a"})});
    return is({name(dice_->pick(kClosed), {"?x", "?x", "?x", "?y", "?y", "?z", "?_", "b"})});
  }

  Condition member() {
    Words loosely = bound_;
    loosely.insert(loosely.end(), 1 + bound_.size() / 3, "?_");
    const std::vector<Statement> choices{{name(dice_->pick(kClosed), loosely)},
                                         {name(dice_->pick(kClosed), loosely)},
                                         {name(dice_->pick(kLoose), soft_ ? loosely : bound_)},
                                         {name(dice_->pick(kAsked), bound_)},
                                         {dice_->pick(kPlain)},
                                         {name("x0(_)", loosely), dice_->pick(bound_)}};
    const Condition condition = is(dice_->pick(choices));
    return dice_->one_in(2) ? negation(condition) : condition;
  }

  Condition test() {
    if (dice_->one_in(7)) return {Condition::Kind::Below, {name("n0(_)", bound_), "3"}};
    if (!dice_->one_in(4)) return member();
    return {dice_->one_in(2) ? Condition::Kind::Or : Condition::Kind::AtLeast,
            {},
            2,
            {member(), member(), member()}};
  }

  Statement head() {
    if (dice_->one_in(10)) return {name("x0(_)", bound_), dice_->pick(bound_), !dice_->one_in(4)};
    if (dice_->one_in(15)) return {name("n0(_)", bound_), dice_->pick(Words{"1", "3"})};
    if (dice_->one_in(10)) return {dice_->one_in(2) ? "pb" : name("pq(_)", bound_)};
    return {name(dice_->pick(dice_->one_in(8) ? kLoose : kClosed), bound_), "", !dice_->one_in(10)};
  }

  Dice* dice_;
  bool soft_;
  Words bound_{"a"};
};

Words instances_of(const std::string& name, const std::string& hole) {
  if (!has(name, hole)) return {name};
  Words names;
  for (const std::string& constant : kConstants) {
    for (const std::string& each : instances_of(replaced(name, hole, constant, false), hole))
      names.push_back(each);
  }
  return names;
}

void substitute(Statement& statement, const std::string& variable, const std::string& constant) {
  statement.name = replaced(statement.name, variable, constant);
  statement.value = replaced(statement.value, variable, constant);
}

void substitute(Condition& condition, const std::string& variable, const std::string& constant) {
  substitute(condition.what, variable, constant);
  for (Condition& part : condition.parts) substitute(part, variable, constant);
}

// An `and` of nothing is true, and an `or` of nothing false.
void spell_out(Condition& condition) {
  const bool negated = condition.kind == Condition::Kind::Not;
  const Statement what = negated ? condition.parts[0].what : condition.what;
  if (has(what.name, "= ")) {
    const bool holds = (what.name.front() == what.name.back()) != has(what.name, "!=");
    condition = {holds ? Condition::Kind::And : Condition::Kind::Or};
  } else if (has(what.name, "?_")) {
    condition = {negated ? Condition::Kind::And : Condition::Kind::Or};
    for (const std::string& name : instances_of(what.name, "?_"))
      condition.parts.push_back(negated ? negation(is({name, what.value})) : is({name, what.value}));
  } else {
    std::ranges::for_each(condition.parts, spell_out);
  }
}

void add_instances(Rule rule, std::vector<Rule>& out) {
  for (const std::string& variable : kVariables) {
    if (!has(rule.condition.text(), variable)) continue;
    for (const std::string& constant : kConstants) {
      Rule instance = rule;
      substitute(instance.condition, variable, constant);
      for (Statement& head : instance.heads) substitute(head, variable, constant);
      add_instances(std::move(instance), out);
    }
    return;
  }
  // A `never` forbids each name that its `?_` stands for.
  const bool forbids = rule.heads.empty() && std::ranges::count(rule.condition.parts, Condition::Kind::Below,
                                                                &Condition::kind) == 0;
  for (Condition& part : rule.condition.parts) {
    if (!forbids || !has(part.what.name, "?_")) continue;
    for (const std::string& name : instances_of(part.what.name, "?_")) {
      part.what.name = name;
      add_instances(rule, out);
    }
    return;
  }
  spell_out(rule.condition);
  out.push_back(std::move(rule));
}

}  // namespace

RelationalBase::RelationalBase(Dice& dice, bool soft) {
  ground.names = {kPlain.begin(), kPlain.end()};
  for (const Words* shapes : {&kClosed, &kLoose, &kAsked, &kAttributes}) {
    for (const std::string& shape : *shapes) {
      for (const std::string& name : instances_of(shape, "_")) {
        ground.names.insert(name);
        (shapes == &kAsked ? ground.asked : ground.goals).insert(name);
        if (shape == kAsked[1]) ground.defaults[name] = {name};
      }
    }
  }
  ground.asked.insert("pa");
  ground.goals.insert("pb");
  written.rules = {{{Condition::Kind::Below, {"n0(?x)", "2"}}, {{"pl(?x)"}}},
                   {{Condition::Kind::And, {}, 0, {is({"pl(?x)"}), negation(is({"p1(?x)"}))}}, {{"pm(?x)"}}}};
  if (dice.one_in(2)) written.rules.clear();
  for (unsigned i = 2 + dice.below(6); i != 0; --i) written.rules.push_back(RuleMaker(dice, soft).make());
  for (unsigned i = dice.below(4); i != 0; --i)
    written.facts.push_back({dice.pick(instances_of(dice.pick(kClosed), "_"))});
  ground.facts = written.facts;
  for (const Rule& rule : written.rules) add_instances(rule, ground.rules);
}

// The last rule gives each name its type, and never applies.
std::string RelationalBase::text() const {
  std::string text = written.text() + "ask pa\nask pq(?x)\nask pd(?x) default yes\ngoal pb\n";
  for (const Words* shapes : {&kClosed, &kLoose, &kAttributes}) {
    for (const std::string& shape : *shapes)
      text += "goal " + replaced(replaced(shape, "_", "?x", false), "_", "?y") + "\n";
  }
  return text + "if unused(?x) and x0(?x) = a and n0(?x) = 1 then pb\n";
}

Statement RelationalBase::random_fact(Dice& dice) const {
  const std::string name = dice.pick(ground.names);
  if (name[0] == 'p') return {name, "", !dice.one_in(6)};
  return {name, dice.pick(name[0] == 'x' ? kConstants : Words{"1", "2", "3"}),
          name[0] == 'n' || !dice.one_in(6)};
}

}  // namespace hornbook::model
