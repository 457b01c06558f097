#include "engine/matching/grounder.hpp"

#include <map>
#include <unordered_map>

#include "engine/matching/fact_rows.hpp"
#include "engine/matching/instancer.hpp"
#include "engine/matching/matcher.hpp"
#include "engine/rankings/rankings.hpp"
#include "kb/roles.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kNeedlessAllowed = 100'000;

class Grounder {
 public:
  Grounder(Builder& builder, std::size_t max_instances, const std::vector<RangeRows>& ranges)
      : builder_(&builder),
        kb_(&builder.kb),
        max_instances_(max_instances),
        ranges_(&ranges),
        found_(kb_->templates.size()),
        instancer_(builder,
                   [this](std::span<const std::uint32_t> tuple, RuleId rule) { return some(tuple, rule); }) {}

  void ground(const std::vector<Seed>& seeds, GroundingOptions grounding, const Findings& findings) {
    rankings_ = grounding.rankings;
    match(seeds, grounding, findings);
    // Only now is it known what each `?_` can match.
    for (std::size_t i = 0; i < found_.size(); ++i) add_instances(kb_->templates[i], std::move(found_[i]));
    for (std::size_t list = 0; list < kb_->awaited.size(); ++list) add_waiting(list);
    instancer_.bind_parameters();
  }

 private:
  // The instances of one template. Their bindings go straight into it.
  struct Found {
    std::size_t count = 0;
    LargeVector<Row> rows;                // of a definite rule: each instance's body and heads
    std::vector<std::uint32_t> demanded;  // for each instance on demand: its bindings, then its name
    std::unique_ptr<NameTable> seen;      // where there is more than one plan
  };

  struct Some {
    std::vector<Atom> names;
    Literal literal;
  };

  void match(const std::vector<Seed>& seeds, GroundingOptions grounding, const Findings& findings) {
    Matcher matcher(*builder_, {max_instances_, grounding.wide, kNeedlessAllowed, grounding.all_rules},
                    [&](const Match& match) {
                      if (keep(match) && ++instances_ > max_instances_)
                        matcher.refuse(match.production, "instances");
                    });
    std::vector<Row> rows;
    std::vector<Row> certain;
    for (const Seed& seed : seeds) {
      if (seed.fact == nullptr && !waits_for_facts(*seed.name)) builder_->instance(*seed.name);
      if (seed.fact == nullptr) continue;
      const Atom name = builder_->instance(*seed.name);
      if (is_about_value(*seed.fact)) builder_->value(name, seed.fact->value);
      matcher.timelines().add(*seed.fact, name);
      add_rows_of(*seed.fact, name, *builder_, rows);
      // An input may be answered again without a new grounding.
      if (!kb_->classical && !grounding.wide && seed.fact->is_certain() && seed.fact->value == Value(true) &&
          kb_->asking(name).role != Declaration::Role::Ask)
        certain.push_back(possible_row(name));
    }
    const Atom seeded = kb_->atoms.next_id();
    matcher.settle_base();
    for (const Row row : rows) kb_->atoms[atom_of_row(row)].possible |= !is_wanted(row);
    for (const Row row : matcher.roots_among(seeded)) matcher.admit(row, Standing::Possible);
    for (const Row row : certain) matcher.admit(row, Standing::Certain);
    admit_findings(findings, matcher);
    matcher.saturate();
    for (const Seed& seed : seeds) {
      if (seed.fact == nullptr && waits_for_facts(*seed.name))
        matcher.ask_about(builder_->instance(*seed.name));
    }
    kb_->rests_on_facts = !certain.empty() && matcher.has_used_allowance();
  }

  void admit_findings(const Findings& findings, Matcher& matcher) {
    std::vector<Row> rows;
    for (const auto& [lookup, keys] : findings) {
      const auto tuple = kb_->tuple(builder_->instance(lookup));
      matcher.lookups().add(tuple, keys, rows);
    }
    for (const auto& [range, keys] : *ranges_)
      matcher.lookups().add_range(kb_->tuple(builder_->instance(range)), keys, rows);
    for (const Row row : rows) matcher.admit(row, Standing::Possible);
  }

  // Having its atom from the start would count as a mention by the base.
  bool waits_for_facts(const Name& asked) const {
    const Predicate& predicate = kb_->predicates[kb_->find_predicate(asked.word, asked.arguments.size())];
    return (predicate.loose || predicate.ranged_over) && !predicate.is_on_demand;
  }

  static bool is_new(Found& found, std::span<const std::uint32_t> key) {
    if (!found.seen) found.seen = std::make_unique<NameTable>(NameTable::Matching::SameBytes);
    if (found.seen->id_of(bytes_of(key)) != kNone) return false;
    found.seen->add(bytes_of(key), found.seen->hash(bytes_of(key)), 0);
    return true;
  }

  // Returns whether it is one more instance of a rule.
  bool keep(const Match& match) {
    if (match.production >= found_.size()) {
      const Atom some = match.demanded != kNone ? match.demanded : atom_of_row(match.made[0]);
      somes_[some].names.push_back(kb_->subject(atom_of_row(match.rows.back())));
      return false;
    }
    Template& rule = kb_->templates[match.production];
    Found& found = found_[match.production];
    if (match.demanded != kNone) {
      std::vector<std::uint32_t> key(match.bindings.begin(), match.bindings.end());
      key.push_back(match.demanded);
      if (!is_new(found, key)) return false;
      found.demanded.insert(found.demanded.end(), key.begin(), key.end());
      return true;
    }
    if ((rule.plans.size() > 1 || rule.wide_plans.size() > 1) && !is_new(found, match.bindings)) return false;
    ++found.count;
    rule.bindings.insert(rule.bindings.end(), match.bindings.begin(), match.bindings.end());
    if (!rule.definite) return true;
    for (const auto rows : {match.rows, match.made})
      found.rows.insert(found.rows.end(), rows.begin(), rows.end());
    return true;
  }

