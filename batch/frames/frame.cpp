#include "batch/frames/frame.hpp"

#include <fmt/format.h>

#include <atomic>

#include "batch/block_queue.hpp"
#include "batch/frames/answer_chunk.hpp"
#include "batch/frames/frame_rows.hpp"
#include "batch/screening.hpp"
#include "support/interruption.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kRowsInChunk = 32 * Lanes::kCount;
constexpr std::size_t kChunksAtOnce = 128;  // A stream need not fit in memory.

struct FramePart {
  std::shared_ptr<const ArrowOwner<ArrowArray>> batch;
  std::size_t first;
  std::size_t count;
  std::shared_ptr<AnswerChunk> answers{};
};

// Each thread has its own.
class FrameScreener {
 public:
  FrameScreener(const Screening& screening, const ArrowSchema& schema, NumberFormat numbers,
                const std::atomic<bool>& has_failed)
      : screening_(&screening),
        numbers_(numbers),
        has_failed_(&has_failed),
        rows_(*screening.base, screening.layout, schema),
        reader_(*screening.base, screening.layout),
        engine_(screening) {
    if (!screening.plans) return;
    sheet_.emplace(*screening.base, screening.layout, screening.plans->fields());
    columns_.emplace(*screening.plans, *sheet_);
    rows_.read_into(screening.plans->fields(), *sheet_);
  }

  void answer(FramePart& part) {
    part.answers = std::make_shared<AnswerChunk>(*screening_->base, part.count, numbers_);
    rows_.bind(*part.batch);
    for (std::size_t done = 0; done < part.count; done += Lanes::kCount)
      answer_sheet(part.first + done, std::min(Lanes::kCount, part.count - done), *part.answers);
    part.answers->note_too_large(*screening_->base);
  }

 private:
  void answer_sheet(std::size_t first, std::size_t count, AnswerChunk& out) {
    stop_if_asked();
    if (columns_) {
      columns_->start_sheet();
      rows_.fill(first, count);
      columns_->evaluate();
    }
    std::size_t written = 0;
    (columns_ ? columns_->left_over() : ~Lanes{}).for_each([&](std::size_t lane) {
      if (lane >= count) return;
      stop_if_asked();
      if (columns_) out.add(*columns_, written, lane);
      UnreadRows only{rows_.as_json(first + lane), 0};
      reader_.take(only, row_);
      out.add(engine_.answer(row_));
      written = lane + 1;
    });
    if (columns_) out.add(*columns_, written, count);
  }

  void stop_if_asked() const {
    if (*has_failed_ || is_interrupted()) throw Interrupted();
  }

  const Screening* screening_;
  NumberFormat numbers_;
  const std::atomic<bool>* has_failed_;
  FrameRows rows_;
  RowReader reader_;
  RowScreener engine_;
  CaseRow row_;
  std::optional<Sheet> sheet_;
  std::optional<ColumnAnswers> columns_;
};

void require_success(ArrowArrayStream& stream, int status) {
  if (status == 0) return;
  const char* const message = stream.get_last_error(&stream);
  throw InputError({"frame"},
                   std::string("cannot read this: ") + (message == nullptr ? "its source failed" : message));
}

// Empty at the end of the stream.
std::vector<FramePart> next_parts(ArrowArrayStream& cases, bool& has_ended) {
  std::vector<FramePart> parts;
  while (!has_ended && parts.size() < kChunksAtOnce) {
    stop_if_interrupted();
    const auto batch = std::make_shared<ArrowOwner<ArrowArray>>();
    require_success(cases, cases.get_next(&cases, batch.get()));
    has_ended = batch->release == nullptr;
    const auto rows = has_ended ? 0 : static_cast<std::size_t>(batch->length);
    for (std::size_t first = 0; first < rows; first += kRowsInChunk)
      parts.push_back({batch, first, std::min(kRowsInChunk, rows - first)});
  }
  return parts;
}

std::string arrow_format(Type type, NumberFormat numbers) {
  if (type == Type::Number && numbers.kind != NumberFormat::Kind::Text)
    return numbers.is_float() ? "g" : fmt::format("d:{},{}", numbers.digits(), numbers.places);
  return type == Type::YesNo ? "b" : (type == Type::Date ? "tdD" : "U");
}

FrameAnswers finished(const Screening& screening, NumberFormat numbers,
                      const std::vector<std::shared_ptr<AnswerChunk>>& chunks) {
  const KnowledgeBase& kb = *screening.base;
  FrameAnswers answers{{}, {chunks.begin(), chunks.end()}, screening.misspelt_keys(), {}};
  for (const Atom goal : kb.goals)
    answers.headings.push_back(
        {goal_header(kb, goal), arrow_format(kb.atoms[goal].type, numbers.of(kb, goal))});
  for (std::size_t goal = 0; goal < kb.goals.size() && !kb.certainties.empty(); ++goal)
    answers.headings.push_back({kb.text(kb.goals[goal]) + " certainty", "U"});
  answers.headings.push_back({"problem", "U"});
  std::size_t undefined = 0;
  std::string first;
  for (const auto& chunk : chunks) {
    if (undefined == 0) first = chunk->first_undefined;
    undefined += chunk->undefined;
  }
  if (undefined != 0)
    answers.note =
        fmt::format("In {}, a sum has no value. In the first, {}", counted(undefined, "row"), first);
  return answers;
}

}  // namespace

std::vector<std::size_t> input_columns(const Program& program, const std::vector<std::string>& headers) {
  const Layout layout(program.kb(), headers, {});
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < headers.size(); ++place) {
    if (layout.columns[place].is_read()) places.push_back(place);
  }
  return places;
}

FrameAnswers screen_frame(const Program& program, ArrowArrayStream& cases, const FrameOptions& options) {
  ArrowOwner<ArrowSchema> schema;
  require_success(cases, cases.get_schema(&cases, &schema));
  if (std::string_view(schema.format) != "+s")
    throw InputError({"frame"}, "this is one column, and no table",
                     "give a frame whose columns are named after the inputs");
  std::vector<std::string> headers;
  for (const ArrowSchema* column : std::span(schema.children, static_cast<std::size_t>(schema.n_children)))
    headers.emplace_back(column->name == nullptr ? "" : column->name);
  const Screening screening(program, {program.kb(), headers, options.table},
                            {options.common, options.closed_world});
  std::vector<std::shared_ptr<AnswerChunk>> chunks;
  std::atomic<bool> has_failed = false;
  for (bool has_ended = false; !has_ended;) {
    std::vector<FramePart> parts = next_parts(cases, has_ended);
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      FrameScreener screener(screening, schema, options.numbers, has_failed);
      for (std::size_t own = next++; own < parts.size(); own = next++) screener.answer(parts[own]);
    };
    run_on_threads(std::min(options.threads, size32(parts)), work, [&] { has_failed = true; });
    for (FramePart& part : parts) chunks.push_back(std::move(part.answers));
  }
  return finished(screening, options.numbers, chunks);
}

}  // namespace hornbook
