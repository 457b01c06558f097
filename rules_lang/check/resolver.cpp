#include "rules_lang/check/resolver.hpp"

#include "rules_lang/check/declarations.hpp"
#include "rules_lang/check/lists.hpp"
#include "rules_lang/check/timelines.hpp"
#include "rules_lang/syntax/constants.hpp"
#include "support/interruption.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr auto kConnectives = std::to_array<std::pair<Syntax, typed::Condition::Kind>>({
    {Syntax::Not, typed::Condition::Kind::Not},
    {Syntax::And, typed::Condition::Kind::All},
    {Syntax::Or, typed::Condition::Kind::Any},
    {Syntax::Threshold, typed::Condition::Kind::AtLeast},
    {Syntax::AtMostOf, typed::Condition::Kind::AtMost},
    {Syntax::ExactlyOf, typed::Condition::Kind::Exactly},
    {Syntax::Implies, typed::Condition::Kind::Implies},
    {Syntax::Iff, typed::Condition::Kind::Equivalent},
});

Operation text_operand(Node name_or_variable, const LeafReader& leaf) {
  Operation operation = leaf(name_or_variable, Type::Choice);
  operation.type = Type::Choice;
  operation.span = name_or_variable.span();
  return operation;
}

}  // namespace

typed::Rules Resolver::rules() && {
  add_list_rules(*draft_, out_.rules);
  out_.blocks.resize(structure_->blocks.size());
  for (const Structure::Chain& written : structure_->chains) {
    const bool is_empty = written.rules.first == written.rules.end;
    typed::Chain& chain = out_.chains.emplace_back(
        typed::Chain{is_empty ? kNone : structure_->rules[written.rules.first].rule, written.is_exception});
    for (Node name = written.targets ? written.targets.first() : Node(); name; ++name)
      reporting(draft_->report, [&] { chain.targets.push_back(target(name)); });
  }
  out_.rules.reserve(structure_->rules.size());
  for (const WrittenRule& written : structure_->rules) {
    stop_if_interrupted();
    reporting(draft_->report, [&] {
      add_block(written.block);
      start(written.block, written.statement);
      out_.rules.push_back(rule(written));
    });
  }
  add_timeline_rules(*draft_, out_.rules);
  return std::move(out_);
}

// At its first rule, so that an aggregate goes with the first statement to use it.
void Resolver::add_block(std::uint32_t index) {
  if (index == kNone || !out_.blocks[index].condition.span.empty()) return;
  const Structure::Block& block = structure_->blocks[index];
  if (structure_->is_function(index)) {
    // Mentioning a call makes it possible, for the rules that do not wait to be asked.
    const typed::Name result = draft_->name(block.condition);
    const typed::Name call = typed::add_internal(
        *draft_, "a call of " + block.condition.first().text(),
        {.internal = Internal::Binder, .span = result.span, .arguments = result.arguments});
    draft_->kb.predicates[call.predicate].ranged_over = true;
    out_.blocks[index] = {Condition::mentioning(call), {}};
    return;
  }
  add_block(block.outer);
  start(block.outer, block.condition);
  bind_firmly(block.condition);
  out_.blocks[index] = {condition(block.condition, Standing::Conjunct), std::move(parts_), block.outer};
}

void Resolver::start(std::uint32_t block, Node node) {
  parts_.clear();
  computed_heads_.clear();
  context_ = {};
  function_ = structure_->function_of(block);
  is_guarding_ = makes_guarded_call(node);
  for (; block != kNone; block = structure_->blocks[block].outer) {
    bind(structure_->blocks[block].condition);
    if (is_guarding_ && block != function_) context_.guards.push_back(out_.blocks[block].condition);
  }
  context_.firm = context_.bound;
  bind(node);
}

// The variables under the node, but for those that only its aggregates have.
void Resolver::bind(Node node) {
  if (node.is(Syntax::Variable)) context_.bound.insert(draft_->argument(node).variable);
  for (Node child = node.is_aggregate() ? Node() : node.first(); child; ++child) bind(child);
}

void Resolver::bind_firmly(Node condition) {
  if (context_.bound.empty()) return;
  if (condition.is(Syntax::Interval)) context_.ranged.insert(draft_->argument(condition.first()).variable);
  const bool binds = condition.is(Syntax::Applied) && !draft_->has_computed_arguments(condition) &&
                     draft_->callee(condition) == nullptr &&
                     !draft_->kb.is_asked(draft_->predicate(condition));
  for (const Node child : condition) {
    if (condition.is(Syntax::And)) bind_firmly(child);
    if (binds && child.is(Syntax::Variable)) context_.firm.insert(draft_->argument(child).variable);
  }
}

