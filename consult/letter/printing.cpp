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
.date { color: #4a5262 } div.advice { font-weight: 400 } img { max-width: 100% } ul, ol { margin: .25em 0 }
table { border-collapse: collapse; font-size: .9em } th, td { padding: .15em .6em; border-top: 1px solid #ddd; text-align: right }
tr > :first-child { padding-left: 0; text-align: left }
details { font-size: 14px; margin: .3em 0 } details details { margin-left: 1em } summary { cursor: pointer }
@page { margin: 14mm }
@media print { details:not([open]) { display: none } body { margin: 0; max-width: none; font-size: 9.5pt; line-height: 1.25 } p { margin: .1em 0 } section { margin: .6em 0 } .working { columns: 2 } }
)";

Ink ink_of(std::optional<Truth> tone) {
  if (!tone) return Ink::Plain;
  return *tone == Truth::Unknown ? Ink::Strong : (*tone == Truth::True ? Ink::Good : Ink::Bad);
}

void write_element(std::ostream& out, std::string_view tag, std::string_view kind, const std::string& text) {
  out << '<' << tag << (kind.empty() ? "" : " class=\"") << kind << (kind.empty() ? ">" : "\">")
      << markup_text(text) << "</" << tag << ">\n";
}

void write_prose_html(std::ostream& out, std::string_view kind, const Prose& prose, const KnowledgeBase& kb) {
  if (prose.markup.empty()) return write_element(out, "p", kind, prose.text);
  out << "<div class=\"" << kind << "\">";
  std::vector<std::string> closers;
  const auto is_in_picture = [&] { return std::ranges::count(closers, "\">") != 0; };
  for (const auto& [mark, text] : prose.markup) {
    if (mark == Mark::Kind::Text) {
      out << markup_text(text);
    } else if (mark == Mark::Kind::End) {
      out << closers.back();
      closers.pop_back();
    } else if (mark == Mark::Kind::Break) {
      out << (is_in_picture() ? " " : "<br>");
    } else if (is_in_picture() || (mark == Mark::Kind::Picture && !kb.pictures.contains(text))) {
      closers.emplace_back();
    } else if (mark == Mark::Kind::Picture) {
      out << "<img src=\"" << data_address(kb, text) << "\" alt=\"";
      closers.emplace_back("\">");
    } else {
      const char* attribute = mark == Mark::Kind::Link ? " href=\"" : " start=\"";
      out << '<' << html_tag(mark) << (text.empty() ? "" : attribute + markup_text(text) + '"') << '>';
      closers.push_back("</" + std::string(html_tag(mark)) + ">");
    }
  }
  out << "</div>\n";
}

void write_table_html(std::ostream& out, const Letter::Table& table) {
  if (table.empty()) return;
  out << "<table>\n";
  for (const std::vector<std::string>& row : table) {
    out << "<tr>";
    for (const std::string& cell : row)
      write_element(out, &row == table.data() && !cell.empty() ? "th" : "td", "", cell);
    out << "</tr>\n";
  }
  out << "</table>\n";
}

void write_folds(std::ostream& out, const std::vector<Letter::Fold>& folds, const Catalogue& language) {
  if (folds.empty()) return;
  out << "<details>";
  write_element(out, "summary", "", language["page.every_step"]);
  std::size_t open = 0;
  for (const auto& [depth, summary, lines] : folds) {
    for (; open > depth; --open) out << "</details>";
    ++open;
    out << "<details>";
    write_element(out, "summary", "", summary);
    for (const std::string& line : lines) write_element(out, "p", "step", line);
  }
  for (++open; open > 0; --open) out << "</details>";
}

void write_answers(std::ostream& out, const Session& session) {
  const std::vector<ListedAnswer> answers = by_section(list_answers(session));
  if (answers.empty() || answers.size() > kMostAnswers) return;
  write_element(out, "h3", "", session.kb().catalogue()["answers"]);
  for (const ListedAnswer& answer : answers) {
    if (&answer == answers.data() || !answer.heading.empty()) {
      out << (&answer == answers.data() ? "" : "</dl>\n");
      if (!answer.heading.empty()) write_element(out, "h4", "", answer.heading);
      out << "<dl>\n";
    }
    out << "<div><dt>" << markup_text(answer.question) << "</dt><dd>" << markup_text(answer.value)
        << "</dd></div>\n";
  }
  out << "</dl>\n";
}

// The first column is flush left, and the others flush right.
void write_table(std::ostream& out, const Letter::Table& table) {
  std::vector<std::size_t> widths(table.empty() ? 0 : table[0].size());
  for (const std::vector<std::string>& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], display_width(printable(row[i])));
  }
  for (const std::vector<std::string>& row : table) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      const std::string padding(widths[i] - display_width(cell), ' ');
      line += "  " + (i == 0 ? cell + padding : padding + cell);
    }
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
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

