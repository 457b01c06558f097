#include "cli/dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "cli/console.hpp"
#include "cli/inputs.hpp"
#include "cli/line_reader.hpp"
#include "consult/answers.hpp"
#include "consult/questions.hpp"
#include "consult/session_file.hpp"
#include "consult/what_if.hpp"
#include "explain/values.hpp"
#include "facts/fact_reader.hpp"
#include "source/output_file.hpp"
#include "source/spelling.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostCompletions = 5000;

class Dialogue {
 public:
  Dialogue(Interview interview, std::vector<Target> goals, std::optional<SessionFile> file,
           const Options& options, std::ostream& out)
      : interview_(std::move(interview)),
        goals_(std::move(goals)),
        file_(std::move(file)),
        origin_{
            .kind = Origin::Kind::Person,
            .decimals = table_options(options).decimals,
            .show =
                [this](const std::string& reading) { say(reading + ". If you meant otherwise, type undo."); },
            .dates = table_options(options).dates},
        out_(&out),
        reader_(
            out, [this](std::string_view before) { return completions(before); }, options.encoding) {}

  void run() {
    if (!kb().title.empty()) say(kb().title);
    say("Answer each question, or say unknown. Type why to hear why it is asked, or help for more.");
    if (!answers().empty()) say("Known so far: " + listed(texts_of(answers())) + ".");
    advance();
    while (!done_) {
      if (question_ && !unread_) *out_ << '\n';
      if (question_ && !unread_)
        say(question_text(kb(), question_->input) + " [" + answer_forms(kb(), question_->input) + "]");
      const std::optional<std::string> line = unread_ ? std::exchange(unread_, std::nullopt) : reader_.read();
      if (!line) break;
      try {
        handle(trimmed(*line));
      } catch (const Fault& fault) {
        say("Sorry, " + fault.message + "; " + fault.hint + (fault.hint.ends_with('?') ? "" : "."));
      } catch (const InputError& error) {
        if (!*out_) throw;
        *out_ << error.what();
      }
    }
  }

 private:
  struct Command {
    std::string_view name;
    std::string_view argument;  // in brackets when it may be left out
    std::string_view purpose;
    void (Dialogue::*run)(std::string_view);
  };

  static const auto& commands() {
    static constexpr std::array kCommands{
        Command{"why", "", "why this is asked; again to go one rule further up", &Dialogue::why},
        Command{"how", "[NAME]", "how a name, or each decided goal, got its value",
                &Dialogue::explain<Request::Kind::How>},
        Command{"why-not", "[NAME]", "what keeps a name from holding",
                &Dialogue::explain<Request::Kind::WhyNot>},
        Command{"need", "[NAME]", "the fewest answers that would make it hold",
                &Dialogue::explain<Request::Kind::Need>},
        Command{"what-if", "FACTS", "what would change; changes nothing", &Dialogue::what_if},
        Command{"set", "FACTS", "give or change answers, as in: set a, not b, x = 5", &Dialogue::set},
        Command{"retract", "NAME", "take an answer back", &Dialogue::retract},
        Command{"undo", "", "take back the last change", &Dialogue::undo},
        Command{"facts", "", "your answers so far", &Dialogue::facts},
        Command{"goals", "", "where each goal stands", &Dialogue::goals},
        Command{"export", "FILE", "save the explanation: JSON, or .txt, .html, .svg or .dot",
                &Dialogue::export_to},
        Command{"help", "", "this list", &Dialogue::help},
        Command{"quit", "", "leave", &Dialogue::quit}};
    return kCommands;
  }

  const KnowledgeBase& kb() const { return interview_.kb(); }
  void say(const std::string& line) { *out_ << printable(line) << '\n'; }

  Facts answers() const {
    Facts given = interview_.facts();
    std::erase_if(given, [](const Fact& fact) { return fact.is_assumed; });
    return given;
  }

  void advance() {
    question_ = interview_.question();
    whys_ = 0;
    if (question_) return;
    write_verdict(interview_, *out_ << '\n');
    say("Type how for the reasons, set to change an answer, or quit.");
  }

  void after_change() {
    advance();
    if (file_) file_->save(interview_.facts());
  }

