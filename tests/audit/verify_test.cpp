#include <sstream>

#include "audit/verify.hpp"
#include "explain/documents.hpp"
#include "tests/support/helpers.hpp"

namespace hornbook {
namespace {

Json& member(Json& object, std::string_view key) {
  const auto found = std::ranges::find(object.items, key, &Json::key);
  return found != object.items.end() ? *found
                                     : object.items.emplace_back(Json{Json::Kind::Array, std::string(key)});
}

std::string reason(const Program& base, const Json& document) {
  std::ostringstream text;
  JsonWriter(text).copy(document);
  return verify(base, {"proof", text.view()}).reason;
}

std::vector<Json> forgeries(const Json& proof, std::size_t index) {
  std::vector<Json> forged;
  const auto step = [&]() -> Json& { return member(forged.emplace_back(proof), "steps").items[index]; };
  Json& value = member(step(), "value");
  if (value.is(Json::Kind::True) || value.is(Json::Kind::False)) {
    value.kind = value.is(Json::Kind::True) ? Json::Kind::False : Json::Kind::True;
  } else {
    value = {Json::Kind::Number, "value", "77"};
  }
  member(step(), "from").items.push_back({Json::Kind::Number, "", std::to_string(index)});
  member(step(), "name").text = "nobody";
  member(step(), "by").text = proof["steps"].items[index]["by"].text == "fact" ? "rule" : "fact";
  if (!proof["steps"].items[index]["rule"].is(Json::Kind::Missing))
    member(member(step(), "rule"), "text").text = "if x then y";
  if (!proof["steps"].items[index]["certainty"].is(Json::Kind::Missing))
    member(step(), "certainty").text = "0.123";
  for (const char* key : {"means", "sum"}) {
    if (key[0] == 'm' || proof["steps"].items[index]["by"].text == "computed")
      member(step(), key) = {Json::Kind::String, key, "1 + 77"};
  }
  if (proof["steps"].items[index]["rule"].is(Json::Kind::Object))
    member(member(step(), "rule"), "because") = {Json::Kind::String, "because", "so"};
  member(step(), "compared").items.push_back({Json::Kind::String, "", "n0 > 77"});
  member(step(), "also")
      .items.push_back(parsed(R"({"from": [], "rule": {"name": "77", "text": "if x then y"}})"));
  auto& steps = member(forged.emplace_back(proof), "steps").items;
  steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(index));
  return forged;
}

// Each member outside the steps, changed to something that is not so.
std::vector<Json> false_summaries(const Json& proof) {
  std::vector<Json> forged;
  const auto copy = [&](const char* key) -> Json& { return member(forged.emplace_back(proof), key); };
  copy("consistent").kind = proof["consistent"].is(Json::Kind::True) ? Json::Kind::False : Json::Kind::True;
  for (std::size_t i = 0; i < proof["values"].items.size(); ++i) {
    Json& value = copy("values").items[i];
    value.kind = value.is(Json::Kind::Null) ? Json::Kind::True : Json::Kind::Null;
  }
  if (proof["kind"].text != "conflict") return forged;
  member(copy("conflict"), "message").text = "rule 77 is broken";
  member(copy("conflict"), "from").items.push_back({Json::Kind::Number, "", "7777"});
  std::set<std::string> involved{proof["conflict"]["rule"]["text"].text};
  for (const Json& side : proof["conflict"]["from"].items)
    involved.insert(proof["steps"].items[std::stoul(side.text)]["rule"]["text"].text);
  for (const Json& step : proof["steps"].items) {
    if (step["rule"].is(Json::Kind::Object) && !involved.contains(step["rule"]["text"].text)) {
      member(copy("conflict"), "rule").items = step["rule"].items;
    }
  }
  for (const Json& fact : proof["facts"].items) {
    Json& blamed = member(copy("conflict"), "facts");
    if (std::erase_if(blamed.items, [&](const Json& each) { return each.key == fact.key; }) == 0)
      blamed.items.push_back(fact);
  }
  return forged;
}

void expect_sound(const Case& state) {
  std::ostringstream text;
  if (state.consistent()) {
    How how(state, std::nullopt);
    how.names = state.reported(true);
    how.proof = prove(state, how.names);
    write_json(how, text);
  } else {
    write_json(find_conflict(state), text);
  }
  const Json proof = parsed(text.view());
  ASSERT_EQ(reason(state.program(), proof), "") << text.view();
  for (const Json& forged : false_summaries(proof)) {
    std::ostringstream shown;
    JsonWriter(shown).copy(forged);
    ASSERT_NE(reason(state.program(), forged), "") << shown.view();
  }
  for (std::size_t i = 0; i < proof["steps"].items.size(); i += 1 + proof["steps"].items.size() / 6) {
    for (const Json& forged : forgeries(proof, i))
      ASSERT_NE(reason(state.program(), forged), "") << "step " << i << " of " << text.view();
  }
}

TEST(Verify, OneRuleMaySpeakForAndAgainstAName) {
  expect_sound(run(program("if a then g and not g"), "a with certainty 0.5"));
}

TEST(Verify, AcceptsOurProofsAndRejectsForgeries) {
  for (unsigned seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
    model::Dice dice(seed);
    const model::Base base(dice, {});
    model::Statements given = base.random_facts(dice, false);
    if (dice.one_in(10)) given.push_back(dice.pick(base.settings(dice.pick(base.names))));
    SCOPED_TRACE(base.text());
    expect_sound(run(program(base.text()), text_of(given), dice.one_in(5)));
  }
}

TEST(Verify, CoversEveryFeatureOfTheExamples) {
  for (const char* name :
       {"automobile", "network", "eligibility", "horn-nc", "mycin", "blocks", "configure", "murder"}) {
    const Program base = example(name);
    for (const TestCase& test : base.tests()) expect_sound(Case(base, test.given));
  }
  expect_sound(
      run(program("let t = x / 3\nif t * 3 = 1 then \"a b\"\nif \"a b\" then \"c d\" = \"e f\""), "x = 1"));
  expect_sound(
      run(program("if a then b with certainty 0.6\nif b or c then c\nif c then b with certainty 0.9"), "a"));
  expect_sound(run(program("p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n")));
}

TEST(Verify, ReadsBackAnyNameThatOutputWrites) {
  const Program base = program(R"(fact " a ", p(1)  if " a " then "x = " = " ? " and "not b" and y = "N/A"
                                if p(?n) and y != "a, b" and y != "1 = 2" then z(?n) != "u with certainty 0.5")");
  for (const char* name :
       {" a ", "x = ", "not b", "y", "y = a, b", "y = 1 = 2", "z(1) = u with certainty 0.5"})
    EXPECT_EQ(reason(base, parsed(answer_text(base, Request::Kind::How, name, "", Format::Json))), "")
        << name;
}

TEST(Verify, AProofOutlivesAChangeOfUnicodeForm) {
  const std::string proof =
      answer_text(program("if caf\u00e9 then g"), Request::Kind::How, "g", "caf\u00e9", Format::Json);
  EXPECT_EQ(reason(program("if cafe\u0301 then g"), parsed(proof)), "");
}

TEST(Verify, RejectsAStepThatLeansOnTooLittle) {
  const Program base = program("if a then g\nif b then g\nif a and b then h");
  for (const auto& [name, given] : {std::pair{"g", "not a, not b"}, {"h", "a, b"}}) {
    Json proof = parsed(answer_text(base, Request::Kind::How, name, given, Format::Json));
    Json unfounded = proof;
    member(member(proof, "steps").items.back(), "from").items.pop_back();
    EXPECT_TRUE(contains(reason(base, proof), "its premises do not make"));
    member(unfounded, "facts").items.pop_back();
    EXPECT_TRUE(contains(reason(base, unfounded), "not among the document's facts"));
  }
}

}  // namespace
}  // namespace hornbook
