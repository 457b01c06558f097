#include "tests/helpers/helpers.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "io/facts/fact_reader.hpp"
#include "support/platform/filter.hpp"

namespace hornbook {

unsigned enough(unsigned usual) { return std::getenv("HORNBOOK_BRIEF") == nullptr ? usual : 0; }

unsigned seeds(unsigned usual) {
  if (enough(1) == 0) return usual / 10 + 1;
  const char* times = std::getenv("HORNBOOK_SOAK");
  return times == nullptr ? usual : usual * static_cast<unsigned>(std::stoul(times));
}

Program program(std::string_view rules, const Reading& reading) {
  return load_text("base.rules", rules, reading);
}
Program example(const std::string& name) { return load_file(HORNBOOK_SOURCE "/examples/" + name + ".rules"); }
Facts facts(const Program& program, std::string_view text) {
  return FactReader(program.kb()).from_text("given", text);
}
Facts facts_in_json(const Program& base, const std::string& json) {
  const JsonText text{"case", json};
  return FactReader(base.kb()).from_json(text, text.parse());
}

Case run(const Program& program, std::string_view given, bool closed_world) {
  return {program, facts(program, given), closed_world};
}
Target target(const Program& program, std::string_view name) {
  return FactReader(program.kb()).target("name", name);
}

std::string value(const Case& state, std::string_view name) {
  return state.consistent() ? value_text(state.value_of(target(state.program(), name))) : "conflict";
}

std::string value(std::string_view rules, std::string_view given, std::string_view name) {
  const Program base = program(rules);
  return value(Case(base, facts(base, given), false, {target(base, name).name}), name);
}

std::string error_of(std::string_view rules, std::string_view given) {
  try {
    run(program(rules), given);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string answer_text(const Program& program, Request::Kind kind, std::string_view name,
                        std::string_view given, Format format) {
  Request request{kind, facts(program, given)};
  if (!name.empty()) request.targets = {target(program, name)};
  std::ostringstream out;
  answer(program, request).write(format, out);
  return out.str();
}

Json parsed(std::string_view json) { return JsonText{"output", json}.parse(); }

::testing::AssertionResult contains(std::string_view text, std::string_view part) {
  if (text.find(part) != std::string_view::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no `" << part << "` in:\n" << text.substr(0, 3000);
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  while (count-- != 0) result += text;
  return result;
}

model::Statements statements_of(const Facts& facts) {
  model::Statements statements;
  for (const Fact& fact : facts) {
    const bool yes_no = std::holds_alternative<bool>(fact.value);
    if (is_known(fact.value))
      statements.push_back({fact.name.text(), yes_no ? "" : value_text(fact.value),
                            fact.value != Value(false) && !fact.excludes});
  }
  return statements;
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::filesystem::path shared_data(const std::string& name) {
  const std::filesystem::path path = HORNBOOK_SOURCE "/../shared/data/" + name;
  return std::filesystem::exists(path) ? path : std::filesystem::path();
}

Scratch::Scratch()
    : folder_(std::filesystem::temp_directory_path() /
              ("hornbook-test-" + std::to_string(std::random_device{}()))) {
  std::filesystem::create_directory(folder_);
}

Scratch::~Scratch() {
  std::error_code error;
  std::filesystem::remove_all(folder_, error);
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string output_of(const std::string& tool_and_flags, std::string_view input) {
  return run_filter({"sh", "-c", tool_and_flags + " 2>&1; true"}, input, std::chrono::minutes(10))
      .value_or("");
}

}  // namespace hornbook
