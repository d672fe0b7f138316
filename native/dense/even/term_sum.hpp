// Sums one share of the search: evaluates each pattern that it finds, modulo every prime.
// Compiled once per instruction set.

#include "dense/even/evaluator.hpp"

inline Sums sum_terms(EvenSum& problem, Share& share, const Halt& halt) {
  const Lanes lanes(problem.layout, problem.primes.size(), kLanes);
  const auto& batches = problem.tables.get<std::vector<AxisTables>>(kLanes, [&] {
    std::vector<AxisTables> tables;
    for (size_t lane = 0; lane < lanes.count(); lane += kLanes)
      tables.push_back(AxisTables(problem, lanes, lane, halt));
    return tables;
  });
  Fractions<kWidestPack> nothing{};
  for (Vec& bottom : nothing.bottom.at) bottom = splat(1);
  std::vector<Fractions<kWidestPack>> sums(batches.size(), nothing);
  Evaluator evaluator(problem.layout, halt);
  Flips flips;
  auto add = [&](const Pattern& pattern) {
    flips.set(problem.layout, lanes, pattern);
    for (size_t b = 0; b < batches.size(); ++b) evaluator.add(pattern, flips, batches[b], sums[b]);
  };
  const uint64_t ledger = AxisSearch(problem.layout, share, halt, add).run(problem.group);

  std::vector<int64_t> residues(problem.primes.size());
  for (size_t b = 0; b < batches.size(); ++b) {
    const Field field = batches[b].field;
    Vec total = splat(0);
    for (int u = 0; u < kWidestPack; ++u) {
      const Vec bottom = field.mul(sums[b].bottom.at[u], field.reduce(splat(lanes.per_prime())));
      if (any_zero(bottom)) throw std::logic_error("a denominator vanished");
      total = total + field.mul(sums[b].top.at[u], field.inverse(bottom));
    }
    for (size_t lane = b * kLanes; lane < std::min((b + 1) * kLanes, lanes.count()); ++lane)
      residues[lanes.prime(lane)] += field.residue(total, lane % kLanes);
  }
  return {residues, ledger};
}
