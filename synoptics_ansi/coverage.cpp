#include <algorithm>

#include "synoptics_ansi/gallery.hpp"

namespace cuisine::synoptics {

std::vector<std::string> Gallery::unshown() const {
  const auto shown = [this](DeviceId device, VesselId vessel) {
    const Fault about{.device = device, .vessel = vessel};
    return std::ranges::any_of(pictures_,
                               [&](const auto& entry) { return entry.second.shows(about); });
  };
  const auto filled = [this](VesselId vessel) {
    return std::ranges::any_of(pictures_, [&](const auto& entry) {
      return std::ranges::count(entry.second.gauges, vessel, &Gauge::vessel) > 0;
    });
  };
  std::vector<std::string> names;
  for (const Vessel& vessel : plant_.vessels) {
    const bool measured = vessel.weight || vessel.level || vessel.temperature || vessel.density;
    if (measured && !shown({}, vessel.id)) names.push_back(vessel.name);
  }
  for (const Device& device : plant_.devices) {
    // A probe shows in its vessel's level or fill, and a speed relay in its drive's speed.
    const bool through_vessel =
        device.kind == Device::Kind::probe && (shown({}, device.vessel) || filled(device.vessel));
    const bool through_drive = std::ranges::any_of(plant_.devices, [&](const Device& drive) {
      return (drive.faster == device.id || drive.slower == device.id) && shown(drive.id, {});
    });
    if (!through_vessel && !through_drive && !shown(device.id, {})) names.push_back(device.name);
  }
  return names;
}

}  // namespace cuisine::synoptics
