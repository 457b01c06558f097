#include "analysis/search/case_space.hpp"

#include <algorithm>
#include <set>

#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr int kConstants = 2;
constexpr std::uint32_t kLongestTuple = 5;

bool is_data(const KnowledgeBase& kb, const Predicate& predicate) {
  return predicate.used && !predicate.concluded && !predicate.is_on_demand && predicate.list == kNone &&
         predicate.internal == Internal::No && predicate.method == Method::Stated &&
         !kb.has_role(predicate, Declaration::Role::Ask);
}

void add_tuples(const Predicate& predicate, Facts& out) {
  for (unsigned bits = 0; predicate.arity <= kLongestTuple && bits < 1U << predicate.arity; ++bits) {
    Name name{predicate.word};
    for (unsigned place = 0; place < predicate.arity; ++place)
      name.arguments.push_back(std::to_string(1 + (bits >> place & 1U)));
    out.push_back({std::move(name), true});
  }
}

std::vector<bool> with_dependents(const KnowledgeBase& kb, std::vector<Atom> open) {
  std::vector<bool> marked(kb.atoms.size());
  while (!open.empty()) {
    const Atom atom = open.back();
    open.pop_back();
    if (marked[atom]) continue;
    marked[atom] = true;
    open.push_back(kb.subject(atom));
    if (kb.atoms[atom].is_attribute()) std::ranges::copy(kb.attribute(atom).values, std::back_inserter(open));
    for (const bool positive : {true, false}) {
      for (const ClauseId id : kb.watchers[Literal::of(atom, positive).code])
        std::ranges::transform(kb.heads(id), std::back_inserter(open), &Literal::atom);
    }
  }
  return marked;
}

// All that a test for a missing value rests on.
std::vector<bool> tested_atoms(const KnowledgeBase& kb) {
  std::vector<bool> marked(kb.atoms.size());
  std::vector<Atom> open;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    if (kb.atoms[atom].internal == Internal::Presence) open.push_back(atom);
  }
  while (!open.empty()) {
    const Atom atom = kb.subject(open.back());
    open.pop_back();
    if (marked[atom]) continue;
    marked[atom] = true;
    for (const ClauseId id : clauses_about(kb, atom))
      std::ranges::transform(kb.body(id), std::back_inserter(open), &Literal::atom);
  }
  return marked;
}

// A text that is compared or copied may be any word that another such text may be. Returns how many words it
// needs besides, which no rule mentions: one for each of those texts.
std::size_t add_compared_words(const KnowledgeBase& kb, Atom name, std::set<Value> constants,
                               std::vector<Value>& words) {
  std::set<Atom> texts;
  for (const Computation& computation : kb.computations) {
    for (const Operation& each :
         computation.is_of_texts() ? Operations(computation.operations) : Operations()) {
      each.is_operand() ? void(texts.insert(each.atom())) : void(constants.insert(each.constant));
    }
  }
  if (!texts.contains(name)) return 1;
  for (const Atom text : texts) {
    for (const Atom value : kb.attribute(text).values) constants.insert(kb.value(value));
  }
  std::ranges::copy_if(constants, std::back_inserter(words),
                       [&](const Value& word) { return kb.find_value(name, word) == kNone; });
  return texts.size();
}

// It is about so few things, and treats all things alike.
bool is_uniform(const Template& general, std::size_t things) {
  const auto is_plain = [](const Slot& slot) {
    return slot.kind != Slot::Kind::Identity && slot.pattern.value.variable == kNone &&
           !slot.computation.has_variable() &&
           std::ranges::count(slot.pattern.terms, Term::Kind::Constant, &Term::kind) == 0;
  };
  return general.variables.size() <= things && std::ranges::all_of(general.slots, is_plain) &&
         std::ranges::all_of(general.plans, [](const JoinPlan& plan) { return plan.filters.empty(); });
}

}  // namespace

std::vector<bool> evidential_atoms(const KnowledgeBase& kb) {
  std::vector<Atom> heads;
  for (const auto& each : kb.certainties)
    std::ranges::transform(kb.heads(each.first), std::back_inserter(heads), &Literal::atom);
  return with_dependents(kb, std::move(heads));
}

