#include "analysis/search/stretches.hpp"

#include <algorithm>

#include "explain/figures.hpp"
#include "support/diagnostic.hpp"

namespace hornbook {
namespace {

class Follower {
 public:
  Follower(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget)
      : subject_(open_to(subject, input, goal.name)), input_(&input), goal_(&goal), budget_(&budget) {
    const KnowledgeBase& kb = subject.kb();
    const Atom atom = kb.find(input);
    const Declaration& asking = kb.asking(atom);
    type_ = kb.atoms[atom].type;
    const Scale& scale = scale_of(type_);
    own_ = encoded(subject.session().value(atom)).value_or(Number());
    const bool is_money = is_currency(kb.unit(atom));
    grain_ =
        Number(1) /
        Number(scale.is_whole || asking.form == Declaration::Form::Whole ? 1 : (is_money ? 100 : 1'000'000));
    const Number far = std::max({own_, -own_, Number(1'000'000)}).floor() * Number(1'000'000);
    // Nobody is helped by being told to earn less than nothing.
    ends_ = {is_money && own_ >= Number() ? Number() : -far, far};
    if (scale.ends) ends_ = {Number((*scale.ends)[0]), Number((*scale.ends)[1])};
    if (asking.least && asking.most) ends_ = {-on_grid(-*asking.least), on_grid(*asking.most)};
  }

  Stretches run() {
    follow(on_grid(own_) - (on_grid(own_) == own_ ? grain_ : Number()), -grain_, ends_[0]);
    std::ranges::reverse(found_.all);
    follow(on_grid(own_) + grain_, grain_, ends_[1]);
    join_slivers();
    return std::move(found_);
  }

 private:
  Number on_grid(const Number& value) const { return (value / grain_).floor() * grain_; }

  // A rounding can make the outcome flicker near a limit, but hardly for longer than this.
  Number blur_at(const Number& value) const {
    return type_ == Type::Number && is_rounded_ ? std::max(value, -value) / Number(200) : Number();
  }

  void join_slivers() {
    const auto is_sliver = [&](const Range& each) {
      return each.low && each.high && *each.high - *each.low < blur_at(*each.low);
    };
    std::vector<Stretch> joined;
    for (Stretch& next : found_.all) {
      Stretch* last = joined.empty() ? nullptr : &joined.back();
      const bool is_near = last != nullptr && last->outcome == next.outcome && last->hull.high &&
                           next.range.low && *next.range.low - *last->hull.high < blur_at(*next.range.low) &&
                           (is_sliver(last->range) || is_sliver(next.range));
      if (!is_near) {
        joined.push_back(std::move(next));
        continue;
      }
      std::tie(last->hull.high, last->hull.includes_high) = std::tie(next.hull.high, next.hull.includes_high);
      if (!is_sliver(next.range)) std::tie(last->range, last->example) = std::tie(next.range, next.example);
    }
    found_.all = std::move(joined);
  }

  void follow(const Number& from, const Number& step, const Number& end) {
    Truth outcome = Truth::False;
    std::optional<Number> enough;  // a little past the last value at which the goal held
    Number first = from;
    bool has_stopped = false;
    const auto watch = [&](const Case& there) {
      return watched_atoms(there, goal_->name, outcome_of(there, *goal_) != Truth::False);
    };
    const auto visit = [&](const Bound& start, const Piece& piece) {
      const Number& at = start.at;
      has_stopped = enough && outcome != Truth::True && (*enough - at) / step <= Number();
      if (has_stopped) return false;
      is_rounded_ = is_rounded_ || piece.is_rounded();
      if (const Truth now = outcome_of(piece.state(), *goal_); now != outcome) {
        add(first, at - step, step, outcome);
        if (std::exchange(outcome, now) == Truth::True)
          enough = step > Number() ? at + blur_at(at) : at - blur_at(at);
        first = at;
      }
      return true;
    };
    if ((end - from) / step < Number()) return;
    Budget own{*budget_};
    const bool is_whole_way =
        walk({subject_, *input_, goal_->name, grain_}, from, end, own, watch, visit).empty();
    *budget_ = own.steps;
    found_.complete = found_.complete && is_whole_way;
    if (is_whole_way && !has_stopped) add(first, end, step, outcome);
  }

  // "Less than 1,953" reads better than "1,952.99 or less".
  void add(const Number& first, const Number& last, const Number& step, Truth outcome) {
    if (outcome == Truth::False) return;
    const auto is_rounder = [&](const Number& outside, const Number& inside) {
      return grain_ != Number(1) && first != last && (outside / grain_ / Number(10)).is_whole() &&
             !inside.is_whole();
    };
    const auto [low, high] = std::minmax(first, last);
    Range range{low, high, !is_rounder(low - grain_, low), !is_rounder(high + grain_, high)};
    if (!range.includes_low) range.low = low - grain_;
    if (!range.includes_high) range.high = high + grain_;
    const Number whole = step > Number() ? -(-first).floor() : first.floor();
    const Number example = range.contains(whole) ? whole : first;
    if (low == ends_[0] && low != high) range.low.reset();
    if (high == ends_[1] && low != high) range.high.reset();
    found_.all.push_back({range, range, outcome, decoded(example, type_)});
  }

  Case subject_;
  const Name* input_;
  const Target* goal_;
  std::int64_t* budget_;
  Type type_;
  Number own_;
  Number grain_;
  std::array<Number, 2> ends_;
  bool is_rounded_ = false;  // on the way from the input to some comparison
  Stretches found_;
};

}  // namespace

Stretches follow_input(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget) {
  try {
    return Follower(subject, input, goal, budget).run();
  } catch (const LimitError&) {
    return {.complete = false};  // Another value sets off too much, which is no fault of this case.
  }
}

}  // namespace hornbook
