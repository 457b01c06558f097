#include "rules_lang/rule_reader.hpp"

#include "rules_lang/check/declarations.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/syntax_errors.hpp"
#include "rules_lang/syntax/tables.hpp"
#include "support/limits.hpp"
#include "support/platform/input_file.hpp"

namespace hornbook {
namespace {

RuleKind kind_of(Node statement) {
  if (const WrittenRule rule{statement}; rule.concludes())
    return rule.conclusion().is(Syntax::False) ? RuleKind::Never : RuleKind::If;
  if (statement.is(Syntax::Never)) return RuleKind::Never;
  if (statement.is(Syntax::Fact)) return RuleKind::Fact;
  return statement.is(Syntax::Let) ? RuleKind::Let : RuleKind::Always;
}

}  // namespace

std::string path_named(Node text, const Sources& sources) {
  return path_beside(sources.file_at(text.span().begin).path, text.text());
}

namespace {

TextBuffer text_at(const std::string& path, const Sources& sources, const NamedEncoding& encoding,
                   const SheetChoice* sheet) {
  const TextBuffer* const earlier = sources.earlier_text(path);
  if (earlier != nullptr && !is_sheet(*earlier) && !is_workbook(*earlier)) return *earlier;
  if (earlier != nullptr && sheet == nullptr) refuse_workbook(path);
  if (earlier != nullptr)
    return is_sheet(*earlier) ? chosen_sheet(path, sources.earlier_sheets(path), *sheet)
                              : chosen_sheet(path, *earlier, *sheet);
  InputFile file(path == "-" ? "./-" : path, encoding);
  const std::optional<std::string> workbook = sheet == nullptr ? std::nullopt : file.take_workbook();
  return workbook ? chosen_sheet(path, *workbook, *sheet) : file.read_all();
}

}  // namespace

const SourceFile& read_named_file(Node text, Sources& sources, const NamedEncoding& encoding,
                                  const SheetChoice* sheet) {
  const std::string path = path_named(text, sources);
  try {
    return sources.add(path, text_at(path, sources, encoding, sheet));
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    if (cause.place.line != 0) throw;
    throw Fault{text.span(), path + ": " + cause.message, cause.hint};
  }
}

const SourceFile& read_named_table(Node from, const FitsSheet& fits, Sources& sources,
                                   const NamedEncoding& encoding, Diagnostics& report) {
  const Node named = from.part(Syntax::Sheet);
  const SheetChoice choice{named ? named.first().text() : "", fits, "`sheet {}` after the file"};
  const SourceFile& file = read_named_file(from.part(Syntax::Quoted), sources, encoding, &choice);
  std::string_view text = file.text;
  const std::optional<SheetHead> sheet = SheetHead::take(text);
  if (named && !sheet)
    throw Fault{named.span(), "this file is no workbook, so it has no sheets", "leave this out"};
  if (!sheet) return file;
  for (const auto& [lint, row, message, hint] : sheet->doubts())
    report.warn({lint, from.span(), sheet->cell(row) + ": " + message, hint});
  return file;
}

void RuleReader::add(Node statement, PlainRules& plain) {
  if (statement.is(Syntax::ForEach) || statement.is(Syntax::Define)) return open_block(statement);
  if (statement.is(Syntax::Let) && open_blocks_.empty() && statement.first().contains(Syntax::Variable)) {
    open_block(statement);
    reporting(draft_->report, [&] { add(statement, plain); });
    return close_block(statement);
  }
  if (statement.is(Syntax::End)) return close_block(statement);
  if (statement.is(Syntax::Fact) || statement.is(Syntax::Always)) interrupt(statement);
  if (!statement.is(Syntax::Annotated))
    return add_rule(statement, {{}, statement.is(Syntax::Let) ? statement.part(Syntax::Because) : Node()},
                    plain);
  const Node label = statement.part(Syntax::Label);
  const Node body = label ? label.next() : statement.first();
  if (body.is(Syntax::Always)) interrupt(body);
  add_rule(body, {label, statement.part(Syntax::Because)}, plain);
}

void RuleReader::interrupt(Node statement) {
  before_ = Before::Nothing;
  if (open_blocks_.empty()) return;
  const bool is_in_function = structure_.function_of(open_blocks_.back()) != kNone;
  if (statement.is(Syntax::Goal) && statement.first().contains(Syntax::Variable) && !is_in_function)
    return keep(statement, draft_->add_rule(statement.span(), RuleKind::Fact, false));
  throw Fault{statement.span(),
              is_in_function ? "a `define` holds only rules, `let`s, tables and `for each`"
                             : "a `for each` holds only rules, `let`s, tables, and goals with its variables",
              "move this out of the block, or put its `end` before this",
              structure_.blocks[open_blocks_.back()].condition.span(), "the block starts here"};
}

void RuleReader::add_when(Node declaration) {
  bool has_one = false;
  for (const Node part : declaration) {
    if (!part.is(Syntax::When)) continue;
    if (std::exchange(has_one, true))
      throw Fault{part.span(), "the goal already has a `when`", "join the two conditions with `and`"};
    keep(part, draft_->add_rule(part.span(), RuleKind::Fact, false));
    structure_.rules.back().goal = declaration.first();
  }
}

void RuleReader::end_file() {
  before_ = Before::Nothing;
  if (!open_blocks_.empty())
    draft_->report.error(structure_.blocks[open_blocks_.back()].condition.span(),
                         structure_.is_function(open_blocks_.back()) ? "this `define` has no `end`"
                                                                     : "this `for each` has no `end`",
                         "add `end` after its last rule");
  open_blocks_.clear();
}

void RuleReader::require_whole_rules() const {
  if (has_plain_rules_) throw Foresight{true, foresight_.names};
}

void RuleReader::check_foresight() const {
  if (!foresight_.names && !table_names_.agrees_with(*kb_))
    throw Foresight{foresight_.whole_rules, std::make_shared<const Vocabulary>(*kb_)};
}

void RuleReader::open_block(Node statement) {
  if (open_blocks_.size() == kMaxNesting) throw nested_too_deep(statement);
  const bool is_function = !statement.is(Syntax::ForEach);
  if (is_function) reporting(draft_->report, [&] { interrupt(statement); });
  const std::uint32_t outer = open_blocks_.empty() || is_function ? kNone : open_blocks_.back();
  structure_.blocks.push_back({statement.first(), outer, statement,
                               is_function ? size32(structure_.blocks) : structure_.function_of(outer)});
  open_blocks_.push_back(size32(structure_.blocks) - 1);
  before_ = Before::Nothing;
  ++kept_;
}

void RuleReader::close_block(Node statement) {
  before_ = Before::Nothing;
  if (!open_blocks_.empty()) return open_blocks_.pop_back();
  // After an error, it may well belong to the statement that was left out.
  if (draft_->report.errors() == 0)
    throw Fault{statement.span(), "this `end` closes no table, `for each` or `define`",
                "a rule needs no `end`; remove it"};
}

RuleRange* RuleReader::add_label(Node label) {
  if (!label) return nullptr;
  const auto [place, is_new] = structure_.labels.try_emplace(kb_->names.key(label.first().text()),
                                                             Structure::Label{label.first().span()});
  if (!is_new) {
    throw Fault{label.first().span(), "two rules are called " + quoted_source(label.first()),
                "rename one of them", place->second.span, "the other is here"};
  }
  return &(place->second.rules = {size32(structure_.rules), size32(structure_.rules)});
}

void RuleReader::add_rule(Node statement, const Notes& notes, PlainRules& plain) {
  RuleRange* const labelled = add_label(notes.label);
  const Node body =
      statement.is(Syntax::Otherwise) || statement.is(Syntax::Exception) ? statement.last() : statement;
  // Clauses keep the author's order, so once one rule has to wait, all later ones do.
  const bool is_plain = !foresight_.whole_rules && structure_.rules.empty() && open_blocks_.empty() &&
                        plain.is_plain(statement);
  if (is_plain) {
    before_ = statement.is(Syntax::If) ? Before::PlainRule : Before::Nothing;
    has_plain_rules_ = true;
  } else {
    join_chain(statement, body);
  }
  if (body.is(Syntax::Table)) {
    add_table(body, notes);
  } else {
    const RuleKind kind = kind_of(body);
    if (notes.label || notes.because)
      kb_->notes[kb_->rules.next_id()] = {notes.label ? notes.label.first().text() : "",
                                          notes.because ? notes.because.first().text() : ""};
    const RuleId rule = draft_->add_rule(statement.span(), kind,
                                         !notes.label && kind != RuleKind::Fact && kind != RuleKind::Let);
    if (is_plain) return plain.add(statement, rule);
    const bool is_in_function = !open_blocks_.empty() && structure_.function_of(open_blocks_.back()) != kNone;
    if (kind == RuleKind::Let && !is_in_function) declare(statement, *draft_);
    keep(body, rule);
  }
  if (labelled != nullptr) labelled->end = size32(structure_.rules);
}

void RuleReader::join_chain(Node statement, Node body) {
  const bool can_follow = body.is(Syntax::If) || body.is(Syntax::Table) || body.part(Syntax::Unless);
  const Before before = std::exchange(before_, can_follow ? Before::Link : Before::Nothing);
  const bool is_exception = statement.is(Syntax::Exception);
  if (is_exception || (statement.is(Syntax::Otherwise) && before == Before::PlainRule)) require_whole_rules();
  if (kb_->classical && (is_exception || statement.is(Syntax::Otherwise) || body.part(Syntax::Keyword)))
    draft_->report.error(statement.span(), "classical logic has no `otherwise`, `exception` or `table first`",
                         "use `hornbook run` for this base");
  if (statement.is(Syntax::Otherwise)) {
    if (!can_follow) before_ = Before::LastLink;
    if (before == Before::Link) {
      ++link_;
      return;
    }
    // It starts a chain all the same, so that the links after it have one to join.
    if (draft_->report.errors() == 0) {
      draft_->report.error(
          {statement.span().begin, body.span().begin - 1},
          before == Before::LastLink ? "this can never apply, as the link before it has no condition"
                                     : "this `otherwise` follows no `if` and no table",
          before == Before::LastLink ? "put the link without a condition last"
                                     : "put it straight after the rule that it is the alternative to");
    }
  }
  link_ = 0;
  if (!can_follow && !body.is(Syntax::Then)) return;

  structure_.chains.push_back({{size32(structure_.rules), size32(structure_.rules)},
                               is_exception,
                               is_exception ? statement.part(Syntax::Label) : Node()});
  ++kept_;
}

void RuleReader::keep(Node statement, RuleId rule) {
  WrittenRule& written = structure_.rules.emplace_back(
      WrittenRule{statement, rule, open_blocks_.empty() ? kNone : open_blocks_.back()});
  ++kept_;
  if (const std::uint32_t function = structure_.function_of(written.block); function != kNone) {
    const Node definition = structure_.blocks[function].statement;
    kb_->rules[rule].is_hidden =
        definition.is(Syntax::Define) && definition.size() == 1 && definition.first().part(Syntax::Hidden);
  }
  if (!written.concludes()) return;
  written.chain = size32(structure_.chains) - 1;
  written.link = link_;
  kb_->rules[rule].is_exception = structure_.chains.back().is_exception;
  structure_.chains.back().rules.end = size32(structure_.rules);
}

void RuleReader::add_table(Node table, const Notes& notes) {
  const std::string name =
      notes.label ? notes.label.first().text() : std::to_string(draft_->next_rule_number());
  const Node file = table.part(Syntax::Quoted);
  const WrittenTable written(
      table,
      file ? &read_named_table(table, has_table_of_rules, kb_->sources, encoding_, draft_->report) : nullptr);
  const SyntaxTree& tree = *tables_.emplace_back(
      std::make_unique<SyntaxTree>(rules_of_table(written, table_names_, kb_->sources, draft_->report)));
  for (const TableCell& heading :
       std::span(written.rows.front().cells).first(file ? written.rows.front().cells.size() : 0))
    draft_->note_heading(name_in_heading(heading.text));
  kb_->tables.push_back(
      {name, notes.because ? notes.because.first().text() : "", kb_->rules.next_id(), size32(tree.roots)});
  const bool is_hidden = static_cast<bool>(table.part(Syntax::Hidden));  // That walks over all the rows.
  for (std::size_t row = 0; row < tree.roots.size(); ++row) {
    const Node statement(tree, tree.roots[row]);
    if (row != 0 && written.is_first) ++link_;
    keep(statement, draft_->add_rule(statement.span(), RuleKind::If, false));
    if (is_hidden) kb_->rules[structure_.rules.back().rule].is_hidden = true;
  }
}

}  // namespace hornbook
