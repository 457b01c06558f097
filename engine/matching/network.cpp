#include "engine/matching/network.hpp"

#include <algorithm>
#include <bit>

#include "engine/matching/fact_rows.hpp"
#include "kb/roles.hpp"

namespace hornbook {

Network::Network(std::shared_ptr<KnowledgeBase> compiled, std::size_t max_instances)
    : kb_(std::move(compiled)),
      editor_(*kb_),
      matcher_(editor_, {max_instances}, [this](const Match& match) { keep(match); }),
      instancer_(editor_, [this](std::span<const std::uint32_t> tuple,
                                 RuleId /*rule*/) { return Literal::of(editor_.instance(tuple, 0)); }),
      max_instances_(max_instances),
      has_defaults_(std::ranges::any_of(kb_->declarations, is_known, &Declaration::fallback)) {}

// Each value that is given gets an atom, since a later instance may test for it.
void Network::count_fact(const Fact& fact, Atom name, bool adds) {
  const bool is_valued =
      kb_->atoms[name].is_attribute() && is_known(fact.value) && kb_->atoms[name].method == Method::Stated;
  const Atom held = is_valued ? editor_.value(name, fact.value) : name;
  adds ? editor_.hold(held) : editor_.release(held);
  rows_.clear();
  add_rows_of(fact, name, editor_, rows_);
  for (const Row row : rows_) count_root(row, adds);
}

void Network::count_root(Row row, bool adds) {
  if (!adds) return support_.drop_root(row);
  support_.add_root(row);
  new_roots_.push_back(row);
}

void Network::ask_about(Atom name) {
  editor_.hold(asked_ = name);
  if (!kb_->is_loose(kb_->tuple(name)[0])) return;
  support_.add_root(wanted_row(name));
  arrive(wanted_row(name));
  matcher_.ask_about(name);
}

void Network::only_grow(const std::vector<Name>& mentioned) {
  only_grows_ = true;
  for (const Name& name : mentioned) {
    if (!name.arguments.empty() && kb_->is_loose(kb_->find_predicate(name.word, name.arguments.size())))
      count_root(wanted_row(atom_for(name)), true);
  }
  for (const Template& rule : kb_->templates) {
    for (std::size_t list = 0; list < kb_->awaited.size() && !rule.plain_heads.empty(); ++list) {
      if ((rule.lists >> list & 1U) != 0) instancer_.add_waiting(rule, kb_->awaited[list].is_open);
    }
  }
  for (Atom atom{0}; atom < editor_.lasting_atoms(); ++atom) wait_for_lists(atom);
}

void Network::add_finding(Atom lookup, std::span<const Value> keys) {
  rows_.clear();
  matcher_.lookups().add(kb_->tuple(lookup), keys, rows_);
  for (const Row row : rows_) count_root(row, true);
}

void Network::wait_for_lists(Atom atom) {
  const Atom name = kb_->subject(atom);
  if (!kb_->atoms[name].has_tuple() || kb_->atoms[name].internal == Internal::Lookup) return;
  const Literal head = Literal::of(atom);
  for (ListSet lists = kb_->lists_under(kb_->tuple(name)[0]); lists != 0; lists &= lists - 1) {
    const auto list = static_cast<std::size_t>(std::countr_zero(lists));
    const Literal is_open = instancer_.is_open(list, name);
    editor_.add_clause(ClauseKind::Waits, kb_->awaited[list].rule, 1, {&is_open, 1}, {&head, 1});
  }
}

bool Network::is_twin(const Match& match) {
  const Template& rule = kb_->templates[match.production];
  if (rule.plans.size() == 1 || std::ranges::count(rule.forms, ClauseKind::Part, &ClauseForm::kind) == 0)
    return false;
  std::vector<std::uint32_t> key(match.bindings.begin(), match.bindings.end());
  key.push_back(match.production);
  return !parts_.insert(std::move(key)).second;
}

// Its instances make less than those for a fact would, so they must be gone before a fact can hold them up.
void Network::end_question(Chainer& chainer) {
  if (asked_ == kNone) return;
  editor_.release(asked_);
  if (kb_->is_loose(kb_->tuple(asked_)[0])) support_.drop_root(wanted_row(asked_));
  asked_ = kNone;
  drop_unsupported(chainer);
}

// A row holds its atom for as long as it is there.
void Network::arrive(Row row) {
  if (support_.has(row)) return;
  const Atom atom = atom_of_row(row);
  const Atom name = kb_->subject(atom);
  const std::uint32_t predicate = kb_->tuple(name)[0];
  const std::uint32_t family =
      kb_->atoms[name].relational ? predicate : kb_->projection(predicate).member.predicate;
  support_.add_row(row,
                   hornbook::is_wanted(row) || kb_->has_soft_joins || kb_->recursion().has_predicate(family));
  editor_.hold(atom);
}

Session Network::start(const Facts& facts, const Semantics& semantics, const std::vector<Name>* mentioned) {
  Session session(kb_, {}, semantics);
  session.begin_change();
  session.chainer().prepare_revision();
  if (mentioned != nullptr) only_grow(*mentioned);
  for (const Fact& fact : facts) {
    const Atom name = atom_for(fact.name);
    add_fact(fact, name);
    matcher_.timelines().add(fact, name);
    session.add(fact, name);
  }
  finish_change(session);
  return session;
}

void Network::finish_change(Session& session) {
  drop_unsupported(session.chainer());
  if (!std::exchange(has_started_, true)) {
    for (const Atom name : kb_->defaulted) {
      if (kb_->atoms[name].is_attribute()) editor_.value(name, kb_->asking(name).fallback);
    }
    matcher_.prepare_indexes();
    for (const Row row : matcher_.roots_among(editor_.lasting_atoms())) count_root(row, true);
    matcher_.settle_base([&](Row row) { arrive(row); });
  }
  for (const Row row : new_roots_) {
    arrive(row);
    matcher_.admit(row, Standing::Possible);
  }
  new_roots_.clear();
  matcher_.saturate();
  announce(session);
  session.finish_change();
}

void Network::drop_unsupported(Chainer& chainer) {
  const Support::Losses& losses = support_.find_losses();
  for (const ClauseId clause : losses.clauses) chainer.prefetch_clause(clause);
  for (const Row row : losses.rows) matcher_.prefetch_row(row);
  editor_.prefetch_erasing(losses.clauses);
  for (const ClauseId clause : losses.clauses) {
    chainer.remove_clause(clause);
    editor_.erase_clause(clause);
  }
  for (const Row row : losses.rows) {
    matcher_.dismiss(row);
    editor_.release(atom_of_row(row));
  }
}

void Network::keep(const Match& match) {
  for (const auto rows : {match.rows, match.made}) {
    for (const Row row : rows) support_.prefetch_row(row);
  }
  const std::size_t before = editor_.new_clauses.size();
  if (match.production < kb_->templates.size()) {
    const Template& rule = kb_->templates[match.production];
    if (only_grows_ && is_twin(match)) return;
    rule.definite ? instancer_.add_definite(rule, match.rows, match.made)
                  : instancer_.add(rule, match.bindings, match.demanded);
  } else {
    add_member(match);
  }
  const auto clauses = std::span(editor_.new_clauses).subspan(before);
  for (const ClauseId clause : has_defaults_ ? clauses : clauses.first(0)) refuse_concluded_default(clause);
  for (const Row row : match.made) arrive(row);
  support_.add_instance(match.rows, match.made, clauses);
  if (support_.instances() > max_instances_) matcher_.refuse(match.production, "instances");
}

// Members come and go one by one, so each has a gate of its own.
void Network::add_member(const Match& match) {
  const Projection& projection = kb_->projections[match.production - kb_->templates.size()];
  const Literal some = Literal::of(match.demanded != kNone ? match.demanded : atom_of_row(match.made[0]));
  const Literal member = instancer_.member(projection, kb_->subject(atom_of_row(match.rows.back())),
                                           match.bindings, projection.rule);
  if (member == kNever) return;
  editor_.add_clause(ClauseKind::Gate, projection.rule, 1, {&member, 1}, {&some, 1});
  instancer_.pass_on_forbidding(projection, some, member);
}

void Network::refuse_concluded_default(ClauseId clause) const {
  for (const Literal head : kb_->heads(clause)) {
    if (is_known(kb_->asking(head.atom()).fallback) && !kb_->is_carried(head.atom())) {
      throw InputError(kb_->sources.place(kb_->asking(head.atom()).span),
                       "an instance of a rule concludes a name that has a default");
    }
  }
}

void Network::announce(Session& session) {
  Chainer& chainer = session.chainer();
  for (std::size_t i = 0; i < editor_.new_atoms.size(); ++i) {
    const Atom atom = editor_.new_atoms[i];
    const Value& fallback = find_role(*kb_, atom);
    if (is_known(fallback) || kb_->atoms[atom].is_list) session.touch(atom);
    if (is_known(fallback) && kb_->atoms[atom].is_attribute()) editor_.value(atom, fallback);
    chainer.add_atom(atom);
    if (only_grows_) wait_for_lists(atom);
  }
  for (const ClauseId clause : editor_.new_clauses) chainer.add_clause(clause);
  editor_.new_atoms.clear();
  editor_.new_clauses.clear();
}

}  // namespace hornbook
