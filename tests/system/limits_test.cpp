// Each limit of docs/limits.md that no other test passes, and the engine under a service manager.

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/served.hpp"

namespace cuisine::test {
TEST_CASE("a file past a limit is refused, with the limit named") {
  const Scratch scratch;
  const auto complaint = [&](const std::string& command, const std::string& text) {
    const std::string file = scratch.write("file", text);
    const Outcome outcome = run_cuisine(command == "plant" ? Arguments{"plant", "check", file}
                                                           : Arguments{command, file});
    CHECK(outcome.status == 2);
    return outcome.error;
  };
  CHECK_THAT(complaint("replay", std::string((std::size_t{16} << 20U) + 1, ' ')),
             contains("16 MiB"));
  CHECK_THAT(complaint("replay", repeated("H/\n", 200'001)), contains("at most 200000 lines"));
  CHECK_THAT(complaint("replay", "@wait 367d"), contains("at most 366d"));
  CHECK_THAT(complaint("plant", std::string(33, '[')), contains("more than 32 deep"));
  CHECK_THAT(complaint("plant", "[" + repeated("0,", 200'000) + "0]"),
             contains("at most 200000 values"));
  CHECK_THAT(complaint("plant", "{" + repeated("\"{}\":0,", 5001) + "\"x\":0}"),
             contains("at most 5000 members"));
  CHECK_THAT(complaint("plant", "{\"" + std::string(101, 'k') + "\":0}"),
             contains("at most 100 bytes"));
}

TEST_CASE("a flood of keys is obeyed in full, between the scans") {
  const Served served({"--speed", "100"});
  const Outcome flood = served.send("SCANS/" + repeated("C*/", 5000) + "SCANS/");
  CHECK(flood.status == 0);
  const auto scans_at = [&](std::size_t place) { return std::stoi(flood.out.substr(place + 5)); };
  CHECK(scans_at(flood.out.rfind("\nRUN ")) > scans_at(flood.out.find("\nRUN ")));
  CHECK_THAT(served.send(std::string(121, 'H') + "/").out, contains("? MORE THAN 120 CHARACTERS"));
}

TEST_CASE("a scan that could not be run in time is counted") {
  Served served({"--speed", "10"});
  OnTerminal other(
      {"/bin/sh", "-c",
       fmt::format("kill -STOP {0}; sleep 0.5; kill -CONT {0}", served.engine->pid())});
  REQUIRE(other.wait_for_exit() == 0);
  eventually([&] { return served.send("SCANS/").out.find("OVERRUNS 0\n") == std::string::npos; },
             "an overrun");
  CHECK_THAT(served.send("SCANS/").out, contains("OVERRUNS ") && contains("LATE: 99 % WITHIN"));
}

TEST_CASE("the engine tells a service manager that it is ready, alive and stopping") {
  const Scratch scratch;
  const int manager = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  sockaddr_un address{.sun_family = AF_UNIX};
  (scratch / "notify").copy(address.sun_path, sizeof address.sun_path - 1);
  REQUIRE(bind(manager, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
  OnTerminal engine({"NOTIFY_SOCKET=" + scratch / "notify", program_path(), "serve", "--socket",
                     scratch / "s", "--state", scratch / "state"});
  std::string heard;
  const auto hear = [&](const std::string& text) {
    eventually(
        [&] {
          std::array<char, 64> message{};
          if (recv(manager, message.data(), message.size() - 1, MSG_DONTWAIT) > 0)
            heard += std::string(message.data()) + " ";
          return heard.find(text) != std::string::npos;
        },
        text);
  };
  hear("READY=1 WATCHDOG=1 WATCHDOG=1 ");
  engine.signal(SIGTERM);
  hear("STOPPING=1");
  CHECK(engine.wait_for_exit() == 0);
  close(manager);
}

TEST_CASE("a long replay shows its progress, on a terminal only") {
  const Scratch scratch;
  OnTerminal watched({program_path(), "replay", scratch.write("long.replay", "JOFF/\n@wait 300d")});
  watched.wait_for("cuisine: the replay is at ");
  CHECK(run_cuisine({"replay", scratch.write("day.replay", "@wait 12h")}).error.empty());
}

}  // namespace cuisine::test
