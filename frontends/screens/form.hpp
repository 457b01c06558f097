// A question as a form on the page, and what is entered there as an answer.
#pragma once

#include <string>
#include <vector>

#include "consult/typed_answers.hpp"
#include "support/json.hpp"

namespace hornbook {

struct FormEntry {
  std::vector<std::string> picked{};  // the values of radio buttons or checkboxes
  std::vector<std::string> typed{};   // one for each field
  std::string percent{};              // how sure the person is
  bool is_unknown = false;
  bool is_none = false;  // of a list

  bool is_blank() const;
};

FormEntry entry_in(const Json& sent);
FormEntry entry_of(const Prompt& prompt, const Catalogue& language, const Facts& answer);
Edit read_entry(const AnswerReader& reader, const Prompt& prompt, const Catalogue& language,
                const FormEntry& entry);

std::string form_key(const KnowledgeBase& kb, const Prompt& prompt);  // It changes when the controls do.
void write_form(JsonWriter& json, const KnowledgeBase& kb, const Prompt& prompt,
                const FormEntry& entry);  // its members

}  // namespace hornbook
