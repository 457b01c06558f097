// Inputs as variables, and a solver's values for them as facts. Two bases may share one space.
#pragma once

#include <deque>
#include <map>
#include <string>

#include <set>
#include "analysis/graph/translation.hpp"
#include "analysis/solvers/smt.hpp"
#include "engine/program.hpp"

namespace hornbook {

// A base with the instances of a few made-up members, called 1, 2 and so on, for its lists and its data.
struct SmallWorld {
  // A list that the facts give stays as it is.
  SmallWorld(const Program& program, const Facts& facts, bool with_data, std::size_t members,
             const std::vector<Name>& mentioned = {});

  // Those that could have other values in a larger case.
  std::vector<bool> atoms_beyond() const;
  bool stands_for_all_instances(RuleId rule) const;
  bool counts_members() const { return !last_member.empty() && base->has_tallies; }

  SharedBase base;
  std::vector<Atom> optional;  // members and data, which a case may have or lack
  std::string last_member;     // empty if none is made up
  std::string limit;           // what it leaves out; empty if nothing
};

class CaseSpace {
 public:
  struct Input {
    Name name;
    Type type = Type::YesNo;
    Expr is_given{};
    Expr value{};  // a variable or a flag; a constant where only one fact can be given
    bool is_member = false;
  };

  explicit CaseSpace(Expressions& graph, bool is_shared = false) : graph_(&graph), is_shared_(is_shared) {}

  // The same for one name in any base. The first call decides `is_given`, which is a new flag unless
  // `always`.
  const Input& input(const KnowledgeBase& kb, Atom name, bool always);
  // Every case of that world, where each input is known or, with `partly`, may be unknown.
  Givens all_cases(const SmallWorld& world, bool partly);

  // Lets the last member stand for any number of its like, so that a count or a total can be large. The
  // result is
  // the weight of each part. Rules that compare members are not followed, so the engine may not confirm a
  // case.
  std::function<Expr(ClauseId)> copies_in(const SmallWorld& world);
  Fact fact(const Input& input, const Number& value) const;  // 1 is yes
  Fact fact(const Input& input, Smt& smt) const;
  Facts facts(Smt& smt, const KnowledgeBase* only_of = nullptr) const;
  void mention(const Facts& facts);  // Their words become possible for the texts that are compared.
  const std::deque<Input>& inputs() const { return inputs_; }

  Expr within_all_ranges = kTrue;  // where two bases declare an input differently
  void note_given(
      const Facts& given);  // Their members are there, whatever the made-up ones of that name are.

 private:
  Possible possible(const KnowledgeBase& kb, Atom name);
  void reconcile(const Input& known, const KnowledgeBase& kb, Atom name);

  void add_copies(std::int64_t count, Facts& facts) const;

  Expressions* graph_;
  std::optional<Expr> copies_;
  std::set<std::string> given_members_;
  std::string copied_member_;
  bool is_shared_;
  std::set<Value> mentioned_;
  std::deque<Input> inputs_;
  std::map<std::pair<std::string, Type>, const Input*> by_name_;
};

// A name with arguments that no rule concludes is data, so a search may vary it like an input.
bool is_settable(const KnowledgeBase& kb, Atom name);
bool has_data(const KnowledgeBase& kb);                       // some such relation
bool is_member(const KnowledgeBase& kb, Atom name);           // of a list
std::vector<bool> evidential_atoms(const KnowledgeBase& kb);  // Those that a certainty can reach.
constexpr std::size_t kFactsToRead = 40;  // An example with more is cut down to those that matter.
Facts without_defaults(const KnowledgeBase& kb, Facts facts);
bool takes(const KnowledgeBase& kb, const Fact& fact);  // It has that input, or that relation.

}  // namespace hornbook
