#include "dmn/cases.hpp"

#include <algorithm>

#include "engine/case.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

bool is_nil(const XmlElement& holder) {
  const auto says_so = [](const XmlElement& each) { return each["nil"] == "true"; };
  return says_so(holder) || says_so(holder.child("value")) || says_so(holder.child("list")) ||
         holder.children.empty();
}

class CaseWriter {
 public:
  CaseWriter(Translator& translator, const Program& program) : translator_(&translator), program_(&program) {}

  std::string statement(const XmlElement& test) {
    for (const XmlElement* input : test.all("inputNode")) add(term_for(*input), *input, false);
    for (const XmlElement* result : test.all("resultNode")) {
      // The kit's first files said `computed`.
      const XmlElement& value = result->child(result->child("expected") ? "expected" : "computed");
      if (!value) throw Unfit{"it does not say what it expects of `" + (*result)["name"] + "`", result};
      add(term_for(*result), value, true);
    }
    if (expected_.empty()) throw Unfit{"it expects nothing", &test};
    const std::string description = printable(tidy_name(test.child("description").text));
    return "test " + in_quotes(printable(test["id"]) + (description.empty() ? "" : ": " + description)) +
           (given_.empty() ? "" : "\n    given " + joined(given_)) + "\n    expect " + joined(expected_) +
           "\n";
  }

 private:
  Term term_for(const XmlElement& node) {
    if (const std::optional<Term> term = translator_->named(tidy_name(node["name"]))) return *term;
    throw Unfit{"the model has nothing called `" + node["name"] + "`", &node};
  }

  void add(const Term& open, const XmlElement& holder, bool is_expected) {
    if (is_nil(holder)) return is_expected ? expect_null(open) : void();
    if (open.is(Kind::Open) && open.input->kind == Kind::Open && !open.input->is_tested)
      return;  // Nothing uses it.
    const Term term = translator_->settled(open);
    const Kind kind =
        holder.child("list") ? Kind::List : (holder.child("component") ? Kind::Record : Kind::Text);
    if (kind == Kind::Text ? !term.is_scalar() : !term.is(kind))
      throw Unfit{std::string("it has ") + (kind == Kind::Text ? "one value" : kind_name(kind)) +
                      " where the model has " + kind_name(term.kind),
                  &holder};
    if (kind == Kind::List) return add_list(*term.items, holder.child("list").all("item"), is_expected);
    for (const XmlElement* each : holder.all("component")) {
      const Term* const field = term.field(tidy_name((*each)["name"]));
      if (field != nullptr) add(*field, *each, is_expected);
      if (field == nullptr && is_expected && !is_nil(*each))
        throw Unfit{"the result has no field `" + (*each)["name"] + "`", each};
    }
    if (kind == Kind::Text) add_value(term, holder.child("value"), is_expected);
  }

  void add_list(const Items& items, const std::vector<const XmlElement*>& listed, bool is_expected) {
    if (is_expected)
      expected_.push_back(items.length.value_or(Term()).text + " = " + std::to_string(listed.size()));
    if (!is_expected && listed.empty())
      given_.push_back("not " + replaced(items.member.text, items.variable, "?_"));
    for (std::size_t place = 0; place < listed.size(); ++place) {
      // The members of two lists must not be one.
      const Items one = replaced(items, items.variable, std::to_string(is_expected ? place + 1 : ++members_));
      if (!is_expected) given_.push_back(one.member.text);
      add(one.item, *listed[place], is_expected);
    }
  }

  void expect_null(const Term& term) {
    if (term.is(Kind::List)) return expect_null(term.items->length.value_or(Term()));
    for (const auto& [name, field] : term.fields) expect_null(field);
    if (term.is_scalar() || !term.text.empty()) expected_.push_back(term.text + " = unknown");
  }

  void add_value(const Term& term, const XmlElement& value, bool is_expected) {
    std::vector<std::string>& facts = is_expected ? expected_ : given_;
    const std::string text(term.is(Kind::Text) ? value.text : trimmed(value.text));
    if (term.is(Kind::Truth) && (text == "true" || text == "false"))
      return facts.push_back((text == "true" ? "" : "not ") + term.text);
    if (term.is(Kind::Text) && printable(text) == text)
      return facts.push_back(term.text + " = " + in_quotes(text));
    if (term.is(Kind::Date) && Date::parse(text)) return facts.push_back(term.text + " = " + text);
    const std::optional<Number> number = term.is(Kind::Number) ? Number::parse(text) : std::nullopt;
    if (!number)
      throw Unfit{"it has `" + shortened(text, 40) + "` where the model has " + kind_name(term.kind), &value};
    facts.push_back(
        term.text + " = " + number->text() +
        (is_expected && is_rounded(term.text, *number) ? " within " + std::string(kTolerance) : ""));
  }

  // The tolerance is that of the kit's own runners, and is given only where it is needed and enough.
  static constexpr const char* kTolerance = "0.00000001";

  bool is_rounded(const std::string& name, const Number& expected) {
    try {
      const FactReader reader(program_->kb(), {Origin::Kind::Stored});
      const hornbook::Target target = reader.target("test", name);
      if (!case_)
        case_.emplace(*program_, given_.empty() ? Facts() : reader.from_text("test", joined(given_)), false);
      const Value exact = case_->consistent() ? case_->value_of(target) : Value();
      const auto* const number = std::get_if<Number>(&exact);
      return number != nullptr && *number != expected &&
             std::max(*number - expected, expected - *number) <= Number::parse(kTolerance);
    } catch (const InputError&) {
      return false;  // Loading the whole will say what is wrong.
    }
  }

  Translator* translator_;
  const Program* program_;
  std::vector<std::string> given_;
  std::vector<std::string> expected_;
  std::size_t members_ = 0;
  std::optional<Case> case_;
};

}  // namespace

std::vector<Passage> tests_from(const std::string& file, const XmlElement& cases, Translator& translator,
                                const Program& program) {
  if (cases.name != "testCases")
    throw InputError({file, cases.line, cases.column}, "this file has no test cases",
                     "name one of the conformance kit's -test-01.xml files");
  std::vector<Passage> tests;
  for (const XmlElement* test : cases.all("testCase")) {
    try {
      if (!(*test)["type"].empty() && (*test)["type"] != "decision")
        throw Unfit{"it calls a " + (*test)["type"] + ", and no decision"};
      tests.push_back({test, CaseWriter(translator, program).statement(*test)});
    } catch (const Unfit& unfit) {
      const XmlElement& at = unfit.element != nullptr ? *unfit.element : *test;
      throw InputError({file, at.line, at.column},
                       "the case " + in_quotes((*test)["id"]) + " cannot be carried over: " + unfit.why,
                       "take it out of the file");
    }
  }
  return tests;
}

}  // namespace hornbook::dmn
