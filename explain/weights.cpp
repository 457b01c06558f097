#include "explain/weights.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "explain/runs.hpp"

namespace hornbook {
namespace {

class Scales {
 public:
  Scales(const Proof& proof, std::size_t effort)
      : proof_(&proof), kb_(&proof.subject.kb()), session_(&proof.subject.session()), effort_(effort) {}

  std::vector<Weight> run(Premises roots, const std::set<Atom>& known) {
    std::vector<std::uint32_t> steps = steps_told(*proof_, roots);
    std::ranges::reverse(steps);
    for (const std::uint32_t step : steps) offers_.try_emplace(step);
    for (const Premise& root : (*proof_)[roots]) offers_[root.step].weight = Weight();
    for (const std::uint32_t step : steps) {
      Offer& offer = offers_[step];
      if (!offer.weight || known.contains(name_of(step))) continue;
      offer.weight->step = step;
      add(offer);
    }
    find_bites();
    return std::move(weights_);
  }

 private:
  // What the users of a step have said of it so far.
  struct Offer {
    std::optional<Weight> weight{};
    double heaviest = 0;
    std::vector<std::uint32_t> sums{};  // the places of the amounts that are worked out from it
  };

  Atom name_of(std::uint32_t step) const { return kb_->subject(proof_->steps[step].literal.atom()); }

  void add(const Offer& offer) {
    const Step& step = proof_->steps[offer.weight->step];  // NOLINT(*-optional-access)
    const std::uint32_t place = size32(weights_);
    Weight& own = weights_.emplace_back(offer.weight.value_or(Weight()));
    const Atom name = name_of(own.step);
    own.is_amount = is_ordered(kb_->atoms[name].type) && step.literal.positive() && !step.uncertain;
    own.is_zero = own.is_amount && session_->value(name) == Value(Number());
    // Under an amount, it must be an operand all the way up. Under a no, it is reached through a condition.
    const bool is_behind_nothing =
        own.user == kNone || (explains_zero_[own.user] && own.only_tests != weights_[0].is_amount);
    explains_zero_.push_back(is_behind_nothing &&
                             (own.is_amount ? own.is_zero : own.user != kNone || !step.literal.positive()));
    own.is_incidental = own.is_zero && !explains_zero_.back();
    own.difference = own.user == kNone ? std::numeric_limits<double>::max() : offer.heaviest;
    if (own.is_amount && own.user != kNone && !own.only_tests)
      own.difference = own.is_zero ? 0 : difference_without(place).value_or(offer.heaviest);
    const std::set<Atom> operands = own.is_amount ? operands_of(step) : std::set<Atom>();
    const auto is_zero = [&](Atom operand) { return session_->value(operand) == Value(Number()); };
    const bool is_void = own.is_zero && takes_any_zero(step) && std::ranges::any_of(operands, is_zero);
    for (const Premise& premise : (*proof_)[step.premises]) {
      const Atom part = name_of(premise.step);
      const bool is_operand = operands.contains(part);
      if (const auto found = offers_.find(premise.step); found != offers_.end())
        pass_down(place, is_operand, is_void && is_operand && !is_zero(part), found->second);
    }
  }

  // In a product or a `min` that comes to zero, the amounts that are not zero play no part.
  bool takes_any_zero(const Step& step) const {
    const Atom sum = proof_->sum(step);
    return sum != kNone && std::ranges::all_of(kb_->computation(sum).operations, [](const Operation& each) {
             return each.kind != Operation::Kind::Call || each.calls(Operator::Min) ||
                    each.calls(Operator::Multiply) || each.rounds();
           });
  }

  std::set<Atom> operands_of(const Step& step) const {
    std::vector<Atom> sums{proof_->sum(step)};
    for (const Backing& support : proof_->supports_of(step))
      sums.push_back(kb_->amount(support.share.clause));
    std::set<Atom> operands;
    for (const Atom sum : sums) {
      for (const Operation& each : kb_->operations(sum)) {
        if (each.is_operand()) operands.insert(each.atom());
      }
    }
    return operands;
  }

  void pass_down(std::uint32_t place, bool is_operand, bool is_moot, Offer& offer) {
    constexpr std::uint32_t kThroughZero = 20;  // A way through amounts that count is the better one.
    const Weight& user = weights_[place];
    const Weight way{.user = place,
                     .depth = user.depth + (user.is_zero ? kThroughZero : 1),
                     .is_idle = user.is_idle || user.is_incidental || is_moot,
                     .only_tests = user.only_tests || !is_operand};
    const auto cost = [](const Weight& each) {
      return std::tuple(each.is_idle, each.only_tests, each.depth);
    };
    if (!offer.weight || cost(way) < cost(*offer.weight)) offer.weight = way;
    offer.heaviest = std::max(offer.heaviest, user.difference);
    if (is_operand) offer.sums.push_back(place);
  }

  using Values = std::unordered_map<Atom, Value>;

