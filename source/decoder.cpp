#include "source/decoder.hpp"

#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <memory>

#include "source/diagnostic.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSniffed = 512;
constexpr const char* kSaveAsText = "save it as plain text in UTF-8";

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

bool is_packed(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B") || bytes.starts_with("%PDF-") || bytes.starts_with("\x89PNG") ||
         bytes.starts_with("{\\rtf");
}

// Without a byte-order mark, UTF-16 shows in the zero bytes of its spaces and Latin letters.
bool has_zeros_only_at(std::string_view bytes, std::size_t parity) {
  std::size_t here = 0;
  std::size_t elsewhere = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') ++(i % 2 == parity ? here : elsewhere);
  }
  return here * 8 > bytes.size() && elsewhere * 8 < here;
}

std::size_t valid_utf8_length(std::string_view bytes) {
  std::size_t length = 0;
  while (length < bytes.size()) {
    const std::size_t step = is_ascii(bytes[length]) ? 1 : first_character(bytes.substr(length)).bytes;
    if (step == 0) break;
    length += step;
  }
  return length;
}

// Nearly any bytes are valid Windows-1252, but Western text has no whole word of letters beyond ASCII, as
// other code pages do, and none of the pairs that UTF-8 makes of accents and quotes.
std::size_t plausible_western_length(std::string_view bytes) {
  constexpr std::size_t kForeignWord = 5;  // different bytes
  std::string word;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (is_ascii(bytes[i])) {
      word.clear();
      continue;
    }
    const std::string_view pair = bytes.substr(i, 2);
    if (pair == "\xE2\x80" || (pair > "\xC3\xA0" && pair <= "\xC3\xBF" && pair != "\xC3\xBB")) return i;
    if (word.find(bytes[i]) == std::string::npos) word += bytes[i];
    if (word.size() == kForeignWord) return i;
  }
  return bytes.size();
}

}  // namespace

void Decoder::decode(TextBuffer& piece, bool last) {
  piece.insert(0, held_);
  held_.clear();
  if (encoding_ == Encoding::Undetected) {
    // A first line of "y" must not wait for more: a program at the other end of a pipe may be waiting too.
    if (piece.size() < 4 && !last &&
        (!is_ascii(piece) || piece.find('\n') == TextBuffer::npos || piece.find('\0') != TextBuffer::npos)) {
      held_ = piece;
      piece.clear();
      return;
    }
    detect(piece);
  }
  if (encoding_ == Encoding::Ascii || encoding_ == Encoding::Utf8) check_utf8(piece, last);
  if (encoding_ == Encoding::Utf16Little) convert(piece, "UTF-16LE", last);
  if (encoding_ == Encoding::Utf16Big) convert(piece, "UTF-16BE", last);
  if (encoding_ == Encoding::Windows1252) convert_western(piece);
  unify_line_ends(piece);
  if (const std::size_t zero = piece.find('\0'); zero != TextBuffer::npos) {
    refuse(std::string_view(piece).substr(0, zero), "this is binary data, not text", kSaveAsText);
  }
  if (last && piece.ends_with('\x1A')) piece.pop_back();  // the end-of-file mark of old DOS programs
  if (!last) line_ += count_lines(piece);
}

void Decoder::detect(TextBuffer& piece) {
  const std::string_view start = std::string_view(piece).substr(0, kSniffed);
  if (is_workbook(start)) {
    throw InputError({file_}, "this is a workbook or an archive, not text", "open it and save it as CSV");
  }
  if (is_packed(start)) throw InputError({file_}, "this is binary data, not text", kSaveAsText);
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
    throw InputError({file_}, "this text is in UTF-32", kSaveAsText);
  }
  if (start.starts_with("\xEF\xBB\xBF")) {
    encoding_ = Encoding::Utf8;
    piece.erase(0, 3);
  } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
    encoding_ = start[0] == '\xFF' ? Encoding::Utf16Little : Encoding::Utf16Big;
    piece.erase(0, 2);
  } else if (has_zeros_only_at(start, 1)) {
    encoding_ = Encoding::Utf16Little;
  } else {
    encoding_ = has_zeros_only_at(start, 0) ? Encoding::Utf16Big : Encoding::Ascii;
  }
}

void Decoder::check_utf8(TextBuffer& piece, bool last) {
  if (is_ascii(piece)) return;
  const std::string_view valid = std::string_view(piece).substr(0, valid_utf8_length(piece));
  if (!is_ascii(valid)) encoding_ = Encoding::Utf8;
  if (valid.size() == piece.size()) return;
  if (!last && piece.size() - valid.size() < 4 && !piece.ends_with('\n')) {
    held_ = std::string_view(piece).substr(valid.size());
    piece.resize(valid.size());
  } else if (encoding_ == Encoding::Ascii) {
    encoding_ = Encoding::Windows1252;
  } else {
    refuse(valid, "the text is UTF-8 up to here, and then in another encoding",
           "retype this character, or save the whole file as UTF-8");
  }
}

void Decoder::convert(TextBuffer& piece, const char* from, bool last) {
  iconv_t opened = iconv_open("UTF-8", from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError({file_}, std::string("this system cannot read ") + from, kSaveAsText);
  }
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, &iconv_close);
  TextBuffer result(piece.size() * 3, '\0');
  char* in = piece.data();
  char* out = result.data();
  std::size_t in_left = piece.size();
  std::size_t out_left = result.size();
  iconv(opened, &in, &in_left, &out, &out_left);
  const bool cut_off = errno == EINVAL && !last;
  result.resize(result.size() - out_left);
  if (in_left != 0 && !cut_off)
    refuse(result, "this is binary data, or text in an unknown encoding", kSaveAsText);
  held_.assign(in, in_left);
  piece = std::move(result);
}

void Decoder::convert_western(TextBuffer& piece) {
  const std::size_t plausible = plausible_western_length(piece);
  const bool whole = plausible == piece.size();
  piece.resize(plausible);
  convert(piece, "WINDOWS-1252", true);
  if (!whole)
    refuse(piece, "this text is neither all UTF-8 nor, by the look of it, Windows-1252", kSaveAsText);
}

void Decoder::unify_line_ends(TextBuffer& piece) {
  if (!after_return_ && piece.find('\r') == TextBuffer::npos) return;
  std::size_t size = 0;
  for (const char c : piece) {
    if (c != '\n' || !after_return_) piece[size++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  piece.resize(size);
}

void Decoder::refuse(std::string_view decoded, std::string message, std::string hint) const {
  throw InputError(place_in(file_, decoded, decoded.size(), 0, line_), std::move(message), std::move(hint));
}

TextBuffer decoded(std::string name, std::string_view bytes) {
  TextBuffer text(bytes);
  Decoder(std::move(name)).decode(text, true);
  return text;
}

}  // namespace hornbook
