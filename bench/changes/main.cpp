// What one change costs, through the installed header and in CLIPS. Prints JSON.
// Usage: bench_changes FACTS | bench_changes memory
#include <unistd.h>

#include <chrono>
#include <fstream>
#include <hornbook/hornbook.hpp>
#include <iostream>
#include <span>

#include "bench/changes/clips_peer.hpp"

namespace shop {
namespace {

using hornbook::Session;
using Arguments = std::vector<Session::Argument>;

constexpr std::size_t kChanges = 10'000;

Session started(const Workload& workload) {
  Session session(hornbook::Base::from_text(rules_text()));
  std::string text;
  for (const Fact& fact : std::span(workload.facts).first(workload.at_start)) text += fact.text() + "\n";
  session.give(text);
  return session;
}

void follow(const Session& session, std::set<std::string>& conclusions) {
  const Session::Changes changes = session.changes();
  for (const Session::Conclusion& each : changes.removed) conclusions.erase(each.name);
  for (const Session::Conclusion& each : changes.added) conclusions.insert(each.name);
}

Arguments arguments_of(const Fact& fact) { return {fact.arguments.begin(), fact.arguments.end()}; }

bool by_calls(Session& session, const Workload& workload, const Change& change) {
  const Fact& fact = workload.facts[change.fact];
  change.gives ? session.give_fact(fact.relation, arguments_of(fact))
               : session.retract_fact(fact.relation, arguments_of(fact));
  return session.value_of(change.goal.relation, arguments_of(change.goal)) == hornbook::Value(true);
}

// Follows `changes()` from the start, so all conclusions are compared, every so often. Returns how many of
// the goals that were read hold.
std::size_t check_against_clips(const Workload& workload) {
  Session session = started(workload);
  Clips clips(workload);
  std::set<std::string> ours;
  follow(session, ours);
  std::size_t holding = 0;
  for (std::size_t i = 0; i < workload.changes.size(); ++i) {
    const Change& change = workload.changes[i];
    const bool holds = by_calls(session, workload, change);
    follow(session, ours);
    clips.apply(change);
    holding += holds ? 1 : 0;
    if (holds != ours.contains(change.goal.text()) ||
        ((i + 1) % (kChanges / 4) == 0 && ours != clips.conclusions()))
      throw std::runtime_error("the answers differ after change " + std::to_string(i));
  }
  return holding;
}

template <class Apply>
double microseconds_each(const Workload& workload, Apply apply) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < workload.changes.size(); ++i) apply(i, workload.changes[i]);
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() /
         kChanges;
}

void time_changes(std::size_t facts) {
  const Workload workload(facts, kChanges);
  const std::size_t expected = check_against_clips(workload);
  std::size_t holding = 0;
  Session session = started(workload);
  const double calls = microseconds_each(workload, [&](std::size_t /*i*/, const Change& change) {
    holding += by_calls(session, workload, change) ? 1 : 0;
  });

  std::vector<std::pair<std::string, std::string>> texts;
  for (const Change& change : workload.changes)
    texts.emplace_back(workload.facts[change.fact].text(), change.goal.text());
  session = started(workload);
  const double text = microseconds_each(workload, [&](std::size_t i, const Change& change) {
    change.gives ? session.give(texts[i].first) : session.retract(texts[i].first);
    holding += session.holds(texts[i].second) ? 1 : 0;
  });
  if (holding != 2 * expected || expected == 0) throw std::runtime_error("the timed runs read other goals");

  Clips clips(workload);
  const double theirs =
      microseconds_each(workload, [&](std::size_t /*i*/, const Change& change) { clips.apply(change); });
  std::cout << R"({"calls": )" << calls << R"(, "text": )" << text << R"(, "clips": )" << theirs << "}\n";
}

double resident_mebibytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

// Each round brings a new customer, order and item, and takes them away again.
void measure_memory() {
  Session session = started(Workload(16'000, 0));
  double early = 0;
  for (std::size_t changes = 0; changes < 1'000'000;) {
    const std::string mark = std::to_string(changes);
    const std::vector<Fact> round{{"refers", {"c" + std::to_string(changes % 997), "new_c" + mark}},
                                  {"placed", {"new_c" + mark, "new_o" + mark}},
                                  {"line", {"new_o" + mark, "new_i" + mark}},
                                  {"line", {"new_o" + mark, "i" + std::to_string(changes % 991)}},
                                  {"paid", {"new_o" + mark}}};
    for (const Fact& fact : round) session.give_fact(fact.relation, arguments_of(fact));
    for (const Fact& fact : round) session.retract_fact(fact.relation, arguments_of(fact));
    changes += 2 * round.size();
    if (changes == kChanges) early = resident_mebibytes();
  }
  std::cout << R"({"early": )" << early << R"(, "late": )" << resident_mebibytes() << "}\n";
}

}  // namespace
}  // namespace shop

int main(int count, char** arguments) try {
  if (count != 2) throw std::runtime_error("usage: bench_changes FACTS | bench_changes memory");
  std::string_view(arguments[1]) == "memory" ? shop::measure_memory()
                                             : shop::time_changes(std::stoul(arguments[1]));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
