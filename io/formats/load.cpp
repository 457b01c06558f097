#include "io/formats/load.hpp"

#include <atomic>
#include "engine/slices/slicer.hpp"
#include "io/facts/relation_table.hpp"
#include "io/formats/dimacs.hpp"
#include "rules_lang/check/dates.hpp"
#include "rules_lang/compiler.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "rules_lang/lower/printing.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/digest.hpp"
#include "support/interruption.hpp"
#include "support/platform/input_file.hpp"
#include "support/platform/threads.hpp"
#include "support/text.hpp"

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

// More than a name or `x = v`, with or without `not`. The reader of facts has the better errors for those.
bool is_compound(std::string_view text) {
  const TextBuffer buffer = decoded({}, text);
  std::size_t depth = 0;
  std::size_t outside = 0;
  for (TokenIterator at(buffer.c_str()); at->token != Token::End; ++at) {
    const std::string_view word = at->text();
    const bool is_sum = at->token >= Token::Plus && at->token <= Token::Caret && outside != 0;
    if (word.find_first_of("<>") == 0 || is_sum ||
        (at->token >= Token::Less && at->token <= Token::AtLeast) ||
        (depth == 0 && outside != 0 && is_word(word, "in")))
      return true;
    depth += word == "(" ? 1U : 0U;
    if (depth == 0 && !is_word(word, "not")) outside += word == "=" || word == "!=" ? 0U : 1U;
    depth -= word == ")" && depth != 0 ? 1U : 0U;
  }
  return outside == 0 ? text.find('(') != std::string_view::npos : outside > 2;
}

struct AddedCondition {
  const KnowledgeBase* base;
  std::string digest;  // of that base
  std::string source;
  std::string text;
};

struct Extras {
  const AddedCondition* added = nullptr;
  Foresight foresight{};
  Compiler::Watch watch{};
};

// The base is read again, since the first reading has mixed the names of its data with the others.
std::shared_ptr<const Slicer> slicer_for(const Program& whole, const Reading& reading,
                                         const Foresight& foresight) {
  const Sources& texts = whole.kb().sources;
  const auto kb = std::make_shared<KnowledgeBase>();
  kb->sources.prefer(texts);
  Diagnostics report(kb->sources);
  Draft draft(*kb, report);
  draft.names_its_data = false;
  Compiler compiler(draft, {reading.encoding}, {true, foresight.names}, facts_from_table);
  compiler.read(kb->sources.add(texts.files().front()->path, texts.files().front()->text));
  typed::Rules rules = compiler.typed_rules();
  if (whole.kb().today != kNone) declare_today(draft);
  kb->value_terms = whole.kb().value_terms;
  return make_slicer(whole, kb, std::move(rules));
}

Program load(const std::string& name, TextBuffer text, const Reading& reading, const Extras& extras = {}) {
  const auto kb = std::make_shared<KnowledgeBase>();
  if (reading.texts != nullptr) kb->sources.prefer(*reading.texts);
  kb->format = format_of(text);
  kb->classical = reading.classical;
  const SourceFile& file = kb->sources.add(name, std::move(text));
  Diagnostics report(kb->sources);
  Draft draft(*kb, report);
  draft.expect_text(file.text.size());

  Compiler compiler(draft, {reading.encoding}, extras.foresight, facts_from_table);
  try {
    if (kb->format == BaseFormat::Dimacs) {
      reporting(report, [&] { read_dimacs(file, reading.classical, draft); });
    } else {
      compiler.read(file);
    }
    if (extras.added != nullptr) compiler.read_condition(extras.added->source, extras.added->text);
    if (!reading.query.empty()) compiler.read_query(reading.query);
    compiler.finish(extras.watch);
  } catch (const Foresight& better) {
    return load(name, file.text, reading, {extras.added, better, extras.watch});
  }

  std::vector<TestCase> tests;
  Program program(kb, reading.max_instances);
  for (const Node test : compiler.tests()) {
    reporting(report, [&] {
      const auto read_case = [&](Node path) {
        return FactReader(program.kb()).from_source(read_named_file(path, kb->sources, {reading.encoding}));
      };
      tests.push_back(FactReader(program.kb(), {Origin::Kind::Stored}).test(test, read_case));
      for (const Diagnostic& each : RepeatedFacts(*kb).among(tests.back().given, {}))
        report.warn({Lint::RepeatedFact, test.first().span(), each.message, each.hint});
    });
  }
  report.throw_if_errors();
  kb->warnings = report.warnings();
  program.set_tests(std::move(tests));
  program.set_digest(extras.added != nullptr ? extras.added->digest : digest_of(kb->sources));
  if (reading.for_many_cases && has_much_data(program.kb()))
    program.set_slicer(
        slicer_for(program, reading, {.names = extras.foresight.names ? extras.foresight.names : kb}));
  return program;
}

