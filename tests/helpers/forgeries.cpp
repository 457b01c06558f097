#include "tests/helpers/forgeries.hpp"

#include <sstream>

#include "explain/verify/verify.hpp"

namespace hornbook {
namespace {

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
  if (!proof["steps"].items[index]["at_least"].is(Json::Kind::Missing))
    member(step(), "at_least").text = "77";
  member(step(), "sets_aside").items.push_back(parsed(R"({"name": "77", "text": "if x then y"})"));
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

}  // namespace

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

void expect_forgeries_rejected(const Program& base, const Json& proof) {
  std::vector<Json> forged = false_summaries(proof);
  for (std::size_t i = 0; i < proof["steps"].items.size(); i += 1 + proof["steps"].items.size() / 6)
    std::ranges::move(forgeries(proof, i), std::back_inserter(forged));
  for (const Json& each : forged) {
    if (!reason(base, each).empty()) continue;
    std::ostringstream shown;
    JsonWriter(shown).copy(each);
    FAIL() << "accepted: " << shown.view();
  }
}

}  // namespace hornbook
