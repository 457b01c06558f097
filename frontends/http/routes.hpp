// What the server answers, apart from any socket.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "frontends/http/screens.hpp"

namespace hornbook {

struct Reply {
  unsigned status = 200;
  std::string_view type = "application/json";
  std::string body{};
  std::string_view allow{};  // with status 405
};

Reply reply_to(const Program& program, std::string_view method, std::string_view target,
               std::string_view body, const Authorship& author);
Reply error_reply(unsigned status, std::string_view message, std::string_view hint = {},
                  std::string_view code = {});

// The files of frontends/page, built into the program.
const std::map<std::string_view, std::string_view>& page_files();

}  // namespace hornbook
