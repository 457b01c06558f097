// A frame of cases in, a frame of answers out, through Arrow's stream interface.
#pragma once

#include <map>
#include <memory>

#include "batch/frames/arrow.hpp"
#include "batch/layout.hpp"

namespace hornbook {

struct AnswerChunk;
struct Population;

// How numbers come back. It never depends on the rows, so that the answers for two frames can be joined.
struct NumberFormat {
  enum class Kind : std::uint8_t { Decimal, Float, Text };
  static constexpr unsigned kUsualPlaces = 20;  // what JSON has of a third
  static constexpr unsigned kMostPlaces = 30;

  Kind kind = Kind::Decimal;
  unsigned places = kUsualPlaces;
  bool is_chosen = false;  // The caller wants those places, so a number is rounded to them.

  NumberFormat of(const KnowledgeBase& kb, Atom goal) const {
    return {kind,
            !is_chosen && kb.with_few_places.contains(kb.family(goal)) ? Vocabulary::kFewPlaces : places,
            is_chosen};
  }
  // Arrow's arithmetic needs spare digits out of 38: one to add, and twenty to multiply by a whole number.
  unsigned digits() const { return places <= Vocabulary::kFewPlaces ? 18 : 37; }
  bool is_float() const { return kind == Kind::Float; }
};

struct FrameOptions {
  Facts common{};  // given in every row
  bool closed_world = false;
  unsigned threads = 1;
  TableOptions table{};
  NumberFormat numbers{};
  bool keeps_join_order = false;  // of the members
};

struct FrameAnswers {
  struct Heading {
    std::string name;
    Type type = Type::Choice;
    NumberFormat numbers{};
    bool is_json = false;
    bool is_goal = true;
  };
  std::vector<Heading> headings;  // of the goals, the rankings and the problems
  std::vector<std::shared_ptr<const AnswerChunk>> chunks;
  std::vector<Diagnostic> warnings;
  std::string note;                           // on sums that have no value
  std::string strays;                         // on members that belong to no case
  std::map<std::string, std::size_t> causes;  // of answering rows one by one
  std::vector<FrameAnswers> members;          // for each list of a population
};

// The places of the columns that are inputs, in a frame of cases or of the members of that list.
std::vector<std::size_t> input_columns(const Program& program, const std::vector<std::string>& headers,
                                       const std::string& list = {}, const TableOptions& options = {});

FrameAnswers screen_frame(const Program& program, ArrowArrayStream& cases, const FrameOptions& options);

FrameAnswers screen_population(const Program& program, const Population& population,
                               const FrameOptions& options);

// The stream and its arrays share the answers' memory, and may outlive them.
ArrowArrayStream as_stream(const FrameAnswers& answers);

}  // namespace hornbook
