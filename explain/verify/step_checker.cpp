#include "explain/verify/step_checker.hpp"

#include <algorithm>
#include <cmath>

#include "explain/citation.hpp"
#include "explain/verify/spared_instances.hpp"
#include "io/facts/fact_reader.hpp"
#include "kb/misfit.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The file and line may differ, so that a proof outlives a new comment in the base.
bool same_wording(const Json& rule, const Citation& own) {
  return same_text(rule["text"].text, own.text) && same_text(rule["name"].text, own.name) &&
         same_text(rule["part"].text, own.part) && is_missing_or(rule["because"], own.because);
}

std::string share_key(const std::string& rule, std::vector<std::pair<std::string, std::string>> bindings) {
  std::ranges::sort(bindings);
  std::string key = rule;
  for (const auto& binding : bindings) key += '\n' + binding.second;
  return composed(key);
}

}  // namespace

StepChecker::StepChecker(const KnowledgeBase& kb, const Facts& facts, bool closed_world, const Facts* blamed)
    : kb_(&kb), closed_world_(closed_world), blamed_(blamed) {
  for (const Fact& fact : facts) {
    const Atom name = kb.find(fact.name);
    if (is_known(fact.value)) facts_[name].push_back(fact);
    if (const Atom list = kb.list_closed_by(fact, name); list != kNone && list != name)
      facts_[list].push_back(fact);
  }
  for (Atom atom{0}; atom < kb.atoms.size() && !kb.predicates.empty(); ++atom) {
    if (kb.atoms[kb.subject(atom)].internal != Internal::No) internal_.emplace(kb.text(atom), atom);
  }
  for (Atom atom{0}; atom < kb.atoms.size() && !kb.projections.empty(); ++atom) {
    if (is_large_some(kb, atom) && !kb.projection(kb.tuple(atom)[0]).forbids)
      somes_.emplace(some_text(kb, atom), atom);
  }
}

const Facts& StepChecker::facts_about(Atom atom) const {
  static const Facts none;
  const auto found = facts_.find(kb_->subject(atom));
  return found == facts_.end() ? none : found->second;
}

Atom StepChecker::atom_named(const std::string& name) const {
  if (const auto found = internal_.find(name); found != internal_.end()) return found->second;
  Target target;
  try {
    target = FactReader(*kb_, {Origin::Kind::Stored}).target({}, name);
  } catch (const InputError& error) {
    throw Rejection{error.diagnostics().front().message};
  }
  Atom atom = kb_->find(target.name);
  if (atom != kNone && is_known(target.value)) atom = kb_->find_value(atom, target.value);
  require(atom != kNone && target.positive, "the base says nothing of `" + name + "`");
  return atom;
}

Claim StepChecker::claim_of(const std::string& name, const Json& value) const {
  if (const auto some = somes_.find(name); some != somes_.end() && value.is(Json::Kind::False))
    return {some->second, false};
  Claim claim{atom_named(name)};
  if (value.is(Json::Kind::Null)) return claim;
  const Type type = kb_->atoms[claim.atom].type;
  if (type == Type::YesNo && (value.is(Json::Kind::True) || value.is(Json::Kind::False)))
    claim.value = value.is(Json::Kind::True);
  if (kb_->atoms[claim.atom].method == Method::Formula && value.is(Json::Kind::False)) claim.value = false;
  if (type != Type::YesNo && value.is(type == Type::Number ? Json::Kind::Number : Json::Kind::String))
    claim.value = descriptor(type).read(value.text);
  // An earlier release took `one of 01, 02` for numbers.
  if (const Value* code = same_number_among(kb_->asking(claim.atom).choices, value.text);
      code != nullptr && type == Type::Choice && value.is(Json::Kind::Number))
    claim.value = *code;
  require(is_known(claim.value), "`" + name + "` cannot have this value");
  return claim;
}

Literal StepChecker::literal_of(const Claim& claim) const {
  if (const auto* truth = std::get_if<bool>(&claim.value)) return Literal::of(claim.atom, *truth);
  const Atom value = kb_->find_value(claim.atom, claim.value);
  return value == kNone ? Literal{} : Literal::of(value);
}

Assumptions StepChecker::premises(const Json& from, std::size_t limit) const {
  Assumptions assumptions(*kb_);
  for (const Json& id : from.items) {
    require(id.count() < limit, "it rests on step " + id.text + ", which does not come before it");
    assumptions.add(claims_[id.count()]);
  }
  return assumptions;
}

