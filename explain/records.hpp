// A goal with variables as a list of records, so that no program has to take `cost(saw)` apart.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/case.hpp"
#include "support/json.hpp"

namespace hornbook {

struct RecordKind {
  std::string key;  // the goal's word; or the goal as it is written, where two have one word
  std::uint32_t predicate;
  const Declaration* goal;          // null in a base that declares none
  std::vector<std::string> fields;  // by argument; empty for a constant
};

std::vector<RecordKind> record_kinds(const KnowledgeBase& kb);
void write_records(JsonWriter& json, const Case& subject, std::span<const Atom> goals);

}  // namespace hornbook
