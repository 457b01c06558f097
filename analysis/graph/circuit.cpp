#include "analysis/graph/circuit.hpp"

#include <algorithm>
#include <unordered_map>

namespace hornbook {
namespace {

constexpr std::size_t kMostEdges = 30'000'000;

std::optional<bool> outcome(const KnowledgeBase& kb, Atom comparison, const Value& value) {
  const Value result =
      kb.computation(comparison).evaluate([&](Atom /*name*/) -> const Value& { return value; }).value;
  return is_known(result) ? std::optional(std::get<bool>(result)) : std::nullopt;
}

bool is_threshold(const KnowledgeBase& kb, Atom atom) {
  return kb.atoms[atom].kind == AtomKind::Comparison && kb.computation(atom).threshold() != nullptr &&
         !kb.is_computed(kb.body(kb.atoms[atom].label)[0].atom());
}

class Builder {
 public:
  Builder(Circuit& circuit, const Circuit::Options& options)
      : circuit_(&circuit), kb_(circuit.kb), options_(&options) {}

  void build() {
    Circuit& c = *circuit_;
    c.gates.assign(2 * kb_->atoms.size(), Gate::Or);
    never_ = gate(Gate::Or, {});
    always_ = gate(Gate::And, {});
    add_leaves();
    for (ClauseId id = 0; id < kb_->clause_count(); ++id) add_clause(id);
    for (const Attribute& attribute : kb_->attributes) add_attribute(attribute);
    add_ruling_out();
    for (Atom atom = 0; atom < kb_->atoms.size(); ++atom) {
      if (can_clash_[atom]) c.clashes.push_back(gate(Gate::And, {wire(atom, true), wire(atom, false)}));
    }
    c.conflict = gate(Gate::Or, c.clashes);
    c.inputs = Graph(c.gates.size(), [&](auto edge) {
      for (const auto& [from, to] : edges_) edge(from, to);
    });
    c.order = Components(c.inputs);
  }

 private:
  static Wire wire(Atom atom, bool positive) { return Circuit::wire(Literal::of(atom, positive)); }

  void connect(Wire gate, Wire input) {
    if (edges_.size() == kMostEdges) throw Circuit::TooLarge();
    edges_.emplace_back(gate, input);
  }

  Wire gate(Gate kind, const std::vector<Wire>& inputs) {
    if (inputs.size() == 1) return inputs[0];
    circuit_->gates.push_back(kind);
    for (const Wire input : inputs) connect(size32(circuit_->gates) - 1, input);
    return size32(circuit_->gates) - 1;
  }

  void add_leaf(Literal literal) {
    connect(Circuit::wire(literal), circuit_->given[literal.code] = gate(Gate::Leaf, {}));
  }

  void add_leaves() {
    Circuit& c = *circuit_;
    c.given.assign(2 * kb_->atoms.size(), kNone);
    c.not_given.assign(kb_->atoms.size(), kNone);
    can_clash_.resize(kb_->atoms.size());
    std::vector<bool> givable(kb_->atoms.size());
    for (const Atom name : options_->givable) givable[name] = true;
    for (Atom atom = 0; atom < kb_->atoms.size(); ++atom) {
      const AtomInfo& info = kb_->atoms[atom];
      if (!info.input && !givable[kb_->subject(atom)] && info.kind != AtomKind::Comparison) continue;
      add_leaf(Literal::of(atom));
      if (!info.is_attribute()) add_leaf(Literal::of(atom, false));
      if (!kb_->is_open(atom, options_->closed_world)) c.not_given[atom] = gate(Gate::Leaf, {});
      if (info.kind == AtomKind::Name) c.names.push_back(atom);
      if (info.kind == AtomKind::Comparison && !is_threshold(*kb_, atom)) c.sums.push_back(atom);
      can_clash_[atom] = info.concluded && !info.is_hidden() && !info.is_attribute();
    }
    for (RuleId rule = 0; rule < kb_->rules.size() && options_->switches; ++rule) {
      c.on.push_back(gate(Gate::Leaf, {}));
      c.off.push_back(gate(Gate::Leaf, {}));
    }
  }

  // Row i has, for each count that can still matter, "at least that many of the first i wires".
  using Counts = std::vector<std::unordered_map<std::size_t, Wire>>;

