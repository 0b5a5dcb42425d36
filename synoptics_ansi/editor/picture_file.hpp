#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace cuisine::synoptics {

/// Where one picture of a plant is kept, and its draft. Every write is all or nothing, and throws a
/// Refusal if it is nothing.
class PictureFile {
 public:
  struct Places {
    std::filesystem::path in_use;  ///< The folder of the plant's pictures: its own or shipped ones.
    std::filesystem::path own;     ///< Which need not exist yet.
    std::vector<std::filesystem::path> for_drafts;  ///< The first that can be written is used.
  };

  PictureFile(Places places, int number) : places_(std::move(places)), number_(number) {}

  int number() const { return number_; }
  std::filesystem::path folder() const;
  /// The picture that the plant uses, and the newest draft, if they exist.
  std::optional<std::filesystem::path> saved() const;
  std::optional<std::filesystem::path> draft() const;

  /// A plant's first picture of its own brings copies of the shipped ones, which it would hide.
  std::filesystem::path save(const std::string& text) const;
  std::filesystem::path keep_draft(const std::string& text) const;
  void drop_draft() const;

 private:
  std::filesystem::path draft_in(const std::filesystem::path& folder) const;
  void found_folder(const std::string& text) const;

  Places places_;
  int number_;
};

}  // namespace cuisine::synoptics
