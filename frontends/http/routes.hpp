// What the server answers, apart from any socket.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "frontends/http/decision_log.hpp"
#include "frontends/http/shelf.hpp"

namespace hornbook {

struct Reply {
  unsigned status = 200;
  std::string_view type = "application/json";
  std::string body{};
  std::string_view allow{};  // with status 405
  std::string location{};    // with 308
};

struct Hosting {
  const Shelf* shelf;
  DecisionLog* log = nullptr;
  bool for_author = false;  // The page has the fold for the author.
  bool inputs_only = false;
};

Reply reply_to(const Hosting& site, std::string_view method, std::string_view target, std::string_view body);
bool is_search(std::string_view method, std::string_view target);  // so that it may take seconds
Reply error_reply(unsigned status, std::string message, std::string hint = {});

// The files of frontends/page, built into the program.
const std::map<std::string_view, std::string_view>& page_files();

}  // namespace hornbook
