#include "support/sources.hpp"

#include <algorithm>
#include <limits>

#include "support/limits.hpp"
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

const SourceFile& Sources::add_derived(TextBuffer text, std::vector<SourceFile::Origin> origins) {
  SourceFile& file = add_file(file_at(origins.front().span.begin).path, std::move(text));
  file.name = file_at(origins.front().span.begin).name;
  file.origins = std::move(origins);
  return file;
}

const TextBuffer* Sources::earlier_text(const std::string& path) const {
  const auto found = std::ranges::find(earlier_, normal_path(path),
                                       [](const auto& file) { return normal_path(file->path); });
  return found == earlier_.end() ? nullptr : &(*found)->text;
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
  return place_in(file.path, std::string_view(file.text).substr(start), span.begin - file.start - start,
                  span.end - span.begin, number);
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

void Diagnostics::warning(Span span, std::string message, std::string hint) {
  const auto same = [&](const Diagnostic& old) {
    return old.message == message && old.place.line == sources_->line(span.begin);
  };
  if (!span.empty() && std::ranges::any_of(warnings_, same))
    return;  // A table's heading is part of every row.
  if (warnings_.size() == kMaxErrors) warnings_.push_back({Severity::Note, {}, "there are more warnings"});
  if (warnings_.size() > kMaxErrors) return;
  warnings_.push_back({Severity::Warning, sources_->place(span), std::move(message), std::move(hint)});
}

void Diagnostics::throw_if_errors() const {
  if (!errors_.empty()) throw InputError(in_reading_order());
}

std::vector<Diagnostic> Diagnostics::in_reading_order() const {
  std::vector<Error> errors = errors_;
  std::ranges::stable_sort(errors, {}, &Error::offset);
  std::vector<Diagnostic> all;
  for (const Error& error : errors) all.insert(all.end(), error.with_notes.begin(), error.with_notes.end());
  return all;
}

}  // namespace hornbook
