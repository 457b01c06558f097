#include "formats/load.hpp"

#include "facts/fact_reader.hpp"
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

Program load(const std::string& name, TextBuffer text, const Reading& reading, bool whole_rules = false) {
  const auto kb = std::make_shared<KnowledgeBase>();
  kb->format = format_of(text);
  kb->classical = reading.classical;
  const SourceFile& file = kb->sources.add(name, std::move(text));
  Report report(kb->sources);
  Draft draft(*kb, report);
  draft.expect_text(file.text.size());

  Compiler compiler(draft, {reading.encoding}, whole_rules);
  if (kb->format == BaseFormat::Dimacs) {
    reporting(report, [&] { read_dimacs(file, reading.classical, draft); });
  } else {
    try {
      compiler.read(file);
    } catch (const NeedsWholeRules&) {
      return load(name, file.text, reading, true);
    }
  }
  if (!reading.query.empty()) compiler.read_query(reading.query);
  compiler.finish();
  kb->warnings = report.warnings();

  Program program(kb, reading.max_instances);
  std::vector<TestCase> tests;
  for (const Node test : compiler.tests())
    reporting(report, [&] { tests.push_back(FactReader(program.kb(), {Origin::Kind::Stored}).test(test)); });
  report.throw_if_errors();
  program.set_tests(std::move(tests));
  return program;
}

}  // namespace

Program load_file(const std::string& path, const Reading& reading) {
  InputFile file(path, {reading.encoding});
  return load(file.name(), file.read_all(), reading);
}

Program load_text(const std::string& name, std::string_view text, const Reading& reading) {
  return load(name, decoded(name, text), reading);
}

}  // namespace hornbook
