#pragma once

#include "core/plant/site.hpp"
#include "core/sequence/program.hpp"

namespace cuisine::sequence {

/// Compiles a source, and adds a mistake for all that it uses and the plant file does not bind.
Compilation compile(const std::string& source, const ProgramWiring& wiring);

}  // namespace cuisine::sequence
