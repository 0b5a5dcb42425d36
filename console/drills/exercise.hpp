#pragma once

#include "console/drills/drill.hpp"
#include "console/drills/stage.hpp"

namespace cuisine {

/// How a drill went. Times are the plant's.
struct Score {
  std::optional<Millis> noticed_ms;  ///< From the first sign to the first acknowledgement or key.
  Millis held_ms = 0;                ///< In all, that a batch was held or the plant had no master.
  Millis masterless_ms = 0;
  Millis total_ms = 0;
  int made = 0;
  int cancelled = 0;
  double lost_kg = 0;  ///< In cancelled batches, down the drain and on the floor.
  bool finished = false;
};

/// A drill under way. It is over once the trouble has come and no batch is left to make.
class Exercise {
 public:
  enum class Player { trainee, model, nobody_and_no_trouble };

  /// Plays what comes before the trainee sits down.
  Exercise(const Plant& plant, const Drill& drill, std::uint64_t seed, Player player);

  void scan();
  /// Scans until it is over, or has lasted a day.
  const Score& finish();

  Engine& engine() { return stage_.engine(); }
  /// Whether something waits for the trainee.
  bool held();
  const Score& score() const { return score_; }

 private:
  /// Plays a script as time passes.
  struct Cursor {
    const Script* script = nullptr;
    std::size_t next = 0;
    Millis waiting_ms = 0;

    bool over() const { return next == script->lines.size() && waiting_ms <= 0; }
  };

  void play(Cursor& cursor, Engine& at);
  void keep_score();

  const Plant& plant_;
  Stage stage_;
  Player player_;
  Cursor trouble_;
  Cursor solution_;
  Score score_;
  std::optional<Millis> first_sign_ms_;
};

Page briefing(const Drill& drill);
/// Beside what the drill's own solution achieves, and a shift without the trouble.
Page debriefing(const Plant& plant, const Drill& drill, std::uint64_t seed,
                const std::optional<Score>& trainee);

}  // namespace cuisine
