#include "explain/documents.hpp"

#include <algorithm>
#include <unordered_set>

#include "explain/records.hpp"
#include "explain/undefined.hpp"
#include "support/sorting.hpp"

namespace hornbook {
namespace {

void write_from(JsonWriter& json, std::span<const Premise> premises) {
  json.begin_array("from");
  for (const std::uint32_t step : steps_among(premises)) json.number(step);
  json.end();
}

void write_comparisons(JsonWriter& json, const Proof& proof, std::span<const Premise> premises) {
  const KnowledgeBase& kb = proof.subject.kb();
  std::vector<std::string> texts;
  Literal previous;
  for (const Premise& premise : premises) {
    if (premise.through.exists() && premise.through != previous)
      texts.push_back(condition_text(kb, premise.through));
    previous = premise.through;
  }
  if (!texts.empty()) json.strings("compared", texts);
}

void write_supports(JsonWriter& json, const Proof& proof, const Step& step) {
  json.begin_array(step.uncertain ? "shares" : "also");
  for (const auto& [share, premises, part] : proof.supports_of(step)) {
    json.begin_object();
    if (step.uncertain) {
      json.raw("share", certainty_text(share.amount)).raw("condition", certainty_text(share.condition));
      json.raw("certainty", certainty_text(share.weight));
    }
    write_from(json, proof[premises]);
    if (share.clause != kNone) write_rule(json.key("rule"), cite(proof.subject.kb(), share.clause));
    json.end();
  }
  json.end();
}

void write_step(JsonWriter& json, const Proof& proof, std::uint32_t id) {
  const Step& step = proof.steps[id];
  const KnowledgeBase& kb = proof.subject.kb();
  json.begin_object().number("id", id).string("name", proof.name(step));
  write_value(json.key("value"), proof.value(step));
  if (step.uncertain) json.raw("certainty", certainty_text(proof.subject.certainties().of(step.literal)));
  json.optional("means", kb.means(step.literal.atom())).string("by", by_name(step.by));
  if (step.cycle != kNone) json.number("circle", step.cycle);
  const std::span<const Premise> premises = premises_told(proof, id);
  if (step.by >= By::Computed) write_from(json, premises);
  write_comparisons(json, proof, premises);
  if (const Atom sum = proof.sum(step); sum != kNone)
    json.string("sum", worked_out(proof.subject.session(), sum));
  if (step.settles != kNone)
    json.raw("at_least", proof.bounds(step).low.text()).raw("at_most", proof.bounds(step).high.text());
  if (step.clause != kNone) write_rule(json.key("rule"), cite(kb, step.clause));
  if (step.supports != 0 && !proof.has_parts(step)) write_supports(json, proof, step);
  if (const std::vector<ClauseId> rules = proof.set_aside(step); !rules.empty()) {
    json.begin_array("sets_aside");
    for (const ClauseId clause : rules) write_rule(json, cite(kb, clause));
    json.end();
  }
  json.end();
}

void write_entry_names(JsonWriter& json, const WhyNot& why_not, const std::vector<std::uint32_t>& entries) {
  json.begin_array();
  for (const std::uint32_t entry : entries) json.string(why_not.entries[entry].name);
  json.end();
}

void write_entry(JsonWriter& json, const WhyNot& why_not, const Blocked& entry) {
  json.begin_object().string("name", entry.name).raw("value", entry.failed ? "false" : "null");
  json.optional("means", entry.means).optional("reason", entry.reason);
  if (!entry.operands.empty()) write_entry_names(json.key("operands"), why_not, entry.operands);
  json.begin_array("rules");
  for (const BlockedRule& rule : entry.rules) {
    write_rule(json.begin_object().key("rule"), rule.rule);
    write_entry_names(json.key("failed"), why_not, rule.failed);
    write_entry_names(json.key("missing"), why_not, rule.missing);
    json.end();
  }
  json.end().end();
}

}  // namespace

void begin_document(JsonWriter& json, std::string_view kind) {
  json.begin_object().string("format", "hornbook/1").string("kind", kind);
}

void write_value(JsonWriter& json, const Value& value) {
  if (const auto* truth = std::get_if<bool>(&value)) {
    json.boolean(*truth);
  } else if (const auto* number = std::get_if<Number>(&value)) {
    json.raw(number->text());
  } else {
    is_known(value) ? json.string(value_text(value)) : json.null();
  }
}

// The steps of a large cycle refer to its first step, so that the size stays linear.
std::span<const Premise> premises_told(const Proof& proof, std::uint32_t id) {
  const Step& step = proof.steps[id];
  const bool refers = step.cycle != kNone && step.cycle != id && step.premises.count > kRepeatedPremises;
  return refers ? std::span<const Premise>() : proof[step.premises];
}

std::vector<std::uint32_t> steps_among(std::span<const Premise> premises) {
  std::vector<std::uint32_t> steps;
  std::unordered_set<std::uint32_t> seen;
  for (const Premise& premise : premises) {
    if (premises.size() == 1 || seen.insert(premise.step).second) steps.push_back(premise.step);
  }
  return steps;
}

// A second fact about one name cannot have the name as its key, so it is written out whole.
void for_each_keyed(const Facts& facts,
                    const std::function<void(const std::string&, const Value&, double)>& use) {
  std::unordered_set<std::string> informed;
  const bool has_unknowns = !std::ranges::all_of(facts, is_known, &Fact::value);
  for (const Fact& fact : has_unknowns ? facts : std::span<const Fact>()) {
    if (is_known(fact.value) && !fact.excludes) informed.insert(fact.name.text());
  }
  std::unordered_set<std::string> keys(facts.size());
  for (auto fact = facts.begin(); fact != facts.end(); ++fact) {
    std::string key = fact->name.text();
    if (!is_known(fact->value) && informed.contains(key)) continue;
    const bool whole = fact->excludes || keys.contains(key);
    if (whole && fact->is_certain() && std::find(facts.begin(), fact, *fact) != fact) continue;
    if (whole)
      key = fact->value == Value(true) ? fact->name.written() + " = yes"
                                       : Fact{fact->name, fact->value, fact->excludes}.text();
    while (!keys.insert(key).second) key += ' ';
    use(key, whole ? Value(true) : fact->value, fact->certainty);
  }
}

void write_facts(JsonWriter& json, const Facts& facts) {
  json.begin_object();
  for_each_keyed(facts, [&](const std::string& key, const Value& value, double certainty) {
    json.key(key);
    if (certainty != 1) json.begin_object().key("value");
    write_value(json, value);
    if (certainty != 1) json.raw("certainty", certainty_text(certainty)).end();
  });
  json.end();
}

void write_rule(JsonWriter& json, const Citation& rule) {
  json.begin_object().optional("name", rule.name).string("file", rule.file).number("line", rule.line);
  json.optional("cell", rule.cell)
      .string("text", rule.text)
      .optional("because", rule.because)
      .optional("part", rule.part);
  if (!rule.bindings.empty()) {
    json.begin_object("bindings");
    for (const auto& [variable, constant] : rule.bindings) json.string(variable, constant);
    json.end();
  }
  json.end();
}

void write_case(JsonWriter& json, const Case& subject) {
  json.string("digest", subject.program().digest()).boolean("consistent", subject.consistent());
  if (subject.closed_world()) json.boolean("closed_world", true);
  write_facts(json.key("facts"), subject.facts());
}

void write_values(JsonWriter& json, const Case& subject, std::span<const Atom> names) {
  const KnowledgeBase& kb = subject.kb();
  std::vector<Atom> weighed;
  std::vector<std::string> ruled_out;
  json.begin_object("values");
  for (const Atom name : names) {
    write_value(json.key(kb.text(name)), subject.session().value(name));
    for (const Atom atom : subject.certainties().ranked(name)) weighed.push_back(atom);
    if (subject.session().has_no_value(name)) ruled_out.push_back(kb.text(name));
  }
  json.end();
  if (!ruled_out.empty()) json.strings("ruled_out", ruled_out);
  if (weighed.empty()) return;
  const auto certainty = [&](Atom atom) { return subject.certainties().of(Literal::of(atom)); };
  sort_by(weighed, certainty, std::greater());
  json.begin_object("certainty");
  for (const Atom atom : weighed) json.raw(kb.text(atom), certainty_text(certainty(atom)));
  json.end();
}

void write_steps(JsonWriter& json, const Proof& proof) {
  json.begin_array("steps");
  for (std::uint32_t id = 0; id < proof.steps.size(); ++id) write_step(json, proof, id);
  json.end();
}

void write_outcome(JsonWriter& json, const Case& subject, std::span<const Atom> names) {
  write_case(json, subject);
  write_values(json, subject, names);
  if (const Facts assumed = subject.assumed(); !assumed.empty()) write_facts(json.key("assumed"), assumed);
  if (const auto notes = notes_on(subject.session(), names); !notes.empty()) json.strings("notes", notes);
}

void write_run_json(const Case& subject, bool all, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "run");
  const std::vector<Atom> names = subject.reported(all);
  write_outcome(json, subject, names);
  write_records(json.key("records"), subject, all ? subject.reported(false) : names);
  json.end();
}

