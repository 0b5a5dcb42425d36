#include "core/base/errors.hpp"
#include "core/store/schema.hpp"
#include "tests/support/bench.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace cuisine::test {

TEST_CASE("formulas outlive the engine, cleared ones stay cleared, and old versions are kept") {
  const Scratch scratch;
  Bench(tbm(), {.state = scratch / "state"}).play("F07=F31%50/F07./'HAL/END/F10Z/");
  Bench second_run(tbm(), {.state = scratch / "state"});
  second_run.play(
      "F07/\n@expect 01 'HAL\n@expect 02 CLA2=1907,\nF10/\n@reject CLAY\nF31/\n@expect 20-OCT-82");
  Database database(scratch / "state/cuisine.db");
  CHECK(database.number("PRAGMA user_version") == schema_version);
  CHECK(database.number("SELECT count(*) FROM formula_versions WHERE number IN (7, 10)") == 4);
}

TEST_CASE("a failing disk raises an alarm, production goes on, and nothing is lost once it mends") {
  const Scratch scratch;
  {
    Bench bench(tbm(), {.state = scratch / "state"});
    Database other(scratch / "state/cuisine.db");
    other.execute(
        "CREATE TRIGGER full BEFORE INSERT ON state BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
    bench.play("F07./WATR=100/'CRY</'CRY^/END/\n@expect F07 IS HELD IN MEMORY\n@reject SAVED");
    bench.play("RUNF073S/T3/1/\n@until 1m ALARM CH8 DISK\n@expect DISK IS FULL\n@until 9m END CH3");
    CHECK(other.number("SELECT count(*) FROM batches") == 0);
    other.execute("DROP TRIGGER full");
    eventually([&] { return !bench.engine.store().trouble(); }, "the next attempt");
    bench.play("@until 1m NORMAL CH8 DISK");
  }
  Bench(tbm(), {.state = scratch / "state"})
      .play("F07/\n@expect 01 WATR=0100,\nBATCH/\n@expect 1 CH3 F07 V1 100% T3\n@expect DONE");
}

TEST_CASE("the sample database of each schema opens whole, and its batch can be finished") {
  const Scratch scratch;
  std::filesystem::copy_file(
      source_path("tests/samples/schema-" + std::to_string(GENERATE(range(1, schema_version + 1))) +
                  ".db"),
      std::filesystem::path(scratch.write("state/cuisine.db", "")),
      std::filesystem::copy_options::overwrite_existing);
  Bench bench(tbm(), {.state = scratch / "state"});
  bench.play(R"(
    F07V1/
    @expect 02 CLA2=1907,
    F07/
    @expect 01 'MLS
    P3WATR/
    @expect 30
    QUIT/BATCH 1/
    @expect BATCH 1 CH3 F49 V1 100% DRAIN 14-MAY-84 08.00
    C4/
    @expect NR BATCH 0000 0000 0000 0000 0000 0000 0000 0000 0000 0001
    JOURNAL/
    @expect START CH3 F31 100% T3
    @until 1m RECOVERY CH3 F31
    RECOVER/ACCEPT/
    @until 3h HALT CH3
    RESTART3/
    @until 30m END CH3 F31
    @holds T3 CLA2 3795 3833)");
}

TEST_CASE("a state folder that is not ours to use is refused and left as it is") {
  const Scratch scratch;
  const auto open = [&](const Plant& plant) { Engine(plant, {.state = scratch / "state"}); };
  SECTION("in use") {
    const Bench first(tbm(), {.state = scratch / "state"});
    CHECK_THROWS_WITH(open(tbm()), contains("another engine"));
  }
  SECTION("newer") {
    open(tbm());
    Database(scratch / "state/cuisine.db").execute("PRAGMA user_version = 99");
    CHECK_THROWS_WITH(open(tbm()), contains("written by a newer cuisine (schema 99"));
  }
  SECTION("another program's") {
    scratch.write("state/cuisine.db", "");
    Database(scratch / "state/cuisine.db").execute("CREATE TABLE recipes (name)");
    CHECK_THROWS_WITH(open(tbm()), contains("not a cuisine database"));
  }
  SECTION("not a database") {
    scratch.write("state/cuisine.db", std::string(4096, 'x'));
    CHECK_THROWS_AS(open(tbm()), InputError);
  }
  SECTION("another plant's") {
    open(tbm());
    CHECK_THROWS_WITH(open(annex()), contains("holds the records of another plant, tbm"));
    CHECK_NOTHROW(open(tbm()));
  }
}

TEST_CASE("a formula file that was changed and not imported is named at each start") {
  const Scratch scratch;
  const Plant plant = load_plant(scratch.write("plant.json", edited_annex({})));
  const auto start = [&](const std::string& keys = "") {
    return Bench(plant, {.state = scratch / "state"}).play(keys + "\n@wait 1s\nJOURNAL/");
  };
  std::filesystem::create_directory(scratch / "formulas");
  scratch.write("formulas/F01.txt", "WATR=360\n'CRY<\n'CRY^\n");
  CHECK_THAT(start("F01./WATR=90/END/"), contains("F01 SAVED") && !contains("RESTART"));
  // The file is now an older version, which is no surprise to anyone.
  CHECK_THAT(start(), !contains("RESTART"));

  const std::string note = ".txt HAS CHANGED, AND IS NOT USED UNTIL IMPORTED";
  SECTION("other steps") {
    scratch.write("formulas/F01.txt", "WATR=200\n'CRY<\n'CRY^\n");
    CHECK_THAT(start("F01/"), contains("RESTART FILE F01" + note) && contains("01 WATR=0090,"));
  }
  SECTION("a new file") {
    scratch.write("formulas/F02.txt", "WATR=200\n'CRY<\n'CRY^\n");
    CHECK_THAT(start(), contains("RESTART FILE F02" + note) && !contains("FILE F01"));
  }
  SECTION("one that cannot be read is a mistake in the plant") {
    scratch.write("formulas/F01.txt", "WATR=much\n");
    CHECK_THROWS_WITH(start(), contains("F01.txt:1: MUCH IS NOT A FIGURE"));
  }
}

TEST_CASE("a formula that no longer fits the plant is kept and refused, until it is mended") {
  const Scratch scratch;
  const EngineOptions stored{.state = scratch / "state"};
  {
    Bench before(annex(), stored);
    before.write(1, "WATR=360 'CRY< 'CRY^");
    before.write(2, "STAR=50 'CRY< 'CRY^");
  }
  const Edits narrower{{R"("WATR": {"format": "0000,")", R"("WATR": {"format": "00,00")"}};
  const Plant changed = load_plant(scratch.write("plant.json", edited_annex(narrower)));
  Edits renamed = narrower;
  renamed.emplace_back(R"("name": "annex")", R"("name": "dairy")");
  const Plant other = load_plant(scratch.write("other.json", edited_annex(renamed)));
  CHECK_THROWS_WITH(Bench(other, stored), contains("the records of another plant, annex"));

  Bench bench(changed, stored);
  const std::string complaint = "F01 NO LONGER FITS THE PLANT: 0360, DOES NOT FIT";
  CHECK_THAT(bench.play("@wait 1s\nJOURNAL/"),
             contains("RESTART " + complaint) && !contains("F02"));
  for (const char* key : {"RUNF011S/", "RUNF011%/", "CHECK F01 1/", "F03=F01/", "F01=V1/"})
    CHECK_THAT(bench.play(key), contains("? " + complaint));
  CHECK_THAT(bench.play("F01/"), contains(complaint) && contains("01 WATR=0360,"));
  CHECK_THAT(bench.play("F01./WATR=90/'CRY</'CRY^/END/"), contains("F01 SAVED"));
  CHECK_THAT(bench.play("F01V/"), contains("SET 01 02 03") && contains("NO LONGER FITS"));
  CHECK_THAT(bench.play("F01V1/"), contains("01 WATR=0360,"));
  bench.play("RUNF011S/T1/1/\n@until 1h END CH1 F01");
}

}  // namespace cuisine::test
