#include "consult/questions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/documents.hpp"
#include "explain/undefined.hpp"
#include "explain/values.hpp"
#include "facts/fact_reader.hpp"
#include "kb/misfit.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kChoicesShown = 30;
constexpr std::size_t kOpenGoalsExplained = 10;

void write_question_members(JsonWriter& json, const KnowledgeBase& kb, Atom input) {
  const Declaration& asking = kb.asking(input);
  const AtomInfo& info = kb.atoms[input];
  const bool is_text = asking.form == Declaration::Form::Text;
  const Type type = asking.choices.empty() ? info.type : Type::Choice;
  json.string("name", kb.text(input))
      .string("type", info.is_list ? "list" : (is_text ? "text" : type_name(type)))
      .string("text", question_text(kb, input));
  json.optional("means", kb.means(input)).optional("unit", kb.unit(input));
  if (type == Type::Choice && !is_text) {
    json.begin_array("choices");
    for (const Value& choice : choices_of(kb, input)) write_value(json, choice);
    json.end().boolean("other_values", asking.choices.empty());
  }
  if (asking.form == Declaration::Form::Whole) json.boolean("whole", true);
  if (asking.least && asking.most) {
    write_value(json.key(type == Type::Date ? "earliest" : "from"),
                as_value(*asking.least, type == Type::Date));
    write_value(json.key(type == Type::Date ? "latest" : "to"), as_value(*asking.most, type == Type::Date));
  }
  if (is_known(asking.fallback)) write_value(json.key("default"), asking.fallback);
}

// Choices that are numbers themselves get no number in the list: 2 must not mean the second.
bool is_numbered(const std::vector<Value>& choices) {
  return std::ranges::none_of(
      choices, [](const Value& choice) { return Number::parse(value_text(choice)).has_value(); });
}

std::optional<Value> abbreviated(const KnowledgeBase& kb, Atom input, std::string_view text) {
  if ((kb.atoms[input].type != Type::Choice && !kb.atoms[input].is_list) ||
      kb.find_value(input, std::string(text)) != kNone)
    return std::nullopt;
  const std::vector<Value> choices = choices_of(kb, input);
  if (const Value* code = same_number_among(kb.asking(input).choices, std::string(text))) return *code;
  if (means_unknown(text)) return std::nullopt;
  const bool numbered = is_numbered(choices);
  if (!numbered && Number::parse(text)) return std::nullopt;
  std::vector<std::string> matches;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if ((numbered && text == std::to_string(i + 1)) || folded(value_text(choices[i])) == folded(text))
      return choices[i];
    if (folded(value_text(choices[i])).starts_with(folded(text))) matches.push_back(value_text(choices[i]));
  }
  if (matches.size() > 1)
    throw Fault{{}, fmt::format("`{}` could be {}", text, listed(matches, "or")), "type more of it"};
  return matches.empty() ? std::nullopt : std::optional<Value>(matches.front());
}

std::string open_form(const KnowledgeBase& kb, Atom input) {
  const Declaration& asking = kb.asking(input);
  const Type type = kb.atoms[input].type;
  if (type == Type::YesNo) return "yes/no";
  if (type == Type::Choice) return asking.form == Declaration::Form::Text ? "any text" : "or another value";
  const auto end = [&](const Number& number) {
    return kb.shown(input, as_value(number, type == Type::Date));
  };
  const std::string range =
      asking.least && asking.most ? end(*asking.least) + " to " + end(*asking.most) : "";
  if (type == Type::Date) return "a date" + (range.empty() ? ", such as 31 Dec 2024" : ", " + range);
  const std::string kind = asking.form == Declaration::Form::Whole ? "a whole number" : "a number";
  if (range.empty()) return kind + (kb.unit(input).empty() ? "" : ", in " + kb.unit(input));
  return asking.form == Declaration::Form::Whole ? kind + ", " + range : range;
}

