#include "tests/helpers/computing_model.hpp"

#include <algorithm>
#include <numeric>

namespace hornbook::model {
namespace {

using Bindings =
    std::map<std::string, std::string>;  // A variable that is missing stands for members yet to be given.
using Verdict = std::optional<bool>;

struct TooLarge {};
struct Clash {};

Ratio ratio(std::int64_t above, std::int64_t below = 1) {
  const std::int64_t common = std::gcd(above, below) * (below < 0 ? -1 : 1);
  if (std::abs(above / common) > 1'000'000'000 || below / common > 1'000'000'000) throw TooLarge();
  return {above / common, below / common};
}

Ratio plus(Ratio a, Ratio b) { return ratio(a.above * b.below + b.above * a.below, a.below * b.below); }
Ratio times(Ratio a, Ratio b) { return ratio(a.above * b.above, a.below * b.below); }
bool is_less(Ratio a, Ratio b) { return a.above * b.below < b.above * a.below; }
Ratio floor_of(Ratio a) { return {(a.above - (a.above % a.below + a.below) % a.below) / a.below}; }

Ratio rounded(const std::string& way, Ratio a) {
  const Ratio down = floor_of(a);
  const Ratio up{down.above + (a.below == 1 ? 0 : 1)};
  if (way == "rounded up" || way == "rounded down") return way == "rounded up" ? up : down;
  if (a.below != 2) return floor_of(plus(a, {1, 2}));
  return (way == "rounded" ? a.above > 0 : up.above % 2 == 0) ? up : down;
}

bool compared(const std::string& sign, Ratio a, Ratio b) {
  if (sign == "=" || sign == "!=") return (is_less(a, b) || is_less(b, a)) == (sign == "!=");
  return sign.size() == 1 ? (sign == "<" ? is_less(a, b) : is_less(b, a))
                          : !(sign == "<=" ? is_less(b, a) : is_less(a, b));
}

Verdict negated(Verdict a) { return a ? Verdict(!*a) : a; }
Verdict both(Verdict a, Verdict b) {
  return a == false || b == false ? false : (a && b ? Verdict(true) : std::nullopt);
}
Verdict either(Verdict a, Verdict b) { return negated(both(negated(a), negated(b))); }

struct Amount {
  std::optional<Ratio> value{};
  std::optional<std::pair<Ratio, Ratio>> bounds{};
  bool has_none = false;
};

struct Counted {
  Verdict condition;
  std::optional<Ratio> amount;
};

Amount tally(const std::string& what, const std::vector<Counted>& parts) {
  Amount result{std::nullopt, std::pair(Ratio{}, Ratio{})};
  bool is_complete = true;
  for (const auto& [condition, amount] : parts) {
    if (condition == false) continue;
    if (!amount || (!condition && what[0] != 's')) return {};
    is_complete = is_complete && condition;
    auto& [low, high] = *result.bounds;
    if (condition || amount->above < 0) low = plus(low, *amount);
    if (condition || amount->above > 0) high = plus(high, *amount);
    if (!result.value || is_less(*amount, *result.value) == (what[0] == 'l')) result.value = amount;
  }
  if (what[0] != 's') return {result.value};
  result.value = is_complete ? std::optional(result.bounds->first) : std::nullopt;
  return result;
}

class Evaluator {
 public:
  Evaluator(const Policy& policy, const Household& household) : policy_(&policy), household_(&household) {}

  Amount defined(const Definition& each, const Bindings& bindings) const {
    std::vector<Counted> rules;
    Verdict earlier = false;
    for (const Definition::Link& link : each.links) {
      if (link.for_members) {
        add_members(link.condition.value(), &link.result, "?p", bindings,
                    rules);  // NOLINT(*-optional-access)
        continue;
      }
      const Verdict own = link.condition ? holds(*link.condition, bindings) : true;
      rules.push_back({both(own, negated(earlier)), sum(link.result, bindings).value});
      if (each.kind == Definition::Kind::Chain || each.kind == Definition::Kind::Table)
        earlier = either(earlier, own);
    }
    if (each.kind == Definition::Kind::Total) return tally("sum of", rules);
    const std::size_t ordinary = rules.size();
    for (const Definition::Link& link : each.exceptions) {
      const Verdict own = holds(link.condition.value(), bindings);  // NOLINT(*-optional-access)
      for (std::size_t i = 0; i < (each.exceptions_nest ? rules.size() : ordinary); ++i)
        rules[i].condition = both(rules[i].condition, negated(own));
      rules.push_back({own, sum(link.result, bindings).value});
    }
    Amount result = decided(rules, each.name[0] == 'f');
    if (each.kind == Definition::Kind::Let && rules[0].condition == true)
      result.bounds = sum(each.links[0].result, bindings).bounds;
    return result;
  }

 private:
  static Amount decided(const std::vector<Counted>& rules, bool is_flag) {
    Amount result{.has_none = true};
    for (const auto& [condition, amount] : rules) {
      if (condition != false && (!is_flag || amount->above != 0))
        result.has_none = false;  // NOLINT(*-optional-access)
      if (condition != true || !amount) continue;
      if (result.value && compared("!=", *result.value, *amount)) throw Clash();
      result.value = amount;
    }
    if (is_flag && result.has_none) result.value = Ratio{};
    return result;
  }

  void add_members(const Form& condition, const Form* amount, const std::string& variable, Bindings bindings,
                   std::vector<Counted>& parts) const {
    if (!household_->members)
      return parts.push_back({both(holds(condition, bindings), std::nullopt), std::nullopt});
    for (const std::string& member : *household_->members) {
      bindings[variable] = member;
      parts.push_back(
          {holds(condition, bindings), amount != nullptr ? sum(*amount, bindings).value : Ratio{1}});
    }
  }

