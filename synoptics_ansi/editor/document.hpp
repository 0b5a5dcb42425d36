#pragma once

#include <deque>

#include "synoptics_ansi/editor/picture_file.hpp"
#include "synoptics_ansi/sketch.hpp"

namespace cuisine::synoptics {

/// The picture being edited: its history, and how it stands to its file and its draft.
class Document {
 public:
  /// Opens the draft, or else the file, the automatic layout or a blank. Throws InputError.
  Document(PictureFile file, const Kitchen& kitchen);

  int number() const { return file_.number(); }
  const Sketch& sketch() const { return sketch_; }
  /// Where it came from, for the user.
  const std::string& origin() const { return origin_; }
  bool modified() const { return sketch_ != unmodified_; }

  /// With `merged`, it is undone together with the change before. Throws a Refusal for a sketch
  /// that its file could not hold.
  void change(const Sketch& sketch, bool merged = false);
  void undo() { travel(past_, future_, "undo"); }
  void redo() { travel(future_, past_, "redo"); }

  /// Throws a Refusal if the reader would refuse it or it cannot be written, and once if the file
  /// was changed by someone else.
  std::filesystem::path save();
  /// Brings the draft up to date, and returns where it is if there is one. Throws a Refusal.
  std::optional<std::filesystem::path> keep();
  void discard();

 private:
  Sketch first_sketch();
  std::string text_on_disk() const;
  void travel(std::deque<std::string>& from, std::deque<std::string>& to, const std::string& verb);

  PictureFile file_;
  const Kitchen& kitchen_;
  std::string origin_;
  std::string known_on_disk_;
  Sketch unmodified_;
  Sketch sketch_;
  Sketch kept_;  ///< What opening it again would give.
  std::deque<std::string> past_;
  std::deque<std::string> future_;
};

}  // namespace cuisine::synoptics
