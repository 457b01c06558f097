// Making and writing the random bases of computing_model.hpp.
#include <algorithm>

#include "tests/helpers/computing_model.hpp"

namespace hornbook::model {
namespace {

using Variables = std::vector<std::string>;
using Way = Definition::Kind;

class FormMaker {
 public:
  FormMaker(Dice& dice, const std::vector<Definition>& earlier) : dice_(&dice), earlier_(&earlier) {}

  Form sum(const Variables& scope, unsigned depth) {
    if (depth == 0 || dice_->one_in(3)) return dice_->one_in(3) ? constant() : name('n', scope);
    if (dice_->one_in(3) && scope.size() < 2) return aggregate(scope, depth - 1);
    if (dice_->one_in(4))
      return {pick({"rounded", "rounded up", "rounded down", "rounded half even", "^ 2", "%"}),
              {sum(scope, depth - 1)}};
    return {pick({"+", "+", "-", "*", "/", "mod", "min", "max"}),
            {sum(scope, depth - 1), sum(scope, depth - 1)}};
  }

  Form condition(const Variables& scope, unsigned depth) {
    if (dice_->one_in(6)) return {"not", {condition(scope, depth)}};
    if (depth != 0 && dice_->one_in(3))
      return {pick({"and", "or", "at most 1 of", "exactly 1 of"}),
              {condition(scope, depth - 1), condition(scope, depth - 1)}};
    if (dice_->one_in(20)) return {"member", {}, "?_"};
    if (dice_->one_in(2)) return name('f', scope);
    const Form left = dice_->one_in(2) ? name('n', scope) : sum(scope, depth);
    const bool can_equal = !left.parts.empty() || left.what.find("nt") == 0;
    return {can_equal && dice_->one_in(3) ? pick({"=", "!="}) : pick({"<", "<=", ">", ">="}),
            {left, dice_->one_in(4) ? name('n', scope) : constant()}};
  }

  Form constant() { return {std::to_string(static_cast<int>(dice_->below(7)) - 1)}; }

  Form name(char type, const Variables& scope) {
    std::vector<Form> names{{std::string(1, type) + "0"}, {std::string(1, type) + "1"}};
    for (const std::string& variable : scope)
      names.insert(names.end(), 2, {type == 'n' ? "npay" : "fill", {}, variable});
    for (const Definition& each : *earlier_) {
      if (each.name[0] == type && (!each.per_member || !scope.empty()))
        names.insert(names.end(), 2, {each.name, {}, each.per_member ? dice_->pick(scope) : ""});
    }
    return dice_->pick(names);
  }

  Form aggregate(Variables scope, unsigned depth) {
    if (dice_->one_in(4))
      return {"count of", {condition(scope, 0), condition(scope, 0), condition(scope, 0)}};
    const std::string variable = scope.emplace_back(scope.empty() ? "?p" : "?q");
    if (dice_->one_in(2)) return {"count of", {condition(scope, depth)}, variable};
    return {pick({"sum of", "sum of", "least of", "greatest of"}),
            {condition(scope, depth), sum(scope, depth)},
            variable};
  }

 private:
  std::string pick(const std::vector<std::string>& words) { return dice_->pick(words); }

