// A report as its reader gets it: what to say first, what to leave out, and in which words.
#pragma once

#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "consult/letter/answer_list.hpp"
#include "consult/letter/decision.hpp"
#include "explain/phrases.hpp"

namespace hornbook {

struct Letter {
  struct Line {
    enum class Kind : std::uint8_t { Reason, Instead, Advice, Caption, Sum, Step, Question };

    Kind kind;
    Prose prose;
    Atom input = kNone;  // that a Question asks for
  };

  using Table = std::vector<std::vector<std::string>>;  // Its first row has the headings.

  struct Paragraph {
    std::string lead;             // a decision, or else a remark
    std::optional<Truth> tone{};  // none for a remark
    std::vector<Line> lines{};
    std::vector<Atom> inputs{};  // whose defaults it speaks of
    bool is_working = false;
    Table table{};

    std::string_view kind() const;  // for a style sheet
  };

  // One step of all the working, from the top down. Those that follow at a greater depth are folded into it.
  struct Fold {
    std::size_t depth;
    std::string summary;
    std::vector<std::string> lines;
  };

  std::vector<Paragraph> paragraphs;
  std::vector<Fold> folds{};  // none where the paragraphs have left nothing out
};

enum class LetterLength : std::uint8_t { OnePage, WithFolds, Full };

Letter compose_letter(const Case& subject, std::span<const Decision> decisions, LetterLength length);
Letter compose_letter(const Contradiction& contradiction);
std::string_view kind_name(Letter::Line::Kind kind);
std::string_view tone_name(Truth tone);

}  // namespace hornbook
