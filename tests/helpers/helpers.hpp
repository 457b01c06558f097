// Shorthands for the tests.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <string>

#include "api/service.hpp"
#include "io/formats/load.hpp"
#include "support/json.hpp"
#include "tests/helpers/model.hpp"

namespace hornbook {

// How many seeds a property test tries. HORNBOOK_SOAK=100 tries a hundred times as many.
// HORNBOOK_BRIEF tries a tenth, for a slow build.
unsigned seeds(unsigned usual);
unsigned enough(unsigned usual);  // cases of the kind that a test is about; when brief, any will do

Program program(std::string_view rules, const Reading& reading = {});
Program example(const std::string& name);
Facts facts(const Program& program, std::string_view text);
Facts facts_in_json(const Program& base, const std::string& json);
Case run(const Program& program, std::string_view given = "", bool closed_world = false);
Target target(const Program& program, std::string_view name);

// "conflict", or the name's value as text.
std::string value(std::string_view rules, std::string_view given, std::string_view name);
std::string value(const Case& state, std::string_view name);
std::string error_of(std::string_view rules, std::string_view given = "");  // empty when there is none

std::string answer_text(const Program& program, Request::Kind kind, std::string_view name,
                        std::string_view given, Format format = Format::Text);
Json parsed(std::string_view json);

::testing::AssertionResult contains(std::string_view text, std::string_view part);
std::string repeated(std::string_view text, std::size_t count);
model::Statements statements_of(const Facts& facts);

std::string read_file(const std::filesystem::path& path);
std::filesystem::path shared_data(const std::string& name);  // empty where the public data is absent

// A folder that is removed afterwards.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return folder_ / name; }
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path folder_;
};

// What a peer prints, whatever its exit status.
std::string output_of(const std::string& tool_and_flags, std::string_view input);

}  // namespace hornbook
