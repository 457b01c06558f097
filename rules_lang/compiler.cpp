#include "rules_lang/compiler.hpp"

#include "kb/roles.hpp"
#include "rules_lang/check/checker.hpp"
#include "rules_lang/check/codes.hpp"
#include "rules_lang/check/dates.hpp"
#include "rules_lang/check/declarations.hpp"
#include "rules_lang/check/hidden_functions.hpp"
#include "rules_lang/check/lists.hpp"
#include "rules_lang/check/resolver.hpp"
#include "rules_lang/check/texts.hpp"
#include "rules_lang/check/timelines.hpp"
#include "rules_lang/check/variable_types.hpp"
#include "rules_lang/lint/lints.hpp"
#include "rules_lang/lower/expansion.hpp"
#include "rules_lang/lower/lower.hpp"
#include "rules_lang/lower/numbering.hpp"
#include "rules_lang/lower/places.hpp"
#include "rules_lang/presentation.hpp"
#include "rules_lang/syntax/read_ahead.hpp"
#include "support/interruption.hpp"
#include "support/limits.hpp"
#include "support/messages/catalogue.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// In a formula about a DIMACS file, 3 is a name and -3 its negation.
void name_variables(SyntaxTree& formula, Draft& draft) {
  for (SyntaxTree::Cell& cell : formula.cells) {
    if (cell.kind == Syntax::Negative) cell.kind = Syntax::Not;
    if (cell.kind == Syntax::Number) cell.kind = Syntax::Word;
    const std::string text(formula.file->at(cell.span));
    const bool is_name =
        cell.kind <= Syntax::Quoted || cell.kind == Syntax::Applied || cell.kind == Syntax::Comparison;
    if (is_name && draft.kb.find({text}) == kNone) {
      draft.report.error(cell.span, "the file has no variable `" + text + "`", draft.kb.nearest_hint(text));
    }
  }
  draft.report.throw_if_errors();
}

}  // namespace

void Compiler::read(const SourceFile& file) {
  const bool tell_ask = kb_->format == BaseFormat::TellAsk;
  if (tell_ask) keep_case();
  included_.insert(real_path(file.path));
  read(file, tell_ask ? Dialect::TellAsk : Dialect::Rules, 0);
}

typed::Rules Compiler::typed_rules() {
  add_query();
  check();
  draft_->names_its_data = false;  // Checking has done it.
  typed::Rules rules = Resolver(rules_.structure(), *draft_).rules();
  report_->throw_if_errors();
  return rules;
}

void Compiler::finish(const Watch& watch) {
  const typed::Rules rules = typed_rules();
  const CoreRules core = expand(rules, all_of(rules), *draft_, *report_);
  if (watch) watch(rules, core, *kb_);
  lower(core, *draft_, *report_);
  report_->throw_if_errors();
  add_timeline_matching(*kb_);
  draft_->mark_conclusions();
  declare_today(*draft_);
  finish_base(*draft_, *report_);
  definitions_.refuse_other_uses();
  choose_numbered_relations(core, *kb_);
  find_goals_with_few_places(core, *kb_);
  check_circular_numbers(*kb_, *report_);
  check_circular_tests(*kb_, *report_);
  for (const Node statement : value_terms_) reporting(*report_, [&] { declare_value(statement, *draft_); });
  report_->throw_if_errors();
  for (const Node statement : statements()) {
    lint_numbers(statement, *draft_);
    lint_words(statement, *draft_);
  }
  for (const Node test : tests_) reporting(*report_, [&] { lint_numbers(test, *draft_); });
  lint_percentages(statements(), tests_, *draft_);
  lint_arguments(*draft_);
  lint_tallies(rules, *draft_);
  lint_relations(*draft_);
}

void Compiler::keep_case() {
  kb_->names = kb_->predicate_ids = kb_->constant_ids = NameTable(NameTable::Matching::SameCase);
}

void Compiler::read(const SourceFile& file, Dialect dialect, std::size_t depth) {
  PlainRules plain(*draft_, kb_->classical);
  ReadAhead parser(file, dialect);
  std::vector<Fault> faults;
  for (auto tree = std::make_unique<SyntaxTree>(); parser.read(*tree, faults);) {
    stop_if_interrupted();
    for (const Fault& fault : faults) fault.report_to(*report_);
    lint_split_numbers(*tree, *report_);
    const std::size_t kept = kept_statements();
    plain.start(*tree);
    for (const std::uint32_t root : tree->roots) {
      const Node statement(*tree, root);
      const bool first = std::exchange(at_start_, false);
      if (statement.is(Syntax::CaseSensitive) && first) {
        keep_case();
        plain.start(*tree);
      } else {
        reporting(*report_, [&] { add(statement, plain, depth); });
      }
    }
    if (kept_statements() > kept) {
      trees_.push_back(std::exchange(tree, std::make_unique<SyntaxTree>()));
    }
  }
  rules_.end_file();
}

