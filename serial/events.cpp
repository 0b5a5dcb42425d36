#include "serial/events.hpp"

// Boost 1.74 needs this before Asio.
// clang-format off
#include <utility>
// clang-format on

#include <fcntl.h>

#include <array>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

namespace cuisine::serial {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

void post(EventLoop& loop, std::function<void()> work) { asio::post(loop, std::move(work)); }

struct Timer::State {
  asio::steady_timer timer;
  unsigned setting = 0;  ///< Cancelling does not stop a handler that is already due.
};

Timer::Timer(EventLoop& loop) : state_(std::make_shared<State>(State{asio::steady_timer(loop)})) {}

Timer::~Timer() { ++state_->setting; }

void Timer::cancel() { ++state_->setting; }

void Timer::at(Instant time, std::function<void()> work) {
  state_->timer.expires_at(time);
  state_->timer.async_wait(
      [state = state_, setting = ++state_->setting, work = std::move(work)](error_code error) {
        if (!error && setting == state->setting) work();
      });
}

struct Stream::State : std::enable_shared_from_this<State> {
  State(EventLoop& loop, int descriptor) : line(loop, descriptor) {}

  void read() {
    line.async_read_some(asio::buffer(block),
                         [self = shared_from_this()](error_code error, std::size_t count) {
                           if (!self->line.is_open()) return;
                           if (error) return self->end(error);
                           self->handlers.received({self->block.data(), count});
                           if (self->line.is_open()) self->read();
                         });
  }

  void flush() {
    if (!sending.empty() || unsent.empty()) return;
    sending.swap(unsent);
    asio::async_write(line, asio::buffer(sending),
                      [self = shared_from_this()](error_code error, std::size_t /*count*/) {
                        if (!self->line.is_open()) return;
                        if (error) return self->end(error);
                        self->sending.clear();
                        self->flush();
                      });
  }

  void close() {
    error_code ignored;
    line.close(ignored);
  }

  void end(error_code error) {
    close();
    handlers.ended(error == asio::error::eof ? "the other end has gone" : error.message());
  }

  asio::posix::stream_descriptor line;
  Handlers handlers;
  std::size_t most_unsent = 0;
  std::array<char, 16384> block{};
  std::string sending;
  std::string unsent;
};

Stream::Stream(EventLoop& loop, int descriptor, std::size_t most_unsent, Handlers handlers) try
    : state_(std::make_shared<State>(loop, fcntl(descriptor, F_DUPFD_CLOEXEC, 0))) {
  state_->handlers = std::move(handlers);
  state_->most_unsent = most_unsent;
  state_->read();
} catch (const boost::system::system_error& error) {
  throw PortError(error.code().message());
}

Stream::~Stream() { state_->close(); }

void Stream::write(std::string_view bytes) {
  if (!state_->line.is_open() || state_->unsent.size() >= state_->most_unsent) return;
  state_->unsent += bytes;
  state_->flush();
}

struct Connector::State : std::enable_shared_from_this<State> {
  explicit State(EventLoop& loop) : resolver(loop), acceptor(loop), socket(loop), pause(loop) {}

  error_code bind(const tcp::endpoint& endpoint) {
    error_code error;
    acceptor.open(endpoint.protocol(), error);
    if (!error) acceptor.set_option(tcp::acceptor::reuse_address(true), error);
    if (!error) acceptor.bind(endpoint, error);
    if (!error) acceptor.listen(tcp::acceptor::max_listen_connections, error);
    error_code ignored;
    if (error) acceptor.close(ignored);
    if (!error) accept();
    return error;
  }

  void hand_over(tcp::socket taken) const {
    error_code ignored;
    taken.set_option(tcp::no_delay(true), ignored);
    connected(taken.native_handle());
  }

  void accept() {
    acceptor.async_accept([self = shared_from_this()](error_code error, tcp::socket taken) {
      if (!self->gone && !error) self->hand_over(std::move(taken));
      // After an error, such as too many open files, trying again at once would only spin.
      self->pause.expires_after(std::chrono::milliseconds(error ? 100 : 0));
      self->pause.async_wait([self](error_code /*error*/) {
        if (!self->gone) self->accept();
      });
    });
  }

  void dial(const tcp::endpoint& endpoint) {
    socket.async_connect(endpoint, [self = shared_from_this()](error_code error) {
      if (self->gone) return;
      if (error) return self->failed(error.message());
      self->hand_over(std::move(self->socket));
    });
  }

  tcp::resolver resolver;
  tcp::acceptor acceptor;
  tcp::socket socket;
  asio::steady_timer pause;
  Connected connected;
  std::function<void(const std::string&)> failed;
  bool gone = false;
};

Connector::Connector(EventLoop& loop) : state_(std::make_shared<State>(loop)) {}

Connector::~Connector() {
  state_->gone = true;
  error_code ignored;
  state_->acceptor.close(ignored);
  state_->socket.close(ignored);
}

bool Connector::listening() const { return state_->acceptor.is_open(); }

void Connector::listen(const Endpoint& endpoint, Connected connected) {
  state_->connected = std::move(connected);
  error_code error;
  const auto found = state_->resolver.resolve(endpoint.host, std::to_string(endpoint.port), error);
  if (!error) error = state_->bind(*found.begin());
  if (error) throw PortError(error.message());
}

void Connector::listen_or_dial(const Endpoint& endpoint, Connected connected,
                               std::function<void(const std::string& reason)> failed) {
  state_->connected = std::move(connected);
  state_->failed = std::move(failed);
  state_->resolver.async_resolve(
      endpoint.host, std::to_string(endpoint.port),
      [state = state_](error_code error, const tcp::resolver::results_type& found) {
        if (state->gone) return;
        if (error) return state->failed(error.message());
        if (state->bind(*found.begin())) state->dial(*found.begin());
      });
}

}  // namespace cuisine::serial
