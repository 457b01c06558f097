#include "rules_lang/syntax/tables.hpp"

#include <fmt/format.h>

#include <deque>

#include "rules_lang/syntax/cell_lints.hpp"
#include "rules_lang/syntax/cells.hpp"
#include "rules_lang/syntax/spellings.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

// Builds trees from pieces of other trees, and their text along with them.
class Quotation {
 public:
  struct Start {
    std::size_t height;
    std::uint32_t offset;
  };

  Start start() const { return {tree.roots.size(), size32(text)}; }
  std::size_t built_since(Start start) const { return tree.roots.size() - start.height; }

  void comes_from(Span cell) {
    if (origins.empty() || origins.back().span != cell) origins.push_back({size32(text), cell});
  }

  void write(std::string_view words) { text += words; }

  void write(Syntax leaf, std::string_view words) {
    const Start own = start();
    write(words);
    adopt(leaf, own);
  }

  // Writes the node's text, and copies its children.
  void quote(Node node) {
    const std::uint32_t shift = size32(text) - node.span().begin;
    write(node.source());
    copy_children(node, shift);
  }

  // What was built since the start becomes the children of a new node.
  void adopt(Syntax kind, Start start) { tree.adopt(kind, start.height, {start.offset, size32(text)}); }

  SyntaxTree tree;
  TextBuffer text;
  std::vector<SourceFile::Origin> origins;

 private:
  void copy_children(Node node, std::uint32_t shift) {
    const bool has_operands = node.is(Syntax::Comparison) || node.is(Syntax::Or) || node.is(Syntax::Weighed);
    for (const Node child : node) {
      const std::size_t height = tree.roots.size();
      copy_children(child, shift);
      if (!has_operands || !child.is(Syntax::Item))
        tree.adopt(child.kind(), height, {child.span().begin + shift, child.span().end + shift});
    }
  }
};

class RowWriter {
 public:
  RowWriter(const WrittenTable& table, TableNames& names, Diagnostics& report)
      : names_(&names), linter_(table, report), adds_(table.adds) {
    const TableRow& headings = table.rows.front();
    for (const TableCell& cell : headings.cells) {
      Column& column = columns_.emplace_back();
      column.span = cell.span;
      column.concludes = is_result_heading(cell.text);
      column.declared = names.heading(std::string(name_in_heading(cell.text)));
      column.heading = column.reader.read({column.declared.text, cell.span}, Dialect::Heading, {}, names);
      if (!column.heading)
        throw Fault{cell.span, "this column has no heading", "here, write one name, value or sum"};
      linter_.check_heading(cell, column.heading, column.declared);
      spellings_.emplace_back(table, columns_.size() - 1, column.declared, column.concludes);
    }
    ColumnSpelling::compare(spellings_);
    if (std::ranges::none_of(columns_, &Column::concludes))
      throw Fault{headings.span, "this table concludes nothing",
                  "start the heading of each result with `then`, as in `then rate`"};
  }

  void add(const TableRow& row) {
    if (row.cells.size() != columns_.size()) {
      throw Fault{row.span,
                  fmt::format("this row has {}, and the table has {}", counted(row.cells.size(), "cell"),
                              counted(columns_.size(), "column")),
                  "give each column a cell; `-` stands for anything"};
    }
    linter_.check_row(row);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      columns_[i].read(spellings_[i].respelt(row.cells[i]), *names_);
      linter_.check_cell(row, i, columns_[i].cell, columns_[i].declared, columns_[i].concludes);
    }

