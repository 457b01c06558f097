// Δ: what is known of one case. Facts hold names, not atoms, so they outlive any one compilation of a base.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "kb/types.hpp"
#include "support/sources.hpp"

namespace hornbook {

constexpr std::string_view kAnything = "?_";
constexpr std::string_view kPositionOf = "position of ";  // and the word of a list

struct Name {
  std::string word;
  std::vector<std::string> arguments{};

  std::string text() const;     // for output: a plain name has no quotes
  std::string written() const;  // as the rule language needs it
  // `member(?_)` or `job(ann, ?_)`. As a false fact, it empties the list.
  bool is_whole_list() const { return !arguments.empty() && arguments.back() == kAnything; }
  Name whole_list() const;  // that this would be a member of
  Name list_alone() const { return {word, {arguments.begin(), arguments.end() - 1}}; }  // as people write it
  auto operator<=>(const Name&) const = default;
};

std::string written_word(std::string_view word);  // in quotes where the language needs them
std::string written_value(const Value& value);
std::string with_unit(const Number& number, std::string_view unit);  // £5.50, 20% or 3 kg
std::string certainty_text(double certainty);

struct Fact {
  Name name;
  Value value{};
  bool excludes = false;  // `x != v`
  double certainty = 1;
  bool is_assumed = false;  // the clock's `today`

  bool is_certain() const { return certainty == 1; }
  bool is_affirmed() const { return value == Value(true) && is_certain(); }
  std::string text() const;  // in the rule language
  bool operator==(const Fact&) const = default;
};

using Facts = std::vector<Fact>;

std::vector<std::string> texts_of(const Facts& facts);

// `facts` with `changes` in place of whatever it said of their names. `unknown` leaves a name's exclusions.
Facts changed(Facts facts, const Facts& changes);

// What a question is about: a name, or `x = v`, or the negation of either.
struct Target {
  Name name;
  Value value{};  // unknown: the name itself
  bool positive = true;

  std::string text() const;  // without the negation
};

// A `test` statement.
struct TestCase {
  std::string name;
  Span span{};
  Facts given{};
  Facts expected{};
  bool expects_conflict = false;
  std::map<std::size_t, Number> tolerances{};  // by place among the expected
};

}  // namespace hornbook