  Wire count_at(const Counts& counts, std::size_t first, std::size_t count) const {
    if (count == 0) return always_;
    return count > first ? never_ : counts[first].at(count);
  }

  Counts counts_of(const std::vector<Wire>& wires, std::size_t need, Gate all, Gate any) {
    if (std::min(need, wires.size() + 1 - need) * wires.size() > kMostEdges / 8) throw Circuit::TooLarge();
    Counts counts(wires.size() + 1);
    for (std::size_t i = 1; i <= wires.size(); ++i) {
      for (std::size_t count = std::min(i, need); count >= 1 && count + wires.size() - i >= need; --count) {
        const Wire with_this = gate(all, {wires[i - 1], count_at(counts, i - 1, count - 1)});
        counts[i][count] = gate(any, {with_this, count_at(counts, i - 1, count)});
      }
    }
    return counts;
  }

  Wire at_least(std::size_t need, const std::vector<Wire>& wires, bool greatest = false) {
    const Gate all = greatest ? Gate::GreatestAnd : Gate::And;
    const Gate any = greatest ? Gate::GreatestOr : Gate::Or;
    if (need == 0 || need > wires.size()) return need == 0 ? always_ : never_;
    if (need == 1 || need == wires.size()) return gate(need == 1 ? any : all, wires);
    return count_at(counts_of(wires, need, all, any), wires.size(), need);
  }

  // For each wire, "at least `need` of the others", from counts before it and after it.
  std::vector<Wire> others_at_least(std::size_t need, std::vector<Wire> wires) {
    const Counts before = counts_of(wires, need, Gate::And, Gate::Or);
    std::ranges::reverse(wires);
    const Counts after = counts_of(wires, need, Gate::And, Gate::Or);
    std::vector<Wire> result;
    for (std::size_t i = 0; i < wires.size(); ++i) {
      const std::size_t later = wires.size() - 1 - i;
      std::vector<Wire> splits;
      for (std::size_t count = need - std::min(need, later); count <= std::min(need, i); ++count) {
        splits.push_back(gate(Gate::And, {count_at(before, i, count), count_at(after, later, need - count)}));
      }
      result.push_back(gate(Gate::Or, splits));
    }
    return result;
  }

  void add_clause(ClauseId id) {
    Circuit& c = *circuit_;
    const Clause& clause = kb_->clauses[id];
    std::vector<Wire> members;
    for (const Literal member : kb_->body(id)) members.push_back(Circuit::wire(member));
    Wire fires = c.met.emplace_back(at_least(clause.need, members));
    if (clause.is_never()) c.clashes.push_back(fires);
    if (clause.kind == ClauseKind::Uncertain) return;
    if (clause.kind == ClauseKind::Compute && !kb_->is_computed(kb_->heads(id)[0].atom()))
      return add_threshold(id);
    if (options_->switches && clause.kind == ClauseKind::Rule)
      fires = gate(Gate::And, {fires, c.on[clause.rule]});
    for (const Literal head : kb_->heads(id)) {
      connect(Circuit::wire(head), fires);
      if (!head.positive()) can_clash_[head.atom()] = true;
    }
    if (clause.kind != ClauseKind::Forbidding) return;
    const std::vector<Wire> forbidden = others_at_least(clause.need - 1, members);
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (const Literal member = kb_->body(id)[i]; kb_->can_be_forbidden(member))
        connect(Circuit::wire(~member), forbidden[i]);
    }
  }

  void add_threshold(ClauseId id) {
    const Atom comparison = kb_->heads(id)[0].atom();
    if (!is_threshold(*kb_, comparison)) return;
    for (const Atom value : kb_->attribute(kb_->body(id)[0].atom()).values) {
      if (kb_->atoms[value].concluded)
        connect(wire(comparison, outcome(*kb_, comparison, kb_->value(value)) == true), wire(value, true));
    }
  }

  void add_attribute(const Attribute& attribute) {
    std::vector<Wire> values;
    for (const Atom value : attribute.values)
      connect(wire(attribute.atom, true), values.emplace_back(wire(value, true)));
    if (const Wire other = circuit_->given[Literal::of(attribute.atom).code]; other != kNone)
      values.push_back(other);
    if (values.size() < 2) return;
    const std::vector<Wire> excluded = others_at_least(1, values);
    for (std::size_t i = 0; i < attribute.values.size(); ++i) {
      connect(wire(attribute.values[i], false), excluded[i]);
      if (kb_->atoms[attribute.atom].concluded) can_clash_[attribute.values[i]] = true;
    }
  }

