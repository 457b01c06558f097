#include "engine/live_session.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

TEST(Invariants, HoldAfterEachRunAndEachChange) {
  for (unsigned seed = 0; seed < seeds(500); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {.rules = 10});
    const Program read = program(base.text());
    LiveSession live(read, {}, dice.one_in(4));
    for (const Fact& fact : facts(read, text_of(base.random_facts(dice, false)))) {
      ASSERT_EQ(live.session().state().broken_invariant(), "") << base.text();
      live.apply({{}, {fact}});
    }
    ASSERT_EQ(live.session().state().broken_invariant(), "") << base.text();
  }
}

TEST(Invariants, NoticeAnAtomThatWasSetAndNotChained) {
  const Program base = program("if a then b");
  Session session = run(base).session();
  session.chainer().assign(Literal::of(base.kb().find({"a"})), {Cause::Given});
  EXPECT_NE(session.state().broken_invariant(), "");
}

}  // namespace
}  // namespace hornbook
