#include "consult/session_file.hpp"

#include <algorithm>

#include "explain/documents.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/platform/input_file.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"

namespace hornbook {

std::vector<Json> SessionFile::stored_answers(std::string_view text) const {
  if (trimmed(text).empty()) return {};
  const Json document = trimmed(text).starts_with('{') ? JsonText{path_, text}.parse() : Json();
  if (document["kind"].text != "session" || !document["facts"].is(Json::Kind::Object)) {
    throw InputError({path_}, "this is not a session file, so it is left as it is",
                     "name a new file; --facts reads facts from this one");
  }
  if (document["format"].text != "hornbook/1") {
    throw InputError({path_}, "this session is in a format that this version does not know",
                     "open it with a newer Hornbook");
  }
  std::vector<Json> answers = document["facts"].items;
  std::ranges::copy(document["set_aside"].items, std::back_inserter(answers));
  return answers;
}

void SessionFile::set_aside(const Json& answer, const std::string& reason,
                            std::vector<Diagnostic>& warnings) {
  warnings.push_back(warning_at({path_}, Lint::StaleAnswer,
                                "the answer for `" + answer.key + "` no longer fits: " + reason,
                                "it stays in the file, and is not used"));
  set_aside_.push_back(answer);
}

Facts SessionFile::read(std::string_view text, const KnowledgeBase& kb, std::vector<Diagnostic>& warnings,
                        bool takes_only_inputs) {
  Facts facts;
  for (const Json& answer : stored_answers(text)) {
    try {
      facts.push_back(FactReader(kb, {.kind = Origin::Kind::Stored, .gives_only_inputs = takes_only_inputs})
                          .member(answer));
      taken_.push_back(answer);
    } catch (const Fault& fault) {
      set_aside(answer, fault.message, warnings);
    }
  }
  return facts;
}

Facts SessionFile::load(const Program& program, const Facts& given, bool closed_world,
                        std::vector<Diagnostic>& warnings) {
  Facts facts = path_exists(path_) ? read(InputFile(path_).read_all(), program.kb(), warnings) : Facts();
  while (true) {
    const Case state(program, changed(facts, given), closed_world);
    if (state.consistent()) return state.facts();
    const Conflict conflict = find_conflict(state);
    const auto blamed = std::ranges::find_first_of(facts.rbegin(), facts.rend(), conflict.facts().begin(),
                                                   conflict.facts().end());
    if (blamed == facts.rend()) return state.facts();
    const auto index = facts.rend() - blamed - 1;
    set_aside(*(taken_.begin() + index), conflict.summary(), warnings);
    taken_.erase(taken_.begin() + index);
    facts.erase(facts.begin() + index);
  }
}

void SessionFile::write(const Facts& facts, std::ostream& out) {
  // A new answer to the same question replaces the one that was set aside.
  std::erase_if(set_aside_, [&](const Json& old) {
    return std::ranges::any_of(facts, [&](const Fact& fact) { return fact.name.text() == old.key; });
  });
  JsonWriter json(out);
  begin_document(json, "session");
  write_facts(json.key("facts"), facts);
  if (!set_aside_.empty()) json.key("set_aside").copy({Json::Kind::Object, {}, {}, set_aside_});
  json.end();
}

void SessionFile::save(const Facts& facts) {
  OutputFile file(path_);
  write(facts, file.stream());
  file.commit();
}

}  // namespace hornbook
