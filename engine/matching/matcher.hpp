// Finds the instances of the rules with variables, wherever their relations may hold. Each new row is joined
// only with what it matches. No partial matches are stored, as in TREAT (Miranker 1987): the indexes take
// their place.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/matching/agenda.hpp"
#include "engine/matching/join.hpp"
#include "engine/matching/lookups.hpp"
#include "engine/matching/timelines.hpp"

namespace hornbook {

enum class Standing : std::uint8_t {
  Absent,
  Possible,
  Certain,  // It follows from facts of the case that will not change.
  Settled,  // It follows from the base's own facts.
};

struct Match {
  std::uint32_t production;  // a template, or after the templates a projection
  std::span<const std::uint32_t> bindings;
  std::span<const Row> rows;  // that it matched
  std::span<const Row> made;  // that it makes possible or wanted; a definite rule's heads
  Atom demanded = kNone;      // the one name that it is to conclude, if it was made on demand
};

class Matcher {
 public:
  struct Options {
    std::size_t max_instances = 0;
    bool wide = false;  // Attributes may get any value later.
    // An instance whose heads are known to be true changes no value, and a large case can have a hundred for
    // each one that does. This many are kept all the same, for the record.
    std::size_t needless_allowed = 0;
    bool allows_needless_in_base = false;
  };

  // `keep` may see the same instance again, through another plan.
  Matcher(Builder& builder, Options options, std::function<void(const Match&)> keep);
  Matcher(const Matcher&) = delete;

  // Runs the definite rules on the base's own facts, before any other row is admitted. Calls `each` for those
  // facts.
  void settle_base(const std::function<void(Row)>& each = {});
  // The rows that the first `atoms` have apart from any instance: they are concluded, asked or mentioned.
  std::vector<Row> roots_among(Atom atoms) const;
  void admit(Row row, Standing standing);
  void dismiss(Row row);
  void prefetch_row(Row row) const;
  void saturate() { saturate(false); }
  // After that, for a name that is asked about. A question makes nothing possible, so it changes no other
  // answer.
  void ask_about(Atom name);
  void prepare_indexes();
  LookupRows& lookups() { return lookups_; }
  Timelines& timelines() { return timelines_; }

  Standing standing(Row row) const { return row < standings_.size() ? standings_[row] : Standing::Absent; }
  bool has_used_allowance() const { return options_.needless_allowed == 0; }
  bool is_worn_out() const;  // Its stamps are about to run out.
  [[noreturn]] void refuse(std::uint32_t production, std::string_view what) const;

 private:
  struct Work {
    const Production* production;
    const std::vector<JoinPlan>* plans;
    std::vector<Join> joins{};
    bool has_fired = false;  // It has an instance whose condition is certain.
  };

  void add_work(const Production& production);
  void saturate(bool only_definite);
  void publish();
  void take_definite(std::uint32_t production, const Matches& matches);
  void take(std::uint32_t production, const JoinPlan& plan, const Matches& matches);
  bool is_kept_though_needless(Work& work, Standing body);
  void look_up_at_once(const Template& demand, Bindings bindings);
  Atom atom_of(const Pattern& pattern, std::span<const std::uint32_t> bindings, RuleId rule);

  Builder* builder_;
  const KnowledgeBase* kb_;
  Options options_;
  std::function<void(const Match&)> keep_;
  bool is_asking_ = false;
  WorkingMemory memory_;
  LookupRows lookups_;
  Timelines timelines_;
  Agenda agenda_;
  std::vector<Work> work_;
  LargeVector<Standing> standings_;  // by row
  LargeVector<Row> admitted_;        // and not yet in the working memory, which a running join is reading
  std::vector<std::uint32_t> tuples_;
  std::vector<std::uint32_t> hashes_;
  std::vector<Row> made_;
};

}  // namespace hornbook