void write_prose(std::ostream& out, Screen screen, const Prose& prose, std::size_t indent) {
  if (prose.markup.empty() && !prose.empty()) write_line(out, screen, prose.text, Ink::Plain, indent);
  for (const std::string& line : plain_lines(prose.markup))
    write_line(out, screen, line, Ink::Plain, indent + std::min(line.find_first_not_of(' '), line.size()));
}

void write_text(const Letter& letter, Screen screen, std::ostream& out) {
  for (const Letter::Paragraph& paragraph : letter.paragraphs) {
    if (&paragraph != letter.paragraphs.data()) out << '\n';
    write_line(out, screen, paragraph.lead, paragraph.is_working ? Ink::Strong : ink_of(paragraph.tone));
    write_table(out, paragraph.table);
    bool has_caption = false;
    for (const auto& [kind, prose, input] : paragraph.lines) {
      const std::size_t indent =
          kind == Kind::Step || (has_caption && kind != Kind::Caption && kind != Kind::Instead) ? 4 : 2;
      has_caption = has_caption || kind == Kind::Caption;
      if (kind < Kind::Caption) {
        write_prose(out, screen, prose, indent);
      } else {
        write_line(out, screen, prose.text, kind == Kind::Caption ? Ink::Strong : Ink::Plain, indent,
                   kind > Kind::Caption ? 4 : 0);
      }
    }
  }
}

void write_html(const Letter& letter, const Session& session, std::ostream& out) {
  const KnowledgeBase& kb = session.kb();
  const std::string title = markup_text(kb.title.empty() ? kb.catalogue()["page.result"] : kb.title);
  out << "<!DOCTYPE html>\n<html lang=\"" << markup_text(kb.catalogue()["language"])
      << "\">\n<meta charset=\"utf-8\">\n"
      << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      << "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
         "style-src "
         "'unsafe-inline'\">\n"
      << "<title>" << title << "</title>\n<style>" << kSheetStyle << "</style>\n<main>\n<h1>" << title
      << "</h1>\n";
  write_element(out, "p", "date", date_of_letter(session));
  if (!kb.intro.empty()) write_prose_html(out, "intro", Phrases(session).prose({kb.intro}), kb);
  for (const Letter::Paragraph& paragraph : letter.paragraphs) {
    out << "<section class=\"" << paragraph.kind() << "\">\n";
    write_element(out, paragraph.tone || paragraph.is_working ? "h2" : "p", "", paragraph.lead);
    write_table_html(out, paragraph.table);
    for (const auto& [kind, prose, input] : paragraph.lines)
      kind == Kind::Caption&& paragraph.tone ? write_element(out, "h3", kind_name(kind), prose.text)
                                             : write_prose_html(out, kind_name(kind), prose, kb);
    out << "</section>\n";
  }
  write_folds(out, letter.folds, kb.catalogue());
  write_answers(out, session);
  out << "</main>\n</html>\n";
}

std::string date_of_letter(const Session& session) {
  const KnowledgeBase& kb = session.kb();
  const Value given = kb.today == kNone ? Value() : session.value(kb.today);
  return figure(kb.catalogue(), is_known(given) ? given : Value(Date::today()));
}

std::string data_address(const KnowledgeBase& kb, const std::string& name) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::string bytes = kb.sources.bytes_of(kb.pictures.at(name));
  std::string address = "data:" + std::string(picture_type(name)) + ";base64,";
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(bytes.size() - at, 3);
    std::size_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < count ? static_cast<unsigned char>(bytes[at + i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) address += i <= count ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return address;
}

}  // namespace hornbook
