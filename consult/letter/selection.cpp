#include "consult/letter/selection.hpp"

#include <algorithm>

#include "explain/phrases.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

class Selector {
 public:
  Selector(const Case& subject, std::span<const Decision> decisions)
      : subject_(&subject), session_(&subject.session()), kb_(&subject.kb()) {
    for (const Decision& each : decisions) {
      const Truth is_shown = session_->is_shown(each.goal);
      if (is_shown == Truth::True) all_.push_back(&each);
      if (is_shown == Truth::Unknown) result_.open.push_back(&each);
    }
  }

  Selection run() {
    const std::vector<Selection::Item> likely = likely_ones();
    const std::vector<const Decision*> decided = kb_->nothing_found ? found() : chosen(!likely.empty());
    // What is likely comes after what is sure, but before any refusal.
    const auto is_negative = [&](const Decision* each) { return fails(each) || is_open(each); };
    const auto first_refusal = std::ranges::find_if(decided, is_negative);
    const auto add = [&](const Decision* each) { result_.told.push_back({each, each->grounds.roots}); };
    std::for_each(decided.begin(), first_refusal, add);
    result_.told.insert(result_.told.end(), likely.begin(), likely.end());
    std::for_each(first_refusal, decided.end(), add);
    for (const Decision* each : all_) {
      if (is_open(each) && (decided.empty() || each != decided[0])) result_.open.push_back(each);
    }
    return std::move(result_);
  }

 private:
  bool is_open(const Decision* each) const { return hornbook::is_open(*subject_, each->goal); }
  bool fails(const Decision* each) const { return is_refused(*session_, each->goal); }
  bool is_granted(const Decision* each) const { return session_->truth(each->goal) == Truth::True; }
  bool holds(const Decision* each) const {
    return is_granted(each) && !kb_->atoms[each->goal].is_attribute();
  }
  bool has_else(const Decision* each) const {
    return !Phrases(*session_).sentence(kb_->subject(each->goal), false).empty() || !each->advice.empty();
  }

  // The proof has a root for each, in the order of their ranks.
  std::vector<Selection::Item> likely_ones() const {
    std::vector<Selection::Item> items;
    const auto certainty = [&](Atom atom) { return subject_->certainties().of(Literal::of(atom)); };
    for (const Decision* each : all_) {
      std::uint32_t root = each->grounds.roots.first;
      for (const Atom atom : session_->is_decided(each->goal) ? std::vector<Atom>()
                                                              : subject_->certainties().ranked(each->goal)) {
        if (certainty(atom) > 0 || !kb_->nothing_found) items.push_back({each, {root, 1}, atom});
        ++root;
      }
    }
    sort_by(items, [&](const Selection::Item& each) { return -certainty(each.likely); });
    return items;
  }

  std::vector<const Decision*> found() const {
    std::vector<const Decision*> told = all_;
    std::erase_if(told, [&](const Decision* each) { return !is_granted(each); });
    return told;
  }

  std::vector<const Decision*> chosen(bool has_likely) {
    if (all_.empty()) return {};
    const auto any = [&](auto test) {
      return std::ranges::any_of(all_, [&](const Decision* each) { return (this->*test)(each); });
    };
    const Decision* first = all_.front();
    const bool gives_way = (fails(first) || is_open(first)) && !has_else(first) && any(&Selector::holds);
    // Among many faults, one that is ruled out is no news while others are open.
    const auto is_fault = [&](const Decision* each) {
      return !kb_->atoms[each->goal].is_attribute() && !has_else(each);
    };
    const bool is_idle =
        fails(first) && all_.size() > 2 && std::ranges::all_of(all_, is_fault) && any(&Selector::is_open);
    const bool is_likely = !session_->is_decided(first->goal) && !is_open(first);
    std::vector<const Decision*> told;
    if (!gives_way && !is_idle && !is_likely && !(has_likely && is_open(first))) told.push_back(first);
    if (!has_else(first) && std::ranges::all_of(all_, [&](const Decision* each) { return fails(each); }))
      told = {nearest()};
    for (const Decision* each : std::span(all_).subspan(1)) {
      if ((told.empty() || told[0] != each) && (is_granted(each) || (fails(each) && has_else(each))))
        told.push_back(each);
    }
    if (gives_way)
      std::stable_partition(told.begin(), told.end(), [&](const Decision* each) { return holds(each); });
    return told;
  }

  // The fewest conditions that failed in any of its rules, and then the most that held.
  std::pair<std::size_t, std::ptrdiff_t> distance(Atom goal) const {
    std::pair<std::size_t, std::ptrdiff_t> least{SIZE_MAX, 0};
    for (const ClauseId clause : clauses_about(*kb_, kb_->subject(goal))) {
      if (kb_->clauses[clause].is_never()) continue;
      const auto held =
          std::ranges::count_if(kb_->body(clause), [&](Literal member) { return session_->holds(member); });
      least =
          std::min(least, {static_cast<std::size_t>(std::max(0, -session_->state().slack(clause))), -held});
    }
    return least;
  }

  bool rests_on_a_goal(const Decision* each) const {
    const Proof& proof = *each->grounds.proof;
    return std::ranges::any_of(proof.steps_under(each->grounds.roots), [&](std::uint32_t step) {
      const Atom name = kb_->subject(proof.steps[step].literal.atom());
      return kb_->atoms[name].goal && name != kb_->subject(each->goal);
    });
  }

  // Of goals that all fail. One that fails with another is no rival of that one.
  const Decision* nearest() {
    std::vector<const Decision*> rivals = all_;
    std::erase_if(rivals, [&](const Decision* each) { return rests_on_a_goal(each); });
    if (rivals.size() < 2) return rivals.empty() ? all_[0] : rivals[0];
    result_.is_nearest = true;
    return *std::ranges::min_element(rivals, {}, [&](const Decision* each) { return distance(each->goal); });
  }

  const Case* subject_;
  const Session* session_;
  const KnowledgeBase* kb_;
  std::vector<const Decision*> all_;  // that may be shown
  Selection result_;
};

}  // namespace

bool is_refused(const Session& session, Atom goal) {
  return session.truth(goal) == Truth::False || session.has_no_value(goal);
}

bool is_open(const Case& subject, Atom goal) {
  return !subject.session().is_decided(goal) && subject.certainties().ranked(goal).empty();
}

Selection select_decisions(const Case& subject, std::span<const Decision> decisions) {
  return Selector(subject, decisions).run();
}

}  // namespace hornbook
