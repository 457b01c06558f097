// A DMN model, from 1.1 to 1.5, over its XML. The versions differ only in their namespaces, for all that
// matters here.
#pragma once

#include <map>

#include "dmn/feel.hpp"

namespace hornbook::dmn {

XmlElement read_xml_file(const std::string& path);

std::string tidy_name(std::string_view name);    // with single spaces
std::string name_of(const XmlElement& element);  // that of its variable, or else its own

// What a `typeRef` comes to.
struct ItemType {
  std::string simple{};  // such as number; empty for a structure, and where it has no type
  std::vector<const XmlElement*> components{};
  const XmlElement* allowed = nullptr;
  std::size_t lists = 0;  // around it
};

class Model {
 public:
  explicit Model(const std::string& path);

  ItemType type_of(const XmlElement& typed) const;  // a variable, a parameter, a column or a component
  Feel logic_of(const XmlElement& owner) const;     // its boxed expression
  Feel expression_of(const XmlElement& boxed) const;
  Feel tests_in(const XmlElement& holder) const;
  std::vector<std::string> notes_on(const XmlElement& element) const;

  const Names& names() const { return names_; }

  std::string file;
  XmlElement root;
  bool is_camundas = false;  // Its inputs need not be declared.

 private:
  std::vector<Feel> rows_of(const XmlElement& relation) const;
  void collect_names(const XmlElement& element);
  Feel parsed(const XmlElement& holder, bool are_tests) const;

  Names names_;
  std::map<std::string, const XmlElement*> types_;
};

}  // namespace hornbook::dmn