Facts without_defaults(const KnowledgeBase& kb, Facts facts) {
  std::erase_if(facts, [&](const Fact& fact) {
    const Atom name = kb.find(fact.name);
    return name != kNone && kb.atoms[name].has_default && kb.asking(name).fallback == fact.value;
  });
  return facts;
}

bool takes(const KnowledgeBase& kb, const Fact& fact) {
  const Atom own = kb.find(fact.name);
  return own != kNone ? kb.atoms[own].input || kb.atoms[own].relational
                      : kb.find_predicate(fact.name.word, fact.name.arguments.size()) != kNone;
}

bool SmallWorld::stands_for_all_instances(RuleId rule) const {
  return std::ranges::all_of(base->templates, [&](const Template& general) {
    return general.rule != rule || is_uniform(general, kConstants);
  });
}

std::vector<bool> SmallWorld::atoms_beyond() const {
  const KnowledgeBase& kb = *base;
  if (limit.empty()) return std::vector<bool>(kb.atoms.size());
  std::vector<Atom> seeds;
  std::set<std::uint32_t> relations;
  for (const Template& general : kb.templates) {
    std::ranges::copy(general.plain_heads, std::back_inserter(seeds));
    if (!is_uniform(general, 1) || general.ends.empty())
      std::ranges::transform(general.heads, std::inserter(relations, relations.end()), &Pattern::predicate);
  }
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.is_some() || info.is_tally() || (info.relational && relations.contains(kb.tuple(atom)[0])))
      seeds.push_back(atom);
  }
  return with_dependents(kb, std::move(seeds));
}

bool is_settable(const KnowledgeBase& kb, Atom name) {
  const AtomInfo& info = kb.atoms[name];
  if (info.kind != AtomKind::Name || info.input) return info.kind == AtomKind::Name;
  if (info.internal != Internal::No) return false;
  // The instances that it would set off are missing.
  if (!info.possible && !kb.templates.empty()) return false;
  return info.relational && !info.concluded && !info.declared && !kb.predicates[kb.tuple(name)[0]].concluded;
}

bool has_data(const KnowledgeBase& kb) {
  return std::ranges::any_of(kb.predicates, [&](const Predicate& each) { return is_data(kb, each); });
}

bool is_member(const KnowledgeBase& kb, Atom name) {
  return kb.atoms[name].relational && kb.predicates[kb.tuple(name)[0]].list != kNone;
}

SmallWorld::SmallWorld(const Program& program, const Facts& facts, bool with_data, std::size_t members,
                       const std::vector<Name>& mentioned) {
  const KnowledgeBase& kb = program.kb();
  Facts added;
  for (const List& list : kb.lists) {
    if (list.given != kNone) continue;
    const std::string word = kb.name(list.atom).word;
    if (std::ranges::any_of(facts,
                            [&](const Fact& fact) { return fact.name.word == word && is_known(fact.value); }))
      continue;
    const std::vector<Value>& choices = kb.asking(list.atom).choices;
    for (const Value& choice : choices) added.push_back({{word, {value_text(choice)}}, true});
    for (std::size_t member = 1; choices.empty() && member <= members; ++member)
      added.push_back({{word, {std::to_string(member)}}, true});
    if (!choices.empty()) continue;
    limit = "lists were tried with up to " + counted(members, "different member");
    last_member = std::to_string(members);
  }
  for (const Predicate& predicate : kb.predicates) {
    if (kb.templates.empty() || !is_data(kb, predicate)) continue;
    if (with_data) add_tuples(predicate, added);
    limit = with_data ? "rules with variables were tried only on facts about " + std::to_string(kConstants) +
                            " things"
                      : "no facts were added for the rules with variables";
  }
  Facts widest = facts;
  widest.insert(widest.end(), added.begin(), added.end());
  const Facts fixed = with_data ? facts : Facts();
  base = program.base_for(widest, mentioned, {.wide = true, .fixed = &fixed});
  if (limit.empty() &&
      (base->has_value_variables || (base->has_soft_joins && !added.empty() && kb.lists.empty())))
    limit = "the rules have variables that stand for values";
  std::set<Atom> names;
  for (const Fact& fact : added) names.insert(base->find(fact.name));
  for (Atom atom{0}; atom < base->atoms.size(); ++atom) {
    if (with_data && !base->atoms[atom].input && !is_member(*base, atom) && is_settable(*base, atom))
      names.insert(atom);
  }
  std::ranges::copy_if(names, std::back_inserter(optional),
                       [&](Atom name) { return name != kNone && !base->atoms[name].concluded; });
}

