#include "kb/recursion.hpp"

#include "kb/knowledge_base.hpp"

namespace hornbook {
namespace {

std::uint32_t predicate_count(const KnowledgeBase& kb) {
  return size32(kb.predicates) + size32(kb.projections);
}

// A value counts as its attribute, and a name with arguments as its predicate.
Literal family_of(const KnowledgeBase& kb, Literal literal) {
  const Atom name = kb.subject(literal.atom());
  return Literal::of_place(kb.atoms[name].has_tuple() ? kb.tuple(name)[0] : predicate_count(kb) + name,
                           literal.positive());
}

// Calls `edge(from, to)` where one thing may be settled because another is. The nodes are the literals of the
// families, and then for each clause and template one for "it is met" and one for "it is dead".
template <class Edge>
class Influences {
 public:
  Influences(const KnowledgeBase& kb, Recursion::Lookups lookups, Edge edge)
      : kb_(&kb), edge_(edge), next_(predicate_count(kb) + kb.atoms.next_id()) {
    for (ClauseId id{0}; id < kb.clause_count(); ++id) add_clause(id);
    for (const Template& rule : kb.templates) {
      const auto lookup = rule.heads.empty() ? kb.lookups.end() : kb.lookups.find(rule.heads[0].predicate);
      const bool finds = lookup != kb.lookups.end() && lookup->second.members == kNone &&
                         lookup->second.keys != 0 && rule.forms.back().kind != ClauseKind::Waits;
      if (lookups == Recursion::Lookups::Followed || !finds) add_template(rule);
    }
    for (std::uint32_t i = 0; i < kb.projections.size(); ++i) add_projection(size32(kb.predicates) + i);
    for (const Attribute& attribute : kb.attributes)
      add_exclusion(family_of(kb, Literal::of(attribute.atom)));
    for (std::uint32_t predicate = 0; predicate < kb.predicates.size(); ++predicate) {
      if (kb.predicates[predicate].type != Type::YesNo) add_exclusion(Literal::of_place(predicate));
    }
  }

 private:
  void rests_on(Literal one, Literal other) { edge_(one.code, other.code); }
  void add_exclusion(Literal attribute) { rests_on(~attribute, attribute); }

  void add_head(Literal head, Literal met) {
    rests_on(head, met);
    if (head.positive()) rests_on(~head, ~met);
  }

  void add_member(Literal member, Literal met, ClauseKind kind) {
    rests_on(met, member);
    rests_on(~met, ~member);
    if (kind == ClauseKind::Forbidding && member.positive()) rests_on(~member, met);
  }

  void add_clause(ClauseId id) {
    const Literal met = Literal::of_place(next_++);
    const ClauseKind kind = kb_->clauses[id].kind;
    for (const Literal member : kb_->body(id)) add_member(family_of(*kb_, member), met, kind);
    for (const Literal head : kb_->heads(id)) {
      add_head(family_of(*kb_, head), met);
      if (kind == ClauseKind::Compute) rests_on(~family_of(*kb_, head), met);
      if (kind == ClauseKind::Part) rests_on(family_of(*kb_, head), ~met);
    }
  }

  Literal family_of_slot(const Template& rule, Literal literal) const {
    const Slot* slot = &rule.slots[literal.atom()];
    if (slot->kind == Slot::Kind::Value) slot = &rule.slots[slot->of];
    if (slot->kind == Slot::Kind::Plain)
      return family_of(*kb_, Literal::of(slot->atom(), literal.positive()));
    return slot->kind == Slot::Kind::Name ? Literal::of_place(slot->pattern.predicate, literal.positive())
                                          : Literal{};
  }

  // Its gates are left out: they only pass on what their members do.
  void add_template(const Template& rule) {
    const Literal met = Literal::of_place(next_++);
    for (const ClauseForm& form : rule.forms) {
      for (const Literal head : form.heads) {
        const Literal family = family_of_slot(rule, head);
        if (family.exists()) add_head(family, met);
        if (form.kind == ClauseKind::Part) rests_on(family, ~met);
      }
      for (const Literal member : form.body) {
        if (const Literal family = family_of_slot(rule, member); family.exists())
          add_member(family, met, form.kind);
        for (const Operation& operation : rule.slots[member.atom()].computation.operations) {
          if (!operation.is_operand()) continue;
          for (const Literal outcome : {met, ~met})
            rests_on(outcome, family_of_slot(rule, Literal::of_place(operation.operand)));
        }
      }
    }
  }

  void add_projection(std::uint32_t predicate) {
    const Projection& projection = kb_->projection(predicate);
    const Literal member = Literal::of_place(projection.member.predicate, projection.positive);
    add_member(member, Literal::of_place(predicate), ClauseKind::Gate);
    if (projection.forbids) rests_on(~member, Literal::of_place(predicate, false));
  }

  const KnowledgeBase* kb_;
  Edge edge_;
  std::uint32_t next_;
};

}  // namespace

Recursion::Recursion(const KnowledgeBase& kb, Lookups lookups)
    : recursive_(2 * (predicate_count(kb) + kb.atoms.size())) {
  const std::size_t nodes = recursive_.size() + 2 * (kb.clause_count() + kb.templates.size());
  const Components components(Graph(nodes, [&](auto edge) { Influences(kb, lookups, edge); }));
  for (std::uint32_t node = 0; node < recursive_.size(); ++node) recursive_[node] = components.on_cycle(node);
}

// A helper of a later instance belongs to no family, so it may be anywhere.
bool Recursion::has(const KnowledgeBase& kb, Literal literal) const {
  const std::uint32_t node = family_of(kb, literal).code;
  return node >= recursive_.size() || recursive_[node];
}

}  // namespace hornbook
