#include "batch/frames/frame.hpp"

#include <fmt/format.h>
#include <atomic>
#include "batch/engine_rows.hpp"
#include "batch/frames/member_answers.hpp"
#include "batch/frames/member_rows.hpp"
#include "support/interruption.hpp"
#include "support/platform/threads.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kRowsInChunk = 32 * Lanes::kCount;
constexpr std::size_t kRowsAtOnce = 128 * kRowsInChunk;  // A stream need not fit in memory.

struct FramePart {
  std::size_t batch;
  std::size_t first;  // in that
  std::size_t count;
  std::shared_ptr<AnswerChunk> cases{};
  std::vector<std::shared_ptr<AnswerChunk>> members{};  // by list
};

// What the threads share.
struct FrameWork {
  FrameWork(const Program& program, const Population& all, const FrameOptions& chosen)
      : population(&all),
        options(&chosen),
        screening(program,
                  {program.kb(), all.cases.headers, chosen.table, all.cases.name, !all.lists.empty()},
                  {chosen.common, chosen.closed_world}) {
    const KnowledgeBase& kb = *screening.base;
    for (const Atom goal : kb.goals)
      answers.headings.push_back({goal_header(kb, goal), kb.atoms[goal].type, chosen.numbers.of(kb, goal)});
    rankings = kb.certainties.empty() ? 0 : kb.goals.size();
    for (std::size_t goal = 0; goal < rankings; ++goal)
      answers.headings.push_back({.name = kb.text(kb.goals[goal]) + " certainty", .is_goal = false});
    const FrameAnswers::Heading problem{.name = "problem", .is_goal = false};
    answers.headings.push_back(problem);
    if (all.lists.empty()) return;
    for (const auto& headings : member_goals.emplace(screening, all, chosen.numbers).headings) {
      answers.members.emplace_back().headings = headings;
      answers.members.back().headings.push_back(problem);
    }
  }

  const Population* population;
  const FrameOptions* options;
  Screening screening;
  std::optional<MemberGoals> member_goals;
  std::size_t rankings = 0;
  FrameAnswers answers;
  std::atomic<bool> has_failed = false;
};

// Each thread has its own.
class FrameScreener {
 public:
  explicit FrameScreener(const FrameWork& work)
      : work_(&work),
        population_(work.population),
        screening_(&work.screening),
        members_(*screening_->base, screening_->layout, *population_),
        rows_(*screening_->base, screening_->layout, population_->cases.schema,
              work.member_goals ? &members_ : nullptr),
        reader_(*screening_->base, screening_->layout),
        engine_(*screening_) {
    if (work.member_goals) member_answers_.emplace(*screening_, *work.member_goals);
    if (!screening_->plans) return;
    group_.emplace(*screening_->base, screening_->layout, screening_->plans->fields());
    columns_.emplace(*screening_->plans, *group_);
    rows_.read_into(screening_->plans->fields(), *group_);
  }

  void answer(FramePart& part) {
    part_ = &part;
    part.cases = std::make_shared<AnswerChunk>(work_->answers.headings, part.count, work_->rankings);
    for (std::size_t list = 0; list < population_->lists.size(); ++list)
      part.members.push_back(std::make_shared<AnswerChunk>(
          work_->answers.members[list].headings, members_between(list, part.first, part.first + part.count)));
    rows_.bind(*population_->cases.batches[part.batch], population_->cases.starts[part.batch]);
    for (std::size_t done = 0; done < part.count; done += Lanes::kCount)
      answer_group(part.first + done, std::min(Lanes::kCount, part.count - done));
    part.cases->note_too_large(work_->answers.headings);
    for (std::size_t list = 0; list < part.members.size(); ++list)
      part.members[list]->note_too_large(work_->answers.members[list].headings);
  }

 private:
  // Of the rows of this batch.
  std::size_t members_between(std::size_t list, std::size_t first, std::size_t end) const {
    const std::size_t start = population_->cases.starts[part_->batch];
    return population_->first_place(population_->lists[list], start + end) -
           population_->first_place(population_->lists[list], start + first);
  }

  void answer_group(std::size_t first, std::size_t count) {
    stop_if_asked();
    Lanes left_over = ~Lanes{};
    if (columns_) {
      columns_->start_group();
      rows_.fill(first, count);
      columns_->evaluate();
      left_over = columns_->left_over();
    }
    if ((~left_over).any())
      left_over |= member_answers_ ? member_answers_->start_group(*columns_) : columns_->has_further();
    std::size_t written = 0;
    left_over.for_each([&](std::size_t lane) {
      if (lane >= count) return;
      add_by_columns(first, written, lane);
      add_by_engine(first, lane);
      written = lane + 1;
    });
    add_by_columns(first, written, count);
  }