typed::Chain::Target Resolver::target(Node name) const {
  const auto label = structure_->labels.find(draft_->kb.names.key(name.text()));
  if (label == structure_->labels.end()) {
    NearestWord nearest(name.text());
    for (const auto& each : structure_->labels) nearest.consider(each.first);
    throw Fault{name.span(), "no rule is called " + quoted_source(name),
                nearest.is_close() ? nearest.hint()
                                   : "start the rule, chain or table that it wins over with `rule NAME:`"};
  }
  RuleRange rules = label->second.rules;
  const std::uint32_t chain = rules.first == rules.end ? kNone : structure_->rules[rules.first].chain;
  if (chain == kNone)
    throw Fault{name.span(),
                "rule " + quoted_source(name) + " concludes nothing, so it can have no exception",
                "add `unless …` to its condition instead"};
  if (structure_->chains[chain].rules.first == rules.first) rules = structure_->chains[chain].rules;
  return {name.span(), chain, structure_->rules[rules.first].rule, structure_->rules[rules.end - 1].rule};
}

typed::Rule Resolver::rule(const WrittenRule& written) {
  using Kind = typed::Rule::Kind;
  const Node statement = written.statement;
  const bool is_ground = context_.bound.empty() && written.block == kNone;
  typed::Rule out{Kind::If, written.rule, statement.span(), written.block, written.chain, written.link};
  add_conditions(written, out);
  if (statement.is(Syntax::Goal)) {
    add_goal(written, out);
  } else if (statement.is(Syntax::When)) {
    out.conclusions.push_back({.span = statement.span(), .name = shown_goal(written, *draft_)});
  } else if (statement.is(Syntax::Let)) {
    out.kind = Kind::Let;
    out.conclusions.push_back(
        valued(Conclusion::Kind::Formula, statement.first(), statement.first().next(), true));
  } else if (statement.is(Syntax::Fact)) {
    out.kind = Kind::Fact;
    for (const Node fact : statement) add_conclusions(fact, out.conclusions);
  } else if (statement.is(Syntax::Always) || statement.is(Syntax::Query)) {
    out.kind = Kind::Formula;
    out.condition = std::make_unique<Condition>(condition(statement.first(), Standing::Negative));
  } else {
    if (!written.concludes() || written.conclusion().is(Syntax::False)) out.kind = Kind::Never;
    if (written.concludes()) add_conclusions(written.conclusion(), out.conclusions);
    if (const Node unless = statement.part(Syntax::Unless); unless && !out.unless)
      out.unless = std::make_unique<Condition>(condition(unless.first(), Standing::Negative));
  }
  out.is_ground = is_ground && parts_.empty();
  out.parts = std::move(parts_);
  return out;
}

// They come before the conclusions, whose calls wait for them.
void Resolver::add_conditions(const WrittenRule& written, typed::Rule& out) {
  if (is_guarding_ &&
      (written.link != 0 || std::ranges::any_of(structure_->chains, &Structure::Chain::is_exception))) {
    typed::Variables variables;
    for (std::uint32_t block = written.block; block != kNone; block = out_.blocks[block].outer)
      add_variables(out_.blocks[block].condition, variables);
    typed::Name reached{.internal = Internal::Guard, .is_on_demand = true, .span = out.span};
    add_arguments(variables, reached.arguments);
    out.reached = std::make_shared<const typed::Name>(typed::add_internal(
        *draft_, "line " + std::to_string(draft_->kb.sources.line(out.span.begin)) + " is reached",
        std::move(reached)));
    context_.guards.push_back(Condition::holding(*out.reached));
  }
  const Node unless = is_guarding_ ? written.statement.part(Syntax::Unless) : Node();
  const auto add_unless = [&] {
    out.unless = std::make_unique<Condition>(condition(unless.first(), Standing::Negative));
    context_.guards.push_back(Condition::negating(*out.unless));
  };
  if (unless && !makes_guarded_call(unless)) add_unless();
  if (written.condition()) {
    bind_firmly(written.condition());
    out.condition = std::make_unique<Condition>(condition(written.condition(), Standing::Conjunct));
    if (is_guarding_) context_.guards.push_back(*out.condition);
  }
  if (unless && !out.unless) add_unless();
}

