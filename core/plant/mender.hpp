#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/plant/node_error.hpp"

namespace cuisine {

/// Changes a plant's documents in memory so that a reader gets past a mistake, and tells the errors
/// that come of such a change from new ones. It keeps an entry if it can, by taking a likely
/// spelling or a stand-in value, because whatever names a lost entry cannot be checked either.
class Mender {
 public:
  bool follows_from_earlier(const NodeError& error) const;
  /// `document` holds the error's place, and `root` is plant.json. False if reading on is useless.
  bool mend(const NodeError& error, Node& document, Node& root);

  const std::set<std::string>& doubtful() const { return doubtful_; }
  int left_out() const { return left_out_; }

 private:
  /// From a document down to one of its values.
  using Trail = std::vector<Node*>;

  bool add_key(const Expectation& expected, const Trail& trail);
  bool correct_key(const Expectation& expected, const Trail& trail);
  bool correct_word(const NodeError& error, const Trail& trail, Node& root);
  bool replace_value(const NodeError& error, const Trail& trail, Node& root);
  bool remove(Trail trail);
  void leave_out(const Trail& trail);
  void declare(Node& root, const char* section, const std::string& name, const std::string& json);

  /// Places are a file and a JSON path. Each has the number of values that were tried there.
  std::map<std::string, std::size_t> touched_;
  std::set<std::string> removed_;
  /// Entries that have lost a member or been given a guessed kind, so that the rest may not fit.
  std::set<std::string> damaged_;
  std::set<std::string> doubtful_;
  std::set<std::string> declared_;
  bool links_damaged_ = false;
  bool chains_damaged_ = false;
  bool wiring_damaged_ = false;
  bool defaults_damaged_ = false;
  int left_out_ = 0;
};

}  // namespace cuisine
