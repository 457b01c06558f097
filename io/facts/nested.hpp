// JSON that nests: objects whose keys join with a point, and arrays whose items carry facts of their own.
#pragma once

#include <set>

#include "io/facts/fact_reader.hpp"

namespace hornbook {

class NestedReader {
 public:
  struct Item {
    std::string name;
    std::uint32_t relation = kNone;
    bool is_numbered = false;
    bool is_confusable =
        false;  // with the item of that number in another array: see rules_lang/lower/numbering.hpp
  };
  using Owners = std::span<Item* const>;  // the items of the arrays that a value stands in

  // Without `faults`, it throws the first.
  NestedReader(const FactReader& reader, Facts& out, JsonFaults* faults = nullptr)
      : reader_(&reader), kb_(reader.kb_), out_(&out), faults_(faults) {}

  void add(const std::string& key, Owners owners, const Json& value) const;
  void add_members(const Name& list, const Json& array) const;

 private:
  template <class Read>
  void at(const Json& member, Read read) const {
    faults_ != nullptr ? faults_->at(member, read) : read();
  }
  void add_keyed(const std::string& key, Owners owners, const Json& value) const;
  void add_items(const std::string& relation, Owners owners, const Json& array) const;
  Name name_for(const std::string& word, Owners items) const;
  void add_unmatched(const std::string& key, Owners owners, const Json& value) const;
  std::optional<std::string> own_name(const Json& item, std::size_t place) const;
  void add_item(Item& item, Owners owners, const Json& json) const;

  const FactReader* reader_;
  const KnowledgeBase* kb_;
  Facts* out_;
  JsonFaults* faults_;
};

}  // namespace hornbook
