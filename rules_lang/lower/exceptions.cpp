#include "rules_lang/lower/exceptions.hpp"

#include <fmt/format.h>

#include "support/limits.hpp"
#include "support/spelling.hpp"

namespace hornbook {
namespace {

InternalName with_arguments_of(Node name, InternalName marker) {
  marker.arguments.clear();
  for (Node argument = name.is_word() ? Node() : name.first().next(); argument; ++argument)
    marker.arguments.push_back(argument);
  return marker;
}

}  // namespace

Node name_concluded(const Head& head) {
  Node node = head.node;
  while (node.is(Syntax::Weighed) || node.is(Syntax::Not)) node = node.first();
  if (!node.is(Syntax::Comparison)) return node;
  return node.first().is_name() ? node.first() : node.last();
}

void Exceptions::add(const WrittenRule& exception, const std::vector<Head>& heads) {
  const RuleId first = structure_->rules[structure_->chains[exception.chain].rules.first].rule;
  const std::string title = draft_->kb.rule_name(first);
  for (const Head& head : heads) {
    const Node name = name_concluded(head);
    const auto [marker, is_new] = by_name_[draft_->key_of(name)].try_emplace(exception.chain);
    if (!is_new) continue;
    marker->second =
        draft_->add_internal(fmt::format("rule {} applies to {}", title.substr(0, title.rfind(", row ")),
                                         (name.is_word() ? name : name.first()).text()),
                             with_arguments_of(name, {}).arguments,
                             {.internal = Internal::Exception, .mention = name.span().begin});
  }
}

void Exceptions::find_target(std::uint32_t chain) {
  const Node target = structure_->chains[chain].target;
  const auto label = structure_->labels.find(draft_->kb.names.key(target.text()));
  if (label == structure_->labels.end()) {
    NearestWord nearest(target.text());
    for (const auto& each : structure_->labels) nearest.consider(each.first);
    throw Fault{target.span(), "no rule is called " + quoted_source(target),
                nearest.is_close() ? nearest.hint()
                                   : "start the rule, chain or table that it wins over with `rule NAME:`"};
  }
  RuleRange rules = label->second.rules;
  const std::uint32_t other = rules.first == rules.end ? kNone : structure_->rules[rules.first].chain;
  if (other == kNone)
    throw Fault{target.span(),
                "rule " + quoted_source(target) + " concludes nothing, so it can have no exception",
                "add `unless …` to its condition instead"};
  if (structure_->chains[other].rules.first == rules.first) rules = structure_->chains[other].rules;
  targets_[chain] = rules;
}

void Exceptions::refuse_circle(std::uint32_t chain) const {
  const Span span = structure_->chains[chain].target.span();
  std::size_t depth = 0;
  for (auto target = targets_.find(chain); target != targets_.end();) {
    const std::uint32_t next = structure_->rules[target->second.first].chain;
    if (next == chain)
      throw Fault{span, "these exceptions win over one another in a circle",
                  "let one of them be an exception to something else"};
    if (++depth > kMaxNesting)
      throw Fault{span, fmt::format("exceptions to exceptions go more than {} deep here", kMaxNesting),
                  "write them as one `otherwise` chain"};
    target = targets_.find(next);
  }
}

void Exceptions::finish() {
  for (std::uint32_t chain = 0; chain < structure_->chains.size(); ++chain) {
    if (structure_->chains[chain].target) reporting(draft_->report, [&] { find_target(chain); });
  }
  for (const auto& each : targets_) reporting(draft_->report, [&] { refuse_circle(each.first); });
}

// `rivals` are the exceptions that conclude the name in question.
bool Exceptions::wins(std::uint32_t chain, std::uint32_t rule, const Markers& rivals) const {
  while (rivals.contains(chain)) {
    const auto target = targets_.find(chain);
    if (target == targets_.end()) return !structure_->is_exception(structure_->rules[rule]);
    if (target->second.has(rule)) return true;
    chain = structure_->rules[target->second.first].chain;
  }
  return false;
}

InternalName Exceptions::applies(const WrittenRule& exception, const Head& head) const {
  const Node name = name_concluded(head);
  return with_arguments_of(name, by_name_.at(draft_->key_of(name)).at(exception.chain));
}

std::vector<Conjunct> Exceptions::guards(std::uint32_t rule, const Head& head,
                                         std::set<std::uint32_t>& winners) const {
  const Node name = name_concluded(head);
  const auto rivals = by_name_.find(draft_->key_of(name));
  std::vector<Conjunct> found;
  if (rivals == by_name_.end()) return found;
  for (const auto& [chain, marker] : rivals->second) {
    if (!wins(chain, rule, rivals->second)) continue;
    winners.insert(chain);
    found.push_back({{}, false, with_arguments_of(name, marker)});
  }
  return found;
}

}  // namespace hornbook
