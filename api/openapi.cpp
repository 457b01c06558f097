#include "api/openapi.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/input_shape.hpp"
#include "explain/documents.hpp"
#include "explain/records.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

struct Route {
  std::string_view word;
  std::string_view summary;
  std::string_view request;  // schemas
  std::string_view reply;
};

constexpr std::array<Route, 8> kRoutes{{
    {"run", "The goals of one case", "Case", "Outcome"},
    {"batch", "The goals of many cases", "Cases", "Outcomes"},
    {"report", "The decision, with its reasons, for the person whom it is about", "Question", "Document"},
    {"next", "The next question to ask", "Question", "Document"},
    {"how", "The proof of a name", "Question", "Document"},
    {"why-not", "What stops a name", "NamedQuestion", "Document"},
    {"need", "The fewest changes that make a name hold", "NamedQuestion", "Document"},
    {"base", "The title, the questions and the goals", "", "Document"},
}};

constexpr std::string_view kWithoutControls = R"(^[^\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]*$)";

// JSON Schema has no limits for dates, but theirs is the order of their texts. Both have the same length.
std::string pattern_between(std::string_view low, std::string_view high) {
  if (low.empty()) return {};
  if (low[0] == high[0]) return low[0] + pattern_between(low.substr(1), high.substr(1));
  const auto rest_with = [&](char digit) {
    std::string rest(low.substr(1));
    std::ranges::replace_if(rest, is_digit, digit);
    return rest;
  };
  const std::string least = rest_with('0');
  const std::string most = rest_with('9');
  std::vector<std::string> ways;
  const bool starts_whole = low.substr(1) == least;
  const bool ends_whole = high.substr(1) == most;
  const auto first = static_cast<char>(low[0] + (starts_whole ? 0 : 1));
  const auto last = static_cast<char>(high[0] - (ends_whole ? 0 : 1));
  if (!starts_whole) ways.push_back(low[0] + pattern_between(low.substr(1), most));
  if (first <= last) ways.push_back(fmt::format("[{}-{}]{}", first, last, pattern_between(least, most)));
  if (!ends_whole) ways.push_back(high[0] + pattern_between(least, high.substr(1)));
  return ways.size() == 1 ? ways[0] : "(" + joined(ways, "|") + ")";
}

class OpenApiWriter {
 public:
  OpenApiWriter(const Program& program, std::ostream& out)
      : program_(&program), kb_(&program.kb()), json_(out, 5) {}

  void write(std::string_view prefix) {
    json_.begin_object().string("openapi", "3.1.0").begin_object("info");
    json_.string("title", kb_->title.empty() ? kb_->sources.files().front()->name : kb_->title);
    json_.string("version", program_->digest()).end();
    if (!prefix.empty()) json_.begin_array("servers").begin_object().string("url", prefix).end().end();
    json_.begin_object("paths");
    for (const Route& route : kRoutes) write_route(route);
    json_.end().begin_object("components").begin_object("schemas");
    const InputShape facts = shape_of_inputs(*kb_);
    write_shape(facts, json_.key("Facts"));
    write_keys(facts, json_.key("KnownKeys"));
    for (const std::string_view name : {"Case", "Cases", "Question", "NamedQuestion"}) write_request(name);
    write_values();
    write_records();
    for (const Json& fixed : JsonText{{}, openapi_parts().at("openapi")}.parse().items)
      json_.key(fixed.key).copy(fixed);
    json_.end().end().end();
  }

 private:
  JsonWriter& refer(std::string_view schema) {
    return json_.begin_object().string("$ref", fmt::format("#/components/schemas/{}", schema)).end();
  }

  void write_content(std::string_view schema) {
    json_.begin_object("content").begin_object("application/json").key("schema");
    refer(schema).end().end();
  }

  void write_route(const Route& route) {
    std::string id(route.word);
    std::ranges::replace(id, '-', '_');
    json_.begin_object(fmt::format("/api/{}", route.word))
        .begin_object(route.request.empty() ? "get" : "post");
    json_.string("operationId", id).string("summary", route.summary);
    if (!route.request.empty()) {
      json_.begin_object("requestBody")
          .boolean("required", route.request == "Cases" || route.request == "NamedQuestion");
      write_content(route.request);
      json_.end();
    }
    json_.begin_object("responses");
    for (const auto& [status, means] :
         {std::pair("200", "The answer"), std::pair("400", "The request has faults"),
          std::pair("413", "The body is too large"), std::pair("503", "Try again later")}) {
      json_.begin_object(status).string("description", means);
      write_content(*status == '2' ? route.reply : "Refusal");
      json_.end();
    }
    json_.end().end().end();
  }