bool StepChecker::is_cited(ClauseId clause, const Json& rule) const {
  const Citation own = cite(*kb_, clause);
  const auto is_bound = [&](const auto& binding) {
    return same_text(rule["bindings"][binding.first].text, binding.second);
  };
  return same_wording(rule, own) && std::ranges::all_of(own.bindings, is_bound);
}

bool StepChecker::is_spared_instance(const Json& cited, Literal head, const Assumptions& stated) const {
  return head.exists() && head.positive() && std::ranges::any_of(kb_->templates, [&](const Template& rule) {
           return rule.definite && same_wording(cited, cite_rule(*kb_, rule.rule)) &&
                  concludes(*kb_, rule, cited["bindings"], head.atom(), stated);
         });
}

bool StepChecker::says(const Fact& fact, const Claim& claim) const {
  if (kb_->atoms[claim.atom].is_list) return claim.value == Value(true) && fact.is_certain();
  if (!fact.is_certain()) return false;
  if (const Literal literal = kb_->literal_of(fact); literal.exists()) return literal == literal_of(claim);
  return !fact.excludes && kb_->atoms[claim.atom].is_attribute() && same(fact.value, claim.value);
}

void StepChecker::add(const Json& step) {
  const std::size_t cycle = step["circle"].count();
  if (cycle != accepted()) finish();
  require(step["id"].count() == claims_.size(),
          "its id is out of sequence: a step is missing or out of place");
  Claim claim = claim_of(step["name"].text, step["value"]);
  require(is_missing_or(step["means"], kb_->means(claim.atom)), "the base gives this name another meaning");
  if (!step["at_least"].is(Json::Kind::Missing) || kb_->atoms[claim.atom].is_tally()) {
    check_tally(claim, step);
  } else if (!is_known(claim.value)) {
    claim.certainty = real_of(step["certainty"]);
    check_certainty(claim, step);
  } else if (cycle != SIZE_MAX) {
    require(cycle == accepted() && step["by"].text == "ruled-out",
            "it is not part of the circle that it names");
    if (cycle_.empty()) cycle_from_ = step["from"];
    require(step["from"].items.empty() ||
                std::ranges::equal(step["from"].items, cycle_from_.items, {}, &Json::text, &Json::text),
            "its premises differ from those of its circle");
    cycle_.push_back(claim);
    cycle_compared_.insert(cycle_compared_.end(), step["compared"].items.begin(),
                           step["compared"].items.end());
  } else {
    check_step(claim, step);
  }
  check_set_aside(claim, step);
  if (kb_->atoms[claim.atom].kind == AtomKind::Value && claim.value == Value(true))
    claim = {kb_->subject(claim.atom), kb_->value(claim.atom)};
  for (const Json& other : step["also"].items) others_.emplace_back(claim, other);
  if (blamed_ != nullptr) rules_.push_back(step["rule"]);
  claims_.push_back(std::move(claim));
}

void StepChecker::finish() {
  if (!cycle_.empty()) check_ruled_out(cycle_, cycle_from_, cycle_compared_);
  cycle_.clear();
  cycle_compared_.clear();
}

void StepChecker::check_other_rules() {
  for (auto& [claim, other] : others_) {
    const Literal head = literal_of(claim);
    const auto holds = [&, &other = other](ClauseId clause) {
      Assumptions known = premises(other["from"], claims_.size());
      return is_cited(clause, other["rule"]) && known.degree(clause) == 1;
    };
    if (std::ranges::none_of(kb_->clauses_for(head.exists() ? head : Literal::of(claim.atom)), holds) &&
        !is_spared_instance(other["rule"], head, premises(other["from"], claims_.size())))
      throw Rejection{"a rule under `also` does not hold for `" + kb_->text(claim.atom) + "`"};
  }
}

void StepChecker::check_compared(const std::vector<Json>& texts, const Assumptions& known) const {
  if (texts.empty()) return;
  std::set<std::string> settled;
  for (const Literal literal : known.compared()) settled.insert(folded(condition_text(*kb_, literal)));
  for (const Json& text : texts) {
    if (!settled.contains(folded(text.text)))
      throw Rejection{"its premises do not settle `" + text.text + "`"};
  }
}

