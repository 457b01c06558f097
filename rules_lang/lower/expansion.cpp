#include "rules_lang/lower/expansion.hpp"

#include <algorithm>
#include <set>

#include "rules_lang/lower/aggregates.hpp"
#include "rules_lang/lower/exceptions.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kMostSharings = 64;

std::vector<Conjunct> own_condition(const WrittenRule& written) {
  std::vector<Conjunct> condition;
  if (written.condition()) condition.push_back({written.condition()});
  if (const Node unless = written.statement.part(Syntax::Unless))
    condition.push_back({unless.first(), false});
  return condition;
}

class Expansion {
 public:
  Expansion(const Structure& structure, Draft& draft)
      : structure_(&structure),
        draft_(&draft),
        aggregates_(draft, out_),
        exceptions_(structure, draft),
        is_named_(structure.blocks.size()) {}

  std::vector<CoreRule> rules() && {
    for (const WrittenRule& written : structure_->rules) {
      if (structure_->is_exception(written)) exceptions_.add(written, heads_of(written));
    }
    exceptions_.finish();
    draft_->report.throw_if_errors();
    for (std::uint32_t index = 0; index < structure_->rules.size(); ++index)
      reporting(draft_->report, [&] { add(index); });
    for (std::uint32_t chain = 0; chain < structure_->chains.size(); ++chain) {
      if (const Node target = structure_->chains[chain].target; target && !winners_.contains(chain))
        draft_->report.error(
            target.span(),
            "rule " + quoted_source(target) + " concludes none of the names that this exception does",
            "an exception wins only for the names that it concludes itself");
    }
    return std::move(out_);
  }

 private:
  void add(std::uint32_t index) {
    const WrittenRule& written = structure_->rules[index];
    CoreRule core{written.rule, written.statement};
    Variables variables;
    add_blocks(written.block, written.rule, core.condition, variables);
    add_variables(written.statement, *draft_, variables);
    if (!draft_->kb.computes.empty()) aggregates_.name_all(written.statement, variables, written.rule);
    const auto after_blocks = std::ssize(core.condition);
    if (written.chain != kNone) add_earlier_links(index, variables, core.condition);
    std::ranges::move(own_condition(written), std::back_inserter(core.condition));

    std::vector<Head> heads = heads_of(written);
    if (structure_->is_exception(written) && !heads.empty()) {
      CoreRule& marking = out_.emplace_back(core);
      for (const Head& head : heads)
        marking.heads.push_back({.kind = Head::Kind::Holds, .internal = exceptions_.applies(written, head)});
    }
    const bool is_empty_row = written.concludes() && written.conclusion().is(Syntax::True);
    const bool has_heads = !heads.empty();
    for (Head& head : heads) {
      const bool is_rule = !exceptions_.is_empty() && !written.statement.is(Syntax::Fact);
      const std::vector<Conjunct> guards =
          is_rule ? exceptions_.guards(index, head, winners_) : std::vector<Conjunct>();
      if (guards.empty()) {
        core.heads.push_back(std::move(head));
        continue;
      }
      CoreRule& guarded =
          out_.emplace_back(CoreRule{core.rule, core.written, core.condition, {std::move(head)}});
      guarded.condition.insert(guarded.condition.begin() + after_blocks, guards.begin(), guards.end());
    }
    if (has_heads ? !core.heads.empty() : !is_empty_row) out_.push_back(std::move(core));
  }

  void add_blocks(std::uint32_t innermost, RuleId rule, std::vector<Conjunct>& condition,
                  Variables& variables) {
    if (innermost == kNone) return;
    const Structure::Block& block = structure_->blocks[innermost];
    add_blocks(block.outer, rule, condition, variables);
    add_variables(block.condition, *draft_, variables);
    if (!is_named_[innermost]) aggregates_.name_all(block.condition, variables, rule);
    is_named_[innermost] = true;
    condition.push_back({block.condition});
  }

