#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/plant/fields.hpp"
#include "core/plant/plant.hpp"

// The parts of the plant reader, for load_plant alone.
namespace cuisine::plant_reader {

/// The entries of each section, gathered from all the files, with the defaults applied.
struct Sections {
  std::vector<Node> products, vessels, devices, meters, pipes, equations, alarms, tables, chains;
  std::vector<Node> groups, standards, sensors, channels, stations, branches, programs, machines;
};

inline constexpr std::string_view name_characters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";

/// Enters a name that operators must be able to type, and that is not taken.
template <class T>
T& declare(Catalog<T>& catalog, const std::string& name, const Node& place) {
  if (name.empty() || name.size() > 24 ||
      name.find_first_not_of(name_characters) != std::string::npos) {
    place.fail("a name is 1 to 24 capitals, digits, dots, dashes or underscores",
               Flaw::illegal_name);
  }
  if (catalog.find(name))
    place.fail(std::string("there is already a ") + T::noun + " " + name, Flaw::repeated);
  return catalog.add(name);
}

/// Hands out bits and channels of the process image, each to one signal. A signal whose address is
/// "auto" gets the next one after the highest that the files give.
class Addresses {
 public:
  Addresses(const Sections& sections, const Node* plc, ImageSize& size);

  BitAddress input(const Node& text, const std::string& owner);
  BitAddress output(const Node& text, const std::string& owner);
  /// A whole word.
  std::size_t output_word(const Node& number, const std::string& owner);
  std::size_t analog(const Node& number, const std::string& owner);
  std::size_t counter(const Node& number, const std::string& owner);

 private:
  /// One range of addresses. Bits are numbered through their words.
  struct Space {
    const char* noun;
    bool of_bits;
    std::size_t& size;
    int next = 0;
    std::map<int, std::string> owners;
  };

  void look_ahead(const Node& entry);
  static void take(Space& space, int number, const Node& place, const std::string& owner);
  static int claim(Space& space, const Node& place, const std::string& owner);

  Space inputs_, outputs_, channels_, counters_;
};

/// Formulas may leave out the apostrophe of a control step, so its word cannot be a product.
bool is_formula_word(const std::string& name);

/// Products, vessels, devices and instruments.
void read_equipment(const Sections& sections, Addresses& addresses, Plant& plant);
void read_pipes(const Sections& sections, Plant& plant);
void read_chains(const Sections& sections, Plant& plant);
void read_equations(const Sections& sections, Plant& plant);
void read_alarms(const Sections& sections, Plant& plant);
void read_groups(const Sections& sections, Plant& plant);
/// The keys of a vessel's or a drive's sensor that `read_channels` reads.
inline constexpr std::array card_keys{"unit",  "minimum", "maximum",   "hysteresis",
                                      "group", "chain",   "treatments"};
/// Completes the sensors of vessels and drives, and adds the other channels.
void read_channels(const Sections& sections, Addresses& addresses, Plant& plant);
/// Stations and branches.
void read_branches(const Sections& sections, Addresses& addresses, Plant& plant);
void read_machines(const Sections& sections, Plant& plant);
void read_programs(const Sections& sections, Plant& plant);
/// A device's name, perhaps after NOT.
Contact read_contact(const std::string& text, const Node& place, const Plant& plant);
std::size_t index_among(const std::vector<std::string>& names, const std::string& name,
                        const Node& place, const char* noun);
/// With no entry, the register map is the usual one.
void read_plc(const Node* entry, Addresses& addresses, Plant& plant);

}  // namespace cuisine::plant_reader