std::string open_because(const Case& state, Atom goal) {
  const KnowledgeBase& kb = state.kb();
  if (const auto sums = undefined_sums(state.session(), {&goal, 1}); !sums.empty())
    return undefined_reason(state.session(), sums.front().sum);
  const WhyNot cause =
      why_not(state, {kb.name(goal), kb.atoms[goal].kind == AtomKind::Value ? kb.value(goal) : Value()});
  std::vector<std::string> unknown;
  for (const Blocked& entry : cause.entries) {
    if (!entry.input || entry.failed || !state.session().is_answered(entry.subject)) continue;
    const std::string name = kb.text(entry.subject);
    if (std::ranges::count(unknown, name) == 0) unknown.push_back(name);
  }
  if (!unknown.empty()) return "it depends on " + listed(unknown, "and", 6) + ", which you did not know";
  return cause.cycles.empty() ? "`why-not " + kb.text(goal) + "` shows why"
                              : "its rules wait for one another";
}

}  // namespace

std::string question_text(const KnowledgeBase& kb, Atom input) {
  if (std::string question = kb.question(input); !question.empty()) return question;
  const std::string means = kb.means(input);
  if (kb.atoms[input].is_list) return "Which are the members of " + kb.text(input) + "?";
  if (kb.atoms[input].is_attribute()) return "What is " + described(kb, input) + "?";
  return means.empty() ? "Is " + kb.text(input) + " true?" : means + "?";
}

std::vector<Value> choices_of(const KnowledgeBase& kb, Atom input) {
  std::vector<Value> choices = kb.asking(input).choices;
  if (!choices.empty() || kb.atoms[input].type != Type::Choice ||
      kb.asking(input).form == Declaration::Form::Text)
    return choices;
  for (const Atom value : kb.attribute(input).values) choices.push_back(kb.value(value));
  return choices;
}

std::string answer_forms(const KnowledgeBase& kb, Atom input) {
  const Declaration& asking = kb.asking(input);
  std::vector<std::string> forms;
  const std::vector<Value> choices = choices_of(kb, input);
  const bool numbered = is_numbered(choices);
  for (const Value& choice : choices) {
    if (forms.size() == kChoicesShown) forms.emplace_back("…");
    if (forms.size() > kChoicesShown) break;
    forms.push_back((numbered ? std::to_string(forms.size() + 1) + " " : "") + value_text(choice));
  }
  if (kb.atoms[input].is_list) {
    forms.emplace_back(forms.empty() ? "names with commas between them, or none"
                                     : "several with commas between them, or none");
  } else if (asking.choices.empty()) {
    forms.push_back(open_form(kb, input));
  }
  return joined(forms) +
         (is_known(asking.fallback) ? "; if unknown, " + kb.shown(input, asking.fallback) : "");
}

std::string purpose_text(const KnowledgeBase& kb, const Question::Purpose& purpose) {
  const Citation rule = cite(kb, purpose.clause);
  const std::string quoted = rule.name.empty() ? "" : ": " + rule.text;
  const std::string means = kb.means(purpose.serves);
  const std::string name = kb.text(purpose.serves);
  return fmt::format("It helps to decide {}, by {}{}{}",
                     means.empty() ? name : "“" + means + "” (" + name + ")", rule.title(), quoted,
                     rule.because.empty() ? "" : " (“" + rule.because + "”)");
}

Facts read_answer(const KnowledgeBase& kb, Atom input, std::string_view text, const Origin& origin) {
  if (kb.atoms[input].is_list) {
    std::vector<std::string> members;
    for (const std::string_view member : split_list(text))
      members.push_back(value_text(is_word(member, "none")
                                       ? std::string(member)
                                       : abbreviated(kb, input, member).value_or(std::string(member))));
    Facts facts;
    FactReader(kb, origin).add_typed(kb.name(input), joined(members, "; "), facts);
    return facts;
  }
  const std::size_t with = find_certainty(text);
  const std::string_view stated = trimmed(text.substr(0, with));
  const std::optional<Value> choice = abbreviated(kb, input, stated);
  const std::string whole = choice ? value_text(*choice) : std::string(stated);
  return {FactReader(kb, origin).typed(kb.name(input), whole + std::string(text.substr(with)))};
}

