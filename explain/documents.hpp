// The JSON documents. schemas/ has a JSON Schema for each.
#pragma once

#include <ostream>
#include <span>

#include "explain/wording.hpp"
#include "support/json.hpp"

namespace hornbook {

void write_run_json(const Case& subject, bool all, std::ostream& out);
void write_json(const How& how, std::ostream& out);
void write_json(const Conflict& conflict, std::ostream& out);
void write_json(const WhyNot& why_not, std::ostream& out);

// What they say, for those who want it as data.
std::span<const Premise> premises_told(const Proof& proof, std::uint32_t id);
std::vector<std::uint32_t> steps_among(std::span<const Premise> premises);  // each once
void for_each_keyed(
    const Facts& facts,
    const std::function<void(const std::string& key, const Value& value, double certainty)>& use);

// Parts that other documents share.
void begin_document(JsonWriter& json, std::string_view kind);
void write_value(JsonWriter& json, const Value& value);
void write_facts(JsonWriter& json, const Facts& facts);
void write_rule(JsonWriter& json, const Citation& rule);
void write_case(JsonWriter& json, const Case& subject);  // "digest", "consistent", "facts" and "closed_world"
JsonWriter& write_conflicting_case(JsonWriter& json, const Conflict& conflict);  // the same
void write_values(JsonWriter& json, const Case& subject, std::span<const Atom> names);
void write_outcome(JsonWriter& json, const Case& subject, std::span<const Atom> names);  // both, and more
void write_steps(JsonWriter& json, const Proof& proof);
void write_how(JsonWriter& json, const How& how);
void write_conflict(JsonWriter& json, const Conflict& conflict);

}  // namespace hornbook