  void write_flag(std::string_view key, std::string_view means) {
    json_.begin_object(key).string("description", means).strings("type", {"boolean", "null"}).end();
  }

  void write_request(std::string_view name) {
    const bool are_many = name == "Cases";
    json_.begin_object(name).string("type", "object").boolean("additionalProperties", false);
    if (are_many || name == "NamedQuestion") json_.strings("required", {are_many ? "cases" : "name"});
    json_.begin_object("properties");
    if (are_many) {
      json_.begin_object("cases")
          .string("description", "At most 10,000.")
          .string("type", "array")
          .begin_object("items")
          .begin_array("anyOf");
      refer("Facts")
          .begin_object()
          .string("description", "Anything else gets a refusal in its place.")
          .end()
          .end()
          .end()
          .end();
    } else {
      json_.key("facts");
      refer("Facts");
    }
    if (name.ends_with("Question")) write_name(name == "Question");
    write_flag("closed_world", "What cannot be established is false.");
    write_flag("ignore_unknown", "Pass over the keys that the base lacks.");
    write_flag("all", "Every name, rule or step, and not only the main ones.");
    write_flag("instead", "A report seeks what would change a refusal, unless this is false.");
    json_.end();
    if (!are_many) {
      json_.raw("if",
                R"({"required": ["ignore_unknown"], "properties": {"ignore_unknown": {"const": true}}})");
      json_.begin_object("else").begin_object("properties").key("facts");
      refer("KnownKeys").end().end();
    }
    json_.end();
  }

