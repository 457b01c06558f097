#include "consult/questions.hpp"

#include <fmt/format.h>

#include "consult/prompt.hpp"
#include "consult/report.hpp"
#include "explain/documents.hpp"

namespace hornbook {
namespace {

void write_question_members(JsonWriter& json, const Phrases& phrases, Atom input) {
  const KnowledgeBase& kb = phrases.kb();
  const Prompt prompt(phrases, input);
  const Declaration& asking = kb.asking(input);
  const AtomInfo& info = kb.atoms[input];
  const bool is_text = asking.form == Declaration::Form::Text;
  const Type type = asking.choices.empty() ? info.type : Type::Choice;
  json.string("name", kb.text(input))
      .string("type", info.is_list ? "list" : (is_text ? "text" : descriptor(type).name))
      .string("text", prompt.question)
      .optional("hint", prompt.hint.text);
  if (kb.section_of(input) != kNone) json.string("section", kb.sections[kb.section_of(input)].title);
  json.optional("means", kb.means(input)).optional("unit", kb.unit(input));
  if (type == Type::Choice && !is_text) {
    json.begin_array("choices");
    for (const Prompt::Option& option : prompt.options) write_value(json, option.value);
    json.end().begin_array("labels");
    for (const Prompt::Option& option : prompt.options) json.string(option.label);
    json.end().boolean("other_values", asking.choices.empty());
  }
  if (asking.is_fixed) json.boolean("fixed", true);
  if (info.is_list && !prompt.is_list()) json.boolean("numbered", true);
  if (asking.form == Declaration::Form::Whole) json.boolean("whole", true);
  if (asking.least && asking.most) {
    write_value(json.key(scale_of(type).json_range[0]), decoded(*asking.least, type));
    write_value(json.key(scale_of(type).json_range[1]), decoded(*asking.most, type));
  }
  if (is_known(asking.fallback)) write_value(json.key("default"), asking.fallback);
}

}  // namespace

std::string rule_text(const Interview& interview, const Question::Purpose& purpose) {
  const Citation rule = cite(interview.kb(), purpose.clause);
  return fmt::format("by {}{}{}", rule.title(), rule.name.empty() ? "" : ": " + rule.text,
                     rule.because.empty() ? "" : " (“" + rule.because + "”)");
}

std::string purpose_text(const Interview& interview, const Question::Purpose& purpose) {
  const KnowledgeBase& kb = interview.kb();
  const Phrases phrases(interview.session(), kb);
  const std::string means = phrases.part(kb.subject(purpose.serves), &Declaration::means);
  const std::string name = kb.text(purpose.serves);
  return fmt::format("It helps to decide {}, {}", means.empty() ? name : "“" + means + "” (" + name + ")",
                     rule_text(interview, purpose));
}

void write_next_text(const Interview& interview, Screen screen, std::ostream& out) {
  const std::optional<Question> question = interview.question();
  if (!question) return write_text(CaseReport(interview).letter(), screen, out);
  const Prompt prompt(interview, question->input);
  write_line(
      out, screen,
      fmt::format("{} ({}) [{}]", prompt.question, interview.kb().text(prompt.input), prompt.all_forms()));
  for (const std::string& line : {prompt.hint.text, prompt.if_unknown}) {
    if (!line.empty()) write_line(out, screen, line, Ink::Plain, 2);
  }
  for (const Question::Purpose& purpose : question->why)
    write_line(out, screen, purpose_text(interview, purpose), Ink::Plain, 2, 2);
}

void write_next_json(const Interview& interview, std::ostream& out) {
  const Case state = interview.snapshot();
  JsonWriter json(out);
  begin_document(json, "next");
  write_outcome(json, state, interview.goals(state));
  const std::optional<Question> question = interview.question();
  if (!question) {
    json.key("question").null().end();
    return;
  }
  const KnowledgeBase& kb = interview.kb();
  write_question_members(json.begin_object("question"), {interview.session(), kb}, question->input);
  json.begin_array("why");
  for (const Question::Purpose& purpose : question->why) {
    json.begin_object().string("name", kb.text(purpose.serves)).optional("means", kb.means(purpose.serves));
    write_rule(json.key("rule"), cite(kb, purpose.clause));
    json.end();
  }
  json.end().end().end();
}

void write_base_json(const Program& program, std::ostream& out) {
  const KnowledgeBase& kb = program.kb();
  JsonWriter json(out);
  begin_document(json, "base");
  json.string("digest", program.digest());
  json.string("title", kb.title.empty() ? kb.sources.files().front()->name : kb.title);
  json.optional("intro", Wording{kb.intro}.filled()).string("language", kb.catalogue()["language"]);
  json.boolean("uncertain", !kb.certainties.empty()).begin_array("questions");
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].kind != AtomKind::Name || !kb.atoms[atom].input || atom == kb.today) continue;
    write_question_members(json.begin_object(), Phrases(kb), atom);
    json.end();
  }
  json.end().begin_array("goals");
  for (const Atom goal : kb.goals) {
    json.begin_object().string("name", kb.text(goal)).string("type", descriptor(kb.atoms[goal].type).name);
    json.optional("means", kb.means(goal))
        .optional("advice", Phrases(kb).part(goal, &Declaration::advice))
        .optional("unit", kb.unit(goal))
        .end();
  }
  json.end().end();
}

}  // namespace hornbook
