// What all forms of rule come down to: a conjunction, and what it concludes.
#pragma once

#include <vector>

#include "rules_lang/check/draft.hpp"

namespace hornbook {

// A condition as written, or an internal name. Either may be negated.
struct Conjunct {
  Node node{};
  bool positive = true;
  InternalName internal{};
};

struct Head {
  enum class Kind : std::uint8_t {
    Stated,   // `node` is the conclusion as written.
    Holds,    // The internal name does.
    Formula,  // `node` is a name, and gets the amount.
    Part,     // That name, or else the internal one, is a tally. With no amount, the part counts 1.
  };

  Kind kind = Kind::Stated;
  Node node{};
  Node amount{};
  InternalName internal{};
};

struct CoreRule {
  RuleId rule = kNone;
  Node written{};  // the statement or aggregate that it comes from
  std::vector<Conjunct> condition{};
  std::vector<Head> heads{};  // none for a `never`

  // Its head is an internal relation whose arguments are bound by the rule that wants it.
  bool is_on_demand(const KnowledgeBase& kb) const {
    return !heads.empty() && heads[0].internal.predicate != kNone &&
           kb.predicates[heads[0].internal.predicate].loose &&
           kb.predicates[heads[0].internal.predicate].internal != Internal::Exception;
  }

  // Each piece of syntax in it, conditions first.
  template <class Use>
  void for_each_node(Use use) const {
    const auto visit = [&](Node node, const InternalName& internal) {
      if (node) use(node);
      for (const Node argument : internal.arguments) use(argument);
    };
    for (const Conjunct& each : condition) visit(each.node, each.internal);
    for (const Head& each : heads) {
      visit(each.node, each.internal);
      visit(each.amount, {});
    }
  }
};

}  // namespace hornbook