  Amount named(const Form& name, const Bindings& bindings) const {
    if (!name.variable.empty() && !bindings.contains(name.variable)) return {};
    const auto definition = std::ranges::find(policy_->definitions, name.what, &Definition::name);
    if (definition != policy_->definitions.end())
      return defined(*definition,
                     name.variable.empty() ? Bindings() : Bindings{{"?p", bindings.at(name.variable)}});
    const auto input = household_->inputs.find(
        name.variable.empty() ? name.what : name.what + "(" + bindings.at(name.variable) + ")");
    return input == household_->inputs.end() ? Amount{} : Amount{Ratio{input->second}};
  }

  Amount sum(const Form& form, const Bindings& bindings) const {
    const std::string& what = form.what;
    if (what == "yes" || what == "no") return {Ratio{what == "yes" ? 1 : 0}};
    if (form.parts.empty()) return what[0] >= 'a' ? named(form, bindings) : Amount{Ratio{std::stoi(what)}};
    if (what.ends_with(" of")) {
      std::vector<Counted> parts;
      if (!form.variable.empty())
        add_members(form.parts[0], form.parts.size() == 2 ? &form.parts[1] : nullptr, form.variable, bindings,
                    parts);
      for (std::size_t i = 0; form.variable.empty() && i < form.parts.size(); ++i)
        parts.push_back({holds(form.parts[i], bindings), Ratio{1}});
      return tally(what == "count of" ? "sum of" : what, parts);
    }
    const std::optional<Ratio> a = sum(form.parts[0], bindings).value;
    const std::optional<Ratio> b =
        form.parts.size() == 2 ? sum(form.parts[1], bindings).value : Ratio{1, 100};
    return a && b && (b->above != 0 || (what != "/" && what != "mod")) ? Amount{applied(what, *a, *b)}
                                                                       : Amount{};
  }

  static Ratio applied(const std::string& what, Ratio a, Ratio b) {
    if (what == "+" || what == "-") return plus(a, what == "+" ? b : times(b, {-1}));
    if (what == "*" || what == "%" || what == "^ 2") return times(a, what == "^ 2" ? a : b);
    if (what == "min" || what == "max") return is_less(a, b) == (what == "min") ? a : b;
    if (what.starts_with("rounded")) return rounded(what, a);
    const Ratio quotient = times(a, ratio(b.below, b.above));
    return what == "/" ? quotient : plus(a, times(times(floor_of(quotient), b), {-1}));
  }

  static bool lacks_binding(const Form& form, Bindings bindings) {
    if (form.parts.empty())
      return !form.variable.empty() && form.variable != "?_" && !bindings.contains(form.variable);
    bindings[form.variable];
    return std::ranges::any_of(form.parts, [&](const Form& part) { return lacks_binding(part, bindings); });
  }

  Verdict holds(const Form& form, const Bindings& bindings) const {
    const std::string& what = form.what;
    if (what == "member") return household_->members ? Verdict(!household_->members->empty()) : std::nullopt;
    if (form.parts.empty()) {
      const std::optional<Ratio> value = named(form, bindings).value;
      return value ? Verdict(value->above != 0) : std::nullopt;
    }
    if (what[0] < 'a')
      return lacks_binding(form, bindings)
                 ? std::nullopt
                 : comparison(what, sum(form.parts[0], bindings), sum(form.parts[1], bindings));
    const Verdict a = holds(form.parts[0], bindings);
    if (what == "not") return negated(a);
    const Verdict b = holds(form.parts[1], bindings);
    if (what == "and" || what == "or") return what == "and" ? both(a, b) : either(a, b);
    return both(negated(both(a, b)), what[0] == 'a' ? true : either(a, b));
  }

  static Verdict comparison(const std::string& sign, const Amount& a, const Amount& b) {
    const auto range = [](const Amount& each) {
      return each.value ? std::pair(*each.value, *each.value) : each.bounds;
    };
    const auto left = range(a);
    const auto right = range(b);
    if (!left || !right || (!a.value && !b.value)) return std::nullopt;
    const bool one = compared(sign, left->first, right->second);
    const bool overlap = is_less(left->first, right->second) && is_less(right->first, left->second);
    return one == compared(sign, left->second, right->first) && !(overlap && (sign == "=" || sign == "!="))
               ? Verdict(one)
               : std::nullopt;
  }

  const Policy* policy_;
  const Household* household_;
};

}  // namespace

std::optional<std::map<std::string, std::string>> Policy::meaning(const Household& household) const {
  std::map<std::string, std::string> values;
  try {
    for (const Definition& each : definitions) {
      for (const std::string& member : each.per_member
                                           ? household.members.value_or(std::vector<std::string>())
                                           : std::vector<std::string>{""}) {
        const Amount amount = Evaluator(*this, household)
                                  .defined(each, each.per_member ? Bindings{{"?p", member}} : Bindings());
        std::string& text = values[each.per_member ? each.name + "(" + member + ")" : each.name] =
            amount.has_none ? "none" : "unknown";
        if (amount.value)
          text = each.name[0] == 'f'
                     ? (amount.value->above != 0 ? "yes" : "no")
                     : std::to_string(amount.value->above) + "/" + std::to_string(amount.value->below);
      }
    }
  } catch (const Clash&) {
    return std::nullopt;
  } catch (const TooLarge&) {
    values = {{"too large", ""}};
  }
  return values;
}

}  // namespace hornbook::model
