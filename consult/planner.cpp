// Looks at the undecided part of the base as an and/or graph, with each answer as likely yes as no. An input
// is due when no `and` on the way to it has an earlier condition still to ask about. Of those, the one most
// likely to tip a goal is asked.
#include "consult/planner.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "consult/stuck_expressions.hpp"

namespace hornbook {
namespace {

// Once there is a question, the search for a better one stops after this many nodes.
constexpr std::size_t kHorizon = 500;

class Planner {
 public:
  Planner(const Session& session, std::span<const Atom> passed_over)
      : session_(&session),
        kb_(&session.kb()),
        passed_over_(passed_over),
        stuck_(session),
        atoms_(kb_->atoms.next_id()) {}

  std::optional<Question> plan(std::span<const Atom> goals) {
    for (const Atom goal : goals) {
      if (is_far()) break;
      if (session_->truth(goal) != Truth::Unknown) continue;
      Vertex& root = vertices_[explore(goal)];
      root.influence += 1;
      root.due = true;
    }
    std::for_each(finished_.rbegin(), finished_.rend(), [&](std::uint32_t vertex) { pass_down(vertex); });
    return best_question();
  }

  std::vector<Question> all(std::span<const Atom> goals) {
    has_question_ = true;
    horizon_ = SIZE_MAX;
    for (const Atom goal : goals) {
      if (session_->truth(goal) == Truth::Unknown) explore(goal);
    }
    std::vector<Question> questions;
    std::unordered_set<Atom> seen;
    for (const Vertex& vertex : vertices_) {
      if (vertex.askable && seen.insert(kb_->subject(Atom(vertex.node))).second)
        questions.push_back(question_at(vertex, &Vertex::finder));
    }
    return questions;
  }

 private:
  ClauseId clause_at(std::uint32_t node) const { return ClauseId(node - atoms_); }

  struct Edge {
    std::uint32_t node;
    bool positive = true;
    bool indirect = false;  // It can only rule the atom out, so it is the last resort.
    std::uint32_t vertex = kNone;
  };

  // An atom, or after the atoms a clause.
  struct Vertex {
    std::uint32_t node = 0;
    std::uint32_t first_edge = 0;
    std::uint32_t end_edge = 0;
    std::uint32_t next_edge = 0;
    std::uint32_t parent = kNone;  // through which it is due
    std::uint32_t finder = kNone;  // through which it was first reached
    double chance = 0.5;
    double influence = 0;
    bool askable = false;
    bool live = false;  // something under it can be asked
    bool due = false;
  };

  bool is_far() const { return has_question_ && vertices_.size() > horizon_; }
  std::span<Edge> edges_of(const Vertex& vertex) {
    return std::span(edges_).subspan(vertex.first_edge, vertex.end_edge - vertex.first_edge);
  }

  void add_clauses(std::span<const ClauseId> clauses, bool positive, bool indirect) {
    for (const ClauseId clause : clauses) {
      if (indirect && kb_->clauses[clause].kind != ClauseKind::Forbidding) continue;
      if (!session_->state().is_dead(clause) && !session_->state().is_met(clause))
        edges_.push_back({atoms_ + clause, positive, indirect});
    }
  }

  void add_edges(std::uint32_t node) {
    if (node >= atoms_) {
      for (const Literal member : kb_->body(clause_at(node))) {
        if (session_->truth(member.atom()) == Truth::Unknown)
          edges_.push_back({member.atom(), member.positive()});
      }
      return;
    }
    if ((kb_->atoms[node].kind == AtomKind::Comparison || kb_->is_computed(Atom(node)) ||
         kb_->atoms[node].is_tally()) &&
        stuck_.has(Atom(node)))
      return;
    add_clauses(kb_->clauses_for(Literal::of(Atom(node))), true, false);
    add_clauses(kb_->clauses_for(Literal::of(Atom(node), false)), false, false);
    if (kb_->atoms[node].is_attribute()) {
      for (const Atom value : kb_->attribute(Atom(node)).values) {
        if (session_->truth(value) == Truth::Unknown)
          add_clauses(kb_->clauses_for(Literal::of(value)), true, false);
      }
    }
    add_clauses(kb_->watchers[Literal::of(Atom(node)).code], false, true);
    if (kb_->subject(Atom(node)) != node) edges_.push_back({kb_->subject(Atom(node)), false, true});
  }

  std::uint32_t enter(std::uint32_t node) {
    Vertex vertex{node, size32(edges_)};
    vertex.askable = node < atoms_ && kb_->atoms[node].input &&
                     !session_->is_answered(kb_->subject(Atom(node))) &&
                     std::ranges::count(passed_over_, kb_->subject(Atom(node))) == 0;
    if (!vertex.askable) add_edges(node);
    if (vertex.askable && !std::exchange(has_question_, true)) horizon_ = vertices_.size() + kHorizon;
    vertex.end_edge = size32(edges_);
    vertex.next_edge = vertex.first_edge;
    vertex.live = vertex.askable;
    vertices_.push_back(vertex);
    return vertex_of_[node] = size32(vertices_) - 1;
  }