void StepChecker::check_step(Claim& claim, const Json& step) {
  const std::string& by = step["by"].text;
  const Facts& facts = facts_about(claim.atom);
  if (by == "given" || by == "assumed" || by == "fact")
    require(step["from"].items.empty(), "a step of this kind has no premises");
  require(step["compared"].items.empty() || !step["from"].items.empty() || by == "rule" ||
              by == "ruled-out" || by == "computed",
          "it has nothing to compare");
  if (by == "given") {
    const auto gives_it = [&](const Fact& fact) {
      return says(fact, claim) && (blamed_ == nullptr || std::ranges::count(*blamed_, fact) != 0);
    };
    require(std::ranges::any_of(facts, gives_it), "it is not among the document's facts");
  } else if (by == "assumed") {
    require(is_assumed(claim), kb_->atoms[claim.atom].internal == Internal::Presence
                                   ? "the facts say otherwise of what it tests"
                                   : "it is not the default of an input that was left unknown");
  } else if (by == "computed" || (by == "rule" && kb_->atoms[claim.atom].method == Method::Formula)) {
    check_computed(claim, step);
  } else if (by == "rule" || by == "fact") {
    check_derived(claim, step);
  } else if (by == "forbidden") {
    check_forbidden(claim, step);
  } else {
    require(by == "ruled-out", "`" + by + "` is not a kind of step");
    check_ruled_out({claim}, step["from"], step["compared"].items);
  }
}

bool StepChecker::is_assumed(const Claim& claim) const {
  const Facts& facts = facts_about(claim.atom);
  if (const auto read = readings_.find(claim.atom); read != readings_.end())
    return claim.value == read->second;
  if (claim.atom == kb_->today) return !facts.empty() && says(facts.front(), claim);
  if (kb_->atoms[claim.atom].is_list) return closed_world_ && facts.empty() && claim.value == Value(true);
  const auto sets_aside = [&](const Fact& fact) { return kb_->sets_default_aside(fact, claim.atom); };
  return std::ranges::none_of(facts, sets_aside) && same(kb_->asking(claim.atom).fallback, claim.value) &&
         kb_->subject(claim.atom) == claim.atom;
}

void StepChecker::check_derived(const Claim& claim, const Json& step) {
  const Literal head = literal_of(claim);
  const ClauseKind kind = step["by"].text == "fact" ? ClauseKind::Fact : ClauseKind::Rule;
  const Assumptions stated = premises(step["from"], claims_.size());
  std::string_view reason = "the base has no such rule that concludes it";
  for (const ClauseId clause : head.exists() ? kb_->clauses_for(head) : std::span<const ClauseId>()) {
    if (kb_->clauses[clause].kind != kind || !is_cited(clause, step["rule"])) continue;
    Assumptions known = stated;
    const bool met = known.degree(clause) == 1;
    if (met && known.all_consulted()) return check_compared(step["compared"].items, known);
    reason = met ? "it lists a premise that its rule does not use"
                 : "its premises do not make the rule's condition true";
  }
  require(kind == ClauseKind::Rule && is_spared_instance(step["rule"], head, stated), reason);
  check_compared(step["compared"].items, stated);
}

void StepChecker::check_forbidden(const Claim& claim, const Json& step) {
  require(claim.value == Value(false), "a `never` makes nothing true");
  const Assumptions stated = premises(step["from"], claims_.size());
  for (std::vector<Literal> members{Literal::of(claim.atom)}; !members.empty();) {
    const Literal member = members.back();
    members.pop_back();
    for (const ClauseId clause : kb_->watchers[member.code]) {
      if (const Atom some = kb_->forbidding_passed_on(clause); some != kNone)
        members.push_back(Literal::of(some));
      if (kb_->clauses[clause].kind != ClauseKind::Forbidding || !is_cited(clause, step["rule"])) continue;
      Assumptions known = stated;
      const auto others = std::ranges::count_if(
          kb_->body(clause), [&](Literal other) { return other != member && known.degree(other) == 1; });
      if (static_cast<std::size_t>(others) + 1 >= kb_->clauses[clause].need && known.all_consulted())
        return check_compared(step["compared"].items, known);
    }
  }
  require(false, "the `never` that it cites does not forbid it on these premises");
}

