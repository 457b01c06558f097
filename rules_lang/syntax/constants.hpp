// What a written number, word or certainty stands for.
#pragma once

#include <optional>
#include <string>

#include "kb/date.hpp"
#include "kb/number.hpp"
#include "rules_lang/syntax/syntax.hpp"

namespace hornbook {

bool is_number(Node node);  // with or without a minus or a percent sign
Number number_of(Node node);
Date date_of(Node node);
std::string constant_text(Node node);    // numbers in their one canonical form, and codes as written
std::string text_as_written(Node node);  // with the + before a number, too
std::optional<bool> yes_or_no(Node node);
double certainty_of(Node number);
double certainty_of(const Number& certainty, Span span);

}  // namespace hornbook