void Compiler::add(Node statement, PlainRules& plain, std::size_t depth) {
  if (statement.is(Syntax::Fact) && statement.part(Syntax::From)) return add_facts_from(statement, depth);
  if (!statement.is(Syntax::If) && !statement.is(Syntax::Fact))
    collect_presentation(statement, *kb_, *report_);
  if (statement.kind() < Syntax::Ask || statement.is(Syntax::Let)) return rules_.add(statement, plain);
  rules_.interrupt(statement);
  if (statement.is(Syntax::Ask) || statement.is(Syntax::Term) || statement.is(Syntax::Goal)) {
    if (statement.part(Syntax::Valued)) return value_terms_.push_back(statement);
    lint_declared_shares(statement, *report_);
    if (const std::uint32_t declaration = declare(statement, *draft_); lists_codes(statement))
      coded_.emplace_back(statement, declaration);
    return rules_.add_when(statement);
  }
  if (statement.kind() >= Syntax::Title && statement.kind() <= Syntax::Section)
    return add_presentation(statement, depth != 0, *kb_);
  if (statement.is(Syntax::Test)) return tests_.push_back(statement);
  if (statement.is(Syntax::Query)) return queries_.push_back(statement);
  if (statement.is(Syntax::Include)) return include(statement, depth);
  if (statement.is(Syntax::Language)) return set_language(statement.first(), depth);
  assert(statement.is(Syntax::CaseSensitive));
  if (kb_->names.keeps_case()) return;  // An included file may repeat it.
  throw Fault{statement.span(), "`case sensitive` must be the first statement",
              "move it to the top of the main file"};
}

void Compiler::include(Node statement, std::size_t depth) {
  const std::string path = real_path(path_named(statement.first(), kb_->sources));
  if (path == real_path(kb_->sources.file_at(statement.span().begin).path))
    report_->warn(
        {Lint::SelfInclude, statement.span(), "this file includes itself, which adds nothing",
         "if it has taken the place of the base that it amends, keep that base under another name"});
  if (!included_.insert(path).second) return;
  if (depth == kMaxIncludeDepth)
    throw Fault{statement.first().span(), "includes are nested more than 32 deep",
                "include the files from the main one"};
  const SourceFile& file = read_named_file(statement.first(), kb_->sources, encoding_);
  kb_->section_starts[file.start] = kb_->section_at(statement.span().begin);
  read(file, Dialect::Rules, depth + 1);
}

void Compiler::add_facts_from(Node statement, std::size_t depth) {
  rules_.interrupt(statement);
  if (statement.size() != 2)
    throw Fault{statement.span(), "a file holds the facts of one relation",
                "give each relation a `fact` of its own"};
  const auto open = [&](const FitsSheet& fits) -> const SourceFile& {
    return read_named_table(statement.last(), fits, kb_->sources, encoding_, *report_);
  };
  read(read_table_(statement.first(), open, *kb_, *report_), Dialect::Rules, depth + 1);
}

void Compiler::set_language(Node named, std::size_t depth) {
  std::shared_ptr<const Catalogue> catalogue = Catalogue::built_in(named.text());
  if (!catalogue && !named.is(Syntax::Quoted))
    throw Fault{named.span(), "there is no catalogue for " + quoted_source(named),
                "write en, de, fr or es, or name a file of your own in double quotes"};
  if (!catalogue) catalogue = Catalogue::read(read_named_file(named, kb_->sources, encoding_), *report_);
  if (depth == 0 || !kb_->language) kb_->language = std::move(catalogue);
}

void Compiler::read_query(const std::string& formula) {
  const std::string name = "--entails";
  const SourceFile& file = kb_->sources.add(name, decoded(name, formula));
  SyntaxTree& tree =
      *trees_.emplace_back(std::make_unique<SyntaxTree>(parse(file, Dialect::Formula, *report_)));
  queries_.clear();
  if (tree.roots.empty() && report_->errors() == 0)
    throw InputError({name}, "the formula is empty", "write one, such as \"A and B -> C\"");
  if (tree.roots.empty()) return;
  if (kb_->numbered) name_variables(tree, *draft_);
  queries_.emplace_back(tree, tree.roots.front());
}

