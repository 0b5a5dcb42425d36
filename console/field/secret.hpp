#pragma once

#include <optional>
#include <string>

#include "serial/link_settings.hpp"

namespace cuisine {

/// The secret that the two computers of a pair share: the contents of `file`. Without one, a serial
/// line needs none, and loopback has one that is made for this user. Throws InputError.
std::string peer_secret(const serial::LinkSettings& peer, const std::optional<std::string>& file);

}  // namespace cuisine
