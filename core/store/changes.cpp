#include "core/store/changes.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/store/documents.hpp"

namespace cuisine {
namespace {

template <class Item>
void move_all(std::vector<Item>& from, std::vector<Item>& to) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

void write_journal(const Changes& changes, Database& database) {
  if (changes.lines.empty()) return;
  Statement insert = database.prepare("INSERT INTO journal VALUES (NULL, ?, ?, ?, ?, ?)");
  const auto add = [&](const JournalLine& line) {
    insert.bind(line.time.seconds)
        .bind(line.time.offset_s)
        .bind(line.kind == JournalLine::Kind::fault ? "F" : "S");
    insert.bind(line.text).bind(join(line.report, "\n")).step();
  };
  for (const JournalLine& line : changes.lines) add(line);
  if (changes.dropped_lines > 0) {
    add({JournalLine::Kind::fault, changes.lines.back().time,
         fmt::format("{} LINES COULD NOT BE STORED", changes.dropped_lines)});
  }
  database.prepare("DELETE FROM journal WHERE id <= last_insert_rowid() - ?")
      .bind(Changes::lines_kept)
      .step();
}

void write_record(const BatchRecord& record, bool running, Database& database, const Plant& plant) {
  database.prepare("INSERT OR REPLACE INTO batches VALUES (?, ?, ?)")
      .bind(record.serial)
      .bind(running ? 1 : 0)
      .bind(documents::write(record, plant))
      .step();
}

void store(const FormulaVersion& entry, Database& database, const Plant& plant) {
  database.prepare("INSERT OR REPLACE INTO formula_versions VALUES (?, ?, ?, ?)")
      .bind(entry.number)
      .bind(entry.version)
      .bind(entry.saved.seconds)
      .bind(documents::write(entry.formula, plant))
      .step();
}

void store(const Rows& rows, Database& database, const Plant& /*plant*/) { rows.write(database); }

void store(const BatchRecord& record, Database& database, const Plant& plant) {
  write_record(record, false, database, plant);
  const Shifts shifts(plant);
  const std::string day =
      shifts.start_of(shifts.day_of(record.shift) * shifts.per_day()).iso().substr(0, 10);
  Statement add = database.prepare(
      "INSERT INTO consumption VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET grams = grams + "
      "excluded.grams");
  for (const BatchRecord::Amount& amount : record.amounts) {
    if (amount.dosed == Mass{}) continue;
    add.bind(shifts.start_of(record.shift).seconds)
        .bind(record.chain)
        .bind(plant.products[amount.product].name);
    add.bind(day).bind(shifts.name_of(record.shift)).bind(amount.dosed.grams).step();
  }
}

void write_state(const Changes& changes, Database& database, const Plant& plant) {
  Statement put = database.prepare("INSERT OR REPLACE INTO state VALUES (?, ?)");
  if (changes.plant) put.bind("simulator").bind(documents::write(*changes.plant, plant)).step();
  if (!changes.checkpoint) return;
  put.bind("checkpoint").bind(documents::write(*changes.checkpoint, plant)).step();
  if (changes.totals_changed) {
    put.bind("totals").bind(documents::write(*changes.checkpoint->totals, plant)).step();
    put.bind("plant").bind(plant.name).step();
  }
  for (const SavedChain& chain : changes.checkpoint->chains) {
    for (const SavedBatch& saved : chain.batches) {
      BatchRecord record = saved.batch.record;
      for (std::size_t i = 0; i < record.amounts.size(); ++i)
        record.amounts[i].dosed = saved.dosed(i);
      write_record(record, true, database, plant);
    }
  }
}

}  // namespace

void Changes::absorb(Changes later) {
  const std::size_t room = most_lines - std::min(lines.size(), most_lines);
  dropped_lines += later.dropped_lines + later.lines.size() - std::min(later.lines.size(), room);
  later.lines.resize(std::min(later.lines.size(), room));
  move_all(later.lines, lines);
  move_all(later.audit, audit);
  move_all(later.records, records);
  if (later.parameters) parameters = std::move(later.parameters);
  if (later.checkpoint) checkpoint = std::move(later.checkpoint);
  if (later.plant) plant = std::move(later.plant);
  totals_changed = totals_changed || later.totals_changed;
}

void Changes::write(Database& database, const Plant& described) const {
  database.transaction([&] {
    write_journal(*this, database);
    for (const auto& record : records)
      std::visit([&](const auto& each) { store(each, database, described); }, record);
    for (const AuditEntry& entry : audit) {
      database.prepare("INSERT INTO audit VALUES (NULL, ?, ?, ?, ?, ?)")
          .bind(entry.time.seconds)
          .bind(entry.time.offset_s)
          .bind(entry.user)
          .bind(entry.terminal)
          .bind(entry.key)
          .step();
    }
    if (parameters) {
      database.execute("DELETE FROM parameters");
      Statement insert = database.prepare("INSERT INTO parameters VALUES (?, ?, ?)");
      for (const auto& [key, values] : *parameters) {
        for (const auto& [number, value] : values)
          insert.bind(key).bind(number).bind_real(value).step();
      }
    }
    write_state(*this, database, described);
  });
}

}  // namespace cuisine
