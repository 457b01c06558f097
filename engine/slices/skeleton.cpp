#include "engine/slices/skeleton.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "kb/roles.hpp"
#include "rules_lang/lower/expansion.hpp"
#include "rules_lang/lower/lower.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostKinds = 40;

typed::Rule copy_of(const typed::Rule& rule) {
  const auto copied = [](const auto& condition) {
    return condition ? std::make_unique<const typed::Condition>(*condition) : nullptr;
  };
  return {rule.kind,           rule.id,          rule.span,      rule.block,
          rule.chain,          rule.link,        rule.is_ground, copied(rule.condition),
          copied(rule.unless), rule.conclusions, rule.parts,     rule.reached};
}

// Unknown unless the conclusion gives its name one fixed value.
Value constant_in(const typed::Conclusion& each) {
  if (!each.is_constant() || !each.positive) return {};
  return each.amount ? each.amount->computation.evaluate({}).value
                     : (each.value.empty() ? Value() : each.value[0].constant);
}

void give_amount(typed::Conclusion& conclusion, Operation amount, std::vector<typed::Name> names = {}) {
  conclusion.kind = typed::Conclusion::Kind::Formula;
  conclusion.name.method = Method::Formula;
  conclusion.value.clear();
  conclusion.amount = std::make_shared<const typed::Expression>(
      typed::Expression{{{std::move(amount)}, conclusion.span}, std::move(names)});
}

// The name with the constants of that owner, which is an atom about the table's `variables`.
Atom atom_for(const typed::Name& name, const std::vector<typed::Argument>& variables, Atom owner,
              const KnowledgeBase& kb) {
  if (!name.is_relation()) return name.atom;
  boost::container::small_vector<std::uint32_t, 4> tuple{name.predicate};
  for (const typed::Argument& each : name.arguments) {
    const auto place = static_cast<std::size_t>(
        std::ranges::find(variables, each.variable, &typed::Argument::variable) - variables.begin());
    tuple.push_back(each.is_constant() ? kb.find_constant(constant_text(each.constant), name.predicate)
                                       : kb.tuple(owner)[place + 1]);
  }
  return kb.tuples.atom_of(std::span<const std::uint32_t>(tuple.data(), tuple.size()));
}

}  // namespace

std::shared_ptr<KnowledgeBase> lowered(KnowledgeBase vocabulary, const typed::Rules& rules,
                                       const Selection& selection) {
  auto kb = std::make_shared<KnowledgeBase>(std::move(vocabulary));
  Builder builder(*kb);
  Diagnostics report(kb->sources);
  lower(expand(rules, selection, builder, report), builder, report);
  finish_base(builder, report);
  report.throw_if_errors();
  return kb;
}

class Skeleton::Maker {
 public:
  Maker(const KnowledgeBase& whole, KnowledgeBase vocabulary, const typed::Rules& rules,
        const NameGraph& names)
      : whole_(&whole), kb_(std::move(vocabulary)), names_(&names) {
    for (const typed::Rule& rule : rules.rules) {
      for (const typed::Conclusion& each : rule.conclusions) {
        if (!each.amount && !is_known(constant_in(each))) irregular_.insert(names.node(each.name));
      }
    }
  }

  bool add_kinds(const TableIndex& index, Table& table) {
    typed::Variables variables;
    for (const typed::Name& column : table.finder.columns()) add_variables(column, variables);
    for (const typed::Argument* each : variables) {
      if (std::ranges::count(table.variables, each->variable, &typed::Argument::variable) == 0)
        table.variables.push_back(*each);
    }
    table.takes_first = index.first_row().link != index.rows().back()->link;
    table.kind = add_input(table, Type::Number, index.first_row().span);
    std::map<std::string, std::size_t> kinds;
    std::map<std::string_view, std::size_t> amounts;  // by the name as it is written
    for (const typed::Rule* row : index.rows()) {
      Row& own = table.rows.emplace_back();
      std::string kind;
      for (const typed::Conclusion& each : row->conclusions) {
        const std::string_view text = kb_.sources.text(is_supplied(each) ? each.name.span : each.span);
        kind.append(text)
            .append(each.positive ? "+" : "-")
            .append(std::to_string(each.certainty))
            .push_back('\0');
        if (!is_supplied(each)) continue;
        if (amounts.try_emplace(text, table.amounts.size()).second)
          table.amounts.push_back(add_input(table, each.name.type, each.span));
        own.amounts.emplace_back(amounts[text], constant_in(each));
      }
      const auto [known, is_new] = kinds.try_emplace(kind, kinds.size() + 1);
      own.kind = known->second;
      if (is_new) add_kind(*row, own, table);
      if (kinds.size() > kMostKinds) return false;
    }
    return true;
  }

