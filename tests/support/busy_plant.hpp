#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <string>

// For the benchmarks.
namespace cuisine::test {

/// Batches on four chains, with transfers, cookers, a final station and both machine loops.
inline constexpr const char* busy_plant =
    "RUNF101S/T1/9/RUNF202S/B1/9/RUNF323S/T3/9/RUNF324S/T4/9/TRFT1>S3ON/TRFT3>E3ON/TRFT4>E4AON/"
    "SIMLEVELB2=80/NEMOCON/NEMOJON/SIMLEVELE5=50/SIMF4.FEEDON/SIMMACHINE1ON/SIMMACHINE2ON/";

inline long resident_kb(pid_t process) {
  long size = 0;
  long resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> size >> resident;
  return resident * sysconf(_SC_PAGESIZE) / 1024;
}

}  // namespace cuisine::test
