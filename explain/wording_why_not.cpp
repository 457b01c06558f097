// `why-not` in words.
#include <fmt/format.h>

#include "explain/wording.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kCyclesNamed = 3;

Outline::Item rule_item(const BlockedRule& blocked) {
  const Citation& rule = blocked.rule;
  const bool quotes = rule.name.empty() || rule.kind == RuleKind::Always || rule.is_row;
  const char* state = blocked.applies == Truth::True
                          ? " applies"
                          : (blocked.applies == Truth::False ? " does not apply" : " may yet apply");
  Outline::Item item{rule.title() + state, quotes ? "" : ": " + shortened(rule.text, 160),
                     blocked.failed.empty() ? Truth::Unknown : Truth::False, blocked.note};
  for (const std::uint32_t entry : blocked.failed) item.children.push_back({entry});
  for (const std::uint32_t entry : blocked.missing) item.children.push_back({entry});
  return item;
}

}  // namespace

Outline outline_of(const WhyNot& why_not, std::size_t most_rules) {
  const std::string target = (why_not.target.positive ? "" : "not ") + why_not.target.text();
  Outline outline{"Why not: " + target};
  if (why_not.holds) {
    outline.closing.push_back(target + " holds. `how` shows why.");
    return outline;
  }
  outline.items.resize(why_not.entries.size());
  for (std::uint32_t i = 0; i < why_not.entries.size(); ++i) {
    const Blocked& entry = why_not.entries[i];
    const char* state = entry.failed ? (entry.is_rival ? " instead" : " is false") : " is unknown";
    Outline::Item item{entry.claim.empty() ? entry.name + state : entry.claim,
                       entry.reason.empty() ? "" : ": " + entry.reason,
                       entry.failed ? Truth::False : Truth::Unknown};
    for (const std::uint32_t operand : entry.operands) item.children.push_back({operand});
    for (const BlockedRule& rule : entry.rules) {
      if (item.children.size() == most_rules && entry.rules.size() > most_rules + 1) {
        item.children.push_back(
            {outline.add({fmt::format("and {} more rules, none nearer", entry.rules.size() - most_rules)})});
        break;
      }
      item.children.push_back({outline.add(rule_item(rule))});
    }
    outline.items[i] = std::move(item);
  }
  outline.roots = {{0}};
  for (const auto& cycle : std::span(why_not.cycles).first(std::min(why_not.cycles.size(), kCyclesNamed))) {
    std::vector<std::string> names;
    for (const std::uint32_t entry : cycle) names.push_back(why_not.entries[entry].name);
    outline.closing.push_back("A cycle: " + listed(names, "and", 6) +
                              (names.size() == 1 ? " waits for itself." : " wait for one another."));
  }
  if (why_not.cycles.size() > kCyclesNamed)
    outline.closing.push_back("And " + counted(why_not.cycles.size() - kCyclesNamed, "more cycle") + ".");
  return outline;
}

}  // namespace hornbook
