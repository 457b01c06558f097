#include "consult/letter/printing.hpp"

#include <array>

#include "consult/letter/answer_list.hpp"
#include "support/messages/catalogue.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Kind = Letter::Line::Kind;

constexpr std::size_t kMostAnswers = 200;

constexpr std::string_view kSheetStyle = R"(
body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.45 system-ui, sans-serif; color: #1c2230; background: #fff; overflow-wrap: anywhere }
h1 { font-size: 1.1em; font-weight: 600; color: #4a5262; border-bottom: 1px solid #bbb; padding-bottom: .4em }
h2 { font-size: 1.25em; margin: 0 0 .3em }
h3 { font-size: 1em; margin: .7em 0 .2em }
p { margin: .25em 0 }
section { margin: 1em 0; padding-left: .8em; border-left: .25em solid #888 }
.yes { border-color: #1d6f42 } .no { border-color: #a3362e } .remark, .working { border: 0; padding: 0 }
.working h2 { font-size: 1em; column-span: all }
.advice { font-weight: 600 }
.sum, .step, dl { font-size: .9em }
.step, .question { margin: 0 0 0 1.5em }
.step { color: #4a5262 }
dl { columns: 18rem; margin: 0 }
dl div { display: flex; gap: 1em; justify-content: space-between; padding: .15em 0; border-top: 1px solid #ddd; break-inside: avoid }
dd { margin: 0; font-weight: 600; text-align: right; flex: none; max-width: 45% }
@page { margin: 14mm }
@media print { body { margin: 0; max-width: none; font-size: 9.5pt; line-height: 1.25 } p { margin: .1em 0 } section { margin: .6em 0 } .working { columns: 2 } }
)";

Ink ink_of(std::optional<Truth> tone) {
  if (!tone) return Ink::Plain;
  return *tone == Truth::Unknown ? Ink::Strong : (*tone == Truth::True ? Ink::Good : Ink::Bad);
}

void write_element(std::ostream& out, std::string_view tag, std::string_view kind, const std::string& text) {
  out << '<' << tag << (kind.empty() ? "" : " class=\"") << kind << (kind.empty() ? ">" : "\">")
      << markup_text(text) << "</" << tag << ">\n";
}

}  // namespace

void write_line(std::ostream& out, Screen screen, const std::string& text, Ink ink, std::size_t indent,
                std::size_t hanging) {
  constexpr std::array kCodes{"", "\x1b[1m", "\x1b[2m", "\x1b[1;32m", "\x1b[1;31m"};
  const bool is_inked = screen.colour && ink != Ink::Plain;
  const std::string safe = printable(text);
  std::string_view rest = trimmed(safe);
  for (std::size_t margin = indent; margin == indent || !rest.empty(); margin = indent + hanging) {
    std::size_t end = rest.size();
    if (screen.width != 0) {
      end = std::min(rest.find(' '), rest.size());
      for (std::size_t next = 0; end < rest.size(); end = next) {
        next = std::min(rest.find(' ', end + 1), rest.size());
        if (margin + display_width(rest.substr(0, next)) >= screen.width) break;
      }
    }
    out << std::string(margin, ' ') << (is_inked ? kCodes.at(static_cast<std::size_t>(ink)) : "")
        << rest.substr(0, end) << (is_inked ? "\x1b[0m\n" : "\n");
    rest = trimmed(rest.substr(end));
    if (rest.empty()) break;
  }
}

void write_text(const Letter& letter, Screen screen, std::ostream& out) {
  for (const Letter::Paragraph& paragraph : letter.paragraphs) {
    if (&paragraph != letter.paragraphs.data()) out << '\n';
    write_line(out, screen, paragraph.lead, paragraph.is_working ? Ink::Strong : ink_of(paragraph.tone));
    bool has_caption = false;
    for (const auto& [kind, text, input] : paragraph.lines) {
      const std::size_t indent =
          kind == Kind::Step || (has_caption && kind != Kind::Caption && kind != Kind::Instead) ? 4 : 2;
      has_caption = has_caption || kind == Kind::Caption;
      write_line(out, screen, text, kind == Kind::Caption ? Ink::Strong : Ink::Plain, indent,
                 kind > Kind::Caption ? 4 : 0);
    }
  }
}

void write_html(const Letter& letter, const Session& session, std::ostream& out) {
  const KnowledgeBase& kb = session.kb();
  const std::string title = markup_text(kb.title.empty() ? kb.catalogue()["page.result"] : kb.title);
  out << "<!DOCTYPE html>\n<html lang=\"" << markup_text(kb.catalogue()["language"])
      << "\">\n<meta charset=\"utf-8\">\n"
      << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      << "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
         "'unsafe-inline'\">\n"
      << "<title>" << title << "</title>\n<style>" << kSheetStyle << "</style>\n<main>\n<h1>" << title
      << "</h1>\n";
  for (const Letter::Paragraph& paragraph : letter.paragraphs) {
    out << "<section class=\"" << paragraph.kind() << "\">\n";
    write_element(out, paragraph.tone || paragraph.is_working ? "h2" : "p", "", paragraph.lead);
    for (const auto& [kind, text, input] : paragraph.lines)
      write_element(out, kind == Kind::Caption && paragraph.tone ? "h3" : "p", kind_name(kind), text);
    out << "</section>\n";
  }
  if (const std::vector<ListedAnswer> answers = list_answers(session);
      !answers.empty() && answers.size() <= kMostAnswers) {
    write_element(out, "h3", "", kb.catalogue()["answers"]);
    out << "<dl>\n";
    for (const ListedAnswer& answer : answers)
      out << "<div><dt>" << markup_text(answer.question) << "</dt><dd>" << markup_text(answer.value)
          << "</dd></div>\n";
    out << "</dl>\n";
  }
  out << "</main>\n</html>\n";
}

}  // namespace hornbook
