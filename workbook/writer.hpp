// A table as an .xlsx workbook, through libxlsxwriter.
#pragma once

#include <memory>
#include <ostream>
#include <set>
#include <string>
#include <vector>

namespace hornbook {

// Takes rows as CSV with kCellEnd between the cells, and the headers first. What has the plain form of a
// number or a date becomes one, and all else is text. Failures are InputErrors.
class WorkbookWriter : private std::streambuf {
 public:
  WorkbookWriter(std::string file, std::set<std::string> headers_of_texts, char decimal_mark);
  WorkbookWriter(const WorkbookWriter&) = delete;
  ~WorkbookWriter() override;

  std::ostream& rows() { return rows_; }
  void finish(std::ostream& out);

 private:
  struct Library;

  std::streamsize xsputn(const char* text, std::streamsize size) override;
  int_type overflow(int_type next) override;
  void write_row(std::string_view& text);
  void write_cell(std::size_t column, std::string_view cell);

  std::string file_;
  std::set<std::string> headers_of_texts_;
  char decimal_mark_;
  std::unique_ptr<Library> library_;
  std::vector<bool> is_text_;  // by column
  std::string held_;
  std::uint32_t row_ = 0;
  std::ostream rows_{this};
};

}  // namespace hornbook
