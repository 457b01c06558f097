#include "frontends/screens/letter_view.hpp"

#include "consult/letter/printing.hpp"

namespace hornbook {

void write_prose(JsonWriter& json, std::string_view key, const Prose& prose, const KnowledgeBase& kb) {
  if (prose.markup.empty()) return void(json.optional(key, prose.text));
  json.begin_array(key);
  for (const auto& [kind, text] : prose.markup) {
    const bool is_missing = kind == Mark::Kind::Picture && !kb.pictures.contains(text);
    json.begin_object().string("tag", kind == Mark::Kind::End ? "/" : (is_missing ? "span" : html_tag(kind)));
    json.string("text", text).end();
  }
  json.end();
}

void write_rows(JsonWriter& json, const std::vector<ListedAnswer>& answers) {
  const auto last = std::span(answers).last(std::min(answers.size(), kMostRows));
  json.begin_array("answers");
  for (const ListedAnswer& each : by_section({last.begin(), last.end()})) {
    json.begin_object().string("name", each.name.written()).string("question", each.question);
    json.string("value", each.value).optional("section", each.heading).end();
  }
  json.end();
}

void write_letter(JsonWriter& json, const CaseReport& report) {
  const KnowledgeBase& kb = report.subject.kb();
  const Phrases phrases(report.subject.session());
  const Letter letter = report.letter(true);
  json.begin_object("letter").string("date", date_of_letter(report.subject.session()));
  write_prose(json, "intro", phrases.prose({kb.intro}), kb);
  json.begin_array("paragraphs");
  for (const Letter::Paragraph& paragraph : letter.paragraphs) {
    json.begin_object().string("lead", paragraph.lead).string("tone", paragraph.kind()).begin_array("table");
    for (const std::vector<std::string>& row : paragraph.table)
      json.begin_object().strings("cells", row).end();
    json.end().begin_array("lines");
    const auto write_line = [&](std::string_view kind, const Prose& prose, Atom input) {
      write_prose(json.begin_object().string("kind", kind), "text", prose, kb);
      json.optional("name", input == kNone ? "" : kb.name(input).written()).end();
    };
    for (const auto& [kind, prose, input] : paragraph.lines) write_line(kind_name(kind), prose, input);
    for (const Atom input : paragraph.inputs) write_line("assumed", {phrases.question(input)}, input);
    json.end().end();
  }
  json.end().begin_array("folds");
  for (const auto& [depth, summary, lines] : letter.folds)
    json.begin_object()
        .number("depth", static_cast<std::uint32_t>(depth))
        .string("summary", summary)
        .strings("lines", lines)
        .end();
  json.end().end();
}

}  // namespace hornbook
