#include "serial/port.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <libserialport.h>
#include <pty.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"

namespace cuisine::serial {
namespace {

void check(sp_return status) {
  if (status == SP_OK) return;
  if (status != SP_ERR_FAIL) throw PortError("not a serial port that takes these settings");
  char* message = sp_last_error_message();
  const std::string reason = message;
  sp_free_error_message(message);
  throw PortError(reason);
}

}  // namespace

PortSettings PortSettings::parse(std::string_view text, int default_baud) {
  constexpr std::array bauds = {110,  150,  300,   600,   1200,  2400,
                                4800, 9600, 19200, 38400, 57600, 115200};
  const std::size_t colon = text.rfind(':');
  const auto baud =
      colon == std::string_view::npos ? std::nullopt : parse_whole(text.substr(colon + 1));
  PortSettings settings{std::string(baud ? text.substr(0, colon) : text),
                        baud.value_or(default_baud)};
  if (settings.device.empty() || std::ranges::count(bauds, settings.baud) == 0) {
    throw InputError(fmt::format(
        "{}: give DEVICE or DEVICE:BAUD, with a standard rate from 110 to 115200", text));
  }
  return settings;
}

Port::Port(const PortSettings& settings) {
  std::error_code error;
  const std::string path = std::filesystem::canonical(settings.device, error).string();
  if (error) throw PortError(error.message());
  if (!std::filesystem::is_character_file(path, error)) throw PortError("not a serial port");
  try {
    // libserialport does not know pseudo-terminals, which stand in for cables in tests and bridges.
    if (path.starts_with("/dev/pts/")) {
      open_pseudo(path);
    } else {
      open_real(path, settings);
    }
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) throw PortError("another program has it");
    // What came before it was opened answers nothing that will be asked.
    tcflush(descriptor_, TCIFLUSH);
  } catch (const PortError&) {
    close();
    throw;
  }
}

void Port::open_real(const std::string& path, const PortSettings& settings) {
  check(sp_get_port_by_name(path.c_str(), &port_));
  check(sp_open(port_, SP_MODE_READ_WRITE));
  check(sp_set_baudrate(port_, settings.baud));
  check(sp_set_bits(port_, 8));
  check(sp_set_parity(port_, settings.parity == 'E'   ? SP_PARITY_EVEN
                             : settings.parity == 'O' ? SP_PARITY_ODD
                                                      : SP_PARITY_NONE));
  check(sp_set_stopbits(port_, 1));
  check(sp_set_flowcontrol(port_, SP_FLOWCONTROL_NONE));
  check(sp_get_port_handle(port_, &descriptor_));
}

void Port::open_pseudo(const std::string& path) {
  descriptor_ = open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  termios modes{};
  if (descriptor_ < 0 || tcgetattr(descriptor_, &modes) != 0) throw PortError(std::strerror(errno));
  cfmakeraw(&modes);
  if (tcsetattr(descriptor_, TCSANOW, &modes) != 0) throw PortError(std::strerror(errno));
}

void Port::close() {
  // Closing waits for unsent bytes, which a line that has stalled would never take.
  if (descriptor_ >= 0 && port_ != nullptr) tcflush(descriptor_, TCOFLUSH);
  if (port_ != nullptr) {
    sp_close(port_);
    sp_free_port(port_);
  } else if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
}

Port::~Port() { close(); }

PseudoDevice::PseudoDevice(std::string device) : device_(std::move(device)) {
  std::error_code error;
  if (std::filesystem::exists(device_, error))
    throw PortError("exists already, and is left as it is");
  termios modes{};
  cfmakeraw(&modes);
  if (openpty(&far_end_, &near_end_, nullptr, &modes, nullptr) != 0)
    throw PortError(std::strerror(errno));
  // The link goes through this process, so that it cannot lead to somebody's terminal once this
  // process is dead and the number has been given out again.
  std::filesystem::remove(device_, error);
  std::filesystem::create_symlink(fmt::format("/proc/{}/fd/{}", getpid(), near_end_), device_,
                                  error);
  if (!error) return;
  close(far_end_);
  close(near_end_);
  throw PortError(error.message());
}

PseudoDevice::~PseudoDevice() {
  unlink(device_.c_str());
  close(far_end_);
  close(near_end_);
}

}  // namespace cuisine::serial
