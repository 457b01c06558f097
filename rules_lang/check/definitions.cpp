#include "rules_lang/check/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rules_lang/check/declarations.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

Node word_of(Node name) { return name.is_word() ? name : name.first(); }

std::vector<Parameter> parameters_in(Node head, const KnowledgeBase& kb) {
  std::vector<Parameter> parameters;
  std::set<std::string> seen;
  for (Node each = head.first().next(); each; ++each) {
    if (each.kind() > Syntax::Head) {
      parameters.back().stated = each;
    } else if (!each.is(Syntax::Variable) || each.source() == kAnything ||
               !seen.insert(kb.names.key(each.source())).second) {
      throw Fault{
          each.span(), quoted_source(each) + " cannot be a parameter",
          "give each a variable of its own; for special cases, use `define` with `if` and `otherwise`"};
    } else {
      parameters.push_back({each});
    }
  }
  return parameters;
}

void add_leaf(SyntaxTree& out, Node like, std::string_view spelling) {
  out.adopt(like.kind(), out.roots.size(), like.span());
  if (&like.file() != out.file || spelling != like.source()) out.spellings[out.roots.back()] = spelling;
}

}  // namespace

void Definitions::read_heads(std::uint32_t function, Node statement) {
  const KnowledgeBase& kb = draft_->kb;
  Defined& own = defined_[function];
  for (Node head = statement.is(Syntax::Let) ? statement : statement.first(); head;
       head = statement.is(Syntax::Let) ? head.end() : head.next()) {
    const Node word = head.first().first();
    const std::vector<Parameter> parameters = parameters_in(head.first(), kb);
    const auto spelling = [&](const Parameter& each) { return kb.names.key(each.variable.source()); };
    if (!std::ranges::equal(draft_->parameters.try_emplace(function, parameters).first->second, parameters,
                            {}, spelling, spelling))
      throw Fault{head.first().span(), "the results of one `define` share their parameters",
                  "write the same for each, or give this one a `define` of its own"};
    if (const Function* row = find_function(Notation::Call, word.source());
        row != nullptr && row->is_reserved)
      throw Fault{word.span(), quoted_source(word) + " is a function of the language", "choose another name"};
    own.heads.push_back(head);
    own.locals[draft_->key_of(word)] = {word, std::string(word.source()), true, true};
  }
}

void Definitions::read_locals(std::uint32_t function, Node statement) {
  std::map<std::string, Local>& locals = defined_[function].locals;
  const std::vector<Parameter>& parameters = draft_->parameters[function];
  for_each_concluded(statement, [&](Node name) {
    const auto bare = locals.find(draft_->key_of(word_of(name)));
    if (name.is_word() || bare == locals.end() || !bare->second.is_result ||
        name.size() - 1 != parameters.size())
      return void(locals.try_emplace(draft_->key_of(name), Local{name, std::string(word_of(name).source())}));
    Node argument = name.first().next();
    for (const Parameter& each : parameters) {
      if (!is_word(std::exchange(argument, argument.next()).source(), folded(each.variable.source())))
        throw Fault{name.span(), "a function concludes only its result for its own parameters",
                    fmt::format("write `{}` without brackets, and put the special case in an `if`",
                                name.first().source())};
    }
  });
  for_each_node(statement, [&](Node node, Node parent) {
    const auto local = node.is_name() ? locals.find(draft_->key_of(node)) : locals.end();
    if (local != locals.end() && (parent.is(Syntax::Let) || parent.is(Syntax::Add) ||
                                  (parent.is(Syntax::Comparison) && node == parent.first())))
      local->second.has_value = true;
  });
}

