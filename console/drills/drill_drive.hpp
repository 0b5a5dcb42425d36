#pragma once

#include "console/drills/exercise.hpp"
#include "console/server/server.hpp"
#include "core/dialog/terminal.hpp"

namespace cuisine {

/// Runs a drill in real time: at `speed` while all is well, and at the clock's while it is not.
class DrillDrive final : public Drive {
 public:
  DrillDrive(Server& server, Exercise& exercise, double speed, std::function<Page()> debrief)
      : server_(server),
        exercise_(exercise),
        speed_(speed),
        debrief_(std::move(debrief)),
        timer_(server.loop()) {
    // Time stands still until the briefing has been read, which any key says.
    timer_.at(serial::now(), [this] { await_start(); });
  }

  void stop(std::function<void()> stopped) override {
    timer_.cancel();
    stopped();
  }

 private:
  static constexpr std::chrono::milliseconds look_period{100};

  Desk& desk() { return exercise_.engine().desk(); }

  void await_start() {
    server_.refresh();
    due_ = serial::now();
    if (desk().keys_typed > 1) return scan();
    timer_.at(due_ + look_period, [this] { await_start(); });
  }

  void scan() {
    const bool was_over = exercise_.score().finished;
    exercise_.scan();
    if (exercise_.score().finished && !was_over) {
      desk().drill = [page = debrief_()] { return page; };
      if (Terminal* trainee = desk().numbered(1)) trainee->show(View::live(desk().drill));
    }
    desk().speed = exercise_.held() || exercise_.score().finished ? std::min(speed_, 1.0) : speed_;
    const auto period =
        serial::real_time(static_cast<double>(exercise_.engine().plant().scan_ms), desk().speed);
    due_ = std::max(due_, serial::now() - period) + period;
    timer_.at(due_, [this] { scan(); });
    server_.refresh();
  }

  Server& server_;
  Exercise& exercise_;
  double speed_;
  std::function<Page()> debrief_;
  serial::Timer timer_;
  serial::Instant due_;
};

}  // namespace cuisine
