// What a lookup has found, as rows for the matcher: the values of its keys, and those of a range.
#pragma once

#include <span>
#include <vector>

#include "engine/matching/row.hpp"
#include "kb/builder.hpp"

namespace hornbook {

constexpr std::size_t kMaxInstances = 50'000'000;
constexpr std::size_t kMaxLookups = 1'000'000;  // calls and values of ranges, unless the other limit is set

using Findings = std::vector<std::pair<Name, std::vector<Value>>>;  // the keys of each lookup

// For engine/widening: the values of a range in all cases at once, and a constant that stands for a key.
struct RangeRows {
  Name range;
  std::vector<Value> keys;
};
std::string parameter_for(const Name& lookup, std::size_t key, Type type);
inline Type type_of_parameter(std::string_view constant) { return static_cast<Type>(constant[1] - '0'); }
inline bool is_parameter(std::string_view constant) { return constant.starts_with('\x01'); }
bool is_demand(const KnowledgeBase& kb, ClauseId id);

class LookupRows {
 public:
  LookupRows(Builder& builder, std::size_t max_instances)
      : builder_(&builder),
        limit_(max_instances == kMaxInstances ? kMaxLookups : max_instances),
        first_atoms_(builder.kb.atoms.size()) {}

  // `lookup` is the tuple of its own name. Passing the limit is a LimitError.
  void add(std::span<const std::uint32_t> lookup, std::span<const Value> keys, std::vector<Row>& out);

  void add_range(std::span<const std::uint32_t> lookup, std::span<const Value> keys, std::vector<Row>& out);
  void refuse_if_cause_of(
      std::size_t instances) const;  // Calls that make most of the instances are what to blame.

 private:
  void count(const Lookup& lookup, std::size_t more);
  [[noreturn]] void refuse(const Lookup& lookup) const;
  Row row_with(std::uint32_t predicate, std::span<const Value> last, bool keeps_case = false);

  Builder* builder_;
  std::size_t limit_;
  std::size_t first_atoms_;
  std::size_t counted_ = 0;  // calls and values of ranges
  std::size_t others_ = 0;
  const Lookup* last_counted_ = nullptr;
  std::vector<std::uint32_t> arguments_;
  std::vector<std::uint32_t> tuple_;
};

// Whether the base has the instances for those keys.
bool has_found(const KnowledgeBase& kb, Atom lookup, std::span<const Value> keys);

}  // namespace hornbook
