#include "rules_lang/lower/exceptions.hpp"

#include <fmt/format.h>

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
    marker->second = add_marker(*builder_, {.rule = origin, .concluded = word},
                                with_arguments_of(name, {.internal = Internal::Exception}));
  }
}

void Exceptions::refuse_cycles(Diagnostics& report) const {
  for (const typed::Chain& chain : *chains_) {
    std::size_t depth = 0;
    for (const typed::Chain* next = &chain; chain.target && next->target && depth <= kMaxNesting; ++depth) {
      next = &(*chains_)[next->target->chain];
      if (next != &chain) continue;
      report.error(chain.target->span, "these exceptions win over one another in a circle",
                   "let one of them be an exception to something else");
      break;
    }
    if (chain.target && depth > kMaxNesting)
      report.error(chain.target->span,
                   fmt::format("exceptions to exceptions go more than {} deep here", kMaxNesting),
                   "write them as one `otherwise` chain");
  }
}

void Exceptions::refuse_idle(Diagnostics& report) const {
  for (std::uint32_t chain = 0; chain < chains_->size(); ++chain) {
    if (const auto& target = (*chains_)[chain].target; target && !winners_.contains(chain))
      report.error(target->span,
                   "rule " + builder_->kb.sources.quoted(target->span) +
                       " concludes none of the names that this exception does",
                   "an exception wins only for the names that it concludes itself");
  }
}

// `rivals` are the exceptions that conclude the name in question.
bool Exceptions::wins(std::uint32_t chain, const typed::Rule& rule, const Markers& rivals) const {
  while (rivals.contains(chain)) {
    const auto& target = (*chains_)[chain].target;
    if (!target) return !is_exception(rule);
    if (rule.id >= target->first && rule.id <= target->last) return true;
    chain = target->chain;
  }
  return false;
}

typed::Name Exceptions::marker(const typed::Rule& exception, const typed::Name& concluded) const {
  return with_arguments_of(concluded, by_name_.at({concluded.atom, concluded.predicate}).at(exception.chain));
}

std::vector<typed::Name> Exceptions::markers_against(const typed::Rule& rule, const typed::Name& concluded) {
  std::vector<typed::Name> found;
  const auto rivals = by_name_.find({concluded.atom, concluded.predicate});
  if (rivals == by_name_.end() || rule.kind == typed::Rule::Kind::Fact) return found;
  for (const auto& [chain, marker] : rivals->second) {
    if (!wins(chain, rule, rivals->second)) continue;
    winners_.insert(chain);
    found.push_back(with_arguments_of(concluded, marker));
  }
  return found;
}

}  // namespace hornbook
