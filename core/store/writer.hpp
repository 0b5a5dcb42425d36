#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "core/store/changes.hpp"

namespace cuisine {

/// Writes changes on a thread and a connection of its own, so that no disk can hold the scan. What
/// piles up meanwhile goes into one transaction, and what fails is tried again every second.
class Writer {
 public:
  /// A disk that takes longer than this over one transaction counts as failing.
  static constexpr std::chrono::seconds patience{5};

  Writer(const std::string& file, const Plant& plant);
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  /// Tries once more to write what is waiting.
  ~Writer();

  Archive::Ticket submit(Changes changes);
  Archive::Status status(Archive::Ticket ticket, bool wait);
  /// Why the last try failed, if it did.
  std::optional<std::string> trouble();

 private:
  void run();
  std::optional<std::string> write(const Changes& changes);
  bool failing() const;

  Database database_;
  const Plant& plant_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Changes waiting_;
  Archive::Ticket submitted_ = 0;
  Archive::Ticket written_ = 0;
  std::optional<std::chrono::steady_clock::time_point> writing_since_;
  std::optional<std::string> error_;
  bool stopping_ = false;
  std::jthread thread_;
};

}  // namespace cuisine
