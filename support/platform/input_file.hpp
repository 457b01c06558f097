#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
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
  std::size_t line() const { return decoder_.line(); }  // that the next text starts on, until it has ended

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
  std::size_t size_ = 0;
  std::size_t bytes_read_ = 0;
  bool ended_ = false;
};

// As they are. None if the file cannot be read.
std::string read_bytes(const std::string& path, std::size_t most = SIZE_MAX);

}  // namespace hornbook
