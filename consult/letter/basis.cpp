#include "consult/letter/basis.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "consult/letter/worked_expression.hpp"
#include "explain/citation.hpp"
#include "explain/figures.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostConditions = 12;

// Whether the text has this number, and not just a longer one that holds it, or a "section 18".
bool mentions(const Catalogue& language, const std::string& text, const std::string& number) {
  const auto is_cited = [&](std::size_t at) {
    const std::string_view before = trimmed(std::string_view(text).substr(0, at));
    return language.has_word("citations", before.substr(before.find_last_of(" (") + 1));
  };
  const auto goes_on = [&](std::size_t at, std::size_t next) {
    return at < text.size() && (is_digit(text[at]) || ((text[at] == '.' || text[at] == ',') &&
                                                       next < text.size() && is_digit(text[next])));
  };
  for (std::size_t at = 0; (at = text.find(number, at)) != std::string::npos; ++at) {
    if (!goes_on(at - 1, at - 2) && !goes_on(at + number.size(), at + number.size() + 1) && !is_cited(at))
      return true;
  }
  return false;
}

struct Limit {
  Comparator what;
  Value value;
  std::string text;
  std::string working{};
  std::size_t other_failings = 0;  // of the rule that it is from. With any, it is a limit for someone else.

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
    if (!limits.empty() && limit.other_failings > limits[0].other_failings) return;
    if (!limits.empty() && limit.other_failings < limits[0].other_failings) limits.clear();
    const auto rival = std::ranges::find_if(
        limits, [&](const Limit& other) { return side(other.what) == side(limit.what); });
    if (rival == limits.end()) {
      limits.insert(side(limit.what) == 1 ? limits.begin() : limits.end(), std::move(limit));
    } else if (side(limit.what) == 0 ? limit.value < rival->value : limit.value > rival->value) {
      *rival = std::move(limit);
    }
  }
};

// How many more conditions fail, in the rule that comes nearest among those which this one stops.
std::size_t other_failings(const Session& whole, Literal failed, int depth = 0) {
  constexpr int kMostGates = 4;
  const KnowledgeBase& kb = whole.kb();
  const auto is_about_the_same = [&](Literal member) {
    const auto operands = [&](Literal test) { return kb.body(kb.atoms[test.atom()].clause()); };
    const auto is_comparison = [&](Literal test) {
      return kb.atoms[test.atom()].kind == AtomKind::Comparison;
    };
    return member == failed || (is_comparison(member) && is_comparison(failed) &&
                                std::ranges::equal(operands(member), operands(failed)));
  };
  std::optional<std::size_t> fewest;
  for (const ClauseId clause : kb.watchers[failed.code]) {
    const auto body = kb.body(clause);
    const auto fails = [&](Literal member) { return whole.holds(~member) && !is_about_the_same(member); };
    auto count = static_cast<std::size_t>(
        kb.clauses[clause].need == body.size() ? std::ranges::count_if(body, fails) : 0);
    if (kb.clauses[clause].kind == ClauseKind::Gate && depth < kMostGates)
      count += other_failings(whole, kb.heads(clause)[0], depth + 1);
    fewest = std::min(count, fewest.value_or(count));
    if (count == 0) break;
  }
  return fewest.value_or(0);
}

class Gatherer {
 public:
  Gatherer(const Proof& proof, const Session& whole, Atom sum, const std::string& said)
      : proof_(&proof), kb_(&whole.kb()), whole_(&whole), phrases_(whole), sum_(sum), said_(&said) {}