  std::vector<Head> heads_of(const WrittenRule& written) const {
    const Node statement = written.statement;
    std::vector<Head> heads;
    if (statement.is(Syntax::Let) && draft_->method_of(statement.first()) == Method::Formula)
      heads.push_back({Head::Kind::Formula, statement.first(), statement.first().next()});
    for (Node fact = statement.is(Syntax::Fact) ? statement.first() : Node(); fact; ++fact)
      add_heads(fact, heads);
    if (written.concludes()) add_heads(written.conclusion(), heads);
    return heads;
  }

  void add_heads(Node node, std::vector<Head>& heads) const {
    if (node.is(Syntax::And)) {
      for (const Node each : node) add_heads(each, heads);
    } else if (node.is(Syntax::Add)) {
      heads.push_back({Head::Kind::Part, node.last(), node.first()});
    } else if (node.is(Syntax::Comparison) && node.first().is_name() &&
               draft_->method_of(node.first()) == Method::Formula) {
      heads.push_back({Head::Kind::Formula, node.first(), node.last()});
    } else if (!node.is(Syntax::True) && !node.is(Syntax::False)) {
      heads.push_back({Head::Kind::Stated, node});
    }
  }

  // A variable that this link lacks is one of "there is none". So earlier links are asked about the shared
  // ones alone.
  void add_earlier_links(std::uint32_t index, const Variables& variables, std::vector<Conjunct>& condition) {
    const WrittenRule& written = structure_->rules[index];
    const std::uint32_t first = structure_->chains[written.chain].rules.first;
    if (index == first) {
      sharings_.clear();
      earlier_variables_.clear();
    }
    for (counted_ = std::max(counted_, first); structure_->rules[counted_].link < written.link; ++counted_) {
      for (const Conjunct& each : own_condition(structure_->rules[counted_]))
        add_variables(each.node, *draft_, earlier_variables_);
    }
    if (written.link == 0) return;
    std::string key;
    std::vector<Node> shared;
    for (const auto& [name, node] : variables) {
      if (!earlier_variables_.contains(name)) continue;
      key += name;
      shared.push_back(node);
    }
    Sharing& sharing = sharings_.try_emplace(key, Sharing{first}).first->second;
    if (sharings_.size() > kMostSharings)
      throw Fault{written.statement.span(), "the links of this chain share their variables in too many ways",
                  "bind them all with one `for each`"};
    while (structure_->rules[sharing.next].link < written.link) add_link(sharing, shared);
    condition.push_back({{}, false, {sharing.applies.atom, sharing.applies.predicate, shared}});
  }

  // "One of the links so far applies", for one set of shared variables.
  struct Sharing {
    std::uint32_t next = 0;  // the first rule that it does not cover yet
    InternalName applies{};
  };

  void add_link(Sharing& sharing, const std::vector<Node>& shared) {
    const WrittenRule& start = structure_->rules[sharing.next];
    std::string title = "rule " + draft_->kb.rule_name(start.rule);
    if (structure_->rules[sharing.next + 1].link == start.link)
      title = "a row of " + title.substr(0, title.rfind(", row "));
    const InternalName earlier{sharing.applies.atom, sharing.applies.predicate, shared};
    sharing.applies =
        draft_->add_internal(title + (start.link == 0 ? " applies" : " or one before it applies"), shared,
                             {.internal = Internal::Earlier, .mention = start.statement.span().begin});
    const Head head{.kind = Head::Kind::Holds, .internal = sharing.applies};
    if (start.link != 0) out_.push_back({start.rule, start.statement, {{{}, true, earlier}}, {head}});
    for (; structure_->rules[sharing.next].link == start.link; ++sharing.next) {
      const WrittenRule& written = structure_->rules[sharing.next];
      out_.push_back({written.rule, written.statement, own_condition(written), {head}});
    }
  }

  const Structure* structure_;
  Draft* draft_;
  std::vector<CoreRule> out_;
  Aggregates aggregates_;
  Exceptions exceptions_;
  std::set<std::uint32_t> winners_;
  std::vector<bool> is_named_;  // by block

  // Of the chain at hand
  std::map<std::string, Sharing> sharings_;
  Variables earlier_variables_;
  std::uint32_t counted_ = 0;
};

}  // namespace

std::vector<CoreRule> expand(const Structure& structure, Draft& draft) {
  return Expansion(structure, draft).rules();
}

}  // namespace hornbook
