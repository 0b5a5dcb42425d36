#include <fmt/core.h>

#include <algorithm>

#include "core/plant/node_error.hpp"
#include "core/plant/sections.hpp"

namespace cuisine::plant_reader {
namespace {

Feed read_feed(const Node& entry, const Plant& plant) {
  Feed feed;
  Fields fields(entry);
  feed.product = resolve(plant.products, entry.key, entry);
  feed.circuit = fields.reference("circuit", plant.tables);
  feed.into = fields.reference("into", plant.vessels);
  feed.in_flight_kg = fields.number("in_flight_kg", 0, 999);
  feed.tolerance_kg = fields.number("tolerance_kg", 0.001, 999);
  feed.learns = fields.flag_or("learn", true);
  feed.place = entry;
  fields.finish();
  return feed;
}

Chain read_chain(const Node& entry, const Plant& plant) {
  Chain chain;
  // Keys such as RUNF313S give a chain one digit.
  chain.number = entry.key.size() == 1 ? parse_whole(entry.key).value_or(0) : 0;
  if (chain.number == 0) entry.fail("a chain's name is its number, 1 to 9");
  Fields fields(entry);
  chain.title = fields.required("title").as_text();
  if (const Node* picture = fields.optional("picture")) chain.picture = picture->as_whole(1, 99);
  chain.mixer = fields.optional_reference("mixer", plant.vessels);
  if (chain.mixer) {
    for (const Node& feed : fields.required("products").as_object()) {
      chain.feeds.push_back(read_feed(feed, plant));
    }
  }
  chain.place = entry;
  fields.finish();
  return chain;
}

/// Circuits and tanks can be shared. A mixer or a hopper is held by a batch of its one chain.
void check_not_shared(const Chain& chain, const Chain& earlier, const Plant& plant) {
  const auto refuse = [&](const Node& place, VesselId vessel) {
    place.fail(fmt::format("{} belongs to chain {}", plant.vessels[vessel].name, earlier.number),
               Flaw::shared_vessel);
  };
  if (chain.mixer && chain.mixer == earlier.mixer) refuse(chain.place, chain.mixer);
  for (const Feed& feed : chain.feeds) {
    if (std::ranges::find(earlier.feeds, feed.into, &Feed::into) != earlier.feeds.end()) {
      refuse(feed.place, feed.into);
    }
  }
}

}  // namespace

void read_chains(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.chains) plant.chains.push_back(read_chain(entry, plant));
  std::ranges::stable_sort(plant.chains, {}, &Chain::number);
  int expected = 1;
  for (const Chain& chain : plant.chains) {
    if (chain.number < expected) chain.place.fail("is given twice", Flaw::repeated);
    if (chain.number > expected) {
      throw NodeError(chain.place, fmt::format("there is no chain {}", expected),
                      Flaw::missing_chain, {std::to_string(expected)});
    }
    for (int earlier = 1; earlier < expected; ++earlier) {
      check_not_shared(chain, plant.chain(earlier), plant);
    }
    ++expected;
  }
}

}  // namespace cuisine::plant_reader
