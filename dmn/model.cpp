#include "dmn/model.hpp"

#include <sstream>

#include "support/limits.hpp"
#include "support/platform/input_file.hpp"
#include "support/sheet.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

// The functions and types of FEEL that have spaces in their names, also those that cannot be carried over.
constexpr std::array kLongNames{"string length",
                                "substring before",
                                "substring after",
                                "starts with",
                                "ends with",
                                "list contains",
                                "upper case",
                                "lower case",
                                "round up",
                                "round down",
                                "round half up",
                                "round half down",
                                "date and time",
                                "years and months duration",
                                "days and time duration",
                                "is defined",
                                "get or else",
                                "index of",
                                "distinct values",
                                "insert before",
                                "get value",
                                "get entries",
                                "string join",
                                "day of week",
                                "day of year",
                                "month of year",
                                "week of year",
                                "context put",
                                "context merge",
                                "list replace"};

bool is_boxed(const XmlElement& element) {
  constexpr std::array kBoxed{
      "literalExpression", "decisionTable", "context", "invocation", "relation", "list", "functionDefinition",
      "encapsulatedLogic", "conditional",   "filter",  "for",        "some",     "every"};
  return std::ranges::count(kBoxed, element.name) != 0;
}

std::string type_named_by(const XmlElement& typed) {
  const std::string& written = typed["typeRef"].empty() ? typed.child("typeRef").text : typed["typeRef"];
  // DMN 1.1 has a prefix or a namespace before it.
  return tidy_name(written.substr(written.find_last_of(":}") + 1));
}

}  // namespace

XmlElement read_xml_file(const std::string& path) {
  InputFile file(path);  // for its errors
  if (file.size() > kMaxFileBytes / 4)
    throw LimitError({path}, "this file is over the limit of 256 MiB", "split it");
  const std::string bytes = path == "-" ? std::string(file.read_all()) : read_bytes(path);
  if (is_workbook(bytes))
    throw InputError({path}, "this is a workbook or an archive, and no DMN",
                     "a base reads a workbook with `table from`");
  return XmlElement::read(file.name(), [&, done = std::size_t{0}](char* room, std::size_t most) mutable {
    const std::size_t size = bytes.copy(room, most, done);
    return done += size, size;
  });
}

std::string tidy_name(std::string_view name) {
  std::istringstream words{std::string(name)};
  std::string tidy;
  for (std::string word; words >> word;) tidy.append(tidy.empty() ? "" : " ").append(word);
  return tidy;
}

std::string name_of(const XmlElement& element) {
  const std::string& own = element.child("variable")["name"];
  return tidy_name(!own.empty() ? own : (element["name"].empty() ? element["id"] : element["name"]));
}

Model::Model(const std::string& path)
    : file(path), root(read_xml_file(path)), names_(kLongNames.begin(), kLongNames.end()) {
  const auto mentions = [&](const char* word) {
    return std::ranges::any_of(root.attributes, [&](const auto& each) {
      return folded(each.second).find(word) != std::string::npos;
    });
  };
  if (root.name != "definitions" || (root.child("process") && !root.child("decision")))
    throw InputError(
        {path, root.line, root.column}, "this is no DMN model",
        root.name == "testCases" ? "give the model first, and this file after --tests" : "name a .dmn file");
  is_camundas = mentions("camunda");
  collect_names(root);
  for (const XmlElement* each : root.all("itemDefinition")) types_[tidy_name((*each)["name"])] = each;
}

void Model::collect_names(const XmlElement& element) {
  for (const XmlElement& each : element.children) {
    if (each.name == "DMNDI" || each.name == "extensionElements" || each.name == "itemDefinition") {
      if (each.name == "itemDefinition") collect_names(each);
      continue;
    }
    // A decision of Camunda's is named for people, and no expression can use that.
    const bool is_title =
        is_camundas && (each.name == "decision" || each.name == "inputData") && !each.child("variable");
    if (!is_title && each.name != "annotation" && each.name != "knowledgeSource")
      names_.insert(tidy_name(each["name"]));
    collect_names(each);
  }
}

ItemType Model::type_of(const XmlElement& typed) const {
  ItemType type;
  const XmlElement* at = &typed;
  for (std::size_t steps = 0; steps < kMaxNesting; ++steps) {
    type.lists += (*at)["isCollection"] == "true" ? 1U : 0U;
    for (const char* holder : {"allowedValues", "typeConstraint"}) {
      if (type.allowed == nullptr && at->child(holder)) type.allowed = &at->child(holder);
    }
    if (type.components = at->all("itemComponent"); !type.components.empty()) break;
    const std::string name = type_named_by(*at);
    const auto defined = types_.find(name);
    if (defined == types_.end() || defined->second == at) return type.simple = name, type;
    at = defined->second;
  }
  return type;
}

