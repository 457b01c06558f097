#include "support/json.hpp"

#include <charconv>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Kind = Json::Kind;
// The library refuses a number that its floating type cannot hold. This one holds all that we write.
using WideJson =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, long double>;

// Python and others write a missing number as NaN.
std::string with_nulls_for_nan(std::string_view text) {
  std::string result;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!quoted && text.substr(i).starts_with("NaN")) {
      if (result.ends_with(' ')) result.pop_back();  // so that later columns stay where they are
      result += "null";
      i += 2;
      continue;
    }
    result += text[i];
    if (quoted && text[i] == '\\' && i + 1 < text.size()) {
      result += text[++i];
    } else if (text[i] == '"') {
      quoted = !quoted;
    }
  }
  return result;
}

std::string hint_for_json(std::string_view text, std::size_t at, std::string_view cause) {
  const std::string_view rest = text.substr(std::min(at, text.size()));
  const std::string_view before = trimmed(text.substr(0, at));
  if (rest.starts_with('`')) return "remove the Markdown fence, the lines of ``` around it";
  if (rest.starts_with('/') || rest.starts_with('#')) return "JSON has no comments: remove this one";
  if ((rest.starts_with('}') || rest.starts_with(']')) && before.ends_with(','))
    return "remove the last comma, before this bracket";
  if (rest.starts_with("True") || rest.starts_with("False") || rest.starts_with("None"))
    return "write true, false and null, in small letters";
  if (rest.starts_with("Inf") || cause.starts_with("number overflow"))
    return "give a finite number of fewer digits, or null";
  if (rest.empty()) return "it ends too soon: close each bracket and each text";
  return "names and texts need double quotes, and items need commas between them";
}

// nlohmann's SAX interface is the one place where it shows a number's digits.
class TreeBuilder {
 public:
  TreeBuilder(const JsonText& source, std::string_view streamed, const std::function<void(const Json&)>& take)
      : source_(&source), streamed_(streamed), take_(&take) {}

  bool null() { return add({Kind::Null, std::move(key_)}); }
  bool boolean(bool truth) { return add({truth ? Kind::True : Kind::False, std::move(key_)}); }
  bool number_integer(std::int64_t number) { return number_float(0, std::to_string(number)); }
  bool number_unsigned(std::uint64_t number) { return number_float(0, std::to_string(number)); }
  bool number_float(long double /*rounded*/, std::string digits) {
    std::ranges::replace(digits, ',', '.');  // The lexer writes the C locale's decimal point.
    return add({Kind::Number, std::move(key_), std::move(digits)});
  }
  bool string(const std::string& text) { return add({Kind::String, std::move(key_), text}); }
  static bool binary(const WideJson::binary_t& /*bytes*/) { return false; }
  bool key(const std::string& name) {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(Kind::Object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::Array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t read, const std::string& /*token*/, const nlohmann::json::exception& error) {
    std::string_view cause = error.what();
    for (const std::string_view lead : {"] ", " - "}) {
      if (const auto end = cause.find(lead); end != std::string_view::npos)
        cause.remove_prefix(end + lead.size());
    }
    throw InputError(place_in(source_->file, source_->text, read - 1, 1, source_->first_line),
                     "this is not valid JSON: " + shortened(cause, 120),
                     hint_for_json(source_->text, read - 1, cause));
  }

  Json take_root() { return std::move(root_); }

 private:
  bool open(Kind kind) {
    if (open_.size() == kMaxNesting) {
      throw InputError({source_->file, source_->first_line}, "this JSON is nested more than 200 deep",
                       "facts are one flat object, such as {\"a\": true}");
    }
    open_.push_back({kind, std::move(key_)});
    key_.clear();
    return true;
  }

  bool close() {
    Json done = std::move(open_.back());
    open_.pop_back();
    return add(std::move(done));
  }

  bool add(Json item) {
    key_.clear();
    if (open_.empty()) {
      root_ = std::move(item);
    } else if (*take_ && open_.size() == 2 && open_.back().key == streamed_) {
      (*take_)(item);
    } else {
      open_.back().items.push_back(std::move(item));
    }
    return true;
  }

  const JsonText* source_;
  std::string_view streamed_;
  const std::function<void(const Json&)>* take_;
  std::vector<Json> open_;
  std::string key_;
  Json root_;
};

}  // namespace

std::size_t Json::count() const {
  std::size_t number = SIZE_MAX;
  const char* const end = text.data() + text.size();
  return is(Kind::Number) && std::from_chars(text.data(), end, number).ptr == end ? number : SIZE_MAX;
}

