// A question as the interviewed person gets it, in the terminal and the page alike.
#pragma once

#include <string>
#include <vector>

#include "consult/interview.hpp"
#include "explain/phrases.hpp"

namespace hornbook {

// Those declared, or else those that rules mention.
std::vector<Value> choices_of(const KnowledgeBase& kb, Atom input);

struct Prompt {
  enum class Control : std::uint8_t { YesNo, Choice, Number, Date, Text, List, Several };

  struct Option {
    Value value;
    std::string label;
  };

  Prompt(const Phrases& phrases, Atom asked);
  Prompt(const Interview& interview, Atom asked)
      : Prompt(Phrases(interview.session(), interview.kb()), asked) {}

  // Choices that are numbers themselves get no number in the list: 2 must not mean the second.
  bool is_numbered() const;
  bool is_list() const { return control == Control::List || control == Control::Several; }
  std::vector<std::string> listed_options() const;  // "1 bright", "2 dim"
  std::string all_forms() const;                    // the options, then the form

  Atom input;
  Control control = Control::YesNo;
  std::string question;
  Prose hint;
  std::string form;  // "a whole number from 1 to 99". Empty where only the options will do.
  std::string if_unknown;
  std::vector<Option> options;
};

// Where the interview stands, in a base with sections.
struct SectionHeading {
  SectionHeading(const Interview& interview, Atom input);

  std::string title{};  // Section 2 of 4: Your health. Empty if the input is in none.
  Prose hint{};
  std::string ahead{};  // Still to come: Your address.
};

std::string progress_text(const Interview& interview);  // Question 3 of at most 12
// Empty for a step on the way that the author gave no words.
std::string reason_to_ask(const Interview& interview, const Question& question, std::size_t step);

}  // namespace hornbook
