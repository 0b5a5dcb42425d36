#include "core/dialog/keys/form.hpp"

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/dialog/terminal.hpp"

namespace cuisine {

void ask_form(const Call& call, std::vector<FormField> fields, const std::function<void()>& done) {
  if (fields.empty()) return done();
  const FormField first = fields.front();
  fields.erase(fields.begin());
  call.terminal.ask(first.subject, [=](const std::string& answer) {
    first.take(answer);
    ask_form(call, fields, done);
  });
}

double number_in(const std::string& answer) {
  const auto number = parse_decimal(answer);
  if (!number || std::abs(*number) > 1e9)
    throw Refusal((answer.empty() ? "THAT" : answer) + " IS NOT A NUMBER");
  return *number;
}

Lines items_in(const std::string& answer) { return answer.empty() ? Lines{} : split(answer, ';'); }

std::vector<double> numbers_in(const std::string& answer) {
  std::vector<double> numbers;
  for (const std::string& item : split(answer, ';')) numbers.push_back(number_in(item));
  return numbers;
}

}  // namespace cuisine
