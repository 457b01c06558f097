// Decision tables, with every hit policy.
//
// One that gives a list gets a column for the number of its row, and concludes for each row that it applies,
// and with what. That is a list like any other, in the order of the rows. A priority is settled by sorting
// the rows.
#include <algorithm>

#include "dmn/table_parts.hpp"
#include "dmn/translator.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

constexpr const char* kNoteHeading = "Note on the row";

// Unknown until the name has a value, and then true.
std::string wait_for(const Term& name) {
  return name.is(Kind::Truth) ? name.text + " or not " + name.text : name.text + " = " + name.value();
}

// The names in a table's results, once it is known what they wait for.
Term with_waits(Term shape, const std::set<std::string>& waits) {
  for (auto& [name, field] : shape.fields) field = with_waits(std::move(field), waits);
  if (shape.is_scalar()) return name_term(shape.kind, shape.text, waits);
  return shape;
}

template <class Item>
std::vector<Item> in_order(const std::vector<Item>& items, const std::vector<std::size_t>& order) {
  std::vector<Item> sorted;
  for (const std::size_t place : order) sorted.push_back(items[place]);
  return sorted;
}

}  // namespace

// Nothing if a cell cannot say it.
std::optional<std::string> Translator::cell_for(const Term& subject, const Feel& test, const Scope& scope,
                                                Term& needs) {
  const bool takes_null = !subject.given.empty() && (test.text == "not" || test.text == "!=");
  if (mentions_subject(test) || !subject.is_scalar() || takes_null) return std::nullopt;
  if (test.kind == Feel::Kind::Tests || test.kind == Feel::Kind::Range || test.kind == Feel::Kind::List) {
    std::vector<std::string> cells;
    for (const Feel& part : test.parts) {
      const std::optional<std::string> cell = cell_for(subject, part, scope, needs);
      const bool is_value = part.kind >= Feel::Kind::Boolean && part.kind <= Feel::Kind::Text;
      if (!cell || (test.text == "not" && (!is_value || subject.is(Kind::Truth)))) return std::nullopt;
      cells.push_back(*cell);
    }
    if (cells.empty() || (subject.is(Kind::Truth) && cells.size() > 1)) return std::nullopt;
    if (test.kind != Feel::Kind::Range) return (test.text == "not" ? "not " : "") + joined(cells);
    const bool is_closed = cells[0].starts_with(">= ") && cells[1].starts_with("<= ");
    return is_closed ? cells[0].substr(3) + " to " + cells[1].substr(3) : joined(cells, " and ");
  }
  const bool is_limit = test.kind == Feel::Kind::Limit && test.text != "=";
  const Term value = meaning(test.kind == Feel::Kind::Limit ? test.parts[0] : test, scope, subject.kind);
  const bool is_literal = value.form == Term::Form::Literal && !value.text.starts_with("text ");
  if (!value.is(subject.kind) || value.branches || (subject.is(Kind::Truth) && is_limit)) return std::nullopt;
  if (!is_literal && (subject.is(Kind::Text) || subject.is(Kind::Truth) || !is_limit || test.text == "!="))
    return std::nullopt;
  const Term limit = is_literal || value.form == Term::Form::Name || value.form == Term::Form::Variable
                         ? value
                         : kept(value, "limit");
  if (limit.form == Term::Form::Name) needs.waits.insert(wait_for(limit));
  needs.from(limit);
  return (is_limit ? test.text + " " : "") + limit.text;
}

