#pragma once

#include "core/control/control.hpp"

namespace cuisine {

/// These throw a Refusal.
const Sensor& channel_named(const Plant& plant, const std::string& name);
/// It must not be kept beyond the key in hand: its branch may be deleted.
Value value_named(Control& control, const std::string& name);

std::vector<Value> values_of(Control& control, const Sensor& sensor);
std::vector<Value> values_of(Control& control, Branch& branch);
/// Of all channels, those that can be set.
std::vector<Value> channel_settings(Control& control);

/// That of its first measurement, or plain percent.
ChannelCard setpoint_scale(const Plant& plant, const Branch& branch);

/// Whether it is one that gathers data for a model.
bool analyses(const Block& block);

/// "25,00 CM"
std::string print_value(double value, const std::string& unit);

}  // namespace cuisine
