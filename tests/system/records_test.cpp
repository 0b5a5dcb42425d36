#include <fmt/core.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "console/client/link.hpp"
#include "core/base/text.hpp"
#include "core/simulator/random.hpp"
#include "core/store/database.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/served.hpp"

namespace cuisine::test {
namespace {

std::string formula_7(const std::string& state, const std::string& format = "lines") {
  return run_cuisine({"formula", "export", "7", "--format", format, "--state", state}).out;
}

/// Types a stream of saves, kills the engine when it has confirmed `count` of them, and adds the
/// confirmed steps to the list.
void kill_while_saving(Served& served, int count, int& next_kg, std::vector<std::string>& saved) {
  EngineLink link(served.socket);
  link.greet({.terminal = wire::sender_name});
  std::string keys;
  for (int i = 0; i < 40; ++i) keys += fmt::format("F07./WATR={}/END/", next_kg + i);
  link.type(keys);
  std::string reply;
  for (int confirmed = 0; confirmed < count;) {
    const wire::Message message = link.receive();
    if (const auto* text = std::get_if<wire::Text>(&message)) reply += text->text;
    for (auto at = reply.find("F07 SAVED"); at != std::string::npos; at = reply.find("F07 SAVED")) {
      saved.push_back(fmt::format("WATR={:04},", next_kg + confirmed++));
      reply.erase(0, at + 1);
    }
  }
  served.engine->signal(SIGKILL);
  REQUIRE(served.engine->wait_for_exit() == 128 + SIGKILL);
  next_kg += 40;
}

}  // namespace

TEST_CASE("killed 50 times, the engine leaves a sound database that has all it confirmed",
          "[long]") {
  Served served({"--speed", "3000"});
  served.send("RUNF493S/DRAIN/99/RUNF494S/DRAIN/99/");
  Random random(5);
  std::vector<std::string> saved;
  int next_kg = 1;
  for (int round = 0; round < 50; ++round) {
    CAPTURE(round);
    eventually(
        [&] {
          return served.send("RECOVER/ACCEPT/ACCEPT/ACCEPT/ACCEPT/").out.find("NO BATCH AWAITS") !=
                 std::string::npos;
        },
        "the recovery");
    kill_while_saving(served, 1 + static_cast<int>(random.next() % 30), next_kg, saved);
    {
      Database database(served.state + "/cuisine.db");
      Statement check = database.prepare("PRAGMA integrity_check");
      CHECK((check.step() && check.text(0) == "ok"));
      std::string stored;
      for (auto rows = database.prepare("SELECT steps FROM formula_versions WHERE number = 7");
           rows.step();) {
        stored += rows.text(0);
      }
      CHECK(std::ranges::all_of(
          saved, [&](const std::string& step) { return stored.find(step) != std::string::npos; }));
      // Each batch that was started has one record, and each that ended is booked once.
      CHECK(database.number("SELECT count(*) FROM batches") ==
            database.number("SELECT count(*) FROM journal WHERE text LIKE 'START%'"));
      CHECK(database.number("SELECT count(*) FROM batches WHERE NOT running") ==
            database.number("SELECT count(*) FROM journal WHERE text LIKE 'END%'"));
      CHECK(database.number("SELECT coalesce(sum(grams), 0) FROM consumption") ==
            database.number("SELECT 1000 * total(json_extract(record, '$.products[0].dosed_kg')) "
                            "FROM batches WHERE NOT running"));
    }
    served.start();
  }
  CHECK(saved.size() > 500);
}

TEST_CASE("after SIGTERM the next engine offers the batch, and finishes it") {
  Served served({"--speed", "1000"});
  const auto shows = [&](const std::string& keys, const std::string& text) {
    eventually([&] { return served.send(keys).out.find(text) != std::string::npos; }, text);
  };
  served.send("F07./WATR=400/'HAL/WATR=100/'CRY</'CRY^/END/RUNF073S/T3/1/");
  shows("F/", "!HALT");
  served.engine->signal(SIGTERM);
  REQUIRE(served.engine->wait_for_exit() == 0);
  served.start();
  shows("RECOVER/ACCEPT/", "T3 F07 GOES ON");
  shows("F/", "!HALT");
  served.send("RESTART3/");
  shows("BATCH/", "DONE");
  const std::string truth = served.send("SIM TRUTH T3/").out;
  CHECK(std::stod(truth.substr(truth.find("WATR=") + 5)) == Approx(500).margin(10));
  const auto batches =
      nlohmann::json::parse(run_cuisine({"export", "batches", "--state", served.state}).out);
  REQUIRE(batches.size() == 1);
  CHECK(batches[0]["products"][0]["target_kg"] == 500);
}

TEST_CASE("a formula is imported whole or not at all, with or without an engine") {
  Served served;
  if (GENERATE(false, true)) {
    served.engine->signal(SIGTERM);
    served.engine->wait_for_exit();
  }
  const auto import = [&](const std::string& bytes) {
    return run_cuisine(
        {"formula", "import", "7", served.scratch.write("f.csv", bytes), "--state", served.state});
  };
  CHECK(import("Glac\xE9\r1;watr;500\r2;\x92mls\r66;soda;4,5\r").out == "F07 SAVED\n");
  const std::string lines = "01 WATR=0500,\n02 'MLS\n66 SODA=04,50\n";
  CHECK(formula_7(served.state) == lines);
  const Outcome refused = import("WATR=1\nSODA=4,555\n");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.error, contains("f.csv:2: "));
  CHECK(formula_7(served.state) == lines);
  for (const char* format : {"listing", "lines", "csv"})
    CHECK_THAT(import(formula_7(served.state, format)).out, contains("UNCHANGED"));
}

TEST_CASE("a backup beside a running engine is a whole state, and overwrites nothing") {
  const Served served;
  served.send("F07./WATR=400/END/");
  std::filesystem::create_directory(served.scratch / "copy");
  const Arguments backup{"backup", served.scratch / "copy/cuisine.db", "--state", served.state};
  CHECK(run_cuisine(backup).status == 0);
  served.send("F07Z/");
  CHECK(run_cuisine(backup).status == 1);
  CHECK(formula_7(served.scratch / "copy") == "01 WATR=0400,\n");
}

}  // namespace cuisine::test
