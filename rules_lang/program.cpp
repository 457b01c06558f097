#include "rules_lang/program.hpp"

#include <algorithm>

#include "formats/dimacs.hpp"
#include "rules_lang/compiler.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "source/input_file.hpp"
#include "source/text.hpp"

namespace hornbook {
namespace {

// A rule file can start with `ask` too, but has no line that is just TELL.
bool is_tell_ask(const TextBuffer& text) {
  TokenIterator at(text.c_str());
  if (is_word(at->text(), "tell")) return true;
  if (!is_word(at->text(), "ask")) return false;
  bool after_stop = false;
  for (int tokens = 0; at->token != Token::End && at->token != Token::If && tokens < 10'000; ++at, ++tokens) {
    if (is_word(at->text(), "tell") && (after_stop || at.starts_line())) return true;
    after_stop = at->token == Token::Stop;
  }
  return false;
}

BaseFormat format_of(const TextBuffer& text) {
  if (is_tell_ask(text)) return BaseFormat::TellAsk;
  return is_dimacs(text) ? BaseFormat::Dimacs : BaseFormat::Rules;
}

}  // namespace

Program Program::from_file(const std::string& path, Reading reading) {
  InputFile file(path);
  return {file.name(), file.read_all(), std::move(reading)};
}

Program Program::from_text(const std::string& name, std::string_view text, Reading reading) {
  return {name, decoded(name, text), std::move(reading)};
}

Program::Program(const std::string& name, TextBuffer text, Reading reading)
    : reading_(std::move(reading)), format_(format_of(text)) {
  Sources sources;
  sources.add(name, std::move(text));
  base_ = compile(std::move(sources), format_, reading_, {});
}

SharedBase Program::base_for(const Facts& facts, const std::vector<Name>& mentioned) const {
  std::vector<Seed> seeds;
  const auto consider = [&](const Name& name, bool holds) {
    if (name.arguments.empty()) return;
    const Atom atom = base_->find(name);
    const bool unforeseen = atom != kNone && holds && !base_->templates.empty() &&
                            !base_->atoms[atom].possible && !base_->atoms[atom].input;
    if (atom == kNone || unforeseen) seeds.push_back({&name, holds});
  };
  for (const Fact& fact : facts)
    consider(fact.name, is_known(fact.value) && !fact.excludes && fact.value != Value(false));
  for (const Name& name : mentioned) consider(name, false);
  return seeds.empty() ? base_ : compile(base_->sources, format_, reading_, seeds);
}

}  // namespace hornbook
