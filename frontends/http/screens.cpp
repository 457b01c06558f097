#include "frontends/http/screens.hpp"

#include <algorithm>
#include <sstream>

#include "api/service.hpp"
#include "consult/letter/answer_list.hpp"
#include "consult/report.hpp"
#include "consult/session_file.hpp"
#include "explain/claims.hpp"
#include "explain/documents.hpp"
#include "explain/wording.hpp"
#include "frontends/http/form.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostRows = 500;

// The case that a request is about.
struct Visit {
  Visit(const Program& program, const Json& request)
      : interview(program, file.read(request["session"].text, program.kb(), set_aside)) {}

  // Without the clock's date, which is taken afresh each time.
  std::string session_text(Facts facts) {
    std::erase_if(facts, [](const Fact& fact) { return fact.is_assumed; });
    std::ostringstream text;
    file.write(facts, text);
    return text.str();
  }

  SessionFile file{"request"};
  std::vector<Diagnostic> set_aside;
  Interview interview;
};

void write_rows(JsonWriter& json, const std::vector<ListedAnswer>& answers) {
  json.begin_array("answers");
  for (const ListedAnswer& each : std::span(answers).last(std::min(answers.size(), kMostRows)))
    json.begin_object()
        .string("name", each.name.written())
        .string("question", each.question)
        .string("value", each.value)
        .end();
  json.end();
}

void write_letter(JsonWriter& json, const CaseReport& report) {
  const KnowledgeBase& kb = report.subject.kb();
  json.begin_array("letter");
  for (const Letter::Paragraph& paragraph : report.letter().paragraphs) {
    json.begin_object().string("lead", paragraph.lead).string("tone", paragraph.kind()).begin_array("lines");
    for (const auto& [kind, text, input] : paragraph.lines)
      json.begin_object()
          .string("kind", kind_name(kind))
          .string("text", text)
          .optional("name", input == kNone ? "" : kb.name(input).written())
          .end();
    for (const Atom input : paragraph.inputs) {
      json.begin_object()
          .string("kind", "assumed")
          .string("text", Phrases(report.subject.session()).question(input));
      json.string("name", kb.name(input).written()).end();
    }
    json.end().end();
  }
  json.end();
}

void write_goals(JsonWriter& json, const Case& state) {
  const std::vector<Atom> goals = state.reported(false);
  json.begin_object("author")
      .string("heading", "For the author of the rules")
      .string("download", "Download the proof as JSON");
  json.begin_array("goals");
  for (const Atom goal : std::span(goals).first(std::min(goals.size(), kMostRows))) {
    const Session& session = state.session();
    const bool holds = session.truth(goal) == Truth::True || !state.certainties().ranked(goal).empty();
    json.begin_object()
        .string("name", state.kb().name(goal).written())
        .string("label", state.kb().text(goal));
    json.string("value",
                session.has_no_value(goal) ? "None" : Phrases(session).value(goal, session.value(goal)))
        .begin_object("views");
    holds ? json.string("how", "How?")
          : json.string("why-not", "Why not?").string("need", "What would it take?");
    json.end().end();
  }
  json.end().end();
}

class ScreenWriter {
 public:
  ScreenWriter(const Program& program, const Json& request, std::ostream& out)
      : request_(&request),
        visit_(program, request),
        interview_(&visit_.interview),
        language_(&program.kb().catalogue()),
        json_(out, 0) {}

  void run() {
    json_.begin_object();
    const Atom asked = named_input();
    if (!visit_.set_aside.empty() && (*request_)["entry"].is(Json::Kind::Missing))
      notices_.push_back((*language_)["set_aside"]);
    if (asked == kNone) {
      write_next();
    } else if ((*request_)["entry"].is(Json::Kind::Object)) {
      take(Prompt(*interview_, asked), entry_in((*request_)["entry"]));
    } else {
      const Prompt prompt(*interview_, asked);
      write_question(
          prompt,
          entry_of(prompt, *language_, facts_of_answer(interview_->session(), interview_->kb().name(asked))),
          std::nullopt);
    }
    json_.string("session", visit_.session_text(tried_.value_or(interview_->facts())))
        .strings("notices", notices_);
    write_rows(json_, list_answers(interview_->session()));
    if (language_->is_english() && interview_->session().consistent())
      write_goals(json_, interview_->snapshot());
    json_.begin_object("words");
    for (const auto& [key, text] : language_->messages()) {
      if (key.starts_with("page.")) json_.string(key.substr(key.find('.') + 1), text);
    }
    json_.end().end();
  }

 private:
  // None too where the base has been edited since the question was shown.
  Atom named_input() const {
    try {
      const std::string& name = (*request_)["name"].text;
      return name.empty() ? kNone
                          : interview_->kb().find(FactReader(interview_->kb()).target("name", name).name);
    } catch (const InputError&) {
      return kNone;
    }
  }

