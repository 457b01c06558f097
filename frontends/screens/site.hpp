// A base and its interview as one file.
#pragma once

#include <ostream>

#include "frontends/screens/screens.hpp"

namespace hornbook {

struct SiteOptions {
  bool for_author = false;
  std::size_t max_instances = kInstancesPerRequest;
};

// `blank` is the page with its script and the engine, as scripts/web makes it. It gets the base's words, and
// the base itself as JSON.
void write_site(const Program& program, std::string_view blank, const SiteOptions& options,
                std::ostream& out);

void write_pictures(JsonWriter& json, const KnowledgeBase& kb);  // as a member: each name, and its address

Diagnostic warning_of_site(const KnowledgeBase& kb);  // what the file gives away

}  // namespace hornbook
