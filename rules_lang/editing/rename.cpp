#include "rules_lang/editing/rename.hpp"

#include <algorithm>
#include <tuple>

#include "io/formats/load.hpp"
#include "rules_lang/syntax/lexer.hpp"

namespace hornbook {
namespace {

void require_free_word(const Program& base, const WordIndex& index, Symbol symbol, const std::string& word) {
  const Lexeme lexeme = next_lexeme(word.c_str());
  if (lexeme.token != Token::Word || lexeme.text() != word)
    throw InputError({}, "`" + word + "` is not a plain word",
                     "use letters, digits, `_` and `-`, and no reserved word");
  if (symbol.kind == Symbol::Kind::File) throw InputError({}, "a file cannot be renamed from here");
  // Through a variable, one word can be the value of a name and the argument of another.
  if (symbol.kind == Symbol::Kind::Value && (!base.kb().templates.empty() || !base.kb().lists.empty()))
    throw InputError({}, "in a base with variables, only names and the labels of rules can be renamed");
  if (std::exchange(symbol.key, index.key(word)) == index.key(word)) return;
  if (const std::vector<const Mention*> taken = index.definitions(symbol); !taken.empty()) {
    const std::uint32_t offset = taken.front()->span.begin;
    throw InputError({}, "`" + word + "` is taken",
                     "see line " + std::to_string(index.sources.line(offset)) + " of " +
                         index.sources.file_at(offset).name);
  }
}

Sources texts_with(const WordIndex& index, const std::vector<Span>& spans, const std::string& word) {
  Sources texts;
  auto next = spans.begin();
  for (const auto& file : index.sources.files()) {
    if (!file->origins.empty()) continue;
    TextBuffer text;
    Span kept{file->start, file->start + size32(file->text)};
    for (; next != spans.end() && next->end <= kept.end; kept.begin = next++->end)
      text.append(file->at({kept.begin, next->begin})).append(word);
    texts.add(file->path, text.append(file->at(kept)));
  }
  return texts;
}

// What is left to be equal once names are taken away.
bool has_same_clauses(const KnowledgeBase& one, const KnowledgeBase& other) {
  const auto clause = [](const Clause& each) {
    return std::tuple(each.body, each.heads, each.need, each.rule, each.kind);
  };
  const auto atom = [](const AtomInfo& each) {
    return std::tuple(each.kind, each.type, bool{each.input}, bool{each.goal});
  };
  const auto relation = [](const Predicate& each) {
    return std::tuple(each.arity, each.type, each.used, each.concluded);
  };
  const auto rule = [](const Template& each) { return std::pair(each.slots.size(), each.forms.size()); };
  return one.literals == other.literals && one.today == other.today &&
         one.computations.size() == other.computations.size() &&
         std::ranges::equal(one.clauses, other.clauses, {}, clause, clause) &&
         std::ranges::equal(one.atoms, other.atoms, {}, atom, atom) &&
         std::ranges::equal(one.predicates, other.predicates, {}, relation, relation) &&
         std::ranges::equal(one.templates, other.templates, {}, rule, rule);
}

}  // namespace

std::vector<Span> spans_to_rename(const Program& base, const WordIndex& index, const Symbol& symbol,
                                  const std::string& word) {
  std::vector<Span> spans;
  for (const Mention* mention : index.of(symbol)) spans.push_back(mention->span);
  if (spans.empty()) return spans;
  require_free_word(base, index, symbol, word);
  std::string trouble = "the rules would mean something else";
  try {
    const Sources texts = texts_with(index, spans, word);
    const SourceFile& main = *texts.files().front();
    const Program renamed =
        load_text(main.path, main.text, {.max_instances = base.max_instances(), .texts = &texts});
    // Braces around the word may have been plain text until now.
    const bool mentions_as_many =
        WordIndex(main.path, main.text, texts, &renamed.kb()).mentions.size() == index.mentions.size();
    const auto values = [](const TestCase& test) {
      std::vector<std::size_t> kinds;
      for (const Facts* facts : {&test.given, &test.expected}) {
        for (const Fact& fact : *facts) kinds.push_back(fact.value.index());
      }
      return kinds;
    };
    if (mentions_as_many && has_same_clauses(base.kb(), renamed.kb()) &&
        std::ranges::equal(base.tests(), renamed.tests(), {}, values, values))
      return spans;
  } catch (const InputError& error) {
    trouble = error.diagnostics().front().message;
  }
  throw InputError({}, "with `" + word + "` in its place, " + trouble, "choose another word");
}

}  // namespace hornbook