void Definitions::choose_words(const Structure& structure) {
  std::map<std::string, std::set<std::uint32_t>> users;  // of each word with brackets, and of each local name
  const auto note = [&](Node root, std::uint32_t block) {
    if (root.is(Syntax::Applied)) users[draft_->key_of(root.first())].insert(structure.function_of(block));
    for_each_node(root, [&](Node node, Node /*parent*/) {
      if (node.is(Syntax::Applied)) users[draft_->key_of(node.first())].insert(structure.function_of(block));
    });
  };
  for (std::uint32_t block = 0; block < structure.blocks.size(); ++block)
    note(structure.blocks[block].statement, block);
  for (const WrittenRule& rule : structure.rules) note(rule.statement, rule.block);
  for (const Predicate& declared : draft_->kb.predicates)
    users[draft_->kb.names.key(declared.word)].insert(kNone);
  for (const auto& [function, own] : defined_) {
    for (const auto& [key, local] : own.locals)
      users[draft_->key_of(word_of(local.first_mention))].insert(function);
  }
  for (auto& [function, own] : defined_) {
    for (auto& [key, local] : own.locals) {
      const Node word = word_of(local.first_mention);
      if (local.is_result || users[draft_->key_of(word)].size() == 1) continue;
      const std::string longer = word.text() + "-in-" + own.heads.front().first().first().text();
      local.word = word.is(Syntax::Quoted) ? in_quotes(longer) : longer;
    }
  }
}

const Definitions::Local* Definitions::local_at(Node node, Node parent, std::uint32_t function) const {
  const std::map<std::string, Local>& locals = defined_.at(function).locals;
  const auto found = node.is_name() ? locals.find(draft_->key_of(node)) : locals.end();
  if (found == locals.end()) return nullptr;
  if (!parent || !node.is_word()) return &found->second;
  const bool is_wording = parent.kind() >= Syntax::Head && !parent.is(Syntax::Unless);
  const bool may_be_value =
      parent.is(Syntax::Applied) || (parent.is(Syntax::Comparison) && node != parent.first() &&
                                     parent.first().next().kind() >= Syntax::Equal);
  const bool is_value = parent.is(Syntax::In) || parent.is(Syntax::NotIn) ||
                        (may_be_value && (node.is(Syntax::Quoted) ||
                                          (!found->second.has_value && !parent.is(Syntax::Applied))));
  return is_wording || is_value ? nullptr : &found->second;
}

void Definitions::copy(Node node, Node parent, std::uint32_t function, SyntaxTree& out) const {
  const std::size_t height = out.roots.size();
  const std::vector<Parameter>& parameters = draft_->parameters.at(function);
  const bool is_head = node.is(Syntax::Head);
  const Local* local = local_at(node, parent, function);
  const bool has_word = local != nullptr || is_head || node.is(Syntax::Applied);
  if (has_word) {
    // With as many arguments as there are parameters, a local name is called as a result is.
    const Local* spelt = local != nullptr || node.size() - 1 != parameters.size()
                             ? local
                             : local_at(node.first(), node.end(), function);
    add_leaf(out, word_of(node), spelt != nullptr ? spelt->word : word_of(node).source());
  }
  for (std::size_t i = 0; (local != nullptr || is_head) && i < parameters.size(); ++i)
    add_leaf(out, parameters[i].variable, parameters[i].variable.source());
  for (Node child = is_head ? node.end() : node.first(); child; ++child) {
    if (!has_word || child != node.first()) copy(child, node, function, out);
  }
  out.adopt(has_word ? Syntax::Applied : node.kind(), height, node.span());
}

Node Definitions::written_out(Node statement, std::uint32_t function) {
  if (trees_.empty() || trees_.back()->file != &statement.file())
    trees_.push_back(std::make_unique<SyntaxTree>(SyntaxTree{&statement.file()}));
  copy(statement, statement.end(), function, *trees_.back());
  return {*trees_.back(), trees_.back()->roots.back()};
}

void Definitions::add_callee(Node name, std::uint32_t function, bool is_result) {
  const auto [known, is_new] = draft_->callees.try_emplace(draft_->key_of(name), Callee{function, is_result});
  if (known->second.function != function) {
    throw Fault{name.span(), quoted_source(name.first()) + " is defined twice",
                "put all its rules in one `define`",
                defined_.at(known->second.function).heads.front().first().span(), "the other is here"};
  }
  const std::uint32_t id = draft_->predicate(name);
  if (draft_->kb.is_asked_or_listed(draft_->kb.predicates[id]))
    throw Fault{name.span(), quoted_source(name.first()) + " is asked, so it cannot be a function",
                "give one of the two another name"};
  draft_->kb.predicates[id].is_on_demand = draft_->kb.predicates[id].loose = true;
  draft_->note_computing(name.span());
}

