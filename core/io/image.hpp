#pragma once

#include <cstdint>
#include <vector>

#include "core/plant/plant.hpp"

// The process image: all that passes between the controller and the plant.
namespace cuisine {

using Word = std::uint16_t;
using Words = std::vector<Word>;

inline bool read_bit(const Words& words, BitAddress address) {
  return (static_cast<unsigned>(words[address.word]) >> address.bit & 1U) != 0;
}

inline void write_bit(Words& words, BitAddress address, bool on) {
  const unsigned bit = 1U << address.bit;
  Word& word = words[address.word];
  word = static_cast<Word>(on ? word | bit : word & ~bit);
}

struct Inputs {
  explicit Inputs(const ImageSize& size)
      : digital(size.input_words),
        analog(size.analog_channels),
        counters(size.counters),
        analog_ages(size.analog_channels),
        counter_ages(size.counters) {}

  Words digital;
  Words analog;
  Words counters;

  // What a link adds.

  /// The scans since each was read. A slow line carries measurements in turn.
  Words analog_ages;
  Words counter_ages;
  Millis delay_ms = 0;  ///< From a reading to the outputs that answer it.
  unsigned boots = 0;   ///< Changes when the PLC has started again.
};

}  // namespace cuisine
