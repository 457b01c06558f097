#include "dmn/import.hpp"

#include <deque>

#include "dmn/cases.hpp"
#include "io/formats/load.hpp"
#include "rules_lang/editing/formatter.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using FiledPassages = std::vector<std::pair<std::string, dmn::Passage>>;

std::string whole_text(const FiledPassages& passages) {
  std::string text;
  for (const auto& [file, passage] : passages) text += passage.text + "\n";
  return text;
}

// The compiler has the last word on what rules can say. Its errors are told against the model.
Program load_passages(const FiledPassages& passages) {
  try {
    return load_text("rules", whole_text(passages));
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    auto at = passages.begin();
    for (std::size_t lines = 0;
         at + 1 != passages.end() && (lines += count_lines(at->second.text) + 1) < cause.place.line;)
      ++at;
    const XmlElement& source = *at->second.source;
    const std::string rule = cause.place.before + cause.place.marked + cause.place.after;
    throw InputError(
        {at->first, source.line, source.column},
        in_quotes(dmn::name_of(source)) + " cannot be carried over" +
            (rule.empty() ? "" : ", as the rule `" + std::string(trimmed(rule)) + "` is refused") + ": " +
            cause.message,
        "change it there, or take it out and write it as rules");
  }
}

}  // namespace

std::string import_dmn(const std::string& path, const std::vector<std::string>& test_paths) {
  const dmn::Model model(path);
  dmn::Translator translator(model);
  std::string head = dmn::comment("From the DMN model " + path.substr(path.rfind('/') + 1) + ".");
  for (const std::string& note : model.notes_on(model.root)) head += dmn::comment(note);
  head +=
      "case sensitive\n" + (model.root["name"].empty()
                                ? ""
                                : "title " + in_quotes(printable(dmn::tidy_name(model.root["name"]))) + "\n");
  FiledPassages passages{{path, {&model.root, head}}};
  for (dmn::Passage& each : translator.translate()) passages.emplace_back(path, std::move(each));
  const Program program = load_passages(passages);
  std::deque<XmlElement> files;
  for (const std::string& file : test_paths) {
    for (dmn::Passage& each :
         dmn::tests_from(file, files.emplace_back(dmn::read_xml_file(file)), translator, program))
      passages.emplace_back(file, std::move(each));
  }
  if (!test_paths.empty()) load_passages(passages);
  return formatted("rules", whole_text(passages));
}

}  // namespace hornbook
