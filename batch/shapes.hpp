// Most of a row's own run goes on making its instances. Rows that name the same things have one *shape*, and
// can share a base that has the instances for any values.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "engine/case.hpp"

namespace hornbook {

// Each thread has its own.
class Shapes {
 public:
  // Good for the values of the goals. Nothing if the row needs a run of its own to tell them.
  std::optional<Case> run(const Program& program, const Facts& given, bool closed_world,
                          const std::vector<Name>& goals);

 private:
  struct Shape {
    std::size_t rows = 0;
    SharedBase base{};  // null if it is rare, or cannot be shared
  };

  std::unordered_map<std::string, Shape> shapes_;
  std::size_t literals_ = 0;  // of all their bases, and as many for each key as it has bytes
};

}  // namespace hornbook