void Translator::add_input_column(const XmlElement& input, const std::vector<const XmlElement*>& cells,
                                  const Scope& scope, std::vector<Column>& columns, Term& needs) {
  std::vector<Feel> tests;
  for (const XmlElement* cell : cells) tests.push_back(model_->tests_in(*cell));
  const XmlElement& boxed = input.child("inputExpression");
  Feel expression = model_->expression_of(boxed);
  if (trimmed(boxed.child("text").text).empty()) {
    if (std::ranges::all_of(tests, is_anything)) return;
    // Camunda then takes the variable of that name.
    if (input["inputVariable"].empty()) throw Unfit{"a column has tests, but no expression", &input};
    expression = {Feel::Kind::Name, input["inputVariable"], {}, &boxed};
  }
  Term subject = meaning(expression, scope, kind_of(model_->type_of(boxed)));
  // With no type, the first test shows one.
  const auto first = std::ranges::find_if_not(tests, is_anything);
  if (subject.is(Kind::Open) && first != tests.end()) passes(subject, *first, scope);
  subject = settled(subject);
  if (input.child("inputValues") && subject.input) restrict(subject, input.child("inputValues"));
  const std::string label = tidy_name(input["label"]);
  if (subject.is_scalar() && subject.form != Term::Form::Name && subject.form != Term::Form::Variable)
    subject = store(
        script_.helper(label.empty() || script_.is_taken(label) ? script_.part.label + " input" : label),
        subject);
  if (subject.form == Term::Form::Name) needs.from(subject).waits.insert(wait_for(subject));
  Scope inner = scope;
  if (!input["inputVariable"].empty()) inner[input["inputVariable"]] = subject;
  const std::vector<std::string> blank(cells.size(), "-");
  const std::size_t own = columns.size();
  if (subject.is_scalar()) columns.push_back({subject.text, blank});
  Column guard{subject.given, blank};
  std::map<std::string, std::size_t> own_columns;  // of the tests that no cell can say
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (is_anything(tests[row])) continue;
    try {
      if (const std::optional<std::string> cell = cell_for(subject, tests[row], inner, needs)) {
        columns[own].cells[row] = *cell;
        if (!subject.given.empty() && *cell != "yes") guard.cells[row] = "yes";
        continue;
      }
      const std::string written(trimmed(cells[row]->child("text").text));
      const auto [place, is_new] = own_columns.try_emplace(written, columns.size());
      if (is_new) {
        Term test = passes(subject, tests[row], inner);
        test.plain = test.is_true;
        test.null_is_no = false;
        const std::string name = name_of_test(tidy_name(boxed.child("text").text), written);
        columns.push_back(
            {store(script_.helper(name.empty() ? script_.part.label + " test" : name), test).text, blank});
        needs.from(test);
      }
      columns[place->second].cells[row] = "yes";
    } catch (Unfit& unfit) {
      unfit.element = cells[row];
      throw;
    }
  }
  if (guard.cells != blank) columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(own), guard);
}

// By another decision, by what follows it in a context, or by the loop that it stands in.
bool Translator::is_read_later(const Target& target) const {
  if (!elements_.contains(target.name)) return true;
  const std::string link = "#" + (*elements_.at(target.name))["id"];
  return std::ranges::any_of(model_->root.children, [&](const XmlElement& other) {
    return std::ranges::any_of(other.children, [&](const XmlElement& each) {
      return each.child("requiredDecision")["href"] == link;
    });
  });
}

// Only so can `write_define` tell that a call could turn a null into no.
bool Translator::is_truth_of_function(const Target& target, const Term& shape) const {
  if (!elements_.contains(target.name) || elements_.at(target.name)->name != "businessKnowledgeModel")
    return false;
  return shape.is(Kind::Truth) ||
         std::ranges::any_of(shape.fields, [](const auto& each) { return each.second.is(Kind::Truth); });
}

// A comparison with a number that has no value stays unknown, and a truth that has none is no. So a result
// that may be null gets a column that tells.
void Translator::add_givens(const Target& target, Term& shape, bool may_miss, std::vector<Column>& columns) {
  for (auto& [name, field] : shape.fields) add_givens(target.part("." + name), field, may_miss, columns);
  if (!shape.is_scalar() || shape.is(Kind::Text)) return;
  Column column = *std::ranges::find(columns, "then " + shape.text, &Column::heading);
  if ((!may_miss || !column.otherwise.empty()) && std::ranges::none_of(column.cells, &std::string::empty))
    return;
  const std::string given = script_.helper(target.name + " is given").text();
  column.heading = "then " + given;
  for (std::string& cell : column.cells) cell = cell.empty() ? "" : "yes";
  if (!column.otherwise.empty()) column.otherwise = given;
  columns.push_back(std::move(column));
  shape = with_given(std::move(shape), given);
}

