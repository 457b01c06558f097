#include <fmt/format.h>

#include <sstream>

#include "batch/batch.hpp"
#include "consult/interview.hpp"
#include "explain/documents.hpp"
#include "explain/verify/verify.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"
#include "tests/helpers/relational_model.hpp"

namespace hornbook {
namespace {

using Values = std::map<std::string, std::string>;

// A random base, and a case that is edited at random.
struct Walk {
  explicit Walk(unsigned seed)
      : dice(seed),
        soft(seed % 3 == 0),
        base(dice, soft),
        read(program(base.text())),
        closed_world(dice.one_in(6)) {
    for (const std::string& name : base.ground.names) targets.push_back(target(read, name));
  }

  Edit random_edit(const Facts& now) {
    Edit edit;
    for (unsigned i = dice.one_in(4) ? 3 : 1; i != 0; --i) {
      if (!now.empty() && dice.below(now.size() + 10) > 10) {
        edit.dropped.push_back(dice.pick(now).name);
      } else {
        edit.facts.push_back(facts(read, base.random_fact(dice).text()).at(0));
      }
    }
    // The naive model has neither of these.
    if (soft && !edit.facts.empty() && dice.one_in(8)) edit.facts[0].certainty = 0.5;
    if (soft && !edit.facts.empty() && dice.one_in(8)) edit.facts[0] = {edit.facts[0].name};
    return edit;
  }

  template <class ValueOf>
  Values values(ValueOf value_of) const {
    Values result;
    for (const Target& each : targets) result[each.text()] = value_of(each);
    return result;
  }

  Case fresh(const Facts& given) const { return {read, given, closed_world, names_of(targets)}; }
  std::string trace(const Facts& given) const {
    return base.text() + (closed_world ? "closed world, " : "") + "given " + joined(texts_of(given));
  }

  model::Dice dice;
  bool soft;
  model::RelationalBase base;
  Program read;
  bool closed_world;
  std::vector<Target> targets;
};

Values values_of(const Walk& walk, const Case& state) {
  return walk.values([&](const Target& each) { return value_text(state.value_of(each)); });
}

void expect_naive_meaning(const Walk& walk, const Case& state) {
  const model::Meaning meaning(walk.base.ground, statements_of(state.facts()), walk.closed_world);
  ASSERT_EQ(state.consistent(), meaning.consistent);
  if (!state.consistent()) return;
  ASSERT_EQ(values_of(walk, state),
            walk.values([&](const Target& each) { return meaning.value(each.text()); }));
}

void expect_changes(const Changes& changes, const Values& before, const Values& after, const Edit& edit) {
  std::set<std::string> expected;
  for (const auto& [name, now] : after) {
    const auto is_it = [&name = name](const Name& each) { return each.text() == name; };
    if (before.at(name) == now || std::ranges::any_of(edit.dropped, is_it) ||
        std::ranges::any_of(edit.facts, is_it, &Fact::name))
      continue;
    if (now != "no" && now != "unknown") expected.insert("+" + name + now);
    if (before.at(name) != "no" && before.at(name) != "unknown")
      expected.insert("-" + name + before.at(name));
  }
  std::set<std::string> reported;
  for (const Fact& fact : changes.added) reported.insert("+" + fact.name.text() + value_text(fact.value));
  for (const Fact& fact : changes.removed) reported.insert("-" + fact.name.text() + value_text(fact.value));
  ASSERT_EQ(reported, expected);
  ASSERT_EQ(reported.size(), changes.added.size() + changes.removed.size());
}

TEST(Matching, EachChangeEqualsAFreshRunAndANaiveGrounding) {
  std::size_t consistent = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Walk walk(seed);
    LiveSession live(walk.read, {}, walk.closed_world);
    std::optional<Values> before;
    for (int step = 0; step < 25 && !HasFailure(); ++step) {
      const Edit edit = walk.random_edit(live.session().facts());
      const Facts replaced = live.apply(edit);
      SCOPED_TRACE("seed " + std::to_string(seed) + ", step " + std::to_string(step) + "\n" +
                   walk.trace(live.session().facts()));
      const Case state = walk.fresh(live.session().facts());
      if (!walk.soft && step % 3 == 0) expect_naive_meaning(walk, state);
      ASSERT_EQ(live.session().consistent(), state.consistent());
      if (!state.consistent()) {
        before.reset();
        if (!walk.dice.one_in(4)) live.apply(reverse_of(edit, replaced));
        continue;
      }
      ++consistent;
      const Values after = walk.values([&](const Target& each) { return value_text(live.value(each)); });
      ASSERT_EQ(after, values_of(walk, state));
      if (before) expect_changes(live.changes(), *before, after, edit);
      before = after;
    }
  }
  EXPECT_GT(consistent, enough(3000));
}

std::string proof_of(const Case& state, bool all_rules) {
  std::ostringstream text;
  if (state.consistent()) {
    How how(state, std::nullopt);
    how.names.clear();
    for (Atom atom{0}; atom < state.kb().atoms.size(); ++atom) {
      if (state.kb().atoms[atom].kind == AtomKind::Name) how.names.push_back(atom);
    }
    how.proof = prove(state, how.names, all_rules);
    write_json(how, text);
  } else {
    write_json(find_conflict(state), text);
  }
  return text.str();
}

TEST(Matching, EachProofVerifies) {
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Walk walk(seed);
    Facts given;
    for (int step = 0; step < 4; ++step) {
      for (int i = 0; i < 2; ++i) given = changed(given, walk.random_edit({}).facts);
      const bool all_rules = step == 2;
      const Case state(walk.read, given, walk.closed_world, names_of(walk.targets), {.all_rules = all_rules});
      const std::string proof = proof_of(state, all_rules);
      ASSERT_EQ(verify(walk.read, {"proof", proof}).reason, "") << walk.trace(given) << proof;
    }
  }
}

