#include "engine/slices/slicer.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/slices/demand.hpp"
#include "engine/slices/guards.hpp"
#include "engine/slices/skeleton.hpp"
#include "engine/slices/table_index.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kManyRows = 16;  // in one table, or of one relation
constexpr std::size_t kMostRounds = 12;

// Lowering a rule costs as much as copying two facts. A base without templates is not copied, only chained.
bool is_worth_slicing(const KnowledgeBase& whole, std::size_t data) {
  const std::size_t rules = whole.rules.size() - data;
  return data >= (whole.templates.empty() ? 4 : 1) * std::max(2 * kManyRows, 2 * rules);
}

bool is_data(const typed::Rule& rule) {
  const auto is_stated = [](const typed::Conclusion& each) {
    return each.is_constant() && each.name.is_relation();
  };
  return rule.kind == typed::Rule::Kind::Fact && !rule.condition &&
         std::ranges::all_of(rule.conclusions, is_stated);
}

void normalise(Selection& selection) {
  std::ranges::sort(selection);
  selection.erase(std::unique(selection.begin(), selection.end()), selection.end());
}

class IndexedSlicer final : public Slicer {
 public:
  IndexedSlicer(const Program& whole, std::shared_ptr<const KnowledgeBase> vocabulary, typed::Rules rules)
      : vocabulary_(std::move(vocabulary)),
        rules_(std::move(rules)),
        names_(rules_, *vocabulary_),
        max_instances_(whole.max_instances()) {
    const Selection facts = sort_out_rules();
    if (Selection others = fixed_; !tables_.empty() && facts.size() < kManyRows) {
      std::ranges::copy(facts, std::back_inserter(others));
      skeleton_ = Skeleton::of(whole, *vocabulary_, rules_, others, tables_, names_);
    }
    choose_stand_ins(whole.kb());
    index_facts(facts, *lowered(*vocabulary_, rules_, fixed_));
  }

  // The data must be consistent, and must bring no goal or default of its own, since a slice would not show
  // them.
  bool stands_for(const Program& whole) const {
    if (!is_worth_slicing(whole.kb(), rules_.rules.size() - fixed_.size())) return false;
    return std::ranges::all_of(std::array{false, true}, [&](bool closed_world) {
      const Facts none = whole.completed({});
      const Session all(whole.base_for(none), none, {.closed_world = closed_world});
      const Session part = run(fixed_, none, closed_world, {});
      const bool may_conflict = closed_world && demand_->rules_over_data.empty();
      return (all.consistent() || may_conflict) && part.kb().goals.size() == all.kb().goals.size() &&
             part.kb().defaulted.size() == all.kb().defaulted.size();
    });
  }

  bool has_tables() const override { return !tables_.empty(); }

  std::optional<Slice> slice(const Facts& facts, bool closed_world,
                             const std::vector<Name>& mentioned) const override {
    if (std::optional<Session> session =
            skeleton_ ? skeleton_->run(facts, closed_world, mentioned) : std::nullopt)
      return Slice{*std::move(session), true};
    if (std::ranges::any_of(facts,
                            [&](const Fact& fact) { return is_under_data_rule_[names_.node(fact.name)]; }))
      return std::nullopt;
    Lookups lookups{this, fixed_};
    for (const std::string& constant : fixed_keys_) lookups.add(constant);
    for (const Fact& fact : facts) {
      for (const std::string& argument : fact.name.arguments) lookups.guess(argument);
      if (type_of(fact.value) > Type::YesNo) lookups.guess(constant_text(fact.value));
    }
    for (const Name& name : mentioned)
      std::ranges::for_each(name.arguments, std::bind_front(&Lookups::guess, &lookups));
    normalise(lookups.rules);
    for (std::size_t round = 0;
         round < kMostRounds && lookups.rules.size() <= rules_.rules.size() / 2 + fixed_.size(); ++round) {
      const std::size_t before = lookups.rules.size();
      Session session = run(lookups.rules, facts, closed_world, mentioned);
      const bool is_settled = lookups.add_those_of(session);
      normalise(lookups.rules);
      if (lookups.rules.size() == before)
        return session.consistent() ? std::optional(Slice{std::move(session), is_settled}) : std::nullopt;
    }
    return std::nullopt;
  }

 private:
  // What one case has looked up so far.
  struct Lookups {
    const IndexedSlicer* slicer;
    Selection rules;
    std::unordered_set<std::string> keys{};

