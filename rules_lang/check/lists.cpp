#include "rules_lang/check/lists.hpp"

#include <fmt/format.h>

#include <set>

#include "kb/misfit.hpp"
#include "rules_lang/check/expressions.hpp"
#include "rules_lang/check/structure.hpp"
#include "support/messages/catalogue.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

using typed::Condition;

// The parser makes one word of `position of child`, and no other without quotes has a space.
bool is_position(Node name) {
  return name.is(Syntax::Applied) && name.first().is(Syntax::Word) &&
         name.first().source().find_first_of(" \t\n") != std::string_view::npos;
}

const Declaration& member_declaration(const KnowledgeBase& kb, const List& list) {
  for (const std::uint32_t each : kb.predicates[list.members].declarations) {
    if (kb.declarations[each].role == Declaration::Role::List) return kb.declarations[each];
  }
  return kb.declarations[list.asking];
}

// The list whose members own this one: that with the same variables, or else the only one that can be.
const List& owners_of(const KnowledgeBase& kb, const List& list) {
  const Declaration& own = kb.declarations[list.asking];
  std::vector<const List*> fitting;
  for (const List& other : kb.lists) {
    if (member_declaration(kb, other).variables == own.variables) return other;
    if (kb.predicates[other.members].arity == own.variables.size()) fitting.push_back(&other);
  }
  if (fitting.size() == 1) return *fitting.front();
  throw Fault{
      own.span, "this list is one for each member of another, and it is not plain of which",
      "declare that list with the same variable, as in `ask person(" + joined(own.variables) + ") list`"};
}

class ListWriter {
 public:
  ListWriter(List& list, Draft& draft, std::vector<typed::Rule>& out)
      : list_(&list), draft_(&draft), kb_(&draft.kb), out_(&out), span_(kb_->declarations[list.asking].span) {
    // Explanations quote a variable by its place in the text.
    const std::string_view text = kb_->sources.text(span_);
    std::size_t at = 0;
    for (const std::string& variable : member_declaration(*kb_, list).variables) {
      at = text.find('?', at) + variable.size();
      const std::uint32_t end = span_.begin + static_cast<std::uint32_t>(at);
      member_.push_back(draft.variable_spelt(variable, {end - size32(variable), end}, Type::Undecided));
    }
    owner_.assign(member_.begin(), member_.end() - 1);
  }

  void add_rules() {
    typed::Name for_anyone;
    if (list_->given == kNone) {
      await({Literal::of(list_->atom, false), list_->rule});
    } else {
      for_anyone = internal("more members of " + word(), {});
      list_->owners = owners_of(*kb_, *list_).members;
      add_rule({holds(list_->owners, owner_), Condition::negating(holds(list_->given, owner_))}, for_anyone);
      await({Literal::of(for_anyone.atom), list_->rule, list_->given, false});
    }
    if (!list_->is_numbered()) return;
    const typed::Name more = internal("more of " + word(), owner_);
    const std::vector goes_on{holds(list_->members, member_), holds(list_->is_open, member_),
                              holds(list_->continues, member_)};
    add_rule(goes_on, more);
    if (list_->given != kNone) add_rule(goes_on, for_anyone);
    await({Literal::of(list_->given == kNone ? more.atom : for_anyone.atom), list_->rule, more.predicate});
    word_questions();
  }

 private:
  std::string word() const { return kb_->predicates[list_->members].word; }

  Condition holds(std::uint32_t predicate, const std::vector<typed::Argument>& arguments) const {
    return Condition::holding({.predicate = predicate, .span = span_, .arguments = arguments});
  }

  typed::Name internal(std::string text, const std::vector<typed::Argument>& arguments) {
    return typed::add_internal(*draft_, std::move(text),
                               {.internal = Internal::Guard, .span = span_, .arguments = arguments});
  }

  void add_rule(std::vector<Condition> conditions, const typed::Name& head) {
    out_->push_back({.id = list_->rule,
                     .span = span_,
                     .condition = std::make_unique<Condition>(
                         Condition::joining(Condition::Kind::All, span_, std::move(conditions))),
                     .conclusions = {{.span = span_, .name = head}}});
  }

  void await(Vocabulary::Awaited awaited) {
    Predicate& members = kb_->predicates[list_->members];
    for (std::uint32_t place = 0; place < owner_.size(); ++place)
      members.owners[kb_->awaited.size()].push_back(place);
    members.lists |= draft_->add_awaited(awaited, span_);
  }

  void word_questions() {
    const Catalogue& language = kb_->catalogue();
    Declaration& asking = kb_->declarations[list_->asking];
    std::string name = word();
    std::ranges::replace(name, '_', ' ');
    if (!owner_.empty()) name = language.say("of", {{"name", name}, {"member", asking.variables.back()}});
    if (asking.question.empty()) asking.question = language.say("question.any", {{"name", name}});
    kb_->declarations[kb_->predicates[list_->continues].declarations[0]].question =
        language.say("question.another", {{"name", name}});
  }

  List* list_;
  Draft* draft_;
  KnowledgeBase* kb_;
  std::vector<typed::Rule>* out_;
  Span span_;
  std::vector<typed::Argument> member_;
  std::vector<typed::Argument> owner_;
};

}  // namespace

