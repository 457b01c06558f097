// What an author can type in an interview, to see into the rules.
#include <algorithm>
#include <array>

#include "consult/what_if.hpp"
#include "explain/values.hpp"
#include "frontends/cli/dialogue.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"

namespace hornbook {

std::span<const Dialogue::Command> Dialogue::author_commands() {
  static constexpr std::array kCommands{
      Command{"how", "[NAME]", "how a name, or each decided goal, got its value", &Dialogue::how},
      Command{"why-not", "[NAME]", "what keeps a name from holding", &Dialogue::why_not},
      Command{"need", "[NAME]", "the fewest answers that would make it hold", &Dialogue::need},
      Command{"what-if", "FACTS", "what would change; changes nothing", &Dialogue::what_if},
      Command{"set", "FACTS", "give or change answers, as in: set a, not b, x = 5", &Dialogue::set},
      Command{"retract", "NAME", "take an answer back", &Dialogue::retract},
      Command{"undo", "", "take back the last change", &Dialogue::undo},
      Command{"facts", "", "your answers so far", &Dialogue::facts},
      Command{"goals", "", "where each goal stands", &Dialogue::goals},
      Command{"export", "FILE", "save the explanation: JSON, or .txt, .html, .svg or .dot",
              &Dialogue::export_to}};
  return kCommands;
}

void Dialogue::explain(Request::Kind kind, std::string_view name, Format format, std::ostream& out) const {
  Request asked{kind, interview_.facts(), interview_.session().semantics().closed_world};

  if (!name.empty()) {
    asked.name = {std::string(name)};
  } else if (goals_.size() == 1) {
    asked.targets = goals_;
  } else if (kind != Request::Kind::How) {
    if (kb().goals.size() != 1)
      throw Fault{{}, "there is more than one goal", "add its name; `goals` lists them"};
    asked.targets = {{kb().name(kb().goals.front())}};
  }
  answer(interview_.program(), asked).write(format, out);
}

void Dialogue::what_if(std::string_view text) {
  write_what_if(interview_, FactReader(kb(), origin_).from_text("what-if", text), *out_);
}

// One more exclusion adds to the earlier ones, where anything else replaces them.
void Dialogue::set(std::string_view text) {
  const Facts typed = FactReader(kb(), origin_).from_text("set", text);
  Facts facts = interview_.facts();
  std::erase_if(facts, [&](const Fact& earlier) {
    const auto replaces = [&](const Fact& fact) {
      return fact.name == earlier.name && (!fact.excludes || fact.value == earlier.value);
    };
    return (is_known(earlier.value) && !earlier.excludes) || std::ranges::any_of(typed, replaces) ||
           std::ranges::count(typed, earlier.name, &Fact::name) == 0;
  });
  facts.insert(facts.end(), typed.begin(), typed.end());
  take({{}, std::move(facts)}, true);
}

void Dialogue::retract(std::string_view text) {
  const Name name = FactReader(kb()).target("retract", text).name;
  const bool has_members =
      FactReader(kb()).is_list(name) && interview_.session().closers_of(kb().find(name)) != 0;
  if (std::ranges::count(interview_.facts(), name, &Fact::name) == 0 && !has_members)
    throw Fault{{}, "you have not answered `" + name.text() + "`", "`facts` lists your answers"};
  take({{name}, {}}, true);
}

void Dialogue::undo(std::string_view /*rest*/) {
  interview_.undo() ? after_change() : say("There is nothing to undo.");
}

void Dialogue::facts(std::string_view /*rest*/) {
  Facts said = interview_.facts();
  std::erase_if(said, [](const Fact& fact) { return fact.is_assumed; });
  if (said.empty()) say("No answers yet.");
  for (const Fact& fact : said) say(fact.text());
  for (const Fact& fact : interview_.snapshot().assumed()) say(fact.text() + " (assumed)");
}

void Dialogue::goals(std::string_view /*rest*/) {
  const Case state = interview_.snapshot();
  write_values_text(state, interview_.goals(state), *out_);
}

void Dialogue::export_to(std::string_view text) {
  const std::string path = output_path(text);
  const std::string extension = extension_of(path);
  const Format named = format_named(extension);
  OutputFile file(path);
  explain(Request::Kind::How, {},
          (named == Format::Text && extension != "txt") || named == Format::Csv || named == Format::Junit
              ? Format::Json
              : named,
          file.stream());
  file.commit();
  say("Wrote " + path + ".");
}

}  // namespace hornbook