  void add_by_columns(std::size_t first, std::size_t lane, std::size_t end) {
    if (lane == end) return;
    part_->cases->add(*columns_, lane, end);
    for (std::size_t list = 0; list < part_->members.size(); ++list) {
      const auto own = members_.placements(list).subspan(members_between(list, first, first + lane),
                                                         members_between(list, first + lane, first + end));
      member_answers_->add(list, own, *part_->members[list]);
    }
  }

  void add_by_engine(std::size_t first, std::size_t lane) {
    stop_if_asked();
    UnreadRows only{rows_.as_json(first + lane), 0};
    reader_.take(only, row_);
    RowAnswer answer = engine_.answer(row_);
    std::set<Name> covered;
    for (std::size_t list = 0; list < part_->members.size(); ++list)
      member_answers_->add(list, members_between(list, first + lane, first + lane + 1), row_, answer,
                           *part_->members[list], covered);
    std::erase_if(answer.further, [&](const auto& each) { return covered.contains(each.first); });
    part_->cases->add(answer);
    ++part_->cases->causes[screening_->why_by_engine(columns_ ? &*columns_ : nullptr, lane, answer)];
  }

  void stop_if_asked() const {
    if (work_->has_failed || is_interrupted()) throw Interrupted();
  }

  const FrameWork* work_;
  const Population* population_;
  const Screening* screening_;
  MemberRows members_;
  FrameRows rows_;
  RowReader reader_;
  EngineRows engine_;
  CaseRow row_;
  std::optional<RowGroup> group_;
  std::optional<ColumnAnswers> columns_;
  std::optional<MemberAnswers> member_answers_;
  FramePart* part_ = nullptr;
};

// Those that the frame of cases holds now.
void answer_batches(FrameWork& work) {
  const FrameTable& cases = work.population->cases;
  std::vector<FramePart> parts;
  for (std::size_t batch = 0; batch < cases.batches.size(); ++batch) {
    const std::size_t rows = cases.starts[batch + 1] - cases.starts[batch];
    for (std::size_t first = 0; first < rows; first += kRowsInChunk)
      parts.push_back({batch, first, std::min(kRowsInChunk, rows - first)});
  }
  std::atomic<std::size_t> next = 0;
  const auto answer_some = [&] {
    FrameScreener screener(work);
    for (std::size_t own = next++; own < parts.size(); own = next++) screener.answer(parts[own]);
  };
  run_on_threads(std::min(work.options->threads, size32(parts)), answer_some,
                 [&] { work.has_failed = true; });
  for (const FramePart& part : parts) {
    work.answers.chunks.push_back(part.cases);
    for (std::size_t list = 0; list < part.members.size(); ++list)
      work.answers.members[list].chunks.push_back(part.members[list]);
  }
}

FrameAnswers finished(FrameWork& work) {
  FrameAnswers answers = std::move(work.answers);
  answers.warnings = work.screening.misspelt_keys([&](const std::string& key) {
    for (const MemberTable& members : work.population->lists) {
      if (std::ranges::count(members.table.headers, key) != 0) return members.table.name;
    }
    return work.screening.layout.file;
  });
  std::size_t undefined = 0;
  std::string first;
  for (const auto& chunk : answers.chunks) {
    if (undefined == 0) first = chunk->first_undefined;
    undefined += chunk->undefined;
    for (const auto& [cause, rows] : chunk->causes) answers.causes[cause] += rows;
  }
  if (undefined != 0)
    answers.note =
        fmt::format("In {}, a sum has no value. In the first, {}", counted(undefined, "row"), first);
  for (std::size_t list = 0; list < answers.members.size(); ++list) {
    add_strays(work.population->lists[list], answers.members[list]);
    if (!work.options->keeps_join_order)
      restore_order(work.population->lists[list], answers.members[list], work.options->threads);
  }
  return answers;
}

}  // namespace

std::vector<std::size_t> input_columns(const Program& program, const std::vector<std::string>& headers,
                                       const std::string& list, const TableOptions& options) {
  const Layout layout(program.kb(), list.empty() ? headers : std::vector<std::string>(), options, "frame",
                      true);
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < headers.size(); ++place) {
    if (list.empty() ? layout.columns[place].is_read()
                     : !name_in_members(program.kb(), list, headers[place]).word.empty())
      places.push_back(place);
  }
  return places;
}

FrameAnswers screen_frame(const Program& program, ArrowArrayStream& cases, const FrameOptions& options) {
  Population population{{cases, "frame"}};
  FrameWork work(program, population, options);
  for (bool goes_on = true; goes_on;) {
    goes_on = population.cases.read(cases, kRowsAtOnce);
    answer_batches(work);
  }
  return finished(work);
}

FrameAnswers screen_population(const Program& program, const Population& population,
                               const FrameOptions& options) {
  FrameWork work(program, population, options);
  answer_batches(work);
  return finished(work);
}

}  // namespace hornbook
