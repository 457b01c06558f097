// A compiled base, ready for cases. It is immutable and cheap to copy.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/matching/grounder.hpp"
#include "engine/session.hpp"
#include "kb/extent.hpp"

namespace hornbook {

class Groundings;
struct Pairing;

// Runs a case on just the part of the base's data that it looks up: see engine/slices/slicer.hpp.
class Slicer {
 public:
  Slicer() = default;
  Slicer(const Slicer&) = delete;
  virtual ~Slicer() = default;

  struct Slice {
    Session session;  // It is consistent, and so is the whole.
    bool is_exact;    // Else a key is unknown, and the whole may leave open what this has settled.
  };

  virtual std::optional<Slice> slice(const Facts& facts, bool closed_world,
                                     const std::vector<Name>& mentioned) const = 0;
  virtual bool has_tables() const = 0;
};

// What a run must be good for.
enum class RunFor : std::uint8_t {
  Values,  // of the goals, and of the names that are mentioned
  Explanations,
};

class Program {
 public:
  // Finds the instances that the base's own facts set off. Too many are an InputError.
  Program(std::shared_ptr<KnowledgeBase> compiled, std::size_t max_instances);

  const KnowledgeBase& kb() const { return *empty_case_; }  // with the instances of a case that has no facts
  std::shared_ptr<KnowledgeBase> copy_without_instances() const;
  std::size_t max_instances() const { return max_instances_; }

  const std::vector<TestCase>& tests() const { return *tests_; }
  void set_tests(std::vector<TestCase> tests) {
    tests_ = std::make_shared<const std::vector<TestCase>>(std::move(tests));
  }

  const std::string& digest() const { return *digest_; }  // of all its files
  void set_digest(std::string digest) { digest_ = std::make_shared<const std::string>(std::move(digest)); }

  const Slicer* slicer() const { return slicer_.get(); }  // null for most bases
  void set_slicer(std::shared_ptr<const Slicer> slicer) { slicer_ = std::move(slicer); }

  Session run(Facts facts, bool closed_world, const std::vector<Name>& mentioned, RunFor purpose,
              GroundingOptions grounding = {}) const;

  // The facts as a case has them: each list once, and the clock's `today` unless it is given.
  Facts completed(Facts facts) const;

  // The base with every instance that `facts` can set off, and an atom for each name in `mentioned`.
  SharedBase base_for(const Facts& facts, const std::vector<Name>& mentioned = {},
                      GroundingOptions grounding = {}) const;

  // The same as for no options. Cases of one shape share it.
  SharedBase shared_base_for(const Facts& facts, const std::vector<Name>& mentioned) const;

 private:
  bool is_foreseen(const Fact& fact) const;
  std::vector<Seed> seeds_for(const Facts& facts, const std::vector<Name>& mentioned) const;
  SharedBase grounded(const Facts& facts, const std::vector<Name>& mentioned, GroundingOptions grounding,
                      const Findings& findings) const;
  Session run_in_rounds(const Facts& facts, const std::vector<Name>& mentioned,
                        GroundingOptions grounding) const;  // rounds.cpp

  std::optional<Session> run_by_sorting(const Facts& facts, const std::vector<Name>& mentioned,
                                        GroundingOptions grounding) const;

  Extent compiled_;
  SharedBase empty_case_;  // Cases that need nothing more share it.
  std::size_t max_instances_;
  std::shared_ptr<const std::vector<Pairing>> pairings_;
  std::shared_ptr<const std::string> digest_ = std::make_shared<const std::string>();
  std::shared_ptr<Groundings> groundings_;
  std::shared_ptr<const Slicer> slicer_;
  std::shared_ptr<const std::vector<TestCase>> tests_ = std::make_shared<const std::vector<TestCase>>();
};

}  // namespace hornbook
