// A case whose facts keep changing. Each change costs what it touches, and the values always equal those of a
// fresh run on the same facts.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "engine/program.hpp"
#include "engine/session.hpp"

namespace hornbook {

class Network;

struct Edit {
  std::vector<Name> dropped{};  // All that was said of these names goes.
  Facts facts{};                // These replace what was said of theirs.
};

std::pair<Facts, Facts> edited_facts(const Session& session,
                                     const Edit& edit);  // those after it, and those it replaces
Edit reverse_of(const Edit& edit, Facts replaced);

// Whether the edit leaves the instances of a finished base as they are.
bool keeps_instances(const KnowledgeBase& kb, const Edit& edit);
// For a session on such a base. Returns the facts that it replaced.
Facts apply_in_place(Session& session, const Edit& edit);

// It takes a change in the first of these ways that applies:
// - on a new slice, while the base has much data and the case is small;
// - in place, where no instance comes or goes;
// - through a network of instances;
// - by grounding the case again.
class LiveSession {
 public:
  // A base with variables gets its network at the first change that needs one.
  LiveSession(Program program, Facts facts, bool closed_world, const std::vector<Name>& mentioned = {},
              RunFor purpose = RunFor::Explanations);
  LiveSession(LiveSession&& other) noexcept;
  LiveSession& operator=(LiveSession&& other) noexcept;
  ~LiveSession();

  void prepare_for_changes();  // Makes the network now, unless that would take long.

  // Returns the facts that it replaced. After an InputError, nothing has changed.
  Facts apply(const Edit& edit);
  Value value(const Target& target);  // without its negation; the name may be new
  const Changes& changes();           // of the last edit, which must have left the case consistent

  const Program& program() const { return program_; }
  const Session& session() const { return session_; }
  // Else the session's base may have no goals and cannot cite its instances, and its order depends on the
  // history.
  bool is_grounded_in_full() const { return network_ == nullptr && !is_sliced_; }

 private:
  bool rebuild(const Facts& facts);  // with a network; false if the case is too large for one
  void rerun(const Facts& facts);    // without
  bool suits_network(const Edit& edit) const;
  void begin_change();

  Facts apply_through_network(const Edit& edit);
  Facts apply_afresh(const Edit& edit);
  Session fresh_run(Facts facts, bool closed_world, const std::vector<Name>& mentioned);
  Facts apply_to_slice(const Edit& edit);
  LiveSession on_whole_base(const Facts& facts) const;
  void recover(const Edit& edit, const Facts& replaced);
  Value value_on_demand(const Target& target);
  Changes changes_since(std::map<Name, Value> before, const Edit& edit) const;

  Program program_;
  bool is_sliced_;
  bool is_exact_ = true;  // Else the slice shows only that the case is consistent.
  std::size_t sliced_changes_ = 0;
  Edit last_edit_;
  Facts facts_before_;
  std::unique_ptr<Network> network_;
  Session session_;
  bool is_too_large_ = false;  // for a network, so each change with arguments grounds the case again

  std::vector<Atom> edited_;  // in the last change
  std::optional<Changes> changes_;
};

}  // namespace hornbook
