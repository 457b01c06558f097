// A case that a program keeps changing and asking about: a session of the installed header, or of Python.
#pragma once

#include "api/service.hpp"
#include "consult/prompt.hpp"

namespace hornbook {

class OpenCase {
 public:
  struct Asked {
    Name name;
    Prompt prompt;
    std::vector<std::string> why{};
  };

  OpenCase(const Program& program, Facts facts, bool closed_world);

  bool change(Edit edit);  // False if that would contradict the other facts. Then nothing has changed.
  std::optional<Answer> refusal() const;  // of the last change, or before any, of the first facts
  const Changes& changes();               // that the last change made
  void prepare_for_changes() { interview_.live().prepare_for_changes(); }

  Value value(const Target& target);
  double certainty(const Target& target);
  std::optional<Asked> next_question() const;
  Prompt prompt_for(const Name& input) const;

  const Program& program() const { return program_; }
  const Facts& facts() const { return interview_.facts(); }
  Request request(Request::Kind kind) const { return {kind, facts(), closed_world_}; }

 private:
  Program program_;
  bool closed_world_;
  Interview interview_;
  std::optional<Edit> refused_;
};

}  // namespace hornbook
