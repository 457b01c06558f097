#include "support/sources.hpp"

#include <algorithm>
#include <limits>

#include "support/limits.hpp"
#include "support/platform/input_file.hpp"
#include "support/sorting.hpp"
#include "support/table.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

const LargeVector<std::uint32_t>& line_starts(const SourceFile& file) {
  return file.line_starts.get([&] {
    LargeVector<std::uint32_t> starts{0};
    for (auto at = file.text.find('\n'); at != TextBuffer::npos; at = file.text.find('\n', at + 1)) {
      starts.push_back(static_cast<std::uint32_t>(at + 1));
    }
    return starts;
  });
}

}  // namespace

const SourceFile& Sources::add(std::string path, TextBuffer text) {
  return add_file(std::move(path), std::move(text));
}

const SourceFile& Sources::add_derived(TextBuffer text, std::vector<SourceFile::Origin> origins,
                                       bool is_from_csv) {
  SourceFile& file = add_file(file_at(origins.front().span.begin).path, std::move(text));
  file.name = file_at(origins.front().span.begin).name;
  file.origins = std::move(origins);
  file.is_from_csv = is_from_csv;
  return file;
}

const TextBuffer* Sources::earlier_text(const std::string& path) const {
  for (const auto spelt : {normal_path, real_path}) {
    const auto found = std::ranges::find(earlier_, earlier_.empty() ? "" : spelt(path),
                                         [&](const auto& file) { return spelt(file->path); });
    if (found != earlier_.end()) return &(*found)->text;
  }
  return nullptr;
}

std::vector<TextBuffer> Sources::earlier_sheets(const std::string& path) const {
  std::vector<TextBuffer> sheets;
  for (const auto& file : earlier_) {
    if (is_sheet(file->text) && normal_path(file->path) == normal_path(path) &&
        std::ranges::count(sheets, file->text) == 0)
      sheets.push_back(file->text);
  }
  return sheets;
}

std::string Sources::bytes_of(const std::string& picture, std::size_t most) const {
  const TextBuffer* const earlier = earlier_text(picture);
  return earlier != nullptr ? std::string(std::string_view(*earlier).substr(0, most))
                            : read_bytes(picture, most);
}

std::string Sources::quoted(Span span) const { return "`" + shortened(one_line(text(span)), 60) + "`"; }

Span Sources::as_written(Span span) const {
  const SourceFile& file = file_at(span.begin);
  if (file.origins.empty()) return span;
  return std::prev(
             std::ranges::upper_bound(file.origins, span.begin - file.start, {}, &SourceFile::Origin::offset))
      ->span;
}

SourceFile& Sources::add_file(std::string path, TextBuffer text) {
  auto file = std::make_shared<SourceFile>();
  file->name = path_seen_from(files_.empty() ? path : files_.front()->path, path);
  if (!files_.empty()) {
    const std::size_t start = files_.back()->start + files_.back()->text.size() + 1;
    if (start + text.size() >= std::numeric_limits<std::uint32_t>::max()) {
      throw LimitError({path}, "with this file the base is over the limit of 4 GiB", "split the base");
    }
    file->start = static_cast<std::uint32_t>(start);
  }
  file->path = std::move(path);
  file->text = std::move(text);
  files_.push_back(file);
  return *file;
}

const SourceFile& Sources::file_at(std::uint32_t offset) const {
  const auto after =
      std::ranges::upper_bound(files_, offset, {}, [](const auto& file) { return file->start; });
  return **std::prev(after);
}

std::size_t Sources::line(std::uint32_t offset) const {
  offset = as_written({offset, offset}).begin;
  const SourceFile& file = file_at(offset);
  const auto& starts = line_starts(file);
  return static_cast<std::size_t>(std::ranges::upper_bound(starts, offset - file.start) - starts.begin());
}

Place Sources::place(Span span) const {
  span = as_written(span);
  const SourceFile& file = file_at(span.begin);
  const std::size_t number = line(span.begin);
  const std::uint32_t start = line_starts(file)[number - 1];
  std::string_view whole = file.text;
  if (const std::optional<SheetHead> sheet = SheetHead::take(whole))
    return sheet->place(file.path, std::string_view(file.text).substr(start), span.begin - file.start - start,
                        number);
  return place_in(file.path, std::string_view(file.text).substr(start), span.begin - file.start - start,
                  span.end - span.begin, number);
}

