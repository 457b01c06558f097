// Diagnostics as an editor shows them.
#pragma once

#include <map>

#include "analysis/check/findings.hpp"
#include "analysis/test/testing.hpp"
#include "frontends/lsp/positions.hpp"

namespace hornbook {

struct Notice {
  struct Fix {
    TextRange range;
    std::string text;

    bool operator==(const Fix&) const = default;
  };
  struct Related {
    std::string path;
    TextRange range;
    std::string message;

    bool operator==(const Related&) const = default;
  };

  std::string path{};
  TextRange range{};
  Severity severity = Severity::Error;
  std::string message{};
  std::string code{};
  std::optional<Fix> fix{};
  std::vector<Related> related{};

  bool operator==(const Notice&) const = default;
};

using Notices = std::vector<Notice>;
using TextOf = std::function<std::string_view(const std::string& path)>;

// One that names no place is put at the top of `base`.
Notices notices_of(const std::vector<Diagnostic>& diagnostics, const std::string& base,
                   const TextOf& text_of);
Notices notices_of(const KnowledgeBase& kb, const Audit& audit);
Notices notices_of(const KnowledgeBase& kb, const TestRun& run);

void write(JsonWriter& json, const Notice& notice,
           const std::function<std::string(const std::string&)>& uri_for);

}  // namespace hornbook