const Json& Json::operator[](std::string_view member) const {
  static const Json missing;
  const auto found = std::ranges::find(items, member, &Json::key);
  return kind == Kind::Object && found != items.end() ? *found : missing;
}

Json JsonText::parse() const { return parse({}, {}); }

Json JsonText::parse(std::string_view member, const std::function<void(const Json&)>& take) const {
  const std::string mended = text.find("NaN") == std::string_view::npos ? "" : with_nulls_for_nan(text);
  const JsonText source{file, mended.empty() ? text : mended, first_line};
  TreeBuilder builder(source, member, take);
  WideJson::sax_parse(source.text, &builder);
  return builder.take_root();
}

Place JsonText::place_of(std::string_view key) const {
  std::string written;
  append_json_string(written, key);
  const std::size_t offset = text.find(written);
  if (offset == std::string_view::npos || key.empty()) return {file, first_line};
  return place_in(file, text, offset, written.size(), first_line);
}

std::string json_in_ascii(std::string json) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  if (std::ranges::all_of(json, is_ascii)) return json;
  std::string ascii;
  for (auto at = json.begin(); at != json.end();) {
    const auto start = std::find_if_not(at, json.end(), is_ascii);
    ascii.append(at, start);
    at = std::find_if(start, json.end(), is_ascii);
    const std::string quoted =
        WideJson(std::string(start, at)).dump(-1, ' ', true, WideJson::error_handler_t::replace);
    ascii.append(quoted, 1, quoted.size() - 2);
  }
  return ascii;
}

bool looks_like_json(std::string_view text) {
  for (text = trimmed(text); text.starts_with("//") || text.starts_with('#');)
    text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  return text.starts_with('{') || text.starts_with('[') || text.starts_with("```") || text.starts_with("/*");
}

void append_json_string(std::string& out, std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return is_printable_ascii(c) && c != '"' && c != '\\'; })) {
    out.append(1, '"').append(text).append(1, '"');
  } else {
    out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

std::string json_text(const Json& json) {
  std::ostringstream text;
  JsonWriter(text, 0).begin_array().copy(json).end();
  return text.str().substr(1, text.view().size() - 3);
}

void JsonWriter::start_item() {
  constexpr std::size_t kFlushBytes = std::size_t{1} << 16U;
  if (std::exchange(after_key_, false) || closers_.empty()) return;
  if (buffer_.size() > kFlushBytes) {
    *out_ << buffer_;
    buffer_.clear();
  }
  if (!first_) buffer_ += ',';
  if (closers_.size() <= broken_depth_) {
    buffer_.append(1, '\n').append(2 * closers_.size(), ' ');
  } else if (!first_) {
    buffer_ += ' ';
  }
  first_ = false;
}

JsonWriter& JsonWriter::open(char opener, char closer) {
  start_item();
  buffer_ += opener;
  closers_ += closer;
  first_ = true;
  return *this;
}

JsonWriter& JsonWriter::end() {
  if (!first_ && closers_.size() <= broken_depth_)
    buffer_.append(1, '\n').append(2 * closers_.size() - 2, ' ');
  buffer_ += closers_.back();
  closers_.pop_back();
  first_ = false;
  if (closers_.empty()) {
    *out_ << buffer_ << '\n';
    buffer_.clear();
  }
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  buffer_ += ": ";
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  start_item();
  append_json_string(buffer_, text);
  return *this;
}

JsonWriter& JsonWriter::strings(const std::vector<std::string>& texts) {
  begin_array();
  for (const std::string& text : texts) string(text);
  return end();
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  start_item();
  buffer_ += json;
  return *this;
}

JsonWriter& JsonWriter::copy(const Json& json) {
  if (json.is(Kind::String)) return string(json.text);
  if (json.is(Kind::Number)) return raw(json.text);
  if (json.is(Kind::True) || json.is(Kind::False)) return boolean(json.is(Kind::True));
  if (!json.is(Kind::Array) && !json.is(Kind::Object)) return null();
  json.is(Kind::Array) ? begin_array() : begin_object();
  for (const Json& item : json.items) (json.is(Kind::Object) ? key(item.key) : *this).copy(item);
  return end();
}

JsonWriter& JsonWriter::optional(std::string_view name, std::string_view text) {
  return text.empty() ? *this : key(name).string(text);
}

}  // namespace hornbook
