// A letter on a terminal, or as a sheet to print.
#pragma once

#include <ostream>
#include <string>

#include "consult/letter/letter.hpp"

namespace hornbook {

struct Screen {
  std::size_t width = 0;  // 0: lines are not wrapped
  bool colour = false;
};

enum class Ink : std::uint8_t { Plain, Strong, Faint, Good, Bad };

// The text's control characters are made visible. Lines after the first are indented by `hanging` more.
void write_line(std::ostream& out, Screen screen, const std::string& text, Ink ink = Ink::Plain,
                std::size_t indent = 0, std::size_t hanging = 0);

void write_prose(std::ostream& out, Screen screen, const Prose& prose, std::size_t indent = 0);

void write_text(const Letter& letter, Screen screen, std::ostream& out);
void write_html(const Letter& letter, const Session& session, std::ostream& out);  // with the answers

std::string date_of_letter(const Session& session);
std::string data_address(const KnowledgeBase& kb,
                         const std::string& name);  // which holds that picture, for a page that is one file

}  // namespace hornbook
