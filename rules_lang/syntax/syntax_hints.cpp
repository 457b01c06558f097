#include "rules_lang/syntax/syntax_hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>

#include "kb/number.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// Longer phrases stand before their prefixes.
constexpr auto kComparisons = std::to_array<Spelling>({
    {"greater than or equal to", ">="},
    {"more than or equal to", ">="},
    {"less than or equal to", "<="},
    {"no more than", "<="},
    {"no less than", ">="},
    {"at least", ">="},
    {"at most", "<="},
    {"up to", "<="},
    {"greater than", ">"},
    {"more than", ">"},
    {"higher than", ">"},
    {"larger than", ">"},
    {"older than", ">"},
    {"over", ">"},
    {"above", ">"},
    {"exceeds", ">"},
    {"less than", "<"},
    {"fewer than", "<"},
    {"lower than", "<"},
    {"smaller than", "<"},
    {"younger than", "<"},
    {"under", "<"},
    {"below", "<"},
    {"equal to", "="},
    {"equals", "="},
    {"between", ""},
});
constexpr auto kOpposites =
    std::to_array<Spelling>({{">", "<="}, {"<", ">="}, {">=", "<"}, {"<=", ">"}, {"=", "!="}});

constexpr std::string_view kNoElse = "write `otherwise`, or `otherwise if`";
constexpr std::string_view kException = "write `exception if … then …`, or end the rule with `unless …`";
constexpr std::string_view kForEach = "write `for each member(?p) … end`";
constexpr std::string_view kWhole = "the type is called `whole number`";
constexpr std::string_view kStartsWithIf = "a rule starts with `if`";
constexpr std::string_view kYesNo = "an `ask` with no type is yes/no, so remove this";
constexpr std::string_view kNumber = "the type is called `number`";
constexpr auto kWords = std::to_array<Spelling>({
    {"else", kNoElse},
    {"elif", kNoElse},
    {"elseif", kNoElse},
    {"endif", "a rule needs no `end`; remove it"},
    {"except", kException},
    {"foreach", kForEach},
    {"when", kStartsWithIf},
    {"whenever", kStartsWithIf},
    {"where", "`where` belongs in `sum of (pay(?p) where member(?p))`; a rule starts with `if`"},
    {"div", "write `a / b rounded down`"},
    {"modulo", "write `a mod b`"},
    {"percent", "write `20% of x`"},
});
constexpr auto kTypes = std::to_array<Spelling>({
    {"yes", kYesNo},
    {"yes-no", kYesNo},
    {"yesno", kYesNo},
    {"y", kYesNo},
    {"true", kYesNo},
    {"bool", kYesNo},
    {"boolean", kYesNo},
    {"int", kWhole},
    {"integer", kWhole},
    {"string", "the type is called `text`"},
    {"datetime", "the type is called `date`"},
    {"float", kNumber},
    {"decimal", kNumber},
    {"numeric", kNumber},
    {"money", kNumber},
});

constexpr auto kFunctions = std::to_array<Spelling>({
    {"round", "`x rounded`, or `x rounded to 0.01`"},
    {"floor", "`x rounded down`"},
    {"rounddown", "`x rounded down`"},
    {"trunc", "`x rounded toward zero`"},
    {"int", "`x rounded down`"},
    {"ceil", "`x rounded up`"},
    {"ceiling", "`x rounded up`"},
    {"roundup", "`x rounded up`"},
    {"sum", "`a + b`, or `sum of (pay(?p) where member(?p))`"},
    {"count", "`count of (member(?p))`"},
    {"len", "`count of (member(?p))`"},
    {"avg", "`average of (pay(?p) where member(?p))`"},
    {"average", "`average of (pay(?p) where member(?p))`"},
    {"mean", "`average of (pay(?p) where member(?p))`"},
    {"total", "`sum of (pay(?p) where member(?p))`"},
    {"minimum", "`min(a, b)`, or `least of (pay(?p) where member(?p))`"},
    {"maximum", "`max(a, b)`, or `greatest of (pay(?p) where member(?p))`"},
    {"pow", "`a ^ n`"},
    {"log", "`ln(x)`, or `ln(x) / ln(10)`"},
    {"coalesce", "`first known of (a, b, 0)`"},
    {"power", "`a ^ n`"},
    {"mod", "`a mod b`"},
    {"year", "`year of d`"},
    {"month", "`month of d`"},
    {"day", "`day of d`"},
    {"weekday", "`weekday of d`"},
    {"datediff", "`days from a to b`"},
    {"datedif", "`years from a to b`"},
    {"date", "a date as 2024-04-01"},
});

