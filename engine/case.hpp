// A program run on one set of facts: what every answer is about.
#pragma once

#include <memory>
#include <vector>

#include "engine/certainty.hpp"
#include "engine/program.hpp"

namespace hornbook {

std::vector<Name> names_of(const std::vector<Target>& targets);
// For a value that the base never mentions, this is the attribute's atom.
Atom target_atom(const KnowledgeBase& kb, const Target& target);

// Immutable, and cheap to copy.
class Case {
 public:
  // `mentioned` are names that questions will be about. One with arguments may be new to the base.
  Case(const Program& program, Facts facts, bool closed_world = false,
       const std::vector<Name>& mentioned = {}, GroundingOptions grounding = {});
  Case(Program program, Session session);
  // Good only for the values of the goals and of those names, or for a conflict. Its cost does not grow with
  // the base's data.
  static Case for_values(const Program& program, Facts facts, bool closed_world,
                         const std::vector<Name>& mentioned = {});

  const Program& program() const { return run_->program; }
  const KnowledgeBase& kb() const { return session().kb(); }
  const Session& session() const { return run_->session; }
  const Certainties& certainties() const { return run_->certainties; }
  const Facts& facts() const { return session().facts(); }
  bool closed_world() const { return session().semantics().closed_world; }
  bool consistent() const { return session().consistent(); }

  Atom atom_of(const Target& target) const { return target_atom(kb(), target); }
  Value value_of(const Target& target) const { return session().value(target, kb().find(target.name)); }

  // The goals, or all names. Instances of a rule with variables are many, so the false ones are left out.
  std::vector<Atom> reported(bool all) const;
  Facts assumed() const;  // the defaults that were taken

 private:
  struct Run {
    Run(Program read, Session chained)
        : program(std::move(read)), session(std::move(chained)), certainties(session) {}

    Program program;
    Session session;
    Certainties certainties;
  };

  std::shared_ptr<const Run> run_;
};

}  // namespace hornbook
