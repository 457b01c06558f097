// What an answer and a retraction cost, beside loading the base.
// Usage: bench_session BASE FACTS [Google Benchmark's flags]
#include <benchmark/benchmark.h>

#include <chrono>
#include <iostream>

#include "consult/interview.hpp"
#include "io/facts/fact_reader.hpp"
#include "io/formats/load.hpp"

namespace hornbook {
namespace {

template <class Work>
double seconds_for(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void load(benchmark::State& state, const std::string& path) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(load_file(path));
}

// Answers whatever is asked, as the facts have it, and starts over when the interview ends.
void answer(benchmark::State& state, const Program& program, const Facts& facts) {
  Interview interview(program, {});
  std::optional<Question> question = interview.question();
  while (state.KeepRunning()) {
    if (!question) question = (interview = Interview(program, {})).question();
    const Name name = program.kb().name(question.value_or(Question{Atom(0)}).input);
    const Fact fact{name, std::ranges::count(facts, name, &Fact::name) != 0};
    state.SetIterationTime(seconds_for([&] {
      interview.set({fact});
      question = interview.question();
    }));
  }
}

// Takes back each given fact in turn, with all the others in place.
void retract(benchmark::State& state, const Program& program, const Facts& facts) {
  Interview interview(program, facts);
  for (std::size_t i = 0; state.KeepRunning(); ++i) {
    state.SetIterationTime(seconds_for([&] { interview.retract(facts[i % facts.size()].name); }));
    interview.undo();
  }
}

int run(const std::string& base, const std::string& facts_file) {
  constexpr int kRounds = 1000;
  const Program program = load_file(base);
  const Facts facts = FactReader(program.kb()).from_file(facts_file);
  // NOLINTBEGIN(*NewDeleteLeaks): the library keeps what is registered
  benchmark::RegisterBenchmark("load", load, base);
  benchmark::RegisterBenchmark("answer", answer, program, facts)->UseManualTime()->Iterations(kRounds);
  benchmark::RegisterBenchmark("retract", retract, program, facts)->UseManualTime()->Iterations(kRounds);
  // NOLINTEND(*NewDeleteLeaks)
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace
}  // namespace hornbook

int main(int count, char** arguments) {
  benchmark::Initialize(&count, arguments);
  if (count == 3) return hornbook::run(arguments[1], arguments[2]);
  std::cerr << "usage: bench_session BASE FACTS\n";
  return 2;
}
