#include "engine/matching/matcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/matching/instancer.hpp"

namespace hornbook {
namespace {

// A join can run long and find nothing, so the rows that it looks at are limited too.
constexpr std::size_t kRowsPerInstance = 40;
constexpr std::size_t kLeastEffort = 100'000'000;

}  // namespace

Matcher::Matcher(Builder& builder, Options options, std::function<void(const Match&)> keep)
    : builder_(&builder),
      kb_(&builder.kb),
      options_(options),
      keep_(std::move(keep)),
      memory_(builder),
      lookups_(builder, options.max_instances),
      timelines_(builder),
      agenda_(memory_.relation_count(), size32(kb_->templates) + size32(kb_->projections),
              size32(kb_->templates)) {
  for (const Template& rule : kb_->templates) add_work(rule);
  for (const Projection& projection : kb_->projections) add_work(projection);
}

void Matcher::add_work(const Production& production) {
  Work work{&production,
            options_.wide && !production.wide_plans.empty() ? &production.wide_plans : &production.plans};
  for (const JoinPlan& plan : *work.plans) {
    work.joins.emplace_back(plan, production.variables.size(), memory_);
    for (const Source& source : plan.sources)
      agenda_.listen(size32(work_), WorkingMemory::relation_id(source.rows, source.predicate), source.terms);
  }
  work_.push_back(std::move(work));
}

void Matcher::prepare_indexes() {
  for (Work& work : work_) std::ranges::for_each(work.joins, &Join::prepare_indexes);
}

void Matcher::settle_base(const std::function<void(Row)>& each) {
  for (ClauseId id{0}; id < kb_->clause_count() && !kb_->classical; ++id) {
    if (kb_->clauses[id].kind != ClauseKind::Fact) continue;
    for (const Literal head : kb_->heads(id)) {
      if (!head.positive() || !kb_->atoms[head.atom()].relational) continue;
      admit(possible_row(head.atom()), Standing::Settled);
      if (each) each(possible_row(head.atom()));
    }
  }
  agenda_.wake_all();
  saturate(true);
  agenda_.wake_all();
}

std::vector<Row> Matcher::roots_among(Atom atoms) const {
  std::vector<Row> roots;
  for (Atom atom{0}; atom < atoms; ++atom) {
    const AtomInfo& info = kb_->atoms[atom];
    const Atom name = kb_->subject(atom);
    if (!kb_->atoms[name].relational) continue;
    const Predicate& predicate = kb_->predicates[kb_->tuple(name)[0]];
    if (name != atom && !predicate.keyed) continue;
    const bool asked = kb_->atoms[name].declared && kb_->asking(name).role == Declaration::Role::Ask;
    if (info.possible || info.concluded || asked || (name == atom && predicate.ranged_over))
      roots.push_back(possible_row(atom));
    if (name == atom && predicate.loose) roots.push_back(wanted_row(atom));
  }
  return roots;
}

void Matcher::admit(Row row, Standing standing) {
  if (row >= standings_.size()) standings_.resize(possible_row(kb_->atoms.next_id()));
  if (standings_[row] == Standing::Absent) admitted_.push_back(row);
  standings_[row] = std::max(standings_[row], standing);
  if (!is_wanted(row)) builder_->kb.atoms[atom_of_row(row)].possible = true;
}

void Matcher::prefetch_row(Row row) const {
  prefetch(&standings_[row]);
  prefetch(&kb_->atoms[atom_of_row(row)]);
  memory_.prefetch_stamp(row);
}

void Matcher::dismiss(Row row) {
  standings_[row] = Standing::Absent;
  memory_.remove(row);
}

void Matcher::publish() {
  for (const Row row : admitted_) {
    if (const std::uint32_t relation = memory_.add(row); relation != kNone)
      agenda_.announce(relation, memory_.arguments());
  }
  admitted_.clear();
}

void Matcher::ask_about(Atom name) {
  if (!kb_->is_loose(kb_->tuple(name)[0])) return;
  admit(wanted_row(name), Standing::Possible);
  is_asking_ = true;
  saturate();
  is_asking_ = false;
}

void Matcher::saturate(bool only_definite) {
  std::size_t effort = std::max(
      kLeastEffort, std::min(options_.max_instances, SIZE_MAX / kRowsPerInstance) * kRowsPerInstance);
  publish();
  for (std::uint32_t production = agenda_.next(); production != kNone; production = agenda_.next()) {
    Work& work = work_[production];
    if (only_definite && !work.production->definite) continue;
    for (std::uint32_t plan = 0; plan < work.joins.size(); ++plan) {
      const auto found = [this, production, plan](const Matches& matches) {
        const Work& own = work_[production];
        own.production->definite ? take_definite(production, matches)
                                 : take(production, (*own.plans)[plan], matches);
      };
      if (!work.joins[plan].run(effort, found)) refuse(production, "combinations to try");
      publish();
    }
  }
}

Atom Matcher::atom_of(const Pattern& pattern, std::span<const std::uint32_t> bindings, RuleId rule) {
  tuples_.clear();
  append_tuple(pattern, bindings, tuples_);
  return builder_->instance(tuples_, kb_->rules[rule].span.begin);
}

void Matcher::take(std::uint32_t production, const JoinPlan& plan, const Matches& matches) {
  const Production& rule = *work_[production].production;
  for (std::size_t i = 0; i < matches.count; ++i) {
    const auto bindings = matches.bindings(i);
    made_.clear();
    for (const Pattern& head : std::span(rule.heads).first(plan.on_demand() ? 0 : rule.heads.size())) {
      const Atom name = atom_of(head, bindings, rule.rule);
      made_.push_back(possible_row(name));
      if (!head.value.exists() || !kb_->predicates[head.predicate].keyed) continue;
      const Literal value = builder_->has_value(
          name, value_of(head.value, kb_->atoms[name].type, bindings, *kb_), {}, rule.rule);
      if (value != kNever) made_.push_back(possible_row(value.atom()));
    }
    for (const Pattern& name : rule.wants) made_.push_back(wanted_row(atom_of(name, bindings, rule.rule)));
    for (const Pattern& name : std::span(rule.numbers).first(is_asking_ ? 0 : rule.numbers.size()))
      made_.push_back(possible_row(atom_of(name, bindings, rule.rule)));
    if (const Template* own = production < kb_->templates.size() ? &kb_->templates[production] : nullptr) {
      if (own->looks_up_at_once) look_up_at_once(*own, bindings);
      if (own->follows_timeline) timelines_.look_up(atom_of_row(matches.rows(i)[0]), made_);
    }
    keep_({production, bindings, matches.rows(i), made_,
           plan.on_demand() ? atom_of_row(matches.rows(i)[0]) : kNone});
    for (const Row row : made_) admit(row, Standing::Possible);
  }
}

void Matcher::look_up_at_once(const Template& demand, Bindings bindings) {
  std::vector<Value> keys;
  for (const Literal key : demand.forms.back().body) {
    const Computation constant = with_constants(demand.slots[key.atom()].computation, bindings, *kb_);
    if (!is_known(keys.emplace_back(constant.evaluate({}).value))) return;
  }
  tuples_.clear();
  append_tuple(demand.heads[0], bindings, tuples_);
  lookups_.add(tuples_, keys, made_);
}

// Most matches of a recursive rule find a head that is there already, so looking it up is the inner loop.
void Matcher::take_definite(std::uint32_t production, const Matches& matches) {
  Work& work = work_[production];
  const std::vector<Pattern>& heads = work.production->heads;
  const NameTable& table = kb_->tuples;
  std::size_t words = 0;
  for (const Pattern& head : heads) words += head.terms.size() + 1;
  tuples_.resize(matches.count * words);
  hashes_.resize(matches.count * heads.size());
  std::uint32_t* out = tuples_.data();
  std::uint32_t* next_hash = hashes_.data();
  for (std::size_t i = 0; i < matches.count; ++i) {
    for (const Pattern& head : heads) {
      const std::uint32_t* const start = out;
      *out++ = head.predicate;
      for (const Term& term : head.terms) *out++ = constant_of(term, matches.bindings(i));
      table.prefetch_slot(*next_hash++ = NameTable::hash_words({start, out}));
    }
  }
  for (const std::uint32_t hash : hashes_) table.prefetch_record(hash);

  std::span<const std::uint32_t> rest = tuples_;
  for (std::size_t i = 0; i < matches.count; ++i) {
    made_.clear();
    Standing known = Standing::Settled;
    for (const Pattern& head : heads) {
      const auto tuple = rest.first(head.terms.size() + 1);
      rest = rest.subspan(tuple.size());
      const NameTable::Entry entry = table.find(tuple, hashes_[i * heads.size() + made_.size()]);
      const Atom atom = entry != kNone
                            ? table.atom(entry)
                            : builder_->instance(tuple, kb_->rules[work.production->rule].span.begin);
      known = std::min(known, standing(made_.emplace_back(possible_row(atom))));
    }
    const bool needless = known >= Standing::Certain;
    if (needless && work.has_fired && options_.needless_allowed == 0) continue;
    Standing body = Standing::Settled;
    for (const Row row : matches.rows(i)) body = std::min(body, standings_[row]);
    if (needless && !is_kept_though_needless(work, body)) continue;
    work.has_fired = work.has_fired || body >= Standing::Certain;
    keep_({production, matches.bindings(i), matches.rows(i), made_});
    for (const Row row : made_) admit(row, body);
  }
}

bool Matcher::is_kept_though_needless(Work& work, Standing body) {
  if (body >= Standing::Certain && !work.has_fired) return true;
  if (options_.needless_allowed == 0 || (body == Standing::Settled && !options_.allows_needless_in_base))
    return false;
  --options_.needless_allowed;
  return true;
}

bool Matcher::is_worn_out() const { return memory_.next_stamp() > kNone / 2; }

void Matcher::refuse(std::uint32_t production, std::string_view what) const {
  lookups_.refuse_if_cause_of(options_.max_instances);
  const RuleId rule = work_[production].production->rule;
  throw LimitError(kb_->sources.place(kb_->rules[rule].span),
                   fmt::format("{} has too many {} for the limit of {} instances",
                               kb_->rule_name(rule).empty() ? "this" : "rule " + kb_->rule_name(rule), what,
                               options_.max_instances),
                   "let its relations share variables, or raise the limit with --max-instances");
}

}  // namespace hornbook