  void handle(std::string_view line) {
    if (line.empty()) return;
    // A value may be spelt like a command. Then the value wins, and `:help` reaches the command.
    const bool forced = line.starts_with(':');
    const bool is_value = question_ && kb().find_value(question_->input, std::string(line)) != kNone;
    if (forced) line.remove_prefix(1);
    std::string word = folded(line.substr(0, line.find(' ')));
    std::string_view rest = trimmed(line.substr(std::min(line.find(' '), line.size())));
    if (word == "why" && folded(rest.substr(0, 4)).starts_with("not") &&
        (rest.size() == 3 || rest[3] == ' ')) {
      word = "why-not";
      rest = trimmed(rest.substr(3));
    }
    if (word == "exit" || word == "why?") word = word == "exit" ? "quit" : "why";
    const auto* const command = std::ranges::find(commands(), word, &Command::name);
    if (command != commands().end() && !is_value) {
      if (rest.empty() && !command->argument.empty() && !command->argument.starts_with('[')) {
        throw Fault{{}, "`" + word + "` needs more", fmt::format("type {} {}", word, command->argument)};
      }
      return (this->*command->run)(rest);
    }
    NearestWord nearest(word);
    for (const Command& each : commands()) nearest.consider(each.name);
    if (!question_ || forced)
      throw Fault{{},
                  "`" + shortened(word, 40) + "` is not a command",
                  nearest.is_close() ? nearest.hint() : "type help for the list"};
    try {
      take(read_answer(kb(), question_->input, line, origin_));
    } catch (Fault& fault) {
      if (nearest.is_close()) fault.hint += "; or " + nearest.hint();
      throw;
    }
  }

  void take(Facts facts, std::vector<Name> dropped = {}) {
    while (const std::optional<Conflict> conflict = interview_.set(facts, dropped)) {
      write(*conflict, Format::Text, *out_);
      if (!resolve(*conflict, facts, dropped)) return say("Nothing is changed.");
    }
    after_change();
  }

  // Lets the user give up an earlier answer, or overrule a default. False if they keep things as they were.
  bool resolve(const Conflict& conflict, Facts& facts, std::vector<Name>& dropped) {
    Facts earlier = conflict.facts();
    std::erase_if(earlier,
                  [&](const Fact& fact) { return std::ranges::count(facts, fact.name, &Fact::name) != 0; });
    Facts overruled;
    for (const Step& step : conflict.proof.steps) {
      if (step.by != By::Assumed || !conflict.proof.subject.kb().atoms[step.literal.atom()].is_public())
        continue;
      const Value value = conflict.proof.value(step);
      if (const auto* truth = std::get_if<bool>(&value))
        overruled.push_back({conflict.proof.subject.kb().name(step.literal.atom()), !*truth});
    }
    if (earlier.empty() && overruled.empty()) return false;
    say("Which would you change?");
    std::size_t number = 0;
    for (const Fact& fact : earlier) say(fmt::format("  {}. take back {}", ++number, fact.text()));
    for (const Fact& fact : overruled)
      say(fmt::format("  {}. add {}, in place of its default", ++number, fact.text()));
    say(fmt::format("  {}. none of these: drop what I just said", ++number));
    const std::string line(trimmed(reader_.read().value_or("")));
    for (std::size_t i = 0; i + 1 < number; ++i) {
      const Fact& fact = i < earlier.size() ? earlier[i] : overruled[i - earlier.size()];
      if (line != std::to_string(i + 1) && folded(line) != folded(fact.name.text())) continue;
      i < earlier.size() ? dropped.push_back(fact.name) : facts.push_back(fact);
      return true;
    }
    // Anything else was meant for the interview.
    if (!line.empty() && !std::ranges::all_of(line, is_digit)) unread_ = line;
    return false;
  }

  void why(std::string_view name) {
    if (!question_ || !name.empty()) return explain<Request::Kind::How>(name);
    if (whys_ < question_->why.size()) return say(purpose_text(kb(), question_->why[whys_++]));
    say(described(kb(), question_->why.empty() ? question_->input : question_->why.back().serves) +
        " is a goal of this interview.");
  }

  Request request(Request::Kind kind) const {
    return {kind, interview_.facts(), interview_.session().semantics().closed_world};
  }

  template <Request::Kind Kind>
  void explain(std::string_view name) {
    Request asked = request(Kind);
    if (!name.empty()) {
      asked.targets = {FactReader(kb()).target("name", name)};
    } else if (goals_.size() == 1) {
      asked.targets = goals_;
    } else if (Kind != Request::Kind::How) {
      if (kb().goals.size() != 1)
        throw Fault{{}, "there is more than one goal", "add its name; `goals` lists them"};
      asked.targets = {{kb().name(kb().goals.front())}};
    }
    answer(interview_.program(), asked, Format::Text, *out_);
  }

  void what_if(std::string_view text) {
    write_what_if(interview_, FactReader(kb(), origin_).from_text("what-if", text), *out_);
  }

