// Facts from text, JSON and typed values, checked against a base and given its spellings.
#pragma once

#include <string>
#include <string_view>

#include "io/facts/json_faults.hpp"
#include "io/facts/values.hpp"
#include "rules_lang/syntax/syntax.hpp"
#include "support/json.hpp"

namespace hornbook {

// Where " with certainty " starts in a typed answer, or else its end.
std::size_t find_certainty(std::string_view text);

// The members of a list as typed: parted by semicolons, or else by commas.
std::vector<std::string_view> split_list(std::string_view text);

// Faults carry the span of a node where there is one. The functions that take a `source` throw InputErrors.
class FactReader {
 public:
  explicit FactReader(const KnowledgeBase& kb, Origin origin = {}) : kb_(&kb), origin_(std::move(origin)) {}

  Facts from_text(const std::string& source, std::string_view text) const;
  Facts from_json(const JsonText& source, const Json& object) const;
  Facts from_json(const Json& object, JsonFaults& faults) const;  // which the caller is to throw
  Facts from_file(const std::string& path, const std::string& encoding = {})
      const;  // text, a JSON object, or a document that has `facts`
  Target target(const std::string& source, std::string_view text) const;
  Facts from_source(const SourceFile& file) const { return from_contents(file.name, file.text); }
  TestCase test(Node statement, const std::function<Facts(Node path)>& read_case) const;

  Name name(Name written) const;
  Name name_from_program(Name written) const;  // whose texts no file reader has checked
  Type type_of(const Name& name) const;
  bool is_input(const Name& name) const;  // It is asked, or else no rule concludes it.
  const Declaration& asking(const Name& name) const;
  Fact fact(Fact written, bool is_given = true) const;  // `written.name` must have come from `name`
  // A cell or an answer as people type it: yes, Y, 1, 12.5, N/A.
  Fact typed(const Name& name, std::string_view text) const;
  Fact member(const Json& member) const;  // of a JSON object
  Fact valued(Name name, const Json& value) const;

  // lists.cpp. The same, where it may be a list or an object and so come to many facts.
  bool is_list(const Name& name) const;
  void add_typed(const Name& name, std::string_view text, Facts& out) const;
  void add_member(const Json& member, Facts& out) const;
  void add_valued(const Name& name, const Json& value, Facts& out) const;

 private:
  friend class NestedReader;

  static constexpr std::string_view kNoSuchName = "the base has no name ";

  static double certainty_from(std::string_view text);
  static Fact negation_of(Fact fact);
  Name name(Node node) const;
  Fact read(Node node) const;
  Facts read_all(std::string_view text, bool is_given = false) const;  // as written, unchecked
  bool may_be_tested(const Name& name) const;
  void refuse_computed(const Fact& fact, std::string_view shown = {}) const;
  void add_facts(Node node, bool expected, Facts& out) const;
  void refuse_missing_arguments(Node fact) const;

  Name respelt(Name written, std::uint32_t predicate) const;

  // lists.cpp
  void check_list_fact(Fact& fact) const;

  // timelines.cpp
  std::uint32_t timeline_without_day(const std::string& word, std::size_t arguments) const;  // or kNone
  bool is_whole_timeline(const Name& name) const;
  void check_day(Name& name) const;
  void check_next_change(const Fact& fact) const;
  void add_changes(const Name& whole, const std::vector<Json>& changes, Facts& out) const;
  bool add_typed_changes(const Name& whole, std::string_view text, Facts& out) const;
  // plain_names.cpp
  std::optional<Name> plain_name(std::string_view text) const;

  // fact_keys.cpp
  Facts from_contents(const std::string& file, const TextBuffer& text) const;
  bool surely_lacks(const std::string& key, std::size_t owners) const;
  bool starts_with_name(std::string_view key) const;
  Atom find_bare(std::string_view text) const;
  std::optional<Fact> listed_value(std::string_view key) const;
  Fact read_key(std::string_view key, bool is_given = false) const;
  Fact with_value(Fact written, const Json& member) const;

  const KnowledgeBase* kb_;
  Origin origin_;
};

}  // namespace hornbook
