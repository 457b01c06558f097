// The files of one base, in one space of 32-bit offsets, so that a position costs four bytes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/decoder.hpp"
#include "support/diagnostic.hpp"
#include "support/lazy.hpp"
#include "support/platform/system.hpp"

namespace hornbook {

struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  bool empty() const { return begin == end; }
  bool operator==(const Span&) const = default;
};

struct SourceFile {
  std::string path;  // as the user would open it; for diagnostics
  std::string name;  // relative to the base's folder; for explanations, which must not depend on where we run
  TextBuffer text;
  std::uint32_t start = 0;
  Lazy<LargeVector<std::uint32_t>> line_starts;

  // For text that the compiler wrote, such as the rules of a table: where each piece of it came from.
  struct Origin {
    std::uint32_t offset;  // in `text`
    Span span;
  };
  std::vector<Origin> origins;
  bool is_from_csv = false;

  std::string_view at(Span span) const { return {text.data() + (span.begin - start), span.end - span.begin}; }
};

class Sources {
 public:
  const SourceFile& add(std::string path, TextBuffer text);
  const SourceFile& add_derived(TextBuffer text, std::vector<SourceFile::Origin> origins,
                                bool is_from_csv = false);

  // Texts that stand in for the files at their paths, whatever has become of those.
  void prefer(const Sources& earlier) { earlier_ = earlier.files_; }
  const TextBuffer* earlier_text(const std::string& path) const;
  std::vector<TextBuffer> earlier_sheets(const std::string& path) const;
  std::string bytes_of(const std::string& picture,
                       std::size_t most = SIZE_MAX) const;  // none if it is missing

  const std::vector<std::shared_ptr<const SourceFile>>& files() const { return files_; }
  const SourceFile& file_at(std::uint32_t offset) const;
  std::string_view text(Span span) const { return file_at(span.begin).at(span); }
  std::string quoted(Span span) const;  // `like this`, for messages
  Span as_written(Span span) const;
  std::size_t line(std::uint32_t offset) const;
  Place place(Span span) const;
  // Whether a comment on its line says `allow`, and then the code.
  bool allows(Span span, std::string_view code) const;
  // The edit that puts `text` in its place. None where that is not within one line as the author wrote it.
  std::optional<Fix> fix(Span span, const std::string& text) const;

 private:
  SourceFile& add_file(std::string path, TextBuffer text);

  std::vector<std::shared_ptr<const SourceFile>> files_;
  std::vector<std::shared_ptr<const SourceFile>> earlier_;
};

struct Warning {
  Lint lint;
  Span span;
  std::string message;
  std::string hint;
  std::optional<std::string> mended{};  // what to write instead, where one edit will do
  std::optional<Span> replaced{};       // by that; else the whole span
};

// Collects all of a run's diagnostics, so that the author can fix them in one go.
class Diagnostics {
 public:
  explicit Diagnostics(const Sources& sources) : sources_(&sources) {}

  void error(Span span, std::string message, std::string hint = {});  // throws at the limit on errors
  void note(Span span, std::string message);
  void warn(Warning warning);
  bool wants(Lint lint) const;  // Only the first few of each kind are kept.
  // A comment on the table's first line allows a warning for all its cells.
  void note_table(Span first_line, Span cells) { tables_.emplace_back(first_line, cells); }

  std::size_t errors() const { return errors_.size(); }
  void throw_if_errors() const;
  const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  std::vector<Diagnostic> in_reading_order() const;

  struct Error {
    std::uint32_t offset;
    std::vector<Diagnostic> with_notes;
  };

  const Sources* sources_;
  std::vector<Error> errors_;
  std::vector<Diagnostic> warnings_;
  std::array<std::size_t, kLintCodes.size()> counts_{};
  std::vector<std::pair<Span, Span>> tables_;
};

// A statement that cannot be used. Whoever catches it reports it, and goes on with the next statement.
struct Fault {
  Span span;
  std::string message;
  std::string hint{};
  Span other{};  // a second place to mark
  std::string other_message{};
  std::string_view code = kBadValue;  // where it is about a member of JSON

  static Fault of(std::string_view code, std::string message, std::string hint) {
    return {.span = {}, .message = std::move(message), .hint = std::move(hint), .code = code};
  }
  void report_to(Diagnostics& report) const;
};

// Runs `work`, and reports its Fault if it has one.
template <class Work>
void reporting(Diagnostics& report, Work work) {
  try {
    work();
  } catch (const Fault& fault) {
    fault.report_to(report);
  }
}

}  // namespace hornbook