// A column for each scalar in them. Returns their shape, by those columns' names.
Term Translator::add_results(const Target& target, std::vector<Term> values, Term otherwise,
                             std::vector<Column>& columns, Term& needs) {
  values.push_back(std::move(otherwise));
  Term shape;
  for (Term& value : values) {
    value = settled(value, shape.is(Kind::Null) ? Kind::Text : shape.kind);
    if (value.is(Kind::Null)) continue;
    if (value.is(Kind::List) || value.is(Kind::Function))
      throw Unfit{std::string("a cell holds ") + kind_name(value.kind)};
    if (!shape.is(Kind::Null) && !value.is(shape.kind))
      throw Unfit{std::string("one column holds both ") + kind_name(shape.kind) + " and " +
                  kind_name(value.kind)};
    shape.kind = value.kind;
    for (const auto& [name, field] : value.fields) {
      if (shape.field(name) == nullptr) shape.fields.emplace_back(name, Term());
    }
  }
  for (auto& [name, field] : shape.fields) {
    std::vector<Term> parts;
    for (const Term& value : values)
      parts.push_back(value.field(name) != nullptr ? *value.field(name) : Term());
    field =
        add_results(target.part("." + name), {parts.begin(), parts.end() - 1}, parts.back(), columns, needs);
  }
  if (!shape.is_scalar()) return shape.may_fail = true, shape;
  script_.reserve(target.name);
  Column column{"then " + target.text()};
  for (const Term& value : values) {
    const bool is_plain = !value.branches && (!value.is(Kind::Truth) || value.form == Term::Form::Literal) &&
                          value.text.find(',') == std::string::npos;
    const Term cell = is_plain || value.form == Term::Form::Literal ? value : kept(value, "result");
    needs.waits.insert(cell.waits.begin(), cell.waits.end());
    // A sum could be taken for a bare text there, unless it is in brackets.
    const bool is_bare = cell.form == Term::Form::Formula || cell.text.starts_with("text ");
    column.cells.push_back(cell.is(Kind::Null) ? "" : (is_bare ? "(" + cell.text + ")" : cell.value()));
  }
  if (!column.cells.back().empty()) column.otherwise = target.text() + " = " + column.cells.back();
  column.cells.pop_back();
  columns.push_back(std::move(column));
  return name_term(shape.kind, target.text(), needs.waits);
}

std::vector<std::size_t> Translator::by_priority(const XmlElement& element,
                                                 const std::vector<Term>& results) {
  const std::vector<const XmlElement*> outputs = element.all("output");
  std::vector<std::vector<std::ptrdiff_t>> ranks(results.size());
  bool has_order = false;
  for (std::size_t column = 0; column < outputs.size(); ++column) {
    const XmlElement* values = outputs[column]->child("outputValues")
                                   ? &outputs[column]->child("outputValues")
                                   : model_->type_of(*outputs[column]).allowed;
    if (values == nullptr || trimmed(values->child("text").text).empty()) continue;
    has_order = true;
    std::vector<std::string> order;
    for (const Feel& each : model_->tests_in(*values).parts) order.push_back(meaning(each, {}).text);
    for (std::size_t row = 0; row < results.size(); ++row) {
      const Term& value = outputs.size() == 1 ? results[row] : results[row].fields[column].second;
      ranks[row].push_back(std::ranges::find(order, value.text) - order.begin());
      if (ranks[row].back() == std::ssize(order) && !value.is(Kind::Null))
        throw Unfit{"the priority of row " + std::to_string(row + 1) +
                        " is not known, as its result is none of the listed values",
                    values};
    }
  }
  if (!has_order)
    throw Unfit{"its hit policy goes by the order of the output values, and it lists none", &element};
  return stable_order(results.size(),
                      [&](std::size_t one, std::size_t other) { return ranks[one] < ranks[other]; });
}