// The tokens near a fault, by their distance from it.
class Surroundings {
 public:
  Surroundings(const char* line, const char* fault) : first_(next_lexeme(std::min(line, fault))) {
    Lexeme next = first_;
    for (; next.begin < fault; next = next_lexeme(next.end)) {
      tokens_.pop_front();
      tokens_.push_back(next);
    }
    for (; std::ssize(tokens_) - kReach <= kReach; next = next_lexeme(next.end)) tokens_.push_back(next);
  }

  const Lexeme& first() const { return first_; }
  const Lexeme& operator[](int distance) const {
    return *(tokens_.begin() + kReach + std::clamp(distance, -kReach, kReach));
  }
  std::string text(int distance) const { return shortened((*this)[distance].text(), 40); }
  bool is(int distance, std::string_view word) const { return is_word((*this)[distance].text(), word); }
  bool touches_next(int distance) const { return (*this)[distance].end == (*this)[distance + 1].begin; }

  // Where the phrase ends, if it starts at `start`. Else `start`.
  int after(int start, std::string_view phrase) const {
    for (int at = start;; ++at) {
      if (!is(at, phrase.substr(0, phrase.find(' ')))) return start;
      if (phrase.find(' ') == std::string_view::npos) return at + 1;
      phrase.remove_prefix(phrase.find(' ') + 1);
    }
  }

 private:
  static constexpr int kReach = 10;

  Lexeme first_;
  std::deque<Lexeme> tokens_{kReach, Lexeme{}};
};

template <std::size_t Size>
std::string_view spelling_in(const std::array<Spelling, Size>& table, std::string_view word) {
  const auto found =
      std::ranges::find_if(table, [&](const Spelling& each) { return is_word(word, each.first); });
  return found == table.end() ? "" : found->second;
}

std::string comparison_in_words(const Surroundings& near) {
  for (int start = -3; start <= 1; ++start) {
    for (auto [phrase, sign] : kComparisons) {
      const int end = near.after(start, phrase);
      if (end == start || end < -1 || near[end].token > Token::Variable || near.is(end + 1, "of")) continue;
      const bool negated = near[start - 1].token == Token::Not;
      const int verb = start - (negated ? 2 : 1);
      const int subject = near.is(verb, "is") ? verb - 1 : verb;
      const bool is_named = near[subject].token != Token::End && near[subject].token <= Token::Variable;
      if (subject >= 0 || (!is_named && near[subject].token != Token::Close)) continue;
      const std::string name = is_named ? near.text(subject) : "…";
      if (!sign.empty())
        return fmt::format("write `{} {} {}`", name, negated ? spelling_in(kOpposites, sign) : sign,
                           near.text(end));
      return fmt::format(
          fmt::runtime(negated ? "write `{0} < {1} or {0} > {2}`" : "write `{0} >= {1} and {0} <= {2}`"),
          name, near.text(end), near.text(end + 2));
    }
  }
  return {};
}

std::string without_commas(std::string_view digits) {
  std::string plain;
  std::ranges::remove_copy(digits, std::back_inserter(plain), ',');
  return plain;
}

std::string number_as_typed(const Surroundings& near) {
  const bool after_number = near[-1].token == Token::Number;
  if (after_number && near.is(0, "%")) {  // Only a sum takes a percentage.
    const Number share = Number::parse(near[-1].text()).value_or(Number()) / Number(100);
    return fmt::format("write `{}` if the input counts in percent, and else `{}`", near.text(-1),
                       share.text());
  }
  const Character sign = first_character(near[0].text());
  if (near[0].token == Token::Money)
    return fmt::format("write `{}`, without the sign", without_commas(near.text(0).substr(sign.bytes)));
  if (near[0].token == Token::Stray && is_currency_sign(sign.code) &&
      (after_number || near[1].token == Token::Number))
    return fmt::format("write `{}`, without the sign", near.text(after_number ? -1 : 1));
  if (after_number && near[0].token == Token::Number && near[0].text().starts_with('.'))
    return "a number has one point at most; in a fact, other spellings go in double quotes";
  if (after_number && near[0].token == Token::Number && near[0].text().size() == 3)
    return fmt::format("write `{}{}`, with no space", near.text(-1), near.text(0));
  if (!after_number || near[0].token != Token::Comma || near[1].token != Token::Number ||
      !near.touches_next(-1) || !near.touches_next(0))
    return {};
  if (near[1].text().substr(0, near[1].text().find('.')).size() != 3 || near.is(-1, "0"))
    return fmt::format("decimals take a point: write `{}.{}`", near.text(-1), near.text(1));
  std::string digits = near.text(-1);
  for (int at = 0; at < 9 && near[at].token == Token::Comma && near.touches_next(at); at += 2)
    digits += near.text(at + 1);
  return fmt::format("write `{}`; a number in a rule has no commas, and its decimals take a point", digits);
}

