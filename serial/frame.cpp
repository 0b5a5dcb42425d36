#include "serial/frame.hpp"

#include <boost/crc.hpp>
#include <stdexcept>
#include <utility>

#include "serial/bytes.hpp"

namespace cuisine::serial {
namespace {

constexpr unsigned syn = 0x16;
constexpr std::size_t header_size = 6;

/// The header has a check of its own, so that a damaged length cannot swallow the frames after it.
unsigned header_check(std::string_view header) {
  unsigned sum = 0;
  for (std::size_t i = 0; i + 1 < header_size; ++i) sum += byte_at(header, i);
  return ~sum & 0xFFU;
}

Word crc_of(std::string_view bytes) {
  boost::crc_ccitt_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

}  // namespace

std::string encode(const Frame& frame) {
  if (frame.payload.size() > Frame::most_payload) throw std::length_error("a frame is too long");
  std::string bytes{static_cast<char>(syn), frame.kind};
  add_word(bytes, frame.number);
  add_byte(bytes, frame.payload.size());
  add_byte(bytes, header_check(bytes));
  bytes += frame.payload;
  add_word(bytes, crc_of(bytes));
  return bytes;
}

std::optional<Frame> FrameReader::next() {
  std::string_view rest = unread_;
  std::optional<Frame> found;
  while (!found && rest.size() >= header_size) {
    const std::size_t end = header_size + byte_at(rest, 4);
    const bool headed = byte_at(rest, 0) == syn && byte_at(rest, 5) == header_check(rest);
    if (headed && rest.size() < end + 2) break;
    if (headed && word_at(rest, end) == crc_of(rest.substr(0, end))) {
      found = {rest[1], word_at(rest, 2), std::string(rest.substr(header_size, end - header_size))};
      rest.remove_prefix(end + 2);
      skipping_ = false;
    } else {
      if (!std::exchange(skipping_, true)) ++damaged_;
      rest.remove_prefix(1);
    }
  }
  unread_.erase(0, unread_.size() - rest.size());
  return found;
}

}  // namespace cuisine::serial
