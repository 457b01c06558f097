// Functions, as relations whose rules are made on demand. Inside a `define`, each name that it gives a value
// is written out with the parameters: `low` becomes `low(?amount)`. Later passes then need not know of local
// names.
#pragma once

#include <memory>
#include <vector>

#include "rules_lang/check/draft.hpp"
#include "rules_lang/check/structure.hpp"

namespace hornbook {

class Definitions {
 public:
  explicit Definitions(Draft& draft) : draft_(&draft) {}

  void write_out(Structure& structure);  // and declare the results and the `let`s
  void refuse_other_uses() const;        // once the base knows its inputs

 private:
  struct Local {
    Node first_mention;
    std::string word;  // Where that is taken, it has the function's name too.
    bool is_result = false;
    bool has_value = false;  // and is no yes/no name
  };
  struct Defined {
    std::vector<Node> heads;              // each a Term, or the one Let
    std::map<std::string, Local> locals;  // by `key_of`
  };

  void read_heads(std::uint32_t function, Node statement);
  void read_locals(std::uint32_t function, Node statement);
  void choose_words(const Structure& structure);
  Node written_out(Node statement, std::uint32_t function);
  void copy(Node node, Node parent, std::uint32_t function, SyntaxTree& out) const;
  const Local* local_at(Node node, Node parent, std::uint32_t function) const;
  void add_callee(Node name, std::uint32_t function, bool is_result);
  void refuse_conclusions_outside(const Structure& structure) const;

  Draft* draft_;
  std::map<std::uint32_t, Defined> defined_;  // by block
  std::vector<std::unique_ptr<SyntaxTree>> trees_;
};

}  // namespace hornbook
