#include "consult/relevance.hpp"

#include <numeric>

#include <set>
#include "analysis/graph/case_lanes.hpp"
#include "analysis/search/case_space.hpp"
#include "explain/open_inputs.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostLiterals = 5000;

// For each value of a goal, the cases that give it and are consistent.
using Outcomes = std::vector<Lanes>;

bool differ(const Outcomes& one, const Outcomes& other) {
  Lanes consistent;
  for (const Lanes& cases : other) consistent |= cases;
  for (std::size_t i = 0; i < one.size(); ++i) {
    if ((one[i] & consistent & ~other[i]).any()) return true;
  }
  return false;
}

// All but the plain answers to questions, which change too often to be built in.
Facts built_in_facts(const Session& session) {
  Facts facts = session.facts();
  std::erase_if(facts, [&](const Fact& fact) {
    return !is_known(fact.value) ||
           (!fact.excludes && session.kb().atoms[session.kb().find(fact.name)].input);
  });
  return facts;
}

}  // namespace

struct Relevance::Wiring {
  struct Input {
    Atom name;
    Expr is_given;
    Expr value;
    std::vector<Number> values{};  // worth trying; 1 is yes
  };

  Wiring(const Session& session, Facts facts)
      : base(session.base()),
        built_in(std::move(facts)),
        is_closed(session.semantics().closed_world),
        meaning(graph, *base, symbolic_inputs(), {is_closed}),
        lanes(graph, roots()) {
    for (Input& input : inputs)
      input.values = base->atoms[input.name].is_attribute() ? lanes.values_worth_trying(input.value)
                                                            : std::vector{Number(1), Number()};
  }

  Givens symbolic_inputs() {
    Givens givens = givens_of(graph, *base, built_in);
    CaseSpace space(graph);
    for (Atom atom{0}; atom < base->atoms.size(); ++atom) {
      if (base->atoms[atom].kind != AtomKind::Name || !base->atoms[atom].input) continue;
      const CaseSpace::Input& input = space.input(*base, atom, false);
      givens[atom].known = input.is_given;
      givens[atom].value = input.value;
      inputs.push_back({atom, input.is_given, input.value});
    }
    return givens;
  }

  std::vector<Expr> roots() const {
    std::vector<Expr> all{meaning.conflict};
    for (std::uint32_t code = 0; code < 2 * base->atoms.size(); ++code)
      all.push_back(meaning.holds(Literal{code}));
    return all;
  }

  SharedBase base;
  Facts built_in;
  bool is_closed;
  Expressions graph;
  std::vector<Input> inputs;
  Translation meaning;
  CaseLanes lanes;
};

class Relevance::Judge {
 public:
  Judge(Wiring& wiring, const Session& session, std::size_t steps)
      : wiring_(&wiring),
        lanes_(&wiring.lanes),
        kb_(&session.kb()),
        steps_(steps),
        owners_(lanes_->circuit.nodes.size(), kNone) {
    add_inputs(session);
    find_constant_wires();
  }

  bool matters(Atom input, Atom goal) {
    const auto asked = std::ranges::find(variables_, input, &Variable::name);
    if (asked == variables_.end()) return true;
    const Variables varied = deciding(goal);
    return std::ranges::any_of(varied, [&](std::uint32_t each) {
      const Variable& variable = variables_[each];
      if (variable.name != kNone && kb_->atoms[variable.name].is_list) return true;
      return (&variable == &*asked || std::ranges::binary_search(variable.cone, asked->value.node()) ||
              std::ranges::binary_search(variable.cone, asked->is_given.node())) &&
             changes(each, goal, varied);
    });
  }

  bool can_change(Atom goal) {
    std::vector<bool> is_seen;
    return any_block(deciding(goal), 1, [&] {
      const Outcomes now = outcomes(goal);
      is_seen.resize(now.size());
      for (std::size_t i = 0; i < now.size(); ++i) is_seen[i] = is_seen[i] || now[i].any();
      return std::ranges::count(is_seen, true) > 1;
    });
  }