// Compiling a large base leaves a million small gaps in the heap of its thread. Cases that had to use those
// would run at half the speed, so a base for many cases is compiled on another thread.
Program load_apart(const std::string& name, TextBuffer text, const Reading& reading) {
  std::optional<Program> program;
  std::atomic<bool> is_stopped = false;
  Background loading;
  const auto work = [&] {
    const Interruption interruption([&] { return is_stopped.load(); });
    program = load(name, std::move(text), reading);
  };
  if (!reading.for_many_cases || !loading.start(work)) return load(name, std::move(text), reading);
  while (!loading.ends_within(Interruption::kInterval)) is_stopped = is_interrupted();
  loading.finish();
  return *std::move(program);  // NOLINT(*-optional-access): else it has thrown
}

// A misspelt name would pass for a new input.
void refuse_new_names(const KnowledgeBase& kb, const AddedCondition& added) {
  const auto refuse = [&](const std::string& name, std::uint32_t mention) {
    throw InputError(kb.sources.place({mention, mention}), "the base has no name `" + name + "`",
                     added.base->nearest_hint(name));
  };
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.is_public() && info.input && !info.relational && atom != kb.today &&
        added.base->find(kb.name(atom)) == kNone)
      refuse(kb.text(atom), info.mention);
  }
  for (const Predicate& predicate : kb.predicates) {
    if (predicate.internal == Internal::No &&
        added.base->find_predicate(predicate.word, predicate.arity) == kNone)
      refuse(predicate.word, predicate.mention);
  }
}

}  // namespace

Aim::Aim(const Program& base, const FactReader& reader, const std::string& source, std::string_view text)
    : program(base) {
  const KnowledgeBase& kb = base.kb();
  const auto is_condition = [&] { return kb.format == BaseFormat::Rules && is_compound(text); };
  try {
    target = reader.target(source, text);
    // To that reader, all that follows an `=` is one value.
    const Atom name = kb.find(target.name);
    const bool is_new_word = std::holds_alternative<std::string>(target.value) &&
                             (name == kNone || kb.find_value(name, target.value) == kNone);
    if (!is_new_word || !is_condition()) return;
  } catch (const InputError&) {
    if (!is_condition()) throw;
  }
  const AddedCondition added{&kb, base.digest(), source, std::string(trimmed(text))};
  const SourceFile& file = *kb.sources.files().front();
  program =
      load(file.path, file.text, {.max_instances = base.max_instances(), .texts = &kb.sources}, {&added});
  refuse_new_names(program.kb(), added);
  target = {{one_line(added.text)}};
}

Program load_file(const std::string& path, const Reading& reading) {
  InputFile file(path, {reading.encoding});
  return load_apart(file.name(), file.read_all(), reading);
}

std::string form_of_file(const std::string& path, const Reading& reading, bool is_core) {
  std::string text;
  const auto print = [&](const typed::Rules& rules, const CoreRules& core, const KnowledgeBase& kb) {
    text = is_core ? core_text(core, kb) : typed_text(rules, kb);
  };
  InputFile file(path, {reading.encoding});
  load(file.name(), file.read_all(), reading, {.foresight = {.whole_rules = true}, .watch = print});
  return text;
}

Program load_text(const std::string& name, std::string_view text, const Reading& reading) {
  return load_apart(name, decoded(name, text), reading);
}

}  // namespace hornbook
