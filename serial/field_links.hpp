#pragma once

#include <memory>

#include "serial/events.hpp"
#include "serial/exchange.hpp"

namespace cuisine::serial {

/// Throws InputError if the plant does not fit the link. A device that is missing is no error.
std::unique_ptr<FieldLink> open_field_link(EventLoop& loop, const Plant& plant,
                                           const LinkSettings& settings, double speed);

}  // namespace cuisine::serial
