#include "batch/batch.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <sstream>
#include <thread>

#include "batch/sliced.hpp"
#include "engine/live_session.hpp"
#include "explain/documents.hpp"
#include "explain/undefined.hpp"
#include "source/text.hpp"

namespace hornbook {

void BatchCount::add(const BatchCount& later) {
  rows += later.rows;
  problems += later.problems;
  if (undefined == 0) first_undefined = later.first_undefined;
  undefined += later.undefined;
}

class Batch::Worker {
 public:
  Worker(const Batch& batch, const RowWriter& writer)
      : batch_(&batch), writer_(&writer), reader_(*batch.base_, batch.layout_) {
    if (batch.circuit_) sliced_.emplace(*batch.circuit_, batch.options_.common);
  }

  // `flush` may write out and clear the text so far.
  BatchCount answer(const RowBlock& block, std::string& out, const std::function<void()>& flush) {
    constexpr std::size_t kMostHeld = std::size_t{4} << 20U;
    BatchCount count;
    for (reader_.start(block); reader_.next(); count.rows += reader_.sheet().size) {
      const Sheet& sheet = reader_.sheet();
      if (sliced_) sliced_->evaluate(sheet);
      for (std::size_t row = 0; row < sheet.size; ++row) {
        const bool is_sliced = sliced_ && sliced_->is_answered(row);
        plain_.values.clear();
        for (std::size_t i = 0; is_sliced && i < batch_->goals_.size(); ++i)
          plain_.values.push_back(sliced_->value(batch_->base_->goals[i], row));
        const bool problem = is_sliced ? writer_->append(sheet.rows[row], plain_, out)
                                       : writer_->append(sheet.rows[row], by_engine(sheet, row), out);
        if (problem) ++count.problems;
        if (!note_.empty() && count.undefined++ == 0)
          count.first_undefined = "line " + std::to_string(sheet.rows[row].line) + ": " + note_;
        note_.clear();
        if (out.size() > kMostHeld) flush();
      }
    }
    return count;
  }

 private:
  // An empty cell does not set aside what is given for every row.
  Facts facts_of(const Sheet& sheet, std::size_t row) const {
    const Facts& common = batch_->options_.common;
    Facts own = sheet.facts(row, batch_->base_->has_soft_joins);
    std::erase_if(own, [&](const Fact& fact) {
      return !is_known(fact.value) && std::ranges::count(common, fact.name, &Fact::name) != 0;
    });
    return changed(common, own);
  }

  RowAnswer by_engine(const Sheet& sheet, std::size_t row) {
    RowAnswer answer{.problem = sheet.problem(row)};
    if (!answer.problem.empty()) return answer;
    Facts facts = facts_of(sheet, row);
    try {
      if (!batch_->needs_own_run(facts) && by_change(facts, answer)) return answer;
      by_own_run(std::move(facts), answer);
    } catch (const InputError& error) {
      live_.reset();
      answer = {.problem = "line " + std::to_string(sheet.rows[row].line) + ": " +
                           error.diagnostics().front().message};
    }
    return answer;
  }

  // The row takes the place of the one before, so the base's own facts are matched only once.
  bool by_change(const Facts& facts, RowAnswer& answer) {
    if (!live_) live_.emplace(batch_->program_, batch_->options_.common, batch_->options_.closed_world);
    Edit edit;
    for (const Fact& fact : facts) {
      if (std::ranges::count(batch_->options_.common, fact) == 0 ||
          std::ranges::count(facts, fact.name, &Fact::name) > 1)
        edit.facts.push_back(fact);
    }
    const Facts replaced = live_->apply(edit);
    const bool consistent = live_->session().consistent();
    for (std::size_t i = 0; consistent && i < batch_->goals_.size(); ++i)
      answer.values.push_back(live_->value({batch_->goals_[i]}));
    if (consistent) note_undefined(live_->session());
    live_->apply(reverse_of(edit, replaced));
    return consistent;
  }

  void note_undefined(const Session& session) {
    if (session.kb().computations.empty()) return;
    std::vector<Atom> goals = session.kb().goals;
    for (const Name& goal : batch_->goals_) {
      if (const Atom atom = session.kb().find(goal); atom != kNone) goals.push_back(atom);
    }
    if (const auto notes = undefined_notes(session, goals); !notes.empty()) note_ = notes.front();
  }

