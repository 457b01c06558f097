// The test cases of the DMN conformance kit, as `test` statements.
#pragma once

#include "dmn/translator.hpp"
#include "engine/program.hpp"

namespace hornbook::dmn {

// `program` is the model as rules. It only shows where the kit has rounded.
std::vector<Passage> tests_from(const std::string& file, const XmlElement& cases, Translator& translator,
                                const Program& program);

}  // namespace hornbook::dmn
