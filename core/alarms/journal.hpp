#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/alarms/fault.hpp"
#include "core/base/calendar.hpp"

namespace cuisine {

struct JournalLine {
  enum class Kind { fault, progress };  ///< The "F" journal, which has the alarms too, and the "S".

  Kind kind = Kind::progress;
  WallTime time;
  std::string text;
  std::optional<Fault> fault;
  std::vector<std::string> report;  ///< Lines that paper prints after it.

  std::string stamped() const { return time.stamp() + " " + text; }
};

/// Where journal lines outlive the engine.
class JournalArchive {
 public:
  virtual ~JournalArchive() = default;
  /// The last lines that were kept, the oldest first.
  virtual std::vector<JournalLine> latest_lines(std::size_t count) = 0;
  virtual void append(const JournalLine& line) = 0;
};

class Journal {
 public:
  static constexpr std::size_t tail_length = 1000;

  Journal(const Clock& clock, JournalArchive& archive) : clock_(clock), archive_(archive) {
    for (JournalLine& line : archive.latest_lines(tail_length)) tail_.push_back(std::move(line));
  }

  void progress(std::string text) { add({Kind::progress, clock_.now(), std::move(text), {}}); }
  void alarm(std::string text) { add({Kind::fault, clock_.now(), std::move(text), {}}); }

  void print_report(std::string text, std::vector<std::string> lines) {
    add({Kind::progress, clock_.now(), std::move(text), {}, std::move(lines)});
  }

  /// Returns the fault with its chain and time filled in.
  Fault report(Fault fault, int chain) {
    fault.chain = chain;
    fault.time = clock_.now();
    add({Kind::fault, fault.time, fault.text(), fault});
    return fault;
  }

  /// On a standby, what its own tables have to say is dropped, and the master's lines are relayed.
  bool muted = false;
  void relay(JournalLine line) { write(std::move(line)); }
  /// These two are for the news of this computer itself, which is never muted.
  void own(std::string text) { write({Kind::fault, clock_.now(), std::move(text), {}}); }
  Fault report_own(Fault fault, int chain) {
    const bool was_muted = std::exchange(muted, false);
    fault = report(std::move(fault), chain);
    muted = was_muted;
    return fault;
  }

  /// What has happened since the last call, which is made after every scan and every key.
  std::vector<JournalLine> take() { return std::exchange(fresh_, {}); }
  /// The latest last.
  const std::deque<JournalLine>& tail() const { return tail_; }

 private:
  using Kind = JournalLine::Kind;

  void add(JournalLine line) {
    if (!muted) write(std::move(line));
  }

  void write(JournalLine line) {
    archive_.append(line);
    tail_.push_back(line);
    if (tail_.size() > tail_length) tail_.pop_front();
    fresh_.push_back(std::move(line));
  }

  const Clock& clock_;
  JournalArchive& archive_;
  std::vector<JournalLine> fresh_;
  std::deque<JournalLine> tail_;
};

}  // namespace cuisine
