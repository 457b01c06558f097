#include "frontends/http/server.hpp"

#include <utility>
// Boost 1.74 uses std::exchange without including the line above.
#include <sys/resource.h>
#include <unistd.h>
#include <atomic>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http.hpp>
#include <ctime>
#include <set>

#include "frontends/http/routes.hpp"
#include "support/interruption.hpp"

namespace hornbook {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using asio::ip::tcp;

constexpr std::size_t kMaxBody = std::size_t{1} << 20U;
constexpr std::size_t kMaxConnections = 256;
constexpr auto kIdle = std::chrono::seconds(10);  // for a whole request, and for a whole reply
constexpr auto kKeptAlive =
    std::chrono::seconds(75);  // Proxies give up sooner, so they never write to a closed one.
constexpr std::size_t kPiece = 16384;
constexpr auto kLinger = std::chrono::seconds(2);
constexpr const char* kPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

std::string_view view(beast::string_view text) { return {text.data(), text.size()}; }

// The program never sets LC_TIME, so the names are English, as HTTP wants them.
std::string http_date() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 40> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &parts))};
}

class Connection;

// All but the site and the pools belongs to the one thread that runs `io`.
struct Shared {
  Hosting site;
  const ServerEvents* events;
  Access access;
  std::size_t room_for_searches;
  bool stopping = false;
  std::set<Connection*> connections{};
  asio::io_context io{1};
  // More than the cores, so that a few long letters or batches share them with the rest, and hold up nobody.
  asio::thread_pool workers{std::max(8U, 2 * std::thread::hardware_concurrency())};
  asio::thread_pool searchers{std::max(1U, std::thread::hardware_concurrency())};
};

