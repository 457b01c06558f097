// Explanations as pictures and pages. Whatever an author wrote stays text in them.
#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "explain/outline.hpp"

namespace hornbook {

void write_dot(const Outline& outline, std::ostream& out);
// Through Graphviz. Throws an InputError where it is not installed, or the graph is too large to read.
void write_svg(const Outline& outline, std::ostream& out);
// One file with no scripts: a folding tree, and the picture where it can be drawn.
void write_html(const Outline& outline, std::ostream& out);

}  // namespace hornbook
