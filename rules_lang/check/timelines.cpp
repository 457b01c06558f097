#include "rules_lang/check/timelines.hpp"

#include <algorithm>

#include "rules_lang/check/lookups.hpp"
#include "support/messages/catalogue.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using typed::Condition;

class TimelineWriter {
 public:
  TimelineWriter(Timeline& timeline, Draft& draft)
      : timeline_(&timeline),
        draft_(&draft),
        kb_(&draft.kb),
        asking_(kb_->declarations[asking_of(timeline.values)]) {
    // The text that explanations quote for the parts which the author has not written.
    std::string text = "?since the next change > " + joined(asking_.variables, " ");
    const std::uint32_t start = kb_->sources.add_derived(TextBuffer(text), {{0, asking_.span}}).start;
    const auto span_of = [&](std::string_view part) {
      const auto begin = start + static_cast<std::uint32_t>(text.find(part));
      return Span{begin, begin + size32(part)};
    };
    next_change_ = span_of("the next change");
    std::uint32_t at = span_of("> ").end;
    for (const std::string& variable : asking_.variables) {
      on_day_.push_back(draft.variable_spelt(variable, {at, at + size32(variable)}, Type::Undecided));
      at += size32(variable) + 1;
    }
    on_change_ = on_day_;
    on_change_.back() = draft.variable_spelt("(since)", span_of("?since"), Type::Date);
  }

  void add_rules(std::vector<typed::Rule>& out) {
    for (const bool is_open : {false, true}) {
      typed::Name since{.internal = Internal::Binder, .span = asking_.span, .arguments = on_day_};
      since.arguments.push_back(on_change_.back());
      since =
          typed::add_internal(*draft_, "since " + kb_->predicates[timeline_->values].word, std::move(since));
      timeline_->since.at(is_open ? 1 : 0) = since.predicate;
      Condition all = Condition::joining(Condition::Kind::All, asking_.span, {Condition::mentioning(since)});
      if (is_open) all.members.push_back(has_not_changed());
      out.push_back({.id = timeline_->rule,
                     .span = asking_.span,
                     .condition = std::make_unique<Condition>(std::move(all)),
                     .conclusions = carrying()});
      if (!is_open || kb_->predicates[timeline_->values].type != Type::YesNo) continue;
      // Else a no would rule out the later days, as only a yes concludes them.
      out.back().parts.push_back(
          {asking_.span,
           Condition::joining(Condition::Kind::All, asking_.span,
                              {Condition::mentioning(since), Condition::negating(has_not_changed())}),
           {.span = asking_.span, .name = out.back().conclusions[0].name},
           true});
    }
  }

  void word_questions() {
    const Catalogue& language = kb_->catalogue();
    std::string name = kb_->predicates[timeline_->values].word;
    std::ranges::replace(name, '_', ' ');
    if (asking_.variables.size() > 1)
      name = language.say(
          "of", {{"name", name},
                 {"member", language.listed({asking_.variables.begin(), asking_.variables.end() - 1})}});
    if (!asking_.means.empty() && asking_.means.find_first_of("?{") == std::string::npos &&
        asking_.variables.size() == 1)
      name = asking_.means;
    const auto worded = [&](std::string_view key) {
      return language.say(key, {{"name", capitalised(name)}, {"date", asking_.variables.back()}});
    };
    kb_->declarations[asking_of(timeline_->changes)].question = worded("question.changes");
    kb_->declarations[asking_of(timeline_->next_change)].question = worded("question.next_change");
  }

 private:
  std::uint32_t asking_of(std::uint32_t predicate) const {
    return *std::ranges::find(kb_->predicates[predicate].declarations, Declaration::Role::Ask,
                              [&](std::uint32_t each) { return kb_->declarations[each].role; });
  }

  typed::Name name(std::uint32_t predicate, const std::vector<typed::Argument>& arguments) const {
    return {.predicate = predicate,
            .type = kb_->predicates[predicate].type,
            .method = kb_->predicates[predicate].method,
            .span = asking_.span,
            .arguments = arguments};
  }