// A rule that mentions the goal for each binding of the block, and says that it has that binding.
void Resolver::add_goal(const WrittenRule& written, typed::Rule& out) {
  KnowledgeBase& kb = draft_->kb;
  const typed::Name goal = draft_->name(written.statement.first());
  typed::Name has_binding{.internal = Internal::Guard, .span = goal.span, .arguments = goal.arguments};
  const auto [known, is_new] = goal_conditions_.try_emplace(goal.predicate);
  if (is_new)
    known->second =
        typed::add_internal(*draft_, "goal " + kb.predicates[goal.predicate].word, has_binding).predicate;
  has_binding.predicate = known->second;
  for (const std::uint32_t each : kb.predicates[goal.predicate].declarations) {
    if (kb.declarations[each].span != goal.span) continue;
    kb.declarations[each].bound_by = has_binding.predicate;
    kb.declarations[each].block_start = structure_->blocks[written.block].statement.span().begin;
  }
  out.condition = std::make_unique<Condition>(Condition::mentioning(goal));
  out.conclusions.push_back({.span = goal.span, .name = std::move(has_binding)});
}

typed::Condition Resolver::condition(Node node, Standing standing) {
  if (node.is(Syntax::True) || node.is(Syntax::False))
    return {.is_negated = node.is(Syntax::False), .span = node.span()};
  if (node.is(Syntax::Comparison)) return comparison(node, standing);
  if (node.is(Syntax::Interval)) return interval(node, standing);
  if (node.is(Syntax::Present))
    return is_word(node.last().source(), "no") ? Condition::negating(presence(node.first()))
                                               : presence(node.first());
  const auto connective =
      std::ranges::find(kConnectives, node.kind(), &std::pair<Syntax, Condition::Kind>::first);
  if (connective == kConnectives.end())
    return test_of(node, {.kind = Condition::Kind::Holds, .span = node.span()}, standing);

  Condition out{.kind = connective->second, .span = node.span()};
  Node first = node.first();
  if (node.is(Syntax::Threshold) || node.is(Syntax::AtMostOf) || node.is(Syntax::ExactlyOf))
    out.count =
        static_cast<std::uint32_t>(number_of(std::exchange(first, first.next())).small_whole().value_or(0));
  if (!node.is(Syntax::And))
    standing = std::max(standing, node.is(Syntax::Or) || node.is(Syntax::Threshold) ? Standing::Positive
                                                                                    : Standing::Negative);
  out.members.reserve(node.size());
  std::vector<std::pair<std::size_t, Node>> calling;
  const std::size_t guards = context_.guards.size();
  for (Node member = first; member; ++member) {
    if (is_guarding_ && makes_guarded_call(member)) {
      calling.emplace_back(out.members.size(), member);
      out.members.emplace_back();
      continue;
    }
    out.members.push_back(condition(member, standing));
    if (is_guarding_ && node.is(Syntax::And)) context_.guards.push_back(out.members.back());
    if (is_guarding_ && node.is(Syntax::Or))
      context_.guards.push_back(Condition::negating(out.members.back()));
  }
  for (const auto& [place, member] : calling) out.members[place] = condition(member, standing);
  context_.guards.resize(guards);
  return out;
}

typed::Condition Resolver::comparison(Node node, Standing standing, bool is_concluded) {
  const Comparison read(node, *draft_, is_concluded);
  Condition out{.is_negated = read.negated, .is_in_list = !node.first().next().next(), .span = node.span()};
  switch (read.kind) {
    case Comparison::Kind::Ordered:
      out.kind = Condition::Kind::Comparison;
      out.comparison = expression([&](const LeafReader& leaf) { return comparison_of(node, *draft_, leaf); });
      break;
    case Comparison::Kind::Names:
      if (draft_->type_of(read.left) == Type::YesNo) return same_truth(read, node.span());
      out.kind = Condition::Kind::Comparison;
      out.comparison = expression([&](const LeafReader& leaf) {
        return Computation{{text_operand(read.left, leaf), text_operand(read.values[0], leaf)},
                           node.span(),
                           comparator_of(node.first().next()),
                           1};
      });
      break;
    case Comparison::Kind::Membership:
      out.kind = Condition::Kind::HasValue;
      for (const Node value : read.values)
        out.values.push_back(draft_->value_for(read.left, value, draft_->type_of(read.left)));
      if (!is_concluded) return test_of(read.left, std::move(out), standing);
      out.name = with_ranges_of_one(read.left, computed_heads_);
      break;
    case Comparison::Kind::AmongConstants:
      out = {.kind = Condition::Kind::Any, .span = node.span()};
      for (const Node value : read.values) {
        const auto write = [&](const LeafReader& leaf) {
          return equality_of(read.left, value, *draft_, leaf);
        };
        out.members.push_back(
            {.kind = Condition::Kind::Comparison, .span = node.span(), .comparison = expression(write)});
      }
      return read.negated ? Condition::negating(out) : out;
    case Comparison::Kind::Identity:
      out.kind = Condition::Kind::Identity;
      out.values.push_back(draft_->argument(read.left));
      for (const Node value : read.values) out.values.push_back(draft_->argument(value));
      break;
  }
  return out;
}