  void take(const Prompt& prompt, const FormEntry& entry) {
    Edit edit;
    try {
      const AnswerReader reader(*interview_, prompt, {},
                                [&](const std::string& reading) { notices_.push_back(reading); });
      edit = read_entry(reader, prompt, *language_, entry);
    } catch (const Fault& fault) {
      notices_.clear();
      json_.string("refusal", trimmed(fault.message + " " + fault.hint));
      return;
    }
    const std::optional<Conflict> conflict = interview_->answer(edit);
    conflict ? write_clash(*conflict) : write_next();
  }

  void write_next() {
    if (!interview_->session().consistent()) return write_clash(find_conflict(interview_->snapshot()));
    const std::optional<Question> question = interview_->question();
    question ? write_question(Prompt(*interview_, question->input), {}, question)
             : write_letter(json_, CaseReport(*interview_));
  }

  void write_question(const Prompt& prompt, const FormEntry& entry, const std::optional<Question>& question) {
    write_form(json_.begin_object("question"), interview_->kb(), prompt, entry);
    json_.string("progress", question ? progress_text(*interview_) : (*language_)["progress.change"]);
    if (count_answers(interview_->session()) == 0)
      json_.optional("intro", Phrases(interview_->session()).filled({interview_->kb().intro}));
    json_.begin_array("why");
    for (std::size_t step = 0;
         question && step < std::max<std::size_t>(question->why.size(), 1) && step < kMostRows; ++step) {
      if (const std::string reason = reason_to_ask(*interview_, *question, step); !reason.empty())
        json_.string(reason);
    }
    json_.end().end();
  }

  void write_clash(const Conflict& conflict) {
    const Contradiction clash(conflict);
    json_.begin_object("clash").string("heading", clash.heading).optional("reason", clash.reason);
    write_rows(json_, clash.answers);
    json_.end();
    tried_ = conflict.all_facts;
  }

  const Json* request_;
  Visit visit_;
  Interview* interview_;
  const Catalogue* language_;
  JsonWriter json_;
  std::vector<std::string> notices_;
  std::optional<Facts> tried_;  // which contradict one another
};

void write_outline(JsonWriter& json, const Outline& outline) {
  const auto write_links = [&](std::string_view key, const std::vector<Outline::Link>& links) {
    json.begin_array(key);
    for (const Outline::Link& link : links)
      json.begin_object().number("item", link.item).string("lead", link.lead).end();
    json.end();
  };
  json.string("title", outline.title).strings("closing", outline.closing).begin_array("items");
  for (const Outline::Item& item : outline.items) {
    json.begin_object()
        .string("claim", item.claim)
        .string("grounds", item.grounds)
        .string("note", item.note)
        .string("tone", tone_name(item.tone));
    write_links("children", item.children);
    json.end();
  }
  json.end();
  write_links("roots", outline.roots);
}

void write_need(JsonWriter& json, Visit& visit, const Need& need) {
  std::vector<std::string> closing;
  if (need.options.empty()) closing.emplace_back("No answers were found that would make it hold.");
  if (!need.shortfall.empty())
    closing.push_back("There may be other or shorter ways: " + need.shortfall + ".");
  json.string("title", "What it would take: " + need.target.text())
      .strings("closing", closing)
      .begin_array("options");
  for (const std::vector<Change>& option : need.options) {
    Facts facts;
    json.begin_object().string("use", "Use these answers").begin_array("lines");
    for (const Change& change : option) {
      json.string(change_line(need.subject, change));
      facts.push_back(change.fact);
    }
    json.end().string("session", visit.session_text(changed(visit.interview.facts(), facts))).end();
  }
  json.end();
}

}  // namespace

void write_screen(const Program& program, const Json& request, std::ostream& out) {
  ScreenWriter(program, request, out).run();
}

void write_inspection(const Program& program, const Json& request, std::ostream& out) {
  Visit visit(program, request);
  if (!visit.interview.session().consistent())
    throw InputError({"request"}, "these answers contradict one another");
  const std::string& view = request["view"].text;
  Request asked{Request::Kind::How, visit.interview.facts()};
  if (view == "json") return answer(program, asked).write(Format::Json, out);
  if (view != "how") asked.kind = view == "need" ? Request::Kind::Need : Request::Kind::WhyNot;
  asked.targets = {FactReader(program.kb()).target("name", request["name"].text)};
  const Answer found = answer(program, asked);
  JsonWriter json(out, 0);
  json.begin_object();
  if (const auto* need = found.as<Need>()) {
    write_need(json, visit, *need);
  } else {
    write_outline(json,
                  view == "how" ? outline_of(*found.as<How>()) : outline_of(found.as<Obstacles>()->cause));
    if (view == "how") json.string("graph", "Derivation graph");
  }
  json.end();
}

std::string filled_page(const KnowledgeBase& kb, std::string_view html) {
  std::string page;
  for (std::size_t open = 0; (open = html.find("{{")) != std::string_view::npos;) {
    const std::string_view key = html.substr(open + 2, html.find("}}") - open - 2);
    page += html.substr(0, open);
    page += markup_text(key != "title" ? kb.catalogue()[key]
                                       : (kb.title.empty() ? kb.sources.files().front()->name : kb.title));
    html.remove_prefix(open + key.size() + 4);
  }
  return page += html;
}

}  // namespace hornbook
