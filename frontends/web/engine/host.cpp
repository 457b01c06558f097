// Files, encodings and workbooks, as the engine gets them from JavaScript. Emscripten's `iconv` alone
// would be a tenth of the engine's size, and a browser has those tables already.
#include <iconv.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>
#include <string>

#include "support/sheet.hpp"

extern "C" {

// The first three give the size of a result that `host_take` then copies, or minus the number of an error.
int host_read_file(const char* path, std::size_t size);
int host_decode(const char* name, std::size_t size, const char* text, std::size_t bytes);
int host_read_sheets(const char* name, std::size_t size, const char* workbook, std::size_t bytes);
void host_take(char* room);
void host_out_of_memory();

// A trap runs no destructor on its way out, and the page then starts a new engine.
[[gnu::constructor]] void stop_without_memory() {
  std::set_new_handler([] {
    host_out_of_memory();
    __builtin_trap();
  });
}

// NOLINTBEGIN(readability-*, *-owning-memory, *-int-to-ptr): the C library chose these forms
std::FILE* __wrap_fopen(const char* path, const char* /*mode*/) {
  const int size = host_read_file(path, std::strlen(path));
  if (size < 0) return errno = size == -2 ? EISDIR : (size == -3 ? EACCES : ENOENT), nullptr;
  std::string bytes(static_cast<std::size_t>(size), '\0');
  host_take(bytes.data());
  std::FILE* const file = fmemopen(nullptr, bytes.size() + 1, "w+");
  if (file != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size()) std::rewind(file);
  return file;
}

iconv_t iconv_open(const char* /*utf8*/, const char* from) {
  return host_decode(from, std::strlen(from), nullptr, 0) < 0 ? reinterpret_cast<iconv_t>(-1)
                                                              : new std::string(from);
}

int iconv_close(iconv_t encoding) {
  delete static_cast<std::string*>(encoding);
  return 0;
}

// The engine decodes a file in one piece. The result ends before the first bytes that are no character, with
// 0xFF.
std::size_t iconv(iconv_t encoding, char** in, std::size_t* in_left, char** out, std::size_t* out_left) {
  if (in == nullptr) return 0;
  const std::string& name = *static_cast<std::string*>(encoding);
  auto size = static_cast<std::size_t>(host_decode(name.data(), name.size(), *in, *in_left));
  if (size > *out_left) return errno = E2BIG, SIZE_MAX;
  host_take(*out);
  const bool is_whole = size == 0 || (*out)[size - 1] != '\xFF';
  size -= is_whole ? 0 : 1;
  *out += size;
  *out_left -= size;
  if (!is_whole) return errno = EILSEQ, SIZE_MAX;
  *in += *in_left;
  return *in_left = 0;
}
// NOLINTEND(readability-*, *-owning-memory, *-int-to-ptr)
}

// Where the reader has not been loaded yet, JavaScript throws the reply away, loads it, and calls again.
std::vector<hornbook::TextBuffer> hornbook::sheets_in(const std::string& file, std::string_view workbook,
                                                      const std::string& name, char /*decimal_mark*/) {
  const int size = host_read_sheets(name.data(), name.size(), workbook.data(), workbook.size());
  if (size < 0) throw InputError({file}, "this page cannot read workbooks");
  std::string reply(static_cast<std::size_t>(size), '\0');
  host_take(reply.data());
  std::vector<TextBuffer> parts;
  for (std::size_t start = 1, end = 0; (end = reply.find('\x1D', start)) != std::string::npos;
       start = end + 1)
    parts.emplace_back(std::string_view(reply).substr(start, end - start));
  if (!reply.starts_with('R'))
    throw InputError({file}, std::string(parts.front()), std::string(parts.back()),
                     reply.starts_with('L') ? kOverLimit : kBadInput);
  return parts;
}
