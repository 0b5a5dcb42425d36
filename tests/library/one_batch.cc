#include <cuisine/cuisine.hpp>
#include <iostream>

int main(int argc, char** argv) {
  cuisine::Controller kitchen(argc > 1 ? argv[1] : "tbm");
  std::cout << kitchen.type("RUNF323S/T3/1/");
  for (int scan = 0; scan < 9000; ++scan) kitchen.scan();
  for (const std::string& line : kitchen.events()) std::cout << line << '\n';
  std::cout << kitchen.type("BATCH 1/");
}