void StepChecker::check_ruled_out(const std::vector<Claim>& claims, const Json& from,
                                  const std::vector<Json>& compared) {
  Assumptions known = premises(from, accepted());
  for (const Claim& claim : claims) known.doubt(claim.atom);
  for (const Claim& claim : claims) {
    require(claim.value == Value(false) && !kb_->is_open(claim.atom, closed_world_),
            "only a name that is no input can be ruled out");
    const auto gives_it = [&](const Fact& fact) {
      return kb_->kept_open_by(fact) == claim.atom || kb_->atoms[claim.atom].is_attribute();
    };
    require(std::ranges::none_of(facts_about(claim.atom), gives_it), "it is given");
    for (const ClauseId clause : kb_->clauses_for(Literal::of(claim.atom))) {
      if (known.degree(clause) != -1)
        throw Rejection{"its premises do not make the condition of " + cite(*kb_, clause).title() + " false"};
    }
  }
  require(known.all_consulted(), "it lists a premise that none of its rules uses");
  check_compared(compared, known);
}

double StepChecker::checked_share(const Json& share, Counted& counted, std::vector<double>& given) {
  const double amount = real_of(share["share"]);
  if (share["rule"].is(Json::Kind::Missing)) {
    const auto fact = std::ranges::find_if(given, [&](double each) { return is_close(each, amount); });
    require(
        fact != given.end() && is_close(real_of(share["condition"]) * real_of(share["certainty"]), amount),
        "this certainty is not among the document's facts");
    given.erase(fact);
    return amount;
  }
  std::vector<std::pair<std::string, std::string>> bindings;
  for (const Json& each : share["rule"]["bindings"].items) bindings.emplace_back(each.key, each.text);
  const auto [first, last] = counted.waiting.equal_range(share_key(share["rule"]["name"].text, bindings));
  for (auto at = first; at != last; ++at) {
    const auto [clause, positive] = at->second;
    if (!is_cited(clause, share["rule"])) continue;
    const double condition = premises(share["from"], claims_.size()).degree(clause);
    const double weight =
        (kb_->certainties.contains(clause) ? kb_->certainties.at(clause) : 1) * (positive ? 1 : -1);
    if (condition <= 0.2 || !is_close(condition * weight, amount) ||
        !is_close(condition, real_of(share["condition"])) || !is_close(weight, real_of(share["certainty"])))
      continue;
    counted.taken.push_back(clause);
    counted.waiting.erase(at);
    return amount;
  }
  throw Rejection{"one of its shares does not follow from its rule and premises"};
}

void StepChecker::check_certainty(const Claim& claim, const Json& step) {
  require(!step["shares"].items.empty(), "a step with no value needs shares of certainty");
  std::vector<double> given;
  for (const Fact& fact : facts_about(claim.atom)) {
    const Literal literal = kb_->literal_of(fact);
    if (!fact.is_certain() && literal.atom() == claim.atom)
      given.push_back(literal.positive() ? fact.certainty : -fact.certainty);
  }
  Counted counted;
  for (const bool positive : {true, false}) {
    for (const ClauseId clause : kb_->clauses_for(Literal::of(claim.atom, positive))) {
      const Citation rule = cite(*kb_, clause);
      counted.waiting.emplace(share_key(rule.name, rule.bindings), std::pair(clause, positive));
    }
  }
  Assumptions weighed = premises(step["from"], claims_.size());
  std::set<std::string> used;
  double belief = 0;
  double doubt = 0;
  for (const Json& share : step["shares"].items) {
    const double amount = checked_share(share, counted, given);
    double& side = amount > 0 ? belief : doubt;
    side = side + std::abs(amount) - side * std::abs(amount);
    for (const Json& id : share["from"].items) used.insert(id.text);
  }
  const auto is_used = [&](const Json& id) { return used.erase(id.text) != 0; };
  require(step["by"].text == (counted.taken.empty() ? "given" : "rule") &&
              step["from"].items.size() == used.size() && std::ranges::all_of(step["from"].items, is_used),
          "its premises are not those of its shares");
  for (const ClauseId clause : counted.taken) weighed.degree(clause);
  check_compared(step["compared"].items, weighed);
  require(is_close(belief == doubt ? 0 : (belief - doubt) / (1 - std::min(belief, doubt)), claim.certainty),
          "its shares combine to another certainty");
}

}  // namespace hornbook
