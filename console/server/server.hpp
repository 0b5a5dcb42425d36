#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "console/engine.hpp"
#include "console/server/access.hpp"
#include "serial/events.hpp"
#include "serial/port.hpp"

namespace cuisine {

/// What scans an engine that does not simply run its simulator. It works from the server's loop.
class Drive {
 public:
  virtual ~Drive() = default;

  /// Ends the scans, and calls `stopped` once it has done what must be done last.
  virtual void stop(std::function<void()> stopped) = 0;
};

/// Runs an engine in real time and serves its terminals, all on the thread that calls `run`.
class Server {
 public:
  Server(Engine& engine, Access access = {});
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// Opens a Unix socket for this user and the access file's group. Throws a Refusal if another
  /// engine is on it.
  void listen(const std::filesystem::path& socket);
  /// Serves the demonstration's terminal on a connected socket, and stops when it goes.
  void adopt_demo_terminal(int descriptor, const Demonstration& demo);
  void add_printer(const serial::PortSettings& settings);
  void stop_on_signals();

  /// Returns once the engine has been told to stop.
  void run(Drive* drive = nullptr);

  serial::EventLoop& loop();
  /// For a drive: something has changed, which the terminals are to show soon.
  void refresh();

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace cuisine
