// Questions for programs and authors: the documents of `next` and of the base, and the rule behind each.
#pragma once

#include <ostream>
#include <string>

#include "consult/interview.hpp"
#include "consult/letter/printing.hpp"

namespace hornbook {

std::string rule_text(const Interview& interview,
                      const Question::Purpose& purpose);  // "by rule 3: if a then b"
std::string purpose_text(const Interview& interview, const Question::Purpose& purpose);

void write_next_text(const Interview& interview, Screen screen, std::ostream& out);  // or else the report
void write_next_json(const Interview& interview, std::ostream& out);
void write_base_json(const Program& program, std::ostream& out);  // its questions and goals

}  // namespace hornbook
