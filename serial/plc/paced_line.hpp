#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <string>

#include "serial/time.hpp"

namespace cuisine::serial {

/// One direction of a cable: frames come out in their order, at the speed of the line.
class PacedLine {
 public:
  /// More than this waits for no line: it is dropped.
  static constexpr std::size_t most_frames = 1024;

  /// The first byte leaves at `start`, or once the line is free.
  void put(std::string frame, Instant start, Duration byte_time) {
    if (frame.empty() || frames_.size() == most_frames) return;
    start = std::max(start, free_);
    free_ = start + std::ssize(frame) * byte_time;
    frames_.push_back({std::move(frame), start, byte_time});
  }

  /// When the next frame will be through.
  std::optional<Instant> next() const {
    if (frames_.empty()) return std::nullopt;
    const Travelling& first = frames_.front();
    return first.start + std::ssize(first.bytes) * first.byte_time;
  }

  /// The frame of `next`, whole.
  std::string take_frame() {
    std::string frame = std::move(frames_.front().bytes);
    frames_.pop_front();
    return frame;
  }

  /// The bytes that are through, also of a frame that is not.
  std::string take_bytes(Instant now) {
    std::string bytes;
    while (next() && *next() <= now) bytes += take_frame();
    if (frames_.empty() || frames_.front().start >= now) return bytes;
    Travelling& first = frames_.front();
    const auto count = (now - first.start) / first.byte_time;
    bytes += first.bytes.substr(0, static_cast<std::size_t>(count));
    first.bytes.erase(0, static_cast<std::size_t>(count));
    first.start += count * first.byte_time;
    return bytes;
  }

 private:
  struct Travelling {
    std::string bytes;
    Instant start;
    Duration byte_time;
  };

  std::deque<Travelling> frames_;
  Instant free_;
};

}  // namespace cuisine::serial
