// Hands answers over as an Arrow stream. A consumer may keep any one column and release the rest, so each
// node owns what it points to.
#include <fmt/format.h>
#include <cerrno>
#include <deque>

#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/frame.hpp"

namespace hornbook {
namespace {

template <class Node>
struct ArrowKeep {
  std::string name{};
  std::string format{};
  std::shared_ptr<const AnswerChunk> chunk{};
  std::vector<const void*> buffers{};
  std::deque<ArrowOwner<Node>> children{};
  std::vector<Node*> pointers{};

  void add(Node child) { pointers.push_back(&children.emplace_back(child)); }
};

template <class Kept, class Node>
Node owning(std::unique_ptr<Kept> kept, Node node) {
  node.private_data = kept.release();
  node.release = [](Node* self) {
    const std::unique_ptr<Kept> dropped(static_cast<Kept*>(self->private_data));
    self->release = nullptr;
  };
  return node;
}

std::string arrow_format(const FrameAnswers::Heading& heading) {
  const NumberFormat& numbers = heading.numbers;
  if (heading.type == Type::Number && numbers.kind != NumberFormat::Kind::Text)
    return numbers.is_float() ? "g" : fmt::format("d:{},{}", numbers.digits(), numbers.places);
  return heading.type == Type::YesNo ? "b" : (heading.type == Type::Date ? "tdD" : "U");
}

ArrowSchema schema_of(const FrameAnswers::Heading& heading,
                      std::span<const FrameAnswers::Heading> members = {}, bool is_struct = false) {
  // One pair, hornbook = json, as Arrow lays out metadata.
  static constexpr std::string_view kAsJson("\1\0\0\0\10\0\0\0hornbook\4\0\0\0json", 24);
  auto kept = std::make_unique<ArrowKeep<ArrowSchema>>();
  kept->name = heading.name;
  kept->format = is_struct ? "+s" : arrow_format(heading);
  for (const FrameAnswers::Heading& member : members) kept->add(schema_of(member));
  const ArrowSchema schema{.format = kept->format.c_str(),
                           .name = kept->name.c_str(),
                           .metadata = heading.is_json ? kAsJson.data() : nullptr,
                           .flags = is_struct ? 0 : ArrowSchema::kNullable,
                           .n_children = std::ssize(members),
                           .children = kept->pointers.data()};
  return owning(std::move(kept), schema);
}

std::vector<const void*> buffers_of(const AnswerColumn& column) {
  if (column.type == Type::YesNo) return {column.known.data(), column.truths.data()};
  if (column.type == Type::Number && column.format.is_float())
    return {column.known.data(), column.floats.data()};
  if (column.type == Type::Number) return {column.known.data(), column.digits.data()};
  if (column.type == Type::Date) return {column.known.data(), column.days.data()};
  return {column.known.data(), column.text_ends.data(), column.texts.data()};
}

// With no column, the struct of them all.
ArrowArray array_of(const std::shared_ptr<const AnswerChunk>& chunk, const AnswerColumn* column = nullptr) {
  auto kept = std::make_unique<ArrowKeep<ArrowArray>>();
  kept->chunk = chunk;
  kept->buffers = column == nullptr ? std::vector<const void*>{nullptr} : buffers_of(*column);
  const auto rows = static_cast<std::int64_t>(chunk->rows);
  std::int64_t unknown = 0;
  if (column == nullptr) {
    for (const AnswerColumn& each : chunk->columns) kept->add(array_of(chunk, &each));
  } else {
    unknown = rows;
    for (const std::uint64_t word : column->known) unknown -= std::popcount(word);
  }
  const ArrowArray array{.length = rows,
                         .null_count = unknown,
                         .n_buffers = std::ssize(kept->buffers),
                         .n_children = std::ssize(kept->pointers),
                         .buffers = kept->buffers.data(),
                         .children = kept->pointers.data()};
  return owning(std::move(kept), array);
}

struct AnswerCursor {
  FrameAnswers answers;
  std::size_t next = 0;
};

// No exception may cross into the consumer.
template <class Work>
int as_status(ArrowArrayStream* stream, Work work) noexcept {
  try {
    work(*static_cast<AnswerCursor*>(stream->private_data));
    return 0;
  } catch (const std::bad_alloc&) {
    return ENOMEM;
  }
}

}  // namespace

ArrowArrayStream as_stream(const FrameAnswers& answers) {
  ArrowArrayStream stream;
  stream.get_schema = [](ArrowArrayStream* self, ArrowSchema* out) {
    return as_status(
        self, [&](const AnswerCursor& cursor) { *out = schema_of({}, cursor.answers.headings, true); });
  };
  stream.get_next = [](ArrowArrayStream* self, ArrowArray* out) {
    return as_status(self, [&](AnswerCursor& cursor) {
      *out = cursor.next < cursor.answers.chunks.size() ? array_of(cursor.answers.chunks[cursor.next++])
                                                        : ArrowArray();
    });
  };
  stream.get_last_error = [](ArrowArrayStream* /*self*/) { return "out of memory"; };
  return owning(std::make_unique<AnswerCursor>(AnswerCursor{answers}), stream);
}

}  // namespace hornbook
