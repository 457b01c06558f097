// XML, through Expat. Names come without their prefixes. Entities are refused, so nothing is fetched or blown
// up.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.hpp"

namespace hornbook {

struct XmlAttributes {
  std::string_view operator[](std::string_view name) const;  // empty if it has none

  const char** pairs;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view name, XmlAttributes attributes) = 0;
  virtual void close(std::string_view name) = 0;
  virtual void add_text(std::string_view text) = 0;

  bool is_done = false;           // The rest is not wanted.
  std::function<Place()> here{};  // while it is being read
};

using ReadBytes = std::function<std::size_t(char* room, std::size_t most)>;  // 0 at the end

// Both throw InputErrors.
void read_xml(const std::string& file, const ReadBytes& read, XmlHandler& handler);

struct XmlElement {
  static XmlElement read(const std::string& file, const ReadBytes& read);

  explicit operator bool() const { return !name.empty(); }
  const std::string& operator[](std::string_view attribute) const;  // empty if it has none
  const XmlElement& child(std::string_view wanted) const;           // the first; else one that is false
  std::vector<const XmlElement*> all(std::string_view wanted) const;

  std::string name{};
  std::vector<std::pair<std::string, std::string>> attributes{};
  std::vector<XmlElement> children{};
  std::string text{};
  std::size_t line = 0;
  std::size_t column = 0;
};

}  // namespace hornbook