  Basis run(std::span<const Premise> premises, std::uint32_t owner) {
    if (owner != kNone) subject_ = kb_->name(kb_->subject(proof_->steps[owner].literal.atom())).arguments;
    add_counts(owner);
    for (std::vector<Premise> open(premises.rbegin(), premises.rend()); !open.empty();) {
      const Premise premise = open.back();
      open.pop_back();
      const Step& step = proof_->steps[premise.step];
      const AtomInfo& info = kb_->atoms[step.literal.atom()];
      if (is_machinery(step)) continue;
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

  // The ends of a range, the questions about a timeline, and that the one whom it is about is on a list.
  bool is_machinery(const Step& step) const {
    const Atom name = step.literal.atom();
    const AtomInfo& info = kb_->atoms[name];
    if (!info.relational || info.kind != AtomKind::Name) return false;
    const auto lookup = kb_->lookups.find(kb_->tuple(name)[0]);
    const bool is_member = step.literal.positive() && kb_->list_atom(name) != kNone &&
                           kb_->list_choices(kb_->predicates[kb_->tuple(name)[0]]).empty();
    return (lookup != kb_->lookups.end() && lookup->second.is_range()) ||
           (is_member && std::ranges::count(subject_, kb_->name(name).arguments.back()) != 0) ||
           kb_->timeline(name, &Timeline::changes) != nullptr ||
           kb_->timeline(name, &Timeline::next_change) != nullptr;
  }

  void add_note(ClauseId clause) {
    if (std::string note = phrases_.because(clause).text; !note.empty())
      result_.notes.push_back(with_stop(std::move(note)));
  }

  void add_sentence(const std::string& sentence) {
    if (!is_full()) result_.items.push_back({sentence, without_stop(sentence)});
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
          (open == "0" ? "" : " " + language().say("count.open", {{"count", open}})));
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
    if (is_absent && is_kept_out(*whole_, name)) return;
    if (step.uncertain || (is_absent && kb_->atoms[name].is_attribute())) return add_uncertain(step);
    if (step.by == By::Fact && name != kb_->today && kb_->wording(name, &Declaration::means).empty()) return;
    // A `means` that names no member is the heading of the whole list.
    const Atom list = kb_->atoms[name].is_list ? name : kb_->list_atom(name);
    const Wording means = kb_->wording(name, &Declaration::means);
    if (list == name || (list != kNone && !means.empty() && means.text.find('?') == std::string::npos)) {
      if (!seen_lists_.insert(list).second) return;
      const std::string members = phrases_.members(list);
      const std::string heading = list == name ? phrases_.noun(list) : without_stop(phrases_.filled(means));
      const std::string aside = language().say("labelled", {{"name", heading}, {"value", members}});
      return result_.items.push_back(
          {list == name ? phrases_.stated(list, members) : with_stop(aside), aside});
    }
    if (!kb_->atoms[name].is_attribute())
      return add_sentence(phrases_.statement(name, step.literal.positive()));
    if (step.literal.positive()) {
      entry(name, phrases_.value(name, whole_->value(name)));
    } else if (atom != name) {
      const std::string value = language().say("not", {{"value", phrases_.value(name, kb_->value(atom))}});
      result_.items.push_back({phrases_.stated(name, value), labelled(name, value)});
    }
  }

  void add_uncertain(const Step& step) {
    if (!step.uncertain) return;
    const Atom atom = step.literal.atom();
    const Value value = kb_->subject(atom) == atom ? Value(true) : kb_->value(atom);
    add_sentence(uncertain_statement(phrases_, kb_->subject(atom), value,
                                     proof_->subject.certainties().of(step.literal)));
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
    const auto work_out = [&](Operations side, const std::string& unit, std::size_t places) {
      return evaluate_in_words(*whole_, simplified(*whole_, side, false), {unit, places});
    };
    WorkedExpression own =
        is_open(left) ? WorkedExpression{.unit = kb_->unit(name)} : work_out(left, "", kUsualPlaces);
    WorkedExpression limit = work_out(right, own.unit, kUsualPlaces);
    // The figures must compare as the amounts do.
    const std::size_t places = fewest_places([&](std::size_t tried) {
      const Value one = as_shown(own.value, own.unit, tried);
      const Value other = as_shown(limit.value, limit.unit, tried);
      return own.value == limit.value || (one != other && one != limit.value && own.value != other &&
                                          (one < other) == (own.value < limit.value));
    });
    if (places != kUsualPlaces) {
      own = work_out(left, "", places);
      limit = work_out(right, own.unit, places);
    }
    if (type_of(limit.value) != Type::YesNo &&
        mentions(language(), *said_,
                 type_of(limit.value) == Type::Number ? figure(language(), limit.value) : limit.result))
      return;
    std::string shown = name == kNone ? (own.lines.empty() ? own.result : joined(own.lines, "; "))
                                      : phrases_.value(name, whole_->value(name), places);
    if (is_open(left)) {
      const Bounds bounds = whole_->state().bounds(name).value_or(proof_->bounds(step));
      shown = language().say("between", {{"low", figure(language(), bounds.low, own.unit)},
                                         {"high", figure(language(), bounds.high, own.unit)}});
    }
    Compared& compared = entry(name != kNone && is_kept_out(*whole_, name) ? kNone : name, shown);

    // "3, which is equal to 3" says no more than "3".
    const bool is_day_of_range = right.size() == 1 && !is_name(right) && !right[0].span.empty() &&
                                 type_of(limit.value) == Type::Date && !kb_->lookups.empty();
    if (type_of(limit.value) != Type::YesNo && !is_day_of_range &&
        (what != Comparator::Equal || right.size() != 1 || is_name(right)))
      compared.add(
          {what, limit.value, limit.result, joined(limit.lines, "; "), other_failings(*whole_, ~holding)});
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
            labelled(compared.name, value) + aside};
  }

