// A connected graph with even degrees and rules at its vertices: eulertrace.rules.RuledGraph.
//
// Edge e has the ends 2e and 2e + 1. A turn arrives by one end and leaves by another.
//
// A ring is the cyclic order of the ends at a vertex, and a corner is two neighbours in a ring. A
// switch is a vertex whose rule leaves just two pairings: its even corners, or its odd ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ruled {

using Numbers = std::vector<uint32_t>;
using Pairs = std::vector<std::pair<uint32_t, uint32_t>>;
using Cost = int64_t;
using Costs = std::map<std::pair<uint32_t, uint32_t>, Cost>;

struct Network {
  Network(uint32_t n, const Pairs& edges, std::vector<bool> one_way, Numbers labels, Pairs barred,
          std::vector<Numbers> rings, bool neighbours_only, bool reversible, Costs costs)
      : ends_at(n),
        one_way(std::move(one_way)),
        labels(std::move(labels)),
        barred(std::move(barred)),
        costs(std::move(costs)),
        rings(std::move(rings)),
        uses_labels(n),
        neighbours_only(neighbours_only),
        reversible(reversible) {
    for (const auto& [u, v] : edges)
      for (uint32_t w : {u, v}) ends_at.at(w).push_back(vertex_of.size()), vertex_of.push_back(w);
    this->one_way.resize(edges.size());
    this->labels.resize(vertex_of.size());
    this->rings.resize(n);
    std::sort(this->barred.begin(), this->barred.end());
    for (const auto& turn : this->barred) uses_labels[vertex_of.at(turn.first)] = true;
    // A tour has as many turns as edges, so no sum of its costs overflows.
    const Cost most = INT64_MAX / std::max<Cost>(1, edges.size());
    for (const auto& [turn, cost] : this->costs) {
      uses_labels[vertex_of.at(turn.first)] = true;
      if (cost > most || cost < -most) throw std::invalid_argument("a cost is too large");
      if (reversible && cost != cost_by_label(turn.second, turn.first))
        throw std::invalid_argument("a tour and its reverse differ in cost");
    }
    for (uint32_t v = 0; v < n; ++v) {
      if (ends_at[v].empty() || ends_at[v].size() % 2)
        throw std::invalid_argument("every degree must be even and positive");
      for (uint32_t end : this->rings[v])
        if (vertex_of.at(end) != v) throw std::invalid_argument("a ring has a foreign end");
    }
  }

  Numbers vertex_of;             // by end
  std::vector<Numbers> ends_at;  // by vertex
  std::vector<bool> one_way;     // by edge
  Numbers labels;                // by end: one of the ends that no bar or cost tells from it
  Pairs barred;                  // turns, by label
  Costs costs;                   // of turns, by label. The others cost 0.
  // The cyclic order at the vertices where it matters. An end that is left out may turn anywhere.
  std::vector<Numbers> rings;
  std::vector<bool> uses_labels;  // by vertex: whether it has a bar or a cost
  bool neighbours_only;  // in a ring, turns go to a neighbour; otherwise they must not cross
  bool reversible;       // the reverse of a tour is always a tour, of the same cost

  uint32_t vertices() const { return ends_at.size(); }
  bool is_free(uint32_t v) const { return !uses_labels[v] && rings[v].empty(); }

  // A switch has just two pairings: the even corners of its ring, or the odd ones.
  bool is_switch(uint32_t v) const {
    return rings[v].size() == ends_at[v].size() && (neighbours_only || rings[v].size() == 4);
  }

  bool bars(uint32_t arrival, uint32_t departure) const {
    return uses_labels[vertex_of[arrival]] &&
           std::binary_search(barred.begin(), barred.end(),
                              std::make_pair(labels[arrival], labels[departure]));
  }

  Cost cost(uint32_t arrival, uint32_t departure) const {
    return uses_labels[vertex_of[arrival]] ? cost_by_label(labels[arrival], labels[departure]) : 0;
  }

 private:
  Cost cost_by_label(uint32_t arrival, uint32_t departure) const {
    const auto found = costs.find({arrival, departure});
    return found == costs.end() ? 0 : found->second;
  }
};

}  // namespace ruled
