#include "serial/field_links.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

#include "core/base/text.hpp"
#include "core/base/threads.hpp"
#include "serial/carrier.hpp"
#include "serial/modbus_client.hpp"
#include "serial/tsx80.hpp"

namespace cuisine::serial {
namespace {

class Tsx80Link final : public FieldLink {
 public:
  Tsx80Link(EventLoop& loop, const Plant& plant, const LinkSettings& settings)
      : client_(plant, settings.baud()),
        carrier_(loop, settings, {[this](std::string_view bytes) { receive(bytes); }, [] {}}) {}

  void start(const Request& request, Instant /*deadline*/, std::function<void()> done) override {
    done_ = std::move(done);
    carrier_.write(client_.begin(request));
  }

  Reply collect() override {
    done_ = nullptr;
    Reply reply = client_.collect();
    if (!carrier_.open() && !reply.trouble.empty())
      reply.trouble = "IS NOT CONNECTED: " + upper(carrier_.trouble());
    return reply;
  }

 private:
  void receive(std::string_view bytes) {
    client_.receive(bytes);
    if (client_.complete() && done_) std::exchange(done_, nullptr)();
  }

  tsx80::Client client_;
  Carrier carrier_;
  std::function<void()> done_;
};

/// Gives the blocking client a thread, so that not even a name server can hold the scan.
class ModbusLink final : public FieldLink {
 public:
  ModbusLink(EventLoop& loop, const Plant& plant, const LinkSettings& settings, double speed)
      : loop_(loop), client_(plant, settings, speed), thread_(start_thread([this] { run(); })) {}

  ModbusLink(const ModbusLink&) = delete;
  ModbusLink& operator=(const ModbusLink&) = delete;

  ~ModbusLink() override {
    {
      const std::lock_guard lock(mutex_);
      stopping_ = true;
    }
    changed_.notify_one();
    thread_.join();
  }

  void start(const Request& request, Instant deadline, std::function<void()> done) override {
    awaited_ = std::make_shared<Awaited>(Awaited{std::move(done), {.trouble = "DOES NOT ANSWER"}});
    const std::lock_guard lock(mutex_);
    job_ = {request, deadline, awaited_};
    changed_.notify_one();
  }

  Reply collect() override {
    return awaited_ ? std::move(std::exchange(awaited_, nullptr)->reply) : Reply{};
  }

 private:
  struct Awaited {
    std::function<void()> done;
    Reply reply;
  };

  struct Job {
    Request request;
    Instant deadline;
    std::weak_ptr<Awaited> awaited;  ///< Gone once the scan has stopped waiting.
  };

  void run() {
    for (;;) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [this] { return stopping_ || job_; });
      if (stopping_) return;
      const Job job = *std::exchange(job_, std::nullopt);
      lock.unlock();
      // A little early, so that what has been read by then is not lost.
      const Instant deadline = job.deadline - std::chrono::milliseconds(3);
      post(loop_, [weak = job.awaited, reply = client_.exchange(job.request, deadline)] {
        if (const auto awaited = weak.lock()) {
          awaited->reply = reply;
          awaited->done();
        }
      });
    }
  }

  EventLoop& loop_;
  ModbusClient client_;
  std::shared_ptr<Awaited> awaited_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Job> job_;
  bool stopping_ = false;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<FieldLink> open_field_link(EventLoop& loop, const Plant& plant,
                                           const LinkSettings& settings, double speed) {
  if (settings.protocol == LinkSettings::Protocol::tsx80)
    return std::make_unique<Tsx80Link>(loop, plant, settings);
  return std::make_unique<ModbusLink>(loop, plant, settings, speed);
}

}  // namespace cuisine::serial
