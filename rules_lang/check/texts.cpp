#include "rules_lang/check/texts.hpp"

#include <set>

#include "rules_lang/check/comparisons.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/structure.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_text_test(Node sign) { return sign.kind() >= Syntax::StartsWith && sign.kind() <= Syntax::Contains; }

class TextFinder {
 public:
  explicit TextFinder(Draft& draft) : draft_(&draft) {}

  void note(Node node, Node parent) {
    const bool is_first = node == parent.first();
    const bool is_compared = parent.is(Syntax::Comparison) && is_first;
    if (node.is_word() &&
        (is_compared || parent.is(Syntax::Let) || parent.is(Syntax::Add) || is_arithmetic(parent, *draft_)))
      names_.insert(draft_->key_of(node));
    if (parent.is(Syntax::AsNumber) || (parent.is(Syntax::Without) && is_first) ||
        (is_compared && is_text_test(node.next())) ||
        ((parent.is(Syntax::Characters) ||
          (parent.is(Syntax::Of) && is_word(parent.first().source(), "length"))) &&
         !node.next()))
      subjects_.push_back(without_value_of(node));
    if (is_compared && node.is_name() && node.next().is(Syntax::Equal))
      equations_.emplace_back(node, parent.last());
    if (parent.is(Syntax::Let) && is_first) equations_.emplace_back(node, node.next());
    if (parent.is(Syntax::Let) && node == parent.first().next()) copied_.push_back(without_value_of(node));
    if (parent.is(Syntax::Item) && is_first) copied_.push_back(without_value_of(node));
    if (parent.is(Syntax::Comparison) && !node.next() && is_text_test(parent.first().next()))
      copied_.push_back(without_value_of(node));
  }

  void decide() {
    for (const Node each : subjects_) {
      if (!each.is(Syntax::Quoted) || !is_literal_text(each, *draft_)) make_text(each);
    }
    // `let copy = band`, where a rule says `band = high`.
    std::set<std::string> worded;
    for (const auto& [name, value] : equations_) {
      if (value.is_word() && draft_->type_of(value) == Type::Undecided &&
          !names_.contains(draft_->key_of(value)) && !Date::has_shape(value.source()) && !yes_or_no(value))
        worded.insert(draft_->key_of(name));
    }
    for (const Node each : copied_) {
      if (each.is_name() && worded.contains(draft_->key_of(each))) make_text(each);
    }
    std::erase_if(equations_, [&](const auto& each) {
      return is_number(each.second) || each.second.is(Syntax::Sum) || each.second.is(Syntax::Product);
    });
    for (bool has_new = true; std::exchange(has_new, false);) {
      for (const auto& [name, value] : equations_) {
        const bool is_word = value.is_word() && name.next() != value;
        if (!is_word && is_text(value, *draft_)) has_new = make_text(name) || has_new;
      }
    }
  }

 private:
  bool make_text(Node name) {
    if (!name.is_name() || callee_of(name, *draft_) != nullptr || draft_->type_of(name) != Type::Undecided)
      return false;
    draft_->require_type(name, Type::Choice);
    return true;
  }

  Draft* draft_;
  std::set<std::string> names_;  // the words that are surely names
  std::vector<Node> subjects_;
  std::vector<Node> copied_;
  std::vector<std::pair<Node, Node>> equations_;
};

bool may_have_texts(Node statement) {
  if (statement.is(Syntax::Let))
    return without_value_of(statement.first().next()).is_name() || statement.contains(Syntax::Gather);
  return statement.contains(Syntax::Gather) || statement.contains(Syntax::Of);
}

}  // namespace

void infer_texts(const std::vector<Node>& statements, Draft& draft) {
  const auto has_form = [](Node each) {
    return may_have_texts(each) || each.contains(Syntax::AsNumber, Syntax::Filled) ||
           each.contains(Syntax::StartsWith, Syntax::Contains);
  };
  if (std::ranges::none_of(statements, has_form)) return;
  TextFinder finder(draft);
  for (const Node statement : statements)
    for_each_node(statement, [&](Node node, Node parent) { finder.note(node, parent); });
  reporting(draft.report, [&] { finder.decide(); });
}

}  // namespace hornbook
