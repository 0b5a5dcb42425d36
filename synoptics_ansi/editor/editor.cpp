// What a keystroke does in each of the editor's modes.

#include "synoptics_ansi/editor/editor.hpp"

#include <algorithm>

#include "core/base/errors.hpp"
#include "core/base/unicode.hpp"
#include "synoptics_ansi/editor/keystroke.hpp"
#include "synoptics_ansi/pipework.hpp"
#include "synoptics_ansi/strokes.hpp"

namespace cuisine::synoptics {
namespace {

Spot moved(Spot spot, char32_t key) {
  constexpr int stride = 8;
  if (keystroke::is_arrow(key)) return beside(spot, key - keystroke::up);
  switch (key) {
    case keystroke::tab: return {spot.column + stride, spot.row};
    case keystroke::back_tab: return {spot.column - stride, spot.row};
    case keystroke::home: return {0, spot.row};
    case keystroke::end: return {Pictures::columns - 1, spot.row};
    case keystroke::page_up: return {spot.column, 0};
    case keystroke::page_down: return {spot.column, Pictures::rows - 1};
    default: return spot;
  }
}

Spot within_picture(Spot spot) {
  return {std::clamp(spot.column, 0, Pictures::columns - 1),
          std::clamp(spot.row, 0, Pictures::rows - 1)};
}

char32_t small(char32_t key) { return key >= U'A' && key <= U'Z' ? key - U'A' + U'a' : key; }

}  // namespace

Editor::Editor(Document& document, const Kitchen& kitchen, Operator operate)
    : document_(document),
      kitchen_(kitchen),
      operate_(std::move(operate)),
      shown_(document.sketch()),
      proof_(prove(shown_, kitchen)),
      message_{document.origin(), Ink::plain} {}

void Editor::press(char32_t key) {
  message_ = {};
  try {
    obey(key);
  } catch (const Refusal& refusal) {
    message_ = {std::string("? ") + refusal.what(), Ink::refusal};
  }
  if (Sketch sketch = with_shape(); sketch != shown_) {
    shown_ = std::move(sketch);
    rebind();
  }
}

void Editor::keep_work() {
  try {
    document_.keep();
  } catch (const Refusal& refusal) {
    if (message_.text.empty()) message_ = {std::string("? ") + refusal.what(), Ink::refusal};
  }
}

void Editor::obey(char32_t key) {
  if (key == keystroke::escape) return begin(Mode::moving);
  switch (mode_) {
    case Mode::moving: return while_moving(key);
    case Mode::piping: return while_piping(key);
    case Mode::writing: return while_writing(key);
    case Mode::shaping: return while_shaping(key);
    case Mode::asking: return while_asking(key);
    case Mode::leaving: return while_leaving(key);
    case Mode::helping: return begin(Mode::moving);
  }
}

void Editor::begin(Mode mode) {
  cursor_ = within_picture(cursor_);
  mode_ = mode;
  anchor_ = cursor_;
  changed_ = false;
  met_.reset();
}

void Editor::change(const std::function<void(Sketch&)>& edit) {
  Sketch sketch = document_.sketch();
  edit(sketch);
  const bool differs = sketch != document_.sketch();
  document_.change(sketch, changed_);
  changed_ = changed_ || differs;
}

void Editor::shape(Shape shape, int width, int height) {
  cursor_ = {std::min(cursor_.column, Pictures::columns - width),
             std::min(cursor_.row, Pictures::rows - height)};
  begin(Mode::shaping);
  shape_ = std::move(shape);
  cursor_ = {cursor_.column + width - 1, cursor_.row + height - 1};
}

void Editor::ask(Prompt prompt) {
  begin(Mode::asking);
  prompt_ = std::move(prompt);
}

Sketch Editor::with_shape() const {
  Sketch sketch = document_.sketch();
  if (mode_ != Mode::shaping || !shape_.draw) return sketch;
  try {
    shape_.draw(sketch, Area::between(anchor_, cursor_));
    return sketch;
  } catch (const Refusal&) {
    // Enter will say why.
    return document_.sketch();
  }
}

bool Editor::move_cursor(char32_t key) {
  const bool moves = key == keystroke::tab || (key >= keystroke::up && key != keystroke::del);
  if (moves) cursor_ = within_picture(moved(cursor_, key));
  return moves;
}

void Editor::while_moving(char32_t key) {
  if (move_cursor(key)) return;
  begin(Mode::moving);
  if (key == keystroke::del || key == keystroke::backspace) key = U'x';
  for (const Command& command : commands()) {
    if (command.key == small(key)) return (this->*command.run)();
  }
  throw Refusal("that key does nothing here; t writes text, and ? lists the keys");
}

void Editor::while_piping(char32_t key) {
  const Spot from = cursor_;
  if (!move_cursor(key)) {
    // Any other key lifts the pen, so that a symbol can be put in without more ado.
    begin(Mode::moving);
    if (key != keystroke::enter && small(key) != U'p') while_moving(key);
    return;
  }
  if (cursor_ == from) return;
  const Sketch::Mark ahead = document_.sketch().at(cursor_);
  change([&](Sketch& sketch) {
    lay_pipe(sketch, from, cursor_);
    // Going straight on over a pipe is to pass under it.
    if (met_ && met_->second == key) sketch.put(from, met_->first);
  });
  met_.reset();
  if (keystroke::is_arrow(key) && ahead.glyph == (cursor_.row == from.row ? U'┃' : U'━')) {
    met_.emplace(ahead, key);
  }
}

void Editor::while_writing(char32_t key) {
  if (move_cursor(key)) return;
  if (key == keystroke::enter) return begin(Mode::moving);
  if (key == keystroke::backspace || key == keystroke::del) {
    if (key == keystroke::backspace) cursor_.column = std::max(cursor_.column - 1, 0);
    return change([&](Sketch& sketch) { erase(sketch, {cursor_}); });
  }
  if (!is_plain(key)) throw Refusal("that character cannot be shown in one cell");
  if (!is_lettering(key)) throw Refusal("that character is kept for symbols, gauges and pipes");
  if (cursor_.column >= Pictures::columns) throw Refusal("the row is full");
  change([&](Sketch& sketch) { write(sketch, cursor_, to_utf8({&key, 1})); });
  ++cursor_.column;
}

void Editor::while_shaping(char32_t key) {
  if (move_cursor(key)) return;
  if (key != keystroke::enter) throw Refusal("Enter puts it down, and Esc gives up");
  const Area area = Area::between(anchor_, cursor_);
  const Shape finished = shape_;
  if (finished.draw) change([&](Sketch& sketch) { finished.draw(sketch, area); });
  begin(Mode::moving);
  if (finished.then) finished.then(area);
}

void Editor::while_asking(char32_t key) {
  if (key != keystroke::enter) return prompt_.edit(key);
  const auto take = prompt_.take;
  take(to_utf8(prompt_.typed));
  if (mode_ == Mode::asking) begin(Mode::moving);
}

void Editor::while_leaving(char32_t key) {
  switch (small(key)) {
    case U'w':
      begin(Mode::moving);
      save();
      break;
    case U'k': document_.keep(); break;
    case U'd': document_.discard(); break;
    default: return;
  }
  finished_ = true;
}

}  // namespace cuisine::synoptics
