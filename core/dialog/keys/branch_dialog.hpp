#pragma once

#include "core/dialog/key.hpp"

namespace cuisine {

/// Defines a branch by question and answer, and then puts it into service, in AR.
void define_branch(const Call& call, bool temporary);

}  // namespace cuisine
