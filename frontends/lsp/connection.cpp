#include "frontends/lsp/connection.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <sstream>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::string_view kLengthHeader = "content-length:";
constexpr std::size_t kLongestHeader = 4096;

}  // namespace

bool Connection::receive(std::chrono::milliseconds patience) {
  for (pollfd ready{input_, POLLIN, 0};
       !has_ended_ && poll(&ready, 1, waiting_.empty() ? static_cast<int>(patience.count()) : 0) > 0;) {
    read_some();
    while (take_frame()) {
    }
    unread_.erase(0, std::exchange(taken_, 0));
  }
  return !waiting_.empty();
}

void Connection::read_some() {
  std::array<char, std::size_t{1} << 16U> bytes;  // NOLINT(*-member-init): only what is read is used
  const ssize_t count = read(input_, bytes.data(), bytes.size());
  if (count > 0) unread_.append(bytes.data(), static_cast<std::size_t>(count));
  has_ended_ = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
}

// Whatever stands before the next length is passed over, so that one bad message does not spoil the rest.
bool Connection::take_frame() {
  const std::string_view rest = std::string_view(unread_).substr(taken_);
  const auto* const header = std::search(rest.begin(), rest.end(), kLengthHeader.begin(), kLengthHeader.end(),
                                         [](char one, char other) { return lower(one) == other; });
  if (header == rest.end()) {
    taken_ += rest.size() - std::min(rest.size(), kLengthHeader.size());
    return false;
  }
  taken_ += static_cast<std::size_t>(header - rest.begin());
  const std::string_view fields(header + kLengthHeader.size(), rest.end());
  const std::size_t blank = fields.substr(0, kLongestHeader).find("\r\n\r\n");
  if (blank == std::string_view::npos && fields.size() < kLongestHeader) return false;
  const std::string_view digits = trimmed(fields.substr(0, fields.find('\r')));
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), length);
  if (blank == std::string_view::npos || error != std::errc() || end != digits.end() ||
      length > kMaxFileBytes) {
    taken_ += kLengthHeader.size();
    refuse({Json::Kind::Null}, {RpcError::kParseError, "this message has no valid Content-Length"});
    return true;
  }
  const std::string_view body = fields.substr(blank + 4, length);
  if (body.size() < length) return false;
  taken_ = static_cast<std::size_t>(body.end() - unread_.data());
  try {
    waiting_.push_back(JsonText{"message", body}.parse());
  } catch (const InputError& fault) {
    refuse({Json::Kind::Null}, {RpcError::kParseError, fault.diagnostics().front().message});
  }
  return true;
}

Json Connection::take() {
  Json message = std::move(waiting_.front());
  waiting_.pop_front();
  return message;
}

void Connection::send(const Writer& members) {
  std::ostringstream body;
  JsonWriter json(body, 0);
  members(json.begin_object().string("jsonrpc", "2.0"));
  json.end();
  *output_ << "Content-Length: " << body.view().size() << "\r\n\r\n" << body.view() << std::flush;
}

void Connection::reply(const Json& id, const Writer& result) {
  send([&](JsonWriter& json) { result(json.key("id").copy(id).key("result")); });
}

void Connection::refuse(const Json& id, const RpcError& error) {
  send([&](JsonWriter& json) {
    json.key("id")
        .copy(id)
        .begin_object("error")
        .raw("code", std::to_string(error.code))
        .string("message", error.message)
        .end();
  });
}

void Connection::notify(std::string_view method, const Writer& params) {
  send([&](JsonWriter& json) { params(json.string("method", method).key("params")); });
}

std::string Connection::request(std::string_view method, const Writer& params) {
  send([&](JsonWriter& json) {
    json.number("id", ++requests_).string("method", method);
    if (params) params(json.key("params"));
  });
  return std::to_string(requests_);
}

}  // namespace hornbook
