#include "rules_lang/syntax/table_names.hpp"

#include <algorithm>

#include "rules_lang/syntax/constants.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool is_valued(const Vocabulary& names, const std::string& word) {
  const Atom name = names.find({word});
  return name != kNone && names.atoms[name].type != Type::Undecided && !names.atoms[name].is_list;
}

// As in a table of cases, a space, `_` and `-` are alike.
std::string respelt_heading(const Vocabulary& names, const std::string& written) {
  const auto is_declared = [&](const std::string& word) {
    return names.declared.contains(names.find({word}));
  };
  if (is_declared(written)) return written.find(' ') == std::string::npos ? written : in_quotes(written);
  for (const char mark : {'_', '-', ' '}) {
    std::string word = loose_key(written);
    std::ranges::replace(word, '_', mark);
    // `gross - tax` is a subtraction.
    if (written.find(" - ") == std::string::npos && is_declared(word))
      return names.name(names.find({word})).written();
  }
  return written;
}

Type type_declared(const Vocabulary& names, Node name) {
  if (name.is_word()) return names.atoms[names.find({name.text()})].type;
  return names.predicates[names.find_predicate(name.first().text(), name.size() - 1)].type;
}

Heading heading_in(const Vocabulary& names, const std::string& written) {
  Heading heading{respelt_heading(names, written)};
  SourceFile file;
  file.text.assign(heading.text);
  SyntaxTree tree;
  std::vector<Fault> faults;
  if (!Parser(file, Dialect::Heading).read(tree, faults) || !faults.empty()) return heading;
  const Node name = Node(tree, tree.roots.front()).first();
  heading.is_declared = name.is(Syntax::Applied) && !declarations_of(names, name).empty();
  const Declaration* asking = asking_of(names, name);
  heading.unit = unit_of(names, name);
  if (!heading.unit.empty()) heading.type = Type::Number;
  if (asking == nullptr) return heading;
  heading.type = type_declared(names, name);
  heading.is_whole = asking->form == Declaration::Form::Whole;
  heading.is_text = asking->form == Declaration::Form::Text;
  for (const Value& choice : asking->choices) {
    if (const auto* word = std::get_if<std::string>(&choice)) heading.choices.insert(folded(*word));
  }
  return heading;
}

}  // namespace

std::vector<const Declaration*> declarations_of(const Vocabulary& names, Node name) {
  std::vector<const Declaration*> found;
  if (!name.is_name()) return found;
  Name ground{(name.is_word() ? name : name.first()).text()};
  for (Node argument = name.is_word() ? Node() : name.first().next(); argument; ++argument)
    ground.arguments.push_back(argument.text());
  if (const auto own = names.declared.find(names.find(ground)); own != names.declared.end())
    found.push_back(&names.declarations[own->second]);
  const std::uint32_t predicate =
      name.is_word() ? kNone : names.find_predicate(ground.word, ground.arguments.size());
  if (predicate == kNone) return found;
  for (const std::uint32_t shared : names.predicates[predicate].declarations)
    found.push_back(&names.declarations[shared]);
  return found;
}

const Declaration* asking_of(const Vocabulary& names, Node name) {
  const std::vector<const Declaration*> all = declarations_of(names, name);
  const auto asking = std::ranges::find(all, Declaration::Role::Ask, &Declaration::role);
  return asking == all.end() ? nullptr : *asking;
}

std::string_view unit_of(const Vocabulary& names, Node name) {
  for (const Declaration* each : declarations_of(names, name)) {
    if (!each->unit.empty()) return each->unit;
  }
  return {};
}

Heading TableNames::heading(const std::string& written) {
  const auto [known, is_new] = headings_.try_emplace(written);
  if (is_new) known->second = heading_in(*names_, written);
  return known->second;
}

bool TableNames::has_value(const std::string& word) {
  return valued_.try_emplace(word, is_valued(*names_, word)).first->second;
}

bool TableNames::agrees_with(const Vocabulary& whole) const {
  return std::ranges::all_of(
             headings_, [&](const auto& each) { return each.second == heading_in(whole, each.first); }) &&
         std::ranges::all_of(valued_,
                             [&](const auto& each) { return each.second == is_valued(whole, each.first); });
}

}  // namespace hornbook
