#include "workbook/archive.hpp"

#include <zip.h>

#include "support/limits.hpp"

namespace hornbook {
namespace {

using namespace std::string_view_literals;

constexpr const char* kSaveAsXlsx = "open it, and save it as .xlsx or CSV";
constexpr const char* kEncrypted = "this workbook is encrypted";
constexpr const char* kDecrypt = "open it, and save a copy with no password";

// Excel's older container holds both its older workbooks and the encrypted ones of today.
void refuse_old_container(const std::string& file, std::string_view bytes) {
  if (bytes.starts_with("PK")) return;
  if (bytes.find("E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k"sv) != std::string_view::npos)
    throw InputError({file}, kEncrypted, kDecrypt);
  throw InputError({file}, "this is an old .xls workbook, or another file of Office 2003", kSaveAsXlsx);
}

}  // namespace

Archive::Archive(std::string file, std::string_view bytes)
    : file_(std::move(file)), zip_(nullptr, zip_discard) {
  refuse_old_container(file_, bytes);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!zip_) {
    zip_source_free(source);
    throw InputError({file_}, "this workbook is cut off or damaged", "copy or save it again");
  }
  if (has("content.xml") && has("mimetype"))
    throw InputError({file_}, "this is an OpenDocument file, such as .ods", kSaveAsXlsx);
  if (has("xl/workbook.bin")) throw InputError({file_}, "this is a binary .xlsb workbook", kSaveAsXlsx);
  if (!has("xl/workbook.xml"))
    throw InputError({file_}, "this is a zip archive or another document, and no .xlsx workbook",
                     "name a workbook, or a table as text");
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::refuse_damaged(const std::string& what) const {
  throw InputError({file_}, "this workbook is damaged: " + what, "open it, and save it again");
}

void Archive::with_part(const std::string& part, const std::function<void(const ReadBytes&)>& use) {
  zip_stat_t stated{};
  if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) refuse_damaged("it lacks " + part);
  if (stated.encryption_method != ZIP_EM_NONE) throw InputError({file_}, kEncrypted, kDecrypt);
  if (stated.size > kMaxFileBytes - unpacked_)
    throw LimitError({file_}, "this workbook unpacks to more than the limit of 1 GiB",
                     "split it, or save the sheet as CSV");
  unpacked_ += stated.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> opened(zip_fopen_index(zip_.get(), stated.index, 0),
                                                                 zip_fclose);
  if (!opened) refuse_damaged(part + " cannot be unpacked");
  try {
    use([&, left = stated.size](char* room, std::size_t most) mutable {
      const zip_int64_t got = zip_fread(opened.get(), room, most);
      if (got < 0 || static_cast<std::uint64_t>(got) > left)
        refuse_damaged(part + " does not unpack to what it should");
      left -= static_cast<std::uint64_t>(got);
      return static_cast<std::size_t>(got);
    });
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    if (cause.place.file != part) throw;
    throw InputError({file_}, "in " + part + ", " + cause.message, cause.hint, cause.code);
  }
}

void Archive::read(const std::string& part, XmlHandler& handler) {
  with_part(part, [&](const ReadBytes& bytes) { read_xml(part, bytes, handler); });
}

XmlElement Archive::tree(const std::string& part) {
  XmlElement root;
  if (has(part)) with_part(part, [&](const ReadBytes& bytes) { root = XmlElement::read(part, bytes); });
  return root;
}

}  // namespace hornbook