bool Sources::allows(Span span, std::string_view code) const {
  span = as_written(span);
  const SourceFile& file = file_at(span.begin);
  std::string_view rest = std::string_view(file.text).substr(span.begin - file.start);
  rest = rest.substr(0, rest.find('\n'));
  for (std::size_t mark = 0; (mark = rest.find_first_of("#/")) != std::string_view::npos;) {
    rest = trimmed(rest.substr(mark + 1));
    if (!is_word(rest.substr(0, 5), "allow")) continue;
    for (std::string_view words = rest.substr(5); !words.empty();) {
      const std::string_view word = words.substr(0, words.find_first_of(" \t,:;."));
      if (word == code) return true;
      words.remove_prefix(std::min(word.size() + 1, words.size()));
    }
  }
  return false;
}

std::optional<Fix> Sources::fix(Span span, const std::string& text) const {
  const Span written = as_written(span);
  const std::string_view old = this->text(written);
  if (old.find('\n') != std::string_view::npos || is_sheet(file_at(written.begin).text)) return std::nullopt;
  Fix fix{place(written).column, count_characters(old), text};
  if (written == span) return fix;
  // A cell is replaced whole, since a CSV file may then need quotes round it.
  const bool is_csv = file_at(span.begin).is_from_csv;
  std::string_view cell_text = old;
  fix.text = is_csv && old.starts_with('"') ? take_row(cell_text, ',').front() : std::string(old);
  const std::string_view part = this->text(span);
  const std::size_t at = fix.text.find(part);
  if (at == std::string::npos || at != fix.text.rfind(part)) return std::nullopt;
  fix.text.replace(at, part.size(), text);
  if (is_csv) fix.text = as_csv_cell(fix.text);
  return fix;
}

void Fault::report_to(Diagnostics& report) const {
  const std::size_t before = report.errors();
  report.error(span, message, hint);
  if (!other_message.empty() && report.errors() > before) report.note(other, other_message);
}

void Diagnostics::error(Span span, std::string message, std::string hint) {
  if (errors_.size() == kMaxErrors) {
    std::vector<Diagnostic> all = in_reading_order();
    all.push_back({Severity::Note, {}, "stopped after " + std::to_string(kMaxErrors) + " errors"});
    throw InputError(std::move(all));
  }
  span = sources_->as_written(span);
  const auto same = [&](const Error& old) {
    return old.offset == span.begin && old.with_notes.front().message == message;
  };
  if (std::ranges::any_of(errors_, same)) return;  // One rule can be compiled many times.
  errors_.push_back(
      {span.begin, {{Severity::Error, sources_->place(span), std::move(message), std::move(hint)}}});
}

void Diagnostics::note(Span span, std::string message) {
  errors_.back().with_notes.push_back({Severity::Note, sources_->place(span), std::move(message)});
}

bool Diagnostics::wants(Lint lint) const { return counts_.at(static_cast<std::size_t>(lint)) <= kMaxErrors; }

void Diagnostics::warn(Warning warning) {
  if (!wants(warning.lint)) return;
  const std::string_view code = code_of(warning.lint);
  const Span written = sources_->as_written(warning.span);
  const auto is_allowed_by = [&](const auto& table) {
    return written.begin >= table.second.begin && written.end <= table.second.end &&
           sources_->allows(table.first, code);
  };
  if (sources_->allows(written, code) || sources_->allows({written.end, written.end}, code) ||
      std::ranges::any_of(tables_, is_allowed_by))
    return;
  Diagnostic found =
      warning_at(sources_->place(written), warning.lint, std::move(warning.message), std::move(warning.hint));
  // A table's heading is part of every row.
  const auto same = [&](const Diagnostic& old) {
    return old.message == found.message && old.place.line == found.place.line &&
           old.place.file == found.place.file;
  };
  if (std::ranges::any_of(warnings_, same)) return;
  if (warning.mended) found.fix = sources_->fix(warning.replaced.value_or(warning.span), *warning.mended);
  if (counts_.at(static_cast<std::size_t>(warning.lint))++ == kMaxErrors)
    found = {Severity::Note, {}, "there are more warnings of the kind `" + std::string(code) + "`", {}, code};
  warnings_.push_back(std::move(found));
}

void Diagnostics::throw_if_errors() const {
  if (!errors_.empty()) throw InputError(in_reading_order());
}

std::vector<Diagnostic> Diagnostics::in_reading_order() const {
  std::vector<Error> errors = errors_;
  sort_by(errors, &Error::offset);
  std::vector<Diagnostic> all;
  for (const Error& error : errors) all.insert(all.end(), error.with_notes.begin(), error.with_notes.end());
  return all;
}

}  // namespace hornbook
