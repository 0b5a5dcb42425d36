#pragma once

#include "core/drivers/dosing/tuning.hpp"

namespace cuisine {

/// How to reach an amount with a feed that can be switched only between scans.
///
/// A trim, which is a pulse of one scan, gives less than a scan of full flow does, because the feed
/// has no time to run up. So whole scans and trims together reach amounts that neither does alone.
/// Where the PLC has a pulse timer, a trim is shortened to what is missing.
class Pulses {
 public:
  struct Trim {
    double share = 0;   ///< Of a whole one. With 0 there is to be none.
    Millis cut_ms = 0;  ///< When the PLC is to end it. With 0 the next scan does.
  };

  Pulses(const DoseTuning& tuning, double kg_per_s, Millis scan_ms);

  /// False if the feed is not to be trimmed, or a trim would be too coarse. The rest needs true.
  bool fine() const;
  /// Whether this is the scan to stop the feed in, if that would leave `left_kg` to the trims.
  bool best_stop(double left_kg) const;
  /// How many scans to feed for, when there is too little to wait for the instrument.
  int scans_for(double amount_kg) const;
  int trims_for(double missing_kg) const;
  Trim next_trim(double missing_kg) const;
  /// What all the trims together would give.
  double reach_kg() const { return tuning_.most_trims * trim_kg_; }

 private:
  /// The least that a feed should leave to the trims.
  double least_left_kg() const;
  double scans_to_give(double kg) const;
  double whole_counts_kg(double kg) const;
  /// The error after the best number of trims.
  double miss_kg(double left_kg) const;

  const DoseTuning& tuning_;
  Millis scan_ms_;
  double scan_kg_;
  double trim_kg_;
};

}  // namespace cuisine
