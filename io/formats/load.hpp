// Reads a base in any of our formats, which is told from its content. Failures are InputErrors.
#pragma once

#include <string>
#include <string_view>

#include "engine/program.hpp"
#include "io/facts/fact_reader.hpp"

namespace hornbook {

struct Reading {
  bool classical = false;  // every statement is a formula of classical logic, for `solve`
  std::string query{};     // a formula to decide; it replaces the file's ASK
  std::size_t max_instances = kMaxInstances;
  std::string encoding{};          // of the files that are not UTF-8
  const Sources* texts = nullptr;  // to take in place of the files that a base names
  bool for_many_cases = false;     // It may take longer, to index the data of the base.
};

Program load_file(const std::string& path, const Reading& reading = {});
Program load_text(const std::string& name, std::string_view text, const Reading& reading = {});

std::string form_of_file(const std::string& path, const Reading& reading, bool is_core);  // or else typed

// What `need` is to reach. A condition such as `tax <= 5000` gets a rule of its own, in a copy of the base.
struct Aim {
  Aim(const Program& base, const FactReader& reader, const std::string& source, std::string_view text);

  Program program;
  Target target;
};

}  // namespace hornbook