    const Quotation::Start start = out.start();
    out.comes_from(row.span);
    out.write("if ");
    add_side(false, row);
    out.write(" then ");
    add_side(true, row);
    out.adopt(Syntax::If, start);
    out.write(";\n");
  }

  Quotation out;

 private:
  struct Column {
    CellParser reader;
    Heading declared;
    Node heading;
    Span span;
    bool concludes = false;
    // Of the row at hand
    CellParser cell_reader;
    Node cell;
    Span cell_span;

    void read(const TableCell& written, TableNames& names) {
      cell_span = written.span;
      cell = cell_reader.read(written, concludes ? Dialect::Result : Dialect::Test, declared, names);
      if (cell && cell.is(Syntax::Not) && !has_only_values(cell.first()))
        throw Fault{written.span, "`not` goes only before values",
                    "write a row for what is below the range, and one for what is above"};
    }
  };

  static bool has_only_values(Node test) {
    for (Node each = test.is(Syntax::Or) ? test.first() : Node(); each; ++each) {
      if (!each.is(Syntax::Item)) return false;
    }
    return test.is(Syntax::Or) || test.is(Syntax::Item);
  }

  void add_side(bool concludes, const TableRow& row) {
    const Quotation::Start start = out.start();
    for (const Column& column : columns_) {
      if (column.concludes != concludes || !column.cell) continue;
      if (out.built_since(start) != 0) out.write(" and ");
      concludes&& adds_ ? add_part(column) : add_test(column, column.cell);
    }
    if (out.built_since(start) > 1) out.adopt(Syntax::And, start);
    if (out.built_since(start) != 0) return;
    out.comes_from(row.span);
    out.write(Syntax::True, "true");
  }

  void add_part(const Column& column) {
    if (column.cell.is(Syntax::Weighed) || column.heading.is(Syntax::Not))
      throw Fault{column.cell_span, "`table add` takes an amount here, and the name of a total above it",
                  "use a plain `table` for anything else"};
    const Quotation::Start start = out.start();
    out.comes_from(column.cell_span);
    out.write("add ");
    out.quote(column.cell);
    out.comes_from(column.span);
    out.write(" to ");
    out.quote(column.heading);
    out.adopt(Syntax::Add, start);
  }

  // It builds two comparisons for a range, and else one node.
  void add_test(const Column& column, Node test) {
    const bool is_negated = test.is(Syntax::Not);
    if (is_negated) test = test.first();
    if (test.is(Syntax::Range)) {
      compare(column, Syntax::AtLeast, ">=", test.first());
      out.write(" and ");
      compare(column, Syntax::AtMost, "<=", test.last());
    } else if (test.is(Syntax::And)) {
      add_test(column, test.first());
      out.write(" and ");
      add_test(column, test.last());
    } else if (test.is(Syntax::Comparison)) {
      after_heading(column, [&] { out.quote(test); });
    } else if (!test.is(Syntax::Or)) {
      compare(column, is_negated ? Syntax::Unequal : Syntax::Equal, is_negated ? "!=" : "=", test);
    } else if (has_only_values(test)) {
      after_heading(column, [&] {
        const Quotation::Start list = out.start();
        out.write(is_negated ? "not in (" : "in (");
        out.quote(test);
        out.write(")");
        out.adopt(is_negated ? Syntax::NotIn : Syntax::In, list);
      });
    } else {
      add_alternatives(column, test);
    }
  }

  void add_alternatives(const Column& column, Node list) {
    out.write("(");
    const Quotation::Start start = out.start();
    for (const Node each : list) {
      if (each != list.first()) out.write(" or ");
      const Quotation::Start own = out.start();
      add_test(column, each);
      if (out.built_since(own) > 1) out.adopt(Syntax::And, own);
    }
    out.adopt(Syntax::Or, start);
    out.write(")");
  }

  void compare(const Column& column, Syntax sign, std::string_view spelling, Node operand) {
    const Quotation::Start start = out.start();
    const bool is_weighed = operand.is(Syntax::Weighed);
    after_heading(column, [&] {
      out.write(sign, spelling);
      out.write(" ");
      out.quote(is_weighed ? operand.first() : operand);
    });
    if (!is_weighed) return;
    const Node certainty = operand.last();
    const std::uint32_t between = certainty.span().begin - operand.first().span().end;
    out.write(operand.source().substr(operand.first().source().size(), between));
    const Quotation::Start number = out.start();
    out.quote(certainty);
    out.adopt(certainty.kind(), number);
    out.adopt(Syntax::Weighed, start);
  }

  template <class WriteRest>
  void after_heading(const Column& column, WriteRest write_rest) {
    const bool is_negated = column.heading.is(Syntax::Not);
    const Quotation::Start start = out.start();
    out.comes_from(column.span);
    if (is_negated) out.write("not ");
    const Quotation::Start comparison = out.start();
    out.quote(is_negated ? column.heading.first() : column.heading);
    out.comes_from(column.cell_span);
    out.write(" ");
    write_rest();
    out.adopt(Syntax::Comparison, comparison);
    if (is_negated) out.adopt(Syntax::Not, start);
  }

  TableNames* names_;
  CellLinter linter_;
  bool adds_;
  std::deque<Column> columns_;
  std::vector<ColumnSpelling> spellings_;
};

}  // namespace

SyntaxTree rules_of_table(const WrittenTable& table, TableNames& names, Sources& sources,
                          Diagnostics& report) {
  if (table.rows.size() < 2)
    throw Fault{table.head, "this table has no rows", "write a row of headings, and a row for each case"};
  report.note_table(table.head, {table.rows.front().span.begin, table.rows.back().span.end});
  RowWriter writer(table, names, report);
  for (const TableRow& row : std::span(table.rows).subspan(1)) reporting(report, [&] { writer.add(row); });

  Quotation& out = writer.out;
  if (out.origins.empty()) out.comes_from(table.head);
  out.tree.file = &sources.add_derived(std::move(out.text), std::move(out.origins), table.is_csv);
  for (SyntaxTree::Cell& cell : out.tree.cells)
    cell.span = {cell.span.begin + out.tree.file->start, cell.span.end + out.tree.file->start};
  return std::move(out.tree);
}

}  // namespace hornbook