typed::Condition Resolver::having_truth(Node name, bool truth) {
  const Condition holds = condition(name, Standing::Negative);
  return truth ? holds : Condition::negating(holds);
}

typed::Condition Resolver::same_truth(const Comparison& read, Span span) {
  const auto both = [&](bool truth) {
    return Condition::joining(
        Condition::Kind::All, span,
        {having_truth(read.left, truth), having_truth(read.values[0], truth != read.negated)});
  };
  return Condition::joining(Condition::Kind::Any, span, {both(true), both(false)});
}

void Resolver::add_conclusions(Node node, std::vector<Conclusion>& out) {
  const std::size_t before = out.size();
  if (node.is(Syntax::And)) {
    for (const Node each : node) add_conclusions(each, out);
  } else if (node.is(Syntax::Add)) {
    out.push_back(valued(Conclusion::Kind::Part, node.last(), node.first()));
  } else if (node.is(Syntax::Comparison) && node.first().is_name() &&
             draft_->method_of(node.first()) == Method::Formula) {
    out.push_back(valued(Conclusion::Kind::Formula, node.first(), node.last()));
  } else if (node.is(Syntax::Comparison) && node.last().is(Syntax::ValueOf) &&
             draft_->type_of(node.first()) == Type::YesNo) {
    for (const bool truth : {true, false}) {
      out.push_back({.positive = truth,
                     .span = node.span(),
                     .name = with_ranges_of_one(node.first(), computed_heads_),
                     .only_if = std::make_shared<const Condition>(having_truth(node.last().first(), truth))});
    }
  } else if (!node.is(Syntax::True) && !node.is(Syntax::False)) {
    out.push_back(stated(node));
  }
  if (computed_heads_.empty()) return;
  for (Conclusion& each : std::span(out).subspan(before)) {
    Condition all = Condition::joining(Condition::Kind::All, node.span(), computed_heads_);
    if (each.only_if) all.members.push_back(*each.only_if);
    each.only_if = std::make_shared<const Condition>(std::move(all));
  }
  computed_heads_.clear();
}

typed::Conclusion Resolver::stated(Node node) {
  Conclusion out;
  if (node.is(Syntax::Weighed)) out.certainty = certainty_of(std::exchange(node, node.first()).last());
  for (; node.is(Syntax::Not); node = node.first()) out.positive = !out.positive;
  Condition said = node.is(Syntax::Comparison)
                       ? comparison(node, Standing::Negative, true)
                       : Condition::holding(with_ranges_of_one(node, computed_heads_));
  const bool is_yes_no = said.name.type == Type::YesNo;
  const bool says_no = is_yes_no && !said.values.empty() && said.values[0].constant == Value(false);
  out.positive = out.positive == (said.is_negated == says_no);
  out.span = said.span;
  out.name = std::move(said.name);
  if (!is_yes_no) out.value = std::move(said.values);
  return out;
}

typed::Conclusion Resolver::valued(Conclusion::Kind kind, Node name, Node amount, bool is_let) {
  Conclusion out{.kind = kind, .span = name.span(), .name = with_ranges_of_one(name, computed_heads_)};
  out.amount = expression(amount, out.name.type, is_let ? Node() : name);
  return out;
}

Resolver::SharedExpression Resolver::expression(Node node, Type type, Node name) {
  return expression([&](const LeafReader& leaf) {
    // After `then x =`, the name of a text is a word.
    if (type == Type::Choice && name && (node.is_word() || is_number(node) || yes_or_no(node)))
      return Computation{{Operation::of(draft_->word_for(name, node))}, node.span()};
    Computation computation = expression_of(node, type, *draft_, leaf);
    if (type == Type::Choice) computation.span = without_value_of(node).span();
    return computation;
  });
}

Resolver::SharedExpression Resolver::expression(const std::function<Computation(const LeafReader&)>& write) {
  auto out = std::make_shared<typed::Expression>();
  out->computation = write([&](Node leaf, Type /*type*/) {
    if (leaf.is(Syntax::Variable)) {
      out->variables.push_back(draft_->argument(leaf));
      return Operation{.kind = Operation::Kind::Variable, .operand = size32(out->variables) - 1};
    }
    out->names.push_back(leaf.is_aggregate() ? aggregate(leaf) : operand(leaf));
    return Operation{.kind = Operation::Kind::Operand, .operand = size32(out->names) - 1};
  });
  draft_->kb.works_on_texts |= out->computation.works_on_texts();
  if (out->computation.is_of_texts() || draft_->kb.works_on_texts)
    draft_->note_computing(out->computation.span);
  return out;
}

}  // namespace hornbook
