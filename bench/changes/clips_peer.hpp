// The shop in CLIPS, by its quickest calls: templates, no text, and the address of each fact kept for
// retracting. Each rule's conditions are `logical`, so that it takes its conclusions back.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "bench/changes/shop.hpp"

namespace shop {

class Clips {
 public:
  explicit Clips(const Workload& workload);
  Clips(const Clips&) = delete;
  ~Clips();

  void apply(const Change& change);  // and run
  std::set<std::string> conclusions() const;

 private:
  void give(std::size_t fact);

  const Workload* workload_;
  void* environment_;
  std::vector<void*> templates_;  // by fact
  std::vector<void*> addresses_;
};

}  // namespace shop