  void by_own_run(Facts facts, RowAnswer& answer) {
    const BatchOptions& options = batch_->options_;
    const Case state(batch_->program_, std::move(facts), options.closed_world, batch_->goals_);
    std::ostringstream proof;
    JsonWriter json(proof, 0);
    if (state.consistent()) {
      for (const Name& goal : batch_->goals_) add_goal(state, state.kb().find(goal), answer);
      add_further_goals(state, answer);
      note_undefined(state.session());
      if (options.explain) write_how(json, How(state, std::nullopt));
    } else {
      const Conflict conflict = find_conflict(state);
      answer.problem = "conflict: " + conflict.summary() +
                       (conflict.facts().empty() ? "" : ", given " + listed(texts_of(conflict.facts())));
      if (options.explain) write_conflict(json, conflict);
    }
    answer.proof = proof.str();
  }

  void add_further_goals(const Case& state, RowAnswer& answer) const {
    if (state.kb().predicates.empty()) return;
    for (const Atom goal : state.reported(false)) {
      const Atom column = batch_->base_->find(state.kb().name(goal));
      if (column == kNone || !batch_->base_->atoms[column].goal)
        answer.further.emplace_back(state.kb().text(goal), state.session().value(goal));
    }
  }

  void add_goal(const Case& state, Atom goal, RowAnswer& answer) const {
    const KnowledgeBase& kb = state.kb();
    answer.values.push_back(state.session().value(goal));
    if (batch_->base_->certainties.empty()) return;
    std::vector<std::string> ranked;
    for (const Atom atom : state.certainties().ranked(goal)) {
      ranked.push_back((atom == goal ? "" : value_text(kb.value(atom)) + " ") +
                       rounded_certainty(state.certainties().of(Literal::of(atom))));
    }
    answer.rankings.push_back(joined(ranked, "; "));
  }

