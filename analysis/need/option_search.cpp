#include "analysis/need/option_search.hpp"

#include <algorithm>
#include <set>

#include "analysis/search/box.hpp"
#include "analysis/search/case_space.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostRanges = 3;  // in one option, where its numbers enter one sum

class OptionSearch {
 public:
  OptionSearch(Need& need, const NeedLimits& limits, const std::vector<Atom>& members)
      : need_(&need),
        limits_(&limits),
        session_(&need.subject.session()),
        kb_(&need.subject.kb()),
        budget_(limits.search.budget(limits.steps)),
        givens_(givens_of(graph_, *kb_, session_->facts())) {
    space_.mention(session_->facts());
    space_.mention({{need.target.name, need.target.value}});
    const std::vector<Atom> kept = kept_names(*session_, limits);
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      if (!is_settable(*kb_, atom) || is_member(*kb_, atom) || atom == kb_->today ||
          std::ranges::count(kept, atom) != 0)
        continue;
      kb_->atoms[atom].is_list ? add_list(atom, members) : void(add_decision(atom));
    }
    const Translation meaning(graph_, *kb_, std::move(givens_), {session_->semantics().closed_world});
    needs_.insert(needs_.end(), {target_in(meaning), !meaning.conflict});
    wanted_ = graph_.all(needs_);
    sort_out_decisions();
  }

  void run() {
    const std::int64_t before = budget_.steps;

    while (need_->options.size() < limits_->options && find_smallest()) {
      if (!add_option()) break;
    }
    need_->spent += before - budget_.steps;
    sort_by(need_->options, [&](const std::vector<Change>& option) {
      return std::pair(option.size(), !option.empty() ? kb_->find(option[0].fact.name) : Atom(0));
    });
  }

 private:
  struct DecisionVariable {
    Atom name;
    const CaseSpace::Input* input;
    Expr is_changed;
    Expr value;
  };
  struct Setting {
    const DecisionVariable* decision;
    Number value;  // 1 is yes
  };

  DecisionVariable& add_decision(Atom name) {
    const CaseSpace::Input& input = space_.input(*kb_, name, false);
    const Expr changed = input.is_given;
    const Expr value = input.value == kTrue && session_->truth(name) == Truth::True ? kFalse : input.value;
    Given& given = givens_[name];
    if (given.known == kFalse) given.value = value;
    given.value = input.type == Type::YesNo ? graph_.either(changed, value, given.value)
                                            : graph_.choose(changed, value, given.value);
    given.known = graph_.any({given.known, changed});
    for (auto& each : given.excluded) each.second = !changed;
    for (auto& each : given.kept_open) each.second = !changed;
    return decisions_.emplace_back(DecisionVariable{name, &input, changed, value});
  }

  // Either it gets members, or it is said to be empty. Made-up members are alike, so they are taken in order.
  void add_list(Atom list, const std::vector<Atom>& members) {
    if (givens_.contains(list)) return;
    std::vector<Expr> present;
    for (const Atom member : members) {
      if (kb_->list_atom(member) != list) continue;
      const Expr own = add_decision(member).is_changed;
      if (!present.empty() && kb_->asking(list).choices.empty())
        needs_.push_back(graph_.any({present.back(), !own}));
      present.push_back(own);
    }
    const Expr has_member = graph_.any(std::move(present));
    const Expr is_empty = add_decision(list).is_changed;
    needs_.push_back(graph_.any({!has_member, !is_empty}));
    givens_[list] = {graph_.any({has_member, is_empty}), kTrue};
  }

  Expr target_in(const Translation& meaning) {
    const Target& target = need_->target;
    const Atom atom = need_->subject.atom_of(target);
    if (!kb_->atoms[atom].is_attribute()) return meaning.holds(Literal::of(atom, target.positive));
    if (!is_known(target.value)) return meaning.holds(atom);
    const Expr is_equal =
        graph_.all({meaning.holds(atom), graph_.compare(Comparator::Equal, meaning.number(atom),
                                                        constant_for(graph_, *kb_, target.value))});
    return target.positive ? is_equal : graph_.all({!is_equal, !meaning.is_unknown(atom)});
  }

  // Only those are counted that matter, and that may be changed or not.
  void sort_out_decisions() {
    std::set<Expr> required;
    for (std::vector<Expr> open{wanted_}; !open.empty();) {
      const Expr next = open.back();
      open.pop_back();
      if (required.insert(next).second && !next.is_negated() && graph_[next].kind == Expressions::Kind::All)
        open.insert(open.end(), graph_[next].parts.begin(), graph_[next].parts.end());
    }
    const std::vector<std::uint32_t> cone = graph_.cone({&wanted_, 1});
    for (const DecisionVariable& decision : decisions_) {
      if (required.contains(decision.is_changed)) {
        ++required_;
      } else if (std::ranges::binary_search(cone, decision.is_changed.node())) {
        optional_.push_back(decision.is_changed);
      }
    }
    floor_ = required_;
  }

  Outcome find_at_most(std::size_t most) {
    const Outcome outcome =
        smt_.find_tidy(wanted_, graph_.all({is_new_, !graph_.at_least(most + 1 - required_, optional_)}));
    if (outcome == Outcome::Undecided) need_->shortfall = smt_.obstacle();
    if (outcome != Outcome::Found) return outcome;
    best_.clear();
    for (const DecisionVariable& decision : decisions_) {
      if (smt_.holds(decision.is_changed))
        best_.push_back({&decision, decision.input->type == Type::YesNo
                                        ? Number(smt_.holds(decision.value) ? 1 : 0)
                                        : smt_.number(decision.value)});
    }
    return outcome;
  }

  bool find_smallest() {
    const bool is_bounded = limits_->only_nearest && !need_->options.empty();
    if (find_at_most(is_bounded ? std::max(required_, need_->options[0].size()) : decisions_.size()) !=
        Outcome::Found)
      return false;
    // Most options are short, so it looks upward from the floor in growing strides.
    for (std::size_t stride = 0, low = floor_; low < best_.size();
         stride = 2 * stride + (low > floor_ ? 1 : 0)) {
      const std::size_t most = std::min(low + stride, (low + best_.size() - 1) / 2);
      const Outcome outcome = find_at_most(most);
      if (outcome == Outcome::Undecided) return drop_needless();
      if (outcome == Outcome::None) low = most + 1;
    }
    floor_ = best_.size();
    return true;
  }

  // A trial may have changed hundreds of inputs, so they are first dropped many at a time.
  bool drop_needless() {
    for (std::ptrdiff_t step = std::max<std::ptrdiff_t>(std::ssize(best_) / 4, 1);;
         step = std::max<std::ptrdiff_t>(step / 4, 1)) {
      for (std::ptrdiff_t end = std::ssize(best_); end >= step; end -= step) {
        std::vector<Setting> fewer = best_;
        fewer.erase(fewer.begin() + end - step, fewer.begin() + end);
        if (works(fewer)) best_ = std::move(fewer);
      }
      if (step == 1) return true;
    }
  }

  bool has_range(const DecisionVariable& decision) const {
    return is_ordered(decision.input->type) && graph_.values(decision.value).choices.empty();
  }

  Expr constant(const Setting& setting) {
    if (setting.decision->input->type != Type::YesNo) return graph_.constant(setting.value);
    return setting.value == Number(1) ? kTrue : kFalse;
  }

  bool works(const std::vector<Setting>& settings) {
    std::map<Expr, Number> values;
    for (const Setting& each : settings) {
      values[each.decision->is_changed] = Number(1);
      if (!each.decision->value.is_constant()) values[each.decision->value] = each.value;
    }
    return Valuation(graph_, values).holds(graph_.all({wanted_, is_new_}));
  }

  // What is left of the question once these are set, and no others. Numbers stay free.
  Expr with(const std::vector<Setting>& settings) {
    std::map<Expr, Expr> values;
    for (const DecisionVariable& decision : decisions_) values[decision.is_changed] = kFalse;
    for (const Setting& each : settings) {
      values[each.decision->is_changed] = kTrue;
      if (!each.decision->value.is_constant() && !has_range(*each.decision))
        values[each.decision->value] = constant(each);
    }
    return graph_.substituted(graph_.all({wanted_, is_new_}), values);
  }

  Box box_for(const std::vector<Setting>& settings) {
    std::vector<Box::Side> sides;
    for (const auto& [decision, value] : settings) {
      if (has_range(*decision))
        sides.push_back({decision->value,
                         encoded(session_->value(decision->name))
                             .value_or(nearest_to_zero(graph_.values(decision->value))),
                         value});
    }
    const Expr condition = sides.empty() ? kTrue : with(settings);
    return {smt_, condition, std::move(sides)};
  }

  // No later option may repeat this one, or add to it. Where numbers trade off there is no end of boxes, so
  // one stands for them all.
  void rule_out(const std::vector<Setting>& settings, const std::vector<Change>& option, bool by_ranges) {
    std::vector<Expr> same;
    for (std::size_t i = 0; i < settings.size(); ++i) {
      const DecisionVariable& decision = *settings[i].decision;
      const std::optional<Range>& range = option[i].range;
      same.push_back(decision.is_changed);
      if (decision.input->type == Type::YesNo) {
        same.push_back(constant(settings[i]) == kTrue ? decision.value : !decision.value);
      } else if (!has_range(decision)) {
        same.push_back(graph_.compare(Comparator::Equal, decision.value, constant(settings[i])));
      } else if (by_ranges && range) {
        same.push_back(within(graph_, decision.value, *range));
      }
    }
    is_new_ = graph_.all({is_new_, !graph_.all(std::move(same))});
  }

  std::vector<Change> widened(const std::vector<Setting>& settings) {
    Box box = box_for(settings);
    const std::set<Expr> entangled = box.entangled();
    const bool is_separable = entangled.empty();
    if (box.sides().size() <= kMostRanges || is_separable) {
      box.move_nearer();
      box.widen();
    } else {
      box.widen(entangled);
    }
    if (!box.is_exact() && is_separable) need_->shortfall = smt_.obstacle();
    std::vector<Change> option;
    auto side = box.sides().begin();
    for (const auto& [decision, value] : settings) {
      option.push_back({space_.fact(*decision->input, has_range(*decision) ? side->example : value)});
      if (has_range(*decision)) option.back().range = without_ends_of_type(*decision, side++->range);
    }
    rule_out(settings, option, is_separable);
    return option;
  }

  // Where the type itself ends is no limit worth telling.
  static std::optional<Range> without_ends_of_type(const DecisionVariable& decision,
                                                   std::optional<Range> range) {
    const auto& ends = scale_of(decision.input->type).ends;
    if (!range || !ends) return range;
    if (range->low == Number(ends->front())) range->low.reset();
    if (range->high == Number(ends->back())) range->high.reset();
    return range;
  }

  // An earlier option has a range for a number. That another input could move its end goes without saying.
  bool only_shifts_a_range() {
    const auto is_set = [&](const Change& change) {
      return std::ranges::any_of(
          best_, [&](const Setting& each) { return each.decision->input->name == change.fact.name; });
    };
    const auto is_within = [&](const std::vector<Change>& option) {
      return option.size() < best_.size() && std::ranges::all_of(option, is_set);
    };
    return std::ranges::any_of(need_->options, is_within) && !box_for(best_).entangled().empty();
  }

  bool add_option() {
    if (only_shifts_a_range()) {
      rule_out(best_, std::vector<Change>(best_.size()), false);
      return true;
    }
    std::vector<Change> option = widened(best_);

    const Case& subject = need_->subject;
    if (!is_reached(Case(subject.program(), changed(subject.facts(), facts_of(option)),
                         subject.closed_world(), {need_->target.name}),
                    need_->target)) {
      need_->shortfall = kUnconfirmed;
      return false;
    }
    need_->options.push_back(std::move(option));
    return true;
  }

  Need* need_;
  const NeedLimits* limits_;
  const Session* session_;
  const KnowledgeBase* kb_;
  Budget budget_;
  Expressions graph_;
  CaseSpace space_{graph_};
  Smt smt_{graph_, budget_};
  Givens givens_;
  std::deque<DecisionVariable> decisions_;
  std::vector<Expr> needs_;
  Expr wanted_;
  Expr is_new_ = kTrue;
  std::size_t required_ = 0;  // decisions that every option moves
  std::vector<Expr> optional_;
  std::size_t floor_ = 0;  // No option that is left is shorter.
  std::vector<Setting> best_;
};

}  // namespace

void search_options(Need& need, const NeedLimits& limits, const std::vector<Atom>& members) {
  OptionSearch(need, limits, members).run();
}

}  // namespace hornbook
