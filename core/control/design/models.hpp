#pragma once

#include <string>
#include <vector>

namespace cuisine {

using Polynomial = std::vector<double>;

/// A first order with a delay: gain e^(-delay p) / (1 + time_constant p).
struct LagModel {
  double gain = 0;
  double time_constant = 0;
  double delay = 0;
};

/// In rising powers of 1/z. The denominator starts with 1.
struct ZModel {
  Polynomial numerator;
  Polynomial denominator{1};

  /// Its answer to an input, from rest.
  std::vector<double> response(const std::vector<double>& input) const;
};

/// The same behind a hold of zero order, or by the bilinear transform. The polynomials in p start
/// with their highest power. The delay need not be a whole number of periods, except with
/// `bilinear`. Throws a Refusal.
ZModel to_z(Polynomial numerator, Polynomial denominator, double period, double delay = 0,
            bool bilinear = false);

/// The corrector that makes the loop around `process` behave as `wanted`. Throws a Refusal if it
/// would have to know the future, or to cancel what is unstable.
ZModel corrector_for(const ZModel& process, const ZModel& wanted);

struct PidSettings {
  double k = 0;
  double ti = 0;
  double td = 0;
};

/// By internal model control, for a closed loop with this time constant. The PI has Skogestad's
/// bound on the integral time.
PidSettings suggest_pi(const LagModel& model, double closed_loop);
PidSettings suggest_pid(const LagModel& model, double closed_loop);

}  // namespace cuisine
