#include "tests/support/manual_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace cuisine::test {
namespace {

using Rows = std::span<const std::string>;

/// The word that ends the command's here-document, if it has one.
std::string end_word(const std::string& command) {
  const std::size_t mark = command.find("<<");
  if (mark == std::string::npos) return "";
  std::string word = words(command.substr(mark + 2) + " ?").front();
  std::erase(word, '\'');
  return word;
}

/// Blanks at the end of a line, and empty lines at the end, cannot be seen on a page.
std::vector<std::string> visible(std::vector<std::string> lines) {
  for (std::string& line : lines) line.erase(line.find_last_not_of(" \r") + 1);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

bool fits(Rows shown, Rows printed) {
  if (shown.empty()) return printed.empty();
  if (shown.front() != "...") {
    return !printed.empty() && shown.front() == printed.front() &&
           fits(shown.subspan(1), printed.subspan(1));
  }
  for (std::size_t skipped = 0; skipped <= printed.size(); ++skipped) {
    if (fits(shown.subspan(1), printed.subspan(skipped))) return true;
  }
  return false;
}

}  // namespace

std::vector<ShownCommand> commands_shown(const std::string& markdown) {
  std::vector<ShownCommand> commands;
  bool inside = false;
  bool continued = false;
  std::string awaited;
  int number = 0;
  for (const std::string& line : split(markdown, '\n')) {
    ++number;
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && (continued || !awaited.empty())) {
      commands.back().command += "\n" + line;
      continued = continued && line.ends_with('\\');
      if (line == awaited) awaited.clear();
    } else if (inside && line.starts_with("$ ")) {
      commands.push_back({number, line.substr(2), {}});
      continued = line.ends_with('\\');
      awaited = end_word(line);
    } else if (inside) {
      commands.at(commands.size() - 1).output.push_back(line);
    }
  }
  return commands;
}

std::vector<std::string> block_with(const std::string& page, const std::string& text) {
  std::vector<std::string> block;
  bool inside = false;
  for (const std::string& line : split(read_text_file(source_path(page)), '\n')) {
    if (!line.starts_with("```")) {
      block.push_back(line);
      continue;
    }
    if (inside && join(block, "\n").find(text) != std::string::npos) return block;
    inside = !inside;
    block.clear();
  }
  throw std::runtime_error(fmt::format("no block of {} has {}", page, text));
}

std::vector<std::string> departures_from(const std::vector<ShownCommand>& commands) {
  const Scratch scratch;
  std::filesystem::create_directory(scratch / "home");
  std::string script = "cd \"$HOME\" || exit; PATH=$PROGRAM_FOLDER:$PATH\n";
  for (std::size_t i = 0; i < commands.size(); ++i) {
    // The status is handed on, for the sake of "echo $?".
    script += fmt::format(
        "{{ {0}\n}} >\"$LOG/{1}.out\" 2>&1\n"
        "status=$?; echo $status >\"$LOG/{1}.status\"; (exit $status)\n",
        commands[i].command, i);
  }
  const Outcome shell = run_program(
      {"HOME=" + scratch / "home", "XDG_STATE_HOME=" + scratch / "state",
       "XDG_RUNTIME_DIR=" + scratch / "", "LOG=" + scratch / "", "LC_ALL=C.UTF-8", "NO_COLOR=1",
       "PROGRAM_FOLDER=" + std::filesystem::path(program_path()).parent_path().string(),
       "/bin/bash", scratch.write("script", script)});

  std::vector<std::string> departures;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const std::string where = fmt::format("line {}: $ {}\n", commands[i].line, commands[i].command);
    const std::string log = scratch / std::to_string(i);
    if (!std::filesystem::exists(log + ".status")) {
      departures.push_back(where + "did not end: " + shell.error);
      break;
    }
    const std::string printed = read_text_file(log + ".out");
    const std::string status = read_text_file(log + ".status");
    const bool may_fail = i + 1 < commands.size() && commands[i + 1].command == "echo $?";
    if ((status != "0\n" && !may_fail) ||
        !fits(visible(commands[i].output), visible(split(printed, '\n'))))
      departures.push_back(fmt::format("{}{}status {}", where, printed, status));
  }
  return departures;
}

}  // namespace cuisine::test
