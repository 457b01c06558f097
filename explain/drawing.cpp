#include "explain/drawing.hpp"

#include <fmt/format.h>

#include <array>
#include <sstream>

#include "support/diagnostic.hpp"
#include "support/platform/filter.hpp"
#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Items and links. Layout time grows steeply, and nobody could read more.
constexpr std::size_t kMostDrawn = 400;
constexpr std::size_t kLabelWidth = 34;

constexpr std::string_view kStyle = R"(
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; }
summary, .leaf { padding: .15rem .5rem; margin: .2rem 0; border-left: .25rem solid #999; overflow-wrap: anywhere; }
summary { cursor: pointer; }
details > details, details > .leaf { margin-left: 1.5rem; }
.true { border-color: #2e8b57; }
.false { border-color: #c5453b; }
q { display: block; font-style: italic; opacity: .8; }
figure { margin: 2rem 0; padding: 1rem; background: #fff; border-radius: .5rem; }
svg { max-width: 100%; height: auto; }
)";

// Graphviz reads entities in labels, so `&` is escaped too.
std::string dot_text(std::string_view text) {
  std::string result;
  std::size_t column = 0;
  for (const char c : printable(shortened(text, 300))) {
    if (c == ' ' && column > kLabelWidth) {
      result += "\\n";
      column = 0;
      continue;
    }
    if (c == '"' || c == '\\') result += '\\';
    result += c == '&' ? "&amp;" : std::string(1, c);
    ++column;
  }
  return result;
}

std::string_view bare(std::string_view words) {
  for (const std::string_view ending : {", because", ", from", ", as "}) {
    if (words.ends_with(ending)) words.remove_suffix(ending.size());
  }
  return words.substr(std::min(words.find_first_not_of(",: "), words.size()));
}

std::size_t size_of(const Outline& outline) {
  std::size_t size = 0;
  for_each_line(outline, SIZE_MAX, [&](const OutlineLine& /*line*/) { ++size; });
  return size;
}

std::optional<std::string> drawn(const Outline& outline) {
  std::ostringstream dot;
  write_dot(outline, dot);
  return run_filter({"dot", "-Tsvg"}, dot.str(), std::chrono::seconds(20));
}

std::string_view tone_class(Truth tone) {
  return std::array{"unknown", "true", "false"}.at(static_cast<std::size_t>(tone));
}

}  // namespace

void write_dot(const Outline& outline, std::ostream& out) {
  constexpr std::array kColours{R"(fillcolor="#f1f1f1", color="#888888")",
                                R"(fillcolor="#e3f4e8", color="#2e8b57")",
                                R"(fillcolor="#fbe7e4", color="#c5453b")"};
  out << "digraph explanation {\n  rankdir=BT;\n"
      << "  node [shape=box, style=\"rounded,filled\", fontname=\"Helvetica\", fontsize=11, "
         "margin=\"0.2,0.1\"];\n"
      << "  edge [color=\"#666666\", fontname=\"Helvetica\", fontsize=10];\n";
  if (outline.roots.empty())
    out << "  note [label=\"" << dot_text(joined(outline.closing, " ")) << "\", " << kColours[0] << "];\n";
  std::vector<bool> written(outline.items.size());
  for_each_line(outline, SIZE_MAX, [&](const OutlineLine& line) {
    const std::uint32_t id = line.link->item;
    if (written[id]) return;
    written[id] = true;
    const Outline::Item& item = outline.items[id];
    const std::string grounds = dot_text(bare(item.grounds));
    out << fmt::format("  n{} [label=\"{}{}{}\", {}];\n", id, dot_text(item.claim),
                       grounds.empty() ? "" : "\\n", grounds,
                       kColours.at(static_cast<std::size_t>(item.tone)));
    for (const Outline::Link& child : item.children) {
      const std::string label = child.lead.empty() ? "" : " [label=\" " + dot_text(bare(child.lead)) + "\"]";
      out << fmt::format("  n{} -> n{}{};\n", child.item, id, label);
    }
  });
  out << "}\n";
}

void write_svg(const Outline& outline, std::ostream& out) {
  if (size_of(outline) > kMostDrawn) {
    throw InputError({}, "this explanation is too large to draw",
                     "ask about a nearer name, or use --format html or dot");
  }
  const std::optional<std::string> svg = drawn(outline);
  if (!svg && kIsWebAssembly)
    throw InputError({}, "SVG needs Graphviz, which only the native program can start",
                     "use --format dot, and give that to `dot -Tsvg`");
  if (!svg)
    throw InputError({}, "SVG needs Graphviz, and its `dot` did not run or took over 20 seconds",
                     "install graphviz, ask about a nearer name, or use --format dot");
  out << *svg;
}

void write_html(const Outline& outline, std::ostream& out) {
  out << "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      << "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
         "'unsafe-inline'\">\n"
      << "<title>" << markup_text(outline.title) << "</title>\n<style>" << kStyle << "</style>\n<h1>"
      << markup_text(outline.title) << "</h1>\n";
  std::size_t open = 0;
  const auto close_to = [&](std::size_t depth) {
    for (; open > depth; --open) out << "</details>\n";
  };
  for_each_line(outline, SIZE_MAX, [&](const OutlineLine& line) {
    close_to(line.depth);
    const Outline::Item& item = outline.items[line.link->item];
    const bool whole = line.kind == OutlineLine::Kind::Whole;
    const std::string text = markup_text(line.text(outline)) +
                             (whole && !item.note.empty() ? "<q>" + markup_text(item.note) + "</q>" : "");
    if (whole && !item.children.empty()) {
      out << fmt::format("<details{}><summary class=\"{}\">{}</summary>\n", open++ < 4 ? " open" : "",
                         tone_class(item.tone), text);
    } else {
      out << fmt::format("<div class=\"leaf {}\">{}</div>\n", tone_class(item.tone), text);
    }
  });
  close_to(0);
  for (const std::string& line : outline.closing) out << "<p>" << markup_text(line) << "</p>\n";
  const std::string svg = size_of(outline) > kMostDrawn ? "" : drawn(outline).value_or("");
  if (const std::size_t start = svg.find("<svg"); start != std::string::npos)
    out << "<figure>" << svg.substr(start) << "</figure>\n";
  out << "</html>\n";
}

}  // namespace hornbook
