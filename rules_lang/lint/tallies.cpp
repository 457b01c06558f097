// A tally has one part for each binding of its own variables. So `?_`, which binds nothing, merges members,
// and a variable that is bound outside leaves only one.
#include <fmt/format.h>

#include <algorithm>

#include "rules_lang/lint/lints.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using typed::Argument;
using typed::Condition;
using typed::Variables;

bool is_anything(const Argument* argument) { return argument->kind == Term::Kind::Anything; }

bool has_variable(const Variables& all, const Argument& wanted) {
  return std::ranges::count(all, wanted.variable, &Argument::variable) != 0;
}

// The relations that can bind a variable: those under no `not`.
void add_binders(const Condition* condition, std::vector<const Condition*>& out) {
  if (condition == nullptr || condition->kind == Condition::Kind::Not) return;
  if (condition->name.is_relation() && condition->name.internal == Internal::No && !condition->is_negated)
    out.push_back(condition);
  for (const Condition& member : condition->members) add_binders(&member, out);
}

class TallyLinter {
 public:
  TallyLinter(const typed::Rules& rules, Draft& draft)
      : rules_(&rules), draft_(&draft), sources_(&draft.kb.sources) {}

  void check(const typed::Rule& rule) {
    check(rule.parts, rule.span, rule.block);
    for (const typed::Conclusion& conclusion : rule.conclusions) {
      if (conclusion.kind != typed::Conclusion::Kind::Part || rule.is_ground) continue;
      std::vector<const Condition*> binders;
      add_binders(rule.condition.get(), binders);
      for (std::uint32_t block = rule.block; block != kNone; block = rules_->blocks[block].outer)
        add_binders(&rules_->blocks[block].condition, binders);
      mark(binders, conclusion);
      check_amounts(binders, conclusion);
    }
  }

  void check(const std::vector<typed::Part>& parts, Span statement, std::uint32_t block) {
    statement_ = statement;
    block_ = block;
    for (const typed::Part& part : parts) {
      if (part.conclusion.kind != typed::Conclusion::Kind::Part) continue;
      std::vector<const Condition*> binders;
      if (part.condition) add_binders(&*part.condition, binders);
      const bool is_sum = part.conclusion.name.method == Method::Sum;
      if (is_sum) mark(binders, part.conclusion);
      if (is_sum && check_amounts(binders, part.conclusion)) continue;
      if (is_flag_among_others(part, parts, binders)) continue;
      // Several items are the members themselves, as in `count of (a(?p), b(?p))`.
      if (std::ranges::count(parts, part.aggregate, &typed::Part::aggregate) == 1)
        check_members(part, binders);
    }
  }

 private:
  void mark(const std::vector<const Condition*>& binders, const typed::Conclusion& part) const {
    for (const Condition* each : binders) draft_->kb.predicates[each->name.predicate].is_summed = true;
    for (const typed::Name& name : part.amount ? part.amount->names : std::vector<typed::Name>()) {
      if (name.is_relation()) draft_->kb.predicates[name.predicate].is_summed = true;
    }
  }

  // `count of (a(?p)) + count of (b(?p))` is a way to count what holds of one member.
  bool is_flag_among_others(const typed::Part& part, const std::vector<typed::Part>& parts,
                            const std::vector<const Condition*>& binders) const {
    const auto is_count = [](const typed::Part& each) {
      return each.conclusion.kind == typed::Conclusion::Kind::Part && !each.conclusion.amount;
    };
    const auto has_members = [&](const Condition* each) {
      return merges(each) || draft_->kb.predicates[each->name.predicate].list != kNone;
    };
    return is_count(part) && std::ranges::count_if(parts, is_count) > 1 &&
           std::ranges::none_of(binders, has_members);
  }

  // A variable that the statement does not have yet.
  std::string fresh(std::string wanted) const {
    std::string text(sources_->text(statement_));
    for (std::uint32_t block = block_; block != kNone; block = rules_->blocks[block].outer)
      text += sources_->text(rules_->blocks[block].condition.span);
    text = folded(text);
    const std::string word = wanted;
    for (int number = 2; text.find(wanted) != std::string::npos; ++number)
      wanted = word + std::to_string(number);
    return wanted;
  }

