#include "console/server/watchdog.hpp"

#include <systemd/sd-daemon.h>

namespace cuisine {

void Watchdog::ready() { sd_notify(0, "READY=1"); }

void Watchdog::stopping() { sd_notify(0, "STOPPING=1"); }

void Watchdog::feed(std::int64_t scans, std::chrono::steady_clock::time_point now) {
  if (scans == scans_ || now < next_) return;
  scans_ = scans;
  next_ = now + std::chrono::seconds(1);
  sd_notify(0, "WATCHDOG=1");
}

}  // namespace cuisine
