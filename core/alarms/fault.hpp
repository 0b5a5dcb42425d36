#pragma once

#include <string>

#include "core/base/calendar.hpp"
#include "core/plant/plant.hpp"

namespace cuisine {

enum class FaultCode {
  not_available = 50,
  not_empty = 51,
  out_of_tolerance = 52,
  no_flow = 53,
  invalid_measurement = 54,
  link_lost = 55,
  discordance = 56,
};

struct Fault {
  /// In the words of a FAIL 51 that is the formula's doing, and not what an earlier batch left.
  static constexpr const char* no_room = "HAS NO ROOM";

  FaultCode code = FaultCode::discordance;
  std::string subject;  ///< The device, vessel or product.
  std::string words;    ///< What is wrong with it.
  DeviceId device;      ///< What a picture shows in red, if anything.
  VesselId vessel;
  std::string root;  ///< Faults and alarms with the same root have one cause.
  int chain = 0;
  WallTime time;

  int number() const { return static_cast<int>(code); }
  /// "FAIL 56 CH3 PS4 PUMP DID NOT START"
  std::string text() const;

  /// Marks it as following from the level of a vessel, or the loss of that level.
  Fault from_level_of(const Vessel* source) &&;

  static Fault of(FaultCode code, const Device& device, std::string words);
  static Fault of(FaultCode code, const Vessel& vessel, std::string words);
  static Fault of(FaultCode code, const Product& product, std::string words);
};

}  // namespace cuisine
