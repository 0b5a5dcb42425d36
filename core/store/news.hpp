#pragma once

#include "core/kitchen/archive.hpp"
#include "core/store/rows.hpp"

namespace cuisine {

/// What each computer of a pair says of itself.
struct PeerState {
  bool master = false;
  bool selected = false;  ///< The PLC is saying so now.
  int term = 0;           ///< Changes with its role.
  bool in_step = false;
  Agreement agreement;
  bool has_plc = true;
};

/// What a standby says of its records when it asks to be fed.
struct Holdings {
  Agreement agreement;
  std::map<int, std::uint32_t> formula_digests;
};

/// What a master has stored or changed since its last report.
struct News {
  struct Booking {
    BatchRecord record;
    std::int64_t shift = 0;
  };

  std::vector<JournalLine> lines;
  std::vector<AuditEntry> audit;
  std::vector<Booking> booked;
  std::vector<FormulaVersion> saved_formulas;
  std::optional<StoredParameters> stored_parameters;
  std::optional<StoredParameters> parameters;  ///< Those in use.
  std::optional<Totals> totals;
  std::vector<FormulaVersion> book;  ///< In the first report: every formula, blank ones too.
  std::vector<Rows> rows;            ///< As they are with all of the above stored.

  bool empty() const {
    return lines.empty() && audit.empty() && booked.empty() && saved_formulas.empty() &&
           !stored_parameters && !parameters && !totals && book.empty() && rows.empty();
  }
};

}  // namespace cuisine
