// Cases that name the same things get the same instances, whatever their numbers. A program that answers many
// cases keeps the last few groundings, as making one costs more than chaining it.
#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <unordered_map>

#include "engine/session.hpp"

namespace hornbook {

// Any thread may use it.
class Groundings {
 public:
  SharedBase find_or_make(const KnowledgeBase& kb, const Facts& facts, const std::vector<Name>& mentioned,
                          const std::function<SharedBase()>& make);

 private:
  std::mutex mutex_;
  std::unordered_map<std::string, SharedBase> by_shape_;
  std::size_t weight_ = 0;
};

}  // namespace hornbook