void Compiler::read_condition(const std::string& source, const std::string& text) {
  const SourceFile& typed = kb_->sources.add(source, decoded(source, text));
  parse(typed, Dialect::Formula, *report_);  // so that it is one condition, and brings no statement with it
  report_->throw_if_errors();
  const std::string opening = "if ";
  std::vector<SourceFile::Origin> origins{{0, {typed.start, typed.start + size32(typed.text)}}};
  for (TokenIterator at(typed.text.c_str()); at->token != Token::End; ++at) {
    const auto offset = static_cast<std::uint32_t>(at->text().data() - typed.text.data());
    origins.push_back(
        {size32(opening) + offset, {typed.start + offset, typed.start + offset + size32(at->text())}});
  }
  const std::string rule = opening + text + "\nthen " + in_quotes(one_line(text));
  read(kb_->sources.add_derived(decoded(source, rule), std::move(origins)), Dialect::Rules, 1);
}

void Compiler::add_query() {
  if (queries_.empty()) return;
  if (queries_.size() > 1)
    report_->error(queries_[1].span(), "a file has one query", "join the two with `&`, or remove one");
  const Node query = queries_.front();
  if (kb_->classical) {
    kb_->query = draft_->add_rule(query.span(), RuleKind::Always, false);
    draft_->add_rule(query.span(), RuleKind::Always, false);
    rules_.add_query(query, kb_->query);
  }
}

void Compiler::infer_types(BareArguments& bare) {
  const Structure& structure = rules_.structure();
  std::vector<Node> uses = tests_;
  for (const Structure::Block& block : structure.blocks) uses.push_back(block.statement);
  for (const WrittenRule& written : structure.rules) uses.push_back(written.statement);
  hide_stated_functions(uses, *draft_);
  infer_texts(statements(), *draft_);
  find_parameter_types(structure, *draft_);
  bare.decide_for_functions();
  infer_variable_types(structure, *draft_);
  if (hide_functions_of_constants(uses, *draft_)) infer_variable_types(structure, *draft_);
  const auto holds_a_date = [](const auto& variable) { return variable.second == Type::Date; };
  const auto has_dates = [](const auto& tree) { return mentions_dates(*tree); };
  if (kb_->computes.empty() && std::ranges::none_of(draft_->variable_types, holds_a_date) &&
      std::ranges::none_of(trees_, has_dates) && std::ranges::none_of(rules_.tables(), has_dates))
    return;
  // A date may pass through a call or a range to a variable, and from that to another name.
  const bool passes_on = !draft_->callees.empty() ||
                         std::ranges::any_of(uses, [](Node each) { return each.contains(Syntax::Interval); });
  while (infer_dates(statements(), *draft_) && passes_on) infer_variable_types(structure, *draft_);
}

// Those that depend on how a name is used anywhere in the base.
void Compiler::decide_types() {
  definitions_.write_out(rules_.structure());
  for (const Node statement : kb_->lists.empty() ? std::vector<Node>() : statements())
    reporting(*report_, [&] { declare_positions(statement, *draft_); });
  BareArguments bare(rules_.structure(), *draft_);
  if (!draft_->callees.empty() || !kb_->timelines.empty() || bare.may_matter()) rules_.require_whole_rules();
  infer_types(bare);
  bare.decide_for_relations();
  find_guarded_callees(rules_.structure(), *draft_);
  for (const WrittenRule& written : rules_.structure().rules) {
    const Node name = written.statement.first();
    if (!written.statement.is(Syntax::Let)) continue;
    reporting(*report_, [&] {
      draft_->require_type(name, draft_->type_of(name) > Type::Number ? draft_->type_of(name) : Type::Number);
      if (name.is(Syntax::Applied)) kb_->predicates[draft_->predicate(name)].has_free_number = true;
    });
  }
  for (const auto& ask : coded_) {
    const Type type =
        is_used_as_number(ask.first.first(), statements(), *draft_) ? Type::Number : Type::Choice;
    reporting(*report_, [&] { complete_codes(ask.first, ask.second, type, *draft_); });
  }
}

void Compiler::check() {
  decide_types();
  const Structure& structure = rules_.structure();
  Checker checker(*draft_);
  for (const Structure::Block& block : structure.blocks) {
    if (block.function == kNone || block.outer != kNone)
      reporting(*report_, [&] { checker.check_block(block.condition); });
  }
  for (const WrittenRule& written : structure.rules)
    reporting(*report_, [&] { checker.check(written, structure.is_exception(written)); });
  checker.finish();
  rules_.check_foresight();
  if (!kb_->classical && !queries_.empty() && queries_.front().first().is_word())
    reporting(*report_, [&] { kb_->asked = draft_->word(queries_.front().first()); });
  if (kb_->classical && !kb_->computes.empty())
    report_->error(kb_->computes, "classical logic has no formulas, totals, dates or lists",
                   "use `hornbook run` for this base");
  report_->throw_if_errors();
}

}  // namespace hornbook