  // One more exclusion adds to the earlier ones, where anything else replaces them.
  void set(std::string_view text) {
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
    take(std::move(facts));
  }

  void retract(std::string_view text) {
    const Name name = FactReader(kb()).target("retract", text).name;
    const bool has_members =
        FactReader(kb()).is_list(name) && interview_.session().closers_of(kb().find(name)) != 0;
    if (std::ranges::count(interview_.facts(), name, &Fact::name) == 0 && !has_members)
      throw Fault{{}, "you have not answered `" + name.text() + "`", "`facts` lists your answers"};
    take({}, {name});
  }

  void undo(std::string_view /*rest*/) {
    interview_.undo() ? after_change() : say("There is nothing to undo.");
  }

  void facts(std::string_view /*rest*/) {
    if (answers().empty()) say("No answers yet.");
    for (const Fact& fact : answers()) say(fact.text());
    for (const Fact& fact : interview_.snapshot().assumed()) say(fact.text() + " (assumed)");
  }

  void goals(std::string_view /*rest*/) {
    const Case state = interview_.snapshot();
    write_values_text(state, interview_.goals(state), *out_);
  }

  void export_to(std::string_view text) {
    const std::string path(text.size() > 1 && text.starts_with('"') && text.ends_with('"')
                               ? text.substr(1, text.size() - 2)
                               : text);
    protect_inputs(path, kb(), file_ ? file_->path() : "");
    const std::string extension = folded(path.substr(path.rfind('.') + 1));
    const Format named = format_named(extension);
    Request asked = request(Request::Kind::How);
    if (goals_.size() == 1) asked.targets = goals_;
    OutputFile file(path);
    answer(interview_.program(), asked, named == Format::Text && extension != "txt" ? Format::Json : named,
           file.stream());
    file.commit();
    say("Wrote " + path + ".");
  }

  void help(std::string_view /*rest*/) {
    say("Answer with yes, no, a value (or its number, or its start), a number, or unknown.");
    if (!kb().certainties.empty()) say("If you are unsure, add a certainty: yes with certainty 0.7");
    for (const Command& each : commands())
      say(fmt::format("  {:<16}{}", fmt::format("{} {}", each.name, each.argument), each.purpose));
  }

  void quit(std::string_view /*rest*/) { done_ = true; }

  std::vector<std::string> completions(std::string_view before) const {
    std::vector<std::string> words;
    before = trimmed(before);
    Atom valued = before.empty() && question_ ? question_->input : kNone;
    if (before.ends_with('=')) {
      const std::string_view left = trimmed(before.substr(0, before.size() - 1));
      valued = kb().find({std::string(left.substr(left.find_last_of(" ,") + 1))});
    }
    if (valued != kNone) {
      words.emplace_back("unknown");
      if (kb().atoms[valued].type == Type::YesNo) words.insert(words.end(), {"yes", "no"});
      for (const Value& choice : choices_of(kb(), valued))
        words.push_back(before.empty() ? value_text(choice) : written_value(choice));
    }
    for (const Command& each : commands()) {
      if (before.empty()) words.emplace_back(each.name);
    }
    for (Atom atom = 0;
         atom < kb().atoms.size() && valued == kNone && !before.empty() && words.size() < kMostCompletions;
         ++atom) {
      if (kb().atoms[atom].is_public()) words.push_back(kb().name(atom).written());
    }
    return words;
  }

  Interview interview_;
  std::vector<Target> goals_;
  std::optional<SessionFile> file_;
  Origin origin_;
  std::ostream* out_;
  LineReader reader_;
  std::optional<Question> question_;
  std::optional<std::string> unread_;
  std::size_t whys_ = 0;
  bool done_ = false;
};

}  // namespace

int consult(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  Facts facts = load_facts(options, program.kb());
  std::optional<SessionFile> file;
  if (!options.session.empty()) {
    std::vector<Diagnostic> warnings;
    facts = file.emplace(options.session).load(program, facts, options.closed_world, warnings);
    show(warnings);
  }
  const std::vector<Target> goals = load_targets(options, program.kb());
  Interview interview(program, std::move(facts), options.closed_world, goals);
  if (!interview.session().consistent()) {
    write(find_conflict(interview.snapshot()), Format::Text, out);
    return 1;
  }
  // A file that cannot be written should show before the first answer.
  if (file) file->save(interview.facts());
  Dialogue(std::move(interview), goals, std::move(file), options, out).run();
  return 0;
}

}  // namespace hornbook
