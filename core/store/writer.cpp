#include "core/store/writer.hpp"

#include "core/base/threads.hpp"
#include "core/store/schema.hpp"

namespace cuisine {

using Steady = std::chrono::steady_clock;

Writer::Writer(const std::string& file, const Plant& plant) : database_(file), plant_(plant) {
  prepare_database(database_, file);
  thread_ = start_thread([this] { run(); });
}

Writer::~Writer() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

Archive::Ticket Writer::submit(Changes changes) {
  const std::lock_guard lock(mutex_);
  waiting_.absorb(std::move(changes));
  changed_.notify_all();
  return ++submitted_;
}

bool Writer::failing() const {
  return error_ || (writing_since_ && Steady::now() - *writing_since_ > patience);
}

Archive::Status Writer::status(Archive::Ticket ticket, bool wait) {
  std::unique_lock lock(mutex_);
  if (wait) changed_.wait(lock, [&] { return written_ >= ticket || error_; });
  return written_ >= ticket ? Archive::Status::durable
         : failing()        ? Archive::Status::failing
                            : Archive::Status::pending;
}

std::optional<std::string> Writer::trouble() {
  const std::lock_guard lock(mutex_);
  return failing() ? std::optional(error_.value_or("the disk does not answer")) : std::nullopt;
}

void Writer::run() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return stopping_ || written_ < submitted_; });
    if (written_ == submitted_) return;
    Changes changes = std::exchange(waiting_, {});
    const Archive::Ticket ticket = submitted_;
    const bool last_try = stopping_;
    writing_since_ = Steady::now();
    lock.unlock();
    std::optional<std::string> error = write(changes);
    lock.lock();
    writing_since_.reset();
    error_ = std::move(error);
    if (!error_) written_ = ticket;
    changed_.notify_all();
    if (!error_) continue;
    if (last_try) return;
    changes.absorb(std::move(waiting_));
    waiting_ = std::move(changes);
    changed_.wait_for(lock, std::chrono::seconds(1), [this] { return stopping_; });
  }
}

std::optional<std::string> Writer::write(const Changes& changes) try {
  changes.write(database_, plant_);
  return std::nullopt;
} catch (const DatabaseError& error) {
  return error.what();
}

}  // namespace cuisine