  Dice* dice_;
  const std::vector<Definition>* earlier_;
};

Definition random_definition(Dice& dice, const std::vector<Definition>& earlier) {
  FormMaker make(dice, earlier);
  Definition made{"",
                  dice.pick(std::vector{Way::Let, Way::Let, Way::Chain, Way::Chain, Way::Table, Way::Rules,
                                        Way::Total, Way::Total}),
                  dice.one_in(4)};
  const bool is_flag = made.kind != Way::Let && made.kind != Way::Total && dice.one_in(3);
  made.name = (is_flag ? "f" : "n") + std::string(made.kind == Way::Total ? "t" : "d") +
              std::to_string(earlier.size());
  const Variables scope = made.per_member ? Variables{"?p"} : Variables{};
  const auto result = [&](const Variables& own) {
    return is_flag ? Form{dice.one_in(3) ? "no" : "yes"} : make.sum(own, dice.below(3));
  };
  if (made.kind == Way::Let)
    made.links.push_back({{}, dice.one_in(3) ? make.aggregate(scope, 1) : result(scope)});
  for (unsigned i = made.kind == Way::Let ? 0 : 1 + dice.below(3); i != 0; --i) {
    const bool for_members = made.kind == Way::Total && !made.per_member && dice.one_in(3);
    const Variables own = for_members ? Variables{"?p"} : scope;
    const Form condition = made.kind == Way::Table
                               ? Form{dice.one_in(2) ? "<" : ">=", {{"n0"}, make.constant()}}
                               : make.condition(own, 1);
    made.links.push_back(
        {condition, made.kind == Way::Total && !dice.one_in(3) ? make.constant() : result(own), for_members});
  }
  if (made.kind != Way::Let && made.kind != Way::Rules && dice.one_in(2))
    made.links.push_back({{}, result(scope)});
  while (made.kind != Way::Total && made.exceptions.size() < 3 && dice.one_in(3))
    made.exceptions.push_back({make.condition(scope, 1), result(scope)});
  made.exceptions_nest = dice.one_in(2);
  return made;
}

std::vector<std::string> statements_of(const Definition& each) {
  const std::string name = each.name + (each.per_member ? "(?p)" : "");
  const auto rule = [&](const Definition::Link& link) {
    const std::string condition = link.condition
                                      ? "if " + std::string(link.for_members ? "member(?p) and " : "") +
                                            link.condition->text() + " then "
                                      : "";
    return condition +
           (each.kind == Way::Total ? "add " + link.result.text() + " to " + name
                                    : name + " = " + link.result.text()) +
           "\n";
  };
  std::vector<std::string> statements;
  for (const Definition::Link& link : each.links) {
    const bool is_first = statements.empty();
    if (is_first || each.kind == Way::Rules || each.kind == Way::Total)
      statements.emplace_back(each.kind == Way::Let ? "let " : "");
    if (each.kind == Way::Table && is_first)
      statements.back() = "table first\n| n0 | then " + name + " |\nend\n";
    if (each.kind == Way::Table && link.condition) {
      statements.back().insert(statements.back().size() - 4, "| " + link.condition->what + " " +
                                                                 link.condition->parts[1].what + " | " +
                                                                 link.result.text() + " |\n");
    } else {
      statements.back() +=
          (each.kind == Way::Table || (each.kind == Way::Chain && !is_first) ? "otherwise " : "") +
          rule(link);
    }
  }
  for (std::size_t i = 0; i < each.exceptions.size(); ++i) {
    const std::string target =
        i != 0 && each.exceptions_nest ? "to " + each.name + "x" + std::to_string(i - 1) + " " : "";
    statements.push_back("rule " + each.name + "x" + std::to_string(i) + ": exception " + target +
                         rule(each.exceptions[i]));
  }
  for (std::string& statement : statements) {
    if (each.per_member) statement = "for each member(?p)\n" + statement + "end\n";
  }
  statements.push_back("goal " + name + (each.name[0] == 'n' ? " unit \"u\"\n" : "\n"));
  return statements;
}

}  // namespace

std::string Form::text() const {
  if (parts.empty()) return variable.empty() ? what : what + "(" + variable + ")";
  const std::string first = parts[0].text();
  if (what == "not") return "not " + first;
  if (!variable.empty())
    return what + " (" + (parts.size() == 2 ? parts[1].text() + " where " : "") + "member(" + variable +
           ") and " + first + ")";
  if (parts.size() == 1) return "((" + first + ") " + what + ")";
  if (what != "min" && what != "max" && !what.ends_with(" of"))
    return "(" + first + " " + what + " " + parts[1].text() + ")";
  return what + "(" + first + ", " + parts[1].text() + (parts.size() == 3 ? ", " + parts[2].text() : "") +
         ")";
}

Policy::Policy(Dice& dice) {
  for (unsigned i = 1 + dice.below(5); i != 0; --i)
    definitions.push_back(random_definition(dice, definitions));
}

std::string Policy::text(Dice& dice) const {
  std::vector<std::string> statements{"ask member(?p) list\n", "ask npay(?p) number\n", "ask fill(?p)\n",
                                      "ask n0 whole number\nask n1 number\nask f0\nask f1\n"};
  for (const Definition& each : definitions)
    std::ranges::move(statements_of(each), std::back_inserter(statements));
  std::ranges::shuffle(statements, dice.engine());
  std::string text;
  for (const std::string& statement : statements) text += statement;
  return text;
}

Household Policy::random_household(Dice& dice) {
  Household household{{}, std::vector<std::string>()};
  for (const char* name : {"n0", "n1"}) household.inputs[name] = static_cast<int>(dice.below(7)) - 1;
  for (const char* name : {"f0", "f1"}) household.inputs[name] = dice.below(2);
  for (const std::string member : {"ann", "bob", "cy"}) {
    if (dice.one_in(3)) continue;
    household.members->push_back(member);
    household.inputs["npay(" + member + ")"] = static_cast<int>(dice.below(7)) - 1;
    household.inputs["fill(" + member + ")"] = dice.below(2);
  }
  return household;
}

Household Policy::with_gaps(Household whole, Dice& dice) {
  if (dice.one_in(6)) whole.members.reset();
  std::erase_if(whole.inputs, [&](const auto& input) {
    return dice.one_in(4) || (!whole.members && input.first.ends_with(')'));
  });
  return whole;
}

std::string Household::json() const {
  std::string text = R"({"member": )";
  for (const std::string& member : members.value_or(std::vector<std::string>()))
    text += (text.ends_with(' ') ? "[\"" : ",\"") + member + "\"";
  text += !members ? "null" : (members->empty() ? "[]" : "]");
  for (const auto& [name, value] : inputs) text += ", \"" + name + "\": " + std::to_string(value);
  return text + "}";
}

}  // namespace hornbook::model
