// Hornbook, an expert system shell that explains every answer.
//
//   auto base = hornbook::Base::from_text("if EGG and ETO then PIGN");
//   hornbook::Session session(base);
//   session.give("EGG, ETO");
//   if (session.holds("PIGN")) std::cout << session.how("PIGN").text;
//
// Names and facts are written as in the rule language. Nothing here prints or exits: bad input throws Error.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace hornbook {
inline namespace v1 {

// `what()` has the file, line and column of each fault, and a way out.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Unknown, yes or no, a number, or else a choice, a text or a date such as "2024-02-29". Numbers are exact
// inside the engine; a double goes in as its shortest decimal, so 0.1 is one tenth.
using Value = std::variant<std::monostate, bool, double, std::string>;

struct Question {
  enum class Type { YesNo, Number, OneOf, Date, Text, List };  // Answer a list as "ann; bob", or "none".

  std::string name;
  Type type = Type::YesNo;
  std::string text;
  std::vector<Value> choices;
  std::vector<std::string> why;  // a sentence for each rule on the way up to a goal
};

// One answer in three forms. Each kind of answer fills its own lists.
struct Explanation {
  struct Step {
    std::string name;
    Value value;
    std::string by;                 // given, assumed, fact, computed, rule, forbidden or ruled-out
    std::string rule;               // its text, where there is one
    std::vector<std::size_t> from;  // earlier steps
  };

  struct Blocked {
    std::string name;
    std::string rule;
    std::vector<std::string> failed;
    std::vector<std::string> missing;
  };

  struct Fact {
    std::string name;
    Value value;
  };

  std::string text;  // as the command line prints it
  std::string json;  // the command line's JSON document, which has every detail

  std::vector<Step> steps;                 // how, and a conflict
  std::vector<Blocked> blocked;            // why_not
  std::vector<std::vector<Fact>> options;  // need; for a conflict, one list of the facts to blame
  bool complete = true;                    // need: false if the search was cut short
};

// How the answers of two bases differ.
struct Difference {
  struct Goal {
    std::string name;
    std::string result;                      // same, differs, undecided, added or removed
    std::vector<Explanation::Fact> example;  // over all cases: one in which it differs, and its values there
    Value old_value;
    Value new_value;
    std::size_t changed = 0;  // over a table: the rows in which it differs
  };

  std::string text;  // as the command line prints it
  std::string json;
  bool differs = false;
  std::vector<Goal> goals;
  std::size_t rows = 0;  // of the table
  std::size_t changed = 0;
};

class Base;
Difference diff(const Base& old_base, const Base& new_base);  // over all cases in which every input is known
Difference diff(const Base& old_base, const Base& new_base,
                const std::string& cases_path);  // CSV, TSV or JSON

// A compiled rule base. Immutable and cheap to copy; any number of threads may share one.
class Base {
 public:
  static Base from_file(const std::string& path);
  static Base from_text(std::string_view rules, const std::string& name = "<text>");

  std::vector<std::string> goals() const;
  std::vector<std::string> warnings() const;
  std::string digest() const;  // of its text, with its includes and tables
  std::string schema() const;  // its inputs and goals, as OpenAPI

  // The JSON that `POST /api/run` gives for that body. Bad input gets its refusal, and is not thrown.
  std::string decide(std::string_view request, bool inputs_only = false) const;

 private:
  friend class Session;
  friend Difference diff(const Base& old_base, const Base& new_base);
  friend Difference diff(const Base& old_base, const Base& new_base, const std::string& cases_path);
  struct State;

  explicit Base(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

// One case. It keeps its base alive. Use each session from one thread at a time.
class Session {
 public:
  // A word or a number. A word is taken as it stands, whatever it holds, and needs no quotes.
  class Argument {
   public:
    // NOLINTBEGIN(google-explicit-constructor): so that a list can be written {"ann", 3}
    Argument(std::string word) : text_(std::move(word)) {}
    Argument(std::string_view word) : text_(word) {}
    Argument(const char* word) : text_(word) {}
    Argument(double number);
    template <std::integral Whole>
    requires(!std::same_as<Whole, bool>) Argument(Whole number) : text_(std::to_string(number)) {}
    // NOLINTEND(google-explicit-constructor)

    const std::string& text() const { return text_; }

   private:
    std::string text_;
  };

  // A name that holds or has a value, and that was neither given nor assumed.
  struct Conclusion {
    std::string name;      // above(a, b)
    std::string relation;  // above
    std::vector<std::string> arguments;
    Value value;
  };

  // A conclusion whose value changed is in both. Each list is in the order of the names.
  struct Changes {
    std::vector<Conclusion> added;
    std::vector<Conclusion> removed;
  };

  // The result for the person whom the case is about. `text` is the letter.
  struct Report : Explanation {
    struct Verdict {
      std::string name;
      Value value;
      std::string says;
      std::string advice;
      std::vector<Fact> because;  // They give the value by themselves.
      std::vector<std::string> reasons;
      std::vector<std::string> depends_on;     // if it is undecided: the inputs that could decide it
      std::vector<std::vector<Fact>> instead;  // if it is false: any one of these would make it hold
    };

    std::string html;               // a page to print
    std::vector<Verdict> verdicts;  // one for each goal
  };

  // Throws if the base contradicts itself. In a closed world, what cannot be established is false.
  explicit Session(const Base& base, bool closed_world = false);
  Session(Session&& other) noexcept;
  Session& operator=(Session&& other) noexcept;
  ~Session();

  // Each replaces what was known of the names. If that would contradict the other facts, it returns false,
  // changes nothing, and `conflict()` says why.
  bool give(std::string_view facts);  // "FT, not LW, temperature = -5", or a JSON object
  bool give(std::string_view name, const Value& value);
  template <std::integral Whole>
  requires(!std::same_as<Whole, bool>) bool give(std::string_view name, Whole number) {
    return give(name, Value(std::to_string(number)));
  }
  bool retract(std::string_view name);

  // The same without rule text: give_fact("on", {"a", "table"}), give_fact("age", {"ann"}, 40).
  bool give_fact(std::string_view relation, const std::vector<Argument>& arguments,
                 const Value& value = true);
  template <std::integral Whole>
  requires(!std::same_as<Whole, bool>) bool give_fact(std::string_view relation,
                                                      const std::vector<Argument>& arguments, Whole number) {
    return give_fact(relation, arguments, Value(std::to_string(number)));
  }
  bool retract_fact(std::string_view relation, const std::vector<Argument>& arguments);
  Value value_of(std::string_view relation, const std::vector<Argument>& arguments) const;

  Changes changes() const;  // that the last give or retract made; none if it was refused

  // NAME may also be "x = v" or "not x".
  Value value(std::string_view name) const;
  bool holds(std::string_view name) const { return value(name) == Value(true); }
  double certainty(std::string_view name) const;  // 1 is true, -1 false, 0 no evidence

  std::optional<Question> next_question() const;  // nothing when the interview is over
  std::string hint(const Question& question) const;
  std::vector<std::string> labels(const Question& question) const;  // one for each choice

  Report report(bool with_instead = true) const;
  Explanation how(std::string_view name = {}) const;  // with no name, every decided goal
  Explanation why_not(std::string_view name) const;
  Explanation need(std::string_view name) const;  // or any condition, such as "tax <= 5000"
  std::optional<Explanation> conflict() const;    // of the last change, if it was refused

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace v1
}  // namespace hornbook