 private:
  // An open input, or with no name a comparison that depends on some. Its first choice is "not given".
  struct Variable : Wiring::Input {
    std::vector<std::uint32_t> cone{};  // of a comparison

    std::size_t choices() const { return values.size() + 1; }
  };
  using Variables = std::vector<std::uint32_t>;

  void set(const Wiring::Input& input, const Number* value, const Lanes& lanes) {
    lanes_->set(input.is_given, value != nullptr, lanes);
    if (value == nullptr || input.name == kNone) return;
    kb_->atoms[input.name].is_attribute() ? lanes_->set(input.value, *value, lanes)
                                          : lanes_->set(input.value, *value == Number(1), lanes);
  }

  void choose(const Variable& variable, std::size_t choice, const Lanes& lanes) {
    set(variable, choice == 0 ? nullptr : &variable.values[choice - 1], lanes);
  }

  void add_variable(Variable variable, std::vector<Expr> leaves) {
    leaves.push_back(variable.is_given);
    for (const Expr leaf : leaves) {
      if (const std::uint32_t wire = lanes_->circuit.wire_of(leaf); wire != kNone && leaf != kTrue)
        owners_[wire] = size32(variables_);
    }
    variables_.push_back(std::move(variable));
  }

  void add_inputs(const Session& session) {
    Expressions& graph = wiring_->graph;
    std::map<Expr, Number> answers;
    std::set<std::uint32_t> open;
    for (const Wiring::Input& input : wiring_->inputs) {
      const AtomInfo& info = kb_->atoms[input.name];
      const bool is_settled = session.truth(input.name) != Truth::Unknown;
      if (!session.is_answered(input.name) && (!is_settled || info.has_default)) {
        open.insert({input.is_given.node(), input.value.node()});
        add_variable({input},
                     info.is_attribute() ? lanes_->limits_on(input.value) : std::vector{input.value});
        continue;
      }
      const Cause cause = is_settled ? session.origin(input.name).cause : Cause::None;
      if (cause != Cause::Given && cause != Cause::Assumed) {
        set(input, nullptr, ~Lanes{});
        continue;
      }
      const Expr constant = constant_for(graph, *kb_, session.value(input.name));
      answers[input.is_given] = Number(1);
      const Number value = info.is_attribute() ? *graph.value(constant) : Number(constant == kTrue ? 1 : 0);
      if (input.value != kTrue) answers[input.value] = value;
      set(input, &value, ~Lanes{});
    }
    open.erase(kTrue.node());
    Valuation answered(graph, answers);
    for (const Expr comparison : lanes_->opaque()) {
      std::vector<std::uint32_t> cone = graph.cone({&comparison, 1});
      if (std::ranges::any_of(cone, [&](std::uint32_t node) { return open.contains(node); })) {
        add_variable({{kNone, comparison, kTrue, {Number(1)}}, std::move(cone)}, {});
      } else {
        lanes_->set(comparison, answered.holds(comparison), ~Lanes{});
      }
    }
  }

  // In three values, where what is open is neither true nor false. A fixpoint counts as open.
  void find_constant_wires() {
    const Circuit& circuit = lanes_->circuit;
    truths_.resize(circuit.nodes.size());
    for (std::uint32_t wire = 0; wire < truths_.size(); ++wire) {
      const Expressions::Kind kind = circuit.gates[wire].kind;
      if (kind == Expressions::Kind::Flag && owners_[wire] == kNone)
        truths_[wire] = truth_of(circuit.wires[wire][0]);
      if (kind != Expressions::Kind::All) continue;
      const auto is = [&](bool holds) {
        return [&, holds](std::uint32_t input) {
          return truths_[input / 2] == truth_of(holds == (input % 2 == 0));
        };
      };
      if (std::ranges::all_of(circuit.inputs[wire], is(true))) truths_[wire] = Truth::True;
      if (std::ranges::any_of(circuit.inputs[wire], is(false))) truths_[wire] = Truth::False;
    }
  }