    void guess(const std::string& constant) {
      for (const TableIndex& table : slicer->tables_)
        table.add_rows_for(lookup_key(*slicer->vocabulary_, constant), rules);
      add(constant);
    }

    // With all that its facts lead to.
    void add(std::string_view constant) {
      for (std::vector<std::string> open{std::string(constant)}; !open.empty();) {
        const auto [key, is_new] = keys.insert(lookup_key(*slicer->vocabulary_, open.back()));
        open.pop_back();
        if (!is_new) continue;
        for (const TableIndex& table : slicer->tables_) {
          if (table.is_keyed_by_variable()) table.add_rows_for(*key, rules);
        }
        for (auto [each, end] = slicer->facts_.equal_range(*key); each != end; ++each) {
          rules.push_back(each->second);
          for (const typed::Conclusion& stated : each->second->conclusions) slicer->add_keys(stated, open);
        }
      }
    }

    // False if a key is unknown.
    bool add_those_of(const Session& session) {
      const KnowledgeBase& kb = session.kb();
      for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
        const Atom name = kb.subject(atom);
        if (!kb.atoms[name].has_tuple()) continue;
        const auto tuple = kb.tuple(name);
        if (name != atom && slicer->is_looked_up(tuple[0], size32(tuple) - 1))
          add(constant_text(kb.value(atom)));
        for (std::uint32_t column = 0; name == atom && column + 1 < tuple.size(); ++column) {
          if (slicer->is_looked_up(tuple[0], column)) add(kb.constant(tuple[column + 1]));
        }
      }
      bool is_settled = true;
      for (const TableIndex& table : slicer->tables_)
        is_settled = table.add_rows_for(session, rules) && is_settled;
      for (const Template& rule : kb.templates) {
        if (slicer->demand_->guarded_rules.contains(rule.rule))
          is_settled = read_guards(rule, session, [&](const Value& value) { add(constant_text(value)); }) &&
                       is_settled;
      }
      return is_settled;
    }
  };

  // The compiler's own predicates have other numbers in each slice.
  bool is_looked_up(std::uint32_t predicate, std::uint32_t column) const {
    return predicate >= vocabulary_->predicates.size() || demand_->columns.contains({predicate, column});
  }

  void add_keys(const typed::Conclusion& stated, std::vector<std::string>& out) const {
    const std::vector<typed::Argument>& arguments = stated.name.arguments;
    for (std::uint32_t column = 0; column < arguments.size() + stated.value.size(); ++column) {
      if (is_looked_up(stated.name.predicate, column))
        out.push_back(
            constant_text((column < arguments.size() ? arguments[column] : stated.value[0]).constant));
    }
  }

  // Returns the facts that may be data. A long table gets an index, and the rest is in every slice.
  Selection sort_out_rules() {
    Selection facts;
    std::map<const DecisionTable*, Selection> rows;
    for (const typed::Rule& rule : rules_.rules) {
      const DecisionTable* table = vocabulary_->table_of(rule.id);
      if (table != nullptr && table->rows >= kManyRows) {
        rows[table].push_back(&rule);
      } else {
        (is_data(rule) ? facts : fixed_).push_back(&rule);
      }
    }
    for (const auto& each : rows) tables_.emplace_back(each.second, names_, *vocabulary_);
    return facts;
  }

  void choose_stand_ins(const KnowledgeBase& whole) {
    const auto is_joined = [&](const typed::Name& name) {
      if (!name.is_relation()) return false;
      const Predicate& own = vocabulary_->predicates[name.predicate];
      return whole.predicates[whole.find_predicate(own.word, own.arity)].keyed;
    };
    for (const TableIndex& table : tables_)
      std::ranges::copy(table.stand_ins(is_joined), std::back_inserter(fixed_));
    normalise(fixed_);
  }

  void index_facts(const Selection& facts, const KnowledgeBase& without_them) {
    std::map<std::uint32_t, std::size_t> counts;
    std::set<std::uint32_t> candidates;
    for (const typed::Rule* fact : facts) {
      for (const typed::Conclusion& each : fact->conclusions) {
        if (++counts[each.name.predicate] == kManyRows &&
            vocabulary_->predicates[each.name.predicate].list == kNone)
          candidates.insert(each.name.predicate);
      }
    }
    Demand& demand = demand_.emplace(without_them, candidates);
    const auto has_key = [&](const typed::Conclusion& each) {
      return demand.keys.contains(each.name.predicate);
    };
    for (const typed::Rule* fact : facts) {
      if (!std::ranges::all_of(fact->conclusions, has_key)) {
        fixed_.push_back(fact);
        continue;
      }
      for (const typed::Conclusion& each : fact->conclusions)
        facts_.emplace(
            lookup_key(*vocabulary_,
                       constant_text(each.name.arguments[demand.keys[each.name.predicate]].constant)),
            fact);
      // The first fact of each relation gives a guarded rule its instances, also where the lookup finds
      // nothing.
      if (!demand.guarded_rules.empty() && counts.erase(fact->conclusions[0].name.predicate) != 0)
        fixed_.push_back(fact);
    }
    normalise(fixed_);

    for (const Template& rule : without_them.templates) {
      const auto is_its_table = [&](const TableIndex& table) {
        return table.is_keyed_by_variable() &&
               vocabulary_->table_of(rule.rule) == vocabulary_->table_of(table.first_row().id);
      };
      if (std::ranges::none_of(tables_, is_its_table)) continue;
      for (const JoinPlan& plan : rule.plans) demand.add_columns(plan, ~VariableSet{0});
    }
    fixed_keys_ = demand.constants;
    for (const typed::Rule* rule : fixed_) {
      for (const typed::Conclusion& each :
           is_data(*rule) ? std::span(rule->conclusions) : std::span<const typed::Conclusion>())
        add_keys(each, fixed_keys_);
    }
    std::vector<std::uint32_t> over_data;
    for (const typed::Rule* rule : fixed_) {
      if (demand.rules_over_data.contains(rule->id)) over_data.push_back(names_.node(*rule));
    }
    is_under_data_rule_ = names_.under(std::move(over_data));
  }

  Session run(const Selection& selection, const Facts& facts, bool closed_world,
              const std::vector<Name>& mentioned) const {
    const std::shared_ptr<KnowledgeBase> kb = lowered(*vocabulary_, rules_, selection);
    std::vector<Seed> seeds;
    for (const Fact& fact : facts) seeds.push_back({&fact.name, &fact});
    for (const Name& name : mentioned) {
      if (!name.arguments.empty()) seeds.push_back({&name});
    }
    ground(*kb, seeds, {}, max_instances_);
    return {kb, facts, {.closed_world = closed_world}};
  }

  std::shared_ptr<const KnowledgeBase> vocabulary_;
  typed::Rules rules_;
  NameGraph names_;
  std::size_t max_instances_;
  Selection fixed_;                      // in every slice
  std::vector<std::string> fixed_keys_;  // that its facts and rules look up
  std::vector<TableIndex> tables_;
  std::unique_ptr<const Skeleton> skeleton_;  // null unless all the data is in plain tables
  std::optional<Demand> demand_;
  std::unordered_multimap<std::string, const typed::Rule*> facts_;  // by key
  // By node. A fact about such a name could bring a conflict to data that the slice leaves out.
  std::vector<bool> is_under_data_rule_;
};

}  // namespace

bool has_much_data(const KnowledgeBase& kb) {
  if (kb.classical || kb.format != BaseFormat::Rules || (kb.predicates.empty() && kb.tables.empty()))
    return false;
  const auto is_function = [](const Predicate& each) {
    return each.is_on_demand && each.internal == Internal::No;
  };
  if (!kb.lookups.empty() || !kb.timelines.empty() || kb.has_presence_tests || !kb.has_only_plain_lists() ||
      std::ranges::any_of(kb.predicates, is_function))
    return false;
  std::size_t data = 0;
  for (RuleId rule{0}; rule < kb.rules.size(); ++rule)
    data += kb.rules[rule].kind == RuleKind::Fact ? 1U : 0U;
  for (const DecisionTable& table : kb.tables) data += table.rows >= kManyRows ? table.rows : 0;
  return is_worth_slicing(kb, data);
}

std::shared_ptr<const Slicer> make_slicer(const Program& whole,
                                          std::shared_ptr<const KnowledgeBase> vocabulary,
                                          typed::Rules rules) {
  auto slicer = std::make_shared<const IndexedSlicer>(whole, std::move(vocabulary), std::move(rules));
  return slicer->stands_for(whole) ? slicer : nullptr;
}

}  // namespace hornbook
