#include "console/drills/exercise.hpp"
#include "core/base/text.hpp"
#include "core/dialog/paper.hpp"
#include "core/dialog/terminal.hpp"
#include "tests/support/bench.hpp"
#include "tests/support/catch.hpp"

namespace cuisine::test {

TEST_CASE("each shipped drill waits for its trainee, and its solution loses nothing") {
  REQUIRE(drill_names(tbm()).size() >= 3);
  for (const std::string& name : drill_names(tbm())) {
    CAPTURE(name);
    const Drill drill = load_drill(name, tbm());
    const Score calm = Exercise(tbm(), drill, 1, Exercise::Player::nobody_and_no_trouble).finish();
    const Score model = Exercise(tbm(), drill, 1, Exercise::Player::model).finish();
    CHECK((calm.finished && calm.held_ms == 0));
    CHECK((model.finished && model.made == calm.made && model.cancelled == 0));
    CHECK((model.held_ms > 20 * second && model.held_ms < minute));
    CHECK(model.lost_kg - calm.lost_kg < 1);
    CHECK((model.masterless_ms > 0) == drill.loses_master());

    Exercise idle(tbm(), drill, 1, Exercise::Player::trainee);
    while (idle.score().total_ms < calm.total_ms + 10 * minute) idle.scan();
    CHECK((idle.held() && !idle.score().finished && !idle.score().noticed_ms));
  }
}

TEST_CASE("a drill's result says how long the trainee took and what was lost") {
  const Drill drill = load_drill("stuck-valve", tbm());
  Exercise exercise(tbm(), drill, 1, Exercise::Player::trainee);
  while (exercise.score().held_ms < 90 * second) exercise.scan();
  Paper paper;
  Terminal(exercise.engine().desk(), "CONSOLE", paper).type("CANF324=/");
  const std::string page =
      join(words(join(debriefing(tbm(), drill, 1, exercise.finish()).lines, " ")), " ");
  CHECK_THAT(page, contains("PRODUCTION STOOD FOR (MN,S) 01,30 00,3") &&
                       contains("BATCHES MADE 0 OF 1 1 OF 1") && contains("BATCHES CANCELLED 1 0"));
  CHECK(exercise.score().lost_kg > 3000);
}

TEST_CASE("a mistake in a drill is refused with its line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"[briefing]\nT\n[trouble]\n", "x: [BEFORE] is missing"},
      {"[briefing]\nT\n[before]\n@crash\n[trouble]\n[solution]", "x:4: this part takes"},
      {"[briefing]\nT\n[before]\n[trouble]\n\n@fail PS44 stuck\n[solution]", "x:6: NO DEVICE"},
      {"[briefing]\n[before]\n[trouble]\n[solution]", "its title"},
  }));
  CHECK_THROWS_WITH(read_drill(text, "x", tbm()), contains(message));
}

}  // namespace cuisine::test
