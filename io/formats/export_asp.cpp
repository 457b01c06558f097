// The three values as an answer-set program. It is stratified, so its one answer set is our result.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/formats/exports.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Denied: stated, forbidden or excluded. Fails: that, or ruled out. Possible: not ruled out.
enum class Status : std::uint8_t { Holds, Denied, Fails, Possible };
constexpr std::uint32_t kStatuses = 4;

struct Goal {
  Status status;
  Atom atom;
  bool absent = false;  // default negation

  std::uint32_t node() const { return atom * kStatuses + static_cast<std::uint32_t>(status); }
};

using Member = std::vector<Goal>;  // a conjunction

class AspWriter {
 public:
  explicit AspWriter(const KnowledgeBase& kb) : kb_(&kb) {
    for (ClauseId id{0}; id < kb.clause_count(); ++id) {
      tests_falsity_ = tests_falsity_ || !std::ranges::all_of(kb.body(id), &Literal::positive);
    }
  }

  std::string write() {
    text_ = "% Give a case by adding holds(\"input\"). or denied(\"input\").\n";
    for (ClauseId id{0}; id < kb_->clause_count(); ++id) write_clause(id);
    for (const Attribute& attribute : kb_->attributes) write_attribute(attribute);
    for (Atom atom{0}; atom < kb_->atoms.size() && tests_falsity_; ++atom) {
      if (kb_->atoms[atom].is_attribute()) continue;
      add(Goal{Status::Fails, atom}, 1, {{{Status::Denied, atom}}});
      if (!kb_->is_open(atom, false)) add(Goal{Status::Fails, atom}, 1, {{{Status::Possible, atom, true}}});
    }
    refuse_unstratified();
    return text_ +
           ":- holds(X), denied(X).\n#defined holds/1. #defined denied/1. #defined fails/1. #defined "
           "possible/1.\n" +
           "#show. #show holds(X) : holds(X), not helper(X). #defined helper/1.\n";
  }

 private:
  static Member met(Literal literal) {
    return {{literal.positive() ? Status::Holds : Status::Fails, literal.atom()}};
  }

  Member not_false(Literal literal) const {
    if (!literal.positive()) return {{Status::Holds, literal.atom(), true}};
    Member member{{Status::Denied, literal.atom(), true}};
    if (!kb_->is_open(literal.atom(), false)) member.push_back({Status::Possible, literal.atom()});
    return member;
  }

  void write_clause(ClauseId id) {
    const Clause& clause = kb_->clauses[id];
    std::vector<Member> body;
    std::vector<Member> open;
    for (const Literal member : kb_->body(id)) {
      body.push_back(met(member));
      open.push_back(not_false(member));
    }
    if (clause.is_never()) add(std::nullopt, clause.need, body);
    for (const Literal head : kb_->heads(id)) {
      if (clause.kind == ClauseKind::Gate) text_ += fmt::format("helper({}).\n", head.atom());
      add(Goal{head.positive() ? Status::Holds : Status::Denied, head.atom()}, clause.need, body);
      if (head.positive() && tests_falsity_) add(Goal{Status::Possible, head.atom()}, clause.need, open);
    }
    for (std::size_t i = 0; i < body.size() && clause.kind == ClauseKind::Forbidding && tests_falsity_; ++i) {
      std::vector<Member> others = body;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (kb_->body(id)[i].positive())
        add(Goal{Status::Denied, kb_->body(id)[i].atom()}, clause.need - 1, others);
    }
  }

  void write_attribute(const Attribute& attribute) {
    const std::string name = in_quotes(printable(kb_->text(attribute.atom)));
    for (const Atom value : attribute.values) {
      text_ += fmt::format("value({}, {}).\n", name, term(value));
      edges_.push_back(
          {Goal{Status::Denied, value}.node(), Goal{Status::Holds, attribute.atom}.node(), false});
      edges_.push_back(
          {Goal{Status::Holds, attribute.atom}.node(), Goal{Status::Holds, value}.node(), false});
    }
    text_ += fmt::format("denied(V) :- value({0}, V), value({0}, W), holds(W), V != W.\n", name);
  }

  std::string term(Atom atom) const {
    return kb_->atoms[atom].is_hidden() ? std::to_string(atom) : in_quotes(printable(kb_->text(atom)));
  }

  std::string text(const Goal& goal) const {
    constexpr std::array kNames{"holds", "denied", "fails", "possible"};
    return fmt::format("{}{}({})", goal.absent ? "not " : "",
                       kNames.at(static_cast<std::size_t>(goal.status)), term(goal.atom));
  }

  void add(std::optional<Goal> head, std::size_t need, const std::vector<Member>& members) {
    if (need > members.size()) return;
    std::vector<std::string> parts;
    for (const Member& member : members) {
      std::vector<std::string> goals;
      for (const Goal& goal : member) {
        goals.push_back(text(goal));
        if (head) edges_.push_back({head->node(), goal.node(), goal.absent});
      }
      parts.push_back((need == members.size() ? "" : std::to_string(parts.size()) + " : ") + joined(goals));
    }
    const std::string body = need == members.size()
                                 ? joined(parts)
                                 : fmt::format("#count {{ {} }} >= {}", joined(parts, "; "), need);
    if (need == 0) {
      text_ += head ? text(*head) + ".\n" : ":- #true.\n";
    } else {
      text_ += (head ? text(*head) + " :- " : ":- ") + body + ".\n";
    }
  }

  void refuse_unstratified() const {
    const Components components(Graph(kb_->atoms.size() * kStatuses, [&](auto edge) {
      for (const Edge& each : edges_) edge(each.from, each.to);
    }));
    for (const Edge& edge : edges_) {
      if (!edge.negative || components.of[edge.from] != components.of[edge.to]) continue;
      const AtomInfo& info = kb_->atoms[edge.from / kStatuses];
      const Span span = info.is_hidden() ? kb_->rules[kb_->clauses[info.clause()].rule].span
                                         : Span{info.mention, info.mention};
      throw InputError(kb_->sources.place(span),
                       "the ASP export cannot express a circle through `not`: answer sets would guess where "
                       "we say unknown",
                       "break the circle, or use `--to clauses`");
    }
  }

  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    bool negative;
  };

  const KnowledgeBase* kb_;
  bool tests_falsity_ = false;  // Without `not` in a condition, only the true names matter.
  std::string text_;
  std::vector<Edge> edges_;
};

}  // namespace

void write_asp(const KnowledgeBase& kb, std::ostream& out) {
  require_propositional(kb, "ASP");
  out << AspWriter(kb).write();
}

}  // namespace hornbook