// One search's place in the queue.
struct Ticket {
  std::atomic<bool> is_abandoned = false;
  bool is_held = true;
};

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(tcp::socket socket, Shared& shared) : stream_(std::move(socket)), shared_(&shared) {
    shared.connections.insert(this);
  }
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { shared_->connections.erase(this); }

  void read() {
    waiting_since_ = std::chrono::steady_clock::now();
    parser_ = std::make_unique<http::request_parser<http::string_body>>();
    parser_->body_limit(kMaxBody);
    stream_.expires_after(kIdle);
    http::async_read_header(stream_, buffer_, *parser_, then(&Connection::on_header));
  }

  // Never, while an answer is under way.
  std::chrono::steady_clock::time_point waiting_since() const { return waiting_since_; }
  bool is_waiting() const { return waiting_since_ != std::chrono::steady_clock::time_point::max(); }

  void drop() {
    shared_->connections.erase(this);
    stream_.close();
  }

 private:
  using Handler = std::function<void(beast::error_code, std::size_t)>;

  Handler then(void (Connection::*next)(beast::error_code)) {
    return [self = shared_from_this(), next](beast::error_code error, std::size_t /*bytes*/) {
      (self.get()->*next)(error);
    };
  }

  Address address() const {
    return address_of(view(parser_->get().target()), view(parser_->get()[http::field::host]));
  }
  bool has_allowed_origin() const {
    return shared_->access.takes_origin(view(parser_->get()[http::field::origin]));
  }

  // The next request's time starts with its first byte.
  void wait_for_request() {
    if (buffer_.size() != 0) return read();
    waiting_since_ = std::chrono::steady_clock::now();
    stream_.expires_after(kKeptAlive);
    stream_.async_read_some(buffer_.prepare(kPiece),
                            Handler([self = shared_from_this()](beast::error_code error, std::size_t bytes) {
                              self->buffer_.commit(bytes);
                              if (!error) self->read();
                            }));
  }

  void on_header(beast::error_code error) {
    if (error) return refuse(error);
    // Beast 1.74 misses its own limit when the body's start arrives with the header.
    if (parser_->content_length().value_or(0) > kMaxBody) return refuse(http::error::body_limit);
    const auto& request = parser_->get();
    if (!shared_->access.takes_host(address().host)) {
      return send(error_reply(403, "this server does not answer to that host name",
                              "start it with --allow-host NAME"),
                  false);
    }
    if (!beast::iequals(request[http::field::expect], "100-continue")) return read_body({});
    response_ = {http::status::continue_, request.version()};
    http::async_write(stream_, response_, then(&Connection::read_body));
  }

  void read_body(beast::error_code error) {
    if (!error) http::async_read(stream_, buffer_, *parser_, then(&Connection::on_request));
  }

  void on_request(beast::error_code error) {
    if (error) return refuse(error);
    waiting_since_ = std::chrono::steady_clock::time_point::max();
    if (is_search(view(parser_->get().method_string()), address().path)) return start_search();
    work_on(shared_->workers, [this] { return answer(); });
  }

  template <class Work>
  void work_on(asio::thread_pool& pool, Work work) {
    asio::post(pool, [self = shared_from_this(), work, guard = asio::make_work_guard(shared_->io)]() mutable {
      Reply reply = work();
      asio::io_context& io = self->shared_->io;
      asio::post(io, [self = std::move(self), reply = std::move(reply)]() mutable {
        self->end_search();
        self->send(std::move(reply), self->parser_->get().keep_alive());
      });
    });
  }

  void start_search() {
    if (shared_->room_for_searches == 0)
      return send(error_reply(503, "too many searches are under way", "ask again in a moment"),
                  parser_->get().keep_alive());
    --shared_->room_for_searches;
    const auto ticket = ticket_ = std::make_shared<Ticket>();
    // A socket that is readable and has nothing to read has been closed.
    stream_.socket().async_wait(
        tcp::socket::wait_read, [self = shared_from_this(), ticket](beast::error_code error) {
          if (!ticket->is_held || (!error && self->stream_.socket().available(error) != 0)) return;
          ticket->is_abandoned = true;
          self->end_search();
        });
    work_on(shared_->searchers, [this, ticket, since = std::chrono::steady_clock::now()] {
      constexpr int kLeastUrgent = 19;
      setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), kLeastUrgent);
      // A client may also have closed just its own half, so a quick search is finished.
      const bool is_stale =
          ticket->is_abandoned && std::chrono::steady_clock::now() - since > Interruption::kInterval;
      const Interruption interruption([&] { return ticket->is_abandoned.load(); });
      Reply reply = is_stale ? Reply() : answer();
      return is_stale || interruption.has_happened()
                 ? error_reply(503, "the search was stopped, as its client had gone")
                 : reply;
    });
  }

  void end_search() {
    if (!ticket_) return;
    std::exchange(ticket_, nullptr)->is_held = false;
    ++shared_->room_for_searches;
    beast::error_code ignored;
    stream_.socket().cancel(ignored);
  }

  Reply answer() const {
    const auto& request = parser_->get();
    if (request.method() == http::verb::options && has_allowed_origin()) return {.type = "text/plain"};
    try {
      return reply_to(shared_->site, view(request.method_string()), address().path, request.body());
    } catch (const std::exception& error) {
      return error_reply(500, error.what());
    }
  }

  void refuse(beast::error_code error) {
    if (error == http::error::body_limit)
      return send(error_reply(413, "the body is over the limit of 1 MiB"), false);
    if (error == http::error::header_limit)
      return send(error_reply(431, "the header is over the limit of 8 KiB"), false);
    if (error != http::error::end_of_stream &&
        error.category() == http::make_error_code(http::error::bad_method).category()) {
      send(error_reply(400, "this is not a valid HTTP request: " + error.message()), false);
    }
  }

  void send(Reply reply, bool keep_alive) {
    const auto& request = parser_->get();
    if (shared_->events->answered)
      shared_->events->answered(std::to_string(reply.status) + " " + std::string(view(request.target())));
    response_ = {static_cast<http::status>(reply.status), request.version() == 10 ? 10U : 11U,
                 std::move(reply.body)};
    response_.set(http::field::content_type, std::string(reply.type));
    response_.set(http::field::date, http_date());
    add_origin_fields();
    response_.set(http::field::cache_control, "no-store");
    response_.set("Content-Security-Policy", kPolicy);
    response_.set("X-Content-Type-Options", "nosniff");
    if (!reply.allow.empty()) response_.set(http::field::allow, std::string(reply.allow));
    if (!reply.location.empty()) response_.set(http::field::location, reply.location);
    if (reply.status == 503) response_.set(http::field::retry_after, "1");
    response_.keep_alive(keep_alive && !shared_->stopping);
    response_.prepare_payload();
    if (request.method() == http::verb::head) response_.body().clear();
    stream_.expires_after(shared_->stopping ? kLinger : kIdle);
    http::async_write(stream_, response_, then(&Connection::on_sent));
  }

  void add_origin_fields() {
    const auto& request = parser_->get();
    if (!shared_->access.origins.empty()) response_.set(http::field::vary, "Origin");
    if (!has_allowed_origin()) return;
    response_.set(http::field::access_control_allow_origin, request[http::field::origin]);
    if (request.method() != http::verb::options) return;
    response_.set(http::field::access_control_allow_methods, "GET, HEAD, POST");
    response_.set(http::field::access_control_allow_headers, "Content-Type");
    response_.set(http::field::access_control_max_age, "600");
  }

  void on_sent(beast::error_code error) {
    if (error || shared_->stopping) return;
    if (std::exchange(response_, {}).keep_alive()) return wait_for_request();
    waiting_since_ = std::chrono::steady_clock::now();
    stream_.socket().shutdown(tcp::socket::shutdown_send, error);
    stream_.expires_after(kLinger);
    drain({});
  }

  // Closing with unread input resets the connection, and the client might lose the reply that says why.
  void drain(beast::error_code error) {
    buffer_.clear();
    if (!error) stream_.async_read_some(buffer_.prepare(kPiece), then(&Connection::drain));
  }

  beast::tcp_stream stream_;
  Shared* shared_;
  beast::flat_buffer buffer_{2 * kMaxBody};
  std::unique_ptr<http::request_parser<http::string_body>> parser_;
  http::response<http::string_body> response_;
  std::chrono::steady_clock::time_point waiting_since_;
  std::shared_ptr<Ticket> ticket_;  // while it has a search
};

