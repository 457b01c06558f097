#include "support/decoder.hpp"

#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <memory>

#include <array>
#include <cstring>
#include "support/diagnostic.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace hornbook {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSniffed = 512;
constexpr const char* kSaveAsText = "save it as plain text in UTF-8";
constexpr const char* kNameIt =
    "name its encoding with --encoding, such as SHIFT_JIS, WINDOWS-1251 or WINDOWS-1252; or save it as UTF-8";

bool is_packed(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B") || bytes.starts_with("%PDF-") || bytes.starts_with("\x89PNG");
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
    if (length + kWordBytes <= bytes.size() && (word_at(&bytes[length]) & in_every_byte('\x80')) == 0) {
      length += kWordBytes;
      continue;
    }
    const std::size_t step = is_ascii(bytes[length]) ? 1 : first_character(bytes.substr(length)).bytes;
    if (step == 0) break;
    length += step;
  }
  return length;
}

// Zeros and escapes are valid UTF-8 too, but tell of UTF-16 and of ISO 2022.
bool is_plain_utf8(std::string_view bytes) {
  return bytes.find_first_of("\0\x1B"sv) == std::string_view::npos &&
         valid_utf8_length(bytes) == bytes.size();
}

// Three or more bytes in a row that would be accents alone, or signs that Western text hardly has.
bool is_foreign_word(std::string_view bytes, std::size_t begin, std::size_t end) {
  constexpr std::string_view kRare =
      "\x83\x86\x87\x88\x89\x8A\x8B\x8C\x8E\x98\x9B\x9E\xA4\xA6\xA8\xAC\xAF\xB8";
  const std::string_view run = bytes.substr(begin, end - begin);
  const auto is_letter_at = [&](std::size_t at) {
    return at < bytes.size() && lower(bytes[at]) >= 'a' && lower(bytes[at]) <= 'z';
  };
  const auto is_accent = [](char c) { return static_cast<unsigned char>(c) >= 0xC0; };
  if (run.size() < 3 || run.find_first_not_of(run.front()) == std::string_view::npos) return false;
  return std::ranges::count_if(run, [&](char c) { return kRare.find(c) != std::string_view::npos; }) >= 2 ||
         (std::ranges::all_of(run, is_accent) && !is_letter_at(begin - 1) && !is_letter_at(end));
}