void Definitions::write_out(Structure& structure) {
  Diagnostics& report = draft_->report;
  for (std::uint32_t block = 0; block < structure.blocks.size(); ++block) {
    if (structure.is_function(block))
      reporting(report, [&] { read_heads(block, structure.blocks[block].statement); });
  }
  if (defined_.empty()) return;
  report.throw_if_errors();
  for (const WrittenRule& rule : structure.rules) {
    if (const std::uint32_t function = structure.function_of(rule.block); function != kNone)
      reporting(report, [&] { read_locals(function, rule.statement); });
  }
  choose_words(structure);
  for (Structure::Block& block : structure.blocks) {
    if (block.function == kNone) continue;
    if (block.outer != kNone)
      block.condition = (block.statement = written_out(block.statement, block.function)).first();
    for (const Node head : block.outer == kNone ? defined_[block.function].heads : std::vector<Node>()) {
      const Node whole = written_out(head, block.function);
      if (head == defined_[block.function].heads.front()) block.statement = block.condition = whole.first();
      reporting(report, [&] {
        add_callee(whole.first(), block.function, true);
        if (whole.is(Syntax::Term)) declare(whole, *draft_);
      });
    }
  }
  for (WrittenRule& rule : structure.rules) {
    const std::uint32_t function = structure.function_of(rule.block);
    if (function == kNone) continue;
    rule.statement = written_out(rule.statement, function);
    reporting(report, [&] {
      for_each_concluded(rule.statement, [&](Node name) {
        if (name.size() - 1 == draft_->parameters[function].size()) add_callee(name, function, false);
      });
      if (rule.statement.is(Syntax::Let)) declare(rule.statement, *draft_);
    });
  }
  refuse_conclusions_outside(structure);
  report.throw_if_errors();
}

// An amendment may change a function, as it may any other rule.
void Definitions::refuse_conclusions_outside(const Structure& structure) const {
  for (const WrittenRule& rule : structure.rules) {
    if (structure.function_of(rule.block) != kNone || structure.is_exception(rule)) continue;
    for_each_concluded(rule.statement, [&](Node name) {
      if (draft_->callee(name) != nullptr)
        draft_->report.error(
            name.span(),
            quoted_source(name.first()) + " is a function, so only its own rules give it a value",
            "move this into its `define`, or start it with `exception`");
    });
  }
}

void Definitions::refuse_other_uses() const {
  const KnowledgeBase& kb = draft_->kb;
  for (const auto& [function, own] : defined_) {
    const std::string whose = quoted_source(own.heads.front().first().first());
    for (const auto& [key, local] : own.locals) {
      const Node name = local.first_mention;
      const Atom atom = name.is_word() ? kb.find({name.text()}) : kNone;
      std::uint32_t relation =
          name.is_word() ? kNone : kb.find_predicate(name.first().text(), name.size() - 1);
      if (relation != kNone && kb.predicates[relation].is_on_demand) relation = kNone;
      if (atom == kNone && relation == kNone) continue;
      const std::uint32_t at = atom != kNone ? kb.atoms[atom].mention : kb.predicates[relation].mention;
      if (!local.is_result) {
        Fault{name.span(),
              quoted_source(word_of(name)) + " is local to " + whose + ", and the base also uses it outside",
              "rename one of the two; to use it outside, make it a result of the `define`",
              {at, at},
              "it is used here"}
            .report_to(draft_->report);
      } else if (!kb.atoms[atom].concluded && kb.asking(atom).role != Declaration::Role::Ask) {
        draft_->report.error({at, at},
                             quoted_source(name) + " is a function, and has no value without arguments",
                             "give it some, as in `let result = " + name.text() + "(…)`");
      }
    }
  }
}

}  // namespace hornbook