  void add_ruling_out() {
    const auto& circles = kb_->circles();
    const auto circle = [&](Atom atom) { return circles.empty() ? kNone : circles[atom]; };
    std::vector<Wire> ruled_out(kb_->atoms.size(), kNone);
    for (Atom atom = 0; atom < kb_->atoms.size(); ++atom) {
      if (kb_->is_open(atom, options_->closed_world)) continue;
      connect(wire(atom, false),
              ruled_out[atom] = gate(circle(atom) == kNone ? Gate::And : Gate::GreatestAnd, {}));
      if (circuit_->not_given[atom] != kNone) connect(ruled_out[atom], circuit_->not_given[atom]);
    }
    for (ClauseId id = 0; id < kb_->clause_count(); ++id) {
      const auto closed = [&](Literal literal) {
        return literal.positive() && ruled_out[literal.atom()] != kNone;
      };
      const auto on_circle = [&](Literal literal) {
        return closed(literal) && circle(literal.atom()) != kNone;
      };
      if (std::ranges::none_of(kb_->heads(id), closed)) continue;
      const bool greatest = std::ranges::any_of(kb_->heads(id), on_circle);
      std::vector<Wire> failures;
      for (const Literal member : kb_->body(id)) {
        failures.push_back(Circuit::wire(~member));
        if (greatest && on_circle(member))
          failures.back() = gate(Gate::GreatestOr, {failures.back(), ruled_out[member.atom()]});
      }
      const Clause& clause = kb_->clauses[id];
      Wire dead = at_least(failures.size() + 1 - clause.need, failures, greatest);
      if (options_->switches && clause.kind == ClauseKind::Rule) {
        dead = gate(greatest ? Gate::GreatestOr : Gate::Or, {dead, circuit_->off[clause.rule]});
      }
      for (const Literal head : kb_->heads(id)) {
        if (closed(head)) connect(ruled_out[head.atom()], dead);
      }
    }
  }

  Circuit* circuit_;
  const KnowledgeBase* kb_;
  const Circuit::Options* options_;
  LargeVector<std::pair<Wire, Wire>> edges_;
  std::vector<bool> can_clash_;
  Wire never_ = kNone;
  Wire always_ = kNone;
};

}  // namespace

Circuit::Circuit(const KnowledgeBase& base, const Options& options) : kb(&base) {
  Builder(*this, options).build();
}

std::vector<Wire> Circuit::leaves(Atom name, std::span<const Fact> facts) const {
  Facts with_default;
  if (kb->atoms[name].has_default &&
      std::ranges::none_of(facts, [&](const Fact& fact) { return kb->sets_default_aside(fact, name); })) {
    with_default.assign(facts.begin(), facts.end());
    with_default.push_back({kb->name(name), kb->asking(name).fallback});
    facts = with_default;
  }
  std::vector<Wire> result;
  std::vector<Atom> kept_open;
  for (const Fact& fact : facts) {
    const Literal literal = kb->literal_of(fact);
    kept_open.push_back(kb->kept_open_by(fact));
    if (!is_known(fact.value) || !fact.is_certain() || (fact.excludes && !literal.exists())) continue;
    result.push_back(given[(literal.exists() ? literal : Literal::of(name)).code]);
    if (fact.excludes || kb->atoms[name].type != Type::Number) continue;
    for (const ClauseId user : kb->watchers[Literal::of(name).code]) {
      const Atom comparison = kb->heads(user)[0].atom();
      if (is_threshold(*kb, comparison))
        result.push_back(given[Literal::of(comparison, outcome(*kb, comparison, fact.value) == true).code]);
    }
  }
  if (kb->atoms[name].is_attribute() && kb->atoms[name].input) return result;
  for (const Atom atom : kb->atoms[name].is_attribute() ? kb->attribute(name).values : std::vector{name}) {
    if (not_given[atom] != kNone && std::ranges::count(kept_open, atom) == 0)
      result.push_back(not_given[atom]);
  }
  return result;
}

}  // namespace hornbook