// Nearly any bytes are valid Windows-1252, but Western text has no whole word of letters beyond ASCII, as
// other code pages do, and none of the pairs that UTF-8 makes of accents and quotes.
std::size_t plausible_western_length(std::string_view bytes) {
  constexpr std::size_t kForeignWord = 5;  // different bytes
  std::string word;
  for (std::size_t i = 0, run = 0; i < bytes.size(); ++i) {
    if (is_ascii(bytes[i])) {
      if (is_foreign_word(bytes, run, i)) return run;
      run = i + 1;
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

Decoder::Decoder(std::string file, const NamedEncoding& named) : file_(std::move(file)), named_(named.name) {
  if (!named_.empty()) open_converter(named_);
}

// "//IGNORE" and its like would drop bytes without a word.
void Decoder::open_converter(const std::string& from) {
  iconv_t opened = iconv_open("UTF-8", from.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) != -1) converter_.reset(opened, &iconv_close);
  if (!converter_ || from.find('/') != std::string::npos)
    throw InputError({"--encoding"}, "this system has no encoding called `" + shortened(from, 40) + "`",
                     "`iconv -l` lists the names");
}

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
  if (encoding_ == Encoding::Named) convert(piece, named_, last);
  if (encoding_ == Encoding::Windows1252) convert_western(piece);
  unify_line_ends(piece);
  if (const std::size_t zero = piece.find('\0'); zero != TextBuffer::npos) {
    refuse(std::string_view(piece).substr(0, zero), "this is binary data, not text", kSaveAsText);
  }
  if (last && piece.ends_with('\x1A')) piece.pop_back();  // the end-of-file mark of old DOS programs
  if (!last) line_ += count_lines(piece);
}

bool Decoder::takes_as_it_is(std::string_view piece) {
  const bool is_plain = (encoding_ == Encoding::Ascii || encoding_ == Encoding::Utf8) && held_.empty() &&
                        !after_return_ && piece.find('\r') == std::string_view::npos &&
                        piece.find('\0') == std::string_view::npos && is_ascii(piece);
  if (is_plain) line_ += count_lines(piece);
  return is_plain;
}

void Decoder::detect(TextBuffer& piece) {
  const std::string_view start = std::string_view(piece).substr(0, kSniffed);
  if (is_workbook(start)) refuse_workbook(file_);
  if (start.starts_with("{\\rtf"))
    throw InputError({file_}, "this is a rich text (RTF) file, not plain text",
                     "save it as plain text; in TextEdit, choose Format > Make Plain Text first");
  if (is_packed(start)) throw InputError({file_}, "this is binary data, not text", kSaveAsText);
  const bool is_utf32 = start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv);
  if (is_utf32 && named_.empty())
    throw InputError({file_}, "this text is in UTF-32", "add --encoding UTF-32, or save it as UTF-8");
  const bool has_mark = !is_utf32 && (start.starts_with("\xEF\xBB\xBF") || start.starts_with("\xFF\xFE") ||
                                      start.starts_with("\xFE\xFF"));
  if (!named_.empty() && !has_mark && !(prefers_utf8_ && is_plain_utf8(piece))) {
    encoding_ = Encoding::Named;
    return;
  }
  converter_.reset();
  has_mark_ = has_mark;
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

void Decoder::convert(TextBuffer& piece, const std::string& from, bool last) {
  if (!converter_) open_converter(from);
  constexpr std::size_t kMostGrowth = 6;  // Some encodings spell two characters with one byte.
  TextBuffer result((piece.size() + 1) * (encoding_ == Encoding::Named ? kMostGrowth : 3), '\0');
  char* in = piece.data();
  char* out = result.data();
  std::size_t in_left = piece.size();
  std::size_t out_left = result.size();
  iconv(converter_.get(), &in, &in_left, &out, &out_left);
  const bool cut_off = errno == EINVAL && !last;
  if (last && in_left == 0)
    iconv(converter_.get(), nullptr, nullptr, &out, &out_left);  // It may hold a last letter back.
  result.resize(result.size() - out_left);
  if (in_left != 0 && !cut_off) {
    refuse(result,
           encoding_ == Encoding::Named ? "this is not valid " + from
                                        : "this is binary data, or text in an unknown encoding",
           kNameIt);
  }
  held_.assign(in, in_left);
  piece = std::move(result);
}

void Decoder::convert_western(TextBuffer& piece) {
  const std::size_t plausible = plausible_western_length(piece);
  const bool whole = plausible == piece.size();
  piece.resize(plausible);
  convert(piece, "WINDOWS-1252", true);
  if (!whole) refuse(piece, "this text is neither all UTF-8 nor, by the look of it, Windows-1252", kNameIt);
}

void Decoder::unify_line_ends(TextBuffer& piece) {
  if (!after_return_ && piece.find('\r') == TextBuffer::npos) return;
  if (line_ == 1)
    first_line_end_ = std::string_view(piece).substr(std::min(piece.find_first_of("\r\n"), piece.size()), 2);
  std::size_t size = 0;
  for (std::size_t at = 0; at < piece.size();) {
    if (after_return_ && piece[at] == '\n') ++at;
    const std::size_t end = std::min(piece.find('\r', at), piece.size());
    std::memmove(&piece[size], &piece[at], end - at);
    size += end - at;
    after_return_ = end != piece.size();
    if (after_return_) piece[size++] = '\n';
    at = end + 1;
  }
  piece.resize(size);
}

std::string Decoder::encoded(std::string_view text) const {
  std::string plain = (has_mark_ ? "\xEF\xBB\xBF" : "") + with_line_ends_of(first_line_end_, text);
  if (encoding_ <= Encoding::Utf8) return plain;
  const std::array<std::string, 4> names{"UTF-16LE", "UTF-16BE", "WINDOWS-1252", named_};
  const std::string& name =
      names.at(static_cast<std::size_t>(encoding_) - static_cast<std::size_t>(Encoding::Utf16Little));
  iconv_t opened = iconv_open(name.c_str(), "UTF-8");
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw InputError({file_}, "this system cannot write " + name, kSaveAsText);
  const std::shared_ptr<void> converter(opened, &iconv_close);
  constexpr std::size_t kMostGrowth = 8;
  std::string bytes((plain.size() + 1) * kMostGrowth, '\0');
  char* in = plain.data();
  char* out = bytes.data();
  std::size_t in_left = plain.size();
  std::size_t out_left = bytes.size();
  iconv(opened, &in, &in_left, &out, &out_left);
  if (in_left != 0) throw InputError({file_}, "this text cannot be written back as " + name, kSaveAsText);
  iconv(opened, nullptr, nullptr, &out, &out_left);
  bytes.resize(bytes.size() - out_left);
  return bytes;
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