  Variables variables_under(const std::vector<Expr>& roots) const {
    std::vector<bool> is_done(truths_.size());
    std::vector<std::uint32_t> open;
    for (const Expr root : roots) open.push_back(lanes_->circuit.wire_of(root));
    std::set<std::uint32_t> found;
    while (!open.empty()) {
      const std::uint32_t wire = open.back();
      open.pop_back();
      if (is_done[wire] || truths_[wire] != Truth::Unknown) continue;
      is_done[wire] = true;
      if (owners_[wire] != kNone) found.insert(owners_[wire]);
      for (const std::uint32_t input : lanes_->circuit.inputs[wire]) open.push_back(input / 2);
    }
    return {found.begin(), found.end()};
  }

  std::vector<Atom> values_of(Atom goal) const {
    return kb_->atoms[goal].is_attribute() ? kb_->attribute(goal).values : std::vector<Atom>();
  }

  // Any other input is best left unknown, as an answer could only add a conflict. But one could replace a
  // default that does, and a comparison has no "unknown".
  Variables deciding(Atom goal) const {
    std::vector<Atom> atoms = values_of(goal);
    atoms.push_back(goal);
    std::vector<Expr> roots;
    for (const Atom atom : atoms)
      roots.insert(roots.end(),
                   {wiring_->meaning.holds(atom), wiring_->meaning.holds(Literal::of(atom, false))});
    Variables found = variables_under(roots);
    for (const std::uint32_t other : variables_under({wiring_->meaning.conflict})) {
      const Atom name = variables_[other].name;
      const bool may_conflict =
          name == kNone || kb_->atoms[name].has_default || (wiring_->is_closed && !kb_->atoms[name].is_list);
      if (may_conflict && std::ranges::count(found, other) == 0) found.push_back(other);
    }
    return found;
  }

  // Sets the leaves for each block of cases in turn, until one passes the test. Past the budget, one might.
  template <class Test>
  bool any_block(const Variables& varied, std::size_t runs, Test test) {
    const std::size_t cost = runs * truths_.size() + Lanes::kCount * varied.size();
    std::size_t cases = 1;
    for (const std::uint32_t each : varied) {
      cases *= variables_[each].choices();
      if (spent_ + cases / Lanes::kCount * cost > steps_) return true;
    }
    // In a scattered order, the first block is a fair sample, and mostly the last that is needed.
    std::size_t stride = cases * 5 / 8 + 1;
    while (std::gcd(stride, cases) != 1) ++stride;
    for (const Variable& variable : variables_) choose(variable, 0, ~Lanes{});
    std::vector<std::uint32_t> codes(std::min(cases, Lanes::kCount));
    for (std::size_t first = 0; first < cases; first += Lanes::kCount) {
      spent_ += cost;
      for (std::size_t lane = 0; lane < codes.size(); ++lane)
        codes[lane] = static_cast<std::uint32_t>((first + lane) * stride % cases);
      for (const std::uint32_t each : varied) {
        const auto count = static_cast<std::uint32_t>(variables_[each].choices());
        std::vector<Lanes> picks(count);
        for (std::size_t lane = 0; lane < codes.size(); ++lane)
          picks[std::exchange(codes[lane], codes[lane] / count) % count].set(lane);
        choose(variables_[each], 0, ~Lanes{});
        for (std::size_t choice = 1; choice < count; ++choice)
          choose(variables_[each], choice, picks[choice]);
      }
      if (test()) return true;
    }
    return false;
  }

  Outcomes outcomes(Atom goal) {
    lanes_->circuit.evaluate();
    const auto holds = [&](Atom atom, bool positive) {
      return lanes_->circuit[wiring_->meaning.holds(Literal::of(atom, positive))];
    };
    Outcomes found;
    Lanes rest = ~lanes_->circuit[wiring_->meaning.conflict];
    const auto take = [&](const Lanes& cases) {
      found.push_back(rest & cases);
      rest = rest & ~cases;
    };
    Lanes fails = kb_->atoms[goal].is_attribute() ? ~Lanes{} : holds(goal, false);
    for (const Atom value : values_of(goal)) {
      take(holds(value, true));
      fails = fails & holds(value, false);
    }
    take(holds(goal, true));
    take(fails);
    take(~Lanes{});
    return found;
  }

