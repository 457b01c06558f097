#include "rules_lang/syntax/parser.hpp"

#include <cstring>

#include "kb/functions.hpp"
#include "rules_lang/syntax/combinators.hpp"
#include "rules_lang/syntax/syntax_errors.hpp"

namespace hornbook {
namespace grammar {
namespace {

// Outside an `attempt`, no alternative builds a node and then fails, so nothing has to be taken back.
// Conditions, conclusions, facts and arithmetic share one grammar. Later stages say what may stand where,
// which gives better messages than "expected …".

constexpr auto leaf(Syntax kind, Token wanted) { return node(kind, token(wanted)); }

constexpr x3::rule<class FormulaTag> formula = "formula";
constexpr x3::rule<class NegationTag> negation = "negation";
constexpr x3::rule<class SumTag> sum = "sum";
constexpr x3::rule<class FactorTag> factor = "factor";

constexpr auto comma = token(Token::Comma);
constexpr auto text = must("a text in double quotes", leaf(Syntax::Quoted, Token::Quoted));
constexpr auto word = leaf(Syntax::Word, Token::Word) | leaf(Syntax::Quoted, Token::Quoted);
constexpr auto number = leaf(Syntax::Number, Token::Number);
constexpr auto truth = leaf(Syntax::True, Token::True) | leaf(Syntax::False, Token::False);
// A line break parts facts, so there a word after a sum is the next fact and no keyword.
constexpr auto in_rules = only_in(Dialect::Rules);
constexpr auto percent = in_rules >> token(Token::Percent);
constexpr auto figure = suffixed(Syntax::Percent, number, percent);
constexpr auto signed_number =
    node(Syntax::Negative, token(Token::Minus) >> must("a number", figure)) | -token(Token::Plus) >> figure;
constexpr auto value =
    must("a value", word | signed_number | truth | leaf(Syntax::Variable, Token::Variable));

constexpr auto bracketed(auto item) {
  const auto items = nested(item % comma);
  return token(Token::Open) >> items >> must("`,` or `)`", token(Token::Close)) |
         token(Token::OpenSquare) >> items >> must("`,` or `]`", token(Token::CloseSquare));
}

constexpr auto arguments = bracketed(must("an argument", sum));
constexpr auto name = chain(Syntax::Applied, word >> -arguments);
constexpr auto position_of = keyword("position") >> keyword("of") >> token(Token::Word);
constexpr auto position = &(position_of >> token(Token::Open)) >>
                          node(Syntax::Applied, node(Syntax::Word, position_of) >> arguments);
constexpr auto condition = must("a condition", formula);
constexpr auto operand = must("a number or a name", factor);

constexpr auto any_keyword(auto... words) { return (keyword(words) | ...); }
// A word of the table of functions.
constexpr auto spelling(Notation notation) {
  return Custom([=](TokenIterator& at, Builder& /*builder*/, auto /*parse*/) {
    if (at->token != Token::Word || find_function(notation, at->text()) == nullptr) return false;
    ++at;
    return true;
  });
}

// One of the words, where `then` follows.
constexpr auto keyword_before(std::string_view then, auto words) {
  return &(words >> keyword(then)) >> node(Syntax::Keyword, token(Token::Word)) >> keyword(then);
}

constexpr auto conditions = must("`(`", bracketed(condition));
constexpr auto threshold(Syntax kind, auto start) {
  return node(kind, start >> must("a count", number) >> must("`of`", keyword("of")) >> conditions);
}
constexpr auto any_sum = must("a number or a name", sum);
constexpr auto item = node(Syntax::Item, any_sum >> -(keyword("where") >> condition));

constexpr auto is_average = keyword("average") >> &(keyword("of") >> token(Token::Open));
// The braces are parsed where they stand, inside the token.
constexpr auto filled_text = Custom([](TokenIterator& at, Builder& builder, auto parse) {
  if (at->token != Token::Quoted) return false;
  const TokenIterator whole = at;
  const std::string_view quoted = whole->text();
  const char* const end = whole->end - (quoted.ends_with('"') ? 1 : 3);
  for (const char* piece = whole->begin + (quoted.starts_with('"') ? 1 : 3);; piece = at->end) {
    const char* const brace = std::find(piece, end, '{');
    builder.adopt(Syntax::Piece, builder.tree->roots.size(), piece, brace);
    if (brace == end) break;
    at = TokenIterator(brace + 1);
    parse(nested(any_sum));
    if (at->text() != "}" || at->end > end)
      throw Unexpected{at->end > end ? whole : at, "`}` inside the quotes"};
  }
  at = std::next(whole);
  return true;
});
constexpr x3::rule<class PrimaryTag> primary = "primary";
constexpr auto shortened_text =
    chain(Syntax::Without, primary >> *(in_rules >> keyword("without") >> must("a text", primary)));
constexpr auto characters = &keyword("characters") >>
                            node(Syntax::Characters, attempt(keyword("characters") >> nested(sum) >>
                                                             keyword("to") >> nested(sum) >> keyword("of")) >>
                                                         must("a text", nested(shortened_text)));
// In `certainty of x = 0.5`, the number is what the certainty is compared with.
constexpr auto named_value = &(token(Token::Equal) >>
                               (token(Token::Word) | token(Token::Quoted) | token(Token::Variable))) >>
                             leaf(Syntax::Equal, Token::Equal) >> value;
constexpr auto weighed = token(Token::Open) >> nested(condition) >> must("`)`", token(Token::Close)) |
                         chain(Syntax::Comparison, must("a name", name) >> -named_value);
constexpr auto plus = leaf(Syntax::Plus, Token::Plus) | leaf(Syntax::Minus, Token::Minus);
constexpr x3::rule<class ProductTag> product = "product";
constexpr auto time_unit = in_rules >> node(Syntax::Keyword, spelling(Notation::Duration));
// After `days from a to b`, `+ 1` adds to the count, and `+ 1 month` to the date.
constexpr auto moved_operand =
    chain(Syntax::Sum, operand >> *attempt(plus >> node(Syntax::Duration, product >> time_unit)));
constexpr x3::rule<class PhraseTag> phrase = "phrase";
constexpr auto phrase_def =
    characters |
    node(Syntax::Filled, &(keyword("text") >> token(Token::Quoted)) >> keyword("text") >> filled_text) |
    threshold(Syntax::AtMostOf, keyword("at") >> keyword("most")) |
    threshold(Syntax::ExactlyOf, keyword("exactly") >> &token(Token::Number)) |
    node(Syntax::ValueOf, in_rules >> keyword("value") >> keyword("of") >> must("a name", name)) |
    node(Syntax::Count, keyword("count") >> keyword("of") >> conditions) |
    node(Syntax::Certainty, keyword("certainty") >> keyword("of") >> weighed) |
    node(Syntax::Gather, (keyword_before("of", any_keyword("sum", "least", "greatest") | is_average) |
                          keyword_before("known", keyword("first")) >> must("`of`", keyword("of"))) >>
                             must("`(`", bracketed(item))) |
    node(Syntax::Of, keyword_before("of", spelling(Notation::Of)) >> nested(operand)) |
    node(Syntax::FromTo, keyword_before("from", spelling(Notation::FromTo)) >> nested(any_sum) >>
                             must("`to`", keyword("to")) >> nested(moved_operand));
constexpr auto two_words = next_is([](const TokenIterator& at) {
  if (at->token != Token::Word) return false;
  const Token next = std::next(at)->token;
  return (next >= Token::Word && next <= Token::Variable) ||
         (next == Token::Open && is_word(at->text(), "characters"));
});

constexpr auto primary_def = threshold(Syntax::Threshold, keyword("at") >> keyword("least")) |
                             two_words >> (position | in_rules >> phrase) | name | number | truth |
                             leaf(Syntax::Variable, Token::Variable) |
                             token(Token::Open) >> nested(condition) >> must("`)`", token(Token::Close)) |
                             token(Token::Plus) >> number;
constexpr auto factor_def =
    node(Syntax::Negative, token(Token::Minus) >> nested(operand)) |
    chain(Syntax::Power, suffixed(Syntax::Percent,
                                  suffixed(Syntax::AsNumber, shortened_text,
                                           in_rules >> keyword("as") >> must("`number`", keyword("number"))),
                                  percent) >>
                             -(in_rules >> token(Token::Caret) >> nested(operand)));

constexpr auto after_percent = next_is([](const TokenIterator& at) { return at.consumed()[-1] == '%'; });
constexpr auto times = leaf(Syntax::Times, Token::Times) | leaf(Syntax::Divide, Token::Divide) |
                       in_rules >> (node(Syntax::Modulo, keyword("mod")) |
                                    after_percent >> node(Syntax::Times, keyword("of")));

constexpr auto product_def = chain(Syntax::Product, factor >> *(times >> operand));

constexpr auto rounding = in_rules >> keyword("rounded") >>
                          -node(Syntax::Keyword, any_keyword("up", "down") |
                                                     keyword("half") >> must("`even`", keyword("even")) |
                                                     keyword("toward") >> must("`zero`", keyword("zero"))) >>
                          -(keyword("to") >> figure);
constexpr auto sum_def = suffixed(
    Syntax::Rounded,
    chain(Syntax::Sum,
          product >> *(plus >> must("a number or a name", suffixed(Syntax::Duration, product, time_unit)))),
    rounding);

constexpr auto sign = leaf(Syntax::Unequal, Token::Unequal) | leaf(Syntax::Equal, Token::Equal) |
                      leaf(Syntax::Less, Token::Less) | leaf(Syntax::AtMost, Token::AtMost) |
                      leaf(Syntax::Greater, Token::Greater) | leaf(Syntax::AtLeast, Token::AtLeast);
constexpr auto text_test = in_rules >>
                           (node(Syntax::StartsWith, keyword("starts") >> must("`with`", keyword("with"))) |
                            node(Syntax::EndsWith, keyword("ends") >> must("`with`", keyword("with"))) |
                            node(Syntax::Contains, keyword("contains")));
constexpr auto comparator = sign | text_test | node(Syntax::Unequal, keyword("is") >> token(Token::Not)) |
                            node(Syntax::Equal, keyword("is"));
constexpr auto membership = node(Syntax::In, keyword("in") >> bracketed(value)) |
                            node(Syntax::NotIn, token(Token::Not) >> keyword("in") >> bracketed(value));
constexpr auto money = only_in(Dialect::Facts) >>
                       node(Syntax::Word, -token(Token::Minus) >> token(Token::Money));
constexpr auto presence = in_rules >> keyword("has") >>
                          must("`a value` or `no value`", node(Syntax::Keyword, any_keyword("a", "no"))) >>
                          must("`value`", keyword("value"));
constexpr auto comparison = suffixed(
    Syntax::Present,
    chain(Syntax::Comparison, sum >> -(comparator >> must("a value", money | sum) | membership)), presence);
constexpr auto variable = leaf(Syntax::Variable, Token::Variable);
constexpr auto interval = in_rules >> &(token(Token::Variable) >> keyword("from")) >>
                          node(Syntax::Interval,
                               variable >> keyword("from") >> any_sum >> must("`to`", keyword("to")) >>
                                   any_sum >>
                                   -(keyword("by") >>
                                     must("a step, such as `7` or `1 month`",
                                          !(any_keyword("day", "week", "month", "year") >> !keyword("of")) >>
                                              suffixed(Syntax::Duration, product, time_unit))));
constexpr auto certainty = keyword("with") >> keyword("certainty") >>
                           must("a number from -1 to 1", signed_number);

constexpr auto negation_def =
    node(Syntax::Not, token(Token::Not) >> nested(must("a condition", negation))) | interval | comparison;

// A shortcut past four levels of the grammar, for what large bases consist of.
constexpr auto lone_word = Custom([](TokenIterator& at, Builder& builder, auto /*parse*/) {
  if (at->token != Token::Word) return false;
  const TokenIterator after = std::next(at);
  if (after->token < Token::If || after->token > Token::Or) return false;
  builder.adopt(Syntax::Word, builder.tree->roots.size(), at->begin, at->end);
  at = after;
  return true;
});

// Another, past the rest of them: names joined by `and`, where `end` follows.
constexpr auto words_before(Token end) {
  return attempt(
      chain(Syntax::And, leaf(Syntax::Word, Token::Word) % token(Token::And)) >>
      Custom([=](TokenIterator& at, Builder& /*builder*/, auto /*parse*/) { return at->token == end; }));
}

constexpr auto joined_by(Syntax kind, Token joiner, auto member) {
  return chain(kind, member >> *(token(joiner) >> must("a name or a condition", member)));
}

constexpr auto declared = must("a name", name);
// `add` may be a name as well. Before a word or a bracket, only the `to` tells.
constexpr auto may_add = Custom([](TokenIterator& at, Builder& builder, auto /*parse*/) {
  if (builder.depth != 0 || !is_word(at->text(), "add")) return false;
  return !std::next(at).starts_line() || !starts_statement(*std::next(at));
});
constexpr auto addition = in_rules >> may_add >>
                          node(Syntax::Add,
                               (keyword("add") >> &(token(Token::Number) | token(Token::Variable)) >> sum >>
                                    must("`to`", keyword("to")) |
                                attempt(keyword("add") >> nested(sum) >> keyword("to"))) >>
                                   declared);

constexpr x3::rule<class MemberTag> member = "member";
constexpr x3::rule<class ConjunctionTag> conjunction = "conjunction";
constexpr auto member_def = addition | chain(Syntax::Weighed, negation >> -certainty);
constexpr auto conjunction_def = joined_by(Syntax::And, Token::And, lone_word | member);
constexpr auto formula_def =
    joined_by(Syntax::Iff, Token::Iff,
              joined_by(Syntax::Implies, Token::Implies, joined_by(Syntax::Or, Token::Or, conjunction)));

BOOST_SPIRIT_DEFINE(formula, conjunction, member, negation, sum, product, factor, primary, phrase)

constexpr auto fact = must("a fact", formula);
constexpr auto sheet =
    -(&(keyword("sheet") >> token(Token::Quoted)) >> node(Syntax::Sheet, keyword("sheet") >> text));
constexpr auto from_file = &(keyword("from") >> token(Token::Quoted)) >>
                           node(Syntax::From, keyword("from") >> text >> sheet);
constexpr auto expectation = suffixed(Syntax::Within, fact, keyword("within") >> must("a number", figure));
constexpr auto prose = leaf(Syntax::Markdown, Token::LongText) | text;
constexpr auto unit = node(Syntax::Unit, keyword("unit") >> text >> -(keyword("plural") >> text));
constexpr auto means = node(Syntax::Means, keyword("means") >> text >> -(keyword("else") >> text));
constexpr auto advice = node(Syntax::Advice, keyword("advice") >> prose >> -(keyword("else") >> prose));
constexpr auto because = node(Syntax::Because, keyword("because") >> prose);
constexpr auto hint = node(Syntax::Hint, keyword("hint") >> prose);
constexpr auto hidden = node(Syntax::Hidden, keyword("hidden"));

constexpr auto unless = -node(Syntax::Unless, token(Token::Unless) >> condition);
constexpr auto if_then =
    node(Syntax::If, token(Token::If) >> (words_before(Token::Then) | condition) >>
                         must("`then`", token(Token::Then)) >>
                         (words_before(Token::If) | must("a conclusion", formula)) >> unless);

// Its cells are read later, with those of a table from a file.
constexpr auto row = Custom([](TokenIterator& at, Builder& builder, auto /*parse*/) {
  if (!at->text().starts_with('|')) return false;
  const char* const end = at->begin + std::strcspn(at->begin, "\n");
  builder.adopt(Syntax::Row, builder.tree->roots.size(), at->begin, end);
  at = TokenIterator(end);
  return true;
});
constexpr auto ignoring = -node(Syntax::Ignoring, keyword("ignoring") >> text % comma);
constexpr auto table =
    node(Syntax::Table,
         keyword("table") >> -node(Syntax::Keyword, any_keyword("first", "add")) >> -hidden >>
             (keyword("from") >> text >> sheet >> ignoring |
              ignoring >> must("a row that starts with `|`", +row) >> must("`end`", keyword("end"))) >>
             -hidden);
constexpr auto starts_table =
    &(keyword("table") >>
      (any_keyword("first", "from", "ignoring", "hidden") | -keyword("add") >> token(Token::Or) |
       keyword("add") >> any_keyword("from", "ignoring", "hidden")));
constexpr auto link =
    must("`if` or a conclusion",
         if_then | starts_table >> table | node(Syntax::Then, -token(Token::Then) >> formula >> unless));
constexpr auto beaten = &(keyword("to") >>
                          (token(Token::Word) | token(Token::Quoted) | token(Token::Number))) >>
                        keyword("to") >>
                        node(Syntax::Label, must("the name of a rule", word | number) % comma);

constexpr x3::rule<class RuleTag> rule_body = "rule";
constexpr auto rule_body_def =
    if_then | node(Syntax::Never, keyword("never") >> condition) |
    node(Syntax::Always, keyword("always") >> condition) | table |
    node(Syntax::Otherwise, keyword("otherwise") >> link) |
    node(Syntax::Exception, keyword("exception") >> -beaten >> link) |
    node(Syntax::Then,
         &keyword("add") >> (addition | keyword("add") >> any_sum >> must("`to`", keyword("to"))) >> unless);
BOOST_SPIRIT_DEFINE(rule_body)
constexpr auto label = node(Syntax::Label, keyword("rule") >> must("the rule's name", word | number) >>
                                               must("`:`", token(Token::Colon)));
constexpr auto rule =
    chain(Syntax::Annotated,
          (rule_body | label >> must("`if`, `never`, `always` or `table`", rule_body)) >> -because);

constexpr auto bound = must("a number", signed_number);
constexpr auto range(auto end) { return -(keyword("from") >> end >> must("`to`", keyword("to")) >> end); }
constexpr auto values = bracketed(value) | value % comma;
constexpr auto type =
    node(Syntax::Range, keyword("number") >> range(bound)) |
    node(Syntax::WholeRange, keyword("whole") >> must("`number`", keyword("number")) >> range(bound)) |
    node(Syntax::DateRange, keyword("date") >> range(must("a date", leaf(Syntax::Word, Token::Word)))) |
    node(Syntax::OneOf, keyword("one") >> must("`of`", keyword("of")) >> values) |
    node(Syntax::Text, keyword("text")) |
    node(Syntax::List,
         keyword("list") >> -(keyword("of") >> values | node(Syntax::Keyword, keyword("numbered"))));
constexpr auto ask_part = type | unit | node(Syntax::Default, keyword("default") >> value) |
                          node(Syntax::Question, leaf(Syntax::Quoted, Token::Quoted)) | means | hint |
                          node(Syntax::Fixed, keyword("fixed")) |
                          node(Syntax::OverTime, keyword("over") >> must("`time`", keyword("time")));

constexpr auto parameter_type =
    node(Syntax::Range, keyword("number") | keyword("whole") >> must("`number`", keyword("number"))) |
    node(Syntax::DateRange, keyword("date")) | node(Syntax::Text, keyword("text")) |
    node(Syntax::OneOf, keyword("one") >> must("`of`", keyword("of")) >>
                            (bracketed(value) | value % (comma >> !token(Token::Variable))));
constexpr auto head =
    node(Syntax::Head, must("the function's name", word) >>
                           must("`(` and its parameters",
                                bracketed(must("a parameter, such as `?x`", variable) >> -parameter_type)));
constexpr auto definition =
    node(Syntax::Define, keyword("define") >>
                             node(Syntax::Term, head >> *(unit | means | advice | hidden)) % comma >>
                             -token(Token::Colon));

constexpr auto presentation =
    node(Syntax::Title, keyword("title") >> text) | node(Syntax::Intro, keyword("intro") >> prose) |
    node(Syntax::NothingFound, keyword("nothing") >> must("`found`", keyword("found")) >> text >>
                                   -node(Syntax::Advice, keyword("advice") >> prose)) |
    node(Syntax::Section,
         keyword("section") >> text >> *(hint | node(Syntax::Together, keyword("together"))));

constexpr auto statement =
    (rule | node(Syntax::Fact, keyword("fact") >> fact % comma >> -from_file) |
     node(Syntax::Ask, keyword("ask") >> declared >> *ask_part) |
     node(Syntax::Term, keyword("term") >> declared >> -node(Syntax::Valued, token(Token::Equal) >> value) >>
                            *(unit | means | advice | hidden)) |
     node(Syntax::Goal, keyword("goal") >> declared >>
                            *(unit | means | advice | node(Syntax::When, keyword("when") >> condition))) |
     node(Syntax::Let, keyword("let") >> declared >> must("`=`", token(Token::Equal)) >> must("a sum", sum) >>
                           *(unit | means | because | hidden)) |
     node(Syntax::ForEach,
          keyword("for") >> must("`each`", keyword("each")) >> condition >> -token(Token::Colon)) |
     definition | node(Syntax::End, keyword("end")) |
     node(Syntax::Test,
          keyword("test") >> text >> -node(Syntax::Given, keyword("given") >> (from_file | fact) % comma) >>
              node(Syntax::Expect, must("`expect`", keyword("expect")) >> expectation % comma)) |
     presentation | node(Syntax::Language, keyword("language") >> must("a language, such as `de`", word)) |
     node(Syntax::Include, keyword("include") >> text) |
     node(Syntax::CaseSensitive, keyword("case") >> keyword("sensitive")));

constexpr auto line_end =
    next_is([](const TokenIterator& at) { return at->token == Token::End || at.starts_line(); });
constexpr auto listed_fact = fact >> must("`,` or a new line", comma | token(Token::Stop) | line_end);
constexpr auto sentence(Syntax kind) {
  return node(kind, must("a formula", formula)) >>
         must("`;`", token(Token::Stop) | &keyword("ask") | line_end);
}
constexpr auto in_cell = node(Syntax::Item, any_sum);
constexpr auto cell_limit =
    node(Syntax::Comparison,
         (sign | &(token(Token::Word) >> -keyword("with") >> token(Token::Quoted)) >> text_test) >> in_cell);
constexpr auto cell_alternatives = chain(
    Syntax::Or, (chain(Syntax::And, cell_limit >> -(token(Token::And) >> must("a comparison", cell_limit))) |
                 suffixed(Syntax::Range, in_cell, keyword("to") >> in_cell)) %
                    comma);
constexpr auto perhaps_negated(auto parser) {
  return node(Syntax::Not, token(Token::Not) >> parser) | parser;
}
constexpr auto whole_cell(auto parser) { return parser >> must("the end of the cell", token(Token::End)); }

constexpr auto lone_formula = node(Syntax::Query, must("a formula", formula)) >> -token(Token::Stop) >>
                              must("the end of the formula", token(Token::End));

}  // namespace
}  // namespace grammar

namespace {

constexpr std::size_t kCellsInBatch = 1U << 15U;

bool is_keyword(const TokenIterator& at, std::string_view word) {
  return at->token == Token::Word && is_word(at->text(), word);
}

}  // namespace

Parser::Parser(const SourceFile& file, Dialect dialect)
    : file_(&file), dialect_(dialect), at_(file.text.c_str()) {}

bool Parser::read(SyntaxTree& tree, std::vector<Fault>& faults) {
  tree.file = file_;
  tree.cells.clear();
  tree.memos.clear();
  tree.roots.clear();
  if (at_->token == Token::End) return false;
  while (at_->token != Token::End && tree.cells.size() < kCellsInBatch && faults.size() <= kMaxErrors) {
    const char* start = at_->begin;
    const std::size_t cells = tree.cells.size();
    const std::size_t roots = tree.roots.size();
    try {
      read_statement(tree);
    } catch (const grammar::Unexpected& unexpected) {
      tree.cells.resize(cells);
      tree.roots.resize(roots);
      faults.push_back(syntax_error(*file_, unexpected.at, unexpected.wanted));
      skip_statement(start, unexpected.at->begin);
    }
  }
  return true;
}

void Parser::read_statement(SyntaxTree& tree) {
  using namespace grammar;  // NOLINT(*-using-namespace): the grammar reads best without prefixes
  Builder builder{&tree, dialect_ >= Dialect::Formula ? Dialect::Rules : dialect_};
  const auto run = [&](const auto& parser) {
    // `x3::with` would copy the whole grammar for each statement.
    parser.parse(at_, TokenIterator(), x3::make_context<Builder>(builder), x3::unused, x3::unused);
  };
  if (dialect_ == Dialect::Heading) {
    run(whole_cell(perhaps_negated(in_cell)));
  } else if (dialect_ == Dialect::Test) {
    run(whole_cell(perhaps_negated(cell_alternatives)));
  } else if (dialect_ == Dialect::Result) {
    run(whole_cell(chain(Syntax::Weighed, in_cell >> -certainty)));
  } else if (at_->token == Token::Stop || (dialect_ == Dialect::Facts && at_->token == Token::Comma)) {
    ++at_;
  } else if (dialect_ == Dialect::Rules) {
    static const auto whole = must(kStatement, statement);
    run(whole);
  } else if (dialect_ == Dialect::Facts) {
    run(listed_fact);
  } else if (dialect_ == Dialect::Formula) {
    run(lone_formula);
  } else if (is_keyword(at_, "tell") || is_keyword(at_, "ask")) {
    asking_ = is_keyword(at_++, "ask");
    if (at_->token == Token::Colon) ++at_;
  } else {
    run(sentence(asking_ ? Syntax::Query : Syntax::Always));
  }
}

// Goes on where a statement is likely to start, so that one slip gives one error.
void Parser::skip_statement(const char* start, const char* fault) {
  bool after_stop = false;
  for (at_ = TokenIterator(start); at_->token != Token::End; ++at_) {
    if (at_->begin != start && at_->begin >= fault && dialect_ < Dialect::Formula) {
      const bool fresh = after_stop || at_.starts_line();
      if (fresh && (dialect_ != Dialect::Rules || starts_statement(*at_))) return;
    }
    after_stop = at_->token == Token::Stop;
  }
}

SyntaxTree parse(const SourceFile& file, Dialect dialect, Diagnostics& report) {
  Parser parser(file, dialect);
  SyntaxTree whole{&file};
  std::vector<Fault> faults;
  for (SyntaxTree batch; parser.read(batch, faults); faults.clear()) {
    for (const Fault& fault : faults) fault.report_to(report);
    const auto moved = [shift = size32(whole.cells)](std::uint32_t index) {
      return index == kNone ? kNone : index + shift;
    };
    for (const auto& cell : batch.cells)
      whole.cells.push_back({cell.span, moved(cell.first), moved(cell.next), cell.kind});
    for (const std::uint32_t root : batch.roots) whole.roots.push_back(moved(root));
  }
  return whole;
}

}  // namespace hornbook
