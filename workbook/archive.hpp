// The zip archive that a workbook is, through libzip. Failures are InputErrors, which say what the file is
// instead.
#pragma once

#include <memory>

#include "workbook/xml.hpp"

struct zip;

namespace hornbook {

class Archive {
 public:
  Archive(std::string file, std::string_view bytes);  // which must outlast it

  bool has(const std::string& part) const;
  void read(const std::string& part, XmlHandler& handler);
  XmlElement tree(const std::string& part);  // false if there is no such part
  [[noreturn]] void refuse_damaged(const std::string& what) const;

 private:
  void with_part(const std::string& part, const std::function<void(const ReadBytes&)>& use);

  std::string file_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace hornbook
