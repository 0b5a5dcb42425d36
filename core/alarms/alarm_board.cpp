#include "core/alarms/alarm_board.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace cuisine {
namespace {

/// Among alarms of one root, the lowest says most about the cause.
int remoteness(const Alarm& alarm) {
  return alarm.fault_number == 0                                            ? 2
         : alarm.fault_number == static_cast<int>(FaultCode::not_available) ? 1
                                                                            : 0;
}

}  // namespace

std::string Alarm::text() const {
  return fmt::format("{} CH{} {} {}",
                     fault_number != 0 ? fmt::format("FAIL {}", fault_number) : "ALARM", chain,
                     name, words);
}

AlarmBoard::AlarmBoard(const Plant& plant, const Clock& clock, Journal& journal)
    : plant_(plant), clock_(clock), journal_(journal) {
  for (const AlarmInput& input : plant.alarms) {
    declare({.name = input.name,
             .words = input.words,
             .chain = input.chain,
             .priority = input.priority,
             .device = input.device,
             .delay_ms = input.delay_ms});
  }
}

void AlarmBoard::scan(const Signals& signals) {
  auto next = alarms_.begin();
  for (const AlarmInput& input : plant_.alarms) {
    if (!signals.blind()) next->cause = signals.is_on(input.device) == input.when_on;
    ++next;
  }
  for (Alarm& alarm : alarms_) {
    if (alarm.cause == alarm.active) {
      alarm.changing_ms = 0;
      continue;
    }
    alarm.changing_ms += plant_.scan_ms;
    if (alarm.changing_ms >= (alarm.active ? alarm.clear_delay_ms : alarm.delay_ms)) change(alarm);
  }
  if (clock_.elapsed_ms() > carried_until_ms_) carried_over_.clear();
  const auto expired = std::ranges::find_if(
      shelves_, [&](const auto& shelf) { return shelf.second <= clock_.elapsed_ms(); });
  if (expired != shelves_.end()) unshelve(std::string(expired->first));
}

void AlarmBoard::change(Alarm& alarm) {
  alarm.changing_ms = 0;
  alarm.active = alarm.cause;
  if (alarm.active) alarm.raised = clock_.now();
  if (shelved(alarm.name)) return;
  if (alarm.active && std::erase(carried_over_, alarm.name) > 0) return;
  if (alarm.active) {
    sound(alarm);
  } else {
    tell(alarm, fmt::format("NORMAL CH{} {}", alarm.chain, alarm.name));
  }
}

void AlarmBoard::sound(Alarm& alarm) {
  alarm.acknowledged = false;
  tell(alarm, alarm.text());
}

void AlarmBoard::tell(const Alarm& alarm, std::string text) {
  if (alarm.local) {
    journal_.own(std::move(text));
  } else {
    journal_.alarm(std::move(text));
  }
}

void AlarmBoard::follow(const std::vector<const Fault*>& faults) {
  for (Alarm& alarm : faults_) alarm.cause = false;
  for (const Fault* fault : faults) {
    auto known = std::ranges::find_if(faults_, [&](const Alarm& alarm) {
      return alarm.name == fault->subject && alarm.chain == fault->chain &&
             alarm.raised == fault->time && alarm.fault_number == fault->number();
    });
    if (known == faults_.end()) {
      known = faults_.insert(
          known,
          {.name = fault->subject,
           .words = fault->words,
           .chain = fault->chain,
           .priority = 1,
           .device = fault->device,
           .vessel = fault->vessel,
           .root = fault->root,
           .fault_number = fault->number(),
           .local = fault->code == FaultCode::link_lost,
           .active = true,
           .acknowledged = std::erase(carried_over_, fault->subject) > 0 || shelved(fault->subject),
           .raised = fault->time});
    }
    known->cause = true;
  }
  // Only an operator clears a fault, so one that has gone needs no acknowledgement.
  faults_.remove_if([](const Alarm& alarm) { return !alarm.cause; });
}

int AlarmBoard::acknowledge(int chain) {
  int count = 0;
  std::vector<std::string> roots;
  for (const Alarm* alarm : list()) {
    if (alarm->acknowledged || (chain != 0 && alarm->chain != chain)) continue;
    ++count;
    if (!alarm->root.empty()) roots.push_back(alarm->root);
  }
  for_each(*this, [&](Alarm& alarm) {
    if (chain == 0 || alarm.chain == chain || std::ranges::count(roots, alarm.root) > 0)
      alarm.acknowledged = true;
  });
  return count;
}

