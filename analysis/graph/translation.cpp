#include "analysis/graph/translation.hpp"

#include <algorithm>
#include <set>

namespace hornbook {

Expr constant_for(Expressions& graph, const KnowledgeBase& kb, const Value& value) {
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? kTrue : kFalse;
  if (!is_known(value)) return graph.constant(0);
  const std::optional<Number> number = encoded(value);
  return number ? graph.constant(*number) : graph.code(kb.value_key(value), value);
}

Givens givens_of(Expressions& graph, const KnowledgeBase& kb, const Facts& facts) {
  Givens givens;
  for (const Fact& fact : facts) {
    const Atom name = kb.find(fact.name);
    if (const Atom list = kb.list_closed_by(fact, name); list != kNone) givens[list] = {kTrue, kTrue};
    if (!is_known(fact.value) || kb.atoms[name].is_list) continue;
    Given& given = givens[name];
    const Literal literal = kb.literal_of(fact);
    if (kb.sets_default_aside(fact, name)) given.keeps_default = kFalse;
    if (fact.is_certain() && !fact.excludes) {
      given.known = kTrue;
      given.value = constant_for(graph, kb, fact.value);
    } else if (literal.exists()) {
      (fact.is_certain() ? given.excluded : given.kept_open).emplace_back(literal.atom(), kTrue);
    }
  }
  return givens;
}

const char* obstacle_in(const KnowledgeBase& kb, bool has_whole_lists) {
  if (kb.works_on_texts) return "the base takes texts apart, joins them or orders them";
  if (kb.reads_certainties) return "the base uses `certainty of`";
  if (!has_whole_lists && !kb.has_only_plain_lists())
    return "the base has nested or numbered lists, or uses the positions of members";
  if (!kb.timelines.empty()) return "the base has names that change over time";
  return kb.has_late_lookups ? "a range, a recursion or a computed argument has no small declared bounds"
                             : nullptr;
}

// The nodes are the literals, and then for each clause its being met and its being dead.
Translation::Translation(Expressions& graph, const KnowledgeBase& kb, Givens givens, Options options)
    : graph_(&graph),
      kb_(&kb),
      givens_(std::move(givens)),
      options_(std::move(options)),
      truths_(2 * kb.atoms.size(), kFalse),
      met_(kb.clause_count(), kFalse),
      dead_(kb.clause_count(), kFalse),
      quantities_(kb.attributes.size(), {graph.constant(0), kFalse, graph.constant(0)}) {
  if (const char* why = obstacle_in(kb, options_.has_whole_lists)) throw GraphTooLarge(why);
  take_defaults();
  const Graph uses = dependencies();
  const Components order(uses);
  for (std::uint32_t node = 0; node < truths_.size(); ++node) is_on_cycle_.push_back(order.on_cycle(node));
  for (std::uint32_t component = 0; component < order.members.size(); ++component) {
    order.cyclic[component] ? add_cycle(uses, order.members[component]) : update(order.members[component][0]);
  }
  add_clashes();
}

// Its condition is still evaluated.
Expr Translation::is_off(ClauseId id) const {
  const Clause& clause = kb_->clauses[id];
  const bool concludes = clause.kind != ClauseKind::Gate && clause.kind != ClauseKind::Compute;
  return options_.is_off && concludes ? options_.is_off(clause.rule) : kFalse;
}

const Given& Translation::given(Atom name) const {
  static const Given nothing;
  const auto found = givens_.find(name);
  return found == givens_.end() ? nothing : found->second;
}

void Translation::take_defaults() {
  for (const Atom name : kb_->defaulted) {
    const Value& fallback = kb_->asking(name).fallback;
    if (!kb_->atoms[name].input || !is_known(fallback)) continue;
    Given& own = givens_[name];
    const Expr value = constant_for(*graph_, *kb_, fallback);
    own.value = kb_->atoms[name].is_attribute() ? graph_->choose(own.known, own.value, value)
                                                : graph_->either(own.known, own.value, value);
    own.known = graph_->any({own.known, own.keeps_default});
  }
  for (const List& list : kb_->lists) {
    if (options_.closed_world) givens_[list.atom] = {kTrue, kTrue};
  }
}

// A name that is always given needs no rule, which breaks most cycles. Where a rule disagrees, that is a
// clash.
template <class Edge>
void Translation::add_edges(ClauseId id, Edge edge) const {
  const std::uint32_t met_node = size32(truths_) + 2 * id;
  for (const Literal member : kb_->body(id)) {
    edge(met_node, member.code);
    edge(met_node + 1, (~member).code);
    if (kb_->clauses[id].kind == ClauseKind::Forbidding && kb_->can_be_forbidden(member) &&
        !is_settled(member.atom()))
      edge((~member).code, met_node);
  }
  for (const Literal head : kb_->heads(id)) {
    const AtomInfo& info = kb_->atoms[head.atom()];
    if (is_settled(head.atom())) continue;
    const std::uint32_t node = head.positive() ? Literal::of(kb_->subject(head.atom())).code : head.code;
    if (kb_->clauses[id].kind != ClauseKind::Uncertain) edge(node, met_node);
    if (info.is_tally()) edge(node, met_node + 1);
    if (info.kind == AtomKind::Comparison) edge((~head).code, met_node);
    if (head.positive() && !kb_->is_open(head.atom(), options_.closed_world))
      edge((~head).code, met_node + 1);
  }
}

Graph Translation::dependencies() const {
  return {truths_.size() + 2 * met_.size(), [&](auto edge) {
            for (ClauseId id{0}; id < kb_->clause_count(); ++id) add_edges(id, edge);
            for (Atom atom{0}; kb_->has_presence_tests && atom < kb_->atoms.size(); ++atom) {
              if (kb_->atoms[atom].internal == Internal::Presence)
                edge(Literal::of(atom, false).code, Literal::of(atom).code);
            }
            for (const Attribute& attribute : kb_->attributes) {
              for (const Atom value : attribute.values) {
                edge(Literal::of(value).code, Literal::of(attribute.atom).code);
                edge(Literal::of(value, false).code, Literal::of(value).code);
              }
            }
          }};
}

void Translation::update(std::uint32_t node) {
  if (clause_of(node) != kNone) return update_clause(clause_of(node), node % 2 != 0);
  const Literal literal{node};
  const Atom atom = literal.atom();
  const AtomInfo& info = kb_->atoms[atom];
  if (info.is_attribute() && literal.positive()) return update_attribute(atom);
  std::vector<Expr> disjuncts{stated(literal)};
  if (info.kind == AtomKind::Comparison) {
    disjuncts = {comparison(literal)};
  } else if (info.internal == Internal::Presence && !literal.positive()) {
    if (is_on_cycle_[node]) throw GraphTooLarge("a name depends on whether it has a value");
    disjuncts = {options_.inputs_only ? kFalse : !holds(atom)};
  } else if (!is_settled(atom)) {
    disjuncts.push_back(concluded(literal));
    if (!literal.positive()) disjuncts.push_back(ruled_out(atom));
    for (const ClauseId id : literal.positive() || !kb_->can_be_forbidden(~literal)
                                 ? std::span<const ClauseId>()
                                 : kb_->watchers[(~literal).code]) {
      if (kb_->clauses[id].kind != ClauseKind::Forbidding) continue;
      disjuncts.push_back(is_on_cycle_[node] ? forbids(id, ~literal)
                                             : graph_->all({nearly_met_[id], !holds(atom)}));
    }
  }
  // Where the rest says no more than "not true", leave it so, and the two conditions stay each other's
  // negation.
  if (info.kind == AtomKind::Value && !literal.positive()) {
    disjuncts.push_back(is_on_cycle_[node] ? has_other_value(atom)
                                           : graph_->all({holds(info.owner()), !holds(atom)}));
    if (holds(info.owner()) == kTrue && !is_on_cycle_[node]) disjuncts = {!holds(atom)};
  }
  truths_[node] = graph_->any(std::move(disjuncts));
}

// On a cycle, "not true" could be taken back in the next round, and a conflict with it. These two only grow.
Expr Translation::forbids(ClauseId never, Literal member) const {
  std::vector<Expr> others;
  for (const Literal other : kb_->body(never)) others.push_back(holds(other));
  others[static_cast<std::size_t>(std::ranges::find(kb_->body(never), member) - kb_->body(never).begin())] =
      kTrue;
  return graph_->at_least(kb_->clauses[never].need, others);
}

Expr Translation::has_other_value(Atom value) const {
  const Atom name = kb_->subject(value);
  std::vector<Expr> disjuncts{graph_->all({quantity(name).unlisted, !stated(Literal::of(value))})};
  for (const Atom other : kb_->attribute(name).values)
    disjuncts.push_back(other == value ? kFalse : concluded(Literal::of(other)));
  return graph_->any(std::move(disjuncts));
}

void Translation::update_clause(ClauseId id, bool is_death) {
  const Clause& clause = kb_->clauses[id];

  const bool is_sum = kb_->rules[clause.rule].kind == RuleKind::Let || clause.is_never() ||
                      kb_->heads(id).empty() || kb_->atoms[kb_->heads(id)[0].atom()].is_hidden() ||
                      kb_->atoms[kb_->heads(id)[0].atom()].internal == Internal::Aggregate ||
                      kb_->atoms[kb_->heads(id)[0].atom()].is_scaffolding();
  if (options_.inputs_only && !is_sum && clause.kind != ClauseKind::Waits) {
    (is_death ? dead_[id] : met_[id]) = kFalse;
    return;
  }
  std::vector<Expr> members;
  for (const Literal member : kb_->body(id)) members.push_back(holds(is_death ? ~member : member));
  if (is_death) {
    dead_[id] = graph_->any({is_off(id), graph_->at_least(members.size() + 1 - clause.need, members)});
    return;
  }
  met_[id] = graph_->at_least(clause.need, members);
  if (clause.kind == ClauseKind::Forbidding) nearly_met_[id] = graph_->at_least(clause.need - 1, members);
}

Expr Translation::concluded(Literal literal, RuleId except) const {
  std::vector<Expr> disjuncts;
  for (const ClauseId id : kb_->clauses_for(literal)) {
    if (kb_->clauses[id].kind <= ClauseKind::Gate && (except == kNone || kb_->clauses[id].rule != except))
      disjuncts.push_back(fires(id));
  }
  return graph_->any(std::move(disjuncts));
}

// By the case itself, or for a value, by its attribute's having that value from a sum.
Expr Translation::stated(Literal literal) const {
  const Atom atom = literal.atom();
  const AtomInfo& info = kb_->atoms[atom];
  if (info.kind == AtomKind::Value && literal.positive()) {
    const Quantity& own = quantity(info.owner());
    if (own.unlisted == kFalse) return kFalse;
    return graph_->all({own.unlisted, graph_->compare(Comparator::Equal, own.unlisted_value,
                                                      constant_for(*graph_, *kb_, kb_->value(atom)))});
  }
  const Given& own = given(kb_->subject(atom));
  if (info.kind == AtomKind::Name && !info.is_attribute())
    return graph_->all({own.known, literal.positive() ? own.value : !own.value});
  const auto excluded = std::ranges::find(own.excluded, atom, &std::pair<Atom, Expr>::first);
  return excluded == own.excluded.end() ? kFalse : excluded->second;
}

Expr Translation::is_spared(Atom atom) const {
  const Given& own = given(kb_->subject(atom));
  std::vector<Expr> disjuncts{kb_->atoms[atom].is_attribute() ? own.known : stated(Literal::of(atom))};
  for (const auto& [open, condition] : own.kept_open) disjuncts.push_back(open == atom ? condition : kFalse);
  return graph_->any(std::move(disjuncts));
}

Expr Translation::ruled_out(Atom atom) {
  const AtomInfo& name = kb_->atoms[kb_->subject(atom)];
  if (kb_->is_open(atom, options_.closed_world) ||
      (options_.inputs_only && name.is_public() && !name.relational))
    return kFalse;
  if (unfounded_.empty() && self_supporting_.contains(atom)) find_unfounded();
  if (const auto found = unfounded_.find(atom); found != unfounded_.end()) return found->second;
  std::vector<Expr> needs{!is_spared(atom)};
  for (const ClauseId id : kb_->clauses_for(Literal::of(atom))) needs.push_back(dead_[id]);
  return graph_->all(std::move(needs));
}

Expr Translation::has_no_value(Atom name) const {
  const AtomInfo& info = kb_->atoms[name];
  if (!info.is_attribute() || kb_->is_computed(name) || info.method == Method::Sum ||
      (info.input && kb_->asking(name).choices.empty()))
    return kFalse;
  if (info.method == Method::Formula) return holds(Literal::of(name, false));
  std::vector<Expr> needs{!holds(name)};
  if (info.is_tally() || !kb_->lists.empty() || !kb_->lookups.empty()) {
    for (const ClauseId id : kb_->clauses_for(Literal::of(name))) needs.push_back(dead_[id]);
  }
  for (const Atom value : info.is_tally() ? std::vector<Atom>() : kb_->attribute(name).values)
    needs.push_back(holds(Literal::of(value, false)));
  return graph_->all(std::move(needs));
}

void Translation::add_clashes() {
  for (ClauseId id{0}; id < kb_->clause_count(); ++id) {
    if (kb_->clauses[id].is_never()) clashes.push_back(met_[id]);
  }
  for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
    if (kb_->atoms[atom].is_hidden() || kb_->atoms[atom].is_attribute()) continue;
    const Literal yes = Literal::of(atom);
    const Expr denied = concluded(~yes);
    if (denied != kFalse || kb_->atoms[atom].kind == AtomKind::Value || concluded(yes) != kFalse)
      clashes.push_back(
          graph_->all({graph_->any({stated(yes), concluded(yes)}), graph_->any({stated(~yes), denied})}));
  }
  add_failures_and_rivals();
  std::erase(clashes, kFalse);
  conflict = graph_->any(clashes);
}

std::optional<Expr> Translation::holds_without(Literal head, RuleId rule) const {
  const Atom name = kb_->subject(head.atom());
  if (!head.positive() || is_on_cycle_[Literal::of(name).code] || kb_->atoms[name].method != Method::Stated)
    return std::nullopt;
  return graph_->any({stated(head), concluded(head, rule)});
}

Expr Translation::differs(Atom atom, const Translation& other, Atom others) const {
  const auto unlike = [&](Expr one, Expr two) { return graph_->either(one, !two, two); };
  const Expr value = kb_->atoms[atom].is_attribute()
                         ? graph_->all({holds(atom), graph_->compare(Comparator::Unequal, number(atom),
                                                                     other.number(others))})
                         : unlike(holds(Literal::of(atom, false)), other.holds(Literal::of(others, false)));
  return graph_->any({unlike(holds(atom), other.holds(others)), value});
}

}  // namespace hornbook
