#pragma once

#include <span>

#include "synoptics_ansi/editor/document.hpp"
#include "synoptics_ansi/editor/prompt.hpp"
#include "synoptics_ansi/reader.hpp"

namespace cuisine::synoptics {

/// The picture editor: keystrokes in, a grid of cells out.
class Editor {
 public:
  /// Types operator's keys at the kitchen, and returns what they printed.
  using Operator = std::function<std::string(const std::string&)>;

  struct Command {
    char32_t key;
    std::string_view name;
    std::string_view help;
    void (Editor::*run)();
  };
  static std::span<const Command> commands();

  Editor(Document& document, const Kitchen& kitchen, Operator operate);

  void press(char32_t key);
  Screen screen(int columns = Screen::standard_columns, int rows = Screen::standard_rows) const;
  bool finished() const { return finished_; }
  /// Brings the draft up to date, and says on the screen if it cannot.
  void keep_work();
  /// Call it when another kitchen has taken the place of the first.
  void rebind() { proof_ = prove(shown_, kitchen_); }

 private:
  enum class Mode { moving, piping, writing, shaping, asking, leaving, helping };

  /// Something that follows the cursor until Enter puts it down.
  struct Shape {
    std::string hint;
    std::function<void(Sketch&, Area)> draw;  ///< Given the area from `anchor_` to the cursor.
    std::function<void(Area)> then;           ///< For a selection, which draws nothing.
  };

  void obey(char32_t key);
  bool move_cursor(char32_t key);
  void while_moving(char32_t key);
  void while_piping(char32_t key);
  void while_writing(char32_t key);
  void while_shaping(char32_t key);
  void while_asking(char32_t key);
  void while_leaving(char32_t key);

  void begin(Mode mode);
  /// Changes the document. All the changes of one stay in a mode are undone together.
  void change(const std::function<void(Sketch&)>& edit);
  void shape(Shape shape, int width = 1, int height = 1);
  void ask(Prompt prompt);
  void ask_name(const std::string& question, char32_t glyph,
                const std::function<void(const std::string&)>& take, const std::string& offer = "");
  void carry(Area block, bool copy);
  std::optional<Placeholder> under_cursor() const;
  Sketch with_shape() const;

  void start_pipe() { begin(Mode::piping); }
  void start_text() { begin(Mode::writing); }
  void help() { begin(Mode::helping); }
  void undo() { document_.undo(); }
  void redo() { document_.redo(); }
  void toggle_live() { live_ = !live_; }
  void add_box();
  void add_vessel();
  void add_symbol();
  void turn_symbol();
  void add_gauge();
  void add_field();
  void rename();
  void erase_here();
  void erase_block();
  void move_block();
  void copy_block();
  void retitle();
  void next_flaw();
  void type_keys();
  void save();
  void quit();

  Screen drawing() const;
  Reading status() const;
  std::string key_line() const;

  Document& document_;
  const Kitchen& kitchen_;
  Operator operate_;
  Sketch shown_;  ///< The document, with any shape that is not yet put down.
  Proof proof_;

  Mode mode_ = Mode::moving;
  Spot cursor_;
  Spot anchor_;           ///< Where the cursor was when the mode began.
  bool changed_ = false;  ///< Since then.
  Shape shape_;
  Prompt prompt_;
  /// The pipe that the pen has just run into at a right angle, and the key that took it there.
  std::optional<std::pair<Sketch::Mark, char32_t>> met_;
  std::size_t flaws_visited_ = 0;
  Reading message_;
  bool live_ = true;
  bool finished_ = false;
};

}  // namespace cuisine::synoptics
