#include "core/drivers/dosing/doser.hpp"

#include <algorithm>

namespace cuisine {

void Doser::start(Mass amount) {
  *this = Doser();
  amount_kg_ = amount.kg();
}

void Doser::declare(const std::string& prefix, StateList& state) const {
  state.show(prefix + " PHASE", phase_);
  state.show(prefix + " AMOUNT (KG)", amount_kg_);
  state.show(prefix + " DOSED (KG)", dosed_kg_);
  state.show(prefix + " JOGS", jogs_);
}

void Doser::enter(Phase phase) {
  phase_ = phase;
  in_phase_ms_ = 0;
  steady_readings_ = 0;
  flow_.restart(dosed_kg_);
}

void Doser::observe(double reading_kg) {
  if (phase_ != Phase::taring && verdict_ == Verdict::pending) dosed_kg_ = reading_kg - tare_kg_;
}

void Doser::interrupt() {
  disturbed_ = disturbed_ || phase_ != Phase::taring;
  starved_ = false;
  enter(phase_ == Phase::taring ? Phase::taring : Phase::settling);
}

void Doser::abort() {
  aborting_ = true;
  if (phase_ == Phase::taring) abandon();
  interrupt();
}

bool Doser::step(double reading_kg, bool feed_stopped, const DoseTuning& tuning,
                 DoseTiming timing) {
  if (verdict_ != Verdict::pending) return false;
  const double before_kg = dosed_kg_;
  observe(reading_kg);
  switch (phase_) {
    case Phase::taring:
    case Phase::settling:
      if (phase_ == Phase::taring && feed_stopped) {
        tare_kg_ = reading_kg;
        tared_ = true;
      }
      if (settle(reading_kg, feed_stopped, tuning, timing)) {
        if (phase_ == Phase::taring) tare_kg_ = steady_kg_;
        dosed_kg_ = steady_kg_ - tare_kg_;
        note_result(timing);
        decide(tuning, timing);
      }
      break;
    case Phase::feeding: feed(dosed_kg_ - before_kg, tuning, timing); break;
    case Phase::jogging:
      in_phase_ms_ += timing.step_ms;
      if (in_phase_ms_ >= jog_ms_ || dosed_kg_ >= amount_kg_) enter(Phase::settling);
      break;
  }
  unread_ms_ = 0;
  return phase_ == Phase::feeding || phase_ == Phase::jogging;
}

double Doser::lead_kg(const DoseTuning& tuning, DoseTiming timing) const {
  if (!tuning.learns() || !gauge_.ready())
    return tuning.in_flight_kg + kg_per_s_ * to_seconds(timing.delay_ms);
  const double kg_per_s = std::max(gauge_.kg_per_s(), 0.0);
  const double scale =
      tuning.kg_per_min > 0 ? std::clamp(60 * kg_per_s / tuning.kg_per_min, 0.5, 2.0) : 1;
  // Short enough that a whole number of trims ends within half a trim of the target.
  const double short_s =
      tuning.trims() ? to_seconds(timing.step_ms) * std::max(1 - tuning.pulse_share, 0.0) / 2 : 0;
  return tuning.in_flight_kg * scale + kg_per_s * (to_seconds(timing.delay_ms) + short_s);
}

void Doser::feed(double gained_kg, const DoseTuning& tuning, DoseTiming timing) {
  in_phase_ms_ += timing.step_ms;
  // A rise is believed at once: too high a flow ends the dose early, which a jog can make good.
  const double latest = std::max(gained_kg, 0.0) / to_seconds(unread_ms_ + timing.step_ms);
  kg_per_s_ = std::max(latest, (kg_per_s_ + latest) / 2);
  starved_ = flow_.stalled(dosed_kg_, tuning.least_gain_kg, timing.step_ms, tuning.no_flow_ms);
  // By then the flow has reached the instrument, and is steady.
  if (in_phase_ms_ > tuning.settle_ms) gauge_.add(in_phase_ms_, dosed_kg_);
  const double standing_kg = tuning.learns() && gauge_.ready() ? gauge_.kg() : dosed_kg_;
  if (standing_kg + lead_kg(tuning, timing) >= amount_kg_) enter(Phase::settling);
}

void Doser::note_result(DoseTiming timing) {
  if (trims_ > 0 && lesson_) {
    trimmed_kg_ += dosed_kg_ - before_jog_kg_;
    lesson_->pulse_kg = trimmed_kg_ / trims_;
  } else if (gauge_.ready() && jogs_ == 0 && !lesson_) {
    // The cut-off comes half a scan late on average, which the in-flight amount has to cover.
    const double kg_per_s = gauge_.mean_kg_per_s();
    lesson_ = {60 * kg_per_s, dosed_kg_ - gauge_.kg() +
                                  kg_per_s * to_seconds(timing.step_ms / 2 - timing.delay_ms)};
  }
}

std::optional<DoseLesson> Doser::lesson() const {
  return verdict_ == Verdict::good && !disturbed_ ? lesson_ : std::nullopt;
}

bool Doser::trim_wanted(const DoseTuning& tuning, Millis step_ms) const {
  if (!tuning.trims() || !lesson_ || trims_ >= tuning.most_trims) return false;
  const double pulse_kg = tuning.pulse_share * lesson_->kg_per_min / 60 * to_seconds(step_ms);
  return amount_kg_ - dosed_kg_ > pulse_kg / 2 && pulse_kg < 2 * tuning.tolerance_kg;
}

bool Doser::coast(const DoseTuning& tuning, DoseTiming timing) {
  if (verdict_ != Verdict::pending || (phase_ != Phase::feeding && phase_ != Phase::jogging))
    return false;
  unread_ms_ += timing.step_ms;
  in_phase_ms_ += timing.step_ms;
  const double reckoned_kg = dosed_kg_ + kg_per_s_ * to_seconds(unread_ms_);
  const bool flow_known = in_phase_ms_ - unread_ms_ > tuning.settle_ms;
  const bool stop = phase_ == Phase::jogging
                        ? in_phase_ms_ >= jog_ms_
                        : !flow_known || unread_ms_ > most_unread_scans * timing.step_ms ||
                              reckoned_kg + lead_kg(tuning, timing) >= amount_kg_;
  disturbed_ = disturbed_ || (stop && phase_ == Phase::feeding);
  if (stop) enter(Phase::settling);
  return !stop;
}

bool Doser::settle(double reading_kg, bool feed_stopped, const DoseTuning& tuning,
                   DoseTiming timing) {
  if (!feed_stopped) {
    enter(phase_);
    return false;
  }
  in_phase_ms_ += timing.step_ms;
  const Millis still_ms = in_phase_ms_ - timing.delay_ms;
  // What is in flight lands in the first half. The mean of the second half takes out the noise.
  if (2 * still_ms <= tuning.settle_ms) return false;
  ++steady_readings_;
  steady_kg_ += (reading_kg - steady_kg_) / steady_readings_;
  return still_ms >= tuning.settle_ms;
}

void Doser::decide(const DoseTuning& tuning, DoseTiming timing) {
  const double missing_kg = amount_kg_ - dosed_kg_;
  // However wide the tolerance, a dose is not good while most of it is missing.
  const double allowed_kg =
      jogs_ < most_jogs ? std::min(tuning.tolerance_kg, amount_kg_ / 2) : tuning.tolerance_kg;
  if (aborting_) {
    verdict_ = Verdict::aborted;
  } else if (missing_kg < -tuning.tolerance_kg) {
    verdict_ = Verdict::over_target;
  } else if (missing_kg <= allowed_kg && trim_wanted(tuning, timing.step_ms)) {
    ++trims_;
    jog_ms_ = timing.step_ms;
    before_jog_kg_ = dosed_kg_;
    enter(Phase::jogging);
  } else if (missing_kg <= allowed_kg) {
    verdict_ = Verdict::good;
  } else if (missing_kg > 2 * lead_kg(tuning, timing) + allowed_kg) {
    gauge_ = {};
    enter(Phase::feeding);
  } else if (jogs_ == most_jogs) {
    verdict_ = Verdict::short_of_target;
  } else {
    plan_jog(missing_kg, timing.step_ms);
    enter(Phase::jogging);
  }
}

// The first jog is one scan. Each later one is sized from what the last one gave, to fall a little
// short: product can be added but not taken back. It at most doubles, because a valve gives less
// than its share in a pulse too short to open it fully.
void Doser::plan_jog(double missing_kg, Millis step_ms) {
  const Millis last_scans = jog_ms_ / step_ms;
  const double gained_kg = dosed_kg_ - before_jog_kg_;
  Millis scans = last_scans + 1;
  if (jogs_ > 0 && gained_kg > missing_kg / 50) {
    const double fitting = 0.5 * missing_kg / gained_kg * static_cast<double>(last_scans);
    scans = std::clamp<Millis>(static_cast<Millis>(fitting), 1, 2 * last_scans);
  }
  jog_ms_ = scans * step_ms;
  before_jog_kg_ = dosed_kg_;
  ++jogs_;
}

}  // namespace cuisine
