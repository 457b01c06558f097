#include "analysis/search/explorer.hpp"

#include <algorithm>

namespace hornbook {
namespace {

Circuit::Options options_for(const Session& session, bool switches, const std::vector<Atom>& kept,
                             std::vector<bool>& settable) {
  const KnowledgeBase& kb = session.kb();
  Circuit::Options options{session.semantics().closed_world, {}, switches};
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    settable.push_back(is_settable(kb, atom));
    if (settable.back()) options.givable.push_back(atom);
  }
  for (const Atom name : kept) settable[name] = false;
  for (const Fact& fact : session.facts()) options.givable.push_back(kb.find(fact.name));
  return options;
}

}  // namespace

bool is_settable(const KnowledgeBase& kb, Atom name) {
  const AtomInfo& info = kb.atoms[name];
  if (info.kind != AtomKind::Name || info.input) return info.kind == AtomKind::Name;
  // The instances that it would set off are missing.
  if (!info.possible && !kb.templates.empty()) return false;
  return info.relational && !info.concluded && !info.declared && !kb.predicates[kb.tuple(name)[0]].concluded;
}

Explorer::Explorer(const Session& session, bool switches, Budget& budget, const std::vector<Atom>& kept)
    : budget_(&budget),
      circuit_(session.kb(), options_for(session, switches, kept, settable_)),
      domains_(domains_of(circuit_, session, settable_)),
      sums_(session.kb()),
      solver_(static_cast<int>(circuit_.gates.size()), budget),
      sums_hold_(solver_.fresh()),
      wires_(circuit_.gates.size()) {
  std::vector<std::vector<int>> reasons(circuit_.gates.size());  // by leaf: the choices that turn it on
  for (Domain& domain : domains_) encode(domain, reasons);
  std::vector<bool> is_free(circuit_.gates.size());
  const auto free_pair = [&](Wire one, Wire other) {
    is_free[one] = is_free[other] = true;
    solver_.add({-variable(one), -variable(other)});
  };
  for (const Atom sum : circuit_.sums)
    free_pair(circuit_.given[Literal::of(sum).code], circuit_.given[Literal::of(sum, false).code]);
  for (std::size_t rule = 0; rule < circuit_.on.size(); ++rule) {
    free_pair(circuit_.on[rule], circuit_.off[rule]);
    solver_.add({variable(circuit_.on[rule]), variable(circuit_.off[rule])});
  }
  for (Wire wire = 0; wire < circuit_.gates.size(); ++wire) {
    std::vector<int> inputs = std::move(reasons[wire]);
    for (const Wire input : circuit_.inputs[wire]) inputs.push_back(variable(input));
    if (!is_free[wire]) solver_.define(variable(wire), is_and(circuit_.gates[wire]), std::move(inputs));
  }
  for (const Atom sum : circuit_.sums) tie_to_sources(sum);
  fix_constants();
}

// A comparison is decided only when all its numbers have values. Then it is, unless it divides.
void Explorer::tie_to_sources(Atom sum) {
  const int decided = solver_.gate(false, {variable(Literal::of(sum)), variable(Literal::of(sum, false))});
  const Sums::Sources sources = sums_.sources(sum);
  std::vector<int> decided_or_lacking{decided};
  for (const Atom source : sources.names) {
    solver_.add({-decided, variable(Literal::of(source))});
    decided_or_lacking.push_back(-variable(Literal::of(source)));
  }
  if (!sources.divides) solver_.add(decided_or_lacking);
}

void Explorer::encode(Domain& domain, std::vector<std::vector<int>>& reasons) {
  std::vector<int> variables;
  std::size_t size = 0;
  for (Choice& choice : domain.choices) {
    variables.push_back(choice.variable = solver_.fresh());
    const std::vector<Wire> leaves = circuit_.leaves(domain.name, choice.facts);
    for (const Wire leaf : leaves) reasons[leaf].push_back(choice.variable);
    if ((size += leaves.size()) > 10'000'000) throw Circuit::TooLarge();
  }
  solver_.add(variables);
  solver_.add({-solver_.count(variables, 2)[2]});
}

// The circuit is monotone: what is off with every leaf on is always off, and the reverse.
void Explorer::fix_constants() {
  for (Wire wire = 0; wire < wires_.size(); ++wire) {
    if (circuit_.gates[wire] == Gate::Leaf) wires_[wire].set(1);
  }
  evaluate(circuit_, wires_);
  for (Wire wire = 0; wire < wires_.size(); ++wire) {
    if (wires_[wire][0] == wires_[wire][1]) solver_.add({wires_[wire][0] ? variable(wire) : -variable(wire)});
  }
}

Outcome Explorer::find(std::vector<int> assumptions, const std::vector<Wire>& watched) {
  const Outcome free = find_founded(assumptions, watched);
  if (free != Outcome::Found || !correct_sums()) return free;
  assumptions.push_back(sums_hold_);
  while (find_founded(assumptions, watched) == Outcome::Found) {
    if (!correct_sums()) return Outcome::Found;
  }
  return Outcome::Undecided;
}

