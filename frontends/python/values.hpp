// Python's objects to facts, and values back.
#pragma once

#include <nanobind/nanobind.h>

#include "api/service.hpp"
#include "engine/session.hpp"

namespace hornbook {

namespace nb = nanobind;

std::string text_from(nb::handle text, const char* what);
nb::str python_text(std::string_view text);

// A mapping is read as a JSON object is, and a string as rule text.
void warn_in_python(const std::vector<Diagnostic>& warnings);
Facts facts_from(const KnowledgeBase& kb, nb::handle facts);
Json json_of_facts(nb::handle facts);  // a mapping
std::string cell_as_json(nb::handle cell);
Number number_from(nb::handle number, const char* what, Type type = Type::Number);
std::vector<std::string> texts_from(const nb::list& texts, const char* what);
nb::list python_texts(const std::vector<std::string>& texts);

nb::object python_value(const Value& value, bool is_whole = false);
bool is_declared_whole(const KnowledgeBase& kb, const Name& name);
nb::dict python_values(const CaseValues& found);

}  // namespace hornbook
