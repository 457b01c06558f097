// never-concluded and negative-cycle for rules with variables. They are read as patterns, with no instances.

#include <unordered_map>
#include "analysis/check/check.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// A name without arguments, or a relation with its terms.
struct Mention {
  std::uint32_t node;  // a predicate, or after those an atom
  std::vector<Term> terms{};
  bool is_negated = false;

  bool may_be(const Mention& other) const {
    const auto fit = [](const Term& one, const Term& two) {
      return one.kind != Term::Kind::Constant || two.kind != Term::Kind::Constant || one == two;
    };
    return node == other.node && std::ranges::equal(terms, other.terms, fit);
  }
};

struct Inference {
  RuleId rule;
  Mention head;
  std::vector<Mention> conditions{};
};

class RelationChecker {
 public:
  RelationChecker(const KnowledgeBase& kb, Audit& audit) : kb_(&kb), audit_(&audit) {
    for (const Template& general : kb.templates) add_template(general);
    for (ClauseId id{0}; id < kb.templates.front().first_clause; ++id) add_clause(id);
    for (std::uint32_t i = 0; i < inferences_.size(); ++i) by_head_[inferences_[i].head.node].push_back(i);
  }

  void find_never_concluded() {
    const std::vector<bool> founded = founded_predicates();
    for (std::uint32_t id = 0; id < kb_->predicates.size(); ++id) {
      const Predicate& predicate = kb_->predicates[id];
      if (predicate.internal != Internal::No || kb_->is_asked_or_listed(predicate)) continue;
      if (!founded[id]) {
        report(predicate.declarations.empty() ? Span{predicate.mention, predicate.mention}
                                              : kb_->declarations[predicate.declarations[0]].span,
               predicate.word, true);
        continue;
      }
      for (const std::uint32_t each : predicate.declarations) {
        const Declaration& declared = kb_->declarations[each];
        if (declared.role == Declaration::Role::Term && !declared.goal && !is_worded(declared) &&
            !is_concluded({id, declared.pattern}))
          report(declared.span, one_line(kb_->sources.text(declared.span)), false);
      }
    }
    for (const Atom goal : kb_->goals) {
      const AtomInfo& info = kb_->atoms[goal];
      if (info.relational && !info.input && !info.concluded && kb_->declared.contains(goal) &&
          !is_concluded(mention_of(goal)))
        report(span_of_name(*kb_, goal), kb_->text(goal), false);
    }
  }

  // From each inference to those that may conclude one of its conditions.
  void find_negative_cycles() {
    const Graph graph(inferences_.size(), [&](auto edge) {
      for (std::uint32_t i = 0; i < inferences_.size(); ++i) {
        for (const Mention& condition : inferences_[i].conditions)
          for_each_source(condition, [&](std::uint32_t source) { edge(i, source); });
      }
    });
    const Components components(graph);
    for (std::uint32_t component = 0; component < components.members.size(); ++component) {
      if (components.cyclic[component]) report_if_negative(components, component);
    }
  }

 private:
  // That is how a relation of data gets its words.
  static bool is_worded(const Declaration& declared) {
    return !declared.means.empty() || !declared.means_else.empty() || !declared.unit.empty();
  }

  Mention mention_of(Atom atom, bool is_negated = false) const {
    const Atom name = kb_->subject(atom);
    if (!kb_->atoms[name].relational) return {size32(kb_->predicates) + name, {}, is_negated};
    Mention mention{kb_->tuple(name)[0], {}, is_negated};
    for (const std::uint32_t constant : kb_->tuple(name).subspan(1))
      mention.terms.push_back({Term::Kind::Constant, constant});
    return mention;
  }

  Mention mention_of(const Template& general, Literal literal, bool is_negated) const {
    const Slot* slot = &general.slots[literal.atom()];
    if (slot->kind == Slot::Kind::Value) slot = &general.slots[slot->of];
    if (slot->kind == Slot::Kind::Plain) return mention_of(slot->atom(), is_negated);
    const bool is_some = slot->pattern.predicate >= kb_->predicates.size();
    const Pattern& pattern = is_some ? kb_->projection(slot->pattern.predicate).member : slot->pattern;
    return {pattern.predicate, pattern.terms, is_negated};
  }

  void gather(const Template& general, const ClauseForm& form, bool is_negated,
              std::vector<Mention>& out) const {
    for (const Literal member : form.body) {
      const bool negates = is_negated || !member.positive();
      if (general.slots[member.atom()].kind <= Slot::Kind::Value) {
        out.push_back(mention_of(general, member, negates));
        continue;
      }
      for (const ClauseForm& part : general.forms) {
        if (!part.heads.empty() && part.heads[0].atom() == member.atom())
          gather(general, part,
                 general.slots[member.atom()].kind == Slot::Kind::Helper ? negates : is_negated, out);
      }
    }
  }

  void add_template(const Template& general) {
    for (const ClauseForm& form : general.forms) {
      for (const Literal head : form.heads) {
        if (!head.positive() || general.slots[head.atom()].kind > Slot::Kind::Value) continue;
        gather(
            general, form, false,
            inferences_.emplace_back(Inference{general.rule, mention_of(general, head, false)}).conditions);
      }
    }
  }

