#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

#include "support/decoder.hpp"

namespace hornbook {

// A file, or standard input for "-", read as decoded text. Failures are InputErrors.
class InputFile {
 public:
  explicit InputFile(const std::string& path, NamedEncoding encoding = {});

  const std::string& name() const { return name_; }
  std::size_t size() const { return size_; }  // 0 for a pipe
  std::size_t bytes_read() const { return bytes_read_; }

  bool has_ended() const { return ended_; }
  std::size_t line() const {
    return is_sheet_ ? line_of_sheet_ : decoder_.line();
  }  // that the next text starts on, until it has ended

  // Before anything is read. Its bytes, if it is one; it may then be given the text of a sheet, to be read as
  // that.
  std::optional<std::string> take_workbook();
  void become(TextBuffer sheet);

  // Appends the text of the next `bytes` bytes. False once the file has ended.
  bool read(TextBuffer& text, std::size_t bytes);
  TextBuffer read_all();
  std::string encoded(std::string_view text) const { return decoder_.encoded(text); }  // once it is read

 private:
  void append_bytes(TextBuffer& buffer, std::size_t bytes);

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  NamedEncoding encoding_;
  Decoder decoder_;
  TextBuffer piece_;
  TextBuffer ahead_;  // what comes before the rest of the file
  std::size_t taken_ahead_ = 0;
  bool is_sheet_ = false;
  std::size_t size_ = 0;
  std::size_t bytes_read_ = 0;
  std::size_t line_of_sheet_ = 1;
  bool ended_ = false;
};

// As they are. None if the file cannot be read.
std::string read_bytes(const std::string& path, std::size_t most = SIZE_MAX);

}  // namespace hornbook