  bool changes(std::uint32_t variable, Atom goal, Variables others) {
    std::erase(others, variable);
    const Variable& asked = variables_[variable];
    return any_block(others, asked.choices(), [&] {
      Outcomes earlier;  // Until two differ, each case has one outcome at most.
      for (std::size_t choice = 0; choice < asked.choices(); ++choice) {
        choose(asked, choice, ~Lanes{});
        const Outcomes now = outcomes(goal);
        earlier.resize(now.size());
        if (differ(now, earlier)) return true;
        for (std::size_t i = 0; i < now.size(); ++i) earlier[i] |= now[i];
      }
      return false;
    });
  }

  Wiring* wiring_;
  CaseLanes* lanes_;
  const KnowledgeBase* kb_;
  std::size_t steps_;
  std::size_t spent_ = 0;
  std::vector<Variable> variables_;
  std::vector<std::uint32_t> owners_;  // by wire: the variable that sets it
  std::vector<Truth> truths_;          // by wire: what it is whatever they are
};

bool Relevance::can_judge(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  return kb.literals.size() + kb.atoms.size() <= kMostLiterals && obstacle_in(kb) == nullptr &&
         std::ranges::all_of(session.facts(), &Fact::is_certain);
}

Relevance::Relevance(std::shared_ptr<Wiring>& wiring, const Session& session, std::size_t steps)
    : wiring_(&wiring), session_(&session), steps_(steps), is_evidential_(evidential_atoms(session.kb())) {}

Relevance::~Relevance() = default;

Relevance::Judge& Relevance::judge() {
  if (judge_) return *judge_;
  std::shared_ptr<Wiring>& wiring = *wiring_;
  Facts facts = built_in_facts(*session_);
  if (!wiring || wiring.use_count() > 1 || wiring->base != session_->base() || wiring->built_in != facts)
    wiring = std::make_shared<Wiring>(*session_, std::move(facts));
  judge_ = std::make_unique<Judge>(*wiring, *session_, steps_);
  return *judge_;
}

// No wire tells its values apart.
bool Relevance::is_beyond(Atom goal) const {
  const KnowledgeBase& kb = session_->kb();
  const AtomInfo& info = kb.atoms[goal];
  return kb.is_computed(goal) || info.method != Method::Stated || info.is_list || is_evidential_[goal];
}

bool Relevance::matters(Atom input, std::span<const Atom> goals) {
  const auto is_open = [&](Atom goal) { return session_->truth(goal) == Truth::Unknown; };
  const AtomInfo& info = session_->kb().atoms[input];
  // No wire tells its default from a value that no rule mentions.
  if (info.is_attribute() && info.has_default && session_->kb().asking(input).choices.empty() &&
      is_open(input) && std::ranges::count(goals, input) != 0)
    return true;
  std::vector<Atom> beyond;
  std::ranges::copy_if(goals, std::back_inserter(beyond),
                       [&](Atom goal) { return is_open(goal) && is_beyond(goal); });
  std::size_t unlimited = SIZE_MAX;
  if (const auto inputs = open_inputs(*session_, beyond, unlimited);
      inputs && std::ranges::count(*inputs, input) != 0)
    return true;
  try {
    return std::ranges::any_of(
        goals, [&](Atom goal) { return is_open(goal) && !is_beyond(goal) && judge().matters(input, goal); });
  } catch (const GraphTooLarge&) {
    return true;
  }
}

bool Relevance::can_change(Atom goal) {
  return session_->truth(goal) == Truth::Unknown && !is_beyond(goal) && judge().can_change(goal);
}

}  // namespace hornbook
