// The formatter and renaming, against the compiler.
#include <sstream>

#include "io/formats/exports.hpp"
#include "rules_lang/editing/formatter.hpp"
#include "rules_lang/editing/rename.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"
#include "tests/helpers/computing_model.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

std::string random_base(model::Dice& dice) {
  if (dice.one_in(2)) return model::Policy(dice).text(dice);
  if (dice.one_in(2)) return model::Base(dice, {}).text();
  const std::string name = dice.pick(std::array{"order", "pension", "stroke-risk", "network", "blocks",
                                                "mycin", "horn-nc", "snap", "lastenrad"});
  return read_file(std::filesystem::path(HORNBOOK_SOURCE) / "examples" / (name + ".rules"));
}

// Other blanks between the tokens, and numbered comments. Rows stay on their lines.
std::string untidied(const std::string& text, model::Dice& dice, std::size_t& comments) {
  std::string result;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.find('|') != std::string::npos) {
      result += "\n" + std::string(dice.below(3), ' ') + line +
                (dice.one_in(4) ? " # c" + std::to_string(comments++) + ";\n" : "\n");
      continue;
    }
    for (TokenIterator at(line.c_str()); at->token != Token::End; ++at) {
      const bool may_break = at.consumed() != at->begin && !result.ends_with("add");
      if (may_break && dice.one_in(40)) result += " // c" + std::to_string(comments++) + ";\n";
      if (at.consumed() != at->begin)
        result += may_break ? dice.pick(std::array{" ", " ", " ", " ", "  ", "\t", " ", "\n"}) : " ";
      result += at->text();
    }
    result += dice.pick(std::array{"\n", "\n", " ", "\n\n\n"});
  }
  return result;
}

std::string clauses_of(const Program& base) {
  std::ostringstream out;
  write_clauses(base.kb(), out);
  std::string text;
  std::istringstream lines(out.str());
  for (std::string line; std::getline(lines, line);) text += line.substr(0, line.find('#'));
  std::erase(text, ' ');
  return text;
}

TEST(Formatter, KeepsMeaningAndCommentsAndSettlesAtOnce) {
  for (unsigned seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    std::size_t comments = 0;
    const std::string text = untidied(random_base(dice), dice, comments);
    SCOPED_TRACE(text);
    const std::string once = formatted("a", text);
    EXPECT_EQ(formatted("a", once), once);
    EXPECT_EQ(once.find('\t'), std::string::npos);
    EXPECT_EQ(clauses_of(program(once)), clauses_of(program(text)));
    std::size_t at = 0;
    for (std::size_t i = 0; i < comments; ++i) at = once.find(" c" + std::to_string(i) + ";\n", at);
    EXPECT_NE(at, std::string::npos);
  }
}

TEST(Formatter, AlignsIndentsAndWraps) {
  EXPECT_EQ(formatted("a",
                      "\n\nask p(?x) list for each p( ?x ) # all\ntable\n|größe(?x)|then "
                      "年(?x)\n|:-|--|\n|\"a|b\"|5| # c\nend\n"
                      "# last\nend\n\n\nif a&b>=1 then c;IF c THEN d otherwise e"),
            "ask p(?x) list\nfor each p(?x)  # all\n    table\n    | größe(?x) | then 年(?x) |\n    "
            "|:----------|-------------|\n"
            "    | \"a|b\"     | 5           |  # c\n    end\n    # last\nend\n\nif a & b >= 1 then c;\nIF c "
            "THEN d\notherwise e\n");
  const std::string word(50, 'w');
  EXPECT_EQ(formatted("a", "if " + word + " and b or " + word + "2 and " + word + "3 then c"),
            "if " + word + " and b\n    or " + word + "2 and " + word + "3\n    then c\n");
  EXPECT_EQ(formatted("a", "let x = min(a,50,000)+01/04"), "let x = min(a,50,000) + 01/04\n");
  EXPECT_EQ(formatted("a", "if(a*-b>1)then c ."), "if (a * -b > 1) then c.\n");
  const std::string values = formatted("a", "ask x one of " + repeated("value_of_some_length,", 20) + "z");
  EXPECT_EQ(formatted("a", values), values);
  EXPECT_EQ(formatted("a", " \n"), "");
  EXPECT_THROW(formatted("a", "if a then"), InputError);
}