void write_how(JsonWriter& json, const How& how) {
  begin_document(json, "how");
  write_case(json, how.proof.subject);
  write_values(json, how.proof.subject, how.names);
  write_steps(json, how.proof);
  json.end();
}

JsonWriter& write_conflicting_case(JsonWriter& json, const Conflict& conflict) {
  json.string("digest", conflict.proof.subject.program().digest()).boolean("consistent", false);
  if (conflict.proof.subject.closed_world()) json.boolean("closed_world", true);
  write_facts(json.key("facts"), conflict.all_facts);
  return json;
}

void write_conflict(JsonWriter& json, const Conflict& conflict) {
  begin_document(json, "conflict");
  write_conflicting_case(json, conflict);
  write_facts(json.begin_object("conflict").key("facts"), conflict.facts());
  json.key("rule");
  if (conflict.clause() == kNone) {
    json.null();
  } else {
    write_rule(json, cite(conflict.proof.subject.kb(), conflict.clause()));
  }
  write_from(json, conflict.proof.roots);
  json.string("message", conflict.summary()).boolean("minimal", conflict.minimal).end();
  write_steps(json, conflict.proof);
  json.end();
}

void write_json(const How& how, std::ostream& out) {
  JsonWriter json(out);
  write_how(json, how);
}

void write_json(const Conflict& conflict, std::ostream& out) {
  JsonWriter json(out);
  write_conflict(json, conflict);
}

void write_json(const WhyNot& why_not, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "why-not");
  write_case(json, why_not.subject);
  json.string("name", why_not.target.text());
  write_value(json.key("value"), why_not.subject.value_of(why_not.target));
  for (const bool inputs : {false, true}) {
    json.begin_array(inputs ? "inputs" : "blocked");
    for (const Blocked& entry : why_not.entries) {
      if (why_not.is_only_an_input(entry) == inputs) write_entry(json, why_not, entry);
    }
    json.end();
  }
  json.begin_array("cycles");
  for (const auto& cycle : why_not.cycles) write_entry_names(json, why_not, cycle);
  json.end().end();
}

}  // namespace hornbook
