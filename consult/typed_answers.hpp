// What a person types at a question. One that will not do is a Fault in the base's language.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "consult/prompt.hpp"
#include "io/facts/values.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

class AnswerReader {
 public:
  // `tell` is given a sentence for a name that could have been read another way, and for such a number unless
  // the origin shows it.
  AnswerReader(const Interview& interview, const Prompt& prompt, Origin origin,
               const std::function<void(const std::string&)>& tell);

  // Also takes a choice by its number or a unique start, a list with commas, and "don't know".
  Edit line(std::string_view text) const;
  Edit value(std::string_view text, std::string_view certainty = {}) const;
  Edit members(const std::vector<std::string>& names) const;
  Edit unknown() const;

  bool is_option(std::string_view text) const { return option_called(text) != nullptr; }
  // `reason` is the key of a message.
  [[noreturn]] void refuse(std::string_view text, std::string_view reason = {}) const;

 private:
  const Prompt::Option* option_called(std::string_view text) const;
  std::string in_full(std::string_view text) const;
  [[noreturn]] void refuse_as_ambiguous(std::string_view text, std::vector<std::string> readings) const;
  Edit with_consequences(Fact answer) const;

  const Interview* interview_;
  const KnowledgeBase* kb_;
  const Catalogue* language_;
  const Prompt* prompt_;
  Origin origin_;
  std::function<void(const std::string&)> tell_;
};

}  // namespace hornbook