std::string sum_as_typed(const Surroundings& near) {
  if (near.is(-1, "*") && near.is(0, "*")) return "a power is written `a ^ n`";
  if (near.is(-1, "%") && near[0].token <= Token::Variable && !near.touches_next(-2))
    return "a remainder is written `a mod b`";
  if (near.is(-1, "rounded") || near.is(-2, "rounded"))
    return "write `x rounded`, `x rounded up` or `x rounded down to 0.01`; in a longer sum, put that in "
           "brackets";
  if (near.is(-1, "of"))
    for (const char* word : {"sum", "count", "least", "greatest"})
      if (near.is(-2, word))
        return near.is(-2, "count") ? "write `count of (member(?p))`"
                                    : fmt::format("write `{} of (pay(?p) where member(?p))`", word);
  for (const int at : {-1, 0}) {
    if (near.is(at + 1, "of") && !function_hint(near[at].text()).empty())
      return fmt::format("write {}", function_hint(near[at].text()));
  }
  if (near.is(0, "to") && near[-2].token == Token::Open && near.is(-3, "in"))
    return fmt::format("write `{0} >= {1} and {0} <= {2}`", near.text(-4), near.text(-1), near.text(1));
  if (near.is(-2, "to") && (near.is(0, "decimals") || near.is(0, "decimal") || near.is(0, "places")))
    return "give the step: two decimals are `rounded to 0.01`";
  if (near.is(-1, "weeks") && near.is(0, "from")) return "write `(days from a to b) / 7 rounded down`";
  return "";
}

std::string phrase_as_typed(const Surroundings& near) {
  if (near.is(0, "for") && near[1].token == Token::Variable)
    return "write `sum of (pay(?d) where ?d from a to b)`";
  if (near.is(0, "does") && near[1].token == Token::Not)
    return "write `not t starts with u`, or `not t contains u`";
  if (is_word(near.first().text(), "define") && near[0].token == Token::Word &&
      (near[-1].token == Token::Open || near[-1].token == Token::Comma))
    return fmt::format("write `?{}`", near.text(0));
  if (!near.is(0, "of") || near[-1].token != Token::Word) return "";
  if (near.is(1, "month")) return "write `month_start of d` or `month_end of d`";
  return fmt::format("there is no `{} of`; the manual lists the forms for dates, texts and lists",
                     near.text(-1));
}

}  // namespace

std::string_view function_hint(std::string_view word) { return spelling_in(kFunctions, word); }

std::string syntax_hint(const char* line, const char* fault) {
  const Surroundings near(line, fault);
  if (std::string hint = number_as_typed(near); !hint.empty()) return hint;
  if (std::string hint = sum_as_typed(near); !hint.empty()) return hint;
  for (const int at : {-1, 0}) {
    if (near.is(at, ".") && near[at - 1].token == Token::Word && near[at + 1].token == Token::Word &&
        near.touches_next(at - 1) && near.touches_next(at)) {
      int last = at + 1;
      while (last < 8 && near.is(last + 1, ".") && near.touches_next(last) && near.touches_next(last + 1))
        last += 2;
      return "a name with a point needs double quotes: write `" +
             in_quotes(shortened({near[at - 1].begin, near[last].end}, 80)) + "`";
    }
  }
  if (near.is(-3, "each") && near.is(-1, "in")) return std::string(kForEach);
  if (near[0].begin == near.first().begin && near.is(1, "="))
    return fmt::format("write `let {} = …`", near.text(0));
  if (near.is(0, "else") && near[1].token == Token::Quoted)
    return "`else` follows the text of `means` or `advice`";
  if (near.is(0, "hint") || near.is(0, "fixed")) return "this belongs to an `ask`";
  if (near.is(0, "unit")) return "a unit goes on the name's `ask`, `term`, `goal` or `let`";
  if (near.is(0, "let") && near.is(-1, ":"))
    return "a `let` has no `rule NAME:`; an exception wins over it without one";
  if (near.is(-1, "+") && near.is(0, "=")) return "write `add 5 to total`";
  if (near[0].token == Token::If && near.is(-1, "="))
    return "write a rule for each case: `if … then x = 1 otherwise x = 2`";
  if (near.is(-1, "=") && (near.is(0, "<") || near.is(0, ">")))
    return fmt::format("write `{}=`", near.text(0));
  if (std::ranges::any_of(std::array{"'", "‘", "’", "‚", "`", "«", "»"},
                          [&](const char* mark) { return near.is(0, mark); }))
    return "texts go in double quotes";
  if (std::string hint = comparison_in_words(near); !hint.empty()) return hint;
  if (std::string hint = phrase_as_typed(near); !hint.empty()) return hint;
  const std::string_view as_type =
      is_word(near.first().text(), "ask") ? spelling_in(kTypes, near[0].text()) : "";
  return std::string(as_type.empty() ? spelling_in(kWords, near[0].text()) : as_type);
}

}  // namespace hornbook
