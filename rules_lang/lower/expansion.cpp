#include "rules_lang/lower/expansion.hpp"

#include <map>
#include <set>

#include "rules_lang/lower/exceptions.hpp"
#include "rules_lang/lower/waiting.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostSharings = 64;

std::vector<Conjunct> own_condition(const typed::Rule& rule) {
  std::vector<Conjunct> condition;
  if (rule.condition) condition.push_back({&*rule.condition});
  if (rule.unless) condition.push_back({&*rule.unless, false});
  return condition;
}

bool has_only_variables_of(const typed::Name& name, const typed::Name& other) {
  return std::ranges::all_of(name.arguments, [&](const typed::Argument& each) {
    return each.is_constant() ||
           std::ranges::count(other.arguments, each.variable, &typed::Argument::variable) != 0;
  });
}

class Expansion {
 public:
  Expansion(const typed::Rules& rules, const Selection& selected, Builder& builder)
      : blocks_(&rules.blocks),
        selected_(&selected),
        builder_(&builder),
        exceptions_(rules.chains, builder),
        has_parts_(rules.blocks.size()) {}

  CoreRules run(Diagnostics& report) && {
    for (const typed::Rule* rule : *selected_) {
      if (exceptions_.is_exception(*rule)) exceptions_.add(*rule);
    }
    exceptions_.refuse_cycles(report);
    report.throw_if_errors();
    // A link of a chain takes up to three.
    out_.rules.reserve(selected_->size() +
                       2 * static_cast<std::size_t>(std::ranges::count_if(
                               *selected_, [](const auto* rule) { return rule->link != 0; })));
    for (std::uint32_t index = 0; index < selected_->size(); ++index) reporting(report, [&] { add(index); });
    exceptions_.refuse_idle(report);
    reporting(report, [&] { add_waiting_rules(out_, *builder_); });
    report.throw_if_errors();
    return std::move(out_);
  }

 private:
  const typed::Rule& at(std::uint32_t index) const { return *(*selected_)[index]; }

  Conjunct testing(typed::Name internal, bool positive) {
    return {&out_.conditions.emplace_back(typed::Condition::holding(std::move(internal))), positive};
  }

  const typed::Conclusion* concluding(typed::Name internal) {
    return &out_.conclusions.emplace_back(typed::Conclusion{.name = std::move(internal)});
  }

  void add(std::uint32_t index) {
    const typed::Rule& rule = at(index);
    CoreRule core{.kind = rule.kind, .id = rule.id, .span = rule.span, .is_ground = rule.is_ground};
    core.condition.reserve(rule.link == 0 ? 0 : 2);
    add_blocks(rule.block, core);
    add_parts(rule.parts, rule.id);
    const auto after_blocks = std::ssize(core.condition);
    const std::vector<Conjunct> own = own_condition(rule);
    core.condition.insert(core.condition.end(), own.begin(), own.end());
    if (rule.chain != kNone) {
      if (std::optional<typed::Name> earlier = earlier_links(index, core))
        core.condition.insert(core.condition.begin() + after_blocks, testing(*std::move(earlier), false));
    }
    if (rule.reached) add_reaching(rule, std::span(core.condition).first(core.condition.size() - own.size()));
    if (exceptions_.is_exception(rule)) add_marking(rule, core);

    for (const typed::Conclusion& each : rule.conclusions) {
      std::vector<Conjunct> guards;
      for (typed::Name& marker : exceptions_.markers_against(rule, each.name))
        guards.push_back(testing(std::move(marker), false));
      if (guards.empty() && !each.only_if && !each.name.is_on_demand) {
        core.heads.push_back(&each);
        continue;
      }
      CoreRule& guarded =
          out_.rules.emplace_back(CoreRule{core.kind, core.id, core.span, core.condition, {&each}});
      guarded.condition.insert(guarded.condition.begin() + after_blocks, guards.begin(), guards.end());
      if (each.only_if) guarded.condition.push_back({each.only_if.get()});
    }
    if (!core.heads.empty() || rule.kind == typed::Rule::Kind::Never ||
        rule.kind == typed::Rule::Kind::Formula)
      out_.rules.push_back(std::move(core));
  }

  void add_marking(const typed::Rule& exception, const CoreRule& core) {
    CoreRule marking = core;
    for (const typed::Conclusion& each : exception.conclusions) {
      CoreRule& own = each.name.is_on_demand ? out_.rules.emplace_back(core) : marking;
      own.heads.push_back(concluding(exceptions_.marker(exception, each.name)));
    }
    if (!marking.heads.empty()) out_.rules.push_back(std::move(marking));
  }

