// HTTP on Boost.Beast. One thread moves bytes and a pool works out answers, so a slow client holds up nobody.
// Searches have a pool of their own, which yields the processor to the other.
#pragma once

#include <functional>
#include <string>

#include "frontends/http/access.hpp"
#include "frontends/http/shelf.hpp"

namespace hornbook {

struct ServerOptions {
  std::string path;  // of a base, or of a folder of them
  std::string host;
  unsigned short port = 0;
  bool watch = false;
  Access access{};
  bool for_author = false;  // The page has the fold for the author.
  bool inputs_only = false;
  std::string log{};
  std::size_t searches = 0;  // that may be under way or waiting
};

struct ServerEvents {
  Shelf::Events of_bases;
  std::function<void(const std::string& address)> listening;
  std::function<void(const InputError&)> log_failed;
  std::function<void(const std::string& line)> answered;  // may be empty
};

// Returns after SIGTERM or SIGINT, once the answers under way are sent. SIGHUP reopens the log and reloads.
void serve(const ServerOptions& options, const ServerEvents& events);

}  // namespace hornbook
