#include "consult/letter/basis.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "consult/letter/working.hpp"
#include "explain/figures.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostConditions = 12;

// Whether the text has this number, and not just a longer one that holds it.
bool mentions(const std::string& text, const std::string& number) {
  const auto goes_on = [&](std::size_t at, std::size_t next) {
    return at < text.size() && (is_digit(text[at]) || ((text[at] == '.' || text[at] == ',') &&
                                                       next < text.size() && is_digit(text[next])));
  };
  for (std::size_t at = 0; (at = text.find(number, at)) != std::string::npos; ++at) {
    if (!goes_on(at - 1, at - 2) && !goes_on(at + number.size(), at + number.size() + 1)) return true;
  }
  return false;
}

struct Limit {
  Comparator what;
  Value value;
  std::string text;
  std::string working{};

  std::string_view message() const {
    if (!is_equality(what))
      return scale_of(is_ordered(type_of(value)) ? type_of(value) : Type::Number).words(what).compared;
    return what == Comparator::Equal ? "is.equal" : "is.unequal";
  }
};

// One name, or one sum, and the tightest of the limits that it was compared with.
struct Compared {
  Atom name = kNone;
  std::string value{};
  std::vector<Limit> limits{};

  void add(Limit limit) {
    const auto side = [](Comparator what) {
      return is_equality(what) ? 2
                               : static_cast<int>(what == Comparator::Greater || what == Comparator::AtLeast);
    };
    const auto rival = std::ranges::find_if(
        limits, [&](const Limit& other) { return side(other.what) == side(limit.what); });
    if (rival == limits.end()) {
      limits.insert(side(limit.what) == 1 ? limits.begin() : limits.end(), std::move(limit));
    } else if (side(limit.what) == 0 ? limit.value < rival->value : limit.value > rival->value) {
      *rival = std::move(limit);
    }
  }
};

class Gatherer {
 public:
  Gatherer(const Proof& proof, const Session& whole, Atom sum, const std::string& said)
      : proof_(&proof), kb_(&whole.kb()), whole_(&whole), phrases_(whole), sum_(sum), said_(&said) {}

  Basis run(std::span<const Premise> premises, std::uint32_t owner) {
    add_counts(owner);
    for (std::vector<Premise> open(premises.rbegin(), premises.rend()); !open.empty();) {
      const Premise premise = open.back();
      open.pop_back();
      const Step& step = proof_->steps[premise.step];
      const AtomInfo& info = kb_->atoms[step.literal.atom()];
      if (is_of_timeline_interview(step.literal.atom())) continue;
      if (premise.through.exists() && kb_->atoms[premise.through.atom()].kind == AtomKind::Comparison &&
          !kb_->computation(premise.through.atom()).is_key) {
        if (seen_.insert(premise.through.atom()).second) add_comparison(premise.through, step);
      } else if (info.internal <= Internal::Aggregate && !kb_->is_carried(step.literal.atom()) &&
                 info.kind != AtomKind::Helper) {
        add_answer(step);
      } else if (seen_.insert(step.literal.atom()).second) {
        if (step.clause != kNone && info.internal == Internal::Exception) add_note(step.clause);
        add_counts(premise.step);
        const auto inner = (*proof_)[step.premises];
        open.insert(open.end(), inner.rbegin(), inner.rend());
      }
    }
    for (const auto& [index, compared] : compared_) result_.items[index] = worded(compared);
    std::erase_if(result_.items, [](const BasisItem& each) { return each.sentence.empty(); });
    return std::move(result_);
  }

 private:
  const Catalogue& language() const { return phrases_.language(); }
  bool is_full() const { return result_.items.size() >= kMostConditions; }

  bool is_of_timeline_interview(Atom name) const {
    return kb_->timeline(name, &Timeline::changes) != nullptr ||
           kb_->timeline(name, &Timeline::next_change) != nullptr;
  }

  void add_note(ClauseId clause) {
    if (std::string note = phrases_.because(clause); !note.empty())
      result_.notes.push_back(with_stop(std::move(note)));
  }

  void add_sentence(const std::string& sentence, bool is_answer) {
    if (!is_full()) result_.items.push_back({sentence, without_stop(sentence), is_answer});
  }

  void add_counts(std::uint32_t step) {
    const auto first = std::ranges::lower_bound(proof_->counts, step, {}, &Proof::Count::step);
    for (const auto& [owner, clause] :
         std::span(first, std::ranges::upper_bound(proof_->counts, step, {}, &Proof::Count::step))) {
      const auto body = kb_->body(clause);
      const bool is_at_most = std::ranges::none_of(body, &Literal::positive);
      const auto count = [&](auto test) { return std::to_string(std::ranges::count_if(body, test)); };
      const std::string open =
          count([&](Literal member) { return whole_->truth(member.atom()) == Truth::Unknown; });
      const std::size_t need = kb_->clauses[clause].need;
      add_sentence(
          language().say(
              is_at_most ? "count.at_most" : "count.at_least",
              {{"count", count([&](Literal member) { return whole_->holds(is_at_most ? ~member : member); })},
               {"all", std::to_string(body.size())},
               {"needed", std::to_string(need)},
               {"allowed", std::to_string(body.size() - need)}}) +
              (open == "0" ? "" : " " + language().say("count.open", {{"count", open}})),
          false);
    }
  }

