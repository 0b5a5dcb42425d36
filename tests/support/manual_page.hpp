#pragma once

#include <string>
#include <vector>

// Runs the commands that a Markdown page shows, and compares what they print with the page.
//
// In a block fenced as "console", a line that starts with "$ " is a command. It goes on after a
// backslash, and to the end of a here-document. The lines up to the next command are its output,
// standard error included, where a line of "..." stands for any lines. A command must succeed,
// unless the next one is "echo $?".
namespace cuisine::test {

struct ShownCommand {
  int line = 0;
  std::string command;
  std::vector<std::string> output;
};

std::vector<ShownCommand> commands_shown(const std::string& markdown);

/// The lines of the first fenced block of a page that holds this text. Throws if there is none.
std::vector<std::string> block_with(const std::string& page, const std::string& text);

/// Runs them in one shell, in an empty folder that is also its home, with `cuisine` on the path.
/// Returns a description of each that did not do as shown.
std::vector<std::string> departures_from(const std::vector<ShownCommand>& commands);

}  // namespace cuisine::test
