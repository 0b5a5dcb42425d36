// Two real engines and a real PLC.

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "serial/port.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/control_room.hpp"
#include "tests/support/rig.hpp"

namespace cuisine::test {
namespace {

/// A serial cable between two devices, which can be cut.
class NullModem {
 public:
  NullModem(const std::string& one, const std::string& two)
      : first_(one), second_(two), thread_([this] { carry(); }) {}
  NullModem(const NullModem&) = delete;
  NullModem& operator=(const NullModem&) = delete;
  ~NullModem() {
    done_ = true;
    thread_.join();
  }

  std::atomic<bool> cut = false;

 private:
  void carry() {
    std::array<pollfd, 2> ends{
        {{first_.descriptor(), POLLIN, 0}, {second_.descriptor(), POLLIN, 0}}};
    std::array<char, 4096> block{};
    while (!done_) {
      poll(ends.data(), ends.size(), 20);
      for (const std::size_t from : {0U, 1U}) {
        if ((ends.at(from).revents & POLLIN) == 0) continue;
        const ssize_t count = read(ends.at(from).fd, block.data(), block.size());
        if (count > 0 && !cut &&
            write(ends.at(1 - from).fd, block.data(), static_cast<std::size_t>(count)) < 0)
          return;
      }
    }
  }

  serial::PseudoDevice first_;
  serial::PseudoDevice second_;
  std::atomic<bool> done_ = false;
  std::thread thread_;
};

double scans_of(const Served& engine) { return figure_after(engine.send("LINK/").out, "SCANS "); }

void let_scans_pass(const Served& engine, double count) {
  const double goal = scans_of(engine) + count;
  eventually([&] { return scans_of(engine) >= goal; }, "the scans to pass");
}

std::string batches_of(const Served& engine) {
  return run_cuisine({"export", "batches", "--state", engine.state}).out;
}

}  // namespace

TEST_CASE("with batches on four chains, the master is killed 20 times", "[long]") {
  const ControlRoom room("tsx80", "150");
  const Arguments pairing{"--peer", "tcp:" + free_port(), "--takeover", "auto"};
  std::array<Served, 2> pair{Served(room.computer(1, pairing)), Served(room.computer(2, pairing))};
  std::size_t master =
      occurrences(await_reply(pair[0], "LINK/", " IN STEP"), "LINKS: MASTER") == 1 ? 0 : 1;
  await_reply(pair.at(1 - master), "LINK/", "STANDBY IN STEP");
  pair.at(master).send("RUNF101S/T1/1/RUNF202S/B1/1/RUNF313S/T3/1/RUNF324S/T4/1/");

  Random random(6);
  for (int round = 0; round < 20; ++round) {
    CAPTURE(round);
    let_scans_pass(pair.at(master), static_cast<double>(5 + random.next() % 200));
    Served& victim = pair.at(std::exchange(master, 1 - master));
    victim.engine->signal(SIGKILL);
    victim.engine->wait_for_exit();
    await_reply(pair.at(master), "LINK/", "LINKS: MASTER");
    victim.start();
    await_reply(victim, "LINK/", "STANDBY IN STEP");
    const std::string accepted =
        await_reply(pair.at(master), "RECOVER/ACCEPT/ACCEPT/ACCEPT/ACCEPT/", "GOES ON");
    REQUIRE(occurrences(accepted, "GOES ON") == 4);
  }

  const Served& last = pair.at(master);
  // The rest is bounded in the plant's minutes, which pass more slowly in an instrumented build.
  std::string restarts;
  for (int minutes = 0; occurrences(batches_of(last), R"("outcome":"done")") < 4; ++minutes) {
    REQUIRE(minutes < 90);
    let_scans_pass(last, 150);
    restarts += last.send("RESTART3/").out;
  }
  CHECK(occurrences(restarts, "GOES ON") == 1);
  eventually([&] { return batches_of(pair[0]) == batches_of(pair[1]); }, "the standby's records");
  CHECK(occurrences(batches_of(last), R"({"batch":)") == 4);
  CHECK(occurrences(batches_of(last), "RECOVERY CH") == 80);
  CHECK_THAT(batches_of(last), !contains("FAIL"));
  Engine shipped(tbm(), {});
  const std::string consumption = run_cuisine({"export", "consumption", "--state", last.state}).out;
  CHECK(consumption ==
        run_cuisine({"export", "consumption", "--state", pair.at(1 - master).state}).out);
  CHECK(figure_after(consumption, R"("product":"CLA2","dosed_kg":)") ==
        Approx(3814).epsilon(0.005));
  using Made = std::tuple<int, int, std::string>;
  for (const Made& made :
       {Made{1, 10, "T1"}, Made{2, 20, "B1"}, Made{3, 31, "T3"}, Made{4, 32, "T4"}}) {
    const std::string wrong = misdosed(
        {.chain = std::get<0>(made), .formula = std::get<1>(made)}, shipped.kitchen(),
        [&](const std::string& product) { return room.true_kg(std::get<2>(made), product); });
    CHECK_THAT(wrong, equals(""));
  }
}

TEST_CASE("neither a cut peer line nor a master that comes back to life makes two writers") {
  const ControlRoom room("modbus-tcp", "20");
  NullModem cable(room.scratch / "peer1", room.scratch / "peer2");
  const Served first(room.computer(1, {"--peer", "serial:" + room.scratch / "peer1" + ":115200"}));
  await_reply(first, "LINK/", "LINKS: MASTER");
  const Served other(room.computer(
      2, {"--peer", "serial:" + room.scratch / "peer2" + ":115200", "--takeover", "auto"}));
  await_reply(other, "LINK/", "STANDBY IN STEP");
  OnTerminal visu(other.attach());
  visu.wait_for("STANDBY IN STEP");

  cable.cut = true;
  first.send("RUNF313S/T3/1/");
  visu.wait_for("STANDBY OUT OF STEP");
  await_reply(first, "LINK/", "MASTER OUT OF STEP");
  CHECK_THAT(other.send("RUNF101S/").out, contains("? THIS IS THE STANDBY"));

  // The old master wakes up in the middle of a dose, which only it knows of.
  eventually([&] { return room.true_kg("A4A", "CLA2") > 100; }, "the dose to be under way");
  first.engine->signal(SIGSTOP);
  visu.wait_for("MASTER OUT OF STEP");
  let_scans_pass(other, 30);
  const double clay_kg = room.true_kg("A4A", "CLA2");
  REQUIRE(clay_kg > 100);
  REQUIRE(clay_kg < 3700);
  first.engine->signal(SIGCONT);
  await_reply(first, "LINK/", "LINKS: STANDBY");
  let_scans_pass(first, 30);
  CHECK(room.true_kg("A4A", "CLA2") == clay_kg);
  CHECK_THAT(other.send("JOURNAL/").out, contains("CHECK EACH BATCH"));

  cable.cut = false;
  visu.wait_for("MASTER IN STEP");
}

TEST_CASE("a computer with another secret is not fed") {
  const ControlRoom room("modbus-tcp", "20");
  const std::string peer = "tcp:" + free_port();
  const std::string secret = room.scratch.write("secret", "not the one that the other has\n");
  std::filesystem::permissions(secret, std::filesystem::perms::owner_read);
  const Served first(room.computer(1, {"--peer", peer}));
  first.send("F77./'MLS/END/");
  {
    const Served stranger(room.computer(2, {"--peer", peer, "--peer-secret", secret}));
    await_reply(stranger, "LINK/", "HAS ANOTHER SECRET");
    CHECK_THAT(stranger.send("STATUS/").out, contains("NO REPORT HAS COME"));
  }
  const Served other(room.computer(2, {"--peer", peer}));
  await_reply(other, "LINK/", "STANDBY IN STEP");
}

}  // namespace cuisine::test