  std::shared_ptr<KnowledgeBase> finish(const typed::Rules& rules, const Selection& others) && {
    for (const typed::Rule* rule : others) rules_.push_back(copy_of(*rule));
    sort_by(rules_, &typed::Rule::id);
    Selection selection;
    for (typed::Rule& rule : rules_) {
      for (typed::Conclusion& each : rule.conclusions) {
        if (!each.amount && formulas_.contains(names_->node(each.name)))
          give_amount(each, Operation::of(constant_in(each)));
      }
      selection.push_back(&rule);
    }
    return lowered(std::move(kb_), rules, selection);
  }

 private:
  // A name that is only ever given values, and is never tested for one, may as well be given them by
  // formulas.
  bool is_supplied(const typed::Conclusion& each) const {
    const typed::Name& name = each.name;
    if (!is_known(constant_in(each)) || name.type == Type::YesNo) return false;
    if (each.amount) return true;
    if (names_->is_tested_for_a_value(name) || irregular_.contains(names_->node(name))) return false;
    const auto is_plain = [](const Declaration& own) {
      return own.role != Declaration::Role::Ask && own.choices.empty();
    };
    if (!name.is_relation()) return is_plain(kb_.asking(name.atom));
    const Predicate& own = kb_.predicates[name.predicate];
    return !whole_->predicates[whole_->find_predicate(own.word, own.arity)].keyed &&
           std::ranges::all_of(own.declarations,
                               [&](std::uint32_t index) { return is_plain(kb_.declarations[index]); });
  }

  typed::Name add_input(const Table& table, Type type, Span span) {
    typed::Name name = typed::add_internal(
        builder_, "[supplied]",
        {.type = type, .internal = Internal::Binder, .span = span, .arguments = table.variables});
    Declaration asked{.role = Declaration::Role::Ask, .span = span};
    for (std::uint32_t place = 0; place < table.variables.size(); ++place) {
      asked.pattern.push_back({Term::Kind::Variable, place});
      asked.variables.push_back("?" + std::to_string(place));
    }
    if (name.is_relation()) {
      kb_.predicates[name.predicate].declarations.push_back(size32(kb_.declarations));
    } else {
      kb_.declared[name.atom] = size32(kb_.declarations);
      kb_.atoms[name.atom].declared = true;
    }
    kb_.declarations.push_back(std::move(asked));
    return name;
  }

  void add_kind(const typed::Rule& first, const Row& row, const Table& table) {
    const auto operand = [](const typed::Name& name) {
      return Operation{.kind = Operation::Kind::Operand, .type = name.type, .operand = 0};
    };
    typed::Rule& rule = rules_.emplace_back(copy_of(first));
    const Computation is_of_kind{
        {operand(table.kind), Operation::of(Number(static_cast<std::int64_t>(row.kind)))},
        first.span,
        Comparator::Equal,
        1};
    rule.condition = std::make_unique<const typed::Condition>(typed::Condition{
        .kind = typed::Condition::Kind::Comparison,
        .span = first.span,
        .comparison =
            std::make_shared<const typed::Expression>(typed::Expression{is_of_kind, {table.kind}})});
    rule.is_ground = rule.is_ground && table.variables.empty();
    auto amount = row.amounts.begin();
    for (typed::Conclusion& each : rule.conclusions) {
      if (!is_supplied(each)) continue;
      const typed::Name& found = table.amounts[amount++->first];
      make_formula(each.name);
      give_amount(each, operand(found), {found});
    }
  }

  void make_formula(const typed::Name& name) {
    formulas_.insert(names_->node(name));
    kb_.computes = name.span;
    for (Atom atom{0}; atom < kb_.atoms.size(); ++atom) {
      if (name.is_relation() ? kb_.atoms[atom].relational && kb_.tuple(atom)[0] == name.predicate
                             : atom == name.atom)
        kb_.atoms[atom].method = Method::Formula;
    }
    if (!name.is_relation()) return;
    kb_.predicates[name.predicate].method = Method::Formula;
    kb_.predicates[name.predicate].has_free_number = true;
  }

  const KnowledgeBase* whole_;
  KnowledgeBase kb_;
  Builder builder_{kb_};
  const NameGraph* names_;
  std::set<std::uint32_t> irregular_;  // by node: something other than a value is concluded of it
  std::set<std::uint32_t> formulas_;
  std::vector<typed::Rule> rules_;
};

