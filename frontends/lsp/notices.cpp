#include "frontends/lsp/notices.hpp"

#include <algorithm>

#include "rules_lang/editing/hints.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::size_t bytes_of_characters(std::string_view text, std::size_t characters) {
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    if (!is_continuation(text[at]) && characters-- == 0) break;
  }
  return at;
}

// A place marks at most one line, and only the start of a long text. Where it marks nothing, its word is
// meant.
Notice notice_at(const Diagnostic& diagnostic, std::string path, std::string_view text) {
  const Place& place = diagnostic.place;
  const std::size_t number = std::max<std::size_t>(place.line, 1) - 1;
  std::string_view line = text.substr(offset_in(text, {number, 0}));
  line = line.substr(0, line.find('\n'));
  std::string_view marked =
      line.substr(bytes_of_characters(line, std::max<std::size_t>(place.column, 1) - 1));
  if (place.column != 0) {
    const std::string rest(marked);
    const Lexeme word = next_lexeme(rest.c_str());
    const std::size_t length = word.begin == rest.data() ? word.text().size() : 0;
    marked = marked.substr(
        0, place.marked.empty() ? length : bytes_of_characters(marked, count_characters(place.marked)));
  }
  const auto range = [&](std::string_view part) {
    const std::size_t start = utf16_length({line.begin(), part.begin()});
    return TextRange{{number, start}, {number, start + utf16_length(part)}};
  };
  Notice notice{std::move(path), range(marked), diagnostic.severity,
                diagnostic.message + (diagnostic.hint.empty() ? "" : "\n" + diagnostic.hint)};
  if (diagnostic.severity == Severity::Warning) notice.code = diagnostic.code;
  if (diagnostic.fix) {
    const std::string_view rest = line.substr(bytes_of_characters(line, diagnostic.fix->column - 1));
    notice.fix = {range(rest.substr(0, bytes_of_characters(rest, diagnostic.fix->characters))),
                  diagnostic.fix->text};
  } else if (const auto correction = correction_in(marked, diagnostic.hint)) {
    notice.fix = {range(correction->wrong), correction->right};
  }
  return notice;
}

Notice notice_at(const KnowledgeBase& kb, Span span, Diagnostic diagnostic) {
  diagnostic.place = kb.sources.place(span);
  const SourceFile& file = kb.sources.file_at(kb.sources.as_written(span).begin);
  return notice_at(diagnostic, normal_path(file.path), file.text);
}

}  // namespace

Notices notices_of(const std::vector<Diagnostic>& diagnostics, const std::string& base,
                   const TextOf& text_of) {
  Notices notices;
  for (const Diagnostic& each : diagnostics) {
    const std::string path = each.place.line == 0 ? base : normal_path(each.place.file);
    Notice notice = notice_at(each, path, text_of(path));
    if (each.severity == Severity::Note && each.place.line != 0 && !notices.empty()) {
      notices.back().related.push_back({path, notice.range, notice.message});
    } else {
      notices.push_back(std::move(notice));
    }
  }
  return notices;
}

Notices notices_of(const KnowledgeBase& kb, const Audit& audit) {
  constexpr std::size_t kMostFindings = 500;
  Notices notices;
  for (const Finding& finding :
       std::span(audit.findings).first(std::min(audit.findings.size(), kMostFindings))) {
    Notice& notice = notices.emplace_back(
        notice_at(kb, finding.span, {finding.severity(), {}, finding.message, finding.hint}));
    notice.code = finding.code;
    if (finding.example && !finding.example->empty())
      notice.message += "\nexample: " + joined(texts_of(*finding.example));
  }
  for (const std::string& question : audit.undecided)
    notices.push_back(
        {normal_path(kb.sources.files().front()->path), {}, Severity::Note, "undecided: " + question});
  return notices;
}

Notices notices_of(const KnowledgeBase& kb, const TestRun& run) {
  Notices notices;
  for (const TestResult& result : run.results) {
    if (result.failures.empty()) continue;
    notices.push_back(
        notice_at(kb, result.test->span, {.message = "this test fails: " + joined(result.failures, "; ")}));
    notices.back().code = "test";
  }
  return notices;
}

void write(JsonWriter& json, const Notice& notice,
           const std::function<std::string(const std::string&)>& uri_for) {
  write(json.begin_object().key("range"), notice.range)
      .number("severity", static_cast<std::size_t>(notice.severity) + 1);
  json.optional("code", notice.code).string("source", "hornbook").string("message", notice.message);
  if (!notice.related.empty()) {
    json.begin_array("relatedInformation");
    for (const auto& [path, range, message] : notice.related)
      write(json.begin_object().begin_object("location").string("uri", uri_for(path)).key("range"), range)
          .end()
          .string("message", message)
          .end();
    json.end();
  }
  json.end();
}

}  // namespace hornbook
