// The translation must say what the engine says, and Z3 what the translation says.
#include "analysis/graph/translation.hpp"

#include "analysis/search/boundary.hpp"
#include "analysis/search/case_space.hpp"
#include "tests/helpers/computing_model.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

// Each given value is a variable, so that nothing is folded away before it is tried.
void expect_like_engine(const Case& state) {
  const KnowledgeBase& kb = state.kb();
  Expressions graph;
  Givens givens = givens_of(graph, kb, state.facts());
  std::map<Expr, Number> values;
  for (auto& [name, given] : givens) {
    if (given.known != kTrue || kb.atoms[name].is_list) continue;
    const Number value =
        kb.atoms[name].is_attribute() ? *graph.value(given.value) : Number(given.value == kTrue ? 1 : 0);
    given.value = kb.atoms[name].is_attribute() ? graph.variable({}) : graph.flag();
    values[given.value] = value;
    if (name % 2 == 0) values[given.known = graph.flag()] = Number(1);
  }
  const Translation meaning(graph, kb, givens, {state.closed_world()});
  Valuation found(graph, values);
  ASSERT_EQ(found.holds(meaning.conflict), !state.consistent());
  for (Atom atom{0}; state.consistent() && atom < kb.atoms.size(); ++atom) {
    if (!kb.atoms[atom].is_public()) continue;
    const Value value = state.session().value(atom);
    if (!kb.atoms[atom].is_attribute()) {
      ASSERT_EQ(found.holds(meaning.holds(atom)), value == Value(true)) << kb.text(atom);
      ASSERT_EQ(found.holds(meaning.is_unknown(atom)), !is_known(value)) << kb.text(atom);
      continue;
    }
    ASSERT_EQ(found.holds(meaning.holds(atom)), is_known(value)) << kb.text(atom);
    ASSERT_TRUE(!is_known(value) ||
                found.number(meaning.number(atom)) == *graph.value(constant_for(graph, kb, value)))
        << kb.text(atom);
  }
}

TEST(Translation, AgreesWithTheEngineOnLogic) {
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    const std::string given = model::text_of(base.random_facts(dice, true));
    SCOPED_TRACE(base.text() + "given " + given);
    expect_like_engine(run(program(base.text()), given, dice.one_in(4)));
  }
}

TEST(Translation, AgreesWithTheEngineOnSumsAndLists) {
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const std::string rules = model::Policy(dice).text(dice);
    const model::Household whole = model::Policy::random_household(dice);
    const std::string given = (dice.one_in(2) ? whole : model::Policy::with_gaps(whole, dice)).json();
    SCOPED_TRACE(rules + given);
    const Program base = program(rules);
    expect_like_engine({base, facts_in_json(base, given)});
  }
}

