#include "frontends/http/access.hpp"

#include <algorithm>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

std::string_view without_port(std::string_view host) {
  const std::size_t colon = host.rfind(':');
  if (colon != std::string_view::npos && std::ranges::all_of(host.substr(colon + 1), is_digit))
    host = host.substr(0, colon);
  return host.ends_with('.') ? host.substr(0, host.size() - 1) : host;
}

bool is_loopback(std::string_view host) {
  const bool numeric =
      host.starts_with("127.") && std::ranges::all_of(host, [](char c) { return is_digit(c) || c == '.'; });
  return numeric || host == "[::1]" || is_word(host, "localhost");
}

// As a browser sends it: in lower case, with no slash and no usual port.
std::string plain_origin(std::string_view origin) {
  std::string plain = folded(origin.ends_with('/') ? origin.substr(0, origin.size() - 1) : origin);
  if (plain.ends_with(plain.starts_with("https:") ? ":443" : ":80")) plain.erase(plain.rfind(':'));
  return plain;
}

}  // namespace

Address address_of(std::string_view target, std::string_view host_header) {
  if (!is_word(target.substr(0, 7), "http://") && !is_word(target.substr(0, 8), "https://"))
    return {host_header, std::string(target)};
  target.remove_prefix(target.find("//") + 2);
  const std::string_view host = target.substr(0, target.find_first_of("/?"));
  target.remove_prefix(host.size());
  return {host, (target.starts_with('/') ? "" : "/") + std::string(target)};
}

bool Access::takes_host(std::string_view host) const {
  const auto matches = [&](const std::string& allowed) {
    return folded(without_port(allowed)) == folded(without_port(host));
  };
  return (!on_loopback && hosts.empty()) || is_loopback(without_port(host)) ||
         std::ranges::any_of(hosts, matches);
}

bool Access::takes_origin(std::string_view origin) const {
  const auto matches = [&](const std::string& allowed) {
    return allowed == "*" || plain_origin(allowed) == origin;
  };
  return !origin.empty() && std::ranges::any_of(origins, matches);
}

void Access::check() const {
  for (const std::string& host : hosts) {
    if (host.empty() || host.find_first_of("/*, ") != std::string::npos)
      throw InputError({"--allow-host"}, "`" + host + "` is not a host name",
                       "give one name, such as rules.example.org; repeat the flag for more");
  }
  for (const std::string& origin : origins) {
    const Address address = address_of(origin, {});
    if (origin != "*" && (address.host.empty() || address.path != "/" ||
                          address.host.find_first_of("*, ") != std::string::npos))
      throw InputError({"--allow-origin"}, "`" + origin + "` is not an origin",
                       "give a scheme and a host, such as https://www.example.org, or * for any");
  }
}

}  // namespace hornbook
