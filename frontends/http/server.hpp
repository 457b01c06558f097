// HTTP on Boost.Beast. One thread moves bytes and a pool works out answers, so a slow client holds up nobody.
#pragma once

#include <functional>
#include <string>

#include "engine/program.hpp"
#include "frontends/http/access.hpp"

namespace hornbook {

struct ServerOptions {
  std::string host;
  unsigned short port = 0;
  bool watch = false;
  Access access{};
  bool for_author = false;  // The page has the fold for the author.
};

struct ServerEvents {
  std::function<void(const std::string& address)> listening;
  std::function<void()> reloaded;
  std::function<void(const InputError&)> reload_failed;
  std::function<void(const std::string& line)> answered;
};

// Returns after SIGTERM or SIGINT, once the answers under way are sent.
void serve(const std::function<Program()>& load, const ServerOptions& options, const ServerEvents& events);

}  // namespace hornbook
