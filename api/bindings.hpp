// What the packages for Python and JavaScript both offer, beside the service layer.
#pragma once

#include "api/open_case.hpp"

namespace hornbook {

std::vector<std::string> goal_texts(const KnowledgeBase& kb);
std::vector<std::string> input_texts(const KnowledgeBase& kb);  // without those about the members of a list

// Throws if a code is no warning's.
std::vector<Diagnostic> warnings_but(const KnowledgeBase& kb, const std::vector<std::string>& allowed);

std::string name_asked(const OpenCase::Asked& asked);  // as `give` takes it
const char* type_asked(const OpenCase::Asked& asked);

}  // namespace hornbook