void Translator::write_table(const std::string& kind, const std::vector<Column>& columns) {
  const bool has_notes = std::ranges::count(columns, kNoteHeading, &Column::heading) != 0;
  std::string text = kind + (has_notes ? " ignoring " + in_quotes(kNoteHeading) : "") + "\n|";
  std::vector<std::string> otherwise;
  for (const Column& column : columns) {
    text += " " + column.heading + " |";
    if (!column.otherwise.empty()) otherwise.push_back(column.otherwise);
  }
  for (std::size_t row = 0; row < columns.front().cells.size(); ++row) {
    text += "\n|";
    for (const Column& column : columns) text += " " + column.cells[row] + " |";
  }
  script_.say(text + "\nend" + (otherwise.empty() ? "" : "\notherwise " + joined(otherwise, " and ")));
}

Term Translator::result_of(const std::vector<const XmlElement*>& outputs,
                           const std::vector<const XmlElement*>& cells, const Scope& scope, Kind wanted) {
  Term record{Kind::Record};
  for (std::size_t column = 0; column < outputs.size(); ++column) {
    const Kind kind = kind_of(model_->type_of(*outputs[column]));
    Term value;
    if (trimmed(cells[column]->child("text").text) != "-")
      value = meaning(model_->expression_of(*cells[column]), scope, kind == Kind::Open ? wanted : kind);
    if (outputs.size() == 1) return value;
    record.fields.emplace_back(tidy_name((*outputs[column])["name"]), std::move(value));
  }
  return record;
}

Term Translator::table(const Target& target, const XmlElement& element, const Scope& scope, Kind wanted) {
  const std::vector<const XmlElement*> inputs = element.all("input");
  const std::vector<const XmlElement*> outputs = element.all("output");
  const std::vector<const XmlElement*> rules = element.all("rule");
  const std::string policy = checked_policy(element);
  const std::string aggregation = policy == "COLLECT" ? element["aggregation"] : "";

  std::vector<Column> columns;
  Term needs;
  for (std::size_t column = 0; column < inputs.size(); ++column) {
    std::vector<const XmlElement*> cells;
    for (const XmlElement* rule : rules) cells.push_back(rule->all("inputEntry")[column]);
    add_input_column(*inputs[column], cells, scope, columns, needs);
  }
  if (gives_list(policy) || outputs.size() != 1) wanted = Kind::Open;
  std::vector<Term> results;
  Column notes{kNoteHeading};
  for (const XmlElement* rule : rules) {
    results.push_back(result_of(outputs, rule->all("outputEntry"), scope, wanted));
    notes.cells.push_back(note_of(*rule));
  }
  std::vector<const XmlElement*> defaults;
  for (const XmlElement* output : outputs) defaults.push_back(&output->child("defaultOutputEntry"));
  const Term otherwise = result_of(outputs, defaults, scope, wanted);
  const bool has_default = std::ranges::any_of(
      defaults, [](const XmlElement* each) { return !trimmed(each->child("text").text).empty(); });
  if (rules.empty() && has_default) return store(target, otherwise);
  if (rules.empty())
    return store(target, gives_list(policy) && aggregation.empty()
                             ? list_term({.written = std::vector<Term>()})
                             : Term());

  for (const std::string& note : notes_on_values(outputs)) script_.say(comment(note));
  if (policy == "PRIORITY" || policy == "OUTPUT ORDER") {
    const std::vector<std::size_t> order = by_priority(element, results);
    if (!std::ranges::is_sorted(order))
      script_.say(comment("The rows stand in the order of their results' priority."));
    results = in_order(results, order);
    notes.cells = in_order(notes.cells, order);
    for (Column& column : columns) column.cells = in_order(column.cells, order);
  }
  const auto write = [&](const std::string& kind) {
    if (!std::ranges::all_of(notes.cells, &std::string::empty)) columns.push_back(notes);
    write_table(kind, columns);
  };
  if (!gives_list(policy)) {
    Term shape = add_results(target, results, otherwise, columns, needs);
    shape = with_waits(std::move(shape), needs.waits);
    if (is_read_later(target) || is_truth_of_function(target, shape))
      add_givens(target, shape, !has_row_for_all(*model_, rules), columns);
    if (std::ranges::any_of(columns, [](const Column& each) { return each.heading.starts_with("then "); }))
      write(policy == "FIRST" || policy == "PRIORITY" ? "table first" : "table");
    return shape.is(Kind::Null) ? store(target, {}) : shape;
  }
  if (!aggregation.empty() && outputs.size() != 1) throw Unfit{"it sums up more than one output", &element};
  const Term hits = hits_of(target, aggregation, results, columns, needs, write);
  const Term found = aggregation.empty() ? hits : total_of(aggregation, hits, results);
  if (!has_default) return store(target, found);
  return store(target, choice({length_of(hits).text + " > 0"}, found,
                              aggregation.empty() ? list_term({.written = {{otherwise}}}) : otherwise));
}

