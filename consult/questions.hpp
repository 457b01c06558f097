// Questions and their answers, in words and in JSON.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "consult/interview.hpp"
#include "facts/values.hpp"
#include "source/json.hpp"

namespace hornbook {

std::string question_text(const KnowledgeBase& kb, Atom input);
// Those declared, or else those that rules mention.
std::vector<Value> choices_of(const KnowledgeBase& kb, Atom input);
std::string answer_forms(const KnowledgeBase& kb, Atom input);  // "yes/no", "1 bright, 2 dim", "-60 to 60"
std::string purpose_text(const KnowledgeBase& kb, const Question::Purpose& purpose);

// Also takes a choice by its number or a unique prefix. Throws a Fault whose hint says what would do.
Facts read_answer(const KnowledgeBase& kb, Atom input, std::string_view text,
                  const Origin& origin = {Origin::Kind::Person});

void write_next_text(const Interview& interview, std::ostream& out);
void write_next_json(const Interview& interview, std::ostream& out);
void write_base_json(const KnowledgeBase& kb, std::ostream& out);  // its questions and goals

// The goals that hold and their advice; if none does, what stays open and why.
void write_verdict(const Interview& interview, std::ostream& out);

}  // namespace hornbook
