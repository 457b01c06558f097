// Turns the expressions of a model into terms, and writes the rules that those need on the way.
#pragma once

#include <functional>

#include "dmn/model.hpp"
#include "dmn/script.hpp"

namespace hornbook::dmn {

using Kind = Term::Kind;
using Scope = std::map<std::string, Term>;  // beside the model's own names

struct Closure {
  Feel function;
  Scope scope{};
  const XmlElement* model = nullptr;  // of knowledge, if it is one
};

// An `ask`, or a place for one.
struct Input {
  Target target;
  Kind kind = Kind::Open;
  std::string obstacle{};  // to using it
  std::string type{};      // as the `ask` has it, where that says more than the kind
  std::string never{};
  std::vector<std::string> notes{};
  bool is_item = false;  // of a list, whose fields have names of their own
  bool is_restricted = false;
  bool is_guessed = false;  // to be a text, as it is only compared with another input of no type
  bool is_tested = false;   // for null, as one value
  std::vector<std::pair<std::string, Term>> fields{};
  std::shared_ptr<const Items> items{};
};

// Rule text, and what in the model it stands for.
struct Passage {
  const XmlElement* source;
  std::string text;
};

// Each function throws Unfit.
class Translator {
 public:
  explicit Translator(const Model& model);

  // decisions.cpp
  std::vector<Passage> translate();                    // This one throws InputErrors.
  std::optional<Term> named(const std::string& name);  // an input, a decision or a function of the model

  // inputs.cpp
  Term settled(const Term& term,
               Kind wanted = Kind::Text);  // An open input gets that type, if it has none yet.

 private:
  struct Defined {
    std::optional<Term> result{};                        // none if its body is to be written out at each call
    std::vector<std::vector<std::string>> parameters{};  // each one's name, and the fields down to a scalar
    std::vector<Kind> kinds{};
    bool is_recursive = false;
    bool is_under_way = false;
    bool heeds_null = false;  // Its body could have a value for a null.
  };
  struct Column;

  // decisions.cpp
  std::optional<Term> named_function(const std::string& name);
  Term decision(const XmlElement& element);
  Scope scope_of(const XmlElement& decision);
  void in_own_part(const XmlElement& source, const std::function<void()>& work);
  void declare_goals(const Term& term);
  Term call(const Closure& closure, const std::vector<std::pair<std::string, Term>>& arguments);
  Defined& defined(const Closure& closure, const Scope& first_call);
  bool write_define(const Closure& closure, const Scope& first_call, Defined& made);
  std::optional<Term> parameter(const XmlElement& typed, const std::vector<std::string>& path, Kind untyped,
                                Defined& made, std::vector<Term>& variables);

  // inputs.cpp
  static Kind kind_of(const ItemType& type);
  Term input(const Target& target, ItemType type, bool is_item, std::size_t depth = 0);
  Term open_input(const Target& target, bool is_item);
  Term as_list(const Term& open, const std::function<Term(const Target&)>& item);
  Term field_of_input(const Term& owner, const std::string& field);
  void restrict(const Term& input, const XmlElement& allowed);
  std::string asks();

  // expressions.cpp
  Term meaning(const Feel& feel, const Scope& scope, Kind wanted = Kind::Open);
  Term meaning_of_part(const Feel& feel, const Scope& scope, Kind wanted);
  Term text_term(const std::string& text) const;
  Term lookup(const std::string& name, const Scope& scope);
  Term path(const Term& owner, const std::string& field);
  Term flattened(const Term& term, Kind wanted);  // as one piece of text; null stays null
  Term arithmetic(const std::string& sign, Term left, Term right);
  Term concatenation(const Term& left, const Term& right);
  std::string in_template(const Term& part);
  Term choice(const Condition& condition, Term then, Term otherwise);
  Term context(const Feel& feel, Scope scope, const Target* target);