std::unique_ptr<const Skeleton> Skeleton::of(const Program& whole, const KnowledgeBase& vocabulary,
                                             const typed::Rules& rules, const Selection& others,
                                             const std::vector<TableIndex>& tables, const NameGraph& names) {
  // Where a cell binds a variable, the rows decide which instances there are.
  const auto binds_by_cells = [](const KnowledgeBase& kb) {
    return kb.has_soft_joins || kb.has_value_variables;
  };
  if (binds_by_cells(whole.kb()) || !whole.kb().certainties.empty()) return nullptr;
  auto skeleton = std::make_unique<Skeleton>();
  Maker maker(whole.kb(), vocabulary, rules, names);
  for (const TableIndex& index : tables) {
    std::optional<RowFinder> finder = RowFinder::of(index, names, vocabulary);
    if (!finder || !maker.add_kinds(index, skeleton->tables_.emplace_back(Table{*std::move(finder)})))
      return nullptr;
  }
  try {
    const KnowledgeBase& kb =
        skeleton->program_.emplace(std::move(maker).finish(rules, others), whole.max_instances()).kb();
    return binds_by_cells(kb) || kb.goals.size() != whole.kb().goals.size() ? nullptr : std::move(skeleton);
  } catch (const InputError&) {
    return nullptr;
  }
}

// For one owner. False if a column is unknown, or if two rows apply and differ.
bool Skeleton::supply(const Table& table, const KnowledgeBase& kb, Atom kind,
                      const std::function<Value(Atom)>& value_of, Supplied& out) {
  std::vector<Value> values;
  values.reserve(table.finder.columns().size());
  for (const typed::Name& column : table.finder.columns()) {
    const Atom atom = atom_for(column, table.variables, kind, kb);
    if (atom == kNone || !is_known(values.emplace_back(value_of(atom)))) return false;
  }
  const std::vector<std::size_t> rows = table.finder.rows_for(values);
  static const Row none;
  const Row& found = rows.empty() ? none : table.rows[rows.front()];
  const auto differs = [&](std::size_t other) {
    return table.rows[other].kind != found.kind || table.rows[other].amounts != found.amounts;
  };
  if (!table.takes_first && std::ranges::any_of(rows, differs)) return false;
  out.emplace_back(kind, Number(static_cast<std::int64_t>(found.kind)));
  for (const auto& [place, amount] : found.amounts) {
    if (const Atom atom = atom_for(table.amounts[place], table.variables, kind, kb); atom != kNone)
      out.emplace_back(atom, amount);
  }
  return true;
}

bool Skeleton::supply(const KnowledgeBase& kb, const std::function<Value(Atom)>& value_of,
                      Supplied& out) const {
  bool is_complete = true;
  for (const Table& table : tables_) {
    for (const Attribute& each : kb.attributes) {
      const bool is_owner = table.kind.is_relation() ? kb.atoms[each.atom].relational &&
                                                           kb.tuple(each.atom)[0] == table.kind.predicate
                                                     : each.atom == table.kind.atom;
      if (is_owner) is_complete = supply(table, kb, each.atom, value_of, out) && is_complete;
    }
  }
  return is_complete;
}

// Most columns are given. One that is worked out takes a run, and perhaps one more for each table before it.
std::optional<Session> Skeleton::run(const Facts& facts, bool closed_world,
                                     const std::vector<Name>& mentioned) const {
  const SharedBase base =
      program_->shared_base_for(facts, mentioned);  // NOLINT(*-optional-access): `of` made it
  std::vector<const Value*> given(base->atoms.size());
  for (const Fact& fact : facts) {
    if (fact.is_certain() && !fact.excludes && is_known(fact.value))
      given[base->find(fact.name)] = &fact.value;
  }
  auto supplied = std::make_shared<Supplied>();
  bool is_complete = supply(
      *base, [&](Atom atom) { return given[atom] == nullptr ? Value() : *given[atom]; }, *supplied);
  const bool are_given = is_complete;
  for (std::size_t round = 0; round <= tables_.size(); ++round) {
    Session session(base, facts, {.closed_world = closed_world, .supplied = supplied});
    if (!session.consistent()) break;
    if (are_given) return session;
    auto next = std::make_shared<Supplied>();
    is_complete = supply(
        *base, [&](Atom atom) { return session.value(atom); }, *next);
    if (*next == *supplied) return is_complete ? std::optional(std::move(session)) : std::nullopt;
    supplied = std::move(next);
  }
  return std::nullopt;
}

}  // namespace hornbook
