#pragma once

#include <string>
#include <string_view>

#include "serial/port.hpp"

namespace cuisine::serial {

struct Endpoint {
  std::string host;
  int port = 0;

  std::string text() const;
};

/// A link as the command line names it.
struct LinkSettings {
  enum class Protocol { tsx80, modbus, peer };

  Protocol protocol = Protocol::tsx80;
  std::optional<PortSettings> port;  ///< Absent for TCP.
  Endpoint endpoint;
  std::string text;

  /// tsx80:DEVICE[:BAUD], modbus-rtu:DEVICE[:BAUD] or modbus-tcp:HOST:PORT. Throws InputError.
  static LinkSettings of_plc(std::string_view text, char modbus_parity);
  /// serial:DEVICE[:BAUD] or tcp:[HOST:]PORT. Throws InputError.
  static LinkSettings of_peer(std::string_view text);

  /// Zero for TCP.
  int baud() const { return port ? port->baud : 0; }
  bool on_loopback() const;
};

}  // namespace cuisine::serial
