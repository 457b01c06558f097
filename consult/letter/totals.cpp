#include "consult/letter/totals.hpp"

#include <set>

#include "consult/letter/basis.hpp"
#include "explain/citation.hpp"
#include "explain/runs.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostTerms = 12;
constexpr std::size_t kMostWorkedParts = 200;

std::string members_of(const Phrases& phrases, const Run& run, Atom total) {
  const KnowledgeBase& kb = phrases.kb();
  std::vector<std::string> members;
  const auto bindings = cite(kb, run.first->share.clause).bindings;
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    const auto& [variable, constant] = bindings[i];
    if (kb.lookups.empty()) {
      members.push_back(constant);
    } else if (run.count > 1 && i == run.variable) {
      members.push_back(phrases.language().say(
          "range.both", {{"low", phrases.member(constant)}, {"high", figure(phrases.language(), run.last)}}));
    } else if (!kb.atoms[total].relational ||
               std::ranges::count(kb.predicates[kb.tuple(total)[0]].variables, variable) == 0) {
      members.push_back(phrases.member(constant));
    }
  }
  return joined(members);
}

Number times(const Run& run) { return Number(static_cast<std::int64_t>(run.count)); }

// The first few members of a list that have no part in the total, each with the answer that keeps them out.
void add_left_out(const Proof& proof, const Session& whole, const Step& total, Atom name,
                  std::vector<Working>& out) {
  constexpr std::size_t kMostLeftOut = 3;
  const Phrases phrases(whole);
  const Catalogue& language = phrases.language();
  const std::vector<Run> runs = runs_of(proof, total);
  if (runs.size() > kMostWorkedParts) return;
  std::set<std::string> told{""};
  for (const Run& run : runs) {
    if (run.first->part.state != Part::State::Out)
      told.insert(members_of(phrases, run, total.literal.atom()));
  }
  const std::size_t most = out.size() + kMostLeftOut;
  for (const Run& run : runs) {
    const std::string member = members_of(phrases, run, total.literal.atom());
    if (out.size() == most || told.contains(member)) continue;
    const std::string note = note_for(proof, whole, kNone, proof[run.first->premises], kNone, kNone, true);
    if (note.empty()) continue;
    told.insert(member);
    out.push_back({language.say("sum.member", {{"name", phrases.heading(name)}, {"member", member}}),
                   {with_stop(language["sum.left_out"]) + " " + note},
                   "",
                   language["sum.left_out"]});
  }
}

}  // namespace

std::string total_line(const Proof& proof, const Session& whole, const Step& total, Atom name, bool in_full) {
  const Phrases phrases(whole);
  const Catalogue& language = phrases.language();
  const Atom atom = total.literal.atom();
  const AtomInfo& info = whole.kb().atoms[atom];
  const std::string& unit = whole.kb().unit(name);
  const bool is_sum = info.method <= Method::Sum;
  std::vector<Run> runs = runs_that_count(proof, total);
  const std::size_t shown = in_full || runs.size() <= kMostTerms || !is_sum ? runs.size() : kMostTerms - 2;
  Number so_far;
  Number rest;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    so_far = so_far + runs[i].first->part.amount * times(runs[i]);
    if (i >= shown) rest = rest + runs[i].first->part.amount * times(runs[i]);
  }
  const std::size_t others = runs.size() - shown;
  runs.resize(shown);
  const std::size_t places = fewest_places([&](std::size_t tried) {
    Number redone = std::get<Number>(as_shown(rest, unit, tried));
    for (const Run& run : runs)
      redone = redone + std::get<Number>(as_shown(run.first->part.amount, unit, tried)) * times(run);
    return !is_sum || as_shown(redone, unit, kUsualPlaces) == as_shown(so_far, unit, kUsualPlaces);
  });
  const auto term = [&](const Number& amount, const std::string& members) {
    const std::string text = phrases.value(name, decoded(amount, info.type), places);
    return (text.starts_with('-') ? "(" + text + ")" : text) +
           (members.empty() || members == text ? "" : " (" + members + ")");
  };
  std::vector<std::string> terms;
  const auto counts = [&](const Run& run) { return whole.kb().amount(run.first->share.clause) == kNone; };
  std::vector<std::string> members;
  for (const Run& run : runs) {
    members.push_back(members_of(phrases, run, atom));
    terms.push_back(counts(run) ? term(times(run), members.back())
                                : (run.count > 1 ? std::to_string(run.count) + " × " : "") +
                                      term(run.first->part.amount, members.back()));
  }
  const auto counts_one = [&](const Run& run) { return counts(run) && run.count == 1; };
  if (others == 0 && total.settles == kNone && std::ranges::all_of(runs, counts_one) &&
      std::ranges::count(members, "") == 0)
    return term(so_far, language.listed(members));
  if (others != 0) terms.push_back(term(rest, language.say("more", {{"count", std::to_string(others)}})));
  std::string result = phrases.value(name, total.settles == kNone ? whole.value(atom) : Value(so_far));
  if (terms.empty()) return result;
  if (terms.size() == 1 && (runs[0].count == 1 || counts(runs[0]))) return terms[0];
  if (is_sum) return joined(terms, " + ") + " = " + result;
  return language.say(
      info.method == Method::Least ? "sum.least" : "sum.greatest",
      {{"parts", language.listed(terms, "and", in_full ? terms.size() : kMostTerms)}, {"result", result}});
}

std::vector<Working> worked_parts(const Proof& proof, const Session& whole, const Step& total, Atom name,
                                  bool with_conditions,
                                  const std::function<WorkedExpression(Operations)>& work_out) {
  const Phrases phrases(whole);
  const KnowledgeBase& kb = whole.kb();
  std::vector<Working> parts;
  for (const Run& run : runs_that_count(proof, total)) {
    const ClauseId clause = run.first->share.clause;
    const Atom sum = kb.amount(clause);
    // What is counted of a range shows in the total's own line.
    if (parts.size() == kMostWorkedParts || (!kb.lookups.empty() && sum == kNone)) continue;
    std::string member = members_of(phrases, run, total.literal.atom());
    if (run.count > 1) member = phrases.language().say("each", {{"member", member}});
    WorkedExpression worked = sum == kNone ? WorkedExpression() : work_out(kb.computation(sum).operations);
    const bool has_rule = kb.atoms[kb.heads(clause)[0].atom()].internal == Internal::No;
    const std::string note = note_for(proof, whole, has_rule ? clause : kNone, proof[run.first->premises],
                                      kNone, sum, with_conditions);
    const bool is_named = member.empty() && sum != kNone && kb.repeated_by(sum) != kNone;
    if (worked.lines.empty() && (note.empty() || run.first->part.amount == Number()) && !is_named) continue;
    const std::string amount =
        phrases.value(name, decoded(run.first->part.amount, kb.atoms[total.literal.atom()].type));
    parts.push_back(
        {phrases.language().say(member.empty() ? "sum.part" : "sum.member",
                                {{"name", phrases.heading(name)}, {"member", member}}),
         worked.lines.empty() ? std::vector{is_named ? worked.result : amount} : std::move(worked.lines),
         note, amount});
  }
  if (with_conditions && kb.lookups.empty()) add_left_out(proof, whole, total, name, parts);
  return parts;
}

}  // namespace hornbook
