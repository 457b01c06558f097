#include "rules_lang/check/variable_types.hpp"

#include <bit>
#include <map>

#include <numeric>
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/syntax/constants.hpp"

namespace hornbook {
namespace {

class ConstantFlow {
 public:
  explicit ConstantFlow(Draft& draft) : draft_(&draft), kb_(&draft.kb) {}

  void read(const Structure& structure) {
    std::vector<Bound> in_block;
    const auto bound_in = [&](std::uint32_t block) { return block == kNone ? Bound() : in_block[block]; };
    for (const Structure::Block& block : structure.blocks)
      in_block.push_back(structure.is_function(size32(in_block))
                             ? parameters_of(block.function)
                             : read(block.condition, bound_in(block.outer)));
    const auto has_variable = [](const WrittenRule& rule) {
      return rule.block != kNone || rule.statement.contains(Syntax::Variable);
    };
    if (mentions_.empty() && std::ranges::none_of(structure.rules, has_variable)) return;
    for (const WrittenRule& rule : structure.rules) read(rule.statement, bound_in(rule.block));

    // Plain facts and declarations have left no syntax.
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      const auto tuple = kb_->atoms[atom].relational ? kb_->tuple(atom) : std::span<const std::uint32_t>();
      for (std::size_t i = 1; i < tuple.size(); ++i) reach(place(tuple[0], i), kb_->constant(tuple[i]));
    }
    for (std::uint32_t id = 0; id < kb_->predicates.size(); ++id) {
      if (kb_->predicates[id].list == kNone) continue;
      for (const Value& choice : kb_->list_choices(kb_->predicates[id]))
        reach(place(id, kb_->predicates[id].arity), constant_text(choice));
    }
  }

  void decide() {
    std::vector<std::uint32_t> changed(vertices_.size());
    std::iota(changed.begin(), changed.end(), 0U);
    while (!changed.empty()) {
      const Vertex& from = vertices_[changed.back()];
      changed.pop_back();
      for (const std::uint32_t to : from.next) {
        if ((from.types & ~vertices_[to].types) != 0) changed.push_back(to);
        vertices_[to].types |= from.types;
      }
    }
    for (const auto& [offset, vertex] : mentions_) {
      if (const unsigned types = vertices_[vertex].types; std::has_single_bit(types))
        draft_->variable_types[offset] = static_cast<Type>(std::countr_zero(types));
    }
  }

 private:
  // A variable, or one place of a predicate.
  struct Vertex {
    unsigned types = 0;  // a bit for each
    std::vector<std::uint32_t> next{};
  };
  using Bound = std::map<std::string, std::uint32_t>;

  std::uint32_t add_vertex() {
    vertices_.emplace_back();
    return size32(vertices_) - 1;
  }

  std::uint32_t place(std::uint32_t predicate, std::size_t index) {
    const auto [known, is_new] = places_.try_emplace({predicate, index});
    return is_new ? known->second = add_vertex() : known->second;
  }

  void reach(std::uint32_t vertex, Type type) {
    vertices_[vertex].types |= 1U << static_cast<unsigned>(type);
  }
  void reach(std::uint32_t vertex, std::string_view constant) {
    const Value value = read_ordered(constant);
    reach(vertex, is_known(value) ? type_of(value) : Type::Choice);
  }

  std::uint32_t variable(Node node, Bound& bound) {
    const auto [known, is_new] = bound.try_emplace(kb_->names.key(node.source()));
    if (is_new || node.source() == kAnything) known->second = add_vertex();
    return mentions_.emplace_back(node.span().begin, known->second).second;
  }

  // A parameter is a place of no predicate. It holds what the calls give it, unless its type is known.
  std::uint32_t parameter(const Parameter& each) { return place(kNone, each.variable.span().begin); }

  Bound parameters_of(std::uint32_t function) {
    Bound bound;
    for (const Parameter& each : draft_->parameters[function]) {
      bound[kb_->names.key(each.variable.source())] = parameter(each);
      if (each.type != Type::Undecided) reach(parameter(each), each.type);
      variable(each.variable, bound);
    }
    return bound;
  }

  // What is written flows to the vertex.
  void pour(Node written, std::uint32_t vertex, Bound& bound) {
    if (written.is(Syntax::Variable)) {
      const std::uint32_t from = variable(written, bound);
      vertices_[from].next.push_back(vertex);
    } else if (!draft_->is_computed(written)) {
      reach(vertex, written.text());
    } else if (const Type type = argument_type(written, *draft_); type > Type::YesNo) {
      reach(vertex, type);
    }
  }

  void visit_call(Node node, const Callee& callee, Bound& bound) {
    Node argument = node.first();
    for (const Parameter& each : draft_->parameters[callee.function]) {
      if (++argument; each.type == Type::Undecided) pour(argument, parameter(each), bound);
    }
  }

  void visit_interval(Node node, Bound& bound) {
    const Interval range(node, *draft_);
    const std::uint32_t own = variable(range.variable, bound);
    if (range.type != Type::Undecided) return reach(own, range.type);
    for (const Node end : {range.first, range.last}) pour(end, own, bound);
  }

  Bound read(Node node, Bound bound) {
    std::vector<Node> aggregates;
    visit(node, false, bound, aggregates);
    for (const Node aggregate : aggregates) {
      for (const Node item : aggregate) read(item, bound);
    }
    return bound;
  }

  void visit(Node node, bool concludes, Bound& bound, std::vector<Node>& aggregates) {
    if (node.is_aggregate()) return aggregates.push_back(node);
    if (const Callee* callee = draft_->callee(node)) {
      visit_call(node, *callee, bound);
    } else if (node.is(Syntax::Applied) && callee_of(node, *draft_) == nullptr) {
      visit_relation(node, concludes, bound);
    }
    if (node.is(Syntax::Interval)) visit_interval(node, bound);
    if (node.is(Syntax::Variable)) variable(node, bound);
    const bool is_equation = node.is(Syntax::Comparison) && node.first().next().is(Syntax::Equal);
    if (is_equation && node.last().is(Syntax::Variable) && is_ordered(draft_->type_of(node.first())))
      reach(variable(node.last(), bound), draft_->type_of(node.first()));
    for (const Node child : node)
      visit(child, !node.is(Syntax::Applied) && is_conclusion(child, node, concludes), bound, aggregates);
  }

  void visit_relation(Node node, bool concludes, Bound& bound) {
    const auto [known, is_new] = predicates_.try_emplace(draft_->key_of(node));
    if (is_new) known->second = draft_->find_predicate(node);
    if (known->second == kNone)
      known->second = size32(kb_->predicates) + size32(predicates_);  // It has no id yet.
    std::size_t index = 1;
    for (Node argument = node.first().next(); argument; ++argument) {
      const std::uint32_t own = place(known->second, index++);
      if (!argument.is(Syntax::Variable) && (concludes || !draft_->is_computed(argument)))
        pour(argument, own, bound);
      if (!argument.is(Syntax::Variable)) continue;
      const std::uint32_t other = variable(argument, bound);
      vertices_[concludes ? other : own].next.push_back(concludes ? own : other);
    }
  }

  Draft* draft_;
  const KnowledgeBase* kb_;
  std::vector<Vertex> vertices_;
  std::unordered_map<std::string, std::uint32_t> predicates_;
  std::map<std::pair<std::uint32_t, std::size_t>, std::uint32_t> places_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> mentions_;  // an offset, and the variable there
};

}  // namespace

void infer_variable_types(const Structure& structure, Draft& draft) {
  draft.variable_types.clear();
  ConstantFlow flow(draft);
  flow.read(structure);
  flow.decide();
}

}  // namespace hornbook
