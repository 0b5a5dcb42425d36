// What the editor shows.

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/base/unicode.hpp"
#include "synoptics_ansi/editor/editor.hpp"
#include "synoptics_ansi/strokes.hpp"

namespace cuisine::synoptics {
namespace {

constexpr int status_row = Pictures::rows + 1;
constexpr int key_row = Pictures::rows + 2;

Screen help_page() {
  Screen page(Pictures::columns, Pictures::rows);
  const auto commands = Editor::commands();
  const int down = static_cast<int>(commands.size() + 1) / 2;
  for (int i = 0; const Editor::Command& command : commands) {
    page.write(1 + i / down * 41, 1 + i % down, command.name, Ink::hint);
    page.write(8 + i / down * 41, 1 + i % down, command.help);
    ++i;
  }
  constexpr std::string_view advice =
      "The arrows move by one cell, Tab and Shift-Tab by eight, and Home, End, PgUp and PgDn to "
      "the "
      "edges. Tab completes a name, and Ctrl-U clears it. Esc gives up.\n"
      "A pipe joins the one that it stops or turns on, and passes under one that it goes straight "
      "over. It needs no name: put the plant's devices on it, and it fills when they run.\n"
      "What the plant would refuse is marked in red. Until that is put right, your work is kept as "
      "a draft, which opens the next time.";
  int row = down + 2;
  for (const std::string& paragraph : split(advice, '\n')) {
    for (const std::string& line : wrap(paragraph, text_width)) page.write(1, row++, line);
  }
  return page;
}

void mark(Screen& screen, const std::vector<Spot>& cells, Ink ink) {
  for (const auto& [column, row] : cells) {
    screen.put(column, row, {screen.at(column, row).glyph, ink});
  }
}

std::string offers_line(const Prompt& prompt) {
  std::vector<std::string> offers = prompt.offers();
  if (offers.empty()) return prompt.names.empty() ? "" : "No name starts like that";
  // What has been typed before the last colon is the same in all.
  const std::size_t stem = prompt.round.empty() ? prompt.typed.rfind(U':') + 1 : 0;
  std::string line;
  for (std::size_t i = 0; i < offers.size(); ++i) {
    if (line.size() + offers[i].size() - stem > 70) {
      return fmt::format("{}+{} more", line, offers.size() - i);
    }
    line += offers[i].substr(stem) + " ";
  }
  return line;
}

}  // namespace

Screen Editor::drawing() const {
  if (mode_ == Mode::helping) return help_page();
  Screen screen = live_ ? proof_.picture.draw(kitchen_) : proof_.picture.art;
  // An empty gauge or field would be invisible.
  for (const Placeholder& placeholder : shown_.placeholders()) {
    const std::vector<Spot> cells = placeholder.area.spots();
    const auto blank = [&](Spot spot) { return screen.at(spot.column, spot.row).glyph == U' '; };
    if (!std::ranges::all_of(cells, blank)) continue;
    for (const Spot spot : cells) screen.put(spot.column, spot.row, {U'.', Ink::water});
  }
  for (const Flaw& flaw : proof_.flaws) mark(screen, flaw.cells, Ink::alarm);
  if (mode_ == Mode::shaping && !shape_.draw) {
    mark(screen, Area::between(anchor_, cursor_).spots(), Ink::title);
  }
  return screen;
}

Reading Editor::status() const {
  if (!message_.text.empty()) return message_;
  if (mode_ == Mode::asking) return {offers_line(prompt_), Ink::hint};
  if (mode_ == Mode::leaving) return {"The picture has changes that are not saved", Ink::notice};
  for (const Flaw& flaw : proof_.flaws) {
    if (std::ranges::count(flaw.cells, cursor_) > 0) return {flaw.problem, Ink::refusal};
  }
  if (const auto here = under_cursor()) return {here->binding, Ink::figure};
  if (proof_.flaws.empty()) return {};
  const Flaw& first = proof_.flaws.front();
  return {fmt::format("{},{}: {}", first.spot().column + 1, first.spot().row + 1, first.problem),
          Ink::refusal};
}

std::string Editor::key_line() const {
  switch (mode_) {
    case Mode::moving: break;
    case Mode::piping: return "PIPE  The arrows draw, s puts a symbol here, Enter ends";
    case Mode::writing: return "TEXT  Type; the arrows move, Enter ends";
    case Mode::shaping:
      return shape_.hint + "  The arrows move the corner, Enter takes it, Esc gives up";
    case Mode::asking: return fmt::format("{} ? {}", prompt_.question, to_utf8(prompt_.typed));
    case Mode::leaving: return "w save and quit   k keep as a draft   d discard   Esc go on";
    case Mode::helping: return "Any key goes back to the picture";
  }
  return "p:pipe t:text v:vessel s:symbol f:field x:erase u:undo w:save q:quit ?:help";
}

Screen Editor::screen(int columns, int rows) const {
  Screen screen(columns, rows);
  if (columns < Screen::standard_columns || rows < Screen::standard_rows) {
    screen.write(0, 0, fmt::format("NEEDS 80X24, HAS {}X{}", columns, rows), Ink::refusal);
    return screen;
  }
  const int column = std::min(cursor_.column, Pictures::columns - 1);
  const std::size_t flaws = proof_.flaws.size();
  const std::string state = fmt::format(
      "{}{}{}  {:2},{:<2}", flaws > 0 ? counted(static_cast<int>(flaws), "PROBLEM") + "  " : "",
      document_.modified() ? "CHANGED  " : "", live_ ? "LIVE" : "FILE", column + 1,
      cursor_.row + 1);
  screen.clear_row(0, Ink::title);
  screen.write(1, 0,
               fmt::format("EDIT {:02}  {}", document_.number(),
                           shortened(shown_.title, columns - 13 - width_of(state))),
               Ink::title);
  screen.write_right(0, state, Ink::title);
  screen.paste(drawing(), 0, 1);
  screen.write(0, key_row, key_line(), mode_ == Mode::asking ? Ink::plain : Ink::hint);

  // A long complaint grows upwards, over the picture.
  const Reading said = status();
  const std::vector<std::string> lines = wrap(said.text, static_cast<std::size_t>(columns));
  int row = status_row + 1 - static_cast<int>(lines.size());
  for (const std::string& line : lines) {
    screen.clear_row(row);
    screen.write(0, row++, line, said.ink);
  }
  const bool on_key_line =
      mode_ == Mode::asking || mode_ == Mode::leaving || mode_ == Mode::helping;
  screen.cursor_column = on_key_line ? std::min(width_of(key_line()), columns - 1) : column;
  screen.cursor_row = on_key_line ? key_row : cursor_.row + 1;
  return screen;
}

}  // namespace cuisine::synoptics
