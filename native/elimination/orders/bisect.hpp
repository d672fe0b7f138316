// Splits the vertices into two halves with few edges between them, by simulated annealing.
#pragma once

#include "elimination/orders/tree.hpp"

inline std::vector<bool> bisect(const Network& network, Predictor& predictor, uint64_t seed,
                                size_t passes) {
  const uint32_t n = network.neighbours.size();
  uint64_t random = scramble(seed);
  std::vector<int> side(n);  // 1 or -1
  double imbalance = 0, ends = 0;
  for (uint32_t v = 0; v < n; ++v) {
    imbalance += side[v] = scramble(++random) >> 63 ? 1 : -1;
    for (Link link : network.neighbours[v]) ends += link.edges;
  }
  const double degree = ends / n, stiffness = 0.4 * degree / n;
  for (size_t pass = 0; pass < passes; ++pass) {
    const double temperature = degree * (0.36 - 0.3 * pass / passes);
    for (uint32_t v = 0; v < n; ++v) {
      const double after = imbalance - 2 * side[v];
      double change = stiffness * (after * after - imbalance * imbalance);
      for (Link link : network.neighbours[v])
        change += side[v] * side[link.vertex] * static_cast<double>(link.edges);
      if (change > 0 && (scramble(++random) >> 11) * 0x1p-53 >= std::exp(-change / temperature))
        continue;
      side[v] = -side[v];
      imbalance = after;
    }
    predictor.work += 30.0 * n + 4 * ends;
  }
  std::vector<bool> half(n);
  for (uint32_t v = 0; v < n; ++v) half[v] = side[v] > 0;
  return half;
}
