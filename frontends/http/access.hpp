// Which requests the server takes, and which other sites' pages may read its answers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hornbook {

struct Address {
  std::string_view host;
  std::string path;
};

// A target in absolute form, as proxies send it, overrides the Host header (RFC 9112, 3.2.2).
Address address_of(std::string_view target, std::string_view host_header);

struct Access {
  std::vector<std::string> hosts{};
  std::vector<std::string> origins{};
  bool on_loopback = true;

  // Another site's page can reach a loopback port under its own host name (DNS rebinding), so that is
  // refused.
  bool takes_host(std::string_view host) const;
  bool takes_origin(std::string_view origin) const;
  void check() const;  // throws an InputError for an entry that could never match
};

}  // namespace hornbook
