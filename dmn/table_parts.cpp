#include "dmn/table_parts.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace hornbook::dmn {

std::string checked_policy(const XmlElement& table) {
  std::string policy = table["hitPolicy"].empty() ? "UNIQUE" : table["hitPolicy"];
  if (!gives_list(policy) && policy != "UNIQUE" && policy != "ANY" && policy != "FIRST" &&
      policy != "PRIORITY")
    throw Unfit{"there is no hit policy " + policy, &table};
  const std::size_t inputs = table.all("input").size();
  const std::size_t outputs = table.all("output").size();
  for (const XmlElement* rule : table.all("rule")) {
    if (outputs == 0 || rule->all("inputEntry").size() != inputs ||
        rule->all("outputEntry").size() != outputs)
      throw Unfit{"a rule does not have a cell for each column", rule};
  }
  return policy;
}

bool gives_list(const std::string& policy) {
  return policy == "COLLECT" || policy == "RULE ORDER" || policy == "OUTPUT ORDER";
}

bool is_anything(const Feel& test) { return test.kind == Feel::Kind::Tests && test.parts.empty(); }

bool has_row_for_all(const Model& model, const std::vector<const XmlElement*>& rules) {
  const auto takes_all = [&](const XmlElement* cell) { return is_anything(model.tests_in(*cell)); };
  return std::ranges::any_of(
      rules, [&](const XmlElement* rule) { return std::ranges::all_of(rule->all("inputEntry"), takes_all); });
}

std::string name_of_test(const std::string& subject, const std::string& test) {
  if (subject.empty() || subject.find_first_of("\"\\|(){}[]") != std::string::npos) return {};
  if (test == "null") return subject + " is null";
  return test == "not(null)" || test == "!= null" ? subject + " is not null" : "";
}

std::string note_of(const XmlElement& rule) {
  std::string note = rule.child("description").text;
  for (const XmlElement* entry : rule.all("annotationEntry")) note += " " + entry->child("text").text;
  std::ranges::replace(note, '"', '\'');
  std::ranges::replace(note, '|', '/');
  return printable(tidy_name(note));
}

std::vector<std::string> notes_on_values(const std::vector<const XmlElement*>& outputs) {
  std::vector<std::string> notes;
  for (const XmlElement* output : outputs) {
    const std::string allowed = tidy_name(output->child("outputValues").child("text").text);
    if (!allowed.empty())
      notes.push_back((outputs.size() == 1 ? "The result" : (*output)["name"]) + " is one of " + allowed +
                      ".");
  }
  return notes;
}

}  // namespace hornbook::dmn
