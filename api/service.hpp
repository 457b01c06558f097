// One request, one answer. The command line, the server and the library all come through here, so they agree.
#pragma once

#include <ostream>
#include <vector>

#include "analysis/need/need.hpp"
#include "consult/letter/printing.hpp"
#include "explain/wording.hpp"
#include "io/facts/fact_reader.hpp"

namespace hornbook {

enum class Format : std::uint8_t { Text, Json, Dot, Svg, Html };

Format format_named(std::string_view name);  // Text for any other word

struct Request {
  enum class Kind : std::uint8_t { Run, How, WhyNot, Need, Next, Report };

  Kind kind = Kind::Run;
  Facts facts{};
  bool closed_world = false;
  std::vector<Target>
      targets{};     // one for WhyNot and Need; at most one for How; the goals for Next and Report
  bool all = false;  // Run: every name. How: every rule that holds. WhyNot: fold no list of rules.
  std::size_t depth = kDepthShown;
  NeedLimits limits{};
  bool with_instead = true;
  Screen screen{};
};

// False when the facts are inconsistent: then the answer is the conflict.
bool answer(const Program& program, const Request& request, Format format, std::ostream& out);

// For Need, `text` may be any condition. Returns the program that has the target.
Program set_target(const Program& program, const FactReader& reader, const std::string& source,
                   std::string_view text, Request& request);

void write(const Conflict& conflict, Format format, std::ostream& out);

}  // namespace hornbook