  Condition has_not_changed() const {
    const Condition changes = Condition::holding(name(timeline_->changes, on_change_));
    const Span day = on_day_.back().span;
    const Computation is_later{
        {{.kind = Operation::Kind::Operand, .type = Type::Date, .operand = 0, .span = next_change_},
         {.kind = Operation::Kind::Variable,
          .type = Type::Date,
          .operand = 0,
          .span = {on_day_.front().span.begin, day.end}}},
        {next_change_.begin, day.end},
        Comparator::Greater,
        1};
    const Condition later{.kind = Condition::Kind::Comparison,
                          .span = is_later.span,
                          .comparison = std::make_shared<const typed::Expression>(typed::Expression{
                              is_later, {name(timeline_->next_change, on_change_)}, {on_day_.back()}})};
    return Condition::joining(Condition::Kind::Any, asking_.span,
                              {Condition::negating(changes),
                               Condition::joining(Condition::Kind::All, asking_.span, {changes, later})});
  }

  std::vector<typed::Conclusion> carrying() const {
    typed::Name later = name(timeline_->values, on_day_);
    later.is_on_demand = true;
    const typed::Name earlier = name(timeline_->values, on_change_);
    if (later.type != Type::YesNo)
      return {{.kind = typed::Conclusion::Kind::Formula,
               .span = asking_.span,
               .name = later,
               .amount = lone_name(earlier)}};
    const Condition held = Condition::holding(earlier);
    return {{.span = asking_.span, .name = later, .only_if = std::make_shared<const Condition>(held)},
            {.positive = false,
             .span = asking_.span,
             .name = later,
             .only_if = std::make_shared<const Condition>(Condition::negating(held))}};
  }

  Timeline* timeline_;
  Draft* draft_;
  KnowledgeBase* kb_;
  Declaration asking_;
  Span next_change_;
  std::vector<typed::Argument> on_day_;
  std::vector<typed::Argument> on_change_;
};

}  // namespace

void declare_timeline(Node statement, std::uint32_t declaration, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const Node name = statement.first();
  const Declaration own = kb.declarations[declaration];
  if (!name.is(Syntax::Applied) || own.variables.size() + 1 != name.size() || statement.part(Syntax::List))
    throw Fault{name.span(), "a name over time has only variables, and the last is the day",
                "write `ask " + (name.is_word() ? name : name.first()).text() + "(?day) … over time`"};
  const std::uint32_t values = draft.predicate(name);
  if (kb.predicates[values].timeline != kNone)
    throw Fault{name.span(), quoted_source(name) + " is declared twice", "remove one of the declarations"};
  const auto add_part = [&](const char* suffix, Type type, Declaration::Role role) {
    const std::uint32_t id = draft.add_companion(name, suffix, type, role, own);
    kb.predicates[id].timeline = size32(kb.timelines);
    return id;
  };
  kb.predicates[values].timeline = size32(kb.timelines);
  kb.predicates[values].loose = kb.has_late_lookups = true;
  draft.note_computing(name.span());
  if (kb.predicates[values].type != Type::YesNo) draft.set_method(name, Method::Formula);
  kb.timelines.push_back({values,
                          add_part("-is-open-after", Type::YesNo, Declaration::Role::List),
                          add_part("-changes-after", Type::YesNo, Declaration::Role::Ask),
                          add_part("-next-changes", Type::Date, Declaration::Role::Ask),
                          {},
                          draft.add_rule(statement.span(), RuleKind::Fact, false)});
}

void add_timeline_rules(Draft& draft, std::vector<typed::Rule>& out) {
  for (Timeline& timeline : draft.kb.timelines) {
    TimelineWriter writer(timeline, draft);
    writer.add_rules(out);
    writer.word_questions();
  }
}

void add_timeline_matching(KnowledgeBase& kb) {
  for (const Timeline& timeline : kb.timelines) {
    Pattern day{timeline.values};
    for (std::uint32_t i = 0; i < kb.predicates[timeline.values].arity; ++i)
      day.terms.push_back({Term::Kind::Variable, i});
    Template& own = kb.templates.emplace_back();
    own.rule = timeline.rule;
    own.variables.resize(day.terms.size());
    own.plans = {{{{Rows::Wanted, day.predicate, day.terms}}}};
    own.is_on_demand = own.follows_timeline = true;
  }
}

}  // namespace hornbook