  // Its helpers are names like any other.
  void add_clause(ClauseId id) {
    for (const Literal head : kb_->heads(id)) {
      if (!head.positive()) continue;
      Inference& added = inferences_.emplace_back(Inference{kb_->clauses[id].rule, mention_of(head.atom())});
      for (const Literal member : kb_->body(id))
        added.conditions.push_back(mention_of(
            member.atom(), !member.positive() && kb_->atoms[member.atom()].kind != AtomKind::Comparison));
    }
  }

  template <class Use>
  void for_each_source(const Mention& wanted, Use use) const {
    const bool is_input = wanted.node < kb_->predicates.size()
                              ? kb_->is_asked_or_listed(kb_->predicates[wanted.node])
                              : kb_->atoms[wanted.node - kb_->predicates.size()].input;
    const auto found = by_head_.find(wanted.node);
    if (found == by_head_.end() || is_input) return;
    for (const std::uint32_t source : found->second) {
      if (!inferences_[source].conditions.empty() && inferences_[source].head.may_be(wanted)) use(source);
    }
  }

  bool is_concluded(const Mention& wanted) const {
    const auto found = by_head_.find(wanted.node);
    return found != by_head_.end() && std::ranges::any_of(found->second, [&](std::uint32_t each) {
             return inferences_[each].head.may_be(wanted);
           });
  }

  // A case may give facts of a relation that its rules also conclude, as for `if near(?a, ?b) then near(?b,
  // ?a)`. So only one that is declared to be a goal or a term must have a way in.
  std::vector<bool> founded_predicates() const {
    std::vector<bool> founded;
    for (const Predicate& each : kb_->predicates)
      founded.push_back(!each.concluded || each.declarations.empty() || kb_->is_asked_or_listed(each) ||
                        each.method >= Method::Sum);
    for (const Inference& each : inferences_) {
      const bool is_ground = std::ranges::count(kb_->templates, each.rule, &Template::rule) == 0;
      if (each.head.node < founded.size() && (each.conditions.empty() || is_ground))
        founded[each.head.node] = true;
    }
    const auto is_founded = [&](const Pattern& each) {
      return each.predicate >= founded.size() || founded[each.predicate];
    };
    const auto is_open = [&](const Template::Disjunct& way) {
      return std::ranges::all_of(way.relations, is_founded);
    };
    for (bool grew = true; std::exchange(grew, false);) {
      for (const Template& general : kb_->templates) {
        if (!general.disjuncts.empty() && std::ranges::none_of(general.disjuncts, is_open)) continue;
        for (const Pattern& head : general.heads) {
          grew = grew || !is_founded(head);
          if (!is_founded(head)) founded[head.predicate] = true;
        }
      }
    }
    return founded;
  }

  void report(Span span, const std::string& name, bool is_circular) {
    audit_->findings.push_back({"never-concluded",
                                span,
                                is_circular ? "every rule for `" + name + "` rests on a circle of rules"
                                            : "no rule concludes `" + name + "`",
                                is_circular ? "add a rule or a fact that supports the circle from outside"
                                            : "write a rule for it, or make it an input with `ask`",
                                {name}});
  }

  void report_if_negative(const Components& components, std::uint32_t component) {
    std::vector<std::uint32_t> members(components.members[component].begin(),
                                       components.members[component].end());
    std::ranges::sort(members);
    RuleId culprit = kNone;
    std::vector<std::string> names;
    for (const std::uint32_t member : members) {
      const Inference& inference = inferences_[member];
      for (const Mention& condition : inference.conditions) {
        for_each_source(condition, [&](std::uint32_t source) {
          if (condition.is_negated && components.of[source] == component)
            culprit = std::min(culprit, inference.rule);
        });
      }
      const std::string name = public_name(inference.head);
      if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(name);
    }
    const auto is_known_already = [&](const Finding& finding) {
      return finding.code == "negative-cycle" && std::ranges::any_of(members, [&](std::uint32_t each) {
               return inferences_[each].rule == finding.rule;
             });
    };
    if (culprit == kNone || names.empty() || std::ranges::any_of(audit_->findings, is_known_already)) return;
    audit_->findings.push_back(
        {"negative-cycle", kb_->rules[culprit].span,
         "a circle through `not` can leave names unknown: " + listed(names),
         "let one of them depend on inputs alone; where the facts have no circle, --allow negative-cycle",
         names, std::nullopt, culprit});
  }

  std::string public_name(const Mention& mention) const {
    if (mention.node < kb_->predicates.size())
      return kb_->predicates[mention.node].internal == Internal::No ? kb_->predicates[mention.node].word : "";
    const Atom atom(mention.node - size32(kb_->predicates));
    return kb_->atoms[atom].is_public() ? kb_->text(atom) : "";
  }

  const KnowledgeBase* kb_;
  Audit* audit_;
  std::vector<Inference> inferences_;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> by_head_;
};

}  // namespace

void check_relations(const KnowledgeBase& kb, Audit& audit) {
  if (kb.templates.empty()) return;
  RelationChecker checker(kb, audit);
  checker.find_never_concluded();
  checker.find_negative_cycles();
}

}  // namespace hornbook