  void write_name(bool is_optional) {
    Declaration names;
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      const AtomInfo& info = kb_->atoms[atom];
      if (info.is_public() && (info.goal || (info.concluded && !info.relational)))
        names.choices.emplace_back(kb_->text(atom));
    }
    json_.begin_object("name");
    is_optional ? json_.strings("type", {"string", "null"}) : json_.string("type", "string");
    write_choices(names, is_optional);
    json_.end();
  }

  void write_type(Type type, const Declaration& own) {
    const bool is_whole = own.form == Declaration::Form::Whole;
    json_.strings(
        "type", {type == Type::YesNo ? "boolean"
                                     : (type != Type::Number ? "string" : (is_whole ? "integer" : "number")),
                 "null"});
    if (type == Type::Date) json_.string("format", "date");
  }

  void write_choices(const Declaration& asking, bool may_be_null) {
    if (asking.choices.empty()) return;
    json_.begin_array("enum");
    for (const Value& choice : asking.choices) write_value(json_, choice);
    (may_be_null ? json_.null() : json_).end();
  }

  static std::string description_of(const Declaration& own) {
    const std::string text = own.question.empty() ? own.means : own.question;
    return own.unit.empty() ? text : (text.empty() ? "In " : text + " In ") + own.unit + ".";
  }

  void write_limits(const InputShape& shape) {
    const Declaration& asking = *shape.asking;
    if (shape.type == Type::YesNo)
      return void(
          json_.strings("type", {"boolean", "integer", "null"}).number("minimum", 0).number("maximum", 1));
    write_type(shape.type, asking);
    write_choices(asking, true);
    if (!asking.least || !asking.most) return;
    const std::string least = value_text(decoded(*asking.least, shape.type));
    const std::string most = value_text(decoded(*asking.most, shape.type));
    if (shape.type == Type::Number)
      return void(json_.raw("minimum", asking.least->text()).raw("maximum", asking.most->text()));
    json_.string("formatMinimum", least)
        .string("formatMaximum", most)
        .string("pattern", "^" + pattern_between(least, most) + "$");
  }

  static std::string key_pattern(const InputShape& relation) {
    std::string word;
    for (const char c : relation.key)
      word.append(std::string_view(R"(\^$.|?*+()[]{})").find(c) == std::string_view::npos ? "" : "\\")
          .push_back(c);
    return fmt::format(
        R"(^{}\({}\)$)", word,
        joined(std::vector<std::string>(relation.arity, "[A-Za-z][A-Za-z0-9_]*|[0-9]+"), "), (")
            .insert(0, "(")
            .append(")"));
  }

  template <class Write>
  void write_parts(const InputShape& object, Write write) {
    for (const bool by_pattern : {false, true}) {
      const auto is_due = [&](const InputShape& part) {
        return (part.kind == InputShape::Kind::Relation) == by_pattern;
      };
      if (by_pattern && std::ranges::none_of(object.parts, is_due)) continue;
      json_.begin_object(by_pattern ? "patternProperties" : "properties");
      if (!by_pattern && object.kind == InputShape::Kind::Members &&
          std::ranges::count(object.parts, "name", &InputShape::key) == 0) {
        json_.begin_object("name").string("description", "Without one, a member is called by its place.");
        object.asking->choices.empty()
            ? json_.strings("type", {"string", "number", "null"}).string("pattern", kWithoutControls)
            : json_.string("type", "string");
        write_choices(*object.asking, false);
        json_.end();
      }
      for (const InputShape& part : object.parts) {
        if (is_due(part)) (this->*write)(part, json_.key(by_pattern ? key_pattern(part) : part.key));
      }
      json_.end();
    }
  }

  void write_shape(const InputShape& shape, JsonWriter& json) {
    using enum InputShape::Kind;
    json.begin_object().optional("description", shape.asking == nullptr ? "" : description_of(*shape.asking));
    switch (shape.kind) {
      case Value:
      case Relation: write_limits(shape); break;
      case Timeline:
        json.begin_array("anyOf").begin_object();
        write_limits(shape);
        json.end().begin_object().string("type", "object").raw("propertyNames", R"({"format": "date"})");
        json.begin_object("additionalProperties");
        write_limits(shape);
        json.end().end().end();
        break;
      case Choices:
        json.string("type", "array")
            .boolean("uniqueItems", true)
            .begin_object("items")
            .string("type", "string");
        write_choices(*shape.asking, false);
        json.end();
        break;
      case Members:
        json.string("type", "array").begin_object("items").string("type", "object");
        if (!shape.asking->choices.empty()) json.strings("required", {"name"});
        write_parts(shape, &OpenApiWriter::write_shape);
        json.end();
        break;
      case Object:  // Generators stumble over an object that may be null and has others inside.
        std::ranges::all_of(shape.parts, [](const InputShape& part) { return part.kind == Value; }) &&
                shape.key.empty()
            ? json.strings("type", {"object", "null"})
            : json.string("type", "object");
        write_parts(shape, &OpenApiWriter::write_shape);
    }
    json.end();
  }

  // The same tree with no types, closed to other keys.
  void write_keys(const InputShape& shape, JsonWriter& json) {
    const bool is_array = shape.kind == InputShape::Kind::Members;
    json.begin_object();
    if (is_array || shape.kind == InputShape::Kind::Object) {
      (is_array ? json.begin_object("items") : json).boolean("additionalProperties", false);
      write_parts(shape, &OpenApiWriter::write_keys);
      if (is_array) json.end();
    }
    json.end();
  }

  void write_values() {
    json_.begin_object("Values")
        .string("description", "Null is unknown.")
        .string("type", "object")
        .begin_object("properties");
    for (const Atom goal : kb_->goals) {
      if (kb_->atoms[goal].relational && !kb_->atoms[goal].declared) continue;
      json_.begin_object(kb_->text(goal)).optional("description", kb_->means(goal));
      write_type(kb_->atoms[goal].type, {});
      json_.end();
    }
    json_.end().end();
  }

  void write_records() {
    std::vector<std::string> keys;
    json_.begin_object("Records").string("type", "object").begin_object("properties");
    for (const RecordKind& kind : record_kinds(*kb_)) {
      std::vector<std::string> fields = kind.fields;
      std::erase(fields, "");
      json_.begin_object(keys.emplace_back(kind.key))
          .string("type", "array")
          .begin_object("items")
          .string("type", "object");
      json_.begin_object("properties");
      for (const std::string& field : fields)
        json_.begin_object(field).strings("type", {"string", "number"}).end();
      json_.begin_object(fields.emplace_back("value"));
      write_type(kb_->predicates[kind.predicate].type, {});
      json_.end().end().strings("required", fields).end().end();
    }
    json_.end().strings("required", keys).end();
  }

  const Program* program_;
  const KnowledgeBase* kb_;
  JsonWriter json_;
};

}  // namespace

void write_openapi(const Program& program, std::ostream& out, std::string_view prefix) {
  OpenApiWriter(program, out).write(prefix);
}

}  // namespace hornbook