  const Proof* proof_;
  const KnowledgeBase* kb_;
  const Session* whole_;
  Phrases phrases_;
  Atom sum_;
  const std::string* said_;
  std::vector<std::string> subject_;  // the arguments of the step's name
  std::unordered_set<Atom> seen_;
  std::unordered_set<Atom> seen_lists_;
  std::map<std::size_t, Compared> compared_;  // by its place among the items
  Compared spare_;                            // takes what comes too late to be shown
  Basis result_;
};

}  // namespace

Basis basis_of(const Proof& proof, const Session& whole, std::span<const Premise> premises,
               std::uint32_t owner, Atom sum, const std::string& said) {
  return Gatherer(proof, whole, sum, said).run(premises, owner);
}

std::string note_for(const Proof& proof, const Session& whole, ClauseId clause,
                     std::span<const Premise> premises, std::uint32_t owner, Atom sum, bool with_conditions) {
  const KnowledgeBase& kb = whole.kb();
  std::string own = clause == kNone ? "" : with_stop(Phrases(whole).because(clause).text);
  const bool is_exception = clause != kNone && kb.rules[kb.clauses[clause].rule].is_exception;
  if (!with_conditions && (!is_exception || !own.empty())) return own;
  // That it is a member goes without saying.
  std::vector<Premise> told;
  std::ranges::copy_if(premises, std::back_inserter(told), [&](const Premise& premise) {
    const Literal literal = proof.steps[premise.step].literal;
    const bool is_member =
        kb.atoms[literal.atom()].relational && kb.predicates[kb.tuple(literal.atom())[0]].list != kNone;
    return !is_member || !literal.positive() ||
           (clause != kNone && cite(kb, clause).bindings.empty() && own.empty());
  });
  const Basis conditions = basis_of(proof, whole, told, owner, sum, own);
  std::vector<std::string> sentences = conditions.notes;
  if (!own.empty()) sentences.insert(sentences.begin(), own);
  std::vector<std::string> asides;
  for (const BasisItem& condition : conditions.items) {
    const std::string lowered = as_clause(kb.catalogue(), condition.aside);
    asides.push_back(lowered.empty() ? condition.aside : lowered);
  }
  if (!asides.empty()) sentences.push_back(with_stop(capitalised(joined(asides, "; "))));
  return joined(sentences, " ");
}

}  // namespace hornbook
