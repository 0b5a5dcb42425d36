#pragma once

#include <stdexcept>
#include <string>

namespace cuisine {

/// A key, an answer or a request that cannot be obeyed. It is thrown before anything has changed,
/// and its text, in capitals, is what the operator reads after the "?".
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file that cannot be used. The text starts with the file and the line or JSON path.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A Refusal of one line of a file, for a reason that later lines will share.
class RecurringRefusal : public Refusal {
 public:
  using Refusal::Refusal;
};

/// An InputError at one line of a text file, in parts.
class LineError : public InputError {
 public:
  /// How much of the file it is about.
  enum class Reach { line, later_lines, file };

  LineError(const std::string& file, std::size_t line, const std::string& what, Reach extent)
      : InputError(file + ":" + std::to_string(line) + ": " + what), problem(what), reach(extent) {}
  LineError(const std::string& file, std::size_t line, const Refusal& refusal)
      : LineError(file, line, refusal.what(),
                  dynamic_cast<const RecurringRefusal*>(&refusal) != nullptr ? Reach::later_lines
                                                                             : Reach::line) {}

  std::string problem;
  Reach reach;
};

}  // namespace cuisine
