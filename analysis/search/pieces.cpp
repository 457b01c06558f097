#include "analysis/search/pieces.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "analysis/search/enclosure.hpp"
#include "engine/live_session.hpp"
#include "explain/figures.hpp"
#include "explain/proof.hpp"
#include "support/diagnostic.hpp"
#include "support/interruption.hpp"

namespace hornbook {
namespace {

using Symbol = Rewriter::Symbol;

// All that could bear on these atoms.
std::vector<Atom> cone_of(const KnowledgeBase& kb, std::vector<Atom> atoms) {
  std::unordered_set<Atom> seen(atoms.begin(), atoms.end());
  const auto reach = [&](Atom atom) {
    if (seen.insert(atom).second) atoms.push_back(atom);
  };
  for (std::size_t next = 0; next < atoms.size(); ++next) {  // NOLINT(*-loop-convert): it grows
    const Atom atom = atoms[next];
    reach(kb.subject(atom));
    if (kb.atoms[atom].is_attribute()) std::ranges::for_each(kb.attribute(atom).values, reach);
    for (const bool positive : {true, false}) {
      for (const ClauseId clause : kb.clauses_for(Literal::of(atom, positive))) {
        for (const Literal member : kb.body(clause)) reach(member.atom());
      }
    }
  }
  return atoms;
}

// Those on which the outcome rests. A refusal rests on its proof alone, but anything else may turn into a
// conflict.
std::vector<Atom> watched_atoms(const Case& at, Atom goal, Truth outcome) {
  const KnowledgeBase& kb = at.kb();
  std::vector<Atom> atoms;
  for (ClauseId id{0}; id < kb.clause_count() && outcome != Truth::False; ++id) {
    if (kb.clauses[id].is_never())
      std::ranges::transform(kb.body(id), std::back_inserter(atoms), &Literal::atom);
  }
  if (outcome == Truth::Unknown) atoms.push_back(goal);
  atoms = cone_of(kb, std::move(atoms));
  if (outcome == Truth::Unknown) return atoms;
  const Proof proof = at.consistent() ? prove(at, {&goal, 1}) : prove_contradiction(at);
  for (const Step& step : proof.steps) atoms.push_back(step.literal.atom());
  for (const Premise& premise : proof.links) {
    if (premise.through.exists()) atoms.push_back(premise.through.atom());
  }
  std::ranges::sort(atoms);
  atoms.erase(std::unique(atoms.begin(), atoms.end()), atoms.end());
  return atoms;
}

// The sums between the input and the comparisons that are watched, by the rules that apply at one value.
class Piece {
 public:
  Piece(const Case& at, Atom input, const std::vector<Atom>& watched)
      : session_(&at.session()), kb_(&at.kb()), input_(input) {
    moves_[input] = true;
    for (const Atom atom : watched) {
      const AtomInfo& info = kb_->atoms[atom];
      if (session_->truth(atom) == Truth::Unknown) continue;
      if (info.kind == AtomKind::Value && is_ordered(kb_->atoms[info.owner()].type) && moves(info.owner()))
        tests_.push_back(atom);
      if (info.kind == AtomKind::Comparison &&
          std::ranges::count_if(kb_->body(info.clause()), [&](Literal each) { return moves(each.atom()); }) !=
              0)
        tests_.push_back(atom);
    }
  }

  std::int64_t cost() const { return 40 * (std::ssize(sums_) + std::ssize(tests_)) + 1; }

  bool is_rounded() const {
    const auto rounds = [&](Atom sum) {
      return std::ranges::any_of(kb_->operations(sum), &Operation::rounds);
    };
    return std::ranges::any_of(sums_,
                               [&](Atom name) { return std::ranges::any_of(sums_for(name), rounds); }) ||
           std::ranges::any_of(tests_, [&](Atom test) {
             return kb_->atoms[test].kind == AtomKind::Comparison && rounds(test);
           });
  }

