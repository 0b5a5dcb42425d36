#pragma once

#include <fmt/core.h>

#include <array>

#include "core/base/text.hpp"
#include "tests/support/served.hpp"

namespace cuisine::test {

/// Asks until the reply to the keys has the text.
inline std::string await_reply(const Served& served, const std::string& keys,
                               const std::string& text) {
  std::string reply;
  try {
    eventually([&] { return (reply = served.send(keys).out).find(text) != std::string::npos; },
               text);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(error.what() + ("; the last reply:\n" + reply) +
                             served.send("LINK/JOURNAL/").out);
  }
  return reply;
}

/// The figure that follows the text, or zero if the text is not there.
inline double figure_after(const std::string& reply, const std::string& text) {
  const std::size_t at = reply.find(text);
  return at == std::string::npos ? 0 : std::stod(reply.substr(at + text.size()));
}

/// A real `cuisine plc`, and real engines on its ports.
class ControlRoom {
 public:
  /// `kind` is "modbus-tcp", or a serial scheme with an optional ":BAUD".
  ControlRoom(const std::string& kind, std::string speed, Arguments plc_options = {})
      : links{link_of(kind, "line1"), link_of(kind, "line2")},
        speed_(std::move(speed)),
        plc(plc_arguments(std::move(plc_options)), "plc") {}

  /// For a Served that is to be computer 1 or 2.
  Arguments computer(std::size_t number, Arguments more = {}) const {
    more.insert(more.end(), {"--io", links.at(number - 1), "--speed", speed_});
    return more;
  }

  double true_kg(const std::string& vessel, const std::string& product) const {
    return figure_after(plc.send("SIM TRUTH " + vessel + "/").out, " " + product + "=");
  }

  Scratch scratch;
  std::array<std::string, 2> links;

 private:
  std::string link_of(const std::string& kind, const std::string& device) const {
    if (kind == "modbus-tcp") return "modbus-tcp:127.0.0.1:" + free_port();
    Arguments parts = split(kind, ':');
    parts.insert(parts.begin() + 1, scratch / device);
    return join(parts, ":");
  }

  Arguments plc_arguments(Arguments more) const {
    more.insert(more.end(), {"--pty", "--link", links[0], "--link", links[1], "--speed", speed_});
    return more;
  }

  std::string speed_;

 public:
  Served plc;
};

}  // namespace cuisine::test
