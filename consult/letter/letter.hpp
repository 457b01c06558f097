// A report as its reader gets it: what to say first, what to leave out, and in which words.
#pragma once

#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "consult/letter/answer_list.hpp"
#include "consult/letter/decision.hpp"

namespace hornbook {

struct Letter {
  struct Line {
    enum class Kind : std::uint8_t { Reason, Instead, Advice, Caption, Sum, Step, Question };

    Kind kind;
    std::string text;
    Atom input = kNone;  // that a Question asks for
  };

  struct Paragraph {
    std::string lead;             // a decision, or else a remark
    std::optional<Truth> tone{};  // none for a remark
    std::vector<Line> lines{};
    std::vector<Atom> inputs{};  // whose defaults it speaks of
    bool is_working = false;

    std::string_view kind() const;  // for a style sheet
  };

  std::vector<Paragraph> paragraphs;
};

Letter compose_letter(const Case& subject, std::span<const Decision> decisions);
Letter compose_letter(const Contradiction& contradiction);
std::string_view kind_name(Letter::Line::Kind kind);
std::string_view tone_name(Truth tone);

}  // namespace hornbook