std::string renamed(const std::string& text, const WordIndex& index, const Mention& mention,
                    const std::string& word) {
  std::string result = text;
  const std::vector<Span> spans = spans_to_rename(program(text), index, mention.symbol, word);
  for (auto span = spans.rbegin(); span != spans.rend(); ++span)
    result.replace(span->begin, span->end - span->begin, word);
  return result;
}

std::string renamed(const std::string& text, const std::string& old, const std::string& word) {
  const Program base = program(text);
  const WordIndex index("a", TextBuffer(text), {}, &base.kb());
  try {
    return renamed(text, index, *index.at(size32(text.substr(0, text.find(old)))), word);
  } catch (const InputError& error) {
    return error.diagnostics().front().message;
  }
}

TEST(Rename, GivesTheSameClausesUnderTheNewName) {
  for (unsigned seed = 0; seed < seeds(150) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const std::string text = random_base(dice);
    const Program base = program(text);
    const WordIndex index("a", TextBuffer(text), {}, &base.kb());
    const Mention& mention = dice.pick(index.mentions);
    if (mention.symbol.kind != Symbol::Kind::Name || mention.text == "today") continue;
    SCOPED_TRACE(mention.text + " in\n" + text);
    std::string clauses;
    ASSERT_NO_THROW(clauses = clauses_of(program(renamed(text, index, mention, "zq"))));
    std::string old = mention.text;
    std::erase(old, ' ');
    for (std::size_t at = 0; (at = clauses.find("zq")) != std::string::npos;) clauses.replace(at, 2, old);
    std::string before = clauses_of(base);
    for (std::string* each : {&clauses, &before}) std::erase(*each, '"');
    EXPECT_EQ(folded(clauses), folded(before));
  }
}

TEST(Rename, FindsEachUseAndNoOtherWord) {
  const auto with = [](const std::string& word) {
    return "intro \"{" + word + "}\" ask " + word + " number means \"Your pay is { " + word +
           "}, {not pay}\"\nask kind one of pay, low-pay # pay\n"
           "table\n| " +
           word + " * 2 | kind | then net |\n| > 1 | pay | min(" + word +
           ", 5) |\nend\n"
           "if pay(pay) and net = " +
           word + " then g\ntest \"pay\" given " + word + " = 1, kind = pay expect net = 1";
  };
  EXPECT_EQ(renamed(with("pay"), "pay", "wage"), with("wage"));
  EXPECT_EQ(renamed("rule a: if a then b  exception to a if c then not b", "a:", "r"),
            "rule r: if a then b  exception to r if c then not b");
  EXPECT_EQ(renamed("if x = red and y = red then g", "red", "blue"), "if x = blue and y = red then g");
}

TEST(Rename, RefusesAClash) {
  EXPECT_EQ(renamed("if a and b then c", "a ", "B"), "`B` is taken");
  EXPECT_EQ(renamed("if a and b then c", "a ", "A"), "if A and b then c");
  EXPECT_TRUE(contains(renamed("if a then c because \"{n}\"", "a ", "n"), "with `n` in its place"));
  EXPECT_EQ(renamed("if a then c", "a ", "not"), "`not` is not a plain word");
  EXPECT_TRUE(contains(renamed("ask n number  if x = big then c  if n > 1 then d", "n n", "big"),
                       "with `big` in its place"));
  EXPECT_TRUE(contains(renamed("if p(a, b) > 1 then c", "p(", "min"), "with `min` in its place"));
}

}  // namespace
}  // namespace hornbook
