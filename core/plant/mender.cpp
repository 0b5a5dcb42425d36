#include "core/plant/mender.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/plant/mistakes.hpp"
#include "core/plant/sections.hpp"

namespace cuisine {
namespace {

std::string place_of(const Node& node) { return node.file + "#" + node.path; }

bool is_one_of(const std::string& word, std::string_view list) {
  return std::ranges::count(words(list), word) > 0;
}

bool is_among(Flaw flaw, std::initializer_list<Flaw> flaws) {
  return std::ranges::count(flaws, flaw) > 0;
}

/// Such a mistake does not depend on anything else in its entry.
bool is_about_a_figure(const NodeError& error) {
  return is_among(error.flaw, {Flaw::number, Flaw::whole_number, Flaw::flag});
}

/// Such a mistake may come of another in any table, vessel or chain.
bool is_about_a_link(const NodeError& error) {
  return is_among(error.flaw,
                  {Flaw::lacks_table, Flaw::unlisted_outlet, Flaw::no_outlet, Flaw::mislinked});
}

bool find_trail(Node& node, const std::string& path, std::vector<Node*>& trail) {
  trail.push_back(&node);
  if (node.path == path) return true;
  for (Node& child : node.children) {
    if (find_trail(child, path, trail)) return true;
  }
  trail.pop_back();
  return false;
}

Node* member_of(Node& object, const std::string& key) {
  const auto found = std::ranges::find(object.children, key, &Node::key);
  return found == object.children.end() ? nullptr : &*found;
}

Node& add_member(Node& object, const std::string& key) {
  return object.children.emplace_back(
      Node{.key = key, .file = object.file, .path = object.path + "/" + key});
}

void set_value(Node& node, const Node& value) {
  node = {value.type, value.flag, value.number, value.text, {}, node.key, node.file, node.path};
  for (const Node& member : value.children) set_value(add_member(node, member.key), member);
}

void erase_last(const std::vector<Node*>& trail) {
  std::vector<Node>& siblings = trail[trail.size() - 2]->children;
  siblings.erase(siblings.begin() + (trail.back() - siblings.data()));
}

/// A value, as JSON, that agrees with whatever else the entry says. Empty if the key has none.
std::string neutral_value(const std::string& key, bool at_top) {
  if (is_one_of(key, "in out channel counter")) return R"("auto")";
  if (is_one_of(key, "title text printed_batch")) return R"("-")";
  if (key == "name" && at_top) return R"("plant")";
  if (key == "format") return at_top ? "1" : R"("0,000")";
  if (key == "at_0v") return "-1e6";
  if (key == "at_5v") return "1e6";
  if (key == "low") return "0.5";
  if (key == "high") return "3";
  return key == "chain" ? "1" : "";
}

std::string legal_name(const std::string& name, bool of_product) {
  std::string legal = upper(name);
  std::erase_if(legal, [](char letter) {
    return plant_reader::name_characters.find(letter) == std::string_view::npos;
  });
  if (of_product) legal.resize(4, '.');
  return legal;
}

std::string stand_in_device(const std::string& kind) {
  return fmt::format(R"({{"kind": "{}"{}{}}})", kind, kind == "lamp" ? "" : R"(, "in": "auto")",
                     kind == "button" ? "" : R"(, "out": "auto")");
}

}  // namespace

bool Mender::follows_from_earlier(const NodeError& error) const {
  const std::string place = error.file + "#" + error.path;
  const Expectation& expected = error.expected;
  const bool missing = error.flaw == Flaw::missing_key;
  if (touched_.contains(missing ? place + "/" + expected.word : place)) return true;
  if (missing && defaults_damaged_) return true;
  if (error.flaw == Flaw::unknown_name && doubtful_.contains(expected.word)) return true;
  if (error.flaw != Flaw::address_taken && mentions(error.problem, doubtful_)) return true;
  if (chains_damaged_ && (error.path.ends_with("/chain") ||
                          is_among(error.flaw, {Flaw::missing_chain, Flaw::no_chains})))
    return true;
  if (wiring_damaged_ && error.path.starts_with("/plc/modbus") && expected.word.empty())
    return true;
  if (links_damaged_ && is_about_a_link(error)) return true;
  return !is_about_a_figure(error) && std::ranges::any_of(damaged_, [&](const std::string& entry) {
    return (place + "/").starts_with(entry + "/");
  });
}

bool Mender::mend(const NodeError& error, Node& document, Node& root) {
  Trail trail;
  if (!find_trail(document, error.path, trail)) return false;
  if (error.flaw == Flaw::missing_chain) {
    chains_damaged_ = links_damaged_ = true;
    declare(root, "chains", error.expected.word, R"({"title": "-"})");
    return true;
  }
  // A later format may mean anything.
  if (error.flaw == Flaw::later_format) return false;
  if (trail.size() == 3 && error.flaw == Flaw::illegal_name &&
      touched_.emplace(place_of(*trail[2]), 0).second) {
    doubtful_.insert(trail[2]->key);
    trail[2]->key = legal_name(trail[2]->key, trail[1]->key == "products");
    return true;
  }
  switch (error.flaw) {
    case Flaw::missing_key: return add_key(error.expected, trail);
    case Flaw::unknown_key: return correct_key(error.expected, trail);
    case Flaw::unknown_name:
    case Flaw::unknown_choice:
      if (correct_word(error, trail, root)) return true;
      break;
    default: break;
  }
  return replace_value(error, trail, root) || remove(trail);
}

bool Mender::add_key(const Expectation& expected, const Trail& trail) {
  Node& object = *trail.back();
  const std::string place = place_of(object) + "/" + expected.word;
  if (removed_.contains(place)) return remove(trail);
  Node* misspelt = expected.similar ? member_of(object, *expected.similar) : nullptr;
  if (misspelt != nullptr && touched_.emplace(place_of(*misspelt), 0).second) {
    misspelt->key = expected.word;
  } else {
    // The reader will say what it lacks in a value of no type.
    add_member(object, expected.word);
  }
  touched_.emplace(place, 0);
  return true;
}

bool Mender::correct_key(const Expectation& expected, const Trail& trail) {
  Node& member = *trail.back();
  const bool fresh = touched_.emplace(place_of(member), 0).second;
  const bool vacant = expected.similar && *expected.similar != "note" &&
                      trail[trail.size() - 2]->find(*expected.similar) == nullptr;
  if (fresh && vacant) {
    member.key = *expected.similar;
    return true;
  }
  // It may have been meant as a section, a sensor or a default.
  if (member.type == Node::Type::object) {
    for (const Node& entry : member.children) doubtful_.insert(entry.key);
    if (trail.size() > 3) doubtful_.insert({trail[2]->key, trail[2]->key + ".*"});
    links_damaged_ = wiring_damaged_ = true;
  }
  defaults_damaged_ =
      defaults_damaged_ || (trail[1]->key == "defaults" && !member.children.empty());
  // Or as the list of files.
  const bool read_on = trail.size() > 2 || member.type != Node::Type::list;
  erase_last(trail);
  return read_on;
}

bool Mender::correct_word(const NodeError& error, const Trail& trail, Node& root) {
  const Expectation& expected = error.expected;
  Node& node = *trail.back();
  const bool is_kind = error.flaw == Flaw::unknown_choice || expected.noun == "module";
  const bool known_bad = !is_kind && !doubtful_.insert(expected.word).second;
  if (expected.noun == "device") {
    // To take a similar device would be to take it from its own table.
    if (expected.word.find('/') != std::string::npos || !declared_.insert(expected.word).second)
      return false;
    touched_.emplace(place_of(node), 0);
    declare(root, "devices", expected.word, stand_in_device("valve"));
    return true;
  }
  if (!expected.similar || (known_bad && removed_.contains(expected.word)) ||
      !touched_.emplace(place_of(node), 0).second)
    return false;
  (node.text == expected.word ? node.text : node.key) = *expected.similar;
  if (!is_kind) {
    doubtful_.insert(*expected.similar);
    links_damaged_ = links_damaged_ || is_one_of(trail[1]->key, "tables chains");
  } else if (node.key == "kind" || node.key == "module") {
    damaged_.insert(place_of(*trail[2]));
  }
  return true;
}

bool Mender::replace_value(const NodeError& error, const Trail& trail, Node& root) {
  Node& node = *trail.back();
  const std::size_t tries = touched_[place_of(node)]++;
  if (trail.size() < 2 || trail[trail.size() - 2]->type != Node::Type::object) return false;
  const bool is_entry = trail.size() == 3 && trail[1]->key != "demo";
  const std::string neutral = is_entry ? "" : neutral_value(node.key, trail.size() == 2);
  if (!neutral.empty()) {
    if (tries > 0) return false;
    set_value(node, parse_document(neutral, ""));
    wiring_damaged_ = wiring_damaged_ || neutral == R"("auto")";
    links_damaged_ = links_damaged_ || node.key == "chain";
    return true;
  }
  if (is_about_a_figure(error) && trail[1]->key != "plc" &&
      trail[trail.size() - 2]->key != "product") {
    // Its default is the safest value. If it has none, it will be missed and come back untyped.
    if (tries == 0 && node.type != Node::Type::null && trail[1]->key != "defaults") {
      erase_last(trail);
      return true;
    }
    set_value(node, parse_document("5", ""));
    return tries < 2;
  }
  const auto kinds = words("valve button lamp");
  const bool may_be_device = trail[1]->key == "tables" && trail.size() > 3 &&
                             tries < kinds.size() && node.children.empty() &&
                             node.key != "module" &&
                             (error.expected.noun.empty() || error.expected.noun == "device");
  if (!may_be_device) return false;
  const std::string name = fmt::format("STAND-IN-{}", declared_.size());
  declared_.insert(name);
  doubtful_.insert(name);
  set_value(node, {.type = Node::Type::text, .text = name});
  declare(root, "devices", name, stand_in_device(kinds[tries]));
  return true;
}

bool Mender::remove(Trail trail) {
  // The meaning of a list's element depends on the others, so the whole list goes.
  while (trail.size() > 1 && trail[trail.size() - 2]->type == Node::Type::list) trail.pop_back();
  if (trail.size() < 2) return false;
  const std::string section = trail[1]->key;
  const bool of_entries =
      is_one_of(section, "products vessels devices meters pipes equations alarms tables chains");
  if (section == "include" || (of_entries && trail.size() == 2)) return false;
  const std::string place = place_of(*trail[trail.size() - 2]) + "/" + trail.back()->key;
  touched_.emplace(place, 0);
  removed_.insert(place);
  defaults_damaged_ = defaults_damaged_ || section == "defaults";
  links_damaged_ = links_damaged_ || is_one_of(section, "vessels tables chains defaults");
  wiring_damaged_ = wiring_damaged_ || is_one_of(section, "vessels devices meters");
  if (of_entries && trail.size() == 3) {
    leave_out(trail);
    return true;
  }
  // A chain's products are entries in their own right.
  const bool in_feed = section == "chains" && trail.size() > 4;
  damaged_.insert(place_of(*trail[std::min<std::size_t>(trail.size() - 1, in_feed      ? 4
                                                                          : of_entries ? 2
                                                                                       : 1)]));
  if (is_one_of(section, "vessels devices"))
    doubtful_.insert({trail[2]->key, trail[2]->key + ".*"});
  erase_last(trail);
  return true;
}

void Mender::leave_out(const Trail& trail) {
  Node& entry = *trail[2];
  const std::string& section = trail[1]->key;
  ++left_out_;
  if (section == "chains" && entry.find("mixer") != nullptr) {
    // Tables count on its number, so it stays as a chain that makes no batches.
    set_value(entry, parse_document(R"({"title": "-"})", ""));
    damaged_.insert(place_of(entry));
    return;
  }
  if (section == "chains") {
    chains_damaged_ = true;
  } else if (section != "pipes" && section != "alarms") {
    doubtful_.insert(entry.key);
    removed_.insert(entry.key);
    if (section == "vessels") doubtful_.insert(entry.key + ".*");
  }
  erase_last(trail);
}

void Mender::declare(Node& root, const char* section, const std::string& name,
                     const std::string& json) {
  Node* entries = member_of(root, section);
  if (entries == nullptr) entries = &add_member(root, section);
  entries->type = Node::Type::object;
  Node& entry = add_member(*entries, name);
  // A path that no entry of the file can have.
  entry.path += "\n";
  set_value(entry, parse_document(json, ""));
  damaged_.insert(place_of(entry));
  wiring_damaged_ = true;
}

}  // namespace cuisine