  bool lasts(const Number& one, const Number& other, const Number& grain) const {
    Enclosures all;
    std::unordered_map<Atom, Symbol> known{
        {input_, all.between(std::min(one, other), std::max(one, other), grain)}};
    const std::function<Symbol(Atom)> operand = [&](Atom name) {
      if (const auto found = known.find(name); found != known.end()) return found->second;
      const std::optional<Number> code = encoded(session_->state().held(name));
      return code ? all.constant(*code) : Enclosures::kAnyValue;
    };
    for (const Atom name : sums_) {
      const Function& joiner = function(joiner_of(kb_->atoms[name].method));
      std::optional<Symbol> total;
      for (const Atom sum : sums_for(name)) {
        const Symbol part = sum == kNone ? all.number(1) : all.of(kb_->computation(sum).operations, operand);
        total = total ? all.call(joiner, *total, part) : part;
      }
      known[name] = session_->truth(name) == Truth::True ? total.value_or(Enclosures::kAnyValue)
                                                         : Enclosures::kAnyValue;
    }
    return std::ranges::all_of(tests_, [&](Atom test) {
      const bool is_met = session_->truth(test) == Truth::True;
      if (kb_->atoms[test].kind == AtomKind::Value) {
        const Symbol value = all.constant(encoded(kb_->value(test)).value_or(Number()));
        return all.always(is_met ? Comparator::Equal : Comparator::Unequal, operand(kb_->subject(test)),
                          value);
      }
      const Computation& sides = kb_->computation(test);
      const Symbol left = all.of(sides.left(), operand);
      return all.always(is_met ? sides.compares_by() : negated(sides.compares_by()), left,
                        all.of(sides.right(), operand));
    });
  }

 private:
  // The one that gave the name its value, or those of a tally's parts, with kNone for a part that counts 1.
  std::vector<Atom> sums_for(Atom name) const {
    std::vector<Atom> sums;
    const Reason reason = session_->origin(name);
    if (kb_->atoms[name].is_tally()) {
      for (const ClauseId clause : kb_->clauses_for(Literal::of(name))) {
        if (kb_->clauses[clause].kind == ClauseKind::Part &&
            session_->state().part(clause).state != Part::State::Out)
          sums.push_back(kb_->amount(clause));
      }
    } else if (kb_->is_computed(name)) {
      sums.push_back(name);
    } else if (reason.cause == Cause::Fired && kb_->amount(reason.clause()) != kNone) {
      sums.push_back(kb_->amount(reason.clause()));
    }
    return sums;
  }

  // Whether it is worked out from the input. Those that are go into `sums_`, each after its operands.
  bool moves(Atom root) {
    for (std::vector<std::pair<Atom, bool>> open{{root, false}}; !open.empty();) {
      const auto [name, has_operands] = open.back();
      open.pop_back();
      if (!has_operands && !moves_.try_emplace(name, false).second) continue;
      if (!has_operands) open.emplace_back(name, true);
      for (const Atom sum : sums_for(name)) {
        for (const Operation& each : kb_->operations(sum)) {
          if (each.is_operand() && !has_operands) open.emplace_back(each.atom(), false);
          if (each.is_operand() && has_operands && moves_[each.atom()]) moves_[name] = true;
        }
      }
      if (has_operands && moves_[name]) sums_.push_back(name);
    }
    return moves_[root];
  }

