#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

struct VTerm;

// Real processes, for the system tests. Every wait is for a condition, and throws at a deadline.
namespace cuisine::test {

using Arguments = std::vector<std::string>;

struct Outcome {
  int status = 0;
  std::string out;
  std::string error;
};

/// Runs the program to its end. Leading arguments with "=" in them go into its environment.
Outcome run_cuisine(const Arguments& arguments, const std::string& input = "");

/// The same for any program.
Outcome run_program(const Arguments& command, const std::string& input = "");

/// A TCP port of loopback that is free now.
std::string free_port();

/// Waits for a condition that has nothing to poll on.
void eventually(const std::function<bool()>& condition, const std::string& what);

/// A program on a pseudo-terminal, seen through a terminal emulator.
class OnTerminal {
 public:
  /// `command` is a program and its arguments, after any environment settings.
  explicit OnTerminal(const Arguments& command, int columns = 80, int rows = 24);
  OnTerminal(const OnTerminal&) = delete;
  OnTerminal& operator=(const OnTerminal&) = delete;
  ~OnTerminal();

  void type(const std::string& keys) const;
  void resize(int columns, int rows);
  void signal(int number) const;
  /// Closes the terminal under the program.
  void hang_up();

  void wait_until(const std::function<bool()>& condition, const std::string& what);
  void wait_for(const std::string& text);
  /// Its exit status, or 128 plus the signal that killed it.
  int wait_for_exit();

  std::string row(int number) const;
  std::string screen() const;
  /// The ANSI colour of the first cell that shows the character, or -1.
  int colour_of(char32_t glyph) const;
  /// Every byte that the program has written.
  const std::string& raw() const { return raw_; }
  /// Whether the line discipline echoes and gathers lines, as a shell expects to find it.
  bool cooked() const;
  pid_t pid() const { return pid_; }

  /// Takes in what the program has written, waiting that long for the first of it.
  void pump(int timeout_ms = 20);

 private:
  int columns_;
  int rows_;
  VTerm* emulator_;
  int master_ = -1;
  pid_t pid_ = -1;
  std::optional<int> status_;
  std::string raw_;
};

}  // namespace cuisine::test
