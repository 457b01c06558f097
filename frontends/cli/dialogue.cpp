#include "frontends/cli/dialogue.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "consult/letter/answer_list.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/inputs.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostCompletions = 5000;
constexpr std::size_t kOptionsOnOneLine = 50;  // characters

// What follows a command's words, or nothing if the line starts otherwise.
std::optional<std::string_view> after_words(std::string_view line, const std::string& words) {
  for (std::size_t end = 0; end < line.size() && end <= 4 * words.size();) {
    end = std::min(line.find(' ', end + 1), line.size());
    if (folded(line.substr(0, end)) == folded(words)) return trimmed(line.substr(end));
  }
  return std::nullopt;
}

// Facts, the number of an answer, or a file's name.
bool is_argument(std::string_view rest) {
  const std::string extension = extension_of(rest);
  return rest.find('=') != std::string_view::npos || std::ranges::all_of(rest, is_digit) ||
         (rest.find('.') != std::string_view::npos &&
          (extension == "txt" || format_named(extension) != Format::Text));
}

}  // namespace

Dialogue::Dialogue(Interview interview, Facts given, std::vector<Target> goals,
                   std::optional<SessionFile> file, const Options& options, std::ostream& out)
    : interview_(std::move(interview)),
      given_(std::move(given)),
      goals_(std::move(goals)),
      file_(std::move(file)),
      origin_{.kind = Origin::Kind::Person,
              .decimals = table_options(options).decimals,
              .show =
                  [this](std::string_view typed, const Number& reading) {
                    say(fmt::format("`{}` is read as {}. If you meant otherwise, type undo.", typed,
                                    reading.text()));
                  },
              .dates = table_options(options).dates},
      out_(&out),
      reader_(
          out, [this](std::string_view before) { return completions(before); }, options.encoding) {}

void Dialogue::say(const std::string& line, Ink ink, std::size_t indent, std::size_t hanging) {
  if (!line.empty()) write_line(*out_, screen_of(STDOUT_FILENO), line, ink, indent, hanging);
}

void Dialogue::run() {
  say(kb().title, Ink::Strong);
  write_prose(*out_, screen_of(STDOUT_FILENO), Phrases(interview_.session()).prose({kb().intro}));
  say(language()["terminal.start"], Ink::Faint);
  if (count_answers(interview_.session()) != 0) {
    *out_ << '\n';
    answers({});
  }
  advance();
  while (!done_) {
    if (question_ && !unread_) ask();
    const std::optional<std::string> line = unread_ ? std::exchange(unread_, std::nullopt) : reader_.read();
    if (!line) break;
    try {
      handle(trimmed(*line));
    } catch (const Fault& fault) {
      // The catalogue's refusals are sentences already.
      const bool is_worded = with_stop(fault.message) == fault.message;
      say(is_worded ? fault.message + " " + fault.hint
                    : with_stop("Sorry, " + fault.message + "; " + fault.hint),
          Ink::Bad);
    } catch (const InputError& error) {
      if (!*out_) throw;
      *out_ << error.what();
    }
  }
}

void Dialogue::ask() {
  const Prompt prompt(interview_, question_->input);  // NOLINT(*-optional-access)
  *out_ << '\n';
  if (const std::uint32_t section = kb().section_of(prompt.input);
      std::exchange(section_, section) != section && section != kNone) {
    const SectionHeading heading(interview_, prompt.input);
    say(heading.title, Ink::Strong);
    write_prose(*out_, screen_of(STDOUT_FILENO), heading.hint);
    say(heading.ahead, Ink::Faint);
    *out_ << '\n';
  }
  say(is_changing_ ? language()["progress.change"] : progress_text(interview_), Ink::Faint);
  const std::string forms = prompt.all_forms();
  const bool is_menu = !prompt.options.empty() && (display_width(forms) > kOptionsOnOneLine ||
                                                   std::ranges::any_of(prompt.options, [](const auto& each) {
                                                     return each.label.find(',') != std::string::npos;
                                                   }));
  const std::string& bracket = is_menu ? prompt.form : forms;
  say(prompt.question + (bracket.empty() || is_menu ? "" : " [" + bracket + "]"), Ink::Strong);
  write_prose(*out_, screen_of(STDOUT_FILENO), prompt.hint);
  if (is_menu) {
    for (const std::string& option : prompt.listed_options()) say(option, Ink::Plain, 2, 2);
    say(bracket, Ink::Plain, 2, 2);
  }
  say(prompt.if_unknown, Ink::Faint);
  if (const auto old = old_answers_.find(kb().name(prompt.input)); old != old_answers_.end())
    say(language().say("terminal.keep", {{"value", without_stop(old->second.text)}}));
}

