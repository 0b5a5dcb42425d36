#pragma once

#include <functional>

#include "core/dialog/key.hpp"
#include "core/dialog/view.hpp"

namespace cuisine {

/// One of a series of questions. `take` throws a Refusal to have it asked again.
struct FormField {
  std::string subject;
  std::function<void(const std::string& answer)> take;
};

/// Asks each in turn, and then calls `done`. If that throws a Refusal, the last is asked again.
void ask_form(const Call& call, std::vector<FormField> fields, const std::function<void()>& done);

/// These throw a Refusal. Blanks mean nothing in an answer, so a list is parted by semicolons.
double number_in(const std::string& answer);
std::vector<double> numbers_in(const std::string& answer);
Lines items_in(const std::string& answer);

}  // namespace cuisine