  const Batch* batch_;
  const RowWriter* writer_;
  SheetReader reader_;
  std::optional<SlicedCases> sliced_;
  std::optional<LiveSession> live_;
  RowAnswer plain_;
  std::string note_;  // on the row at hand
};

Batch::Batch(Program program, const std::string& path, BatchOptions options)
    : program_(std::move(program)),
      options_(std::move(options)),
      rows_(path, options_.table.encoding),
      layout_(program_.kb(), rows_, options_.table) {
  options_.common = program_.completed(std::move(options_.common));  // One batch has one `today`.
  // Instantiated as if every column held, the base has the instances of every row.
  Facts widest = options_.common;
  for (const Column& column : layout_.columns) {
    if (column.role == Column::Role::Input) widest.push_back({column.name, true});
  }
  base_ = program_.base_for(widest, {}, {.wide = true});
  for (const Atom goal : base_->goals) goals_.push_back(base_->name(goal));
  Circuit::Options wiring{options_.closed_world};
  for (const Fact& fact : widest) wiring.givable.push_back(base_->find(fact.name));
  const auto is_plain = [](const Fact& fact) { return fact.is_certain() && !fact.excludes; };
  for (const Fact& fact : widest) foreseen_.insert(fact.name);
  if (options_.explain || !base_->certainties.empty() || base_->has_soft_joins || !base_->computes.empty() ||
      base_->has_value_variables || !std::ranges::all_of(options_.common, is_plain))
    return;
  if (!Session(base_, options_.common, {.closed_world = options_.closed_world}).consistent()) return;
  try {
    if (!Sums(*base_).covers(circuit_.emplace(*base_, wiring).sums)) circuit_.reset();
  } catch (const Circuit::TooLarge&) {
    circuit_.reset();
  }
}

// Else the header's goals are all of the row's, and their values are all that is wanted.
bool Batch::needs_own_run(const Facts& facts) const {
  const auto is_foreseen = [&](const Fact& fact) {
    return fact.is_certain() && foreseen_.contains(fact.name);
  };
  return options_.explain || !base_->has_soft_joins || !base_->lists.empty() || base_->has_value_variables ||
         !base_->certainties.empty() || !std::ranges::all_of(facts, is_foreseen);
}

std::string Batch::summary() const {
  std::vector<std::string> absent;
  for (Atom atom = 0; atom < base_->atoms.size(); ++atom) {
    const AtomInfo& info = base_->atoms[atom];
    const auto holds_it = [&](const Column& column) {
      return column.role == Column::Role::Nested &&
             folded(base_->text(atom)).starts_with(folded(column.header) + ".");
    };
    if (info.kind == AtomKind::Name && info.input && !foreseen_.contains(base_->name(atom)) &&
        std::ranges::none_of(layout_.columns, holds_it))
      absent.push_back(base_->text(atom));
  }
  const auto list = [](const std::vector<std::string>& names) {
    return names.empty() ? "none" : listed(names, "and", 30);
  };
  return "Copied columns: " + list(layout_.headers(Column::Role::Copied)) +
         ". Inputs with no column: " + list(absent) + "." +
         (layout_.title_lines == 0
              ? ""
              : " Skipped " + counted(layout_.title_lines, "line") + " above the header.");
}

std::vector<Diagnostic> Batch::warnings() const {
  std::vector<Diagnostic> found;
  for (const std::string& header : layout_.headers(Column::Role::Copied)) {
    std::string word = header;
    std::ranges::replace(word, ' ', '_');
    const std::string hint = base_->value_hint(word);
    if (!hint.empty())
      found.push_back({Severity::Warning,
                       {layout_.file},
                       "column `" + header + "` is only copied, though a rule has that word",
                       hint});
  }
  return found;
}

BatchCount Batch::run(std::ostream& out, const std::function<void(const BatchCount&)>& progress) {
  const RowWriter writer(
      *base_, layout_,
      options_.output.value_or(options_.explain || layout_.is_json() ? kNoDelimiter : layout_.delimiter),
      options_.for_terminal);
  if (options_.bom && !writer.header().empty()) out << "\xEF\xBB\xBF";
  out << writer.header();
  BatchCount total;
  std::mutex reading;
  std::mutex writing;
  std::condition_variable turn_changed;
  std::size_t blocks_read = 0;
  std::size_t turn = 0;
  std::exception_ptr failure;

  // Each thread reads a block, answers it, and writes it when its turn comes.
  const auto work = [&] {
    Worker worker(*this, writer);
    RowBlock block;
    for (std::string text;;) {
      std::unique_lock reader_lock(reading);
      if (!rows_.read(layout_.delimiter, block)) return;
      const std::size_t number = blocks_read++;
      const InputFile& file = rows_.file();
      const double done =
          file.size() == 0 ? 0 : static_cast<double>(file.bytes_read()) / static_cast<double>(file.size());
      reader_lock.unlock();

      const auto flush = [&] {
        std::unique_lock lock(writing);
        turn_changed.wait(lock, [&] { return turn == number || failure; });
        if (failure) std::rethrow_exception(failure);
        out << text;
        text.clear();
      };
      const BatchCount count = worker.answer(block, text, flush);
      flush();
      const std::lock_guard lock(writing);
      total.add(count);
      total.done = done;
      if (progress) progress(total);
      ++turn;
      turn_changed.notify_all();
    }
  };
  const auto guarded_work = [&] {
    try {
      work();
    } catch (...) {
      const std::lock_guard lock(writing);
      if (!failure) failure = std::current_exception();
      turn_changed.notify_all();
    }
  };
  {
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < options_.threads) helpers.emplace_back(guarded_work);
    } catch (const std::system_error&) {  // NOLINT(*-empty-catch): fewer threads give the same rows
    }
    guarded_work();
  }
  if (failure) std::rethrow_exception(failure);
  return total;
}

void for_each_case(const KnowledgeBase& kb, const std::string& path, const TableOptions& options,
                   const std::function<void(const Facts&, std::size_t)>& take) {
  RowStream rows(path, options.encoding);
  const Layout layout(kb, rows, options);
  SheetReader reader(kb, layout);
  for (RowBlock block; rows.read(layout.delimiter, block);) {
    for (reader.start(block); reader.next();) {
      const Sheet& sheet = reader.sheet();
      for (std::size_t row = 0; row < sheet.size; ++row) {
        const std::size_t line = sheet.rows[row].line;
        if (const std::string problem = sheet.problem(row); !problem.empty()) {
          throw InputError({layout.file, line}, problem.substr(problem.find(": ") + 2),
                           "`hornbook batch` lists every bad row");
        }
        take(sheet.facts(row, kb.has_soft_joins), line);
      }
    }
  }
}

}  // namespace hornbook
