#include "rules_lang/presentation.hpp"

#include "support/markdown.hpp"

namespace hornbook {
namespace {

std::string text_of(Node part) { return part ? part.first().text() : ""; }

void add_pictures(Node text, KnowledgeBase& kb, Diagnostics& report) {
  for (const Mark& mark : parse_markdown(text.text())) {
    if (mark.kind != Mark::Kind::Picture) continue;
    const std::string path = path_beside(text.file().path, mark.text);
    if (!kb.sources.bytes_of(path, 1).empty()) {
      kb.pictures.try_emplace(mark.text, path);
      continue;
    }
    const std::size_t offset = text.source().find(mark.text);
    const auto begin =
        text.span().begin + static_cast<std::uint32_t>(offset == std::string::npos ? 0 : offset);
    report.warn({Lint::MissingPicture,
                 {begin, begin + size32(mark.text)},
                 "there is no picture `" + mark.text + "`, so only its words are shown",
                 "put the file beside the base"});
  }
}

}  // namespace

void add_presentation(Node statement, bool is_included, KnowledgeBase& kb) {
  const std::string text = statement.first().text();
  if (statement.is(Syntax::Section)) {
    kb.section_starts[statement.span().begin] = size32(kb.sections);
    kb.sections.push_back(
        {text, text_of(statement.part(Syntax::Hint)), bool{statement.part(Syntax::Together)}});
  } else if (statement.is(Syntax::NothingFound)) {
    if (!is_included || !kb.nothing_found) kb.nothing_found = {text, text_of(statement.part(Syntax::Advice))};
  } else if (std::string& field = statement.is(Syntax::Title) ? kb.title : kb.intro;
             !is_included || field.empty()) {
    field = text;
  }
}

void collect_presentation(Node statement, KnowledgeBase& kb, Diagnostics& report) {
  for (const Node part : statement) {
    if (part.is(Syntax::Markdown)) add_pictures(part, kb, report);
    if (part.is(Syntax::Unit) && part.size() == 2) kb.plurals[part.first().text()] = part.last().text();
    if (part.kind() > Syntax::Annotated) collect_presentation(part, kb, report);
  }
}

}  // namespace hornbook