  void add_instances(Template& rule, Found found) {
    const std::size_t width = rule.variables.size();
    rule.first_clause = kb_->clause_count();
    for (std::size_t i = 0; i < found.count; ++i) {
      if (rule.definite) {
        const std::size_t body = rule.plans[0].sources.size();
        const std::size_t length = body + rule.heads.size();
        const auto rows = std::span(found.rows).subspan(i * length, length);
        instancer_.add_definite(rule, rows.first(body), rows.subspan(body));
      } else {
        const auto bindings = [&](std::size_t place) {
          return std::span(rule.bindings).subspan(place * width, width);
        };
        if (kb_->is_large() && i + 4 < found.count)
          instancer_.warm_up(rule, bindings(i + 4), bindings(i + 2));
        add_instance(rule, bindings(i));
      }
      rule.ends.push_back(kb_->clause_count());
    }
    for (Bindings rest = found.demanded; !rest.empty(); rest = rest.subspan(width + 1)) {
      if (found.seen->id_of(bytes_of(rest.first(width))) != kNone) continue;  // It has the whole instance.
      rule.bindings.insert(rule.bindings.end(), rest.begin(),
                           rest.begin() + static_cast<std::ptrdiff_t>(width));
      add_instance(rule, rest.first(width), Atom(rest[width]));
      rule.ends.push_back(kb_->clause_count());
    }
  }

  void add_instance(const Template& rule, Bindings bindings, Atom demanded = kNone) {
    instancer_.add(rule, bindings, demanded);
    if (rankings_ != nullptr) rankings_->note(*builder_, rule, bindings, instancer_.slots());
  }

  // Until a list is given, nothing is ruled out that its members could bring about.
  void add_waiting(std::size_t index) {
    const RuleId ask = kb_->awaited[index].rule;
    for (const Template& rule : kb_->templates) {
      if ((rule.lists >> index & 1U) != 0 && !rule.plain_heads.empty())
        instancer_.add_waiting(rule, kb_->awaited[index].is_open);
    }

    std::map<Literal, std::vector<Literal>> open;
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      const Atom name = kb_->subject(atom);
      if (!kb_->atoms[name].relational || kb_->atoms[name].internal == Internal::Lookup ||
          (kb_->lists_under(kb_->tuple(name)[0]) >> index & 1U) == 0)
        continue;
      const Literal head = Literal::of(atom);
      const Literal unlisted = instancer_.is_open(index, name);
      if (kb_->atoms[atom].is_tally()) {
        builder_->add_clause(ClauseKind::Waits, ask, 1, {&unlisted, 1}, {&head, 1});
      } else {
        open[unlisted].push_back(head);
      }
    }
    for (const auto& [unlisted, heads] : open)
      builder_->add_clause(ClauseKind::Waits, ask, 1, {&unlisted, 1}, heads);
  }

  // One gate over all the members, shared by the instances that ask for it.
  Literal some(std::span<const std::uint32_t> tuple, RuleId rule) {
    const ListSet lists = kb_->lists_under(tuple[0]);
    const auto found = lists == 0 ? somes_.find(kb_->tuples.atom_of(tuple))
                                  : somes_.try_emplace(builder_->instance(tuple, 0)).first;
    if (found == somes_.end()) return kNever;
    Literal& literal = found->second.literal;
    if (literal.exists()) return literal;
    const Projection& projection = kb_->projection(tuple[0]);
    std::vector<Literal> members;
    for (const Atom name : found->second.names)
      members.push_back(instancer_.member(projection, name, tuple.subspan(1), rule));
    std::erase(members, kNever);
    const std::size_t named = members.size();
    for (std::size_t list = 0; list < kb_->awaited.size(); ++list) {
      if ((lists >> list & 1U) != 0) members.push_back(instancer_.is_open(list, found->first));
    }
    if (members.size() <= 1 && lists == 0) return literal = members.empty() ? kNever : members.front();
    literal = Literal::of(found->first);
    kb_->atoms[found->first].label = builder_->add_clause(ClauseKind::Gate, rule, 1, members, {&literal, 1});
    for (const Literal member : std::span(members).first(named))
      instancer_.pass_on_forbidding(projection, literal, member);
    return literal;
  }

  Builder* builder_;
  KnowledgeBase* kb_;
  std::size_t max_instances_;
  const std::vector<RangeRows>* ranges_;
  Rankings* rankings_ = nullptr;
  std::size_t instances_ = 0;
  std::vector<Found> found_;  // by template
  std::unordered_map<Atom, Some> somes_;
  Instancer instancer_;
};

}  // namespace

void ground(KnowledgeBase& kb, const std::vector<Seed>& seeds, GroundingOptions grounding,
            std::size_t max_instances, const Findings& findings, const std::vector<RangeRows>& ranges) {
  kb.watchers = {};
  if (grounding.rankings != nullptr) grounding.rankings->split(kb);
  Builder builder(kb);
  Grounder(builder, max_instances, ranges).ground(seeds, grounding, findings);
  Diagnostics report(kb.sources);
  finish_base(builder, report);
  report.throw_if_errors();
}

}  // namespace hornbook