Term Translator::hits_of(const Target& target, const std::string& aggregation,
                         const std::vector<Term>& results, std::vector<Column>& columns, Term& needs,
                         const std::function<void(const std::string&)>& write) {
  const std::string row = script_.variable("row");
  const Condition is_row{row + " from 1 to " + std::to_string(results.size())};
  Target of_row = script_.helper(target.name + " row");
  of_row.arguments.push_back(row);
  Target applies{script_.unique(of_row.name + " applies"), of_row.arguments};
  columns.insert(columns.begin(), {row});
  for (std::size_t number = 1; number <= results.size(); ++number)
    columns.front().cells.push_back(std::to_string(number));
  columns.push_back({"then " + applies.text(), std::vector<std::string>(results.size(), "yes")});
  const Term item = add_results(of_row, results, {}, columns, needs);
  script_.say(comment("The rows are numbered. With a new one, extend the range too."));
  const Script::Block block(script_, row, is_row);
  write("table");
  Condition member{applies.text()};
  // Camunda leaves out a row that gives nothing, and so does any total.
  if (item.is_scalar() && (model_->is_camundas || !aggregation.empty())) {
    for (std::size_t number = 1; number <= results.size(); ++number) {
      if (results[number - 1].is(Kind::Null))
        member = member && Condition{row + " != " + std::to_string(number)};
    }
  }
  return waiting(list_term({row, member, with_waits(item, needs.waits), row}), needs.waits);
}

Term Translator::total_of(const std::string& aggregation, const Term& hits,
                          const std::vector<Term>& results) {
  if (aggregation == "SUM" || aggregation == "MIN" || aggregation == "MAX")
    return aggregate(folded(aggregation), hits);
  if (aggregation != "COUNT") throw Unfit{"there is no aggregation " + aggregation};
  std::set<std::string> literals;
  for (const Term& each : results) {
    if (each.form == Term::Form::Literal) literals.insert(each.text);
  }
  // The standard counts different results, and Camunda counts rows.
  if (model_->is_camundas || literals.size() == results.size() || !hits.items->item.is_scalar())
    return length_of(hits);
  Items items = items_of(hits);
  const Items earlier = items_of(hits);
  const Condition is_same{earlier.item.text + " = " + items.item.value()};
  {
    const Script::Block block(script_, items.variable, items.member);
    const Condition repeats = earlier.member && Condition{earlier.key + " < " + items.key} && is_same;
    items.member =
        items.member &&
        Condition{kept({Kind::Number, "count of (" + repeats.text + ")"}, "repeats").text + " = 0"};
  }
  return length_of(list_term(std::move(items)).from(hits));
}

}  // namespace hornbook::dmn