void write_next_text(const Interview& interview, std::ostream& out) {
  const std::optional<Question> question = interview.question();
  if (!question) return write_verdict(interview, out);
  const KnowledgeBase& kb = interview.kb();
  out << printable(fmt::format("{} ({}) [{}]", question_text(kb, question->input), kb.text(question->input),
                               answer_forms(kb, question->input)))
      << '\n';
  for (const Question::Purpose& purpose : question->why)
    out << "  " << printable(purpose_text(kb, purpose)) << '\n';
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
  write_question_members(json.begin_object("question"), kb, question->input);
  json.begin_array("why");
  for (const Question::Purpose& purpose : question->why) {
    json.begin_object().string("name", kb.text(purpose.serves)).optional("means", kb.means(purpose.serves));
    write_rule(json.key("rule"), cite(kb, purpose.clause));
    json.end();
  }
  json.end().end().end();
}

void write_base_json(const KnowledgeBase& kb, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "base");
  json.string("title", kb.title.empty() ? kb.sources.files().front()->name : kb.title);
  json.boolean("uncertain", !kb.certainties.empty()).begin_array("questions");
  for (Atom atom = 0; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].kind != AtomKind::Name || !kb.atoms[atom].input || atom == kb.today) continue;
    write_question_members(json.begin_object(), kb, atom);
    json.end();
  }
  json.end().begin_array("goals");
  for (const Atom goal : kb.goals) {
    json.begin_object().string("name", kb.text(goal)).string("type", type_name(kb.atoms[goal].type));
    json.optional("means", kb.means(goal))
        .optional("advice", kb.advice(goal))
        .optional("unit", kb.unit(goal))
        .end();
  }
  json.end().end();
}

void write_verdict(const Interview& interview, std::ostream& out) {
  const Case state = interview.snapshot();
  const KnowledgeBase& kb = state.kb();
  std::vector<Atom> open;
  bool any = false;
  for (const Atom goal : interview.goals(state)) {
    const std::vector<Atom> ranked = state.certainties().ranked(goal);
    for (const Atom atom : ranked) {
      out << printable(described(kb, atom)) << ", certainty "
          << rounded_certainty(state.certainties().of(Literal::of(atom))) << '\n';
    }
    const bool holds = state.session().truth(goal) == Truth::True;
    const std::string value = kb.atoms[goal].is_attribute() ? " = " + shown_value(state, goal) : "";
    if (holds) out << "Conclusion: " << printable(described(kb, goal, kb.text(goal) + value)) << '\n';
    if (holds && !kb.advice(goal).empty()) out << "  Advice: " << printable(kb.advice(goal)) << '\n';
    any = any || holds || !ranked.empty();
    if (!state.session().is_decided(goal) && ranked.empty()) open.push_back(goal);
  }
  if (!any) out << "No goal holds" << (open.empty() ? ": your answers rule them all out.\n" : ".\n");
  for (std::size_t i = 0; i < open.size() && i < kOpenGoalsExplained; ++i) {
    out << "Still open: " << printable(described(kb, open[i]) + "; " + open_because(state, open[i])) << ".\n";
  }
  if (open.size() > kOpenGoalsExplained)
    out << "And " << counted(open.size() - kOpenGoalsExplained, "more open goal") << ".\n";
  for (const std::string& note : list_notes(state.session())) out << printable(note) << '\n';
  if (const Facts assumed = state.assumed(); !assumed.empty())
    out << "Assumed: " << printable(listed(texts_of(assumed))) << ".\n";
}

}  // namespace hornbook
