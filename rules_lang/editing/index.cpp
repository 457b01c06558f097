#include "rules_lang/editing/index.hpp"

#include <algorithm>

#include "rules_lang/check/expressions.hpp"
#include "rules_lang/rule_reader.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/tables.hpp"
#include "support/interruption.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using MentionRole = Mention::Role;

Span inside_quotes(Node word) {
  if (!word.is(Syntax::Quoted)) return word.span();
  return {word.span().begin + (word.source().starts_with('"') ? 1 : 3),
          word.span().end - (word.source().ends_with('"') ? 1 : 3)};
}

bool is_in_word(std::string_view text, std::size_t at) {
  return at < text.size() && (!is_ascii(text[at]) || is_letter_or_digit(static_cast<char32_t>(text[at])) ||
                              text[at] == '_' || text[at] == '?');
}

// Whether a word that stands from `begin` to `end` is not part of a longer one.
bool stands_alone(std::string_view text, std::size_t begin, std::size_t end) {
  const auto goes_on = [&](std::size_t next, std::size_t beyond) {
    return is_in_word(text, next) || (next < text.size() && text[next] == '-' && is_in_word(text, beyond));
  };
  return !goes_on(begin - 1, begin - 2) && !goes_on(end, end + 1);
}

class Indexer {
 public:
  Indexer(WordIndex& index, const KnowledgeBase* types) : index_(&index), types_(types) {}

  void read(const SourceFile& file, std::size_t depth) {
    seen_.insert(normal_path(file.path));
    for_each_statement(file, [&](Node statement) {
      index_->keeps_case = index_->keeps_case || statement.is(Syntax::CaseSensitive);
      statement_ = statement.span();
      note_statement(statement);
      walk(statement, MentionRole::Used);
      if (!statement.is(Syntax::Include) || depth == kMaxIncludeDepth) return;
      if (seen_.contains(normal_path(path_named(statement.first(), index_->sources)))) return;
      if (const SourceFile* included = open(statement.first())) read(*included, depth + 1);
    });
  }

 private:
  template <class Take>
  static void for_each_statement(const SourceFile& file, Take take) {
    Parser parser(file, Dialect::Rules);
    std::vector<Fault> faults;
    for (SyntaxTree tree; parser.read(tree, faults); faults.clear()) {
      stop_if_interrupted();
      for (const std::uint32_t root : tree.roots) take(Node(tree, root));
    }
  }

  // The compiler reports one that cannot be read.
  const SourceFile* open(Node name) {
    try {
      return &read_named_file(name, index_->sources, {});
    } catch (const Fault&) {
      return nullptr;
    } catch (const InputError&) {
      return nullptr;
    }
  }

  void note_statement(Node statement) {
    Statement noted{.span = statement.span()};
    if (statement.is(Syntax::Annotated)) {
      statement = statement.first();
      if (statement.is(Syntax::Label))
        noted.name = inside_quotes(std::exchange(statement, statement.next()).first());
    }
    if (statement.is(Syntax::Otherwise) || statement.is(Syntax::Exception)) statement = statement.last();
    if (statement.is(Syntax::Define)) statement = statement.first();
    noted.kind = statement.kind();
    if (noted.kind >= Syntax::Ask && noted.kind <= Syntax::Test && !statement.part(Syntax::Valued))
      noted.name = statement.first().first() ? statement.first().span() : inside_quotes(statement.first());
    index_->statements.push_back(noted);
  }

