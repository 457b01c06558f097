#include "support/platform/input_file.hpp"

#include <poll.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "support/diagnostic.hpp"
#include "support/limits.hpp"
#include "support/sheet.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kPipePiece = std::size_t{1} << 16U;

int leave_open(std::FILE* /*file*/) { return 0; }
int close_file(std::FILE* file) { return std::fclose(file); }

std::string hint_for_missing(const std::filesystem::path& path) {
  NearestWord nearest(path.filename().string());
  std::error_code error;
  for (std::filesystem::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", error),
       end;
       !error && entry != end; entry.increment(error)) {
    nearest.consider(entry->path().filename().string());
  }
  return nearest.is_close() ? nearest.hint() : "check the path and its spelling";
}

}  // namespace

InputFile::InputFile(const std::string& path, NamedEncoding encoding)
    : name_(path == "-" ? "<stdin>" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), path == "-" ? leave_open : close_file),
      encoding_(std::move(encoding)),
      decoder_(name_, encoding_) {
  if (!file_) {
    const int error = errno;
    throw InputError({name_}, "cannot read this file: " + std::generic_category().message(error),
                     error == ENOENT ? hint_for_missing(path) : "check the path and its permissions",
                     kFileFault);
  }
  struct stat status {};
  if (fstat(fileno(file_.get()), &status) != 0) return;
  if (S_ISDIR(status.st_mode))
    throw InputError({name_}, "this is a folder", "name a file inside it", kFileFault);
  if (S_ISREG(status.st_mode)) size_ = static_cast<std::size_t>(status.st_size);
}

void InputFile::append_bytes(TextBuffer& buffer, std::size_t bytes) {
  const std::size_t before = buffer.size();
  buffer.resize(before + bytes);
  std::size_t got = ahead_.copy(buffer.data() + before, bytes, taken_ahead_);
  taken_ahead_ += got;
  if (!is_sheet_) got += std::fread(buffer.data() + before + got, 1, bytes - got, file_.get());
  // Whoever shares our standard input may have made it non-blocking.
  while (got < bytes && std::ferror(file_.get()) != 0 && errno == EAGAIN) {
    pollfd input{fileno(file_.get()), POLLIN, 0};
    poll(&input, 1, -1);
    std::clearerr(file_.get());
    got += std::fread(buffer.data() + before + got, 1, bytes - got, file_.get());
  }
  if (std::ferror(file_.get()) != 0) {
    throw InputError({name_}, "cannot read this file: " + std::generic_category().message(errno), {},
                     kFileFault);
  }
  buffer.resize(before + got);
  bytes_read_ += got;
  ended_ = got < bytes;
}

std::optional<std::string> InputFile::take_workbook() {
  TextBuffer bytes;
  append_bytes(bytes, 4);
  if (!is_workbook(bytes)) {
    ahead_ = std::move(bytes);
    bytes_read_ = 0;
    ended_ = false;
    return std::nullopt;
  }
  while (!ended_ && std::max(size_, bytes.size()) <= kMaxFileBytes)
    append_bytes(bytes, std::max(kPipePiece, bytes.size()));
  if (!ended_) throw LimitError({name_}, "this file is over the limit of 1 GiB", "split it");
  return std::string(bytes);
}

void InputFile::become(TextBuffer sheet) {
  ahead_ = std::move(sheet);
  size_ = ahead_.size();
  bytes_read_ = 0;
  ended_ = false;
  is_sheet_ = true;
}

bool InputFile::read(TextBuffer& text, std::size_t bytes) {
  if (ended_) return false;
  const std::size_t before = text.size();
  append_bytes(text, bytes);
  if (is_sheet_) line_of_sheet_ += count_lines(std::string_view(text).substr(before));
  if (is_sheet_) return true;
  if (!ended_ && decoder_.takes_as_it_is(std::string_view(text).substr(before))) return true;
  piece_.assign(text, before);
  decoder_.decode(piece_, ended_);
  text.replace(before, TextBuffer::npos, piece_);
  return true;
}

TextBuffer InputFile::read_all() {
  TextBuffer text;
  const auto check_size = [&](std::size_t bytes) {
    if (bytes > kMaxFileBytes) throw LimitError({name_}, "this file is over the limit of 1 GiB", "split it");
  };
  check_size(size_);
  // A look at the start refuses a large binary file before memory is spent on it.
  append_bytes(text, kPipePiece);
  TextBuffer start = text;
  if (encoding_.name.empty()) Decoder(name_).decode(start, ended_);
  decoder_.prefer_utf8();
  reserve_pages(text, size_ + 1);
  if (size_ > text.size()) append_bytes(text, size_ - text.size() + 1);
  while (!ended_) {
    append_bytes(text, kPipePiece);
    check_size(text.size());
  }
  decoder_.decode(text, true);
  return text;
}

std::string read_bytes(const std::string& path, std::size_t most) {
  std::error_code error;
  if (std::filesystem::is_other(path, error)) return {};  // A device or a pipe may never end.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), close_file);
  std::string bytes;
  std::array<char, BUFSIZ> piece{};
  while (const std::size_t got =
             file ? std::fread(piece.data(), 1, std::min(piece.size(), most - bytes.size()), file.get()) : 0)
    bytes.append(piece.data(), got);
  return bytes;
}

}  // namespace hornbook
