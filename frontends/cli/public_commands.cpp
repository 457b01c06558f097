// What the interviewed person can type besides an answer.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "consult/letter/answer_list.hpp"
#include "consult/questions.hpp"
#include "consult/report.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/dialogue.hpp"
#include "frontends/cli/inputs.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"

namespace hornbook {

// An argument in braces is the key of its word.
std::span<const Dialogue::Command> Dialogue::public_commands() {
  static constexpr std::array kCommands{Command{"back", "", "", &Dialogue::back},
                                        Command{"answers", "", "", &Dialogue::answers},
                                        Command{"change", "{terminal.number}", "", &Dialogue::change},
                                        Command{"why", "[NAME]", "", &Dialogue::why},
                                        Command{"report", "", "", &Dialogue::report},
                                        Command{"save", "{terminal.file}", "", &Dialogue::save},
                                        Command{"restart", "", "", &Dialogue::restart},
                                        Command{"help", "", "", &Dialogue::help},
                                        Command{"quit", "", "", &Dialogue::quit}};
  return kCommands;
}

void Dialogue::back(std::string_view /*rest*/) {
  if (is_changing_) return advance();
  std::vector<ListedAnswer> said = list_answers(interview_.session());
  std::erase_if(said, [&](const ListedAnswer& each) {
    return std::ranges::any_of(given_, [&](const Fact& fact) {
      return fact.name == each.name || fact.name.whole_list() == each.name;
    });
  });
  if (said.empty()) return say(language()["terminal.no_back"]);
  const ListedAnswer& last = said.back();
  old_answers_[last.name] = {last.value, facts_of_answer(interview_.session(), last.name)};
  take({{last.name}, {}});
}

void Dialogue::answers(std::string_view /*rest*/) {
  const std::vector<ListedAnswer> said = by_section(list_answers(interview_.session()));
  if (said.empty()) return say(language()["terminal.no_answers"]);
  say(language()["answers"], Ink::Strong);
  std::size_t number = 0;
  for (const ListedAnswer& each : said) {
    say(each.heading, Ink::Faint);
    say(fmt::format("{}. {} {}", ++number, each.question, each.value), Ink::Plain, 2, 3);
  }
  say(language()["terminal.to_change"], Ink::Faint);
}

void Dialogue::change(std::string_view number) {
  std::size_t place = 0;
  for (const ListedAnswer& each : by_section(list_answers(interview_.session()))) {
    if (number != std::to_string(++place) && folded(number) != folded(each.name.text())) continue;
    old_answers_[each.name] = {each.value, facts_of_answer(interview_.session(), each.name)};
    question_ = Question{kb().find(each.name)};
    is_changing_ = true;
    return;
  }
  answers({});
}

void Dialogue::why(std::string_view name) {
  if (!name.empty()) return how(name);
  if (!question_) return language().is_english() ? how(name) : report({});
  if (is_changing_) return say(language()["why.goal"]);
  std::string reason;
  for (; reason.empty(); ++whys_) {
    reason = reason_to_ask(interview_, *question_, whys_);
    say(reason);
    if (language().is_english() && whys_ < question_->why.size())
      say(rule_text(interview_, question_->why[whys_]), Ink::Faint, 2, 2);
  }
}

void Dialogue::report(std::string_view /*rest*/) {
  Answer::of(CaseReport(interview_)).write(Format::Text, *out_, screen_of(STDOUT_FILENO));
}

std::string Dialogue::output_path(std::string_view text) const {
  const bool is_quoted = text.size() > 1 && text.starts_with('"') && text.ends_with('"');
  std::string path(is_quoted ? text.substr(1, text.size() - 2) : text);
  protect_inputs(path, kb(), file_ ? file_->path() : "");
  return path;
}

void Dialogue::save(std::string_view text) {
  try {
    const std::string path = output_path(text);
    const std::string extension = extension_of(path);
    if (extension != "txt" && extension != "html" && extension != "json")
      return say(language()["terminal.which_file"]);
    const Format format = format_named(extension);
    OutputFile file(path);
    if (format == Format::Json) {
      SessionFile(path).write(interview_.facts(), file.stream());
    } else {
      Answer::of(CaseReport(interview_)).write(format, file.stream());
    }
    file.commit();
    say(language().say("terminal.saved", {{"file", path}}));
  } catch (const InputError&) {
    say(language()["terminal.not_saved"], Ink::Bad);
  }
}

void Dialogue::restart(std::string_view /*rest*/) {
  interview_ = Interview(interview_.program(), given_, interview_.session().semantics().closed_world, goals_);
  old_answers_.clear();
  reader_.forget();
  if (file_) file_.emplace(std::string(file_->path()));
  after_change();
}

void Dialogue::help(std::string_view /*rest*/) {
  constexpr std::size_t kColumn = 20;
  const auto row = [&](const std::string& typed, std::string_view purpose) {
    say(typed + std::string(kColumn - std::min(display_width(typed), kColumn - 1), ' ') +
            std::string(purpose),
        Ink::Plain, 2, kColumn);
  };
  row(language().words("typed.unknown")[0], language()["help.unknown"]);
  for (const Command& each : public_commands()) {
    const std::string name(each.name);
    const std::string argument = each.argument.starts_with('{')
                                     ? " " + language()[each.argument.substr(1, each.argument.size() - 2)]
                                     : "";
    row(language().words("typed." + name)[0] + argument, language()["help." + name]);
  }
  if (!kb().certainties.empty()) say(language()["terminal.unsure"]);
  if (!language().is_english()) return;
  say("For the author of the rules:");
  for (const Command& each : author_commands())
    row(fmt::format("{} {}", each.name, each.argument), each.purpose);
}

void Dialogue::quit(std::string_view /*rest*/) { done_ = true; }

}  // namespace hornbook
