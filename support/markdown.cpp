#include "support/markdown.hpp"

#include <md4c.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <optional>
#include <utility>

#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_safe_link(std::string_view address) {
  const std::string_view scheme = address.substr(0, address.find(':'));
  return scheme.size() < address.size() &&
         std::ranges::any_of(std::array{"https", "http", "mailto", "tel"},
                             [&](const char* each) { return is_word(scheme, each); });
}

std::string character_of(std::string_view entity) {
  const bool is_hex = entity.starts_with("&#x") || entity.starts_with("&#X");
  utf8proc_int32_t code = 0;
  if (entity.starts_with("&#"))
    std::from_chars(entity.data() + (is_hex ? 3 : 2), entity.data() + entity.size(), code, is_hex ? 16 : 10);
  if (code >= ' ' && utf8proc_codepoint_valid(code)) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    return {bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data())};
  }
  static const std::map<std::string_view, std::string_view> known{
      {"&amp;", "&"}, {"&lt;", "<"},    {"&gt;", ">"},   {"&quot;", "\""}, {"&nbsp;", "\u00a0"},
      {"&deg;", "°"}, {"&pound;", "£"}, {"&euro;", "€"}, {"&sect;", "§"}};
  return std::string(known.contains(entity) ? known.at(entity) : entity);
}

class MarkupBuilder {
 public:
  void enter(MD_BLOCKTYPE type, const void* detail) {
    using enum Mark::Kind;
    if (type == MD_BLOCK_P || type == MD_BLOCK_CODE) return open({{Paragraph}});
    if (type == MD_BLOCK_H) return open({{Paragraph}, {Strong}});
    if (type == MD_BLOCK_UL) return open({{List}});
    if (type == MD_BLOCK_OL)
      return open({{Numbered, std::to_string(static_cast<const MD_BLOCK_OL_DETAIL*>(detail)->start)}});
    type == MD_BLOCK_LI ? open({{Item}}) : open({});
  }

  void enter(MD_SPANTYPE type, const void* detail) {
    using enum Mark::Kind;
    if (type != MD_SPAN_A && type != MD_SPAN_IMG)
      return open({{type == MD_SPAN_EM ? Emphasis : (type == MD_SPAN_STRONG ? Strong : Code)}});
    const MD_ATTRIBUTE& target = type == MD_SPAN_A ? static_cast<const MD_SPAN_A_DETAIL*>(detail)->href
                                                   : static_cast<const MD_SPAN_IMG_DETAIL*>(detail)->src;
    std::string address;
    for (std::size_t i = 0; target.size != 0 && target.substr_offsets[i] < target.size; ++i) {
      const std::string_view part(target.text + target.substr_offsets[i],
                                  target.substr_offsets[i + 1] - target.substr_offsets[i]);
      address += target.substr_types[i] == MD_TEXT_ENTITY ? character_of(part) : part;
    }
    if (is_safe_link(address)) return open({{Link, address}});
    if (type == MD_SPAN_IMG && !picture_type(address).empty()) return open({{Picture, address}});
    closers_.push_back({{Text, " (" + address + ")"}});
  }

  void leave() {
    markup.insert(markup.end(), closers_.back().begin(), closers_.back().end());
    closers_.pop_back();
  }

  // Pieces are joined, so that a `{name}` is never cut in two.
  void add(MD_TEXTTYPE type, std::string_view text) {
    if (type == MD_TEXT_BR || (type == MD_TEXT_CODE && text == "\n"))
      return markup.push_back({Mark::Kind::Break});
    if (markup.empty() || markup.back().kind != Mark::Kind::Text) markup.emplace_back();
    markup.back().text += type == MD_TEXT_SOFTBR ? " " : (type == MD_TEXT_ENTITY ? character_of(text) : text);
  }

  Markup markup;

 private:
  void open(const Markup& marks) {
    markup.insert(markup.end(), marks.begin(), marks.end());
    closers_.emplace_back(marks.size(), Mark{Mark::Kind::End});
  }

  std::vector<Markup> closers_;
};

template <class Type>
int on_enter(Type type, void* detail, void* builder) {
  static_cast<MarkupBuilder*>(builder)->enter(type, detail);
  return 0;
}

template <class Type>
int on_leave(Type /*type*/, void* /*detail*/, void* builder) {
  static_cast<MarkupBuilder*>(builder)->leave();
  return 0;
}

int on_text(MD_TEXTTYPE type, const MD_CHAR* text, MD_SIZE size, void* builder) {
  static_cast<MarkupBuilder*>(builder)->add(type, {text, size});
  return 0;
}

}  // namespace

Markup parse_markdown(std::string_view text) {
  MD_PARSER parser{};
  parser.flags = MD_FLAG_NOHTML | MD_FLAG_NOINDENTEDCODEBLOCKS;
  parser.enter_block = on_enter<MD_BLOCKTYPE>;
  parser.leave_block = on_leave<MD_BLOCKTYPE>;
  parser.enter_span = on_enter<MD_SPANTYPE>;
  parser.leave_span = on_leave<MD_SPANTYPE>;
  parser.text = on_text;
  MarkupBuilder builder;
  md_parse(text.data(), static_cast<MD_SIZE>(text.size()), &parser, &builder);
  return std::move(builder.markup);
}

std::vector<std::string> plain_lines(const Markup& markup) {
  using enum Mark::Kind;
  std::vector<std::string> lines{""};
  std::vector<Mark> open;
  bool is_fresh = true;  // The line has no more than its bullet.
  const auto end_line = [&] {
    if (!std::exchange(is_fresh, true)) lines.emplace_back();
  };
  for (const Mark& mark : markup) {
    if (mark.kind == Text) {
      lines.back() += mark.text;
      is_fresh = false;
    } else if (mark.kind == End) {
      const Mark closed = open.back();
      open.pop_back();
      if (closed.kind == Link && !lines.back().ends_with(closed.text))
        lines.back() += " (" + closed.text + ")";
      if (closed.kind == Picture) lines.back() += lines.back().ends_with('[') ? closed.text + "]" : "]";
      if (closed.kind >= Link) is_fresh = false;
      if (closed.kind <= Item) end_line();
    } else if (mark.kind <= Item) {
      end_line();
    }
    if (mark.kind == Item) {
      std::string& number = open.back().text;
      lines.back().assign(3 * static_cast<std::size_t>(std::ranges::count(open, Item, &Mark::kind)), ' ');
      lines.back() +=
          number.empty() ? "- " : std::exchange(number, std::to_string(std::stoul(number) + 1)) + ". ";
    }
    if (mark.kind == Picture) lines.back() += '[';
    if (mark.kind > End) open.push_back(mark);
  }
  if (is_fresh) lines.pop_back();
  return lines;
}

std::string_view html_tag(Mark::Kind kind) {
  constexpr std::array kTags{"", "br", "", "p", "ul", "ol", "li", "em", "strong", "code", "a", "img"};
  return kTags.at(static_cast<std::size_t>(kind));
}

std::string_view picture_type(std::string_view name) {
  static const std::map<std::string, std::string_view> types{
      {"png", "image/png"}, {"jpg", "image/jpeg"},  {"jpeg", "image/jpeg"},
      {"gif", "image/gif"}, {"webp", "image/webp"}, {"svg", "image/svg+xml"}};
  const bool is_beside = !name.starts_with('/') && name.find("..") == std::string_view::npos &&
                         name.find_first_of(":\\") == std::string_view::npos;
  const auto found = types.find(extension_of(name));
  return is_beside && found != types.end() ? found->second : "";
}

}  // namespace hornbook
