#include "synoptics_ansi/editor/document.hpp"

#include <fmt/core.h>

#include "core/base/errors.hpp"
#include "core/base/text_file.hpp"
#include "synoptics_ansi/gallery.hpp"
#include "synoptics_ansi/layout.hpp"
#include "synoptics_ansi/reader.hpp"

namespace cuisine::synoptics {
namespace {

constexpr std::size_t longest_history = 1000;

Sketch read_sketch(const std::filesystem::path& path) {
  return Sketch::parse(read_text_file(path), path.string());
}

/// A mistake in another picture is no reason not to edit this one.
std::map<int, Picture> drawn_pictures(const std::filesystem::path& folder, const Kitchen& kitchen) {
  std::map<int, Picture> drawn;
  for (int number = 1; number <= last_picture; ++number) {
    std::error_code ignored;
    if (!std::filesystem::exists(picture_file(folder, number), ignored)) continue;
    try {
      drawn[number] = prove(read_sketch(picture_file(folder, number)), kitchen).picture;
    } catch (const InputError&) {
      drawn[number] = {};
    }
  }
  return drawn;
}

}  // namespace

Document::Document(PictureFile file, const Kitchen& kitchen)
    : file_(std::move(file)), kitchen_(kitchen), known_on_disk_(text_on_disk()) {
  sketch_ = unmodified_ = first_sketch();
  if (const auto draft = file_.draft()) {
    change(read_sketch(*draft));
    std::error_code ignored;
    const auto saved = file_.saved();
    const bool stale = saved && last_write_time(*saved, ignored) > last_write_time(*draft, ignored);
    origin_ = stale ? "This is a draft, OLDER than the saved picture; u goes back to that"
                    : "This is the draft that was kept; u goes back to the picture in use";
  }
  kept_ = sketch_;
}

Sketch Document::first_sketch() {
  if (const auto saved = file_.saved()) return read_sketch(*saved);
  for (const auto& [chain, picture] :
       pictures_of_chains(drawn_pictures(file_.folder(), kitchen_), kitchen_)) {
    if (picture != number()) continue;
    origin_ = fmt::format("This is the automatic layout of chain {}", chain);
    return Sketch::parse(lay_out(kitchen_, chain), origin_);
  }
  origin_ = "This is a new picture";
  Sketch blank;
  blank.title = fmt::format("PICTURE {}", number());
  return blank;
}

std::string Document::text_on_disk() const {
  const auto saved = file_.saved();
  return saved ? read_text_file(*saved) : "";
}

void Document::change(const Sketch& sketch, bool merged) {
  if (!sketch.can_be_written()) {
    throw Refusal("two fields or two gauges would run into each other; leave a gap");
  }
  if (sketch != sketch_) {
    if (!merged) past_.push_back(sketch_.text());
    if (past_.size() > longest_history) past_.pop_front();
    future_.clear();
  }
  sketch_ = sketch;
}

void Document::travel(std::deque<std::string>& from, std::deque<std::string>& to,
                      const std::string& verb) {
  if (from.empty()) throw Refusal("there is nothing to " + verb);
  to.push_back(sketch_.text());
  sketch_ = Sketch::parse(from.back(), "");
  from.pop_back();
}

std::filesystem::path Document::save() {
  const std::string text = sketch_.text();
  try {
    read_picture(text, picture_file("", number()).string(), kitchen_);
    if (const std::string now = text_on_disk(); now != known_on_disk_) {
      known_on_disk_ = now;
      throw Refusal("someone else has changed the file; save again to replace it");
    }
  } catch (const InputError& error) {
    throw Refusal(error.what());
  }
  std::filesystem::path path = file_.save(text);
  known_on_disk_ = text;
  kept_ = unmodified_ = sketch_;
  return path;
}

std::optional<std::filesystem::path> Document::keep() {
  if (sketch_ != kept_) {
    if (modified()) {
      file_.keep_draft(sketch_.text());
    } else {
      file_.drop_draft();
    }
    kept_ = sketch_;
  }
  // Another editor of the same picture may have taken the draft away.
  if (modified() && !file_.draft()) file_.keep_draft(sketch_.text());
  return modified() ? file_.draft() : std::nullopt;
}

void Document::discard() {
  file_.drop_draft();
  kept_ = sketch_ = unmodified_;
}

}  // namespace cuisine::synoptics
