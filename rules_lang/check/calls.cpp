#include "rules_lang/check/calls.hpp"

#include <algorithm>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"

namespace hornbook {
namespace {

std::size_t place_in(Node name, Node argument) {
  std::size_t place = 0;
  for (Node each = name.first().next(); each != argument; ++each) ++place;
  return place;
}

// What its place in the parent demands of a variable. Undecided: any ordered type.
std::optional<Type> type_demanded(Node variable, Node parent, const Draft& draft) {
  const auto beside = [&] {
    for (const Node other : parent) {
      if (is_number(other)) return Type::Number;
      if (is_date(other, draft) || draft.type_of(other) == Type::Date) return Type::Date;
    }
    return Type::Undecided;
  };
  if (parent.is(Syntax::Characters)) return variable.next() ? Type::Number : Type::Choice;
  if (parent.is(Syntax::Filled)) return std::nullopt;
  if (parent.is(Syntax::AsNumber) || parent.is(Syntax::Without) ||
      (parent.is(Syntax::Comparison) && parent.first().next().kind() < Syntax::Equal &&
       compares_texts(parent, draft)))
    return Type::Choice;
  if (parent.is(Syntax::Sum)) return parent.part(Syntax::Duration) ? Type::Date : Type::Number;
  if (const Function* row = callee_of(parent, draft)) {
    const Type type =
        row->signature.parameters.at(std::min(place_in(parent, variable), row->signature.arity - 1));
    return type == kAnyOrdered ? beside() : type;
  }
  if (parent.kind() >= Syntax::Negative && parent.kind() <= Syntax::Rounded) return Type::Number;
  if (parent.is(Syntax::Add)) return Type::Number;
  if (parent.is(Syntax::Interval) || parent.is(Syntax::Let)) return beside();
  if (parent.is(Syntax::Comparison) && parent.first().next().kind() < Syntax::Equal) return beside();
  if (draft.is_over_time(parent) && !variable.next()) return Type::Date;
  const Callee* callee = draft.callee(parent);
  const Parameter* taker =
      callee == nullptr ? nullptr : &draft.parameters.at(callee->function)[place_in(parent, variable)];
  return taker != nullptr && taker->is_ordered ? std::optional(taker->type) : std::nullopt;
}

bool is_matched(Node variable, Node parent, const Draft& draft) {
  if (parent.is(Syntax::Comparison)) {
    const auto is_word_or_variable = [](Node side) {
      return side.is_word() || side.is(Syntax::Variable) || side.kind() >= Syntax::In;
    };
    return parent.first().next().kind() >= Syntax::Equal && is_word_or_variable(parent.first()) &&
           is_word_or_variable(parent.last());
  }
  if (!parent.is(Syntax::Applied) || callee_of(parent, draft) != nullptr) return false;
  const Callee* callee = draft.callee(parent);
  return callee == nullptr || draft.parameters.at(callee->function)[place_in(parent, variable)].is_matched;
}

// Whether it has learnt anything.
bool note_use(Parameter& parameter, Node variable, Node parent, const Draft& draft) {
  if (parent.is(Syntax::Comparison)) {
    for_each_node(parent, [&](Node node, Node /*parent*/) {
      if (node.is_word() && parent.first().next().kind() >= Syntax::Equal)
        parameter.words.insert(draft.key_of(node));
    });
  }
  if (!parameter.is_matched && is_matched(variable, parent, draft)) return parameter.is_matched = true;
  const std::optional<Type> type = parameter.stated ? std::nullopt : type_demanded(variable, parent, draft);
  if (!type || parameter.type != Type::Undecided || (parameter.is_ordered && *type == Type::Undecided))
    return false;
  parameter.type = *type;
  parameter.is_ordered = *type != Type::Choice;
  return true;
}

bool is_operand_of(Node word, Node parent, const Draft& draft) {
  if (parent.is(Syntax::Comparison))
    return word == parent.first() || parent.first().next().kind() < Syntax::Equal;
  return parent.is(Syntax::Let) || parent.is(Syntax::Add) || parent.is(Syntax::Interval) ||
         (parent.is(Syntax::Item) && word == parent.first()) || is_arithmetic(parent, draft);
}

}  // namespace

void find_parameter_types(const Structure& structure, Draft& draft) {
  for (auto& [function, parameters] : draft.parameters) {
    for (Parameter& each : parameters) {
      if (!each.stated) continue;
      each.type = each.stated.is(Syntax::Range)
                      ? Type::Number
                      : (each.stated.is(Syntax::DateRange) ? Type::Date : Type::Choice);
      each.is_ordered = is_ordered(each.type);
      for (const Node choice : each.stated) each.words.insert(draft.kb.names.key(constant_text(choice)));
    }
  }
  bool has_learnt = !draft.parameters.empty();
  const auto scan = [&](Node root, std::uint32_t function) {
    if (function == kNone) return;
    for_each_node(root, [&](Node node, Node parent) {
      for (Parameter& each : draft.parameters[function]) {
        if (node.is(Syntax::Variable) &&
            draft.argument(node).variable == draft.argument(each.variable).variable)
          has_learnt = note_use(each, node, parent, draft) || has_learnt;
      }
    });
  };
  while (std::exchange(has_learnt, false)) {
    for (const Structure::Block& block : structure.blocks) scan(block.statement, block.function);
    for (const WrittenRule& rule : structure.rules) scan(rule.statement, structure.function_of(rule.block));
  }
}

// The nodes are the blocks, then for each rule its conclusions and its condition, and then the callees.
void find_guarded_callees(const Structure& structure, Draft& draft) {
  if (draft.callees.empty()) return;
  const std::uint32_t first_rule = size32(structure.blocks);
  std::map<const Callee*, std::uint32_t> nodes;
  for (const auto& [key, callee] : draft.callees)
    nodes[&callee] = first_rule + 2 * size32(structure.rules) + size32(nodes);
  const Graph reads(first_rule + 2 * structure.rules.size() + nodes.size(), [&](auto edge) {
    const auto add_reads = [&](std::uint32_t from, Node root, const std::set<std::uint32_t>& concluded) {
      const auto add = [&](Node node, Node /*parent*/) {
        if (draft.callee(node) != nullptr && !concluded.contains(node.index()))
          edge(from, nodes[draft.callee(node)]);
      };
      add(root, root);
      for_each_node(root, add);
    };
    for (std::uint32_t block = 0; block < first_rule; ++block) {
      if (structure.blocks[block].outer == kNone) continue;
      edge(block, structure.blocks[block].outer);
      add_reads(block, structure.blocks[block].condition, {});
    }
    for (std::uint32_t i = 0; i < structure.rules.size(); ++i) {
      const WrittenRule& rule = structure.rules[i];
      const std::uint32_t own = first_rule + 2 * i;
      const std::uint32_t function = structure.function_of(rule.block);
      std::set<std::uint32_t> concluded;
      for_each_concluded(rule.statement, [&](Node name) {
        concluded.insert(name.index());
        // A local name with arguments of its own is worked out in each call.
        if (draft.callee(name) != nullptr || function != kNone)
          edge(draft.callee(name) != nullptr ? nodes[draft.callee(name)] : function, own);
      });
      add_reads(own, rule.statement, concluded);
      edge(own, own + 1);
      if (rule.block != kNone) edge(own, rule.block);
      if (rule.condition()) add_reads(own + 1, rule.condition(), {});
      if (rule.link != 0) edge(own + 1, own - 1);
    }
  });
  const Components components(reads);
  std::vector<bool> leads_to_cycle = components.cyclic;
  for (std::uint32_t component = 0; component < components.members.size(); ++component) {
    for (const std::uint32_t next : reads[components.members[component][0]])
      leads_to_cycle[component] = leads_to_cycle[component] || leads_to_cycle[components.of[next]];
  }
  for (auto& [key, callee] : draft.callees) {
    callee.is_guarded = leads_to_cycle[components.of[nodes[&callee]]];
    draft.kb.has_recursive_calls |= callee.is_guarded;
  }
}

BareArguments::BareArguments(const Structure& structure, Draft& draft)
    : structure_(&structure), draft_(&draft) {
  const std::vector<Node> statements = structure.statements();
  if (draft.kb.predicates.empty() &&
      std::ranges::none_of(statements, [](Node each) { return each.contains(Syntax::Applied); }))
    return;
  for (const Node statement : statements) {
    for_each_node(statement, [&](Node node, Node parent) {
      if (!node.is(Syntax::Word) || (parent.is(Syntax::Applied) && node == parent.first())) return;
      if (is_operand_of(node, parent, draft)) {
        valued_.insert(draft.key_of(node));
      } else if (parent.is(Syntax::Applied) && !Date::has_shape(node.source())) {
        bare_.push_back({node, parent, place_in(parent, node)});
      }
    });
  }
}

bool BareArguments::names_value(Node word) const {
  return draft_->type_of(word) > Type::YesNo ||
         (!valued_.empty() && draft_->type_of(word) == Type::Undecided &&
          valued_.contains(draft_->key_of(word)));
}

bool BareArguments::may_matter() const {
  const KnowledgeBase& kb = draft_->kb;
  if (kb.constants.empty()) return false;
  const auto is_constant = [&](std::string_view word) {
    return kb.constant_ids.id_of(word) != kNone && !Date::has_shape(word);
  };
  return std::ranges::any_of(bare_, [&](const Bare& each) { return names_value(each.word); }) ||
         std::ranges::any_of(valued_, is_constant) ||
         std::ranges::any_of(kb.attributes, [&](const Attribute& each) {
           return !kb.atoms[each.atom].relational && is_constant(kb.name(each.atom).word);
         });
}

void BareArguments::decide_for_functions() {
  for (const auto& [word, name, place] : bare_) {
    const Callee* callee = draft_->callee(name);
    if (draft_->is_over_time(name) && !word.next()) draft_->value_words.insert(word.span().begin);
    if (callee == nullptr) continue;
    const Parameter& parameter = draft_->parameters[callee->function][place];
    const bool is_name = names_value(word) || draft_->type_of(word) == Type::YesNo;
    if (parameter.is_ordered || (is_name && !parameter.words.contains(draft_->key_of(word))))
      draft_->value_words.insert(word.span().begin);
  }
}

// Whether all that the base puts in the word's place is a value that the name could have.
bool BareArguments::fits(const std::vector<Node>& evidence, const std::vector<std::string>& declared,
                         Node word) const {
  const KnowledgeBase& kb = draft_->kb;
  const Type own = draft_->type_of(word);
  std::set<Type> types;
  std::vector<std::string> constants = declared;
  for (const Node each : evidence) {
    if (each.is(Syntax::Variable)) {
      types.insert(is_ordered(draft_->held_by(each)) ? draft_->held_by(each) : Type::Undecided);
    } else if (!each.is_word() && !is_number(each)) {
      types.insert(expression_type(each, *draft_));
    } else {
      constants.push_back(constant_text(each));
    }
  }
  for (const std::string& each : constants) {
    if (kb.names.key(each) == draft_->key_of(word)) return false;
    const bool is_its_value = own == Type::Choice && kb.find_value(kb.find({word.text()}), each) != kNone;
    types.insert(is_its_value ? Type::Choice : type_of(read_ordered(each)));
  }
  if (types.size() != 1 || types.contains(Type::Undecided) ||
      (own != Type::Undecided && !types.contains(own)))
    return false;
  draft_->require_type(word, *types.begin());
  return true;
}

void BareArguments::decide_for_relations() {
  std::erase_if(bare_, [&](const Bare& each) {
    return draft_->callee(each.name) != nullptr || draft_->is_computed(each.word) || !names_value(each.word);
  });
  if (bare_.empty()) return;
  const KnowledgeBase& kb = draft_->kb;
  std::map<std::pair<std::string, std::size_t>, std::vector<Node>> evidence;
  for (const WrittenRule& rule : structure_->rules) {
    for_each_concluded(rule.statement, [&](Node name) {
      std::size_t place = 0;
      for (Node argument = name.is_word() ? name.end() : name.first().next(); argument; ++argument)
        evidence[{draft_->key_of(name), place++}].push_back(argument);
    });
  }
  std::map<std::string, bool> verdicts;
  for (const auto& [word, name, place] : bare_) {
    const auto [verdict, is_new] =
        verdicts.try_emplace(draft_->key_of(name) + " " + std::to_string(place) + " " + draft_->key_of(word));
    if (is_new) {
      const std::uint32_t id = kb.find_predicate(name.first().text(), name.size() - 1);
      std::vector<std::string> declared;
      for (const auto& [atom, index] : kb.declared) {
        if (kb.atoms[atom].relational && kb.tuple(atom)[0] == id)
          declared.push_back(kb.name(atom).arguments[place]);
      }
      if (id != kNone && kb.predicates[id].list != kNone)
        std::ranges::transform(kb.list_choices(kb.predicates[id]), std::back_inserter(declared),
                               [](const Value& each) { return constant_text(each); });
      verdict->second = fits(evidence[{draft_->key_of(name), place}], declared, word);
    }
    if (verdict->second) draft_->value_words.insert(word.span().begin);
  }
}

}  // namespace hornbook
