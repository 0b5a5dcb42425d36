#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

struct sp_port;

namespace cuisine::serial {

class PortError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct PortSettings {
  std::string device;
  int baud = 0;
  char parity = 'N';  ///< Or E, or O.

  /// Reads DEVICE[:BAUD]. A device's name may have colons of its own. Throws InputError.
  static PortSettings parse(std::string_view text, int default_baud);
};

/// An open serial line: raw, not blocking, 8 bits, one stop bit, no flow control. No second program
/// that asks can have it meanwhile.
class Port {
 public:
  /// Throws PortError.
  explicit Port(const PortSettings& settings);
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  ~Port();

  int descriptor() const { return descriptor_; }
  bool pseudo() const { return port_ == nullptr; }

 private:
  void open_real(const std::string& path, const PortSettings& settings);
  void open_pseudo(const std::string& path);
  void close();

  sp_port* port_ = nullptr;
  int descriptor_ = -1;
};

/// A pseudo-terminal that stands in for a cable: others open `device`, and this holds the far end.
class PseudoDevice {
 public:
  /// Throws PortError if something other than a dangling link has that name.
  explicit PseudoDevice(std::string device);
  PseudoDevice(const PseudoDevice&) = delete;
  PseudoDevice& operator=(const PseudoDevice&) = delete;
  ~PseudoDevice();

  int descriptor() const { return far_end_; }

 private:
  std::string device_;
  int far_end_ = -1;
  int near_end_ = -1;
};

}  // namespace cuisine::serial