void Dialogue::advance() {
  question_ = interview_.question();
  is_changing_ = false;
  whys_ = 0;
  if (question_) return;
  *out_ << '\n';
  report({});
  *out_ << '\n';
  say(language()["terminal.end"], Ink::Faint);
}

void Dialogue::after_change() {
  if (file_) file_->save(interview_.facts());
  advance();
}

void Dialogue::handle(std::string_view line) {
  // A value may be spelt like a command. Then the value wins, and `:help` reaches the command.
  const bool is_forced = line.starts_with(':');
  if (!question_ || is_forced) {
    line.remove_prefix(is_forced ? 1 : 0);
    if (line.empty() || obey(line, false)) return;
    throw Fault{{},
                language().say("terminal.not_a_command", {{"typed", shortened(line, 40)}}),
                nearest_command(line)};
  }
  const Prompt prompt(interview_, question_->input);
  const Name name = kb().name(prompt.input);
  if (line.empty()) {
    if (old_answers_.contains(name)) take({{}, old_answers_.extract(name).mapped().facts});
    return;
  }
  const AnswerReader answer(interview_, prompt, {.decimals = origin_.decimals, .dates = origin_.dates},
                            [this](const std::string& reading) { say(reading); });
  const bool is_free = prompt.control == Prompt::Control::Text || prompt.control == Prompt::Control::List;
  if (!answer.is_option(line) && obey(line, is_free)) return;
  Edit edit;
  try {
    edit = answer.line(line);
  } catch (Fault& fault) {
    fault.hint = trimmed(fault.hint + " " + nearest_command(line));
    throw;
  }
  old_answers_.erase(name);
  take(std::move(edit));
}

// Where any text is an answer, such as "Save the Children", more must show that a command is meant.
bool Dialogue::obey(std::string_view line, bool is_free) {
  const auto starts = [&](const Command& command, const std::string& words) {
    const std::optional<std::string_view> rest = after_words(line, words);
    if (!rest || (!rest->empty() && ((is_free && !is_argument(*rest)) || command.argument.empty())))
      return false;
    if (rest->empty() && command.argument.find_first_of("[{") != 0 && !command.argument.empty())
      throw Fault{{}, "`" + words + "` needs more", fmt::format("type {} {}", words, command.argument)};
    (this->*command.run)(*rest);
    return true;
  };
  for (const Command& command : author_commands()) {
    if (starts(command, std::string(command.name)) ||
        (command.name == "why-not" && starts(command, "why not")))
      return true;
  }
  for (const Command& command : public_commands()) {
    std::vector<std::string> spellings = language().words("typed." + std::string(command.name));
    if (!is_free) spellings.emplace_back(command.name);
    if (std::ranges::any_of(spellings, [&](const std::string& words) { return starts(command, words); }))
      return true;
  }
  return false;
}

std::string Dialogue::nearest_command(std::string_view line) const {
  const std::string word = folded(line.substr(0, line.find(' ')));
  NearestWord nearest(word);
  const std::vector<std::string> words = completions({});
  for (const std::string& each : words) nearest.consider(each);
  return nearest.is_close() ? language().say("terminal.nearest", {{"word", nearest.best()}}) : "";
}

void Dialogue::take(Edit edit, bool is_author) {
  while (const std::optional<Conflict> conflict =
             is_author ? interview_.set(edit.facts, edit.dropped) : interview_.answer(edit)) {
    if (is_author) {
      Answer::of(Refusal{*conflict}).write(Format::Text, *out_);
    } else {
      const Contradiction clash(*conflict);
      say(clash.heading, Ink::Bad);
      say(clash.reason.empty() && language().is_english() ? with_stop(capitalised(conflict->summary()))
                                                          : clash.reason);
    }
    if (!resolve(*conflict, edit)) return say(language()["terminal.unchanged"]);
  }
  after_change();
}