  // One conclusion that no exception takes away is enough.
  void add_reaching(const typed::Rule& rule, std::span<const Conjunct> before) {
    const typed::Conclusion* head = concluding(*rule.reached);
    for (std::size_t i = 0; i == 0 || i < rule.conclusions.size(); ++i) {
      CoreRule core{
          .id = rule.id, .span = rule.span, .condition = {before.begin(), before.end()}, .heads = {head}};
      for (typed::Name& marker : rule.conclusions.empty()
                                     ? std::vector<typed::Name>()
                                     : exceptions_.markers_against(rule, rule.conclusions[i].name))
        core.condition.push_back(testing(std::move(marker), false));
      std::erase_if(core.condition, [&](const Conjunct& each) {
        return each.is_internal() && !has_only_variables_of(each.condition->name, *rule.reached);
      });
      out_.rules.push_back(std::move(core));
    }
  }

  void add_blocks(std::uint32_t innermost, CoreRule& core) {
    if (innermost == kNone) return;
    const typed::Block& block = (*blocks_)[innermost];
    add_blocks(block.outer, core);
    if (!has_parts_[innermost]) add_parts(block.parts, core.id);
    has_parts_[innermost] = true;
    core.condition.push_back({&block.condition});
  }

  void add_parts(const std::vector<typed::Part>& parts, RuleId rule) {
    for (const typed::Part& part : parts) {
      CoreRule& core = out_.rules.emplace_back(
          CoreRule{.id = rule, .span = part.aggregate, .heads = {&part.conclusion}, .waits = part.waits});
      if (part.condition) core.condition.push_back({&*part.condition});
    }
  }

  // A variable that this link lacks is one of "there is none". So earlier links are asked about the shared
  // ones alone. Nothing for the first link.
  std::optional<typed::Name> earlier_links(std::uint32_t index, const CoreRule& core) {
    const typed::Rule& rule = at(index);
    if (index == 0 || at(index - 1).chain != rule.chain) chain_ = {.first = index, .counted = index};
    if (at(chain_.first).link == rule.link) return std::nullopt;
    for (; at(chain_.counted).link < rule.link; ++chain_.counted) {
      if (at(chain_.counted).is_ground) continue;
      for (const typed::Argument* each : CoreRule{.condition = own_condition(at(chain_.counted))}.variables())
        chain_.variables.insert(each->variable);
    }

    typed::Variables own = core.variables();
    for (const typed::Conclusion& each :
         rule.is_ground ? std::span<const typed::Conclusion>() : rule.conclusions)
      add_variables(each, own);
    std::map<std::string, typed::Argument> by_spelling;
    for (const typed::Argument* each : own) {
      if (each->kind == Term::Kind::Variable && chain_.variables.contains(each->variable))
        by_spelling.emplace(builder_->kb.names.key(builder_->kb.sources.text(each->span)), *each);
    }
    std::string key;
    std::vector<typed::Argument> shared;
    for (const auto& [spelling, variable] : by_spelling) {
      key += spelling;
      shared.push_back(variable);
    }

    Sharing& sharing = chain_.sharings.try_emplace(key, Sharing{chain_.first}).first->second;
    if (chain_.sharings.size() > kMostSharings)
      throw Fault{rule.span, "the links of this chain share their variables in too many ways",
                  "bind them all with one `for each`"};
    sharing.applies.arguments = shared;
    while (at(sharing.next).link < rule.link) add_link(sharing);
    return sharing.applies;
  }

  // "One of the links so far applies", for one set of shared variables.
  struct Sharing {
    std::uint32_t next = 0;  // the first rule that it does not cover yet
    typed::Name applies{};
  };

  void add_link(Sharing& sharing) {
    const typed::Rule& start = at(sharing.next);
    const bool is_first = sharing.next == chain_.first;
    const Marker marker{builder_->kb.origin(start.id), at(sharing.next + 1).link == start.link, !is_first};
    const typed::Name earlier = sharing.applies;
    sharing.applies = typed::add_marker(
        *builder_, marker,
        {.internal = Internal::Earlier, .span = start.span, .arguments = earlier.arguments});
    const typed::Conclusion* head = concluding(sharing.applies);
    if (!is_first)
      out_.rules.push_back(
          {.id = start.id, .span = start.span, .condition = {testing(earlier, true)}, .heads = {head}});
    for (; at(sharing.next).link == start.link; ++sharing.next) {
      const typed::Rule& rule = at(sharing.next);
      out_.rules.push_back({.id = rule.id,
                            .span = rule.span,
                            .condition = own_condition(rule),
                            .heads = {head},
                            .is_ground = rule.is_ground});
    }
  }

  struct ChainAtHand {
    std::uint32_t first = 0;
    std::uint32_t counted = 0;  // the first rule whose variables are not among these
    std::set<std::uint32_t> variables{};
    std::map<std::string, Sharing> sharings{};
  };

  const std::vector<typed::Block>* blocks_;
  const Selection* selected_;
  Builder* builder_;
  CoreRules out_;
  Exceptions exceptions_;
  std::vector<bool> has_parts_;  // by block: they are in `out_`
  ChainAtHand chain_;
};

}  // namespace

CoreRules expand(const typed::Rules& rules, const Selection& selected, Builder& builder,
                 Diagnostics& report) {
  return Expansion(rules, selected, builder).run(report);
}

}  // namespace hornbook