  std::string with(Span whole, const Variables& replaced, const std::string& variable) const {
    std::string text;
    for (const Argument* each : replaced) {
      text.append(sources_->text({whole.begin, each->span.begin})).append(variable);
      whole.begin = each->span.end;
    }
    return text.append(sources_->text(whole));
  }

  void warn_of_merging(const Condition& binder, const std::string& variable,
                       const std::string& outcome) const {
    Variables own;
    add_variables(binder, own);
    const Argument* anything = *std::ranges::find_if(own, is_anything);
    draft_->report.warn({Lint::MergedMembers, anything->span,
                         "`?_` does not tell members apart, so " + outcome,
                         "name the variable: write `" +
                             shortened(one_line(with(binder.span, {anything}, variable)), 80) + "`",
                         variable});
  }

  static bool merges(const Condition* binder) { return binder->name.has_anything(); }

  // `?a where paid(?_, ?a)`
  bool check_amounts(const std::vector<const Condition*>& binders, const typed::Conclusion& part) const {
    for (const Argument& amount : part.amount ? part.amount->variables : std::vector<Argument>()) {
      std::vector<const Condition*> own = binders;
      std::erase_if(own, [&](const Condition* each) {
        Variables variables;
        add_variables(*each, variables);
        return !has_variable(variables, amount);
      });
      if (own.empty() || !std::ranges::all_of(own, merges)) continue;
      warn_of_merging(*own.front(), fresh("?who"), "equal amounts are added only once");
      return true;
    }
    return false;
  }

  void check_members(const typed::Part& part, const std::vector<const Condition*>& binders) const {
    Variables inside;
    add_variables(part.conclusion, inside);
    const std::vector<Argument>& outer = part.conclusion.name.arguments;
    inside.erase(inside.begin(), inside.begin() + std::ssize(outer));
    // `sum of (100 where a)` is a way to say "100 or nothing".
    const bool is_fixed_amount = part.conclusion.amount && inside.empty();
    if (part.condition) add_variables(*part.condition, inside);
    const auto is_own = [&](const Argument* each) {
      return !is_anything(each) && std::ranges::count(outer, each->variable, &Argument::variable) == 0;
    };
    if (is_fixed_amount || std::ranges::any_of(inside, is_own)) return;

    if (const auto merging = std::ranges::find_if(binders, merges);
        merging != binders.end() && !part.conclusion.amount) {
      const char initial = lower(draft_->kb.predicates[(*merging)->name.predicate].word.front());
      return warn_of_merging(**merging,
                             fresh(std::string("?") + (initial >= 'a' && initial <= 'z' ? initial : 'x')),
                             "this counts 1 at most");
    }
    if (outer.empty()) return;
    std::erase_if(inside, [&](const Argument* each) { return each->variable != outer.back().variable; });
    std::ranges::sort(inside, {}, [](const Argument* each) { return each->span.begin; });
    const auto is_same = [](const Argument* one, const Argument* other) { return one->span == other->span; };
    inside.erase(std::unique(inside.begin(), inside.end(), is_same), inside.end());
    const std::string mended = with(part.aggregate, inside, fresh("?q"));
    draft_->report.warn(
        {Lint::OneMember, part.aggregate,
         fmt::format("this has no variable of its own, so it has one member at most: {} is bound outside it",
                     sources_->quoted(outer.back().span)),
         "to go over all members, write `" + shortened(one_line(mended), 100) + "`",
         outer.size() == 1 ? std::optional(mended) : std::nullopt});
  }

  const typed::Rules* rules_;
  Draft* draft_;
  const Sources* sources_;
  // Of the statement at hand
  Span statement_;
  std::uint32_t block_ = kNone;
};

}  // namespace

void lint_tallies(const typed::Rules& rules, Draft& draft) {
  if (!draft.kb.has_tallies) return;
  TallyLinter linter(rules, draft);
  for (const typed::Block& block : rules.blocks) linter.check(block.parts, block.condition.span, block.outer);
  for (const typed::Rule& rule : rules.rules) linter.check(rule);
}

}  // namespace hornbook
