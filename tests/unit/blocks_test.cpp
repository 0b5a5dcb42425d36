// Each expected value was worked out from the block's equation in cuisine-control(7).

#include <cmath>
#include <set>

#include "core/base/text_file.hpp"
#include "core/control/branch.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

namespace cuisine::test {
namespace {

using Series = std::vector<double>;

/// Runs one block with a period of 2 s. The indicator is on from the third sample.
Series run(const std::string& text, const Series& e1, const Series& e2 = {},
           const Block* generator = nullptr) {
  BlockCard card = read_block(text);
  card.inputs.resize(static_cast<std::size_t>(block_type(card.type).inputs), "0");
  Block block = make_block(card, 1, false);
  block.generator = generator;
  double setpoint = 7;
  Series outputs;
  for (std::size_t k = 0; k < e1.size(); ++k) {
    block.out =
        block.type->step(block, e1[k], k < e2.size() ? e2[k] : 0, {2, k == 0, k >= 2, &setpoint});
    outputs.push_back(block.out);
  }
  return outputs;
}

struct Case {
  std::string block;
  Series e1, e2, out;
};

const Series five(5, 0);
const Series errors{4, 10, 10, -2};
const Series pulse{1, 0, 0, 0, 0, 0, 0, 0, 0};

const std::vector<Case>& cases() {
  static const std::vector<Case> all{
      {"CHS", {3, -4}, {}, {-3, 4}},
      {"ADD", {3, -4}, {10, 1}, {13, -3}},
      {"STO", {3, -4}, {10, 1}, {-7, -5}},
      {"ST1", {60, 10}, {40, 40}, {4, -9}},
      {"ST2 BAND=10", {45, 10, 38}, {40, 40, 40}, {2.5, -30, -0.4}},
      {"MUL", {50, -20}, {30, 200}, {15, -40}},
      {"PRO K=-1,5", {4}, {}, {-6}},
      {"DIV", {20, 1, 1}, {80, -50, 0}, {25, -2, 100000}},
      {"RAC", {25, 100, -4}, {}, {50, 100, 0}},
      {"IEP HIGH=50", {1, 8, 8, -3}, {40, 0, 0, 0}, {41, 49, 50, 47}},
      {"PEI", {40, 43, 41}, {}, {0, 3, -2}},
      {"PEP", {5, 8, 1}, {40, 0, 0}, {40, 43, 36}},
      {"CST V=12", {0}, {}, {12}},
      {"FIL P=0,75", {8, 0, 0}, {}, {8, 6, 4.5}},
      {"ICO", {0, 0}, {33, 44}, {33, 33}},
      {"IC1 V=25", {0, 0}, {}, {25, 25}},
      {"P K=2", errors, {}, {0, 12, 0, -24}},
      {"PI K=2 TI=20", errors, {}, {0.8, 14, 2, -24.4}},
      {"PI K=-1 TI=0", errors, {}, {0, -6, 0, 12}},
      // The derivative term is 0, 30, 15 and -52.5.
      {"PID K=2 TI=20 TD=20", errors, {}, {0.8, 74, -28, -159.4}},
      {"PM1 KP=3 KI=0,5", errors, {}, {4, 28, 10, -38}},
      {"PM2 KP=3 KI=0,5 KD=4", errors, {}, {4, 40, -2, -62}},
      {"P1M K=2 TI=20", errors, {50, 50, 53, 51}, {0.8, 2, -4, 3.6}},
      // The derivative term is 0, 0, -15 and 2.5.
      {"P2M K=2 TI=20 TD=20", errors, {50, 50, 53, 51}, {0.8, 2, -34, 38.6}},
      {"P3M K=2 TI=20 BAND=5", errors, {50, 50, 53, 51}, {0.8, 2, 2, 3.6}},
      {"P4M K=2 TI=20 TD=20 BAND=5", errors, {50, 50, 53, 51}, {0.8, 2, -28, 38.6}},
      {"CZ2 B0=1 B1=2 B2=3 A1=-1 A2=0,5", {1, 0, 0, 0, 0}, {}, {1, 3, 5.5, 4, 1.25}},
      {"CZ3 B3=2 A3=0,5", pulse, {}, {0, 0, 0, 2, 0, 0, -1, 0, 0}},
      {"CZ3 B0=1 A1=-1 HIGH=3", {2, 2, 2, -1}, {}, {2, 3, 3, 2}},
      {"CZ5 B0=1 B5=4 A5=-1", pulse, {}, {1, 0, 0, 0, 0, 5, 0, 0, 0}},
      {"CZ7 B1=1 B7=4 A7=2", pulse, {}, {0, 1, 0, 0, 0, 0, 0, 4, -2}},
      {"LR2 N=2", {1, 2, 3, 4}, {}, {1, 1, 1, 2}},
      {"LR5 N=3", {1, 2, 3, 4, 5}, {}, {1, 1, 1, 1, 2}},
      // The model's pole is 1/2, and its outputs 2 and 3. The errors are so 4, 2 and 3.
      {"CRC K=1 TI=2 G=1 T=2,885390082 N=1", {4, 4, 4}, {}, {4, 0, 4}},
      {"AIG", {1, 2, 3}, {7, 8, 9}, {1, 2, 9}},
      {"DSM V=50 HYS=5", {49, 51, 46, 44, 49}, {}, {0, 100, 100, 0, 0}},
      {"DSB V=50 HYS=5", {51, 49, 54, 56, 51}, {}, {0, 100, 100, 0, 0}},
      {"LIM LOW=10 HIGH=20", {5, 15, 25}, {}, {10, 15, 20}},
      {"LN3 X1=20 Y1=10 X2=60 Y2=70", {10, 40, 80}, {}, {5, 40, 85}},
      {"CAS BAND=2", {1, 5, -3}, {}, {0, 3, -1}},
      {"CHY BAND=2", {10, 11, 15, 12, 9}, {}, {10, 10, 13, 13, 11}},
      {"GSC AMP=3 PERIOD=8", five, {}, {3, 3, -3, -3, 3}},
      {"GST AMP=4 PERIOD=16", pulse, {}, {0, 2, 4, 2, 0, -2, -4, -2, 0}},
      {"GSE AMP=6", five, {}, {0, 0, 6, 6, 6}},
      // The generator's first states are 48271 and 182605794.
      {"GBU AMP=1", {0, 0}, {}, {2 * 48271.0 / 2147483647 - 1, 2 * 182605794.0 / 2147483647 - 1}},
      {"CVM", {2, 4, 9}, {}, {2, 3, 5}},
      {"CET", {2, 4, 9}, {}, {0, 1, std::sqrt(26.0 / 3)}},
      {"IME", {2, -4}, {}, {4, 12}},
      {"ICE", {2, -4}, {}, {8, 40}},
      {"IMD SAMPLES=20 HOLD=2", five, {}, {5, 5, 10, 10, 15}},
      {"SII", {3}, {}, {3}},
      {"SSI MAX=2", {3, -1, -9}, {}, {2, -1, -2}},
      {"SPI", {130}, {}, {130}},
      {"SSP LOW=10 HIGH=80", {5, 50, 90}, {}, {10, 50, 80}},
      {"SCI", {-3}, {}, {-3}},
      {"SCP", {30}, {}, {30}},
  };
  return all;
}

double autocorrelation(const Series& signal, std::size_t lag) {
  double sum = 0;
  for (std::size_t k = 0; k < signal.size(); ++k)
    sum += signal[k] * signal[(k + lag) % signal.size()];
  return sum;
}

}  // namespace

TEST_CASE("each block gives the values of its equation") {
  for (const Case& each : cases()) {
    const Series found = run(each.block, each.e1, each.e2);
    for (std::size_t k = 0; k < found.size(); ++k) {
      CAPTURE(each.block, k);
      CHECK(found[k] == Approx(each.out.at(k)).margin(1e-6));
    }
  }
}

TEST_CASE("every block is tested, and is in the manual") {
  // These have tests of their own: the generators below, the correlators with the identification.
  std::set<std::string> tested{"GBA", "GBI", "GTA", "GTI", "IBA", "ITA"};
  for (const Case& each : cases()) tested.insert(read_block(each.block).type);
  const std::string manual = read_text_file(source_path("man/cuisine-control.7"));
  for (const BlockType& type : block_types()) {
    CHECK(tested.erase(std::string(type.name)) == 1);
    CHECK_THAT(manual, contains("\n.BL " + std::string(type.name) +
                                (type.parameters.empty() ? "\n" : " ")));
  }
}

TEST_CASE("the pseudo-random signals have the autocorrelation of maximal sequences") {
  for (int order = 3; order <= 9; ++order) {
    const std::size_t length = (1U << static_cast<unsigned>(order)) - 1;
    const Series signal = run("GBA AMP=1 ORDER=" + std::to_string(order), Series(length));
    for (std::size_t lag = 0; lag < length; ++lag)
      REQUIRE(autocorrelation(signal, lag) == (lag == 0 ? static_cast<double>(length) : -1));
  }
  for (std::size_t order = 2, states = 9; order <= 5; ++order, states *= 3) {
    const Series signal = run("GTA AMP=1 ORDER=" + std::to_string(order), Series(states - 1));
    const double peak = 2 * static_cast<double>(states) / 3;
    for (std::size_t lag = 0; lag < states - 1; ++lag)
      REQUIRE(autocorrelation(signal, lag) == (lag == 0                ? peak
                                               : 2 * lag == states - 1 ? -peak
                                                                       : 0));
  }
  for (const std::string kind : {"GB", "GT"}) {
    const Series positions = run(kind + "A HOLD=3", Series(90));
    const Series increments = run(kind + "I HOLD=3", Series(90));
    double sum = 0;
    for (std::size_t k = 0; k < positions.size(); ++k) {
      CHECK((sum += increments[k]) == positions[k]);
      CHECK(positions[k] == positions[k - k % 3]);
    }
  }
}

}  // namespace cuisine::test
