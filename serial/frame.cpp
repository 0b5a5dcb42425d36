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

enum class Start { nothing, part, whole };

Start start_of(std::string_view bytes) {
  if (bytes.size() < header_size) return Start::part;
  if (byte_at(bytes, 0) != syn || byte_at(bytes, 5) != header_check(bytes)) return Start::nothing;
  const std::size_t end = header_size + byte_at(bytes, 4);
  if (bytes.size() < end + 2) return Start::part;
  return word_at(bytes, end) == crc_of(bytes.substr(0, end)) ? Start::whole : Start::nothing;
}

bool holds_frame(std::string_view bytes) {
  for (; !bytes.empty(); bytes.remove_prefix(1)) {
    if (start_of(bytes) == Start::whole) return true;
  }
  return false;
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
  while (!found) {
    const Start start = start_of(rest);
    // The remains of a damaged frame can look like the start of a long one.
    if (start == Start::part && !(skipping_ && holds_frame(rest))) break;
    if (start == Start::whole) {
      found = {rest[1], word_at(rest, 2), std::string(rest.substr(header_size, byte_at(rest, 4)))};
      rest.remove_prefix(Frame::overhead + found->payload.size());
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
