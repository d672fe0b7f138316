// Converts a hashed table to a ranked one, and back.
#pragma once

#include "common/halt.hpp"
#include "elimination/hashed/table.hpp"
#include "elimination/ranked/workspace.hpp"

constexpr size_t kConvertedAtOnce = 1 << 14;  // residues

inline void require_same_boundary(const Table& hashed, const RankedTable& ranked) {
  if (hashed.layout.directed || hashed.layout.boundary != ranked.frontier.boundary())
    throw std::invalid_argument("the tables have different boundaries");
}

inline void reduce_count(const Table& table, const Word* record, const Residues& primes,
                         Residues& out) {
  for (Residue prime : primes)
    out.push_back(record ? residue_of(record + table.layout.words, table.limbs, prime) : 0);
}

inline void fill_from_hashed(RankedTable& ranked, const Table& hashed, const Workspace& space,
                             const Halt& halt) {
  require_same_boundary(hashed, ranked);
  const Residues primes = space.first_primes(ranked.lanes);
  Residues records;
  uint64_t written = 0, found = 0;
  auto flush = [&] {
    halt.check();
    const size_t size = records.size() / ranked.lanes;
    ranked.extend(written + size);
    ranked.write(written, records.data(), size, std::memcpy);
    written += size;
    records.clear();
  };
  ranked.frontier.each_state([&](const State& paths) {
    const Word* record = hashed.find(hashed.layout.encode(paths).data());
    found += record != nullptr;
    reduce_count(hashed, record, primes, records);
    if (records.size() >= kConvertedAtOnce) flush();
  });
  flush();
  if (found != hashed.states()) throw std::logic_error("a hashed state has no rank");
}

// Each count becomes the least number with its residues. Returns false if one has more than `bits`.
inline bool fill_from_ranked(Table& hashed, const RankedTable& ranked, const Workspace& space,
                             size_t bits, const Halt& halt) {
  require_same_boundary(hashed, ranked);
  if (bits > 64 * hashed.limbs) throw std::invalid_argument("the counts need more limbs");
  const Lifting lift(space.first_primes(ranked.lanes), ranked.lanes);
  const size_t buffer_states = kConvertedAtOnce / ranked.lanes + 1;
  Residues buffer(buffer_states * ranked.lanes);
  Reader reader{0, ranked.states, buffer.data(), buffer_states};
  Natural count;
  bool bounded = true;
  ranked.frontier.each_state([&](const State& paths) {
    halt.check();
    if (!reader.ready) reader.refill(ranked);
    lift(reader.at, count);
    reader.at += ranked.lanes, --reader.ready;
    const size_t top = significant_limbs(count.data(), count.size()) - 1;
    if (!count[top]) return;
    bounded &= 64 * top + 64 - __builtin_clzll(count[top]) <= bits;
    count.resize(hashed.limbs);
    std::vector<Word> record = hashed.layout.encode(paths);
    record.insert(record.end(), count.begin(), count.end());
    hashed.add(record.data());
  });
  return bounded;
}

inline std::vector<Joined> states_to_join(const Table& table, const Residues& primes) {
  std::vector<Joined> states;
  table.scan(0, SIZE_MAX, [&](const Word* record) {
    states.push_back({table.layout.decode(record), {}});
    reduce_count(table, record, primes, states.back().count);
  });
  return states;
}
