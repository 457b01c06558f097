// The interview in a terminal.
#pragma once

#include <map>
#include <ostream>
#include <span>

#include "api/service.hpp"
#include "consult/session_file.hpp"
#include "consult/typed_answers.hpp"
#include "frontends/cli/line_reader.hpp"
#include "frontends/cli/options.hpp"

namespace hornbook {

int consult(const Options& options, std::ostream& out);

class Dialogue {
 public:
  // `given` came with the command, so `back` and `restart` leave it.
  Dialogue(Interview interview, Facts given, std::vector<Target> goals, std::optional<SessionFile> file,
           const Options& options, std::ostream& out);

  void run();

 private:
  struct Command {
    std::string_view name;
    std::string_view argument;  // in brackets when it may be left out
    std::string_view purpose;
    void (Dialogue::*run)(std::string_view);
  };

  const KnowledgeBase& kb() const { return interview_.kb(); }
  const Catalogue& language() const { return kb().catalogue(); }
  void say(const std::string& line, Ink ink = Ink::Plain, std::size_t indent = 0, std::size_t hanging = 0);

  void ask();
  void advance();
  void after_change();
  void handle(std::string_view line);
  bool obey(std::string_view line, bool is_free);
  std::string nearest_command(std::string_view line) const;
  void take(Edit edit, bool is_author = false);
  bool resolve(const Conflict& conflict, Edit& edit);
  std::vector<std::string> completions(std::string_view before) const;

  // public_commands.cpp. Their words are in the catalogue, under `typed.` and `help.`.
  static std::span<const Command> public_commands();
  void back(std::string_view rest);
  void answers(std::string_view rest);
  void change(std::string_view number);
  void why(std::string_view name);
  void report(std::string_view rest);
  void save(std::string_view text);
  void restart(std::string_view rest);
  void help(std::string_view rest);
  void quit(std::string_view rest);
  std::string output_path(std::string_view text) const;

  // author_commands.cpp. They speak of rules and names, in English.
  static std::span<const Command> author_commands();
  void explain(Request::Kind kind, std::string_view name, Format format, std::ostream& out) const;
  void how(std::string_view name) { explain(Request::Kind::How, name, Format::Text, *out_); }
  void why_not(std::string_view name) { explain(Request::Kind::WhyNot, name, Format::Text, *out_); }
  void need(std::string_view name) { explain(Request::Kind::Need, name, Format::Text, *out_); }
  void what_if(std::string_view text);
  void set(std::string_view text);
  void retract(std::string_view text);
  void undo(std::string_view rest);
  void facts(std::string_view rest);
  void goals(std::string_view rest);
  void export_to(std::string_view text);

  struct OldAnswer {
    std::string text;
    Facts facts;
  };

  Interview interview_;
  Facts given_;
  std::vector<Target> goals_;
  std::optional<SessionFile> file_;
  Origin origin_;
  std::ostream* out_;
  LineReader reader_;
  std::optional<Question> question_;
  std::map<Name, OldAnswer> old_answers_;  // that Enter would keep
  std::optional<std::string> unread_;
  std::size_t whys_ = 0;
  std::uint32_t section_ = kNone;  // of the last question
  bool is_changing_ = false;
  bool done_ = false;
};

}  // namespace hornbook
