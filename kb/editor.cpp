#include "kb/editor.hpp"

#include <algorithm>

namespace hornbook {
namespace {

constexpr std::uint32_t kErased = kNone;

}  // namespace

Editor::Editor(KnowledgeBase& base)
    : Builder(base), lasting_atoms_(kb.atoms.next_id()), uses_(kb.atoms.size()), places_(kb.literals.size()) {
  for (Atom atom{0}; atom < lasting_atoms_; ++atom)
    for_each_constant(atom, [](std::uint32_t /*interned*/) {});
  lasting_constants_ = size32(kb.constants);
  static_cast<void>(kb.recursion());  // now, while there are no instances
  kb.concluders.loose = std::make_shared<LooseLists>(concluder_graph(kb));
  kb.watchers = {{}, std::make_shared<LooseLists>(watcher_graph(kb))};
}

// The arguments of a name; and a value, where joins go by it.
template <class Use>
void Editor::for_each_constant(Atom atom, Use use) {
  const Atom name = kb.subject(atom);
  if (!kb.atoms[name].has_tuple()) return;
  if (name == atom) {
    std::ranges::for_each(kb.tuple(atom).subspan(1), use);
  } else if (kb.predicates[kb.tuple(name)[0]].keyed) {
    use(constant(constant_text(kb.value(atom))));
  }
}

Atom Editor::add_atom(const AtomInfo& info) {
  const Atom atom = claim(kb.atoms, spare_atoms_);
  kb.atoms[atom] = info;
  if (atom == uses_.size()) {
    uses_.push_back(0);
    kb.watchers.loose->grow_to(2 * uses_.size());
    kb.concluders.loose->grow_to(2 * uses_.size());
  }
  uses_[atom] = 0;
  for_each_constant(atom, [&](std::uint32_t constant) {
    if (constant >= constant_uses_.size()) constant_uses_.resize(kb.constants.size());
    ++constant_uses_[constant];
  });
  idle_.push_back(atom);
  new_atoms.push_back(atom);
  return atom;
}

ClauseId Editor::add_clause(ClauseKind kind, RuleId rule, std::size_t need, std::span<const Literal> body,
                            std::span<const Literal> heads) {
  for (const Literal member : body) prefetch_use(member, *kb.watchers.loose);
  for (const Literal head : heads) prefetch_use(head, *kb.concluders.loose);
  const std::size_t length = body.size() + heads.size();
  if (length >= spare_clauses_.size()) spare_clauses_.resize(length + 1);
  ClauseId id = kNone;
  if (spare_clauses_[length].empty()) {
    id = Builder::add_clause(kind, rule, need, body, heads);
    places_.resize(kb.literals.size());
  } else {
    id = spare_clauses_[length].back();
    spare_clauses_[length].pop_back();
    const std::uint32_t first = kb.clauses[id].body;
    std::ranges::copy(heads, std::ranges::copy(body, kb.literals.data() + first).out);
    kb.clauses[id] = {first, first + size32(body), static_cast<std::uint32_t>(need), rule, kind};
  }
  for (std::uint32_t at = kb.clauses[id].body; at < kb.clauses[id + 1].body; ++at) {
    places_[at] = lists_of(id, at).add(kb.literals[at], id);
    hold(kb.literals[at].atom());
  }
  new_clauses.push_back(id);
  return id;
}

// Three cache misses lie between a clause and the lists that it is in. Step by step, those of all overlap.
void Editor::prefetch_erasing(std::span<const ClauseId> ids) {
  for (const ClauseId id : ids) prefetch(&kb.clauses[id]);
  for (const ClauseId id : ids) {
    prefetch(kb.literals.data() + kb.clauses[id].body);
    prefetch(places_.data() + kb.clauses[id].body);
  }
  for (const ClauseId id : ids) {
    for (std::uint32_t at = kb.clauses[id].body; at < kb.clauses[id + 1].body; ++at)
      prefetch_use(kb.literals[at], lists_of(id, at));
  }
}

void Editor::prefetch_use(Literal literal, const LooseLists& lists) const {
  lists.prefetch(literal);
  prefetch(&uses_[literal.atom()]);
  prefetch(&kb.atoms[literal.atom()]);
}

void Editor::erase_clause(ClauseId id) {
  for (std::uint32_t at = kb.clauses[id].body; at < kb.clauses[id + 1].body; ++at) {
    const Literal literal = kb.literals[at];
    LooseLists& lists = lists_of(id, at);
    std::uint32_t place = places_[at];
    release(literal.atom());
    const ClauseId moved = lists.erase(literal, id, place);
    if (moved == kNone) continue;
    for (std::uint32_t other = kb.clauses[moved].body; other < kb.clauses[moved + 1].body; ++other) {
      if (kb.literals[other] == literal && &lists_of(moved, other) == &lists &&
          places_[other] == lists[literal.code].size())
        places_[other] = place;
    }
  }
  spare_clauses_[kb.clauses[id + 1].body - kb.clauses[id].body].push_back(id);
}

void Editor::hold(Atom atom) {
  ++uses_[atom];
  if (kb.subject(atom) != atom) ++uses_[kb.subject(atom)];
}

void Editor::release(Atom atom) {
  if (--uses_[atom] == 0 && atom >= lasting_atoms_) idle_.push_back(atom);
  if (kb.subject(atom) != atom) release(kb.subject(atom));
}

// Such a value lasts as long as its attribute.
bool Editor::is_declared_value(Atom value) const {
  const Declaration& asking = kb.asking(value);
  return !asking.choices.empty() || asking.fallback == kb.value(value);
}

void Editor::collect() {
  for (const Atom atom : idle_) {
    if (uses_[atom] == 0 && kb.atoms[atom].relational) kb.tuples.prefetch_entry(kb.atoms[atom].tuple_entry());
  }
  for (const Atom atom : idle_) {
    if (uses_[atom] != 0) continue;
    if (kb.atoms[atom].kind == AtomKind::Value) {
      if (is_declared_value(atom)) continue;
      std::erase(kb.attributes[kb.atoms[kb.subject(atom)].attribute_index()].values, atom);
    }
    erase_atom(atom);
  }
  idle_.clear();
}

void Editor::erase_atom(Atom atom) {
  const AtomInfo info = kb.atoms[atom];
  if (info.is_attribute()) {
    for (const Atom value : kb.attribute(atom).values) erase_atom(value);
    if (info.kind == AtomKind::Amount) spares().computations.push_back(kb.attribute(atom).computation);
    spares().attributes.push_back(info.attribute_index());
  }
  for_each_constant(atom, [&](std::uint32_t constant) {
    if (--constant_uses_[constant] != 0 || constant < lasting_constants_) return;
    kb.constant_ids.erase(kb.constants[constant]);
    spares().constants.push_back(constant);
  });
  if (info.kind == AtomKind::Value) {
    const std::string key = kb.value_key(info.owner(), kb.value(atom));
    kb.value_ids.erase(kb.value_ids.find(key, kb.value_ids.hash(key)));
    spares().values.push_back(info.value_index());
  }
  if (info.kind == AtomKind::Comparison) spares().computations.push_back(info.computation_index());
  if (info.has_tuple()) kb.tuples.erase(info.tuple_entry());
  kb.atoms[atom] = {AtomKind::Helper};
  uses_[atom] = kErased;
  spare_atoms_.push_back(atom);
}

}  // namespace hornbook
