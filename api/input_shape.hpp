// The JSON in which a program gives the facts of one base: its inputs, nested as objects and arrays.
#pragma once

#include <string>
#include <vector>

#include "kb/knowledge_base.hpp"

namespace hornbook {

struct InputShape {
  enum class Kind : std::uint8_t {
    Object,
    Value,
    Timeline,  // a value, or an object with one for each day
    Members,   // an array of objects, each with these parts and a name
    Choices,   // an array of the declaration's values
    Relation,  // a value under each key such as `parent(ann, bob)`
  };

  Kind kind = Kind::Object;
  std::string key{};
  Type type = Type::YesNo;
  const Declaration* asking = nullptr;
  std::uint32_t arity = 0;  // of a Relation
  std::vector<InputShape> parts{};
};

InputShape shape_of_inputs(const KnowledgeBase& kb);

}  // namespace hornbook