void CaseSpace::mention(const Facts& facts) {
  for (const Fact& fact : facts) {
    if (type_of(fact.value) == Type::Choice) mentioned_.insert(fact.value);
  }
}

Possible CaseSpace::possible(const KnowledgeBase& kb, Atom name) {
  const Declaration& asking = kb.asking(name);
  const Type type = kb.atoms[name].type;
  Possible values{type != Type::Number || asking.form == Declaration::Form::Whole, asking.least, asking.most};
  if (const Scale* scale = descriptor(type).scale; scale != nullptr && scale->ends && !values.least)
    values = {scale->is_whole, Number(scale->ends->front()), Number(scale->ends->back())};
  std::vector<Value> choices = asking.choices;
  if (choices.empty() && !is_ordered(type)) {
    for (const Atom value : kb.attribute(name).values) choices.push_back(kb.value(value));
    const std::size_t others = add_compared_words(kb, name, mentioned_, choices);
    const auto is_taken = [&](const std::string& word) {
      return std::ranges::any_of(choices,
                                 [&](const Value& each) { return kb.value_key(each) == kb.value_key(word); });
    };
    std::string other = "other";
    for (std::size_t i = 0; i < others; ++i) {
      while (is_taken(other)) other += "_";
      choices.emplace_back(other);
    }
  }
  for (const Value& choice : choices)
    values.choices.push_back(*graph_->value(constant_for(*graph_, kb, choice)));
  return values;
}

const CaseSpace::Input& CaseSpace::input(const KnowledgeBase& kb, Atom name, bool always) {
  const AtomInfo& info = kb.atoms[name];
  const Input*& known = by_name_[{kb.names.key(kb.text(name)), info.type}];
  if (known != nullptr) {
    if (info.is_attribute()) reconcile(*known, kb, name);
    return *known;
  }
  Input added{kb.name(name), info.type, always ? kTrue : graph_->flag(), kTrue, is_member(kb, name)};
  if (info.is_attribute()) {
    added.value = graph_->variable(possible(kb, name));
  } else if (info.input && !info.is_list) {
    added.value = graph_->flag();
  }
  known = &inputs_.emplace_back(std::move(added));
  if (is_shared_ && info.type == Type::Choice) reconcile(*known, kb, name);
  return *known;
}

// A case must be one that both bases accept. One that lists no values accepts those that the other mentions.
void CaseSpace::reconcile(const Input& known, const KnowledgeBase& kb, Atom name) {
  const Possible values = possible(kb, name);
  if (known.type == Type::Choice) graph_->allow(known.value, values.choices);
  std::vector<Expr> needs{within_all_ranges, values.is_whole ? graph_->is_whole(known.value) : kTrue};
  if (values.least)
    needs.push_back(graph_->compare(Comparator::AtLeast, known.value, graph_->constant(*values.least)));
  if (values.most)
    needs.push_back(graph_->compare(Comparator::AtMost, known.value, graph_->constant(*values.most)));
  std::vector<Expr> ways;
  for (const Number& choice : values.choices)
    ways.push_back(graph_->compare(Comparator::Equal, known.value, graph_->constant(choice)));
  if (!kb.asking(name).choices.empty()) needs.push_back(graph_->any(std::move(ways)));
  within_all_ranges = graph_->all(std::move(needs));
}

Givens CaseSpace::all_cases(const SmallWorld& world, bool partly) {
  const KnowledgeBase& kb = *world.base;
  const std::vector<bool> is_tested = tested_atoms(kb);
  Givens givens;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    const bool is_optional = std::ranges::binary_search(world.optional, atom);
    if (info.kind != AtomKind::Name || (!info.input && !is_optional)) continue;
    const Input& own =
        input(kb, atom, !is_optional && (!(partly || is_tested[atom]) || info.is_list || atom == kb.today));
    givens[atom] = {own.is_given, own.value};
  }
  return givens;
}

