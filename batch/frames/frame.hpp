// A frame of cases in, a frame of answers out, through Arrow's stream interface.
#pragma once

#include <memory>

#include "batch/frames/arrow.hpp"
#include "batch/layout.hpp"

namespace hornbook {

struct AnswerChunk;

struct FrameOptions {
  Facts common{};  // given in every row
  bool closed_world = false;
  unsigned threads = 1;
  TableOptions table{};
};

struct FrameAnswers {
  struct Heading {
    std::string name;
    std::string format;  // Arrow's
  };

  std::vector<Heading> headings;
  std::vector<std::shared_ptr<const AnswerChunk>> chunks;
  std::vector<std::string> warnings;
};

// The places of the columns that are inputs. Throws as `screen_frame` would.
std::vector<std::size_t> input_columns(const Program& program, const std::vector<std::string>& headers);

FrameAnswers screen_frame(const Program& program, ArrowArrayStream& cases, const FrameOptions& options);

// The stream and its arrays share the answers' memory, and may outlive them.
ArrowArrayStream as_stream(const FrameAnswers& answers);

}  // namespace hornbook
