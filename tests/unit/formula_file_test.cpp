#include "core/formula/listing.hpp"
#include "tests/support/bench.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/manual_page.hpp"

namespace cuisine::test {

TEST_CASE("a formula file reads the same however it was written") {
  const char* text =
      GENERATE("01 WATR=0500,\n02 'MLS\n03 SODA=04,50\n", "watr=500\nmls\nsoda=4.5",
               "WATR=500\n’MLS\nSODA=4,5\n",
               "Top coat, winter\n\nstep,instruction\n1,WATR=500\n2,'MLS\n,\n3,\"SODA=4,5\"\n",
               "sep=;\nStep;Product;kg\n1;WATR;500\n2;MLS;\n3;SODA;4,5\n",
               "1\tWATR\t500\n2\t'MLS\n3\tSODA\t4.5 kg\n", "3,SODA,4.5\n1,WATR,500\n2,MLS,\n");
  CAPTURE(text);
  Formula expected;
  expected[1] = parse_step("WATR=500", tbm());
  expected[2] = parse_step("'MLS", tbm());
  expected[3] = parse_step("SODA=4,5", tbm());
  CHECK(read_listing(text, "f", tbm()).formula == expected);
}

TEST_CASE("the guide's three formula files are the same formula") {
  const Lines rows = block_with("docs/records.md", "watr=500");
  std::vector<Formula> formulas;
  std::size_t left = 0;
  for (const std::size_t right : {rows[0].find("watr"), rows[0].find("Step"), std::string::npos}) {
    std::string text;
    for (const std::string& row : rows) text += row.substr(left, right - left) + "\n";
    formulas.push_back(read_listing(text, "f", tbm()).formula);
    left = right;
  }
  CHECK(formulas[0][3] == parse_step("SODA=4,5", tbm()));
  CHECK(formulas[1] == formulas[0]);
  CHECK(formulas[2] == formulas[0]);
}

TEST_CASE("a formula file is refused, with its line, where reading it would be a guess") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"1,WATR,500\n2,SODA,4,5", "f:2: A COMMA BETWEEN TWO DIGITS"},
      {"WATR=1 500", "f:1: WATR=1 500 IS NOT ONE FIGURE"},
      {"'MLS\nWATR=1,500", "f:2: "},
      {"'MLS\nWATR=1.500", "f:2: "},
      {"'MLS\nSODA=4,555", "f:2: "},
      {"WATR=12000", "f:1: "},
      {"#REF!,WATR=500\n2,'MLS", "f:1: #REF!"},
      {"N/A;'MHS\n2;'MLS", "f:1: "},
      {"WATT 500\n'MLS", "f:1: "},
      {"1 'MLS\n1 'MHS", "f:2: STEP 01 IS GIVEN TWICE"},
      {"1 'MLS\n'MHS", "f:2: EITHER EVERY STEP"},
      {"67 'MLS", "f:1: 67 IS NOT A STEP NUMBER"},
      {"1,\"SODA=4,5", "f:1: A QUOTE IS NOT CLOSED"},
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(read_listing(text, "f", tbm()), contains(message));
}

}  // namespace cuisine::test
