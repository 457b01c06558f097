#include "rules_lang/check/dates.hpp"

#include <algorithm>
#include <unordered_map>

#include "rules_lang/check/expressions.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// An edge says: if this is a date, so is that.
class DateGraph {
 public:
  explicit DateGraph(Draft& draft) : draft_(&draft) {}

  void visit(Node node) {
    const Node first = node.first();
    if (node.is(Syntax::Sum) && node.part(Syntax::Duration)) lead(kDate, first);
    if (const Function* callee = callee_of(node, *draft_)) {
      Node argument = first.next();
      for (std::size_t place = 0; place < callee->signature.arity && argument; ++place, ++argument) {
        if (callee->signature.parameters.at(place) == Type::Date) lead(kDate, argument);
      }
    }
    if (const Callee* callee = draft_->callee(node)) {
      Node argument = first;
      for (const Parameter& parameter : draft_->parameters[callee->function]) {
        if (++argument; parameter.type == Type::Date && draft_->is_computed(argument)) lead(kDate, argument);
      }
    }
    if (draft_->is_over_time(node) && draft_->is_computed(node.last())) lead(kDate, node.last());
    if (node.is(Syntax::Interval)) {
      tie(first.next(), first.next().next());
      tie(first, first.next());
      if (node.part(Syntax::Duration)) lead(kDate, first.next());
    }
    if (picks_one(node, *draft_)) vertex_of(node);
    if (node.is(Syntax::Let)) tie(first, first.next());
    if (node.is(Syntax::Comparison) && first.next().next())
      visit_comparison(first, first.next(), node.last());
    for (const Node child : node) {
      if (child.first()) visit(child);
    }
  }

  bool decide() {
    std::vector<bool> is_reached(vertices_.size());
    for (std::vector<std::uint32_t> open{kDate}; !open.empty();) {
      const Vertex& vertex = vertices_[open.back()];
      open.pop_back();
      for (const std::uint32_t next : vertex.next) {
        const Node name = vertices_[next].name;
        const bool may_be =
            !name || draft_->type_of(name) == Type::Undecided || draft_->type_of(name) == Type::Date;
        if (may_be && !is_reached[next]) open.push_back(next);
        is_reached[next] = is_reached[next] || may_be;
      }
    }
    bool has_new = false;
    for (std::size_t i = 0; i < vertices_.size(); ++i) {
      if (!is_reached[i] || !vertices_[i].name) continue;
      has_new = has_new || draft_->type_of(vertices_[i].name) == Type::Undecided;
      reporting(draft_->report, [&] { draft_->require_type(vertices_[i].name, Type::Date); });
    }
    return has_new && draft_->report.errors() == 0;
  }

 private:
  struct Vertex {
    Node name{};
    std::vector<std::uint32_t> next{};
  };

  static constexpr std::uint32_t kDate = 0;

  // After `=`, a word is a value unless it is known to name a date.
  void visit_comparison(Node left, Node sign, Node right) {
    if (right.is(Syntax::Variable) && draft_->callee(left) != nullptr) lead(vertex_of(right), left);
    if (sign.kind() >= Syntax::Equal && (left.is(Syntax::Variable) || right.is(Syntax::Variable))) return;
    if (sign.kind() < Syntax::Equal || is_arithmetic(left, *draft_) || !right.is_word() ||
        is_word(right.source(), "today"))
      return tie(left, right);
    if (!is_date(right, *draft_)) lead(vertex_of(right), left);
  }

  // kNone for what can only be a number.
  std::uint32_t vertex_of(Node node) {
    if (node.is(Syntax::Item) || node.is(Syntax::ValueOf)) return vertex_of(node.first());
    if (node.is(Syntax::Variable)) return draft_->held_by(node) == Type::Date ? kDate : kNone;
    if (is_date(node, *draft_) || (node.is(Syntax::Sum) && node.part(Syntax::Duration))) return kDate;
    if (const Function* callee = callee_of(node, *draft_);
        callee != nullptr && callee->signature.result == Type::Date)
      return kDate;
    if (!picks_one(node, *draft_) && (!node.is_name() || callee_of(node, *draft_) != nullptr)) return kNone;
    const auto [known, is_new] = ids_.try_emplace(
        picks_one(node, *draft_) ? "(" + std::to_string(node.span().begin) : draft_->key_of(node),
        size32(vertices_));
    const std::uint32_t vertex = known->second;
    if (!is_new) return vertex;
    vertices_.push_back({picks_one(node, *draft_) ? Node() : node});
    if (!picks_one(node, *draft_) && draft_->type_of(node) == Type::Date)
      vertices_[kDate].next.push_back(vertex);
    for (Node argument = picks_one(node, *draft_) ? node.first().next() : Node(); argument; ++argument)
      tie(node, argument);
    return vertex;
  }

  void lead(std::uint32_t from, Node to) {
    const std::uint32_t target = vertex_of(to);
    if (from != kNone && target != kNone) vertices_[from].next.push_back(target);
  }

  void tie(Node one, Node other) {
    lead(vertex_of(one), other);
    lead(vertex_of(other), one);
  }

  Draft* draft_;
  std::vector<Vertex> vertices_{Vertex{}};
  std::unordered_map<std::string, std::uint32_t> ids_;
};

}  // namespace

bool mentions_dates(const SyntaxTree& tree) {
  return std::ranges::any_of(tree.cells, [&](const SyntaxTree::Cell& cell) {
    return cell.kind == Syntax::Duration || cell.kind == Syntax::FromTo || cell.kind == Syntax::Of ||
           (cell.kind == Syntax::Word && Date::has_shape(tree.file->at(cell.span)));
  });
}

bool infer_dates(const std::vector<Node>& statements, Draft& draft) {
  DateGraph graph(draft);
  for (const Node statement : statements) graph.visit(statement);
  return graph.decide();
}

void declare_today(Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const Atom today = kb.find({"today"});
  if (today == kNone || kb.atoms[today].type != Type::Date || kb.atoms[today].concluded ||
      kb.atoms[today].method != Method::Stated)
    return;
  const auto [place, is_new] = kb.declared.try_emplace(today, size32(kb.declarations));
  if (is_new) kb.declarations.push_back({.span = {kb.atoms[today].mention, kb.atoms[today].mention}});
  if (kb.declarations[place->second].role != Declaration::Role::Goal) return;
  kb.declarations[place->second].role = Declaration::Role::Ask;
  kb.atoms[today].declared = true;
  kb.today = today;
}

}  // namespace hornbook
