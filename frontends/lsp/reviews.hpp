// Runs a base's tests and `check` in the background.
#pragma once

#include <atomic>
#include <future>
#include <list>

#include "frontends/lsp/connection.hpp"
#include "frontends/lsp/workspace.hpp"

namespace hornbook {

class Reviews {
 public:
  Reviews(Connection& connection, Workspace& workspace) : connection_(&connection), workspace_(&workspace) {}
  Reviews(const Reviews&) = delete;
  ~Reviews();

  void show_progress() { shows_progress_ = true; }
  bool are_running() const { return !running_.empty(); }

  // Starts those that are wanted, stops those that are out of date, and takes in results. Whether there were
  // any.
  bool update();
  void close_finished();  // once their results are published
  void cancel(const std::string& token);
  void take_consent(
      const std::string& request);  // Progress may only be sent once the client has made its token.

 private:
  struct Review {
    std::string main;
    std::size_t revision = 0;
    std::string token;
    std::optional<std::string> request;  // for that token
    bool is_shown = false;
    std::atomic<bool> is_cancelled = false;
    std::future<Notices> tests{};
    std::future<Notices> findings{};  // started once the tests are done
  };

  void start(const std::string& main, const OpenBase& base);
  bool collect(Review& review);
  void report(const Review& review, std::string_view kind);

  Connection* connection_;
  Workspace* workspace_;
  std::list<Review> running_;
  std::size_t started_ = 0;
  bool shows_progress_ = false;
};

}  // namespace hornbook
