// For a rule with variables that has no instance for a name: the nearest bindings, and what they lack.
#pragma once

#include <map>
#include <vector>

#include "engine/session.hpp"

namespace hornbook {

using Tuple = std::vector<std::uint32_t>;  // a predicate, then its arguments

struct NearMiss {
  const Template* rule;
  const Template::Disjunct* way;
  std::vector<std::uint32_t> bindings;  // kNone where nothing bound the variable
  std::vector<const Pattern*> lacking;  // empty: a comparison failed

  Tuple tuple(const Pattern& pattern) const;
};

class NearMissFinder {
 public:
  explicit NearMissFinder(const Session& session);

  std::vector<NearMiss> for_tuple(const Tuple& tuple);
  std::vector<NearMiss> for_plain(Atom atom);

 private:
  void search(const Template& rule, const std::vector<std::uint32_t>& bindings, std::vector<NearMiss>& out);
  bool unify_value(const Pattern& pattern, Atom name, std::vector<std::uint32_t>& bindings) const;
  void extend(NearMiss& trial, std::size_t next);

  const KnowledgeBase* kb_;
  const Session* session_;
  std::vector<std::vector<Atom>> holding_;  // by predicate
  std::vector<NearMiss> best_;
  std::size_t effort_ = 0;
};

}  // namespace hornbook
