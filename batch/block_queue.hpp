// Hands the blocks of a table to several threads, and has them deliver in the table's order.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include <atomic>
#include "support/platform/threads.hpp"
#include "support/table.hpp"

namespace hornbook {

class BlockQueue {
 public:
  struct Block : RowBlock {
    std::size_t number = 0;
    double done = 0;  // the share of the file read; 0 for a pipe
  };

  BlockQueue(RowStream& rows, char delimiter) : rows_(&rows), delimiter_(delimiter) {}

  void run(unsigned threads, const std::function<void()>& work);

  bool next(Block& block);
  // Both wait until every earlier block is finished.
  void deliver(const Block& block, const std::function<void()>& write);
  void finish(const Block& block, const std::function<void()>& write);

 private:
  RowStream* rows_;
  char delimiter_;
  std::mutex reading_;
  std::mutex writing_;
  std::condition_variable turn_changed_;
  std::size_t blocks_read_ = 0;
  std::atomic<std::size_t> turn_ = 0;
  bool has_failed_ = false;
};

}  // namespace hornbook
