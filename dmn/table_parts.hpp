// What the XML of a decision table says, before anything is translated.
#pragma once

#include "dmn/model.hpp"

namespace hornbook::dmn {

std::string checked_policy(const XmlElement& table);  // Unfit if it is none, or a rule lacks a cell.
bool gives_list(const std::string& policy);

bool is_anything(const Feel& test);
bool has_row_for_all(const Model& model, const std::vector<const XmlElement*>& rules);

std::string name_of_test(const std::string& subject, const std::string& test);  // if it has a plain one
std::string note_of(const XmlElement& rule);                                    // fit for a cell
std::vector<std::string> notes_on_values(const std::vector<const XmlElement*>& outputs);

}  // namespace hornbook::dmn