  const Session* session_;
  const KnowledgeBase* kb_;
  Atom input_;
  std::unordered_map<Atom, bool> moves_;
  std::vector<Atom> sums_;
  std::vector<Atom> tests_;  // comparisons, and values such as `x = 5`
};

class Follower {
 public:
  Follower(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget)
      : subject_(&subject), input_(&input), goal_(&goal), budget_(&budget) {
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

  Pieces run() {
    follow(on_grid(own_) - (on_grid(own_) == own_ ? grain_ : Number()), -grain_, ends_[0]);
    std::ranges::reverse(pieces_.stretches);
    follow(on_grid(own_) + grain_, grain_, ends_[1]);
    join_slivers();
    return std::move(pieces_);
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
    for (Stretch& next : pieces_.stretches) {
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
    pieces_.stretches = std::move(joined);
  }

  // The last value up to which the piece is known to last.
  Number end_of(const Piece& piece, Number at, const Number& step, const Number& end) {
    constexpr std::int64_t kGrowth = 8;
    for (Number count = (end - at) / step; count >= Number(1) && at != end && *budget_ > 0;) {
      const Number next = at + step * std::min(count, (end - at) / step);
      *budget_ -= piece.cost();
      const bool lasts = piece.lasts(at + step, next, grain_);
      if (lasts) at = next;
      count = lasts
                  ? count * Number(2)
                  : (count == Number(1) ? Number() : std::max((count / Number(kGrowth)).floor(), Number(1)));
    }
    return at;
  }

  void follow(Number at, const Number& step, const Number& end) {
    Truth outcome = Truth::False;
    std::optional<Number> enough;  // a little past the last value at which the goal held
    for (Number first = at;;) {
      stop_if_interrupted();
      if ((end - at) / step < Number()) return add(first, at - step, step, outcome);
      if (enough && outcome != Truth::True && (*enough - at) / step <= Number()) return;
      if (*budget_ <= 0) return void(pieces_.complete = false);
      const Case there = with_answers(*subject_, {{*input_, decoded(at, type_)}}, goal_->name, *budget_);
      if (const Truth now = outcome_of(there, *goal_); now != outcome) {
        add(first, at - step, step, outcome);
        if (std::exchange(outcome, now) == Truth::True)
          enough = step > Number() ? at + blur_at(at) : at - blur_at(at);
        first = at;
      }
      const std::vector<Atom> watched = watched_atoms(there, there.atom_of(*goal_), outcome);
      *budget_ -= 10 * std::ssize(watched);
      const Piece piece(there, there.kb().find(*input_), watched);
      is_rounded_ = is_rounded_ || piece.is_rounded();
      at = end_of(piece, at, step, end) + step;
    }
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
    pieces_.stretches.push_back({range, range, outcome, decoded(example, type_)});
  }

  const Case* subject_;
  const Name* input_;
  const Target* goal_;
  std::int64_t* budget_;
  Type type_;
  Number own_;
  Number grain_;
  std::array<Number, 2> ends_;
  bool is_rounded_ = false;  // on the way from the input to some comparison
  Pieces pieces_;
};

}  // namespace

Case with_answers(const Case& subject, const Facts& answers, const Name& mentioned, std::int64_t& budget) {
  constexpr std::int64_t kMatching = 10;  // times the cost of chaining
  constexpr std::int64_t kRounds = 10;    // times that again
  const bool has_instances = keeps_instances(subject.kb(), {{}, answers});
  Facts facts = changed(subject.facts(), answers);
  Case other = has_instances ? Case(subject.program(), Session(subject.session().base(), std::move(facts),
                                                               subject.session().semantics()))
                             : Case(subject.program(), std::move(facts), subject.closed_world(), {mentioned});
  // By its own size, since an answer can be the end of a range.
  const KnowledgeBase& kb = other.kb();
  budget -= (has_instances ? 1 : kMatching * (kb.has_late_lookups ? kRounds : 1)) *
            static_cast<std::int64_t>(kb.literals.size() + 10 * subject.facts().size() + 100);
  return other;
}

Truth outcome_of(const Case& subject, const Target& goal) {
  if (!subject.consistent()) return Truth::False;
  const Value value = subject.value_of(goal);
  return is_known(value) ? truth_of(value == Value(true)) : Truth::Unknown;
}

Pieces follow_input(const Case& subject, const Name& input, const Target& goal, std::int64_t& budget) {
  try {
    return Follower(subject, input, goal, budget).run();
  } catch (const LimitError&) {
    return {.complete = false};  // Another value sets off too much, which is no fault of this case.
  }
}

}  // namespace hornbook
