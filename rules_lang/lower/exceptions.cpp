#include "rules_lang/lower/exceptions.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "support/limits.hpp"

namespace hornbook {
namespace {

typed::Name with_arguments_of(const typed::Name& concluded, typed::Name marker) {
  marker.arguments = concluded.arguments;
  marker.span = concluded.span;
  return marker;
}

}  // namespace

void Exceptions::add(const typed::Rule& exception) {
  const KnowledgeBase& kb = builder_->kb;
  const RuleOrigin origin = kb.origin((*chains_)[exception.chain].first_rule);
  for (const typed::Conclusion& conclusion : exception.conclusions) {
    const typed::Name& name = conclusion.name;
    const auto [marker, is_new] = by_name_[{name.atom, name.predicate}].try_emplace(exception.chain);
    if (!is_new) continue;
    const std::string word =
        name.is_relation() ? kb.predicates[name.predicate].word : kb.name(name.atom).word;
    marker->second = add_marker(
        *builder_, {.rule = origin, .concluded = word},
        with_arguments_of(name, {.internal = Internal::Exception, .is_on_demand = name.is_on_demand}));
  }
}

void Exceptions::refuse_cycles(Diagnostics& report) const {
  if (std::ranges::all_of(*chains_, [](const typed::Chain& each) { return each.targets.empty(); })) return;
  const Graph beaten(chains_->size(), [&](auto edge) {
    for (std::uint32_t chain = 0; chain < chains_->size(); ++chain) {
      for (const typed::Chain::Target& target : (*chains_)[chain].targets) edge(chain, target.chain);
    }
  });
  const Components components(beaten);
  std::vector<std::size_t> depths(components.members.size());
  for (std::uint32_t component = 0; component < depths.size(); ++component) {
    const std::uint32_t chain = std::ranges::min(components.members[component]);
    for (const std::uint32_t next : beaten[chain])
      depths[component] = std::max(depths[component], depths[components.of[next]] + 1);
    if (components.cyclic[component]) {
      report.error((*chains_)[chain].targets[0].span, "these exceptions win over one another in a circle",
                   "let one of them be an exception to something else");
    } else if (depths[component] == kMaxNesting + 1) {
      report.error((*chains_)[chain].targets[0].span,
                   fmt::format("exceptions to exceptions go more than {} deep here", kMaxNesting),
                   "write them as one `otherwise` chain");
    }
  }
}

void Exceptions::refuse_idle(Diagnostics& report) const {
  for (const typed::Chain& chain : *chains_) {
    for (const typed::Chain::Target& target : chain.targets) {
      if (winners_.contains(&target)) continue;
      report.error(target.span,
                   "rule " + builder_->kb.sources.quoted(target.span) +
                       " concludes none of the names that this exception does",
                   "an exception wins only for the names that it concludes itself");
    }
  }
}

// `rivals` are the exceptions that conclude the name in question. `verdicts` has those that were looked at.
bool Exceptions::wins(std::uint32_t chain, const typed::Rule& rule, const Markers& rivals,
                      std::map<std::uint32_t, bool>& verdicts) {
  if (!rivals.contains(chain)) return false;
  const std::vector<typed::Chain::Target>& targets = (*chains_)[chain].targets;
  if (targets.empty()) return !is_exception(rule);
  if (const auto known = verdicts.find(chain); known != verdicts.end()) return known->second;
  bool any = false;
  for (const typed::Chain::Target& target : targets) {
    if ((rule.id < target.first || rule.id > target.last) && !wins(target.chain, rule, rivals, verdicts))
      continue;
    winners_.insert(&target);
    any = true;
  }
  return verdicts[chain] = any;
}

typed::Name Exceptions::marker(const typed::Rule& exception, const typed::Name& concluded) const {
  return with_arguments_of(concluded, by_name_.at({concluded.atom, concluded.predicate}).at(exception.chain));
}

std::vector<typed::Name> Exceptions::markers_against(const typed::Rule& rule, const typed::Name& concluded) {
  std::vector<typed::Name> found;
  const auto rivals = by_name_.find({concluded.atom, concluded.predicate});
  if (rivals == by_name_.end() || rule.kind == typed::Rule::Kind::Fact) return found;
  std::map<std::uint32_t, bool> verdicts;
  for (const auto& [chain, marker] : rivals->second) {
    if (wins(chain, rule, rivals->second, verdicts)) found.push_back(with_arguments_of(concluded, marker));
  }
  return found;
}

}  // namespace hornbook
