// The statements of the base that is being written, with its names and variables.
#pragma once

#include <map>

#include "dmn/term.hpp"

namespace hornbook::dmn {

std::string written_name(const std::string& name);  // in quotes, unless it is a plain word
std::string comment(const std::string& note);       // as lines

// A name that is to be concluded.
struct Target {
  std::string text() const;
  Target part(const std::string& suffix) const { return {name + suffix, arguments}; }

  std::string name;
  std::vector<std::string> arguments{};
};

class Script {
 public:
  // The statements of one decision or function.
  struct Part {
    std::string label{};  // that its helpers are named after
    std::string text{};
    std::vector<std::string> variables{};  // that the open blocks bind
    std::vector<std::string> blocks{};
    std::size_t blocks_written = 0;
    std::string just_closed{};  // the block that the text ends with, which the same can go on with
  };

  // While it lives, statements stand in a `for each`. One that gets none is not written.
  class Block {
   public:
    Block(Script& script, const std::string& variable, const Condition& binder);
    Block(const Block&) = delete;
    ~Block();

   private:
    Part* part_;
  };

  void say(const std::string& statement);
  void reserve(const std::string& name) { names_.insert(name); }
  bool is_taken(const std::string& name) const { return names_.contains(name); }
  void note_name(const std::string& name) { of_model_.insert(name); }
  bool may_be_name(const std::string& text) const { return is_taken(text) || of_model_.contains(text); }
  std::string unique(const std::string& wanted);
  Target helper(const std::string& wanted);  // with all the variables that are bound

  // A mark that no text has, so that it can be replaced anywhere. `finished` gives each a name.
  std::string variable(const std::string& hint);
  std::string like(const std::string& variable);
  std::string finished(const std::string& text) const;

  Part part;

 private:
  std::set<std::string> names_;
  std::set<std::string> of_model_;
  std::map<std::string, std::string> hints_;  // by mark
};

}  // namespace hornbook::dmn
