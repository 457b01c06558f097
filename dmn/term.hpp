// What an expression comes to: rule text, in the shape of its value.
//
// Rules have only numbers, dates, texts and truths. So a structure is a term for each field, and a list is
// one term for any item, with a variable in it and a condition that binds the variable. Nothing is evaluated.
//
// FEEL's null is our "no value". But a condition on it is unknown here, where FEEL's `if` takes it for false.
// So a truth has three conditions: the plain one, and two that are never unknown, for "it is true" and "it is
// false".
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace hornbook::dmn {

struct Condition {
  enum class Binding : std::uint8_t { Or, And, Tight };

  bool is(bool truth) const { return text == (truth ? "true" : "false"); }
  std::string within(Binding around) const { return binding < around ? "(" + text + ")" : text; }

  std::string text = "true";
  Binding binding = Binding::Tight;
};

Condition operator&&(const Condition& one, const Condition& other);
Condition operator||(const Condition& one, const Condition& other);
Condition operator!(const Condition& one);

// Among `waits`: it may be unknown here for a null, though no input is missing.
constexpr const char* kUnguarded = "?";

struct Branches;
struct Closure;
struct Input;
struct Items;

struct Term {
  // Days and Months are durations. Open: an input whose type its use is yet to show.
  enum class Kind : std::uint8_t {
    Null,
    Number,
    Text,
    Date,
    Days,
    Months,
    Truth,
    Record,
    List,
    Function,
    Open
  };
  enum class Form : std::uint8_t { Literal, Name, Variable, Template, Formula };
  enum class Binding : std::uint8_t { Loose, Sum, Product, Tight };

  bool is(Kind other) const { return kind == other; }
  bool is_scalar() const { return kind >= Kind::Number && kind <= Kind::Truth; }
  std::string within(Binding around) const { return binding < around ? "(" + text + ")" : text; }
  std::string value() const { return form == Form::Name ? "value of " + text : text; }  // after `=`
  const Term* field(const std::string& name) const;
  Term& from(const Term& part);  // It has no value where the part has none.

  Kind kind = Kind::Null;
  std::string text{};
  Form form = Form::Formula;
  Binding binding = Binding::Tight;
  std::string literal{};  // of a text, as it is; of a template, what stands between its quotes

  std::set<std::string> may_lack{};  // names without whose values it has none
  bool may_fail = false;             // It may have none for another reason, such as a division by zero.
  // Conditions that are unknown while an input is missing. Until then it may have no value here, though FEEL
  // has one.
  std::set<std::string> waits{};

  bool null_is_no = false;  // of a truth that rests on a table's: `plain` is false where FEEL has null
  std::string given{};      // of a table's result that may be null: a yes/no name, which is no just then

  Condition plain{};
  Condition is_true{};
  Condition is_false{};
  std::vector<std::pair<std::string, Term>> fields{};
  std::shared_ptr<const Branches> branches{};  // in place of the text of a scalar
  std::shared_ptr<const Items> items{};
  std::shared_ptr<const Closure> closure{};
  std::shared_ptr<Input> input{};
  std::vector<std::string> arguments{};  // of an open one
};

struct Branches {
  Condition condition;
  Term then;
  Term otherwise;
};

struct Items {
  std::string variable{};
  Condition member{};
  Term item{};
  std::string key{};                           // They are in the order of this number.
  std::optional<Term> length{};                // if the variable is the position
  std::optional<std::vector<Term>> written{};  // in place of all that, where they are written out
};

Term number_term(const std::string& digits);
Term template_term(const std::string& inside);
Term truth_term(bool truth);
Term truth_term(Condition plain, Condition is_true, Condition is_false);
Term name_term(Term::Kind kind, const std::string& text, std::set<std::string> waits = {});
Term with_given(Term name, const std::string& given);
Term list_term(Items items);
Term numbered(const std::string& position, const Term& length,
              Term item);                                     // a list whose variable is the position
Term waiting(Term term, const std::set<std::string>& waits);  // in all its parts
const char* kind_name(Term::Kind kind);

std::string replaced(std::string text, const std::string& variable, const std::string& by);
Term replaced(Term term, const std::string& variable, const std::string& by);
Items replaced(Items items, const std::string& variable, const std::string& by);

}  // namespace hornbook::dmn
