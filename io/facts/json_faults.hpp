// Collects what is wrong with the members of one JSON document, so that a caller can mend it all in one go.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/json.hpp"
#include "support/sources.hpp"

namespace hornbook {

// The document must outlive it.
class JsonFaults {
 public:
  static constexpr std::size_t kMostForPrograms = 1000;

  JsonFaults(JsonText source, const Json& document, std::size_t most = kMostForPrograms)
      : source_(std::move(source)), document_(&document), most_(most) {}

  // Runs `read`, and notes its Fault as one of that member. Past the limit it throws what it has.
  template <class Read>
  void at(const Json& member, Read read) {
    try {
      read();
    } catch (const Fault& fault) {
      if (fault.code != kUnknownName || !passes_over(member)) add(member, fault);
    }
  }
  void add(const Json& member, const Fault& fault);
  bool passes_over(const Json& unknown);  // False unless it `ignores_unknown`.

  void throw_if_any() const;                 // an InputError, with a `path` in each diagnostic
  std::vector<std::string> ignored() const;  // their paths

  bool ignores_unknown = false;
  std::string root{};  // the path of the document itself

 private:
  using Noted = std::map<const Json*, Fault>;
  using Visit = std::function<void(const std::string& path, const Json& member, const Fault& fault)>;

  static void visit_in_order(const Json& node, std::string& path, const Noted& noted, const Visit& visit);

  JsonText source_;
  const Json* document_;
  std::size_t most_;
  Noted faults_;
  Noted ignored_;
};

}  // namespace hornbook
