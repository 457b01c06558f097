// Questions asked on random layered bases, beside depth-first backward chaining with short-circuiting.
// Prints the totals, and fails if the verdicts ever differ.
#include <algorithm>
#include <array>
#include <iostream>
#include <numeric>
#include <random>

#include "consult/interview.hpp"
#include "io/formats/load.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kInputs = 10;
constexpr std::size_t kFirstGoal = kInputs + 3;
constexpr std::size_t kNames = kFirstGoal + 3;
constexpr int kBases = 1000;
constexpr int kCasesEach = 20;

struct Condition {
  std::size_t name;
  bool positive;
};

using Rules = std::array<std::array<std::vector<Condition>, 2>, kNames>;

std::string word(std::size_t name) { return "n" + std::to_string(name); }

// Terms rest on inputs, and goals on inputs and terms.
Rules random_rules(std::mt19937& random) {
  Rules rules;
  for (std::size_t name = kInputs; name < kNames; ++name) {
    std::vector<std::size_t> below(name < kFirstGoal ? kInputs : kFirstGoal);
    std::iota(below.begin(), below.end(), 0);
    for (std::vector<Condition>& rule : rules.at(name)) {
      std::ranges::shuffle(below, random);
      for (const std::size_t other : std::span(below).first(2 + random() % 2))
        rule.push_back({other, random() % 4 != 0});
    }
  }
  return rules;
}

std::string text_of(const Rules& rules) {
  std::string text;
  for (std::size_t name = kInputs; name < kNames; ++name) {
    if (name >= kFirstGoal) text += "goal " + word(name) + "\n";
    for (const std::vector<Condition>& rule : rules.at(name)) {
      for (const Condition& each : rule)
        text += (&each == rule.data() ? "if " : " and ") + std::string(each.positive ? "" : "not ") +
                word(each.name);
      text += " then " + word(name) + "\n";
    }
  }
  return text;
}

struct BackwardChainer {
  const Rules* rules;
  std::uint64_t answers;
  bool looks_ahead;  // It skips what the answers so far have settled.
  std::array<bool, kInputs> asked{};

  bool is_known(std::size_t name, bool value) const {
    if (name < kInputs) return asked.at(name) && (answers >> name & 1U) == (value ? 1 : 0);
    const auto known = [&](const std::vector<Condition>& rule) { return is_known(rule, value); };
    return value ? std::ranges::any_of(rules->at(name), known) : std::ranges::all_of(rules->at(name), known);
  }

  bool is_known(const std::vector<Condition>& rule, bool value) const {
    const auto known = [&](const Condition& each) { return is_known(each.name, each.positive == value); };
    return value ? std::ranges::all_of(rule, known) : std::ranges::any_of(rule, known);
  }

  bool holds(std::size_t name) {
    if (name < kInputs) {
      asked.at(name) = true;
      return is_known(name, true);
    }
    if (looks_ahead && is_known(name, true)) return true;
    return std::ranges::any_of(rules->at(name), [&](const std::vector<Condition>& rule) {
      return !(looks_ahead && is_known(rule, false)) && std::ranges::all_of(rule, [&](const Condition& each) {
        return holds(each.name) == each.positive;
      });
    });
  }
};

int run() {
  std::mt19937 random(1);  // NOLINT(cert-*): a benchmark must repeat
  std::int64_t ours = 0;
  std::int64_t theirs = 0;
  std::int64_t with_look_ahead = 0;
  for (int i = 0; i < kBases; ++i) {
    const Rules rules = random_rules(random);
    const Program program = load_text("layers", text_of(rules));
    for (int j = 0; j < kCasesEach; ++j) {
      BackwardChainer chainer{&rules, random(), false};
      BackwardChainer sharper{&rules, chainer.answers, true};
      Interview interview(program, {});
      for (; const auto question = interview.question(); ++ours) {
        const Name name = program.kb().name(question->input);
        interview.set({{name, (chainer.answers >> std::stoul(name.word.substr(1)) & 1U) != 0}});
      }
      for (std::size_t goal = kFirstGoal; goal < kNames; ++goal) {
        const Truth verdict = interview.session().truth(program.kb().find({word(goal)}));
        if (verdict != truth_of(chainer.holds(goal)) || verdict != truth_of(sharper.holds(goal))) return 1;
      }
      theirs += std::ranges::count(chainer.asked, true);
      with_look_ahead += std::ranges::count(sharper.asked, true);
    }
  }
  std::cout << ours << ' ' << theirs << ' ' << with_look_ahead << ' ' << kBases * kCasesEach << '\n';
  return 0;
}

}  // namespace
}  // namespace hornbook

int main() { return hornbook::run(); }
