// JSON-RPC in the framing of the Language Server Protocol. Only the server's own thread uses it.
#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <ostream>

#include "support/json.hpp"

namespace hornbook {

struct RpcError {
  enum Code : std::int32_t {
    kParseError = -32700,
    kInvalidRequest = -32600,
    kMethodNotFound = -32601,
    kInvalidParams = -32602,
    kInternalError = -32603,
    kNotInitialized = -32002,
    kCancelled = -32800,
    kRequestFailed = -32803,
  };

  Code code;
  std::string message;
};

class Connection {
 public:
  using Writer = std::function<void(JsonWriter&)>;  // writes one value

  Connection(int input, std::ostream& output) : input_(input), output_(&output) {}

  // Takes in all that has arrived, and waits that long if it is no whole message. Whether one is waiting.
  bool receive(std::chrono::milliseconds patience);
  bool has_ended() const { return has_ended_; }
  const std::deque<Json>& waiting() const { return waiting_; }
  Json take();

  void reply(const Json& id, const Writer& result);
  void refuse(const Json& id, const RpcError& error);
  void notify(std::string_view method, const Writer& params);
  std::string request(std::string_view method, const Writer& params = {});  // Returns its id.

 private:
  void read_some();
  bool take_frame();
  void send(const Writer& members);

  int input_;
  std::ostream* output_;
  std::string unread_;
  std::size_t taken_ = 0;  // of `unread_`
  std::deque<Json> waiting_;
  bool has_ended_ = false;
  std::size_t requests_ = 0;
};

}  // namespace hornbook
