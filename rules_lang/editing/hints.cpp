#include "rules_lang/editing/hints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rules_lang/editing/keywords.hpp"
#include "rules_lang/syntax/lexer.hpp"
#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostRulesShown = 10;
constexpr std::size_t kMostCompletions = 300;

std::string summary_of(const KnowledgeBase& kb, const Mention& mention) {
  constexpr std::array kTypes{"", "yes or no", "a number", "a choice or a text", "a date"};
  if (mention.symbol.arity != 0) {
    const std::uint32_t id = kb.find_predicate(mention.text, mention.symbol.arity);
    if (id == kNone) return {};
    const Predicate& relation = kb.predicates[id];
    if (relation.list != kNone) return "a list";
    return fmt::format("{}, with {}", kTypes.at(static_cast<std::size_t>(relation.type)),
                       counted(relation.arity, "argument"));
  }
  const Atom atom = kb.find({mention.text});
  if (atom == kNone) return {};
  const AtomInfo& info = kb.atoms[atom];
  return fmt::format("{}{}{}", kTypes.at(static_cast<std::size_t>(info.type)), info.input ? "; an input" : "",
                     info.goal ? "; a goal" : "");
}

// A long table shows its start.
std::string excerpt(std::string_view statement) {
  constexpr std::size_t kMostLines = 12;
  std::size_t end = 0;
  for (std::size_t lines = 0; lines < kMostLines && end != std::string_view::npos; ++lines)
    end = statement.find('\n', end + 1);
  return shortened(statement.substr(0, end), 2000) + (end == std::string_view::npos ? "" : "\n…");
}

// The tokens of one line, up to the word that is being typed.
struct Typing {
  explicit Typing(std::string_view start) : line(start), word_begin(line.size()) {
    const char* end = line.data();
    for (TokenIterator at(line.c_str()); at->token != Token::End; end = at++->end) before.push_back(*at);
    is_in_comment = std::string_view(end).find_first_of("#/") != std::string_view::npos;
    if (before.empty() || end != line.data() + line.size()) return;
    const Lexeme last = before.back();
    if (last.token == Token::Unclosed) {
      const std::size_t brace = line.find_last_of("{}");
      is_in_braces = brace != std::string::npos && line[brace] == '{' && &line[brace] > last.begin;
      is_in_comment = !is_in_braces;
      if (is_in_braces) word_begin = brace + 1;
    } else if (last.token == Token::Word || is_letter_or_digit(static_cast<unsigned char>(*last.begin))) {
      word_begin = static_cast<std::size_t>(last.begin - line.data());
      before.pop_back();
    }
  }
  Typing(const Typing&) = delete;

  // The name before `=`, `!=`, `is` or `in (…`, if that is what comes before the word.
  std::string compared() const {
    auto at = before.rbegin();
    const auto skip = [&](auto test) { return at != before.rend() && test(*at) && (++at, true); };
    const auto token = [](Token wanted) { return [=](const Lexeme& each) { return each.token == wanted; }; };
    const auto word = [](const char* wanted) {
      return [=](const Lexeme& each) { return is_word(each.text(), wanted); };
    };
    while (skip(token(Token::Comma)) && at != before.rend()) ++at;
    if (skip(token(Token::Open))) {
      if (!skip(word("in"))) return {};
      skip(token(Token::Not));
    } else {
      at = before.rbegin();
      skip(token(Token::Not));
      if (!skip(token(Token::Equal)) && !skip(token(Token::Unequal)) && !skip(word("is"))) return {};
    }
    if (skip(token(Token::Close))) {
      at = std::find_if(at, before.rend(), token(Token::Open));
      skip(token(Token::Open));
    }
    if (at == before.rend()) return {};
    return at->token == Token::Quoted ? unquoted(at->text()) : std::string(at->text());
  }

  std::string line;
  std::vector<Lexeme> before;
  std::size_t word_begin;
  bool is_in_comment = false;  // or in a text
  bool is_in_braces = false;
};

// In a row of a table, the key of the name that heads the column; else empty.
std::string heading_over(const WordIndex& index, const SourceFile& file, std::size_t line_start,
                         std::string_view typed) {
  if (!trimmed(typed).starts_with('|')) return {};
  const std::string_view text = file.text;
  std::size_t top = line_start;
  while (top > 1 && trimmed(text.substr(text.rfind('\n', top - 2) + 1)).starts_with('|'))
    top = text.rfind('\n', top - 2) + 1;
  if (top == line_start) return {};
  std::string_view cell = text.substr(top, text.find('\n', top) - top);
  for (auto bars = std::ranges::count(typed, '|'); bars != 0; --bars) cell.remove_prefix(cell.find('|') + 1);
  const std::string heading(cell.substr(0, cell.find('|')));
  TokenIterator at(heading.c_str());
  if (at->token == Token::Then) ++at;
  return index.key(at->token == Token::Quoted ? unquoted(at->text()) : std::string(at->text()));
}

}  // namespace

