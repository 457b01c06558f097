// A rank or a running total has an instance for each pair of members. A case that only wants values does
// without those.
//
// It is grounded with one instance for each member and one for each owner, and chained while the tallies stay
// open. That gives the keys, from which a range tree works out each tally. The next round has those as
// constants. A ranking that rests on another takes one more round.
#pragma once

#include <string>
#include <unordered_map>

#include "engine/rankings/pairing.hpp"
#include "engine/rankings/range_tree.hpp"
#include "engine/session.hpp"
#include "kb/builder.hpp"

namespace hornbook {

class Rankings {
 public:
  Rankings(const KnowledgeBase& whole, const std::vector<Pairing>& pairings);

  // For the grounder: before it matches, and after each instance.
  void split(KnowledgeBase& kb);
  void note(Builder& builder, const Template& rule, std::span<const std::uint32_t> bindings,
            std::span<const Literal> slots);

  bool work_out(const Session& session);  // whether that changed a tally
  bool is_complete() const;               // Else a key or an amount is unknown.

 private:
  struct Instance {
    std::vector<std::uint32_t> bindings;
    std::vector<Literal> slots;
  };
  struct Ranking {
    const Pairing* pairing;
    const Template* whole;
    std::vector<Instance> members{};
    std::vector<Instance> owners{};
    std::unordered_map<std::string, RangeTree::Total> totals{};  // by the tally's name
  };

  static Value key_of(const Pairing::Key& key, const Instance& instance, const Session& session);
  static bool work_out(Ranking& ranking, const Session& session);

  std::vector<Ranking> rankings_;
};

}  // namespace hornbook
