#include <cmath>

#include "core/base/data_table.hpp"
#include "core/control/design/identification.hpp"
#include "core/simulator/random.hpp"
#include "tests/support/catch.hpp"

namespace cuisine::test {
namespace {

void check_same(const Polynomial& found, const Polynomial& wanted, double margin) {
  REQUIRE(found.size() == wanted.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK(std::abs(found[i] - wanted[i]) <= margin);
}

/// The closed form of a lag's answer to the steps of its input.
Recording lag_data(const LagModel& model, const std::vector<double>& input, double noise) {
  Recording data{{}, input};
  Random random(1);
  for (std::size_t k = 0; k < input.size(); ++k) {
    double output = 20 + noise * random.bell();
    for (std::size_t i = 1; i <= k; ++i) {
      const double since = 2.0 * static_cast<double>(k - i) - model.delay;
      if (since > 0)
        output +=
            model.gain * (input[i] - input[i - 1]) * (1 - std::exp(-since / model.time_constant));
    }
    data.time.push_back(2.0 * static_cast<double>(k));
    data.output.push_back(output);
  }
  return data;
}

}  // namespace

// The expected coefficients are those of scipy.signal.cont2discrete, SciPy 1.10.
TEST_CASE("Laplace to Z agrees with SciPy") {
  struct Case {
    Polynomial numerator, denominator;
    double period;
    bool bilinear;
    Polynomial b, a;
  };
  const std::vector<Case> cases{
      {{2.0}, {10.0, 1.0}, 1.0, false, {0.0, 0.19032516392808085}, {1.0, -0.9048374180359596}},
      {{2.0},
       {10.0, 1.0},
       1.0,
       true,
       {0.09523809523809523, 0.09523809523809523},
       {1.0, -0.9047619047619047}},
      {{1.0}, {1.0, 0.0}, 0.4, false, {0.0, 0.4}, {1.0, -1.0}},
      {{1.0}, {1.0, 0.0}, 0.4, true, {0.19999999999999996, 0.20000000000000007}, {1.0, -1.0}},
      {{3.0, 1.0},
       {2.0, 3.0, 1.0},
       0.25,
       false,
       {0.0, 0.3248953364417857, -0.29890374330681374},
       {1.0, -1.6612976856560002, 0.6872892787909721}},
      {{3.0, 1.0},
       {2.0, 3.0, 1.0},
       0.25,
       true,
       {0.1633986928104575, 0.013071895424836555, -0.15032679738562094},
       {1.0, -1.6601307189542485, 0.6862745098039217}},
      {{1.0, 0.5, 2.0},
       {1.0, 0.4, 4.0},
       0.1,
       false,
       {1.0, -1.9218072087285178, 0.9413472270292871},
       {1.0, -1.9217094025507846, 0.9607894391523232}},
      {{1.0, 0.5, 2.0},
       {1.0, 0.4, 4.0},
       0.1,
       true,
       {1.0, -1.9320388349514563, 0.9514563106796118},
       {1.0, -1.9223300970873787, 0.9611650485436893}},
      {{1.0},
       {1.0, 3.0, 3.0, 1.0},
       0.5,
       false,
       {0.0, 0.014387677966973156, 0.03973401567730117, 0.006794490583722557},
       {1.0, -1.8195919791379025, 1.10363832351433, -0.22313016014843085}},
      {{1.0},
       {1.0, 3.0, 3.0, 1.0},
       0.5,
       true,
       {0.008000000000000007, 0.024000000000000687, 0.02399999999999891, 0.008000000000000396},
       {1.0, -1.7999999999999998, 1.0799999999999996, -0.21599999999999991}},
      {{0.698},
       {2932.0, 166.6, 1.0},
       2.0,
       false,
       {0.0, 0.0004585387210056524, 0.0004414945985584673},
       {1.0, -1.8912874912689999, 0.8925769372855675}},
      {{0.698},
       {2932.0, 166.6, 1.0},
       2.0,
       true,
       {0.00022519034714152397, 0.00045038069428304794, 0.00022519034714174602},
       {1.0, -1.8912117692605497, 0.8925022583559168}},
      {{1.0, -2.0},
       {1.0, 2.0, 5.0, 4.0, 0.0},
       0.3,
       false,
       {0.0, 0.0032200170355056734, 0.0034201765113595073, -0.015135937663438792,
        -0.0032379036827704377},
       {1.0, -3.1798238723316117, 3.9866836994195403, -2.3556714631819555, 0.5488116360940269}},
      {{1.0, -2.0},
       {1.0, 2.0, 5.0, 4.0, 0.0},
       0.3,
       true,
       {0.001656732117812032, 0.001893408134642005, -0.004260168302943512, -0.007573632538570241,
        -0.003076788218793536},
       {1.0, -3.206872370266479, 4.049789621318371, -2.403225806451611, 0.560308555399719}},
      {{5.0},
       {1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0},
       0.7,
       false,
       {0.0, 0.00045013174442143367, 0.014214441460835836, 0.041556534449774585,
        0.022791174954510995, 0.002346747780143238, 2.2404514504092282e-05},
       {1.0, -2.9795118227484574, 3.698954459124097, -2.449128565059638, 0.9121509393782693,
        -0.18118430053391096, 0.014995576820477745}},
      {{5.0},
       {1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0},
       0.7,
       true,
       {0.0015183631653513663, 0.009110178992108864, 0.022775447480268163, 0.03036726330702688,
        0.022775447480270494, 0.009110178992107698, 0.0015183631653513299},
       {1.0, -2.888888888888888, 3.477366255144031, -2.232383274907279, 0.8061384048276286,
        -0.15525628537420968, 0.012458837715214189}},
      {{1.0},
       {0.001, 1.001, 1.0},
       0.4,
       false,
       {0.0, 0.329008962927288, 0.0006709910370727319},
       {1.0, -0.670320046035639, 0.0}},
      {{1.0},
       {0.001, 1.001, 1.0},
       0.4,
       true,
       {0.1658374792703151, 0.33167495854063006, 0.1658374792703151},
       {1.0, 0.3233830845771145, -0.6600331674958541}},
  };
  for (const Case& each : cases) {
    CAPTURE(each.denominator, each.bilinear);
    const ZModel model = to_z(each.numerator, each.denominator, each.period, 0, each.bilinear);
    check_same(model.numerator, each.b, 1e-9);
    check_same(model.denominator, each.a, 1e-9);
  }
}

TEST_CASE("a delay that is no whole number of periods gives the true step response") {
  const std::vector<double> response =
      to_z({2}, {10, 1}, 1, 2.3).response(std::vector<double>(30, 1));
  for (std::size_t k = 0; k < response.size(); ++k) {
    const double since = std::max(static_cast<double>(k) - 2.3, 0.0);
    CHECK(response[k] == Approx(2 * (1 - std::exp(-since / 10))).margin(1e-12));
  }
  CHECK_THROWS_WITH(to_z({1, 0, 0}, {1, 1}, 1), contains("DEGREE"));
}

TEST_CASE("the corrector in Z gives the closed loop that is wanted, or says why it cannot") {
  const ZModel process{{0, 0, 0.2, 0.1}, {1, -1.2, 0.35}};
  const ZModel wanted{{0, 0, 0.4}, {1, -0.6}};
  const ZModel corrector = corrector_for(process, wanted);
  const std::vector<double> step(40, 1);
  const std::vector<double> output = wanted.response(step);
  std::vector<double> error;
  error.reserve(output.size());
  for (const double value : output) error.push_back(1 - value);
  check_same(process.response(corrector.response(error)), output, 1e-9);
  CHECK_THROWS_WITH(corrector_for(process, {{0, 1}}), contains("SOONER"));
  CHECK_THROWS_WITH(corrector_for({{0, 0.1, 0.2}, {1, -0.5}}, wanted),
                    contains("A ZERO ON OR OUTSIDE"));
  CHECK_THROWS_WITH(corrector_for({{0, 1}, {1, -1.1}}, wanted), contains("A POLE ON OR OUTSIDE"));
}

TEST_CASE("the suggested settings are those of the published rules") {
  const PidSettings pi = suggest_pi({2, 100, 5}, 5);
  check_same({pi.k, pi.ti, pi.td}, {5, 40, 0}, 1e-12);
  const PidSettings pid = suggest_pid({2, 95, 10}, 20);
  check_same({pid.k, pid.ti, pid.td}, {2, 100, 4.75}, 1e-12);
}

TEST_CASE("the model method finds a lag from a step and from a random input") {
  const LagModel truth = GENERATE(values<LagModel>({{0.7, 146, 16.6}, {-3, 20, 0}, {1, 9, 41}}));
  const bool step = GENERATE(true, false);
  std::vector<double> input(400, 30);
  Random random(2);
  for (std::size_t k = 20; k < input.size(); ++k)
    input[k] = step ? 40 : random.next() % 8 == 0 ? 70 - input[k - 1] : input[k - 1];
  const LagFit found = fit_lag(lag_data(truth, input, 0.02), step ? 400 : 300);
  CHECK(found.model.gain == Approx(truth.gain).epsilon(0.01));
  CHECK(found.model.time_constant == Approx(truth.time_constant).epsilon(0.02));
  CHECK(found.model.delay == Approx(truth.delay).margin(0.5));
  CHECK(found.fit.rms == Approx(0.02).epsilon(0.25));
}

TEST_CASE("the model method finds a second order") {
  const ZModel truth{{0, 0, 0, 0.06, 0.05}, {1, -1.3, 0.42}};
  Recording data;
  Random random(3);
  for (int k = 0; k < 600; ++k) {
    data.time.push_back(k);
    data.input.push_back(k % 2 == 1 ? -data.input.back()
                                    : static_cast<double>(random.next() % 5) - 2);
  }
  std::rotate(data.input.begin(), data.input.begin() + 1, data.input.end());
  for (std::size_t k = 1; k < data.input.size(); ++k) data.input[k] += 0.9 * data.input[k - 1];
  data.output = truth.response(data.input);
  const SecondOrderFit found = fit_second_order(data, 600).value();
  CHECK(found.delay_samples == 3);
  check_same(found.model.denominator, truth.denominator, 0.01);
  CHECK(found.fit.percent > 99);
}

TEST_CASE("data without excitation are refused") {
  CHECK_THROWS_WITH(fit_lag(lag_data({1, 10, 0}, std::vector<double>(100, 5), 0.1), 100),
                    contains("NO EXCITATION"));
  CHECK_THROWS_WITH(fit_lag(lag_data({1, 10, 0}, {0, 1, 1, 1, 1}, 0.1), 5),
                    contains("FEWER THAN 10"));
}

TEST_CASE("columns are read from files as people save them") {
  const std::string text = GENERATE(
      as<std::string>(), "t,in,out\n0,1,-2.5\n60,3,1e1\n",
      "Run 7\n\nt;in;out\n0;1;-2,5\n60;3;10;\n;;\n", "# t in out\n  0.0e0\t 1  -2.5\t\n 60 +3 10\n",
      "\"t\",\"in\",\"out\"\n\"0\",\"1\",\"-2,5\"\n\"60\",\"3\",\"10\"\n",
      "t,in,out\ns,%,K\n0,1,-2.5\n60,3,10\n", "t, IN, out\n23:59:30, 1, -2.5\n00:00:30, 3, 10\n",
      "t\tin\tout\tnote\n2024-02-29 23:59:30\t1\t-2,5\tok\n2024-03-01T00:00:30\t3\t10\t\n");
  CAPTURE(text);
  const DataTable table(text, "x");
  CHECK(table.column("in") == std::vector<double>{1, 3});
  CHECK(table.column("3") == std::vector<double>{-2.5, 10});
  CHECK(table.column("t", true)[1] - table.column("t", true)[0] == 60);
}

TEST_CASE("R's row numbers, which have no name, do not shift the names") {
  const DataTable table("\"t\" \"u\" \"y\"\n\"1\" 0 40 60.5\n\"2\" 1 41 61\n", "x");
  CHECK(table.column("u") == std::vector<double>{40, 41});
  CHECK(table.column("y") == std::vector<double>{60.5, 61});
}

TEST_CASE("a file that could be misread is refused, with its line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"a,b\n1,2\n3,\n", "x:3: column b has \"\""},
      {"a,b\n1,2\n3,NaN\n", "x:3: column b has \"NaN\""},
      {"a,b\n1,2\n3,4,5\n", "x:3: more cells"},
      {"a,b\n1,5,2,5\n3,5,4,5\n", "x:2: more cells"},
      {"a,c\n1,2\n", "no column b; there are 1 to 2, or a and c"},
      {"b,b\n1,2\n", "two columns are called b"},
      {"a,b\n0,1,2\n", "x:2: more cells"},
      {"a b\n0 1 2\n", "x:2: more cells"},
      {"a,b,c\n0,1,2,3\n", "3 names stand above 4 columns"},
      {"t (s) b c\n0 1 2\n", "4 names stand above 3 columns"},
      {"hello\n", "no row has two numbers"},
  }));
  CHECK_THROWS_WITH(DataTable(text, "x").column("b"), contains(message));
}

}  // namespace cuisine::test
