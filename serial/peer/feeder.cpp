#include "serial/peer/feeder.hpp"

namespace cuisine::serial {

Feeder::Feeder(Kitchen& kitchen, Store& store, const Holdings& theirs, std::int64_t page_size)
    : kitchen_(kitchen),
      store_(store),
      page_size_(page_size),
      their_digests_(theirs.formula_digests),
      next_batch_(std::min(theirs.agreement.batch, kitchen.agreement.batch)),
      next_shift_(std::min(theirs.agreement.shift_start, kitchen.agreement.shift_start)) {
  for (int number = 1; number <= Formula::last_number; ++number) {
    news_.book.push_back(kitchen.formulas()[number]);
    formulas_.push_back(number);
  }
  news_.stored_parameters = kitchen.stored_parameters();
  store.on_commit = [this](const Changes& changes) { gather(changes); };
}

void Feeder::gather(const Changes& changes) {
  // A slow line gets the latest lines. The rest are in this computer's journal.
  news_.lines.insert(news_.lines.end(), changes.lines.begin(), changes.lines.end());
  if (news_.lines.size() > Journal::tail_length)
    news_.lines.erase(news_.lines.begin(), news_.lines.end() - Journal::tail_length);
  news_.audit.insert(news_.audit.end(), changes.audit.begin(), changes.audit.end());
  for (const auto& record : changes.records) {
    if (const auto* formula = std::get_if<FormulaVersion>(&record))
      news_.saved_formulas.push_back(*formula);
    if (const auto* batch = std::get_if<BatchRecord>(&record))
      news_.booked.push_back({*batch, batch->shift});
  }
  if (changes.parameters) news_.stored_parameters = changes.parameters;
  // Only a key changes a parameter.
  parameters_due_ = parameters_due_ || !changes.audit.empty();
}

News Feeder::take() {
  News news = std::exchange(news_, {});
  if (std::exchange(parameters_due_, false)) news.parameters = kitchen_.parameters().changed();
  if (const auto& totals = kitchen_.ledger().totals();
      std::exchange(sent_totals_, totals) != totals)
    news.totals = *totals;
  // A page read before a booking is on disk would undo that booking at the standby.
  if (!caught_up() && store_.settled()) add_page(news);
  return news;
}

void Feeder::add_page(News& news) {
  if (!formulas_.empty()) {
    auto ours = store_.formula_digests();
    while (!formulas_.empty() && std::ssize(news.rows) < page_size_) {
      const int number = formulas_.back();
      formulas_.pop_back();
      if (ours[number] != their_digests_[number]) news.rows.push_back(store_.formula_rows(number));
    }
    return;
  }
  const Rows::Table table = next_batch_ ? Rows::Table::batches : Rows::Table::consumption;
  std::optional<std::int64_t>& next = next_batch_ ? next_batch_ : next_shift_;
  const Rows& rows = news.rows.emplace_back(store_.page(table, *next, page_size_));
  next = rows.to == Rows::open_end ? std::nullopt : std::optional(rows.to + 1);
}

void adopt(News news, Kitchen& kitchen, Store& store) {
  for (const FormulaVersion& version : news.book) kitchen.formulas().follow(version);
  for (const FormulaVersion& version : news.saved_formulas) {
    kitchen.formulas().follow(version);
    store.keep(version);
  }
  for (auto& [record, shift] : news.booked) {
    record.shift = shift;
    store.append(record);
    kitchen.ledger().remember(std::move(record));
  }
  for (JournalLine& line : news.lines) kitchen.journal().relay(std::move(line));
  for (const AuditEntry& entry : news.audit) store.append(entry);
  if (news.stored_parameters) {
    kitchen.follow_stored(*news.stored_parameters);
    store.keep(*news.stored_parameters);
  }
  if (news.parameters) kitchen.parameters().restore(*news.parameters);
  if (news.totals)
    kitchen.ledger().restore(kitchen.ledger().last_serial(),
                             std::make_shared<Totals>(std::move(*news.totals)));
  for (Rows& rows : news.rows) store.replace(std::move(rows));
}

Agreement agreement_at(const Checkpoint& checkpoint, const Kitchen& kitchen) {
  const Ledger& ledger = kitchen.ledger();
  Agreement agreement{checkpoint.last_serial + 1,
                      ledger.shifts().start_of(ledger.totals()->open_shift).seconds};
  for (const SavedChain& chain : checkpoint.chains) {
    for (const SavedBatch& saved : chain.batches)
      agreement.batch = std::min<std::int64_t>(agreement.batch, saved.batch.record.serial);
  }
  return agreement;
}

}  // namespace cuisine::serial