  void add(Node word, Symbol symbol, MentionRole role) {
    Mention mention{inside_quotes(word), std::move(symbol), word.text(), role, statement_};
    if (const std::size_t space = mention.text.rfind(' ');
        word.is(Syntax::Word) && mention.symbol.arity != 0 && space != std::string::npos) {
      mention.span.begin += static_cast<std::uint32_t>(space + 1);  // `position of child`
      mention.text.erase(0, space + 1);
    }
    mention.symbol.key = mention.symbol.kind == Symbol::Kind::File
                             ? normal_path(path_named(word, index_->sources))
                             : index_->key(mention.text);
    if (!is_in_table_) return index_->mentions.push_back(std::move(mention));
    // Its span is in the row as that is quoted, which leads back to the cell alone.
    const Span cell = index_->sources.as_written(word.span());
    const std::string_view text = index_->sources.text(cell);
    const std::string_view written = index_->sources.text(mention.span);
    for (std::size_t at = text.find(written); at < text.size() && !written.empty();
         at = text.find(written, at + 1)) {
      const auto begin = cell.begin + static_cast<std::uint32_t>(at);
      mention.span = {begin, begin + size32(written)};
      if (stands_alone(text, at, at + written.size()) && in_cells_.insert(begin).second)
        index_->mentions.push_back(mention);
    }
  }

  // Unless the base has that name, it may be a date, the last word of `expect conflict`, or a list without
  // its brackets.
  void add_word(Node word, MentionRole role) {
    if (local(word) != kNone) return add(word, {.arity = function_.parameters}, role);
    if (is_known_name(word) && !types_->atoms[types_->find({word.text()})].is_list)
      return add(word, {}, role);
    if (Date::has_shape(word.source()) || (types_ != nullptr && is_word(word.source(), "conflict"))) return;
    const std::uint32_t id = types_ == nullptr ? kNone : types_->find_predicate(word.text(), 1);
    const bool lacks_argument =
        id != kNone && (types_->predicates[id].list != kNone || types_->timeline(id) != nullptr);
    add(word, {.arity = lacks_argument ? 1U : 0U}, role);
  }

  void add_name(Node name, MentionRole role) {
    if (name.is_word()) return add_word(name, role);

    if (!name.is(Syntax::Applied)) return walk(name, MentionRole::Used);
    const bool calls = is_call(name);
    const bool is_owner =
        type_of(name) != Type::Undecided && types_->predicates[relation(name)].is_given_list;
    if (!calls) add(name.first(), {.arity = name.size() - (is_owner ? 0 : 1)}, role);
    for (Node argument = name.first().next(); argument; ++argument)
      is_constant(argument) && !calls ? add(argument, {Symbol::Kind::Value}, MentionRole::Used)
                                      : walk(argument, MentionRole::Used);
  }

  bool is_constant(Node argument) const {
    return argument.is_word() &&
           (type_of(argument) == Type::Undecided ||
            (local(argument) == kNone && types_->constant_ids.id_of(argument.text()) != kNone));
  }

  // The predicate of a word that the `define` at hand gives a value; else kNone.
  std::uint32_t local(Node word) const {
    if (types_ == nullptr || function_.open_blocks == 0) return kNone;
    for (const std::string& spelt : {word.text() + "-in-" + function_.name, word.text()}) {
      const std::uint32_t id = types_->find_predicate(spelt, function_.parameters);
      if (id != kNone && types_->predicates[id].is_on_demand && !is_known_name(word)) return id;
    }
    return kNone;
  }

  std::uint32_t relation(Node name) const {
    return name.is_word() ? local(name) : types_->find_predicate(name.first().text(), name.size() - 1);
  }

  void walk_head(Node head) {
    std::size_t parameters = 0;
    for (const Node each : head) parameters += each.is(Syntax::Variable) ? 1U : 0U;
    add(head.first(), {.arity = parameters}, MentionRole::Declared);
    if (function_.open_blocks == 0) function_ = {head.first().text(), parameters, 1};
  }

  void add_value(Node value, Node name, MentionRole role) {
    if (!value.is_word() || Date::has_shape(value.source())) return;
    add(value,
        {.kind = Symbol::Kind::Value,
         .owner = name.is_name() ? index_->key((name.is_word() ? name : name.first()).text()) : ""},
        role);
  }

  bool is_call(Node name) const {
    return name.is(Syntax::Applied) && find_function(Notation::Call, name.first().source()) != nullptr &&
           type_of(name) == Type::Undecided;
  }

