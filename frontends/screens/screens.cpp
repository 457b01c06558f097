#include "frontends/screens/screens.hpp"

#include <algorithm>
#include <set>
#include <sstream>

#include "api/service.hpp"
#include "consult/letter/answer_list.hpp"
#include "consult/report.hpp"
#include "consult/session_file.hpp"
#include "explain/claims.hpp"
#include "explain/documents.hpp"
#include "explain/figures.hpp"
#include "explain/wording.hpp"
#include "frontends/screens/form.hpp"
#include "frontends/screens/letter_view.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// The case that a request is about.
struct Visit {
  Visit(const Program& program, const Json& request, bool takes_only_inputs = false)
      : interview(program, file.read(request["session"].text, program.kb(), set_aside, takes_only_inputs)) {}

  // Without the clock's date, which is taken afresh each time.
  std::string session_text(Facts facts) {
    std::erase_if(facts, [](const Fact& fact) { return fact.is_assumed; });
    std::ostringstream text;
    file.write(facts, text);
    return text.str();
  }

  void refuse_contradiction() const {
    if (!interview.session().consistent())
      throw InputError({"request"}, "these answers contradict one another");
  }

  SessionFile file{"request"};
  std::vector<Diagnostic> set_aside;
  Interview interview;
};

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
  ScreenWriter(const Program& program, const Json& request, bool takes_only_inputs, std::ostream& out)
      : request_(&request),
        visit_(program, request, takes_only_inputs),
        all_(&visit_.interview),
        interview_(all_),
        language_(&program.kb().catalogue()),
        json_(out, 0) {
    for (const Json& name : request["later"].items) later_.insert(name.text);
  }

  void run(const Authorship& author) {
    if (says("opened") && count_answers(all_->session()) == 0 && !visit_.set_aside.empty())
      throw InputError({"request"}, "none of these answers fits the base");
    json_.begin_object();
    if (says("opened") && !visit_.set_aside.empty()) notices_.push_back((*language_)["set_aside"]);
    if (!take_entries()) return void(json_.end());
    if (!tried_) write_stage(go_back((*request_)["name"].text));
    json_.string("session", visit_.session_text(tried_.value_or(all_->facts()))).strings("notices", notices_);
    json_.strings("later", {later_.begin(), later_.end()});
    write_rows(json_, list_answers(interview_->session()));
    if (author.is_reader) json_.optional("error", author.error);
    if (author.is_reader && (language_->is_english() || author.reads_english) &&
        interview_->session().consistent())
      write_goals(json_, interview_->snapshot());
    json_.begin_object("words");
    for (const auto& [key, text] : language_->messages()) {
      if (key.starts_with("page.")) json_.string(key.substr(key.find('.') + 1), text);
    }
    json_.end().end();
  }

 private:
  bool says(std::string_view flag) const { return (*request_)[flag].is(Json::Kind::True); }

  // None too where the base has been edited since the question was shown.
  static Atom input_named(const Interview& interview, const std::string& name) {
    try {
      return name.empty() ? kNone : interview.kb().find(FactReader(interview.kb()).target("name", name).name);
    } catch (const InputError&) {
      return kNone;
    }
  }

  // False if the screen is to stay as it is. Of several questions, one that is left blank comes again if it
  // matters.
  bool take_entries() {
    const std::vector<Json>& entries = (*request_)["entries"].items;
    const bool has_any =
        std::ranges::any_of(entries, [](const Json& each) { return !entry_in(each).is_blank(); });
    for (std::size_t place = 0; place < entries.size() && !tried_; ++place) {
      if (has_any && entry_in(entries[place]).is_blank()) continue;
      const std::string refusal = take(entries[place]);
      if (refusal.empty()) continue;
      json_.string("refusal", refusal).number("refused", static_cast<std::uint32_t>(place));
      return false;
    }
    if (!readings_.empty() && !says("confirmed") && !tried_)
      json_.string("refusal", joined(readings_, " ")).boolean("confirm", true);
    return readings_.empty() || says("confirmed") || tried_;
  }

  // Returns why it cannot be taken, if so.
  std::string take(const Json& sent) {
    const Atom asked = input_named(*all_, sent["name"].text);
    if (asked == kNone) return "";
    const Prompt prompt(*all_, asked);
    if (sent["form"].text != form_key(all_->kb(), prompt)) return "";  // The base has been edited.
    Origin origin;
    origin.show = [&](std::string_view typed, const Number& number) {
      readings_.push_back(
          language_->say("page.confirm", {{"typed", typed}, {"number", ungrouped(*language_, number)}}));
    };
    Edit edit;
    try {
      const AnswerReader reader(*all_, prompt, origin,
                                [&](const std::string& notice) { notices_.push_back(notice); });
      edit = read_entry(reader, prompt, *language_, entry_in(sent));
    } catch (const Fault& fault) {
      return std::string(trimmed(fault.message + " " + fault.hint));
    }
    later_.erase(sent["name"].text);
    if (const std::optional<Conflict> conflict = all_->answer(edit)) write_clash(*conflict);
    return "";
  }

  // Each step puts the last screen's answers among the later ones. Returns the question to show, if it is a
  // certain one.
  std::string go_back(std::string name) {
    std::int64_t steps = Number::parse((*request_)["back"].text).value_or(Number()).small_whole().value_or(0);
    if (later_.empty() && steps == 0) return name;
    const std::vector<ListedAnswer> answers = list_answers(all_->session());
    std::set<std::string> answered;
    for (const ListedAnswer& each : answers) answered.insert(each.name.written());
    std::erase_if(later_, [&](const std::string& each) { return !answered.contains(each); });
    const Section* screen = nullptr;
    for (auto last = answers.rbegin(); last != answers.rend(); ++last) {
      if (later_.contains(last->name.written())) continue;
      const bool is_on_it = screen != nullptr && screen->is_together && last->section == screen;
      if (!is_on_it && steps-- <= 0) break;
      screen = last->section;
      later_.insert(name = last->name.written());
    }
    if (!later_.empty() && all_->session().consistent())
      interview_ = &so_far_.emplace(all_->program(), facts_without(all_->session(), later_));
    return name;
  }

  void write_stage(const std::string& name) {
    const Atom named = input_named(*interview_, name);
    if (named != kNone && !later_.contains(name)) return write_questions({{named}}, true);
    if (!interview_->session().consistent()) return write_clash(find_conflict(interview_->snapshot()));
    std::optional<Question> question = interview_->question();
    if (named != kNone && (!question || question->input != named)) return write_questions({{named}}, false);
    if (question) return write_questions(screen_of(*question), false);
    later_.clear();  // What is left of them does not matter now.
    interview_ = all_;
    write_letter(json_, CaseReport(*interview_));
  }

  std::vector<Question> screen_of(const Question& first) const {
    const KnowledgeBase& kb = interview_->kb();
    std::vector<Question> all = interview_->questions_ahead();
    std::erase_if(
        all, [&](const Question& each) { return kb.section_of(each.input) != kb.section_of(first.input); });
    return all.empty() ? std::vector{first} : all;
  }

  void write_questions(const std::vector<Question>& questions, bool is_change) {
    const KnowledgeBase& kb = interview_->kb();
    const SectionHeading section(*interview_, questions[0].input);
    json_.begin_object("sheet").string(
        "progress", is_change ? (*language_)["progress.change"] : progress_text(*interview_));
    json_.optional("section", section.title).optional("ahead", is_change ? "" : section.ahead);
    write_prose(json_, "hint", section.hint, kb);
    if (count_answers(interview_->session()) == 0)
      write_prose(json_, "intro", Phrases(interview_->session()).prose({kb.intro}), kb);
    json_.begin_array("questions");
    for (const Question& question : questions) {
      const Prompt prompt(*interview_, question.input);
      const Facts answer =
          !is_change && later_.empty() ? Facts() : facts_of_answer(all_->session(), kb.name(question.input));
      write_form(json_.begin_object(), kb, prompt, entry_of(prompt, *language_, answer));
      json_.end();
    }
    json_.end().begin_array("why");
    for (std::size_t step = 0;
         !is_change && step < std::clamp<std::size_t>(questions[0].why.size(), 1, kMostRows); ++step) {
      if (const std::string reason = reason_to_ask(*interview_, questions[0], step); !reason.empty())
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
  Interview* all_;
  std::set<std::string> later_;
  std::optional<Interview> so_far_;  // without those
  const Interview* interview_;       // the one that is shown
  const Catalogue* language_;
  JsonWriter json_;
  std::vector<std::string> notices_;
  std::vector<std::string> readings_;  // of numbers that might have been meant otherwise
  std::optional<Facts> tried_;         // which contradict one another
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

void write_screen(const Program& program, const Json& request, const Authorship& author, std::ostream& out) {
  ScreenWriter(program, request, author.takes_only_inputs, out).run(author);
}

void write_inspection(const Program& program, const Json& request, std::ostream& out) {
  Visit visit(program, request);
  visit.refuse_contradiction();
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

void write_letter_so_far(const Program& program, const Json& request, std::ostream& out) {
  const Visit visit(program, request);
  visit.refuse_contradiction();
  JsonWriter json(out, 0);
  write_letter(json.begin_object(), CaseReport(visit.interview));
  json.end();
}

std::string page_word(const KnowledgeBase& kb, std::string_view key) {
  if (key != "title") return kb.catalogue()[key];
  return kb.title.empty() ? kb.sources.files().front()->name : kb.title;
}

std::string filled_page(const KnowledgeBase& kb, std::string_view html) {
  std::string page;
  for (std::size_t open = 0; (open = html.find("{{")) != std::string_view::npos;) {
    const std::string_view key = html.substr(open + 2, html.find("}}", open) - open - 2);
    page += html.substr(0, open);
    page += markup_text(page_word(kb, key));
    html.remove_prefix(open + key.size() + 4);
  }
  return page += html;
}

}  // namespace hornbook
