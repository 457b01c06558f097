// The instances of a case whose facts keep changing. It holds exactly those that a grounding of the present
// facts would find: a new row adds what it matches, and a lost one takes along the instances that matched it.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "engine/chainer.hpp"
#include "engine/matching/instancer.hpp"
#include "engine/matching/matcher.hpp"
#include "engine/matching/support.hpp"
#include "engine/session.hpp"
#include "kb/editor.hpp"

namespace hornbook {

class Network {
 public:
  Network(std::shared_ptr<KnowledgeBase> compiled, std::size_t max_instances);
  Network(const Network&) = delete;

  SharedBase base() const { return kb_; }
  bool is_worn_out() const { return matcher_.is_worn_out(); }
  bool is_wanted(Atom name) const { return matcher_.standing(wanted_row(name)) != Standing::Absent; }

  // A change is `collect`, `end_question`, the facts, and then `finish_change`. The atoms of the last change
  // last until the next.
  void collect() { editor_.collect(); }
  void end_question(Chainer& chainer);
  Atom atom_for(const Name& name) { return editor_.instance(name); }
  void add_fact(const Fact& fact, Atom name) { count_fact(fact, name, true); }
  void drop_fact(const Fact& fact, Atom name) { count_fact(fact, name, false); }
  void ask_about(Atom name);  // in place of facts

  // The first change, which brings these facts. With `mentioned`, nothing will ever leave, and it waits for
  // lists.
  Session start(const Facts& facts, const Semantics& semantics, const std::vector<Name>* mentioned = nullptr);
  void add_finding(Atom lookup, std::span<const Value> keys);
  // Tells the session of each clause and atom that comes or goes. After an InputError, neither is of any more
  // use.
  void finish_change(Session& session);

 private:
  void count_fact(const Fact& fact, Atom name, bool adds);
  void count_root(Row row, bool adds);
  void arrive(Row row);
  void keep(const Match& match);
  void add_member(const Match& match);
  void refuse_concluded_default(ClauseId clause) const;
  void drop_unsupported(Chainer& chainer);
  void announce(Session& session);
  bool is_twin(const Match& match);
  void only_grow(const std::vector<Name>& mentioned);
  void wait_for_lists(Atom atom);

  std::shared_ptr<KnowledgeBase> kb_;
  Editor editor_;
  Matcher matcher_;
  Instancer instancer_;
  Support support_;
  std::size_t max_instances_;
  bool has_started_ = false;
  bool only_grows_ = false;
  std::set<std::vector<std::uint32_t>> parts_;  // the instances so far that two plans may find
  bool has_defaults_;
  std::vector<Row> rows_;
  std::vector<Row> new_roots_;

  Atom asked_ = kNone;
};

}  // namespace hornbook