// Each row has a key for each goal that `run` lists, and no value that `run` lacks.
void expect_row_equals_run(const Walk& walk, const Facts& given, const Json& row) {
  SCOPED_TRACE(walk.trace(given));
  const Case state(walk.read, given, walk.closed_world);
  ASSERT_EQ(row["problem"].text.empty(), state.consistent());
  if (!state.consistent()) return;
  for (const Atom goal : state.reported(false))
    ASSERT_FALSE(row[state.kb().text(goal)].is(Json::Kind::Missing)) << state.kb().text(goal);
  const Values values = values_of(walk, walk.fresh(given));
  for (const Json& member : row.items) {
    const std::map<Json::Kind, std::string> words{
        {Json::Kind::True, "yes"}, {Json::Kind::False, "no"}, {Json::Kind::Null, "unknown"}};
    if (member.key == "problem") continue;
    ASSERT_EQ(words.contains(member.kind) ? words.at(member.kind) : member.text, values.at(member.key))
        << member.key;
  }
}

TEST(Matching, BatchEqualsRunRowByRow) {
  for (unsigned seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    Walk walk(seed);
    // Only what no rule concludes can be a column, and goals cannot.
    std::string rules =
        walk.base.text() +
        "if e(?x, ?y) then p2(?x, ?y)\nif f(?x) then p0(?x)\nif g(?x) = ?y and f(?y) then p1(?x)\n";
    if (seed % 2 == 0) rules += "if h(?x) > 1 then pl(?x)\n";
    if (seed % 4 == 1) rules += "if g(?x) = ?y then p3(?y, ?x)\n";
    walk.read = program(rules);
    std::vector<Facts> rows(8);
    std::ostringstream table;
    for (Facts& row : rows) {
      for (const char* choices :
           {"e(a, b)|not e(a, b)", "e(b, b)|e(b, c)", "f(a)|f(b)|not f(b)", "g(a) = b|g(a) = a|g(c) = c",
            "pa|not pa", "pq(a)|not pq(b)",
            seed % 2 == 0 ? "h(a) = 1|h(a) = 2|h(a) = unknown|h(b) = 5" : "not pd(a)"}) {
        std::vector<std::string> options;
        std::istringstream parts(choices);
        for (std::string part; std::getline(parts, part, '|');) options.push_back(part);
        if (&row == rows.data() || !walk.dice.one_in(3))
          row.push_back(facts(walk.read, walk.dice.pick(options)).at(0));
      }
      JsonWriter json(table, 0);
      write_facts(json, row);
    }
    const Scratch folder;
    std::stringstream out;
    Batch(walk.read, folder.write("cases", table.str()), {.closed_world = walk.closed_world}).run(out);
    for (const Facts& row : rows) {
      std::string line;
      std::getline(out, line);
      expect_row_equals_run(walk, row, parsed(line));
    }
  }
}

TEST(Matching, ChangesThatCancelOutLeaveNothingBehind) {
  const Program read = program(R"(ask rush(?o) default no
      if placed(?c, ?o) and total(?o) > 100 and not held(?o, ?_) and not rush(?o) then large(?o)
      if desk(?o) = ?d and open(?d) then staffed(?o)
      if link(?a, ?b) then reach(?a, ?b)
      if reach(?a, ?b) and link(?b, ?c) then reach(?a, ?c))");
  LiveSession live(read, {}, false);
  const auto size = [&] {
    const KnowledgeBase& kb = live.session().kb();
    return kb.atoms.size() + kb.literals.size() + kb.constants.size() + kb.values.size() +
           kb.computations.size();
  };
  std::size_t after_a_few = 0;
  for (int i = 0; i < 200; ++i) {
    const std::string o = "o" + std::to_string(i);
    const std::string c = "c" + std::to_string(i);
    const Edit edit{{},
                    facts(read, fmt::format("placed({1}, {0}), total({0}) = {2}, desk({0}) = {1}, open({1}), "
                                            "link({0}, {1}), link({1}, {0})",
                                            o, c, 101 + i))};
    live.apply(edit);
    for (const std::string& name :
         {"large(" + o + ")", "staffed(" + o + ")", fmt::format("reach({0}, {0})", o)})
      ASSERT_EQ(live.value(target(read, name)), Value(true)) << name;
    live.apply(reverse_of(edit, {}));
    if (i == 3) after_a_few = size();
  }
  EXPECT_EQ(size(), after_a_few);
}

TEST(Matching, ARefusedChangeLeavesTheSessionAsItWas) {
  const Program read = program("rule pairs: if p(?x) and p(?y) then q(?x, ?y)", {.max_instances = 8});
  LiveSession live(read, facts(read, "p(1)"), false);
  live.apply({{}, facts(read, "p(2)")});
  EXPECT_THROW(live.apply({{}, facts(read, "p(3)")}), InputError);
  EXPECT_EQ(texts_of(live.session().facts()), (std::vector<std::string>{"p(1)", "p(2)"}));
  live.apply({{{"p", {"1"}}}, facts(read, "p(3)")});
  EXPECT_EQ(live.value(target(read, "q(2, 3)")), Value(true));
  EXPECT_EQ(live.value(target(read, "q(1, 2)")), Value(false));
}

}  // namespace
}  // namespace hornbook
