#include "analysis/diff/fingerprints.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace hornbook {
namespace {

// A text, and the names that it cites in its order.
struct Citing {
  std::string text{};
  std::vector<std::uint32_t> cited{};
};

// The nodes are the atoms, then the predicates, and then the projections.
class DefinitionWriter {
 public:
  DefinitionWriter(const KnowledgeBase& kb, std::string unique)
      : definitions(kb.atoms.size() + kb.predicates.size() + kb.projections.size()),
        kb_(&kb),
        unique_(std::move(unique)) {
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) add_atom(atom);
    for (std::uint32_t id = 0; id < kb.predicates.size(); ++id) add_predicate(id);
    for (ClauseId id{0}; id < kb.clause_count(); ++id) add_clause(id);
    for (const Template& rule : kb.templates) add_template(rule);
    for (const Projection& some : kb.projections) {
      put(some.positive, some.forbids);
      put_pattern(some.member);
      finish({node(some.heads[0]), some.forbids ? node(some.member) : node(some.heads[0])});
    }
    for (const auto& [predicate, lookup] : kb.lookups) {
      put("lookup", lookup.keys, static_cast<int>(lookup.step), lookup.keeps_case);
      cite(first_predicate() + lookup.name);
      finish({first_predicate() + (predicate == lookup.name ? lookup.found : predicate)});
    }
  }

  std::vector<std::vector<Citing>> definitions;  // by node

 private:
  std::uint32_t first_predicate() const { return size32(kb_->atoms); }
  std::uint32_t node(const Pattern& pattern) const { return first_predicate() + pattern.predicate; }
  std::uint32_t node(Atom atom) const {
    const Atom name = kb_->subject(atom);
    return kb_->atoms[name].has_tuple() ? first_predicate() + kb_->tuple(name)[0] : std::uint32_t{name};
  }
  std::uint32_t node(const Template& rule, const Slot& slot) const {
    if (slot.kind == Slot::Kind::Value) return node(rule, rule.slots[slot.of]);
    if (slot.kind == Slot::Kind::Name) return node(slot.pattern);
    return slot.kind == Slot::Kind::Plain ? node(slot.atom()) : std::uint32_t{kNone};
  }

  // No text of a base has a zero byte.
  void put(const auto&... parts) { ((next_.text += fmt::format("{}", parts)).push_back('\0'), ...); }
  void cite(std::uint32_t node) {
    put('#');
    next_.cited.push_back(node);
  }
  void finish(std::vector<std::uint32_t> nodes) {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    std::erase(nodes, kNone);
    for (const std::uint32_t each : nodes) definitions[each].push_back(next_);
    next_ = {};
  }

  void put_value(const Value& value) { put(value.index(), is_known(value) ? argument_text(value) : ""); }
  void put_terms(const std::vector<Term>& terms) {
    for (const Term& term : terms)
      term.kind == Term::Kind::Constant ? put('c', kb_->constant(term.id))
                                        : put(static_cast<int>(term.kind), term.id);
    put(')');
  }
  void put_pattern(const Pattern& pattern) {
    cite(node(pattern));
    put_terms(pattern.terms);
    put(pattern.value.variable);
    put_value(pattern.value.constant);
  }
  void put_atom(Atom atom) {
    const Atom name = kb_->subject(atom);
    cite(node(atom));
    for (std::size_t i = 1; kb_->atoms[name].has_tuple() && i < kb_->tuple(name).size(); ++i)
      put(kb_->constant(kb_->tuple(name)[i]));
    put_value(name == atom ? Value() : kb_->value(atom));
  }
  void put_computation(const Computation& sum, bool is_ground) {
    put(sum.comparator ? sign_of(*sum.comparator) : "", sum.right_start, sum.operations.size());
    for (const Operation& each : sum.operations) {
      put(static_cast<int>(each.kind), static_cast<int>(each.callee), static_cast<int>(each.type));
      put_value(each.constant);
      is_ground&& each.is_operand() ? put_atom(each.atom()) : put(each.operand);
    }
  }
  void put_declaration(const Declaration& declared) {
    put(static_cast<int>(declared.role), static_cast<int>(declared.form), declared.choices.size());
    put_terms(declared.pattern);
    for (const Value& choice : declared.choices) put_value(choice);
    put_value(declared.fallback);
  }

  void add_atom(Atom atom) {
    const AtomInfo& info = kb_->atoms[atom];
    if (info.kind == AtomKind::Value || (info.has_tuple() && !info.declared)) return;
    const bool is_named = info.kind == AtomKind::Name && info.internal == Internal::No;
    put(is_named ? kb_->text(atom) : "", static_cast<int>(info.kind), static_cast<int>(info.type),
        int{info.method}, int{info.internal}, bool{info.input}, kb_->names.keeps_case());
    if (is_named) put_declaration(kb_->asking(atom));
    if (info.kind == AtomKind::Comparison || kb_->is_computed(atom))
      put_computation(kb_->computation(atom), true);
    finish({node(atom)});
  }