void AlarmBoard::shelve(const std::string& name, Millis time_ms) {
  if (time_ms == 0) {
    if (shelved(name)) unshelve(name);
    return;
  }
  shelves_[name] = clock_.elapsed_ms() + time_ms;
  for_each(*this,
           [&](Alarm& alarm) { alarm.acknowledged = alarm.acknowledged || alarm.name == name; });
  journal_.alarm(fmt::format("SHELVED {} UNTIL {}", name,
                             WallTime{clock_.now().seconds + time_ms / 1000}.stamp()));
}

void AlarmBoard::unshelve(const std::string& name) {
  shelves_.erase(name);
  journal_.alarm("UNSHELVED " + name);
  for_each(*this, [&](Alarm& alarm) {
    if (alarm.name == name && alarm.active) sound(alarm);
  });
}

std::vector<const Alarm*> AlarmBoard::list() const {
  std::vector<const Alarm*> standing;
  for_each(*this, [&](const Alarm& alarm) {
    if ((alarm.active || !alarm.acknowledged) && !shelved(alarm.name)) standing.push_back(&alarm);
  });
  std::ranges::stable_sort(standing, {}, [](const Alarm* alarm) { return remoteness(*alarm); });
  std::vector<const Alarm*> shown;
  for (const Alarm* alarm : standing) {
    if (alarm->root.empty() || std::ranges::count(shown, alarm->root, &Alarm::root) == 0)
      shown.push_back(alarm);
  }
  std::ranges::stable_sort(shown, {}, [](const Alarm* alarm) {
    return std::tuple(alarm->acknowledged, !alarm->active, alarm->priority, -alarm->raised.seconds);
  });
  return shown;
}

std::vector<std::string> AlarmBoard::acknowledged_names() const {
  std::vector<std::string> names = carried_over_;
  for_each(*this, [&](const Alarm& alarm) {
    if (alarm.active && alarm.acknowledged && !shelved(alarm.name)) names.push_back(alarm.name);
  });
  return names;
}

std::vector<std::string> AlarmBoard::unacknowledged_names() const {
  std::vector<std::string> names;
  for_each(*this, [&](const Alarm& alarm) {
    if (!alarm.acknowledged) names.push_back(alarm.name);
  });
  return names;
}

void AlarmBoard::mirror(const std::vector<std::string>& acknowledged,
                        const std::vector<std::string>& unacknowledged,
                        const std::map<std::string, Millis>& shelves_left_ms) {
  shelves_.clear();
  for (const auto& [name, left_ms] : shelves_left_ms)
    shelves_[name] = clock_.elapsed_ms() + left_ms;
  carried_over_.clear();
  for_each(*this, [&](Alarm& alarm) {
    if (alarm.local) return;
    // One that stands here, and that the master has yet to see, stays as it is.
    if (std::ranges::count(unacknowledged, alarm.name) > 0) {
      alarm.acknowledged = false;
    } else if (!alarm.active || std::ranges::count(acknowledged, alarm.name) > 0) {
      alarm.acknowledged = true;
    }
  });
  // One that the master has seen first is not to sound again when it is raised here.
  for (const Alarm& alarm : alarms_) {
    if (!alarm.local && !alarm.active && std::ranges::count(acknowledged, alarm.name) > 0)
      carried_over_.push_back(alarm.name);
  }
  carried_until_ms_ = clock_.elapsed_ms() + 60'000;
}

void AlarmBoard::restore(std::vector<std::string> acknowledged,
                         const std::map<std::string, Millis>& shelves_left_ms) {
  carried_over_ = std::move(acknowledged);
  // Time enough for the slowest of them to be raised again.
  Millis longest_ms = 0;
  for (const Alarm& alarm : alarms_) {
    if (std::ranges::count(carried_over_, alarm.name) > 0)
      longest_ms = std::max(longest_ms, alarm.delay_ms);
  }
  carried_until_ms_ = clock_.elapsed_ms() + longest_ms + 60'000;
  for (const auto& [name, left_ms] : shelves_left_ms)
    shelves_[name] = clock_.elapsed_ms() + left_ms;
}

bool AlarmBoard::sounding() const {
  const auto shown = list();
  return !shown.empty() && !shown.front()->acknowledged;
}

}  // namespace cuisine
