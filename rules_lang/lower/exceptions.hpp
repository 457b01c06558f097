// Which exceptions win over which rules. An exception has an internal name, its marker, for each name that it
// concludes. A rule that it wins over concludes that name only where the marker is false.
#pragma once

#include <map>
#include <set>

#include "rules_lang/typed/typed_form.hpp"

namespace hornbook {

class Exceptions {
 public:
  Exceptions(const std::vector<typed::Chain>& chains, Builder& builder)
      : chains_(&chains), builder_(&builder) {}

  bool is_exception(const typed::Rule& rule) const {
    return rule.chain != kNone && (*chains_)[rule.chain].is_exception;
  }
  void add(const typed::Rule& exception);
  void refuse_cycles(Diagnostics& report) const;

  typed::Name marker(const typed::Rule& exception, const typed::Name& concluded) const;
  std::vector<typed::Name> markers_against(const typed::Rule& rule, const typed::Name& concluded);
  void refuse_idle(Diagnostics& report) const;  // those that were against no rule

 private:
  using Markers = std::map<std::uint32_t, typed::Name>;  // by chain
  using Key = std::pair<Atom, std::uint32_t>;            // of an atom or a predicate

  bool wins(std::uint32_t chain, const typed::Rule& rule, const Markers& rivals,
            std::map<std::uint32_t, bool>& verdicts);

  const std::vector<typed::Chain>* chains_;
  Builder* builder_;
  std::map<Key, Markers> by_name_;
  std::set<const typed::Chain::Target*> winners_;
};

}  // namespace hornbook