  bool is_known_name(Node word) const { return types_ != nullptr && types_->find({word.text()}) != kNone; }
  Type type_of(Node name) const {
    if (types_ == nullptr || !name.is_name()) return Type::Undecided;
    if (name.is_word() && is_known_name(name)) return types_->atoms[types_->find({name.text()})].type;
    return relation(name) == kNone ? Type::Undecided : types_->predicates[relation(name)].type;
  }

  void walk_comparison(Node node, MentionRole role) {
    const Node left = node.first();
    const Node sign = left.next();
    add_name(left, role);
    for (const Node value : sign) add_value(value, left, MentionRole::Used);
    const Node right = sign.next();
    if (!right) return;
    const bool has_values = (left.is_name() && !is_call(left)) || left.is(Syntax::Variable);
    const bool is_value = sign.kind() >= Syntax::Equal && right.is_word() && has_values &&
                          (!is_ordered(type_of(right)) || type_of(left) == Type::Choice) &&
                          (role == MentionRole::Concluded || types_ == nullptr || !left.is_word() ||
                           !types_->are_compared(types_->find({left.text()}), types_->find({right.text()})));
    is_value ? add_value(right, left, MentionRole::Used) : walk(right, MentionRole::Used);
  }

  // {name} and {name(?x)}
  void walk_wording(Node text) {
    const std::string_view all = text.source();
    for (std::size_t open = all.find('{'); open < all.size(); open = all.find('{', open + 1)) {
      const std::size_t close = all.find_first_of("{}", open + 1);
      if (close == std::string_view::npos || all[close] != '}') continue;
      const std::string_view inside = all.substr(open + 1, close - open - 1);
      const std::size_t bracket = inside.ends_with(')') ? inside.find('(') : std::string_view::npos;
      std::string_view word = trimmed(inside.substr(0, bracket));
      if (word.size() > 4 && word.starts_with("\\\"") && word.ends_with("\\\""))
        word = word.substr(2, word.size() - 4);
      const std::size_t arity = bracket == std::string_view::npos
                                    ? 0
                                    : 1 + static_cast<std::size_t>(std::ranges::count(inside, ','));
      const bool is_name = types_ == nullptr || (arity == 0 ? types_->find({std::string(word)})
                                                            : types_->find_predicate(word, arity)) != kNone;
      if (word.empty() || !is_name) continue;
      const auto begin = text.span().begin + static_cast<std::uint32_t>(word.data() - all.data());
      index_->mentions.push_back({{begin, begin + size32(word)},
                                  {.key = index_->key(word), .arity = arity},
                                  std::string(word),
                                  MentionRole::Used,
                                  statement_});
    }
  }

  void walk_table(Node table) {
    const Node name = table.part(Syntax::Quoted);
    if (name) add(name, {Symbol::Kind::File}, MentionRole::Used);
    if (name && !seen_.insert(normal_path(path_named(name, index_->sources))).second) return;
    const SourceFile* const file = name ? open(name) : nullptr;
    Diagnostics faults(index_->sources);
    try {
      static const Vocabulary kNoNames;
      TableNames names(types_ == nullptr ? kNoNames : *types_);
      const SyntaxTree rules = rules_of_table({table, file}, names, index_->sources, faults);
      is_in_table_ = true;
      for (const std::uint32_t row : rules.roots) walk(Node(rules, row), MentionRole::Used);
    } catch (const Fault&) {       // NOLINT(*-empty-catch): the compiler reports both
    } catch (const InputError&) {  // NOLINT(*-empty-catch)
    }
    is_in_table_ = false;
  }

  void walk_declaration(Node statement) {
    const Node name = statement.first();
    add_name(name, statement.part(Syntax::Valued) ? MentionRole::Used : MentionRole::Declared);
    for (Node part = name.next(); part; ++part) {
      const bool declares = part.is(Syntax::OneOf) || part.is(Syntax::List);
      if (!declares && !part.is(Syntax::Default) && !part.is(Syntax::Valued)) {
        walk(part, MentionRole::Used);
        continue;
      }
      for (const Node value : part)
        add_value(value, name, declares ? MentionRole::Declared : MentionRole::Used);
    }
  }

