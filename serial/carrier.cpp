#include "serial/carrier.hpp"

namespace cuisine::serial {
namespace {

using namespace std::chrono_literals;

constexpr auto retry_period = 200ms;
/// A host that says nothing at all is given this long.
constexpr auto dialling_limit = 3s;
/// What a serial line could not send in a few scans is out of date.
constexpr std::size_t most_unsent_serial = 2048;
constexpr std::size_t most_unsent_tcp = std::size_t{1} << 20U;

}  // namespace

Carrier::Carrier(EventLoop& loop, LinkSettings settings, Handlers handlers)
    : loop_(loop), settings_(std::move(settings)), handlers_(std::move(handlers)), retry_(loop) {
  retry_.at(now(), [this] { try_now(); });
}

void Carrier::try_later() {
  retry_.at(now() + retry_period, [this] { try_now(); });
}

void Carrier::try_now() {
  if (open() || (connector_ && connector_->listening())) return;
  if (!settings_.port) {
    retry_.at(now() + dialling_limit, [this] { try_now(); });
    connector_.emplace(loop_).listen_or_dial(
        settings_.endpoint, [this](int descriptor) { adopt(descriptor); },
        [this](const std::string& reason) { hang_up(reason); });
    return;
  }
  try {
    adopt(port_.emplace(*settings_.port).descriptor());
  } catch (const PortError& error) {
    hang_up(error.what());
  }
}

void Carrier::adopt(int descriptor) {
  // A second caller does not displace the first.
  if (open()) return;
  try {
    stream_.emplace(loop_, descriptor, port_ ? most_unsent_serial : most_unsent_tcp,
                    Stream::Handlers{handlers_.received,
                                     [this](const std::string& reason) { hang_up(reason); }});
  } catch (const PortError& error) {
    return hang_up(error.what());
  }
  handlers_.changed();
}

void Carrier::write(std::string_view bytes) {
  if (stream_ && !bytes.empty()) stream_->write(bytes);
}

void Carrier::hang_up(const std::string& reason) {
  const bool was_open = open();
  trouble_ = reason;
  stream_.reset();
  port_.reset();
  try_later();
  if (was_open) handlers_.changed();
}

}  // namespace cuisine::serial
