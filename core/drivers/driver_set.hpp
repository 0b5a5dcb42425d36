#pragma once

#include <memory>
#include <vector>

#include "core/drivers/driver.hpp"

namespace cuisine {

/// Every driver table of the plant.
class DriverSet {
 public:
  /// Throws InputError for a table that its module cannot run.
  explicit DriverSet(const Process& process);

  /// Dispatches this scan's inputs to the tables.
  void read_inputs();
  /// Runs the tables chain by chain.
  void scan();

  Driver& operator[](TableId id) const { return *drivers_[id]; }
  VesselDriver* of(VesselId vessel) const { return vessel_drivers_[vessel]; }
  /// The table that drives it, if one does.
  TableId owner_of(DeviceId device) const { return output_owners_[device]; }
  /// The table that has a process with that key, or none; and its place among that table's.
  std::pair<Driver*, std::size_t> find_process(const std::string& key) const;
  /// The keys of all tables' processes.
  std::vector<std::string> processes() const;
  /// The outputs of the supply circuits, as an image: those that must not outlast a silent master.
  Words dosing_outputs() const;

  /// In the order of the scan.
  const std::vector<Driver*>& all() const { return order_; }

  template <class Module>
  std::vector<Module*> all_of() const {
    std::vector<Module*> found;
    for (Driver* driver : order_) {
      if (auto* match = dynamic_cast<Module*>(driver)) found.push_back(match);
    }
    return found;
  }

 private:
  friend class TableSetup;

  const Process& process_;
  PerEntry<Table, std::unique_ptr<Driver>> drivers_;
  PerEntry<Vessel, VesselDriver*> vessel_drivers_;
  PerEntry<Device, TableId> output_owners_;
  std::vector<Driver*> order_;
};

}  // namespace cuisine
