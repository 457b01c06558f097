// The one way in for text: bytes as people save them become UTF-8 with \n line ends.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "source/large_vector.hpp"

namespace hornbook {

using TextBuffer = std::basic_string<char, std::char_traits<char>, LargeAllocator<char>>;

// Reads UTF-8 and UTF-16, with or without a byte-order mark, and Windows-1252. Refuses binary data.
class Decoder {
 public:
  explicit Decoder(std::string file) : file_(std::move(file)) {}

  // Decodes the next piece of the file in place. A character cut off at its end waits for the next piece.
  void decode(TextBuffer& piece, bool last);

 private:
  // Ascii: nothing so far tells UTF-8 from Windows-1252.
  enum class Encoding { Undetected, Ascii, Utf8, Utf16Little, Utf16Big, Windows1252 };

  void detect(TextBuffer& piece);
  void check_utf8(TextBuffer& piece, bool last);
  void convert(TextBuffer& piece, const char* from, bool last);
  void convert_western(TextBuffer& piece);
  void unify_line_ends(TextBuffer& piece);
  [[noreturn]] void refuse(std::string_view decoded, std::string message, std::string hint) const;

  std::string file_;
  Encoding encoding_ = Encoding::Undetected;
  std::string held_;
  bool after_return_ = false;
  std::size_t line_ = 1;
};

// Text that did not come from a file: an argument, a typed line, a string from a program.
TextBuffer decoded(std::string name, std::string_view bytes);

}  // namespace hornbook
