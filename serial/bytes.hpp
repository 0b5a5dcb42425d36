#pragma once

#include <string>
#include <string_view>

#include "core/io/image.hpp"

namespace cuisine::serial {

// Bytes are held in strings. Words travel with their high byte first.

inline unsigned byte_at(std::string_view bytes, std::size_t index) {
  return static_cast<unsigned char>(bytes.at(index));
}

inline Word word_at(std::string_view bytes, std::size_t index) {
  return static_cast<Word>(byte_at(bytes, index) << 8U | byte_at(bytes, index + 1));
}

inline void add_byte(std::string& bytes, std::size_t value) {
  bytes += static_cast<char>(value & 0xFFU);
}

inline void add_word(std::string& bytes, std::size_t value) {
  add_byte(bytes, value >> 8U);
  add_byte(bytes, value);
}

inline const unsigned char* octets(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

inline unsigned char* octets(std::string& bytes) {
  return reinterpret_cast<unsigned char*>(bytes.data());
}

}  // namespace cuisine::serial