void check_list_declaration(Node statement, const Draft& draft) {
  const Node name = statement.first();
  std::set<std::string> variables;
  for (const Node argument : name) {
    if (argument.is(Syntax::Variable) && argument.source() != kAnything)
      variables.insert(folded(argument.source()));
  }
  if (!name.is(Syntax::Applied) || variables.size() + 1 != name.size())
    throw Fault{name.span(), "a list has only variables, and the last is the member",
                "write `ask " + (name.is_word() ? name : name.first()).text() + "(?x) list`"};
  if (const Node fallback = statement.part(Syntax::Default))
    throw Fault{fallback.span(), "a list cannot have a default",
                "under --closed-world, one that is not given is empty"};
  const std::string word = name.first().text();
  if (name.size() == 2 ? draft.kb.find({word}) != kNone
                       : draft.kb.find_predicate(word, name.size() - 2) != kNone)
    throw Fault{name.span(), quoted_source(name.first()) + " is a name already",
                "give the list a name of its own, and declare it once"};
}

void add_list(Node statement, std::uint32_t asking, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  const Node name = statement.first();
  List list{draft.predicate(name), asking, draft.add_rule(statement.span(), RuleKind::Fact, false)};
  if (name.size() == 2) {
    kb.list_atoms.push_back(list.atom = draft.word(name.first()));
    draft.decide_type(list.atom, Type::YesNo);
    kb.atoms[list.atom].is_list = true;
  } else {
    list.given = draft.add_predicate(name.first().text(), size32(kb.declarations[asking].variables),
                                     name.span().begin);
    kb.predicates[list.given].type = Type::YesNo;
    kb.predicates[list.given].is_given_list = true;
    kb.predicates[list.given].declarations = {asking};
  }
  if (statement.part(Syntax::List).part(Syntax::Keyword)) {
    const Declaration own = member_declaration(kb, list);
    list.is_open = draft.add_companion(name, "-is-open-after", Type::YesNo, Declaration::Role::List, own);
    list.continues = draft.add_companion(name, "-continues-after", Type::YesNo, Declaration::Role::Ask, own);
  }
  draft.note_computing(name.span());
  kb.predicates[list.members].list = size32(kb.lists);
  kb.lists.push_back(list);
}

void declare_positions(Node statement, Draft& draft) {
  KnowledgeBase& kb = draft.kb;
  for_each_node(statement, [&](Node name, Node /*parent*/) {
    if (!is_position(name)) return;
    const std::string text = name.first().text();
    const std::uint32_t members = kb.find_predicate(text.substr(text.rfind(' ') + 1), name.size() - 1);
    if (members == kNone || kb.predicates[members].list == kNone) return;
    const std::uint32_t position = kb.lists[kb.predicates[members].list].position = draft.predicate(name);
    kb.predicates[position].word = std::string(kPositionOf) + kb.predicates[members].word;
    kb.predicates[position].has_free_number = true;
    draft.require_type(name, Type::Number);
  });
}

void add_list_rules(Draft& draft, std::vector<typed::Rule>& out) {
  for (List& list : draft.kb.lists)
    reporting(draft.report, [&] { ListWriter(list, draft, out).add_rules(); });
}

void check_use_of_list(Node name, Draft& draft) {
  const KnowledgeBase& kb = draft.kb;
  if (is_position(name) && std::ranges::count(kb.lists, draft.predicate(name), &List::position) == 0)
    throw Fault{name.span(), "only a member of a list has a position",
                "declare the list with `ask NAME(?x) list`"};
  if (kb.lists.empty()) return;
  if (name.is_word() ? kb.atoms[draft.word(name)].is_list
                     : kb.predicates[draft.predicate(name)].is_given_list) {
    const std::string start = name.is_word()
                                  ? name.text() + "("
                                  : one_line(name.source().substr(0, name.source().size() - 1)) + ", ";
    throw Fault{
        name.span(), quoted_source(name) + " is a list",
        fmt::format(
            "to count its members, write `count of ({0}?x))`; for \"it has a member\", write `{0}?_)`",
            start)};
  }
  if (name.is_word() || kb.predicates[draft.predicate(name)].list == kNone ||
      name.last().is(Syntax::Variable) || draft.is_computed(name.last()))
    return;
  Value member = constant_text(name.last());
  const List& list = kb.lists[kb.predicates[draft.predicate(name)].list];
  if (const Misfit fault = misfit(kb, kb.declarations[list.asking], {name.first().text()}, member);
      !fault.message.empty())
    throw Fault{name.last().span(), fault.message, fault.hint};
}

void refuse_concluded_list(Node name, Draft& draft) {
  if (draft.is_over_time(name))
    throw Fault{name.span(), quoted_source(name.first()) + " changes over time, so only a case can give it",
                "for what the base itself knows of each day, write a function: `define rate(?day)`"};
  if (is_position(name))
    throw Fault{name.span(), "a position follows from the order of the members",
                "conclude a name of your own"};
  if (name.is(Syntax::Applied) && callee_of(name, draft) == nullptr &&
      draft.kb.predicates[draft.predicate(name)].list != kNone) {
    throw Fault{name.span(), quoted_source(name.first()) + " is a list, so only a case can say what is in it",
                "conclude another relation, from the list and from this rule"};
  }
}

}  // namespace hornbook