  // conditions.cpp
  Term truth(const Term& term);
  Term logic(const Feel& feel, const Scope& scope);
  Term comparison(const std::string& sign, Term left, Term right);
  static Term test_of(const std::string& text, const std::vector<Term>& parts);
  Term guardable(const Term& term);
  Term is_null(const Term& term);
  Term passes(const Term& subject, const Feel& test, const Scope& scope);

  // storing.cpp
  Term meaning_as(const Target& target, const Feel& feel, const Scope& scope, Kind wanted = Kind::Open);
  Term store(const Target& target, const Term& given);
  Term store_list(const Target& target, const Term& list);
  Term store_written(const Target& target, const std::vector<Term>& items);
  Term kept(const Term& term, const std::string& as = "part");  // under a helper's name

  // lists.cpp
  Items items_of(const Term& list);  // with a variable of its own
  Term dense(const Term& list);
  Term length_of(const Term& list);
  Term filter(const Feel& feel, const Scope& scope);
  Term item_at(const Term& list, const Term& position);
  Term iteration(const Feel& feel, const Scope& scope, std::size_t variable = 0);
  Term quantified(const Items& items, const Term& test, bool is_every);
  Term aggregate(const std::string& name, const Term& list);
  Term sorted(const Term& list, const Term& precedes);

  // functions.cpp
  Term invocation(const Feel& feel, const Scope& scope);
  Term built_in(const std::string& name, std::vector<Term> given);
  std::optional<std::vector<Term>> arguments_as(const std::string& name, std::vector<Term> given,
                                                std::initializer_list<Kind> kinds);
  std::optional<Term> on_numbers(const std::string& name, const std::vector<Term>& given);
  std::optional<Term> on_texts(const std::string& name, const std::vector<Term>& given);
  std::optional<Term> on_dates(const std::string& name, const std::vector<Term>& given);
  std::optional<Term> on_lists(const std::string& name, const std::vector<Term>& given);

  // tables.cpp
  Term table(const Target& target, const XmlElement& element, const Scope& scope, Kind wanted);
  void add_input_column(const XmlElement& input, const std::vector<const XmlElement*>& cells,
                        const Scope& scope, std::vector<Column>& columns, Term& needs);
  std::optional<std::string> cell_for(const Term& subject, const Feel& test, const Scope& scope, Term& needs);
  Term add_results(const Target& target, std::vector<Term> values, Term otherwise,
                   std::vector<Column>& columns, Term& needs);
  Term result_of(const std::vector<const XmlElement*>& outputs, const std::vector<const XmlElement*>& cells,
                 const Scope& scope, Kind wanted);
  bool is_read_later(const Target& target) const;
  bool is_truth_of_function(const Target& target, const Term& shape) const;
  void add_givens(const Target& target, Term& shape, bool may_miss, std::vector<Column>& columns);
  std::vector<std::size_t> by_priority(const XmlElement& element, const std::vector<Term>& results);
  Term hits_of(const Target& target, const std::string& aggregation, const std::vector<Term>& results,
               std::vector<Column>& columns, Term& needs,
               const std::function<void(const std::string&)>& write);
  Term total_of(const std::string& aggregation, const Term& hits, const std::vector<Term>& results);
  void write_table(const std::string& kind, const std::vector<Column>& columns);

  const Model* model_;
  Script script_;
  std::vector<Passage> passages_;
  std::map<std::string, const XmlElement*> elements_;  // by name
  std::map<std::string, Term> known_;                  // by name
  std::set<const XmlElement*> under_way_;
  std::map<const XmlElement*, Defined> defined_;
  std::vector<std::shared_ptr<Input>> inputs_;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
};

// One column of a table that is being written.
struct Translator::Column {
  std::string heading;
  std::vector<std::string> cells{};
  std::string otherwise{};  // a conclusion
};

bool mentions_subject(const Feel& test);  // as `?`
Term negation(const Term& truth);
Term connected(bool is_and, const Term& one, const Term& other);

}  // namespace hornbook::dmn