Outcome Explorer::find_founded(const std::vector<int>& assumptions, const std::vector<Wire>& watched) {
  while (true) {
    const Outcome outcome = solver_.solve(assumptions);
    if (outcome != Outcome::Found) return outcome;
    model_.resize(wires_.size());
    for (Wire wire = 0; wire < wires_.size(); ++wire) {
      model_[wire] = solver_.value(variable(wire));
      wires_[wire].words[0] = model_[wire] ? 1 : 0;
    }
    chosen_.clear();
    for (const Domain& domain : domains_) {
      const auto picked = std::ranges::find_if(
          domain.choices, [&](const Choice& each) { return solver_.value(each.variable); });
      chosen_.push_back(static_cast<std::size_t>(picked - domain.choices.begin()));
    }
    budget_->spend(circuit_.inputs.edges());
    evaluate(circuit_, wires_);
    // A cycle that is wrong where the question does not look does no harm.
    const auto holds = [&](int literal) {
      const auto wire = static_cast<Wire>(std::abs(literal) - 1);
      return wire >= wires_.size() || is_on(wire) == (literal > 0);
    };
    const auto is_right = [&](Wire wire) { return model_[wire] == is_on(wire); };
    if (std::ranges::all_of(assumptions, holds) && std::ranges::all_of(watched, is_right))
      return Outcome::Found;
    add_loop_formulas();
  }
}

// Among the wires that the model has wrong, each set that leads to no other gets a formula.
void Explorer::add_loop_formulas() {
  std::vector<Wire> wrong;
  std::vector<std::uint32_t> place(wires_.size(), kNone);
  for (Wire wire = 0; wire < wires_.size(); ++wire) {
    if (model_[wire] == is_on(wire)) continue;
    place[wire] = size32(wrong);
    wrong.push_back(wire);
  }
  Graph graph;
  for (const Wire wire : wrong) {
    for (const Wire input : circuit_.inputs[wire]) {
      if (place[input] != kNone && model_[input] == model_[wire]) graph.add_edge(place[input]);
    }
    graph.end_node();
  }
  const Components components(graph);
  for (const Wire wire : wrong) place[wire] = components.of[place[wire]];
  for (std::uint32_t component = 0; component < components.members.size(); ++component) {
    std::vector<Wire> loop;
    bool closed = true;
    for (const std::uint32_t node : components.members[component]) {
      loop.push_back(wrong[node]);
      closed = closed && std::ranges::all_of(graph[node], [&](std::uint32_t next) {
                 return components.of[next] == component;
               });
    }
    if (closed) add_loop_formula(loop, model_[loop[0]], place);
  }
}

// A loop can be on only if one of its `or` gates has an outside input on; and off, likewise with `and`.
void Explorer::add_loop_formula(std::span<const Wire> loop, bool claimed,
                                const std::vector<std::uint32_t>& place) {
  const int sign = claimed ? 1 : -1;
  std::vector<int> outside;
  for (const Wire wire : loop) {
    if (is_and(circuit_.gates[wire]) == claimed) continue;
    for (const Wire input : circuit_.inputs[wire]) {
      if (place[input] != place[wire]) outside.push_back(sign * variable(input));
    }
  }
  const int supported = solver_.gate(false, std::move(outside));
  for (const Wire wire : loop) solver_.add({-sign * variable(wire), supported});
}

// Tells the solver what the comparisons come to for the numbers it chose. False if it had them all right.
bool Explorer::correct_sums() {
  if (is_exact()) return false;
  std::unordered_map<Atom, int> picks;
  for (std::size_t i = 0; i < domains_.size(); ++i) {
    if (!domains_[i].in_sums) continue;
    const Choice& choice = domains_[i].choices[chosen_[i]];
    const auto stated = std::ranges::find_if(
        choice.facts, [](const Fact& fact) { return fact.is_certain() && !fact.excludes; });
    sums_.set(domains_[i].name, stated == choice.facts.end() ? Value() : stated->value);
    picks[domains_[i].name] = choice.variable;
  }
  for (const Attribute& attribute : circuit_.kb->attributes) {
    if (!circuit_.kb->atoms[attribute.atom].concluded || attribute.computation != kNone) continue;
    const auto held = std::ranges::find_if(
        attribute.values, [&](Atom value) { return is_on(Circuit::wire(Literal::of(value))); });
    if (held != attribute.values.end()) {
      sums_.set(attribute.atom, circuit_.kb->value(*held));
      picks[attribute.atom] = variable(Literal::of(*held));
    } else if (!is_on(Circuit::wire(Literal::of(attribute.atom)))) {
      sums_.set(attribute.atom, {});
      picks[attribute.atom] = -variable(Literal::of(attribute.atom));
    }
  }
  sums_.compute_lets();
  bool corrected = false;
  for (const Atom sum : circuit_.sums) {
    const Value result = sums_.value(circuit_.kb->computation(sum));
    for (const bool positive : {true, false}) {
      const Wire leaf = circuit_.given[Literal::of(sum, positive).code];
      if (model_[leaf] == (result == Value(positive))) continue;
      std::vector<int> clause{-sums_hold_, model_[leaf] ? -variable(leaf) : variable(leaf)};
      for (const Atom source : sums_.sources(sum).names) {
        if (picks.contains(source)) clause.push_back(-picks[source]);
      }
      solver_.add(clause);
      corrected = true;
    }
  }
  return corrected;
}

}  // namespace hornbook
