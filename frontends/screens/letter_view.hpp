// A letter, a list of answers and an author's text, as the page takes them.
#pragma once

#include "consult/report.hpp"
#include "support/json.hpp"

namespace hornbook {

constexpr std::size_t kMostRows = 500;

// A string, or for Markdown an array of marks. Nothing if it is empty.
void write_prose(JsonWriter& json, std::string_view key, const Prose& prose, const KnowledgeBase& kb);
void write_rows(JsonWriter& json, const std::vector<ListedAnswer>& answers);
void write_letter(JsonWriter& json, const CaseReport& report);

}  // namespace hornbook