// Lets the person give up an earlier answer, or overrule a default. False if they keep things as they were.
bool Dialogue::resolve(const Conflict& conflict, Edit& edit) {
  const KnowledgeBase& known = conflict.proof.subject.kb();
  const auto is_default = [&](const Name& name) {
    return facts_of_answer(conflict.proof.subject.session(), name).empty() ||
           std::ranges::count(conflict.facts(), Fact{name}) != 0;
  };
  std::vector<ListedAnswer> earlier = Contradiction(conflict).answers;
  std::erase_if(earlier, [&](const ListedAnswer& each) {
    return std::ranges::count(edit.facts, each.name, &Fact::name) != 0 ||
           (is_default(each.name) && known.atoms[known.find(each.name)].is_attribute());
  });
  if (earlier.empty()) return false;
  say(language()["terminal.which"]);
  std::size_t number = 0;
  for (const ListedAnswer& each : earlier)
    say(fmt::format("{}. {} {}", ++number, each.question, each.value), Ink::Plain, 2, 3);
  say(fmt::format("{}. {}", ++number, language()["terminal.drop"]), Ink::Plain, 2, 3);
  const std::string line(trimmed(reader_.read().value_or("")));
  number = 0;
  for (const ListedAnswer& each : earlier) {
    if (line != std::to_string(++number) && folded(line) != folded(each.name.text())) continue;
    if (is_default(each.name)) {
      edit.facts.push_back({each.name, known.asking(known.find(each.name)).fallback == Value(false)});
    } else {
      edit.dropped.push_back(each.name);
    }
    return true;
  }
  // Anything else was meant for the interview.
  if (!line.empty() && !std::ranges::all_of(line, is_digit)) unread_ = line;
  return false;
}

std::vector<std::string> Dialogue::completions(std::string_view before) const {
  std::vector<std::string> words;
  before = trimmed(before);
  Atom valued = before.empty() && question_ ? question_->input : kNone;
  if (before.ends_with('=')) {
    const std::string_view left = trimmed(before.substr(0, before.size() - 1));
    valued = kb().find({std::string(left.substr(left.find_last_of(" ,") + 1))});
  }
  if (valued != kNone) {
    words.push_back(before.empty() && !language().is_english() ? language().words("typed.unknown")[0]
                                                               : "unknown");
    if (kb().atoms[valued].type == Type::YesNo)
      words.insert(words.end(), {before.empty() ? language().words("typed.yes")[0] : "yes",
                                 before.empty() ? language().words("typed.no")[0] : "no"});
    for (const Value& choice : choices_of(kb(), valued))
      words.push_back(before.empty() ? value_text(choice) : written_value(choice));
  }
  for (const Command& each : public_commands()) {
    if (before.empty()) words.push_back(language().words("typed." + std::string(each.name))[0]);
  }
  for (const Command& each : author_commands()) {
    if (before.empty() && language().is_english()) words.emplace_back(each.name);
  }
  for (Atom atom{0};
       atom < kb().atoms.size() && valued == kNone && !before.empty() && words.size() < kMostCompletions;
       ++atom) {
    if (kb().atoms[atom].is_public()) words.push_back(kb().name(atom).written());
  }
  return words;
}

int consult(const Options& options, std::ostream& out) {
  const Program program = load_program(options);
  const Facts given = load_facts(options, program.kb());
  Facts facts = given;
  std::optional<SessionFile> file;
  if (!options.session.empty()) {
    std::vector<Diagnostic> warnings;
    facts = file.emplace(options.session).load(program, facts, options.closed_world, warnings);
    show(warnings);
  }
  const std::vector<Target> goals = load_targets(options, program.kb());
  Interview interview(program, std::move(facts), options.closed_world, goals);
  if (!interview.session().consistent()) {
    Answer::of(Refusal{find_conflict(interview.snapshot())}).write(Format::Text, out);
    return 1;
  }
  // A file that cannot be written should show before the first answer.
  if (file) file->save(interview.facts());
  Dialogue(std::move(interview), given, goals, std::move(file), options, out).run();
  return 0;
}

}  // namespace hornbook