Feel Model::parsed(const XmlElement& holder, bool are_tests) const {
  const std::string& language = holder["expressionLanguage"];
  const std::string& text = holder.child("text").text;
  try {
    // A lone name or a plain value means the same in Camunda's other languages.
    const bool is_other = !language.empty() && folded(language).find("feel") == std::string::npos;
    Feel feel = are_tests ? parse_tests(text, names_)
                          : (trimmed(text).empty() ? Feel() : parse_expression(text, names_));
    if (is_other && (are_tests || feel.kind > Feel::Kind::Name))
      throw Unfit{"it is written in " + language + ", and not in FEEL"};
    feel.element = &holder;
    return feel;
  } catch (Unfit& unfit) {
    unfit.element = &holder;
    throw;
  }
}

Feel Model::tests_in(const XmlElement& holder) const { return parsed(holder, true); }

Feel Model::logic_of(const XmlElement& owner) const {
  const auto boxed = std::ranges::find_if(owner.children, is_boxed);
  if (boxed == owner.children.end()) throw Unfit{"it has no logic, only a name", &owner};
  return expression_of(*boxed);
}

std::vector<Feel> Model::rows_of(const XmlElement& relation) const {
  const std::vector<const XmlElement*> columns = relation.all("column");
  std::vector<Feel> rows;
  for (const XmlElement* row : relation.all("row")) {
    Feel cells = expression_of(*row);
    if (cells.parts.size() != columns.size()) throw Unfit{"a row does not have a cell for each column", row};
    Feel& record = rows.emplace_back(Feel{Feel::Kind::Context});
    for (std::size_t i = 0; i < columns.size(); ++i)
      record.parts.push_back(
          {Feel::Kind::Entry, tidy_name((*columns[i])["name"]), {std::move(cells.parts[i])}});
  }
  return rows;
}

Feel Model::expression_of(const XmlElement& boxed) const {
  using enum Feel::Kind;
  Feel feel{.element = &boxed};
  const auto is = [&](const char* name, Feel::Kind kind) {
    return boxed.name == name && (feel.kind = kind, true);
  };
  const auto add_entry = [](Feel& to, const std::string& name, Feel value) {
    to.parts.push_back({Entry, tidy_name(name), {std::move(value)}});
  };
  if (is("decisionTable", Table)) return feel;
  if (is("context", Context)) {
    for (const XmlElement* entry : boxed.all("contextEntry"))
      add_entry(feel, entry->child("variable")["name"], logic_of(*entry));
  } else if (is("invocation", Call)) {
    feel.parts.push_back(logic_of(boxed));
    for (const XmlElement* binding : boxed.all("binding"))
      add_entry(feel, binding->child("parameter")["name"],
                std::ranges::any_of(binding->children, is_boxed) ? logic_of(*binding) : Feel());
  } else if (is("list", List) || is("row", List)) {
    for (const XmlElement& item : boxed.children) {
      if (is_boxed(item)) feel.parts.push_back(expression_of(item));
    }
  } else if (is("relation", List)) {
    feel.parts = rows_of(boxed);
  } else if (is("encapsulatedLogic", Function) || is("functionDefinition", Function)) {
    if (!boxed["kind"].empty() && folded(boxed["kind"]) != "feel" && boxed["kind"] != "F")
      throw Unfit{"it is a function in " + boxed["kind"] + ", and not in FEEL", &boxed};
    for (const XmlElement* each : boxed.all("formalParameter"))
      feel.parts.push_back({Name, tidy_name((*each)["name"]), {}, each});
    feel.parts.push_back(logic_of(boxed));
  } else if (is("conditional", If)) {
    for (const char* part : {"if", "then", "else"}) feel.parts.push_back(logic_of(boxed.child(part)));
  } else if (is("filter", Filter)) {
    for (const char* part : {"in", "match"}) feel.parts.push_back(logic_of(boxed.child(part)));
  } else if (is("for", Each) || is("some", Each) || is("every", Each)) {
    feel.text = boxed.name;
    add_entry(feel, boxed["iteratorVariable"], logic_of(boxed.child("in")));
    feel.parts.push_back(logic_of(boxed.child(boxed.name == "for" ? "return" : "satisfies")));
  } else {
    return parsed(boxed, false);
  }
  return feel;
}

std::vector<std::string> Model::notes_on(const XmlElement& element) const {
  std::vector<std::string> notes{element.child("description").text, element.child("question").text,
                                 element.child("allowedAnswers").text};
  const auto id_at = [](const XmlElement& link, const char* end) {
    return link.child(end)["href"].substr(link.child(end)["href"].find('#') + 1);
  };
  for (const XmlElement* link :
       element["id"].empty() ? std::vector<const XmlElement*>() : root.all("association")) {
    const std::array ends{id_at(*link, "sourceRef"), id_at(*link, "targetRef")};
    for (const XmlElement* note : std::ranges::count(ends, element["id"]) == 0
                                      ? std::vector<const XmlElement*>()
                                      : root.all("textAnnotation")) {
      if (std::ranges::count(ends, (*note)["id"]) != 0) notes.push_back(note->child("text").text);
    }
  }
  for (std::string& note : notes) note = tidy_name(note);
  std::erase(notes, "");
  return notes;
}

}  // namespace hornbook::dmn