// It never says that another result is possible, unless the row has neither a primitive nor a rewriting.
TEST(Smt, AgreesWithEachRowOfTheTableOfFunctions) {
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    model::Dice dice(seed);
    const Function& row = functions()[seed % functions().size()];
    if (row.signature.parameters[0] == Type::Choice || row.signature.result == Type::Choice)
      continue;  // Searches leave texts undecided.
    const bool of_dates = row.signature.parameters[0] == Type::Date;
    const auto day = [&] { return Number(10'950 + dice.below(1600)); };
    const Number x = of_dates ? day() : Number(static_cast<int>(dice.below(41)) - 20) / Number(4);
    const bool to_date = row.signature.parameters[1] == Type::Date;
    const Number y = to_date ? day() : Number(1 + dice.below(of_dates ? 30 : 2));
    const Value expected = row.evaluate(std::array{decoded(x, of_dates ? Type::Date : Type::Number),
                                                   decoded(y, to_date ? Type::Date : Type::Number)})
                               .value;
    Expressions graph;
    Budget budget{30'000'000};
    Smt smt(graph, budget);
    const Expr number = graph.variable({of_dates, x, x});
    const Expr is_right = graph.compare(Comparator::Equal, graph.call(row.id, number, graph.constant(y)),
                                        graph.constant(encoded(expected).value_or(Number())));
    EXPECT_EQ(Valuation(graph, {{number, x}}).holds(graph.is_defined(row.id, number, graph.constant(y))),
              is_known(expected));
    EXPECT_EQ(smt.find(is_right), Outcome::Found) << seed;
    EXPECT_EQ(smt.find(!is_right),
              row.primitive || row.rewriting != nullptr ? Outcome::None : Outcome::Undecided)
        << seed;
  }
}

TEST(Expressions, TurnALimitOnAnAgeIntoOneOnTheDate) {
  for (unsigned seed = 0; seed < seeds(200); ++seed) {
    model::Dice dice(seed);
    Expressions graph;
    const Expr varied = graph.variable({true});
    const Number known(10'950 + dice.below(1600));
    const Number day(10'950 + dice.below(1600));
    const Primitive count = dice.one_in(2) ? Primitive::MonthsBetween : Primitive::YearsBetween;
    const Comparator what = dice.pick(
        std::vector{Comparator::Less, Comparator::AtMost, Comparator::Greater, Comparator::AtLeast});
    const bool is_start = dice.one_in(2);
    const Number actual = is_start ? applied(count, day, known) : applied(count, known, day);
    const Number limit = actual + Number(static_cast<int>(dice.below(3)) - 1);
    const Expr age = is_start ? graph.apply(count, varied, graph.constant(known))
                              : graph.apply(count, graph.constant(known), varied);
    const Expr within_limit = graph.compare(what, age, graph.constant(limit));
    EXPECT_EQ(Valuation(graph, {{varied, day}}).holds(within_limit), holds(what, actual <=> limit)) << seed;
  }
}

TEST(Expressions, MultiplyOutALimitOnARatio) {
  using enum Comparator;
  for (unsigned seed = 0; seed < seeds(500); ++seed) {
    model::Dice dice(seed);
    const auto draw = [&] { return Number(static_cast<int>(dice.below(5)) - 2); };
    Expressions graph;
    const std::pair above(graph.variable({}), draw());
    const std::pair below(graph.variable({}), draw());
    const Number limit = draw();
    const Comparator what = dice.pick(std::vector{Less, AtMost, Greater, AtLeast, Equal, Unequal});
    const Expr ratio = graph.apply(Primitive::Divide, above.first, below.first);
    const Number actual = applied(Primitive::Divide, above.second, below.second);
    Valuation found(graph, {above, below});
    EXPECT_EQ(found.holds(graph.compare(what, ratio, graph.constant(limit))), holds(what, actual <=> limit))
        << seed;
    EXPECT_EQ(found.holds(graph.compare(what, graph.constant(limit), ratio)), holds(what, limit <=> actual))
        << seed;
  }
}

TEST(Smt, FindsTheOneHoleAmongManyBands) {
  for (const std::int64_t hole : {-1, 0, 74, 75, 149, 150, 151, 299}) {
    Expressions graph;
    Budget budget{100'000'000};
    Smt smt(graph, budget);
    const Expr number = graph.variable({false, Number(0), Number(299)});
    std::vector<Expr> bands;
    for (std::int64_t low = 0; low < 300; ++low) {
      bands.push_back(graph.all({graph.compare(low == hole ? Comparator::Greater : Comparator::AtLeast,
                                               number, graph.constant(low)),
                                 graph.compare(Comparator::Less, number, graph.constant(low + 1))}));
    }
    EXPECT_EQ(smt.find(!graph.any(bands)), hole < 0 ? Outcome::None : Outcome::Found);
    EXPECT_TRUE(hole < 0 || smt.number(number) == Number(hole));
  }
}

TEST(Smt, FindsABoundaryAndWhetherItIsIncluded) {
  for (unsigned seed = 0; seed < seeds(30); ++seed) {
    model::Dice dice(seed);
    Expressions graph;
    Budget budget{100'000'000};
    Smt smt(graph, budget);
    const Number factor(1 + dice.below(97));
    const Number limit = Number(1 + dice.below(1'000'000)) / Number(100);
    const bool is_included = dice.one_in(2);
    const Expr number = graph.variable({});
    const Expr product = graph.apply(Primitive::Multiply, number, graph.constant(factor));
    const Boundary found =
        nearest_where(smt,
                      graph.compare(is_included ? Comparator::AtLeast : Comparator::Greater, product,
                                    graph.constant(limit)),
                      number, {Number()}, true);
    EXPECT_EQ(found.outcome, Outcome::Found) << seed;
    EXPECT_EQ(found.bound.at.text(), (limit / factor).text()) << seed;
    EXPECT_EQ(found.bound.is_included, is_included) << seed;
  }
}

}  // namespace
}  // namespace hornbook