  // `role` is that of a name that stands here by itself.
  void walk(Node node, MentionRole role) {
    using enum Syntax;
    const Syntax kind = node.kind();
    if (node.is_name()) return add_name(node, role);
    if (kind == Comparison) return walk_comparison(node, role);
    if (kind == Table) return walk_table(node);
    if (kind == Head) return walk_head(node);
    if (kind == ForEach && function_.open_blocks != 0) ++function_.open_blocks;
    if (kind == End && function_.open_blocks != 0) --function_.open_blocks;
    if (kind >= Ask && kind <= Let) return walk_declaration(node);
    if (kind == Include || kind == From) return add(node.first(), {Symbol::Kind::File}, role);
    for (Node label = kind == Label ? node.first() : Node(); label; ++label)
      add(label, {Symbol::Kind::Label}, role);
    if (kind == Label || kind == Title || kind == Language || kind == Unit) return;
    if (kind == NothingFound) walk_wording(node.first());
    const bool is_wording = kind == Intro || kind == Because || kind == Question || kind == Hint ||
                            kind == Means || kind == Advice;
    for (Node child = kind == Test || kind == Section || kind == NothingFound ? node.first().next()
                                                                              : node.first();
         child; ++child)
      is_wording ? walk_wording(child) : walk(child, role_of(child, node, role));
  }

  static MentionRole role_of(Node child, Node parent, MentionRole outer) {
    using enum Syntax;
    if (child.is(Label)) return parent.is(Annotated) ? MentionRole::Declared : MentionRole::Used;
    if (parent.is(If) || parent.is(Add))
      return child == parent.first() ? MentionRole::Used : MentionRole::Concluded;
    if (parent.is(Then) || parent.is(Fact)) return MentionRole::Concluded;
    return parent.is(And) || parent.is(Not) || parent.is(Weighed) ? outer : MentionRole::Used;
  }

  WordIndex* index_;
  const KnowledgeBase* types_;
  std::set<std::string> seen_;
  std::set<std::uint32_t> in_cells_;  // A heading is part of every row.
  Span statement_{};
  struct {
    std::string name;
    std::size_t parameters = 0;
    std::size_t open_blocks = 0;
  } function_;  // the `define` that the statement is in
  bool is_in_table_ = false;
};

}  // namespace

WordIndex::WordIndex(const std::string& path, TextBuffer text, const Sources& texts,
                     const KnowledgeBase* types) {
  sources.prefer(texts);
  Indexer(*this, types).read(sources.add(path, std::move(text)), 0);
  std::ranges::sort(mentions, {}, [](const Mention& each) { return each.span.begin; });
  std::ranges::sort(statements, {}, [](const Statement& each) { return each.span.begin; });
}

std::string WordIndex::key(std::string_view text) const { return keeps_case ? composed(text) : folded(text); }

const SourceFile* WordIndex::file(const std::string& path) const {
  const auto found = std::ranges::find(sources.files(), real_path(path),
                                       [](const auto& each) { return real_path(each->path); });
  return found == sources.files().end() ? nullptr : found->get();
}

const Mention* WordIndex::at(std::uint32_t offset) const {
  const auto after =
      std::ranges::upper_bound(mentions, offset, {}, [](const Mention& each) { return each.span.begin; });
  return after != mentions.begin() && std::prev(after)->span.end >= offset ? &*std::prev(after) : nullptr;
}

std::vector<const Mention*> WordIndex::of(const Symbol& symbol) const {
  std::vector<const Mention*> found;
  for (const Mention& each : mentions) {
    if (each.symbol == symbol) found.push_back(&each);
  }
  return found;
}

std::vector<const Mention*> WordIndex::definitions(const Symbol& symbol) const {
  std::vector<const Mention*> found = of(symbol);
  if (found.empty()) return found;
  const Mention::Role best = (*std::ranges::max_element(found, {}, &Mention::role))->role;
  std::erase_if(found, [&](const Mention* each) { return each->role != best; });
  if (best == Mention::Role::Used) found.resize(1);
  return found;
}

}  // namespace hornbook