  void add_answer(const Step& step) {
    const Atom atom = step.literal.atom();
    const Atom name = kb_->subject(atom);
    const bool is_absent = step.by == By::RuledOut && step.premises.count == 0 && step.cycle == kNone;
    const auto is_it = [&](const Operation& each) {
      return each.is_operand() && kb_->referent(each.atom()) == name;
    };
    const bool is_operand = sum_ != kNone && std::ranges::any_of(kb_->computation(sum_).operations, is_it);
    if (is_full() || is_operand || (step.by > By::Fact && !is_absent) || !seen_.insert(atom).second) return;
    if (step.uncertain || (is_absent && kb_->atoms[name].is_attribute())) return add_uncertain(step);
    if (kb_->atoms[name].is_list) {
      const std::string members = phrases_.members(name);
      return result_.items.push_back({phrases_.stated(name, members), labelled(name, members), true});
    }
    if (!kb_->atoms[name].is_attribute())
      return add_sentence(phrases_.statement(name, step.literal.positive()), true);
    if (step.literal.positive()) {
      entry(name, phrases_.value(name, whole_->value(name)));
    } else if (atom != name) {
      const std::string value = language().say("not", {{"value", phrases_.value(name, kb_->value(atom))}});
      result_.items.push_back({phrases_.stated(name, value), labelled(name, value), true});
    }
  }

  void add_uncertain(const Step& step) {
    if (!step.uncertain) return;
    const Atom atom = step.literal.atom();
    const Value value = kb_->subject(atom) == atom ? Value(true) : kb_->value(atom);
    add_sentence(uncertain_statement(phrases_, kb_->subject(atom), value,
                                     proof_->subject.certainties().of(step.literal)),
                 true);
  }

  std::string labelled(Atom name, const std::string& value) const {
    return language().say("labelled", {{"name", phrases_.noun(name)}, {"value", value}});
  }

  Compared& entry(Atom name, const std::string& value) {
    for (auto& [index, compared] : compared_) {
      if (compared.name == name && compared.value == value) return compared;
    }
    if (is_full()) return spare_;
    result_.items.emplace_back();
    return compared_[result_.items.size() - 1] = {name, value};
  }

  void add_comparison(Literal holding, const Step& step) {
    const Computation& computation = kb_->computation(holding.atom());
    Operations left = computation.left();
    Operations right = computation.right();
    Comparator what = holding.positive() ? computation.compares_by() : negated(computation.compares_by());
    const auto is_name = [&](Operations side) { return lone_operand(side) != kNone; };
    const auto is_open = [&](auto side) { return is_name(side) && !is_known(whole_->value(side[0].atom())); };
    if (is_open(right) || (is_name(right) && !is_name(left))) {
      std::swap(left, right);
      what = mirrored(what);
    }
    const Atom name = is_name(left) ? kb_->referent(left[0].atom()) : kNone;
    const WorkedExpression own =
        is_open(left) ? WorkedExpression{.unit = kb_->unit(name)} : evaluate_in_words(*whole_, left);
    const WorkedExpression limit = evaluate_in_words(*whole_, right, own.unit);
    if (type_of(limit.value) != Type::YesNo &&
        mentions(*said_,
                 type_of(limit.value) == Type::Number ? figure(language(), limit.value) : limit.result))
      return;
    std::string shown = name == kNone ? (own.lines.empty() ? own.result : joined(own.lines, "; "))
                                      : phrases_.value(name, whole_->value(name));
    if (is_open(left)) {
      const Bounds bounds = whole_->state().bounds(name).value_or(proof_->bounds(step));
      shown = language().say("between", {{"low", figure(language(), bounds.low, own.unit)},
                                         {"high", figure(language(), bounds.high, own.unit)}});
    }
    Compared& compared = entry(name, shown);

    // "3, which is equal to 3" says no more than "3".
    if (type_of(limit.value) != Type::YesNo &&
        (what != Comparator::Equal || right.size() != 1 || is_name(right)))
      compared.add({what, limit.value, limit.result, joined(limit.lines, "; ")});
  }

  BasisItem worded(const Compared& compared) const {
    std::vector<std::string> limits;
    std::string workings;
    for (const Limit& limit : compared.limits) {
      limits.push_back(language().say(limit.message(), {{"limit", limit.text}}));
      if (!limit.working.empty()) workings += " " + language().say("limit", {{"sum", limit.working}});
    }
    if (limits.size() == 2 && compared.limits[0].what == Comparator::AtLeast &&
        compared.limits[1].what == Comparator::AtMost)
      limits = {
          language().say("is.within", {{"low", compared.limits[0].text}, {"high", compared.limits[1].text}})};
    const std::string value =
        limits.empty()
            ? compared.value
            : language().say("compared", {{"value", compared.value}, {"limits", language().listed(limits)}});
    const std::string aside = workings.empty() ? "" : "." + without_stop(workings);
    if (compared.name == kNone) return {with_stop(capitalised(value)) + workings, value + aside};
    const std::string own =
        limits.empty() ? phrases_.statement(compared.name, whole_->value(compared.name)) : "";
    return {own.empty() ? phrases_.stated(compared.name, value) + workings : own,
            labelled(compared.name, value) + aside, limits.empty()};
  }

  const Proof* proof_;
  const KnowledgeBase* kb_;
  const Session* whole_;
  Phrases phrases_;
  Atom sum_;
  const std::string* said_;
  std::unordered_set<Atom> seen_;
  std::map<std::size_t, Compared> compared_;  // by its place among the items
  Compared spare_;                            // takes what comes too late to be shown
  Basis result_;
};

}  // namespace

Basis basis_of(const Proof& proof, const Session& whole, std::span<const Premise> premises,
               std::uint32_t owner, Atom sum, const std::string& said) {
  return Gatherer(proof, whole, sum, said).run(premises, owner);
}

}  // namespace hornbook
