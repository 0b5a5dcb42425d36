#include "core/drivers/driver_set.hpp"

#include <algorithm>
#include <set>

#include "core/drivers/modules.hpp"
#include "core/drivers/table_setup.hpp"

namespace cuisine {
namespace {

const Module& module_of(const Table& table) {
  const Node& name = Fields(table.settings).required("module");
  std::vector<std::string> names;
  for (const Module& module : modules()) {
    if (name.as_text() == module.name) return module;
    names.emplace_back(module.name);
  }
  refuse_name(name, "module", name.text, std::move(names));
}

}  // namespace

DriverSet::DriverSet(const Process& process)
    : process_(process),
      drivers_(process.plant.tables),
      vessel_drivers_(process.plant.vessels),
      output_owners_(process.plant.devices) {
  std::vector<std::pair<const Module*, const Table*>> pending;
  for (const Table& table : process.plant.tables) pending.emplace_back(&module_of(table), &table);
  std::ranges::sort(pending);
  std::set<std::string> keys;
  for (const auto& [module, table] : pending) {
    TableSetup setup(process, *this, *table);
    drivers_[table->id] = module->make(setup);
    setup.fields().finish();
    for (const std::string& key : drivers_[table->id]->processes()) {
      if (!keys.insert(key).second) table->settings.fail("another table has the key " + key);
    }
    order_.push_back(drivers_[table->id].get());
  }
  std::ranges::stable_sort(order_, {}, &Driver::chain);
}

std::pair<Driver*, std::size_t> DriverSet::find_process(const std::string& key) const {
  for (Driver* driver : order_) {
    const std::vector<std::string> keys = driver->processes();
    if (const auto found = std::ranges::find(keys, key); found != keys.end())
      return {driver, static_cast<std::size_t>(found - keys.begin())};
  }
  return {};
}

std::vector<std::string> DriverSet::processes() const {
  std::vector<std::string> keys;
  for (const Driver* driver : order_) {
    for (std::string& key : driver->processes()) keys.push_back(std::move(key));
  }
  return keys;
}

Words DriverSet::dosing_outputs() const {
  Words mask(process_.plant.image.output_words);
  for (const Device& device : process_.plant.devices) {
    const TableId owner = output_owners_[device.id];
    if (owner && drivers_[owner]->doses()) write_bit(mask, *device.output, true);
  }
  return mask;
}

void DriverSet::read_inputs() {
  if (!process_.signals.digital_inputs_changed()) return;
  for (Driver* driver : order_) driver->read_inputs();
}

void DriverSet::scan() {
  // Most of a table's time goes on fetching it from memory, so that is begun a few tables ahead.
  constexpr std::size_t ahead = 4;
  for (std::size_t i = 0; i < order_.size(); ++i) {
    if (i + ahead < order_.size()) order_[i + ahead]->prefetch();
    order_[i]->scan();
  }
}

}  // namespace cuisine
