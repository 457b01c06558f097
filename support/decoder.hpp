// The one way in for text: bytes as people save them become UTF-8 with \n line ends.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "support/platform/large_vector.hpp"

namespace hornbook {

using TextBuffer = std::basic_string<char, std::char_traits<char>, LargeAllocator<char>>;

// An encoding that the user has named. One option serves all the files of a command, and rule files are
// mostly UTF-8 wherever the data comes from. So a file that is read whole keeps UTF-8 if it is valid as that.
struct NamedEncoding {
  std::string name{};  // as iconv knows it; empty for none
};

// Reads UTF-8 and UTF-16, with or without a byte-order mark, and Windows-1252. Refuses binary data.
class Decoder {
 public:
  explicit Decoder(std::string file, const NamedEncoding& named = {});

  // Decodes the next piece of the file in place. A character cut off at its end waits for the next piece.
  void decode(TextBuffer& piece, bool last);
  // In place of `decode` for a piece that is not the last. False if it would have to be changed, or looked at
  // closely.
  bool takes_as_it_is(std::string_view piece);
  std::size_t line() const { return line_; }  // that the next piece starts on
  // Text as the decoded file would have it: in its encoding, with its byte-order mark and its first line's
  // end.
  std::string encoded(std::string_view text) const;
  void prefer_utf8() { prefers_utf8_ = true; }

 private:
  // Ascii: nothing so far tells UTF-8 from Windows-1252.
  enum class Encoding { Undetected, Ascii, Utf8, Utf16Little, Utf16Big, Windows1252, Named };

  void detect(TextBuffer& piece);
  void open_converter(const std::string& from);
  void check_utf8(TextBuffer& piece, bool last);
  void convert(TextBuffer& piece, const std::string& from, bool last);
  void convert_western(TextBuffer& piece);
  void unify_line_ends(TextBuffer& piece);
  [[noreturn]] void refuse(std::string_view decoded, std::string message, std::string hint) const;

  std::string file_;
  Encoding encoding_ = Encoding::Undetected;
  std::string named_;
  std::shared_ptr<void> converter_;  // It lasts, as some encodings shift between states.
  std::string held_;
  bool prefers_utf8_ = false;
  bool after_return_ = false;
  bool has_mark_ = false;
  std::string first_line_end_;
  std::size_t line_ = 1;
};

// Text that did not come from a file: an argument, a typed line, a string from a program.
TextBuffer decoded(std::string name, std::string_view bytes);

}  // namespace hornbook