Description describe(const WordIndex& index, const KnowledgeBase* types, const Mention& mention) {
  Description found{
      mention.symbol.kind == Symbol::Kind::Name && types != nullptr ? summary_of(*types, mention) : ""};
  if (mention.symbol.kind == Symbol::Kind::Value && !mention.symbol.owner.empty())
    found.summary = "a value of " + mention.symbol.owner;
  std::set<std::uint32_t> shown;
  std::size_t more = 0;
  for (const Mention* each : index.of(mention.symbol)) {
    if (each->role == Mention::Role::Used || !shown.insert(each->statement.begin).second) continue;
    const std::uint32_t start = each->statement.begin;
    const std::string text = excerpt(index.sources.text(each->statement));
    if (each->role == Mention::Role::Declared) {
      found.declarations.push_back(text);
    } else if (found.rules.size() < kMostRulesShown) {
      found.rules.push_back(
          fmt::format("# {}:{}\n{}", index.sources.file_at(start).name, index.sources.line(start), text));
    } else {
      ++more;
    }
  }
  if (more != 0) found.rules.push_back(fmt::format("# and {} more", more));
  return found;
}

Completions complete(const WordIndex& index, std::uint32_t offset) {
  const SourceFile& file = index.sources.file_at(offset);
  const std::string_view before = file.at({file.start, offset});
  const std::size_t line_start = before.rfind('\n') + 1;
  const Typing typing(before.substr(line_start));
  const std::string start = folded(typing.line.substr(typing.word_begin));
  Completions found{{file.start + static_cast<std::uint32_t>(line_start + typing.word_begin), offset}};
  if (typing.is_in_comment) return found;
  std::set<std::string> offered;
  const auto offer = [&](const std::string& text, Completions::Kind kind) {
    if (folded(text).find(start) == std::string::npos || !offered.insert(index.key(text)).second) return;
    found.is_cut = found.items.size() == kMostCompletions;
    if (!found.is_cut)
      found.items.push_back(
          {kind == Completions::Kind::Keyword || typing.is_in_braces ? text : written_word(text), kind});
  };
  const auto offer_all = [&](Symbol::Kind wanted, const std::string& owner, Completions::Kind kind) {
    for (const Mention& each : index.mentions) {
      const bool is_being_typed = each.span.begin == found.replaced.begin;
      if (each.symbol.kind == wanted && each.symbol.owner == owner && !is_being_typed) offer(each.text, kind);
    }
  };
  const std::size_t count = typing.before.size();
  if (count >= 2 && is_word(typing.before[count - 2].text(), "exception") &&
      is_word(typing.before.back().text(), "to")) {
    offer_all(Symbol::Kind::Label, "", Completions::Kind::Label);
    return found;
  }
  std::string owner = heading_over(index, file, line_start, typing.line);
  if (owner.empty()) owner = index.key(typing.compared());
  if (!owner.empty() && !typing.is_in_braces) offer_all(Symbol::Kind::Value, owner, Completions::Kind::Value);
  if (!found.items.empty()) return found;
  for (const char* keyword : typing.is_in_braces ? std::span<const char* const>() : kKeywords)
    offer(keyword, Completions::Kind::Keyword);
  for (const Function& row : typing.is_in_braces ? std::span<const Function>() : functions()) {
    if (!row.is_reserved) offer(std::string(row.spelling), Completions::Kind::Keyword);
  }
  offered.clear();
  offer_all(Symbol::Kind::Name, "", Completions::Kind::Name);
  return found;
}

std::optional<Correction> correction_in(std::string_view marked, std::string_view hint) {
  constexpr std::string_view kLead = "did you mean `";
  if (!hint.starts_with(kLead)) return std::nullopt;
  hint.remove_prefix(kLead.size());
  std::string_view meant = hint.substr(0, std::min(hint.find("`?"), hint.find("`, with")));
  if (meant.ends_with("_)")) meant = meant.substr(0, meant.rfind('('));
  const std::string text(marked);
  std::optional<Correction> best;
  std::size_t fewest = std::string::npos;
  for (TokenIterator at(text.c_str()); at->token != Token::End; ++at) {
    if (at->token != Token::Word && at->token != Token::Quoted && at->token != Token::Number) continue;
    const std::string word = at->token == Token::Quoted ? unquoted(at->text()) : std::string(at->text());
    const std::string folder = at->token == Token::Quoted && meant.find('/') == std::string_view::npos
                                   ? word.substr(0, word.rfind('/') + 1)
                                   : "";
    NearestWord nearest(word.substr(folder.size()));
    nearest.consider(meant);
    if (word == meant || !nearest.is_close() || nearest.slips() >= fewest) continue;
    fewest = nearest.slips();
    const bool stays_bare = meant.starts_with('"') || is_keyword(meant) || Number::parse(meant);
    best = {marked.substr(static_cast<std::size_t>(at->begin - text.data()), at->text().size()),
            stays_bare ? std::string(meant) : written_word(folder + std::string(meant))};
  }
  return best;
}

}  // namespace hornbook
