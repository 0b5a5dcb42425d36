#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/io/image.hpp"

namespace cuisine::serial {

/// A packet of the TSX-80 link or of the standby link. cuisine-link(5) gives its bytes.
struct Frame {
  static constexpr std::size_t overhead = 8;
  static constexpr std::size_t most_payload = 255;

  char kind = 0;
  Word number = 0;
  std::string payload;

  bool operator==(const Frame&) const = default;
};

std::string encode(const Frame& frame);

/// Finds the frames in a stream of bytes, and skips whatever is not one.
class FrameReader {
 public:
  void feed(std::string_view bytes) { unread_ += bytes; }
  std::optional<Frame> next();
  /// How many stretches of bytes have been skipped.
  std::size_t damaged() const { return damaged_; }

 private:
  std::string unread_;
  std::size_t damaged_ = 0;
  bool skipping_ = false;
};

}  // namespace cuisine::serial
