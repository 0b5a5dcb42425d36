#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "core/kitchen/archive.hpp"
#include "core/simulator/snapshot.hpp"
#include "core/store/database.hpp"
#include "core/store/rows.hpp"

namespace cuisine {

/// What one transaction is to write.
struct Changes {
  /// While the disk fails, journal lines beyond this many are dropped and counted. Formulas, batch
  /// records and the audit trail are small beside them, and are never dropped.
  static constexpr std::size_t most_lines = 20'000;
  /// Older journal lines are deleted.
  static constexpr std::int64_t lines_kept = 1'000'000;

  std::vector<JournalLine> lines;
  std::size_t dropped_lines = 0;
  std::vector<AuditEntry> audit;
  /// In their order, since rows from a master replace what came before them.
  std::vector<std::variant<FormulaVersion, BatchRecord, Rows>> records;
  std::optional<StoredParameters> parameters;
  std::optional<Checkpoint> checkpoint;
  bool totals_changed = false;
  std::optional<PlantSnapshot> plant;

  /// Apart from a checkpoint.
  bool empty() const { return lines.empty() && records.empty() && audit.empty() && !parameters; }
  /// Adds changes that came later.
  void absorb(Changes later);
  /// All or nothing. Throws DatabaseError.
  void write(Database& database, const Plant& described) const;
};

}  // namespace cuisine