  Value reworked(const Step& step, const Values& changed) const {
    const auto of = [&](Atom sum) {
      return kb_->computation(sum)
          .evaluate([&](Atom operand) -> const Value& {
            const auto found = changed.find(operand);
            return found == changed.end() ? session_->state().held(operand) : found->second;
          })
          .value;
    };
    if (!proof_->has_parts(step)) return proof_->sum(step) == kNone ? Value() : of(proof_->sum(step));
    const AtomInfo& total = kb_->atoms[step.literal.atom()];
    std::optional<Number> all;
    for (const Backing& support : proof_->supports_of(step)) {
      if (support.part.state != Part::State::In) continue;
      const Atom amount = kb_->amount(support.share.clause);
      const Number part = amount == kNone ? Number(1) : encoded(of(amount)).value_or(Number());
      all = all ? encoded(function(joiner_of(total.method)).evaluate(std::array<Value, 2>{*all, part}).value)
                : part;
    }
    return total.type == Type::Number ? Value(all.value_or(Number())) : Value();
  }

  std::optional<double> difference_without(std::uint32_t place) {
    const Atom name = name_of(weights_[place].step);
    if (kb_->atoms[name].type != Type::Number) return std::nullopt;
    Values changed{{name, Number()}};
    const std::vector<std::uint32_t>& first = offers_[weights_[place].step].sums;
    for (std::set<std::uint32_t> due(first.begin(), first.end()); !due.empty();) {
      const Weight& next = weights_[due.extract(std::prev(due.end())).value()];
      const Step& step = proof_->steps[next.step];
      if (effort_ <= step.supports) return std::nullopt;
      effort_ -= 1 + step.supports;
      const std::optional<Number> was = encoded(session_->value(name_of(next.step)));
      const Value now = reworked(step, changed);
      if (!was || !is_known(now)) return std::nullopt;
      const Number moved = encoded(now).value_or(*was) - *was;
      if (next.user == kNone) return std::abs(moved.approximate());
      if (moved == Number()) continue;
      changed[name_of(next.step)] = now;
      due.insert(offers_[next.step].sums.begin(), offers_[next.step].sums.end());
    }
    return 0;
  }

  // A limit is the side of a `min` or a `max` that is not worked out from the person's own amounts.
  void find_bites() {
    std::set<Atom> personal;
    for (auto each = weights_.rbegin(); each != weights_.rend(); ++each) {
      if (!each->is_amount) continue;
      const Step& step = proof_->steps[each->step];
      const Operations operations = kb_->operations(proof_->sum(step));
      if (step.by <= By::Assumed || proof_->has_parts(step) || is_personal(operations, personal))
        personal.insert(name_of(each->step));
      // A floor of zero is news only where it is why the answer is zero, or no.
      if (!operations.empty() && !each->is_incidental) each->bite = bite_in(operations, personal);
    }
  }

  static bool is_personal(Operations side, const std::set<Atom>& personal) {
    return std::ranges::any_of(
        side, [&](const Operation& each) { return each.is_operand() && personal.contains(each.atom()); });
  }

  std::optional<Bite> bite_in(Operations all, const std::set<Atom>& personal, int depth = 0) const {
    constexpr int kMostNested = 4;
    if (depth > kMostNested) return std::nullopt;
    const bool is_cap = all.back().calls(Operator::Min);
    const bool is_rounding = all.back().rounds();
    if (!is_cap && !is_rounding && !all.back().calls(Operator::Max)) return std::nullopt;
    const std::size_t middle = start_of(all, all.size() - 2);
    std::array sides{all.first(middle), all.subspan(middle, all.size() - 1 - middle)};
    const auto value = [&](Operations side) {
      return evaluate(side, [&](Atom operand) -> const Value& { return session_->state().held(operand); })
          .value;
    };
    const auto inner_bite = [&] {
      const Operations taken = value(sides[0]) == value(all) ? sides[0] : sides[1];
      return value(taken) == value(all) ? bite_in(taken, personal, depth + 1) : std::nullopt;
    };
    if (is_rounding) return inner_bite();
    if (is_personal(sides[0], personal)) std::swap(sides[0], sides[1]);
    if (is_personal(sides[0], personal) || !is_personal(sides[1], personal)) return inner_bite();
    const Value limit = value(sides[0]);
    const Value own = value(sides[1]);
    if (type_of(own) != Type::Number || (is_cap && limit == Value(Number()))) return std::nullopt;
    if (is_cap ? own <= limit : own >= limit) return inner_bite();
    return Bite{is_cap, std::get<Number>(own), sides[1]};
  }

  const Proof* proof_;
  const KnowledgeBase* kb_;
  const Session* session_;
  std::size_t effort_;
  std::unordered_map<std::uint32_t, Offer> offers_;  // by step
  std::vector<Weight> weights_;
  // By place: the answer is zero or no, and so is each amount on the way here.
  std::vector<bool> explains_zero_;
};

}  // namespace

std::vector<Weight> weigh(const Proof& proof, Premises roots, const std::set<Atom>& known,
                          std::size_t effort) {
  return Scales(proof, effort).run(roots, known);
}

}  // namespace hornbook
