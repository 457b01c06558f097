#include "rules_lang/compiler.hpp"

#include <filesystem>

#include "kb/roles.hpp"
#include "rules_lang/check/checker.hpp"
#include "rules_lang/check/codes.hpp"
#include "rules_lang/check/declarations.hpp"
#include "rules_lang/check/slips.hpp"
#include "rules_lang/lower/ground_conditions.hpp"
#include "rules_lang/lower/lowering.hpp"
#include "rules_lang/lower/templates.hpp"
#include "rules_lang/syntax/read_ahead.hpp"
#include "source/input_file.hpp"
#include "source/limits.hpp"

namespace hornbook {
namespace {

RuleKind kind_of(Node statement) {
  switch (statement.kind()) {
    case Syntax::If: return statement.first().next().is(Syntax::False) ? RuleKind::Never : RuleKind::If;
    case Syntax::Never: return RuleKind::Never;
    case Syntax::Fact: return RuleKind::Fact;
    case Syntax::Let: return RuleKind::Let;
    default: return RuleKind::Always;
  }
}

std::string identity_of(const std::string& path) {
  std::error_code error;
  const std::string resolved = std::filesystem::canonical(path, error);
  return error ? path : resolved;
}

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
  included_.insert(identity_of(file.path));
  read(file, tell_ask ? Dialect::TellAsk : Dialect::Rules, 0);
}

void Compiler::finish() {
  add_query();
  check();
  lower();
  report_->throw_if_errors();
  finish_base(*draft_, *report_);
  report_->throw_if_errors();
  for (const Pending& each : pending_) warn_of_slips(each.statement, *draft_);
}

void Compiler::keep_case() {
  kb_->names = kb_->predicate_ids = kb_->constant_ids = NameTable(NameTable::Matching::SameCase);
}

void Compiler::read(const SourceFile& file, Dialect dialect, std::size_t depth) {
  PlainRules plain(*draft_, kb_->classical);
  ReadAhead parser(file, dialect);
  std::vector<Fault> faults;
  for (auto tree = std::make_unique<SyntaxTree>(); parser.read(*tree, faults);) {
    for (const Fault& fault : faults) fault.report_to(*report_);
    warn_of_split_numbers(*tree, *report_);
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
}

void Compiler::add(Node statement, PlainRules& plain, std::size_t depth) {
  switch (statement.kind()) {
    case Syntax::Ask:
    case Syntax::Term:
    case Syntax::Goal:
      if (const std::uint32_t declaration = declare(statement, *draft_); lists_codes(statement))
        coded_.emplace_back(statement, declaration);
      return;
    case Syntax::Test: return tests_.push_back(statement);
    case Syntax::Query: return queries_.push_back(statement);
    case Syntax::Include: return include(statement, depth);
    case Syntax::Title:
      if (depth == 0 || kb_->title.empty()) kb_->title = statement.first().text();
      return;
    case Syntax::CaseSensitive:
      if (kb_->names.key("A") == "A") return;  // An included file may repeat it.
      throw Fault{statement.span(), "`case sensitive` must be the first statement",
                  "move it to the top of the main file"};
    default: add_rule(statement, plain);
  }
}

void Compiler::add_rule(Node statement, PlainRules& plain) {
  Node label;
  if (statement.is(Syntax::Annotated)) {
    label = statement.part(Syntax::Label);
    annotate(label, statement.part(Syntax::Because));
    statement = label ? label.next() : statement.first();
  }
  const RuleKind kind = kind_of(statement);
  const RuleId rule =
      draft_->add_rule(statement.span(), kind, !label && kind != RuleKind::Fact && kind != RuleKind::Let);
  // Clauses keep the author's order, so once one rule has to wait, all later ones do.
  if (pending_.empty() && plain.is_plain(statement)) return plain.add(statement, rule);
  if (kind == RuleKind::Let) {
    declare(statement, *draft_);
    kb_->attributes[kb_->atoms[Scope(*draft_).atom(statement.first())].detail].computation =
        size32(kb_->computations);
    kb_->computations.emplace_back();
  }
  pending_.push_back({statement, rule});
}

void Compiler::annotate(Node label, Node because) {
  RuleNotes notes{label ? label.first().text() : "", because ? because.first().text() : ""};
  if (label) {
    const auto [other, is_new] = labels_.try_emplace(kb_->names.key(notes.name), label.first().span());
    if (!is_new) {
      throw Fault{label.first().span(), "two rules are called " + quoted_source(label.first()),
                  "rename one of them", other->second, "the other is here"};
    }
  }
  kb_->notes[size32(kb_->rules)] = std::move(notes);
}

void Compiler::include(Node statement, std::size_t depth) {
  const Span span = statement.first().span();
  const std::string path =
      std::filesystem::path(kb_->sources.file_at(span.begin).path).parent_path() / statement.first().text();
  if (!included_.insert(identity_of(path)).second) return;
  if (depth == kMaxIncludeDepth)
    throw Fault{span, "includes are nested more than 32 deep", "include the files from the main one"};
  const SourceFile* file = nullptr;
  try {
    file = &kb_->sources.add(path, InputFile(path == "-" ? "./-" : path, encoding_).read_all());
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    if (cause.place.line != 0) throw;
    throw Fault{span, path + ": " + cause.message, cause.hint};
  }
  read(*file, Dialect::Rules, depth + 1);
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

void Compiler::add_query() {
  if (queries_.empty()) return;
  if (queries_.size() > 1)
    report_->error(queries_[1].span(), "a file has one query", "join the two with `&`, or remove one");
  const Node query = queries_.front();
  if (kb_->classical) {
    kb_->query = draft_->add_rule(query.span(), RuleKind::Always, false);
    draft_->add_rule(query.span(), RuleKind::Always, false);
    pending_.push_back({query, kb_->query});
  }
}

void Compiler::check() {
  std::vector<Node> statements;
  for (const Pending& each : std::span(pending_).first(coded_.empty() ? 0 : pending_.size()))
    statements.push_back(each.statement);
  for (const auto& ask : coded_) {
    const Type type = is_used_as_number(ask.first.first(), statements, *draft_) ? Type::Number : Type::Choice;
    reporting(*report_, [&] { complete_codes(ask.first, ask.second, type, *draft_); });
  }
  Checker checker(*draft_);
  for (const Pending& each : pending_) reporting(*report_, [&] { checker.check(each.statement); });
  checker.finish();
  if (!kb_->classical && !queries_.empty() && queries_.front().first().is_word())
    reporting(*report_, [&] { kb_->asked = draft_->word(queries_.front().first()); });
}

void Compiler::lower() {
  GroundConditions conditions(*draft_);
  Lowering lowering(conditions, kb_->classical);
  Templates templates(*draft_, kb_->classical);
  // Lowering finds errors of its own, so the statements that are sound go through it in any case.
  const bool faulty = report_->errors() != 0;
  for (const Pending& each : pending_) {
    if (faulty && report_->has_error_in(each.statement.span())) continue;
    reporting(*report_, [&] {
      if (each.statement.is(Syntax::Let)) return conditions.add_let(each.statement, each.rule);
      if (each.statement.contains(Syntax::Variable)) return templates.add(each.statement, each.rule);
      lowering.lower(each.statement, each.rule);
    });
  }
  if (report_->errors() == 0) templates.finish();
}

}  // namespace hornbook
