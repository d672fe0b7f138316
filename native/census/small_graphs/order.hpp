// Chooses the order in which a sweep removes a small graph's vertices: the best of a few greedy
// orders.
#pragma once

#include <array>
#include <cmath>

#include "census/small_graphs/graph.hpp"

constexpr int kMostDegree = 24;

struct SweepOrder {
  std::array<uint8_t, kMostVertices> vertices;
  int size = 0;
  int width = 0;           // the most vertices on a boundary
  int most_paths = 0;      // between two of them
  double work = HUGE_VAL;  // a rough number of additions
};

class OrderSearch {
 public:
  OrderSearch() {
    pairings_[0] = shrink_[0] = 1;
    for (size_t ends = 1; ends < pairings_.size(); ++ends)
      pairings_[ends] = pairings_[ends - 1] * (ends % 2 ? ends : 1);
    // Ends at one vertex are alike, but for the states in which they are paired with each other.
    for (size_t ends = 1; ends < shrink_.size(); ++ends)
      shrink_[ends] = shrink_[ends - 1] / std::pow(ends, 0.75);
  }

  // Tries more orders while they cost less than a share of the work, which grows as a power of the
  // `copies` of each edge. Effort is counted and not timed, so a graph always gets the same order.
  SweepOrder best(const SmallGraph& graph, int copies, double most_work) const {
    const int n = size_of(graph.used);
    SweepOrder best, next;
    Fanouts fanouts;
    each_of(graph.used, [&](int v) {
      double fanout = pairings_[graph.links[v]];
      each_of(graph.around[v], [&](int w) { fanout *= shrink_[graph.between(v, w)]; });
      fanouts[v] = std::max(1.0, fanout);
    });
    Vertices starts = 0;
    double work = 0;
    for (int tries = 0; tries < kMostTriesPerVertex * n; ++tries, starts &= starts - 1) {
      if (!starts) starts = graph.used;
      if (greedy(graph, fanouts, first_of(starts), tries / n, best.work, next)) {
        best = next;
        work = copies == 1 ? best.work : n * std::pow(best.work / n, 0.5 + 0.5 * copies);
      }
      if ((tries + 1) * n * kWorkPerTriedVertex > std::min(work, most_work)) break;
    }
    best.most_paths *= copies;
    best.work = work;
    return best;
  }

 private:
  using Fanouts = std::array<double, kMostVertices>;  // the outcomes of a state at each vertex

  static constexpr int kMostTriesPerVertex = 8, kWorkPerTriedVertex = 24;

  // Always removes the vertex that leaves the fewest cut edges, and then the narrowest boundary.
  // Each `round` breaks ties in another way. Returns whether the work is less than `rival`.
  bool greedy(const SmallGraph& graph, const Fanouts& fanouts, int v, uint32_t round, double rival,
              SweepOrder& order) const {
    int cut[kMostVertices];
    std::fill_n(cut, graph.n, 0);
    Vertices left = graph.used, boundary = 0;
    order.size = order.width = order.most_paths = order.work = 0;
    double states = 1;
    for (uint32_t noise = round;;) {
      order.vertices[order.size++] = v;
      order.work += states * fanouts[v];
      if (order.work >= rival) return false;
      left &= ~only(v);
      if (!left) return true;
      each_of(graph.around[v] & left, [&](int w) { cut[w] += graph.between(v, w); });
      boundary = (boundary | graph.around[v]) & left;
      int ends = 0, width = 0, most = 0, second = 0, choice = INT32_MIN;
      states = 1;
      each_of(boundary ? boundary : only(first_of(left)), [&](int w) {
        ends += cut[w], ++width;
        states *= shrink_[cut[w]];
        second = std::max(second, std::min(most, cut[w])), most = std::max(most, cut[w]);
        noise *= 0x2c9277b5;
        const int gained = size_of(graph.around[w] & left & ~boundary);
        const int merit = 8 * (2 * cut[w] - graph.links[w] - gained) + int(noise >> 28);
        choice = std::max(choice, merit * kMostVertices + w);
      });
      v = choice & (kMostVertices - 1);
      states = std::max(1.0, states * pairings_[std::min<size_t>(ends, pairings_.size() - 1)]);
      order.width = std::max(order.width, width);
      order.most_paths = std::max(order.most_paths, second);
    }
  }

  std::array<double, 129> pairings_;
  std::array<double, kMostDegree + 1> shrink_;
};