std::function<Expr(ClauseId)> CaseSpace::copies_in(const SmallWorld& world) {
  constexpr std::int64_t kMostCopies = 300;  // A product with so few values is still linear for the solver.
  if (!copies_) copies_ = graph_->variable({true, Number(1), Number(kMostCopies)});
  copied_member_ = world.last_member;
  const KnowledgeBase& kb = *world.base;
  const std::uint32_t last = kb.constant_ids.id_of(copied_member_);
  std::set<ClauseId> about_it;
  for (const Template& rule : kb.templates) {
    for (std::size_t i = 0; i < rule.ends.size(); ++i) {
      const auto bindings =
          std::span(rule.bindings).subspan(i * rule.variables.size(), rule.variables.size());
      if (std::ranges::count(bindings, last) == 0) continue;
      for (ClauseId id = i == 0 ? rule.first_clause : rule.ends[i - 1]; id < rule.ends[i]; ++id)
        about_it.insert(id);
    }
  }
  return [&kb, last, about_it, copies = *copies_, one = graph_->constant(1)](ClauseId part) {
    const Atom total = kb.heads(part)[0].atom();
    const bool is_its_own =
        kb.atoms[total].relational && std::ranges::count(kb.tuple(total).subspan(1), last) != 0;
    return about_it.contains(part) && !is_its_own ? copies : one;
  };
}

// Each copy takes the first number that is free.
void CaseSpace::add_copies(std::int64_t count, Facts& facts) const {
  std::set<std::string> taken;
  Facts about_it;
  for (const Fact& fact : facts) {
    taken.insert(fact.name.arguments.begin(), fact.name.arguments.end());
    if (std::ranges::count(fact.name.arguments, copied_member_) != 0) about_it.push_back(fact);
  }
  for (std::size_t number = 1; count > 1; ++number) {
    if (taken.contains(std::to_string(number))) continue;
    for (Fact fact : about_it) {
      std::ranges::replace(fact.name.arguments, copied_member_, std::to_string(number));
      facts.push_back(std::move(fact));
    }
    --count;
  }
}

Fact CaseSpace::fact(const Input& input, const Number& value) const {
  if (input.type == Type::YesNo) return {input.name, value == Number(1) && !input.name.is_whole_list()};
  return {input.name, is_ordered(input.type) ? decoded(value, input.type) : graph_->choice(value)};
}

Fact CaseSpace::fact(const Input& input, Smt& smt) const {
  return fact(input,
              input.type == Type::YesNo ? Number(smt.holds(input.value) ? 1 : 0) : smt.number(input.value));
}

void CaseSpace::note_given(const Facts& given) {
  for (const Fact& fact : given)
    given_members_.insert(fact.name.arguments.begin(), fact.name.arguments.end());
}

Facts CaseSpace::facts(Smt& smt, const KnowledgeBase* only_of) const {
  std::set<std::string> absent;
  std::set<std::string> present = given_members_;
  Facts found;
  for (const Input& input : inputs_) {
    const bool is_given = smt.holds(input.is_given);
    if (input.is_member) (is_given ? present : absent).insert(input.name.arguments[0]);
    if (is_given && input.is_given != kTrue)
      present.insert(input.name.arguments.begin(), input.name.arguments.end());
    if (is_given) found.push_back(fact(input, smt));
  }
  std::erase_if(found, [&](const Fact& fact) {
    const bool is_foreign = only_of != nullptr && !takes(*only_of, fact);
    return is_foreign || std::ranges::any_of(fact.name.arguments, [&](const std::string& each) {
             return absent.contains(each) && !present.contains(each);
           });
  });
  if (copies_) add_copies(smt.number(*copies_).small_whole().value_or(1), found);
  std::set<std::string> with_members;
  for (const Fact& fact : found) {
    if (fact.name.arguments.size() == 1 && fact.value == Value(true)) with_members.insert(fact.name.word);
  }
  std::erase_if(found, [&](const Fact& fact) {
    return fact.name.is_whole_list() && with_members.contains(fact.name.word);
  });
  std::stable_partition(found.begin(), found.end(),
                        [](const Fact& fact) { return fact.name.is_whole_list(); });
  return found;
}

}  // namespace hornbook