  std::uint32_t explore(Atom goal) {
    if (const auto known = vertex_of_.find(goal); known != vertex_of_.end()) return known->second;
    std::vector<std::uint32_t> path{enter(goal)};
    const std::uint32_t root = path.front();
    while (!path.empty()) {
      Vertex& top = vertices_[path.back()];
      if (top.next_edge != top.first_edge)
        top.live = top.live || vertices_[edges_[top.next_edge - 1].vertex].live;
      if (top.next_edge == top.end_edge || is_far() || (top.live && edges_[top.next_edge].indirect) ||
          is_held_up(top)) {
        top.end_edge = top.next_edge;
        top.chance = chance_of(top);
        finished_.push_back(path.back());
        path.pop_back();
        continue;
      }
      const std::uint32_t edge = top.next_edge++;
      const std::uint32_t from = path.back();
      const auto known = vertex_of_.find(edges_[edge].node);
      const std::uint32_t next =
          known != vertex_of_.end() ? known->second : path.emplace_back(enter(edges_[edge].node));
      edges_[edge].vertex = next;
      if (path.back() != from) vertices_[next].finder = from;
    }
    return root;
  }

  // A formula whose condition will stay unknown gives no value, whatever its numbers are.
  bool is_held_up(const Vertex& vertex) const {
    if (vertex.node < atoms_ || kb_->clauses[vertex.node - atoms_].kind != ClauseKind::Assign) return false;
    const bool is_at_amount = vertex.next_edge + 1 == vertex.end_edge &&
                              edges_[vertex.next_edge].node == kb_->amount(clause_at(vertex.node));
    const auto done = std::span(edges_).subspan(vertex.first_edge, vertex.next_edge - vertex.first_edge);
    return std::ranges::any_of(is_at_amount || done.empty() ? done : done.last(1), [&](const Edge& edge) {
      const Vertex& member = vertices_[edge.vertex];
      return !member.live && member.next_edge == member.end_edge &&
             (is_at_amount || kb_->atoms[edge.node].internal == Internal::Aggregate ||
              kb_->atoms[edge.node].is_marker());
    });
  }

  bool is_conjunction(const Vertex& vertex) const {
    return vertex.node >= atoms_ && session_->state().slack(clause_at(vertex.node)) == 0;
  }

  // The chance that this part leaves the outcome to the others: true in an `and`, false in an `or`.
  double passes(const Vertex& vertex, const Edge& edge) const {
    const double chance = vertices_[edge.vertex].chance;
    const double holds = edge.positive || vertex.node < atoms_ ? chance : 1 - chance;
    return std::clamp(is_conjunction(vertex) ? holds : 1 - holds, 1e-3, 1.0);
  }

  double all_pass(const Vertex& vertex) {
    double product = 1;
    for (const Edge& edge : edges_of(vertex)) product *= passes(vertex, edge);
    return product;
  }

  double chance_of(const Vertex& vertex) {
    if (vertex.first_edge == vertex.end_edge) return 0.5;
    return is_conjunction(vertex) ? all_pass(vertex) : 1 - all_pass(vertex);
  }

  void pass_down(std::uint32_t index) {
    const Vertex vertex = vertices_[index];
    const double all = all_pass(vertex);
    bool due = vertex.due;
    for (const Edge& edge : edges_of(vertex)) {
      Vertex& child = vertices_[edge.vertex];
      if (!child.live) continue;
      child.influence += vertex.influence * all / passes(vertex, edge);
      if (due && !child.due) {
        child.due = true;
        child.parent = index;
      }
      due = due && !is_conjunction(vertex);
    }
  }

  std::optional<Question> best_question() const {
    std::unordered_map<Atom, double> scores;
    for (const Vertex& vertex : vertices_) {
      if (vertex.askable) scores[kb_->subject(Atom(vertex.node))] += vertex.influence;
    }
    const auto score = [&](const Vertex& vertex) {
      return std::pair(vertex.due, scores[kb_->subject(Atom(vertex.node))]);
    };
    const Vertex* best = nullptr;
    for (const Vertex& vertex : vertices_) {
      if (vertex.askable && (best == nullptr || score(vertex) > score(*best))) best = &vertex;
    }
    return best == nullptr ? std::nullopt : std::optional(question_at(*best, &Vertex::parent));
  }

  Question question_at(const Vertex& input, std::uint32_t Vertex::*above) const {
    Question question{kb_->subject(Atom(input.node))};
    for (const Vertex* at = &input; at->*above != kNone; at = &vertices_[at->*above]) {
      if (at->node < atoms_) continue;
      const Atom served(vertices_[at->*above].node);
      const bool is_of_list = kb_->rules[kb_->clauses[at->node - atoms_].rule].kind == RuleKind::Fact &&
                              kb_->atoms[question.input].is_list;
      if (!kb_->atoms[served].is_hidden() && kb_->atoms[served].internal == Internal::No && !is_of_list)
        question.why.push_back({clause_at(at->node), served});
    }
    return question;
  }

  const Session* session_;
  const KnowledgeBase* kb_;
  std::span<const Atom> passed_over_;
  StuckExpressions stuck_;
  std::uint32_t atoms_;
  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> finished_;
  std::unordered_map<std::uint32_t, std::uint32_t> vertex_of_;
  bool has_question_ = false;
  std::size_t horizon_ = 0;
};

}  // namespace

std::optional<Question> next_question(const Session& session, std::span<const Atom> goals,
                                      std::span<const Atom> passed_over) {
  return session.consistent() ? Planner(session, passed_over).plan(goals) : std::nullopt;
}

std::vector<Question> all_questions(const Session& session, std::span<const Atom> goals) {
  return session.consistent() ? Planner(session, {}).all(goals) : std::vector<Question>();
}

}  // namespace hornbook
