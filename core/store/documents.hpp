#pragma once

#include <string>

#include "core/kitchen/archive.hpp"
#include "core/kitchen/report.hpp"
#include "core/simulator/snapshot.hpp"
#include "core/store/news.hpp"

// The JSON documents in the database. Things of the plant are written by name. Reading throws
// InputError.
namespace cuisine::documents {

/// In the form of the batch export.
std::string write(const BatchRecord& record, const Plant& plant);
/// What the plant no longer has is left out.
BatchRecord read_record(const std::string& text, const Plant& plant);

/// Without its totals, which change far less often and have a document of their own.
std::string write(const Checkpoint& checkpoint, const Plant& plant);
Checkpoint read_checkpoint(const std::string& text, const Plant& plant);

std::string write(const Totals& totals, const Plant& plant);
Totals read_totals(const std::string& text, const Plant& plant);

std::string write(const PlantSnapshot& snapshot, const Plant& plant);
PlantSnapshot read_snapshot(const std::string& text, const Plant& plant);

// The same form serves between the two computers of a pair.

std::string write(const PeerState& state, const Plant& plant);
PeerState read_peer_state(const std::string& text, const Plant& plant);
std::string write(const Holdings& holdings, const Plant& plant);
Holdings read_holdings(const std::string& text, const Plant& plant);
std::string write(const Report& report, const Plant& plant);
Report read_report(const std::string& text, const Plant& plant);
std::string write(const News& news, const Plant& plant);
News read_news(const std::string& text, const Plant& plant);

/// One numbered step a line.
std::string write(const Formula& formula, const Plant& plant);

}  // namespace cuisine::documents
