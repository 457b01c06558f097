#include "dmn/feel_scanner.hpp"

#include <tuple>
#include <utility>

#include "support/json.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

std::size_t size_of_word(std::string_view text) {
  std::size_t size = 0;
  for (Character next; (next = first_character(text.substr(size))).bytes != 0; size += next.bytes) {
    if (!is_letter_or_digit(next.code) && next.code != '_' && next.code != '?') break;
  }
  return size;
}

std::size_t size_of_space(std::string_view text) {
  std::size_t size = 0;
  for (Character next; (next = first_character(text.substr(size))).bytes != 0; size += next.bytes) {
    if (!is_space(next.code) && next.code != '\n' && next.code != '\r' && next.code != '\t') break;
  }
  return size;
}

}  // namespace

void Scanner::skip_space() {
  for (;;) {
    rest_.remove_prefix(size_of_space(rest_));
    const bool is_block = rest_.starts_with("/*");
    if (!is_block && !rest_.starts_with("//")) return;
    const std::size_t end = rest_.find(is_block ? "*/" : "\n", 2);
    rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + (is_block ? 2 : 1));
  }
}

bool Scanner::is_at(std::string_view token) {
  skip_space();
  return rest_.starts_with(token) && (size_of_word(token) == 0 || size_of_word(rest_) == token.size());
}

bool Scanner::take(std::string_view token) {
  if (!is_at(token)) return false;
  rest_.remove_prefix(token.size());
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!take(token)) refuse("`" + std::string(token) + "`");
}

void Scanner::refuse(std::string_view wanted) {
  throw Unfit{"it is no FEEL that Hornbook knows: expected " + std::string(wanted) + ", found " +
              (is_at_end() ? "the end" : "`" + shortened(rest_.substr(0, rest_.find('\n')), 20) + "`")};
}

std::optional<std::string> Scanner::take_number() {
  skip_space();
  const auto after_digits = [&](std::size_t at) {
    return std::min(rest_.find_first_not_of("0123456789", at), rest_.size());
  };
  const auto has_digit = [&](std::size_t at) { return at < rest_.size() && is_digit(rest_[at]); };
  std::size_t end = after_digits(0);
  if (rest_.substr(end).starts_with('.') && has_digit(end + 1)) end = after_digits(end + 1);
  if (end == 0) return std::nullopt;
  if (end + 1 < rest_.size() && lower(rest_[end]) == 'e') {
    const std::size_t digits = end + (rest_[end + 1] == '-' || rest_[end + 1] == '+' ? 2 : 1);
    if (has_digit(digits)) end = after_digits(digits);
  }
  return std::string(std::exchange(rest_, rest_.substr(end)).substr(0, end));
}

// Its escapes are those of JSON, and \'. Any other backslash stands for itself.
std::optional<std::string> Scanner::take_text() {
  if (!take("\"")) return std::nullopt;
  std::string text;
  while (!rest_.starts_with('"')) {
    if (rest_.empty()) refuse("a closing quote");
    std::size_t size = rest_.size() > 1 && rest_[0] == '\\' &&
                               std::string_view("\"'\\nrt").find(rest_[1]) != std::string_view::npos
                           ? 2
                           : 1;
    if (rest_.starts_with("\\u") || rest_.starts_with("\\U")) {
      for (size = 0; rest_.substr(std::min(size, rest_.size())).starts_with("\\u");) size += 6;
      try {
        text += JsonText{{}, '"' + std::string(rest_.substr(0, std::max<std::size_t>(size, 2))) + '"'}
                    .parse()
                    .text;
      } catch (const InputError&) {
        refuse("\\u and four hexadecimal digits");
      }
    } else {
      const char last = rest_[size - 1];
      text += size == 1 ? last : (last == 'n' ? '\n' : (last == 'r' ? '\r' : (last == 't' ? '\t' : last)));
    }
    rest_.remove_prefix(std::min(size, rest_.size()));
  }
  rest_.remove_prefix(1);
  return text;
}

std::size_t Scanner::size_of_name(std::string_view name) const {
  std::size_t size = 0;
  for (const char c : name) {
    const std::size_t step =
        c == ' ' ? size_of_space(rest_.substr(size)) : (rest_.substr(size).starts_with(c) ? 1 : 0);
    if (step == 0) return 0;
    size += step;
  }
  return size_of_word(rest_.substr(size)) == 0 || name.ends_with(')') ? size : 0;
}

std::optional<std::string> Scanner::take_name() {
  // Camunda's way to write any name
  if (take("`")) {
    const std::string name(rest_.substr(0, rest_.find('`')));
    rest_.remove_prefix(name.size());
    return expect("`"), name;
  }
  std::size_t size = size_of_word(rest_);
  if (size == 0) return std::nullopt;
  const std::string_view word = rest_.substr(0, size);
  std::string longest(word);
  for (const Names* names : {names_, static_cast<const Names*>(&own_)}) {
    for (auto name = names->lower_bound(word); name != names->end() && name->starts_with(word); ++name) {
      if (const std::size_t written = size_of_name(*name); written > size)
        std::tie(size, longest) = std::pair(written, *name);
    }
  }
  rest_.remove_prefix(size);
  return longest;
}

std::optional<std::string> Scanner::take_new_name(std::initializer_list<std::string_view> ends) {
  const std::string_view start = rest_;
  std::string name;
  while (name.empty() || std::ranges::none_of(ends, [&](std::string_view end) { return is_at(end); })) {
    skip_space();
    const std::size_t size = size_of_word(rest_);
    if (size == 0) return rest_ = start, std::nullopt;
    name.append(name.empty() ? "" : " ").append(rest_.substr(0, size));
    rest_.remove_prefix(size);
  }
  own_.insert(name);
  return name;
}

}  // namespace hornbook::dmn
