// A real engine and a real PLC, as two processes.

#include <csignal>

#include "tests/support/catch.hpp"
#include "tests/support/control_room.hpp"
#include "tests/support/rig.hpp"

namespace cuisine::test {
namespace {

std::string misdosed_f31(const ControlRoom& room) {
  Engine shipped(tbm(), {});
  return misdosed({.chain = 3, .formula = 31}, shipped.kitchen(),
                  [&](const std::string& product) { return room.true_kg("T3", product); });
}

/// Returns what LINK/ says afterwards.
std::string make_f31(const ControlRoom& room) {
  const Served engine(room.computer(1));
  await_reply(engine, "LINK/", "THE OLDEST");
  engine.send("RUNF313S/T3/1/");
  // Each wait is for a part of the batch, so that none needs more than a test's patience.
  for (const char* step : {"22", "34", "56"})
    await_reply(engine, "BATCH1/", std::string("\n") + step + " ");
  await_reply(engine, "RESTART3/", "GOES ON");
  const std::string journal = await_reply(engine, "JOURNAL/", "END CH3 F31");
  CHECK_THAT(journal, !contains("FAIL"));
  CHECK_THAT(misdosed_f31(room), equals(""));
  return engine.send("LINK/").out;
}

}  // namespace

TEST_CASE("F31 is made over the TSX-80 link") { make_f31(ControlRoom("tsx80", "400")); }

TEST_CASE("F31 is made over the TSX-80 link at 4800 baud, with 1 % of the frames corrupted",
          "[long]") {
  const std::string link = make_f31(ControlRoom("tsx80:4800", "400", {"--corrupt", "1"}));
  CHECK(figure_after(link, "FRAMES DAMAGED ") > 80);
}

TEST_CASE("F31 is made over Modbus RTU") { make_f31(ControlRoom("modbus-rtu", "400")); }

TEST_CASE("F31 is made over Modbus TCP") { make_f31(ControlRoom("modbus-tcp", "400")); }

TEST_CASE("an engine waits for a PLC that is missing, loses it, and finds it again", "[long]") {
  const std::string kind = GENERATE("tsx80", "modbus-rtu", "modbus-tcp");
  CAPTURE(kind);
  ControlRoom room(kind, "50");
  room.plc.engine.reset();
  const Served engine(room.computer(1));
  CHECK_THAT(engine.send("SIM/").out, contains("? THIS ENGINE IS ON A LINK"));
  for (int round = 0; round < 2; ++round) {
    await_reply(engine, "ALARMS/", "FAIL 55 CH8 PLC");
    await_reply(engine, "LINK/", "THE PLC IS NOT CONNECTED");
    room.plc.start();
    await_reply(engine, "LINK/", "THE OLDEST");
    room.plc.send("SIM LEVEL X7=0/");
    await_reply(engine, "ALARMS/", "X7.LOW");
    room.plc.engine.reset();
  }
}

TEST_CASE("late replies, echoes and a reboot are never taken for a sound link", "[long]") {
  const std::string kind = GENERATE("tsx80", "modbus-rtu", "modbus-tcp");
  CAPTURE(kind);
  const ControlRoom room(kind, "20");
  const Served engine(room.computer(1));
  await_reply(engine, "LINK/", "THE OLDEST");
  // At this speed the delay is half a second, which is just longer than the engine waits.
  for (const char* keys : {"SIM LINE 1 DELAY=10/", "SIM LINE 1 DROP=100/SIM LINE 1 ECHO/"}) {
    CAPTURE(keys);
    room.plc.send(keys);
    const double scans = figure_after(await_reply(engine, "LINK/", "NO PLC"), "SCANS ");
    eventually(
        [&] {
          const std::string link = engine.send("LINK/").out;
          REQUIRE_THAT(link, contains("NO PLC"));
          return figure_after(link, "SCANS ") > scans + 6;
        },
        "six more scans");
    room.plc.send("SIM LINE 1 SOUND/");
    await_reply(engine, "LINK/", "THE OLDEST");
  }
  const double losses = figure_after(engine.send("LINK/").out, "LINK LOST ");
  room.plc.send("SIM REBOOT/");
  await_reply(engine, "LINK/", fmt::format("LINK LOST {}", losses + 1));
  await_reply(engine, "LINK/", "THE OLDEST");
}

TEST_CASE("a second engine on the master's own port is not obeyed") {
  const auto [kind, words] = GENERATE(
      table<std::string, std::string>({{"tsx80", "ANOTHER PROGRAM HAS IT"},
                                       {"modbus-tcp", "ANOTHER COMPUTER WRITES TO THIS PORT"}}));
  const ControlRoom room(kind, "20");
  const Served first(room.computer(1));
  await_reply(first, "LINK/", "THE OLDEST");
  const Served intruder(room.computer(1));
  intruder.send("RUNF313S/T3/1/");
  await_reply(intruder, "LINK/", words);
  first.send("RUNF202S/B1/1/");
  eventually([&] { return room.true_kg("C1", "WATR") > 100; }, "the first engine's batch");
  CHECK(room.true_kg("A4A", "CLA2") == 0);
  CHECK_THAT(first.send("LINK/").out, contains("LINK LOST 0"));
}

TEST_CASE("a link that cannot be used is refused, with the reason") {
  static const Scratch scratch;
  const std::string secret = scratch.write("secret", "short");
  const auto [arguments, message] = GENERATE_COPY(table<Arguments, std::string>({
      {{"serve", "--io", "profibus:1"}, "a link is tsx80:DEVICE"},
      {{"serve", "--io", "tsx80:x:2400"}, "2400 baud is too slow"},
      {{"serve", "--io", "modbus-rtu:x:4800"}, "4800 baud is too slow"},
      {{"serve", "--io", "modbus-tcp:127.0.0.1:70000"}, "a port from 1 to 65535"},
      {{"serve", "--peer", "tcp:1"}, "--peer needs a PLC"},
      {{"serve", "--io", "tsx80:x", "--peer", "tcp:peer.invalid:1"}, "needs --peer-secret"},
      {{"serve", "--io", "tsx80:x", "--peer", "tcp:1", "--peer-secret", secret}, "at least 16"},
      {{"plc", "--pty", "--link", "tsx80:" + secret}, "exists already, and is left as it is"},
      {{"plc", "--link", "tsx80:a", "--link", "tsx80:b", "--link", "tsx80:c"}, "at most two"},
      {{"plc", "--link", "tsx80:a", "--corrupt", "101"}, "0 to 100"},
  }));
  Arguments command = arguments;
  command.insert(command.end(), {"--state", scratch / "state", "--socket", scratch / "socket"});
  const Outcome outcome = run_cuisine(command);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.error, contains(message));
}

TEST_CASE("the I/O list gives each signal's address in the plant, on the TSX-80 and on Modbus") {
  const std::string list = run_cuisine({"plant", "wiring", "--format", "csv"}).out;
  CHECK_THAT(list, contains("input,\"61,0\",\"235,0\",1,input_registers,\"62,0\",COMPUTER2,"));
  CHECK_THAT(list, contains("analog,33,,1,input_registers,133,A4A.WEIGHT,"));
  CHECK_THAT(list, contains(",PS4,\"pump, dosing\""));
  CHECK(occurrences(list, "\ncounter,") == std::ssize(tbm().meters));
}

}  // namespace cuisine::test
