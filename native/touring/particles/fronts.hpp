// The part of the graph that a sweep has yet to remove, seen as an electrical network.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

// Boundary vertices with a good connection through the remaining graph form one front.
struct Fronts {
  size_t count = 0;
  std::vector<uint32_t> of_terminal;
  std::vector<double> conductance;  // count by count
};

// Conductances between terminals. Every other vertex has been replaced by the star-mesh rule.
class Network {
 public:
  Network(size_t vertices, size_t most_terminals)
      : stride_(most_terminals), place_(vertices, kAbsent), links_(stride_ * stride_) {}

  const std::vector<uint32_t>& terminals() const { return terminals_; }

  void add_terminal(uint32_t v) {
    if (place_[v] != kAbsent) return;
    const size_t i = place_[v] = terminals_.size();
    terminals_.push_back(v);
    for (size_t j = 0; j <= i; ++j) link(i, j) = link(j, i) = 0;
  }

  void add_edge(uint32_t u, uint32_t v) {
    link(place_[u], place_[v]) += 1;
    link(place_[v], place_[u]) += 1;
  }

  void drop_terminal(uint32_t v) {
    const size_t gone = place_[v], size = terminals_.size(), last = size - 1;
    const double* star = &link(gone, 0);
    const double total = std::accumulate(star, star + size, 0.0);
    for (size_t i = 0; i < size; ++i) {
      // Along a strip some links fade without end, and subnormal numbers are slow.
      if (star[i] < kNegligible) continue;
      const double share = star[i] / total;
      double* row = &link(i, 0);
      for (size_t j = 0; j < size; ++j) row[j] += share * star[j];
      row[i] = 0;
    }
    for (size_t j = 0; j < size; ++j) link(gone, j) = link(last, j);
    for (size_t j = 0; j < size; ++j) link(j, gone) = link(j, last);
    place_[terminals_[gone] = terminals_[last]] = gone;
    terminals_.pop_back();
  }

  // Merges well-connected groups of terminals, each into its best neighbour, while there are any.
  // The ends of an edge always come out in one front.
  Fronts fronts() const {
    const size_t size = terminals_.size();
    std::vector<double> links(size * size), totals(size);
    for (size_t i = 0; i < size; ++i) {
      std::copy_n(&links_[i * stride_], size, &links[i * size]);
      totals[i] = std::accumulate(&links[i * size], &links[i * size] + size, 0.0);
    }
    std::vector<uint32_t> group(size), groups(size);
    std::iota(group.begin(), group.end(), 0);
    std::iota(groups.begin(), groups.end(), 0);
    for (size_t before = 0; before != groups.size();) {
      before = groups.size();
      for (size_t at = before; at-- > 0;) {
        const uint32_t a = groups[at];
        if (totals[a] < kWellConnected) continue;
        const double* row = &links[a * size];
        uint32_t b = a;
        for (uint32_t other : groups)
          if (totals[other] >= kWellConnected && row[other] > row[b]) b = other;
        if (row[b] * groups.size() < kWellConnected) continue;
        totals[b] += totals[a] - 2 * row[b];
        groups.erase(groups.begin() + at);
        for (uint32_t other : groups)
          if (other != b) links[other * size + b] = links[b * size + other] += row[other];
        std::replace(group.begin(), group.end(), a, b);
      }
    }
    Fronts result{groups.size(), {}, {}};
    for (uint32_t g : group)
      result.of_terminal.push_back(std::find(groups.begin(), groups.end(), g) - groups.begin());
    for (uint32_t a : groups)
      for (uint32_t b : groups) result.conductance.push_back(links[a * size + b]);
    return result;
  }

 private:
  static constexpr size_t kAbsent = SIZE_MAX;
  static constexpr double kNegligible = 1e-30;
  static constexpr double kWellConnected = 0.3;

  double& link(size_t i, size_t j) { return links_[i * stride_ + j]; }

  size_t stride_;
  std::vector<size_t> place_;
  std::vector<uint32_t> terminals_;
  std::vector<double> links_;
};