  void add_predicate(std::uint32_t id) {
    const Predicate& own = kb_->predicates[id];
    put(own.internal == Internal::No || own.timeline != kNone ? own.word : "", own.arity,
        static_cast<int>(own.type), int{own.method}, int{own.internal}, own.is_on_demand, own.keyed,
        kb_->names.keeps_case());
    for (const std::uint32_t each : own.declarations) {
      if (kb_->declarations[each].role != Declaration::Role::Goal) put_declaration(kb_->declarations[each]);
    }
    if (own.list != kNone) put(kb_->lists[own.list].is_numbered());
    // Which names of such a relation there are depends on the rules that use it, too.
    if (own.ranged_over || (own.loose && !own.is_on_demand && own.timeline == kNone)) put(unique_);
    if (own.timeline != kNone) cite(first_predicate() + kb_->timelines[own.timeline].values);
    finish({first_predicate() + id});
  }

  void add_clause(ClauseId id) {
    const Clause& clause = kb_->clauses[id];
    put(static_cast<int>(clause.kind), clause.need, kb_->body(id).size(),
        kb_->certainties.contains(id) ? kb_->certainties.at(id) : 1);
    std::vector<std::uint32_t> defined;
    for (const bool is_head : {false, true}) {
      for (const Literal literal : is_head ? kb_->heads(id) : kb_->body(id)) {
        put(literal.positive());
        put_atom(literal.atom());
        if (is_head && kb_->is_computed(literal.atom()))
          put_computation(kb_->computation(literal.atom()), true);
        if (is_head || clause.kind == ClauseKind::Forbidding) defined.push_back(node(literal.atom()));
      }
    }
    finish(std::move(defined));
  }

  void put_plan(const JoinPlan& plan) {
    for (const Source& source : plan.sources) {
      put(static_cast<int>(source.rows));
      put_pattern({source.predicate, source.terms});
    }
    for (const Filter& filter : plan.filters) {
      put(filter.wanted);
      put_terms(filter.identity);
      put_computation(filter.computation, false);
    }
    put(';');
  }

  void add_template(const Template& rule) {
    std::vector<std::uint32_t> defined;
    for (const Pattern& head : rule.heads) defined.push_back(node(head));
    for (const Slot& slot : rule.slots) {
      put(static_cast<int>(slot.kind));
      slot.kind == Slot::Kind::Plain ? put_atom(slot.atom()) : put(slot.of);
      slot.kind == Slot::Kind::Name ? cite(node(slot.pattern)) : put(slot.pattern.value.variable);
      put_terms(slot.pattern.terms);
      put_value(slot.pattern.value.constant);
      put_computation(slot.computation, false);
    }
    for (const ClauseForm& form : rule.forms) {
      put(static_cast<int>(form.kind), form.need, form.body.size(), form.heads.size(), form.notes.certainty);
      for (const Literal member : form.body) put(member.code);
      for (const Literal head : form.heads) put(head.code);
      for (const Literal each : form.kind == ClauseKind::Forbidding ? form.body : form.heads)
        defined.push_back(node(rule, rule.slots[each.atom()]));
    }
    for (const JoinPlan& plan : rule.plans) put_plan(plan);
    finish(std::move(defined));
  }

  const KnowledgeBase* kb_;
  std::string unique_;  // to this base
  Citing next_;
};

}  // namespace

Fingerprints::Fingerprints(const Program& program, Numbering& numbering)
    : base_(program.copy_without_instances()) {
  const auto definitions = DefinitionWriter(*base_, std::to_string(numbering.size())).definitions;
  const Components order(Graph(definitions.size(), [&](auto edge) {
    for (std::uint32_t node = 0; node < definitions.size(); ++node) {
      for (const Citing& each : definitions[node]) {
        for (const std::uint32_t cited : each.cited) edge(node, cited);
      }
    }
  }));
  const auto number_for = [&](std::string text) {
    return numbering.try_emplace(std::move(text), numbering.size()).first->second;
  };
  numbers_.resize(definitions.size());
  for (std::uint32_t component = 0; component < order.members.size(); ++component) {
    std::vector<std::uint32_t> members(order.members[component].begin(), order.members[component].end());
    std::ranges::sort(members);
    for (std::uint32_t place = 0; place < members.size(); ++place) numbers_[members[place]] = place;
    std::string whole;
    for (const std::uint32_t node : members) {
      std::vector<std::uint32_t> parts;
      for (const Citing& each : definitions[node]) {
        std::string text = each.text;
        for (const std::uint32_t cited : each.cited)
          text += fmt::format("{}{}", order.of[cited] == component ? '@' : '#', numbers_[cited]);
        parts.push_back(number_for(std::move(text)));
      }
      std::ranges::sort(parts);
      for (const std::uint32_t part : parts) whole += fmt::format("{},", part);
      whole += ';';
    }
    const std::uint32_t own = number_for(std::move(whole));
    for (const std::uint32_t node : members)
      numbers_[node] = number_for(fmt::format("{}@{}", own, numbers_[node]));
  }
}

std::uint32_t Fingerprints::of(const Name& name) const {
  if (name.arguments.empty())
    return base_->find(name) == kNone ? std::uint32_t{kNone} : numbers_[base_->find(name)];
  const std::uint32_t predicate = base_->find_predicate(name.word, name.arguments.size());
  return predicate == kNone ? predicate : numbers_[base_->atoms.size() + predicate];
}

}  // namespace hornbook
