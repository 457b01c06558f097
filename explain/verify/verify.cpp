#include "explain/verify/verify.hpp"

#include <algorithm>

#include "explain/conflict.hpp"
#include "explain/documents.hpp"
#include "explain/verify/step_checker.hpp"
#include "io/facts/fact_reader.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Facts facts_in(const KnowledgeBase& kb, const Json& object) {
  Facts facts;
  try {
    for (const Json& member : object.items)
      facts.push_back(FactReader(kb, {Origin::Kind::Stored}).member(member));
  } catch (const Fault& fault) {
    throw Rejection{"its facts do not fit the base: " + fault.message};
  }
  return facts;
}

std::vector<Name> names_in(const KnowledgeBase& kb, const Json& values) {
  std::vector<Name> names;
  try {
    for (const Json& member : values.items)
      names.push_back(FactReader(kb, {Origin::Kind::Stored}).target({}, member.key).name);
  } catch (const InputError& error) {
    throw Rejection{error.diagnostics().front().message};
  }
  return names;
}

// Steps show that something follows. That nothing more does takes a run of the engine.
void check_nothing_left_out(const Case& state, const std::vector<Claim>& stated, const Json& document) {
  require(state.consistent(), "its facts are not consistent");
  for (const Json& name : document["ruled_out"].items) {
    const Atom atom =
        state.kb().find(FactReader(state.kb(), {Origin::Kind::Stored}).target({}, name.text).name);
    require(!state.kb().atoms[atom].is_tally() || state.session().has_no_value(atom),
            "`" + name.text + "` can still have a value");
  }
  for (const Claim& claim :
       std::span(stated).subspan(document["values"].items.size(), document["certainty"].items.size())) {
    if (!is_close(claim.certainty, state.certainties().of(Literal::of(claim.atom))))
      throw Rejection{"the certainty of `" + state.kb().text(claim.atom) + "` leaves out a share"};
  }
  for (const Claim& claim : std::span(stated).first(document["values"].items.size())) {
    if (!is_known(claim.value) && is_known(state.session().value(claim.atom)))
      throw Rejection{"`" + state.kb().text(claim.atom) + "` is not unknown"};
  }
}

// The tests for a value that failed, and the certainties that were read.
std::map<Atom, Value> read_at_rest(const Session& whole) {
  std::map<Atom, Value> readings;
  for (Atom atom{0}; atom < whole.kb().atoms.size(); ++atom) {
    if (whole.kb().atoms[atom].internal == Internal::Presence && whole.origin(atom).cause == Cause::Assumed)
      readings.emplace(atom, whole.value(atom));
  }
  return readings;
}

void check_minimal(const Session& whole, const Facts& blamed) {
  require(fewest_facts(whole, blamed).facts.size() == blamed.size(), "it blames a fact that plays no part");
}

Verification check_document(const Program& program, const JsonText& proof, const Json& document,
                            GroundingOptions grounding) {
  const bool is_conflict = document["kind"].text == "conflict";
  Verification result;
  try {
    if (!document[is_conflict ? "consistent" : "values"].is(is_conflict ? Json::Kind::False
                                                                        : Json::Kind::Object) ||
        (!is_conflict && !document["consistent"].is(Json::Kind::True))) {
      throw Rejection{"it does not say what it proves"};
    }
    const Facts all = facts_in(program.kb(), document["facts"]);
    require(program.kb().today == kNone ||
                std::ranges::count(all, program.kb().name(program.kb().today), &Fact::name) != 0,
            "it does not say what day it was");
    const Facts facts = is_conflict ? facts_in(program.kb(), document["conflict"]["facts"]) : all;
    if (is_conflict &&
        !std::ranges::all_of(facts, [&](const Fact& fact) { return std::ranges::count(all, fact) != 0; })) {
      throw Rejection{"the conflict blames a fact that was not given"};
    }
    const std::vector<Name> names = names_in(program.kb(), document["values"]);
    const bool closed_world = document["closed_world"].is(Json::Kind::True);
    grounding.closed_world = closed_world;
    const SharedBase base = program.base_for(all, names, grounding);
    StepChecker checker(*base, all, closed_world, is_conflict ? &facts : nullptr);
    if (base->has_presence_tests)
      checker.allow_readings(read_at_rest(Session(base, all, {.closed_world = closed_world})));
    try {
      proof.parse("steps", [&](const Json& step) { checker.add(step); });
      checker.finish();
    } catch (const Rejection&) {
      result.bad_step = result.steps = checker.accepted();
      throw;
    }
    result.steps = checker.accepted();
    checker.check_other_rules();
    if (is_conflict) {
      checker.check_conflict(document["conflict"]);
      if (document["conflict"]["minimal"].is(Json::Kind::True))
        check_minimal(Session(base, all, {.closed_world = closed_world}), facts);
    } else {
      const std::vector<Claim> stated = checker.check_values(document);
      check_nothing_left_out(Case(program, Session(base, all, {.closed_world = closed_world})), stated,
                             document);
    }
  } catch (const Rejection& rejection) {
    result.reason = rejection.reason;
  }
  return result;
}

}  // namespace

Verification verify(const Program& program, const JsonText& proof) {
  // The steps are read in a second pass, one at a time: there may be millions, and they need the facts first.
  const Json document = proof.parse("steps", [](const Json& /*step*/) {});
  const bool is_conflict = document["kind"].text == "conflict";
  if (document["format"].text != "hornbook/1" || (!is_conflict && document["kind"].text != "how")) {
    throw InputError({proof.file}, "this is not a proof or a conflict in the format hornbook/1",
                     "export one with `hornbook how … --format json`");
  }
  Verification result = check_document(program, proof, document, {});
  // A proof that also rules out the values that a name does not have is longer than ours, and just as sound.
  if (result.reason.empty() || std::ranges::none_of(program.kb().predicates, &Predicate::keyed))
    return result;
  const Verification wide = check_document(program, proof, document, {.wide = true});
  return wide.reason.empty() ? wide : result;
}

void write_text(const Verification& verification, std::ostream& out) {
  if (verification.reason.empty()) {
    out << "Accepted: " << counted(verification.steps, "step") << ", all following from the base.\n";
  } else {
    out << "Rejected" << (verification.bad_step ? " at step " + std::to_string(*verification.bad_step) : "")
        << ": " << printable(verification.reason) << ".\n";
  }
}

void write_json(const Verification& verification, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "verify");
  json.boolean("accepted", verification.reason.empty()).number("checked", verification.steps);
  if (verification.bad_step) json.number("step", *verification.bad_step);
  json.optional("reason", verification.reason).end();
}

}  // namespace hornbook