// When the server is full, the connection that has kept it waiting longest makes room.
void accept(tcp::acceptor& acceptor, Shared& shared) {
  acceptor.async_accept([&](beast::error_code error, tcp::socket socket) {
    if (shared.stopping) return;
    if (shared.connections.size() >= kMaxConnections || (error && !shared.connections.empty())) {
      Connection* slowest = *std::ranges::min_element(shared.connections, {}, &Connection::waiting_since);
      if (slowest->is_waiting()) slowest->drop();
    }
    if (!error && shared.connections.size() < kMaxConnections) {
      socket.set_option(tcp::no_delay(true), error);
      std::make_shared<Connection>(std::move(socket), shared)->read();
    }
    accept(acceptor, shared);
  });
}

tcp::acceptor listen(asio::io_context& io, const ServerOptions& options) {
  beast::error_code error;
  const auto address =
      asio::ip::make_address(options.host == "localhost" ? "127.0.0.1" : options.host, error);
  if (error)
    throw InputError({"--host"}, "`" + options.host + "` is not an IP address",
                     "give one of this machine's, or 0.0.0.0 for all");
  try {
    return {io, {address, options.port}};
  } catch (const beast::system_error& failure) {
    throw InputError({},
                     "cannot listen on " + options.host + " port " + std::to_string(options.port) + ": " +
                         failure.code().message(),
                     "choose another with --port");
  }
}

void await_hangup(asio::signal_set& hangups, Shelf& shelf, Shared& shared) {
  hangups.async_wait([&](beast::error_code error, int /*signal*/) {
    if (error || shared.stopping) return;
    try {
      if (shared.site.log != nullptr) shared.site.log->reopen();
    } catch (const InputError& failure) {
      shared.events->log_failed(failure);
    }
    shelf.reload_soon();
    await_hangup(hangups, shelf, shared);
  });
}

}  // namespace

void serve(const ServerOptions& options, const ServerEvents& events) {
  options.access.check();
  Shelf shelf(options.path, options.watch, events.of_bases);
  const auto log = options.log.empty() ? nullptr : std::make_unique<DecisionLog>(options.log);
  Shared shared{{&shelf, log.get(), options.for_author, options.inputs_only},
                &events,
                options.access,
                options.searches};
  tcp::acceptor acceptor = listen(shared.io, options);
  const tcp::endpoint here = acceptor.local_endpoint();
  shared.access.on_loopback = here.address().is_loopback();
  asio::signal_set signals(shared.io, SIGTERM, SIGINT);
  asio::signal_set hangups(shared.io, SIGHUP);
  await_hangup(hangups, shelf, shared);
  signals.async_wait([&](beast::error_code /*error*/, int /*signal*/) {
    shared.stopping = true;
    acceptor.close();
    hangups.cancel();
    for (Connection* connection : std::set(shared.connections)) {
      if (connection->is_waiting()) connection->drop();
    }
  });
  accept(acceptor, shared);
  const std::string host =
      here.address().is_v6() ? "[" + here.address().to_string() + "]" : here.address().to_string();
  events.listening("http://" + host + ":" + std::to_string(here.port()) + "/");
  shared.io.run();
  shared.workers.join();
  shared.searchers.join();
}

}  // namespace hornbook
