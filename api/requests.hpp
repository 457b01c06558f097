// Questions and answers as JSON, apart from any transport. docs/service.md has their form.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/service.hpp"

namespace hornbook {

// How a host takes requests.
struct Intake {
  bool inputs_only = false;
  bool keeps_decisions = false;
};

struct JsonReply {
  bool is_refusal = false;  // of the whole request
  std::string body{};
  std::vector<std::string>
      decisions{};  // if they are kept: an object on one line, with the digest, facts and values
};

// Bad input is a refusal, and is never thrown.
JsonReply answer_json(const Program& program, Request::Kind kind, std::string_view request,
                      Intake intake = {});
JsonReply answer_json_cases(const Program& program, std::string_view request, Intake intake = {});

// Hands `use` the object in a request's body, and throws an InputError if there is none.
void with_request(std::string_view request, const std::function<void(const JsonText&, const Json&)>& use);

// The JSON of an answer, with the paths of the keys that were passed over.
std::string document_of(const Answer& answer, const std::vector<std::string>& ignored);
std::string refusal_of(const InputError& error);

}  // namespace hornbook
