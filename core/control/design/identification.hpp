#pragma once

#include <optional>

#include "core/control/block.hpp"
#include "core/control/design/models.hpp"

namespace cuisine {

/// A process's input and output. The input is taken to hold from each time to the next.
struct Recording {
  std::vector<double> time;
  std::vector<double> input;
  std::vector<double> output;
};

/// How well a model's simulated output follows the measured one.
struct Fit {
  std::vector<double> output;
  double percent = 0;  ///< 100 (1 - |error| / |output less its mean|)
  double rms = 0;
};

// These are the model method: a model is run beside the recording, and its parameters are moved
// until the two agree as well as they can. They fit the first `rows` of it, and judge the rest if
// there is any. They throw a Refusal for data that cannot tell.

struct LagFit {
  LagModel model;
  Fit fit;
};

LagFit fit_lag(const Recording& data, std::size_t rows);

struct SecondOrderFit {
  ZModel model;  ///< Two poles, two input terms and a delay, between deviations from the means.
  std::size_t delay_samples = 0;
  Fit fit;
};

/// Nothing if the times are not evenly spaced.
std::optional<SecondOrderFit> fit_second_order(const Recording& data, std::size_t rows);

/// What an analysing block has gathered. From a correlator that is the step response: the sum of
/// the cross-correlation with its sequence, which is the impulse response.
Recording recording_of(const Block& block, double period_s);

}  // namespace cuisine
