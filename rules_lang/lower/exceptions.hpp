// Which exceptions win over which rules. An exception has an internal name for each name that it concludes,
// and a rule that it wins over concludes that name only where the internal one is false.
#pragma once

#include <map>
#include <set>
#include <string>

#include "rules_lang/check/structure.hpp"
#include "rules_lang/lower/core_rule.hpp"

namespace hornbook {

Node name_concluded(const Head& head);

class Exceptions {
 public:
  Exceptions(const Structure& structure, Draft& draft) : structure_(&structure), draft_(&draft) {}

  void add(const WrittenRule& exception, const std::vector<Head>& heads);
  void finish();  // after all have been added; reports what is wrong with them

  bool is_empty() const { return by_name_.empty(); }
  InternalName applies(const WrittenRule& exception, const Head& head) const;
  std::vector<Conjunct> guards(std::uint32_t rule, const Head& head,
                               std::set<std::uint32_t>& winners) const;  // adds their chains

 private:
  using Markers = std::map<std::uint32_t, InternalName>;  // by chain

  void find_target(std::uint32_t chain);
  void refuse_circle(std::uint32_t chain) const;
  bool wins(std::uint32_t chain, std::uint32_t rule, const Markers& rivals) const;

  const Structure* structure_;
  Draft* draft_;
  std::map<std::string, Markers> by_name_;
  std::map<std::uint32_t, RuleRange> targets_;  // by chain
};

}  // namespace hornbook
