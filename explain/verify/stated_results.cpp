// What a document says that its steps come to: values, or a contradiction.
#include <algorithm>
#include <array>
#include <cmath>

#include "explain/conflict.hpp"
#include "explain/verify/step_checker.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool same_rule(const Json& one, const Json& other) {
  const auto same_member = [&](const char* key) { return one[key].text == other[key].text; };
  return std::ranges::all_of(std::array{"name", "text", "part", "because"}, same_member) &&
         std::ranges::equal(one["bindings"].items, other["bindings"].items, {}, &Json::text, &Json::text);
}

}  // namespace

std::vector<Claim> StepChecker::check_values(const Json& document) {
  Assumptions proved(*kb_);
  std::vector<bool> seen(kb_->atoms.size());
  for (const Claim& claim : claims_) {
    if (is_known(claim.low)) continue;
    if (seen[claim.atom])
      throw Rejection{"two steps are about `" + condition_text(*kb_, Literal::of(claim.atom)) + "`"};
    seen[claim.atom] = true;
  }
  std::vector<Claim> stated;
  std::set<Atom> wanted;
  for (const Json& member : document["values"].items) stated.push_back(claim_of(member.key, member));
  for (const Json& member : document["certainty"].items) {
    stated.push_back({claim_of(member.key, {Json::Kind::Null}).atom, {}, real_of(member)});
    require(seen[stated.back().atom], "no step proves the certainty given for `" + member.key + "`");
  }
  for (const Json& name : document["ruled_out"].items) {
    const Atom attribute = claim_of(name.text, {Json::Kind::Null}).atom;
    require(kb_->atoms[attribute].is_attribute(), "only an attribute can be without a value");
    if (kb_->atoms[attribute].method == Method::Formula) stated.push_back({attribute, false});
    for (const Atom value : kb_->attribute(attribute).values) stated.push_back({value, false});
  }
  for (const Claim& claim : stated) wanted.insert({claim.atom, kb_->subject(claim.atom)});
  for (const Claim& claim : claims_) {
    if (wanted.contains(claim.atom)) proved.add(claim);
  }
  for (const Claim& claim : stated) {
    const bool is_attribute = kb_->atoms[claim.atom].is_attribute();
    const double degree = is_attribute ? 0 : proved.degree(Literal::of(claim.atom));
    bool holds = std::abs(degree) != 1 && (claim.certainty == 0 || is_close(degree, claim.certainty));
    if (is_attribute || is_known(claim.value)) {
      const bool has_none = !is_known(claim.value) && proved.value(claim.atom) == Value(false);
      holds = is_attribute ? has_none || same(proved.value(claim.atom), claim.value)
                           : degree == (claim.value == Value(true) ? 1 : -1);
    }
    if (!holds) throw Rejection{"no step proves the value given for `" + kb_->text(claim.atom) + "`"};
  }
  return stated;
}

bool StepChecker::is_clash_of_two(const Json& conflict, std::string& message) const {
  const std::vector<Json>& from = conflict["from"].items;
  if (from.size() != 2) return false;
  const Claim& one = claims_[from[0].count()];
  const Claim& other = claims_[from[1].count()];
  if (!is_known(one.value) || !is_known(other.value)) return false;
  if (literal_of(one).exists() && literal_of(one) == ~literal_of(other)) {
    message = both_text(kb_->text(literal_of(one).atom()), true, false);
  } else if (one.atom == other.atom &&
             (encoded(one.value) ? one.value != other.value
                                 : kb_->value_key(one.value) != kb_->value_key(other.value))) {
    message = both_text(kb_->text(one.atom), one.value, other.value);
  } else {
    return false;
  }
  const Json& first = rules_[from[0].count()];
  const Json& second = rules_[from[1].count()];
  const auto is_named = [&](const Json& rule) {
    return rule.is(Json::Kind::Object) && same_rule(rule, conflict["rule"]);
  };
  return is_named(first) || is_named(second) ||
         (same_rule(first, second) && same_rule(first, conflict["rule"]));
}

void StepChecker::check_conflict(const Json& conflict) {
  const Assumptions stated = premises(conflict["from"], claims_.size());
  std::string message;
  bool is_shown = is_clash_of_two(conflict, message);
  for (ClauseId clause{0}; clause < kb_->clause_count() && !is_shown; ++clause) {
    if (!kb_->clauses[clause].is_never() || !is_cited(clause, conflict["rule"])) continue;
    Assumptions known = stated;
    is_shown = known.degree(clause) == 1 && known.all_consulted();
    message = broken_text(cite(*kb_, clause));
  }
  require(is_shown, "the steps and the rule that it names are no contradiction");
  require(folded(conflict["message"].text) == folded(message), "its message tells of another contradiction");
}

}  // namespace hornbook
