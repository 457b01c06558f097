#include "engine/live_session.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/matching/fact_rows.hpp"
#include "engine/matching/network.hpp"

namespace hornbook {
namespace {

// A network keeps every instance, since any may be needed after a retraction. A grounding need not.
constexpr std::size_t kMostKeptInstances = 10'000'000;
constexpr std::size_t kMostSlicedFacts = 200;
constexpr std::size_t kMostSlicedChanges = 1000;
constexpr std::size_t kQuickToPrepare = 1'000'000;  // clauses

template <class Use>
void for_each_name(const Edit& edit, Use use) {
  for (const Name& name : edit.dropped) use(name);
  for (const Fact& fact : edit.facts) use(fact.name);
}

// The names that hold or have a value.
std::map<Name, Value> holding_in(const Session& session) {
  std::map<Name, Value> holding;
  for (Atom atom{0}; atom < session.kb().atoms.size(); ++atom) {
    if (session.kb().atoms[atom].is_public() && session.truth(atom) == Truth::True)
      holding.emplace(session.kb().name(atom), session.value(atom));
  }
  return holding;
}

}  // namespace

std::pair<Facts, Facts> edited_facts(const Session& session, const Edit& edit) {
  std::unordered_set<Atom> edited;
  for_each_name(edit, [&](const Name& name) { edited.insert(session.kb().find(name)); });
  Facts kept;
  Facts replaced;
  for (const Fact& fact : session.facts())
    (edited.contains(session.kb().find(fact.name)) ? replaced : kept).push_back(fact);
  kept.insert(kept.end(), edit.facts.begin(), edit.facts.end());
  return {std::move(kept), std::move(replaced)};
}

Edit reverse_of(const Edit& edit, Facts replaced) {
  Edit reverse{{}, std::move(replaced)};
  for (const Fact& fact : edit.facts) reverse.dropped.push_back(fact.name);
  return reverse;
}

bool keeps_instances(const KnowledgeBase& kb, const Edit& edit) {
  const auto is_joined = [&](Atom name) {
    return !kb.templates.empty() && kb.atoms[name].relational && !kb.atoms[name].input;
  };
  const auto can_go = [&](const Name& name) { return kb.find(name) == kNone || !is_joined(kb.find(name)); };
  const auto fits = [&](const Fact& fact) {
    return has_atoms_for(kb, fact) && !is_joined(kb.find(fact.name));
  };
  return !kb.has_late_lookups && std::ranges::all_of(edit.dropped, can_go) &&
         std::ranges::all_of(edit.facts, fits);
}

Facts apply_in_place(Session& session, const Edit& edit) {
  Facts replaced;
  session.begin_change();
  for_each_name(edit, [&](const Name& name) {
    if (const Atom atom = session.kb().find(name); atom != kNone) session.drop(atom, replaced);
  });
  for (const Fact& fact : edit.facts) session.add(fact, session.kb().find(fact.name));
  session.finish_change();
  return replaced;
}

LiveSession::LiveSession(Program program, Facts facts, bool closed_world, const std::vector<Name>& mentioned,
                         RunFor purpose)
    : program_(std::move(program)),
      is_sliced_(purpose == RunFor::Values && program_.slicer() != nullptr),
      session_(fresh_run(std::move(facts), closed_world, mentioned)),
      changes_(Changes{}) {}

Session LiveSession::fresh_run(Facts facts, bool closed_world, const std::vector<Name>& mentioned) {
  facts = program_.completed(std::move(facts));
  std::optional<Slicer::Slice> slice =
      is_sliced_ ? program_.slicer()->slice(facts, closed_world, mentioned) : std::nullopt;
  Session session = slice ? std::move(slice->session)
                          : program_.run(std::move(facts), closed_world, mentioned, RunFor::Explanations);
  is_exact_ = !slice || slice->is_exact;
  return session;
}

LiveSession::LiveSession(LiveSession&& other) noexcept = default;
LiveSession& LiveSession::operator=(LiveSession&& other) noexcept = default;
LiveSession::~LiveSession() = default;

void LiveSession::prepare_for_changes() {
  const KnowledgeBase& kb = session_.kb();
  if (is_grounded_in_full() && !kb.predicates.empty() && kb.clause_count() < kQuickToPrepare &&
      suits_network({}))
    rebuild(Facts(session_.facts()));
}

Facts LiveSession::apply(const Edit& edit) {
  if (is_sliced_) {
    // A network has an instance of each row of a table, but facts cost it nothing once it is made.
    const bool has_lasted = ++sliced_changes_ > kMostSlicedChanges && !program_.slicer()->has_tables();
    if (!has_lasted && session_.facts().size() <= kMostSlicedFacts) return apply_to_slice(edit);
    *this = on_whole_base(session_.facts());
  }
  changes_.reset();
  if (network_ && !network_->is_worn_out() && suits_network(edit)) return apply_through_network(edit);
  return !network_ && keeps_instances(session_.kb(), edit) ? apply_in_place(session_, edit)
                                                           : apply_afresh(edit);
}

Facts LiveSession::apply_to_slice(const Edit& edit) {
  auto [kept, replaced] = edited_facts(session_, edit);
  Session next = fresh_run(std::move(kept), session_.semantics().closed_world, {});
  facts_before_ = std::exchange(session_, std::move(next)).facts();
  last_edit_ = edit;
  changes_.reset();
  return replaced;
}

LiveSession LiveSession::on_whole_base(const Facts& facts) const {
  LiveSession whole(program_, facts, session_.semantics().closed_world);
  whole.prepare_for_changes();
  return whole;
}

// A network would count a part that it finds twice, and has no clauses that wait for a list.
bool LiveSession::suits_network(const Edit& edit) const {
  const KnowledgeBase& kb = session_.kb();
  return !kb.has_twin_parts && kb.lookups.empty() && kb.timelines.empty() && kb.has_only_plain_lists() &&
         !kb.reads_certainties && !kb.works_on_texts && std::ranges::all_of(kb.lists, [&](const List& list) {
           const std::string word = kb.name(list.atom).word;
           std::size_t at_stake = 0;
           for_each_name(edit, [&](const Name& name) { at_stake += name.word == word ? 1U : 0U; });
           return session_.closers_of(list.atom) > at_stake;
         });
}

void LiveSession::begin_change() {
  if (session_.consistent())
    network_->collect();  // After a clash, the chainer still has work on those atoms.
  session_.begin_change();
  network_->end_question(session_.chainer());
}

Facts LiveSession::apply_through_network(const Edit& edit) {
  Facts replaced;
  const auto drop = [&](Atom name) {
    const std::size_t before = replaced.size();
    session_.drop(name, replaced);
    for (const Fact& fact : std::span(replaced).subspan(before)) network_->drop_fact(fact, name);
  };
  begin_change();
  for (const Name& name : edit.dropped) {
    if (const Atom atom = session_.kb().find(name); atom != kNone) drop(atom);
  }
  edited_.clear();
  for (const Fact& fact : edit.facts) drop(edited_.emplace_back(network_->atom_for(fact.name)));
  for (std::size_t i = 0; i < edited_.size(); ++i) {
    network_->add_fact(edit.facts[i], edited_[i]);
    session_.add(edit.facts[i], edited_[i]);
  }
  try {
    network_->finish_change(session_);
  } catch (const InputError&) {
    recover(edit, replaced);
  }
  return replaced;
}

// The network has failed halfway. A grounding may still manage the new facts, and else says best what is
// wrong.
void LiveSession::recover(const Edit& edit, const Facts& replaced) {
  const Facts after = session_.facts();
  Facts before(after.begin(), after.end() - std::ssize(edit.facts));
  before.insert(before.end(), replaced.begin(), replaced.end());
  rerun(before);
  is_too_large_ = true;
  try {
    apply_afresh(edit);
  } catch (const InputError&) {
    is_too_large_ = false;
    throw;
  }
}

Facts LiveSession::apply_afresh(const Edit& edit) {
  if (!is_too_large_ && suits_network(edit) && rebuild(Facts(session_.facts())))
    return apply_through_network(edit);

  auto [kept, replaced] = edited_facts(session_, edit);
  std::map<Name, Value> before = holding_in(session_);
  for (const Fact& fact : replaced) before.erase(fact.name);
  rerun(kept);
  changes_ = changes_since(before, edit);
  return replaced;
}

bool LiveSession::rebuild(const Facts& facts) {
  auto network = std::make_unique<Network>(program_.copy_without_instances(),
                                           std::min(kMostKeptInstances, program_.max_instances()));
  try {
    session_ = network->start(facts, session_.semantics());
  } catch (const InputError&) {  // A grounding may manage, and else says best what is wrong.
    is_too_large_ = true;
    return false;
  }
  network_ = std::move(network);
  return true;
}

void LiveSession::rerun(const Facts& facts) {
  session_ = program_.run(facts, session_.semantics().closed_world, {}, RunFor::Explanations);
  network_.reset();
}

Value LiveSession::value(const Target& target) {
  const KnowledgeBase& kb = session_.kb();
  const Atom name = kb.find(target.name);
  // Only a row that was left out may conclude the value, or data that was left out state the name.
  if (is_sliced_ &&
      (!is_exact_ || name == kNone || (is_known(target.value) && session_.truth(name) != Truth::True)))
    return value_on_demand(target);
  if (name != kNone && (!network_ || !kb.atoms[name].relational)) return session_.value(target, name);
  const std::uint32_t id =
      name != kNone ? kb.tuple(name)[0] : kb.find_predicate(target.name.word, target.name.arguments.size());
  const Predicate& predicate = kb.predicates[id];
  if (name != kNone && (!predicate.loose || network_->is_wanted(name))) return session_.value(target, name);
  if (!predicate.loose && predicate.method != Method::Sum && predicate.lists == 0 && !kb.is_asked(id))
    return predicate.type == Type::YesNo || is_known(target.value) ? Value(false) : Value();
  return value_on_demand(target);
}

// The name may be open, have a default, or be left unknown by an instance that only its mention makes.
Value LiveSession::value_on_demand(const Target& target) {
  if (!is_sliced_) changes();  // They are read from the trail, which the question is about to replace.
  if (network_ && session_.consistent()) {
    try {
      begin_change();
      const Atom name = network_->atom_for(target.name);
      network_->ask_about(name);
      network_->finish_change(session_);
      return session_.value(target, name);
    } catch (const InputError&) {
      rerun(Facts(session_.facts()));
    }
  }
  const Session fresh =
      program_.run(session_.facts(), session_.semantics().closed_world, {target.name},
                   is_sliced_ && !is_known(target.value) ? RunFor::Values : RunFor::Explanations);
  return fresh.value(target, fresh.kb().find(target.name));
}

const Changes& LiveSession::changes() {
  if (!changes_ && is_sliced_) {  // Two slices differ in their data too.
    LiveSession whole = on_whole_base(facts_before_);
    whole.apply(last_edit_);
    *this = std::move(whole);
  }
  if (!changes_) changes_ = session_.changes();
  return *changes_;
}

Changes LiveSession::changes_since(std::map<Name, Value> before, const Edit& edit) const {
  const KnowledgeBase& kb = session_.kb();
  std::unordered_set<Atom> edited;
  for_each_name(edit, [&](const Name& name) { edited.insert(kb.find(name)); });
  Changes changes;
  for (auto& [name, value] : holding_in(session_)) {
    const Atom atom = kb.find(name);
    const auto old = before.find(name);
    if (old != before.end() && old->second == value) {
      before.erase(old);
    } else if (!edited.contains(atom) && session_.origin(atom).cause != Cause::Assumed) {
      changes.added.push_back({name, std::move(value)});
    }
  }
  for (auto& [name, value] : before) {
    if (const Atom atom = kb.find(name); atom == kNone || !edited.contains(atom))
      changes.removed.push_back({name, std::move(value)});
  }
  return changes;
}

}  // namespace hornbook
