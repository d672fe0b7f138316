// Prepares the vertices of a sweep under rules. Where the directions of edges are open, it finds
// their odds by belief propagation.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "common/halt.hpp"
#include "touring/particles/ruled/directions.hpp"
#include "touring/particles/ruled/junction.hpp"
#include "touring/particles/ruled/turn_by_turn.hpp"

struct Vertex {
  Junction junction;
  Directions directions;       // only if some are open
  std::vector<double> scales;  // only if the junction is not listed

  Vertex(const Junction::Rules& rules, bool neighbours_only) : junction(rules, neighbours_only) {}

  // The nanoseconds that one particle spends here.
  double work() const {
    const double degree = junction.degree, orienting = directions.nodes.empty() ? 0 : 12 * degree;
    if (junction.listed) return 50 + orienting + degree * (8 + 4 * junction.count());
    const double groups = std::min<double>(degree, junction.kind_count * (orienting ? 2 : 1));
    if (!junction.ring.empty()) return 100 + orienting + degree * (20 + 5 * std::sqrt(degree));
    return 100 + orienting + degree * (30 + 7 * groups) + 8 * groups * groups;
  }

  // A list is of no use without the diagram that says which of its pairings fit.
  void direct() {
    auto fitting = junction.listed ? Directions::fitting(junction) : std::nullopt;
    if (!fitting) junction.forget_list();
    directions = fitting ? std::move(*fitting) : Directions::balanced(junction);
  }
};

// What each vertex hears from its neighbours about the direction of each edge between them.
class Beliefs {
 public:
  // The edges come in the order of their ends at every vertex.
  Beliefs(size_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends) : starts_(n + 1) {
    for (const auto& [u, v] : ends) ++starts_[u + 1], ++starts_[v + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<size_t> next = starts_;
    opposite_.resize(2 * ends.size()), heard_.assign(2 * ends.size(), {0.5, 0.5});
    for (const auto& [u, v] : ends) opposite_[next[u]] = next[v], opposite_[next[v]++] = next[u]++;
  }

  void weigh(size_t v, Directions& directions) const {
    directions.weigh(heard_.data() + starts_[v], starts_[v + 1] - starts_[v]);
  }

  // Passes over the vertices, there and back in turn, until the beliefs settle.
  void propagate(std::vector<Vertex>& vertices, int most_rounds, const Halt& halt) {
    const size_t n = vertices.size();
    double change = 1;
    for (int round = 0; round < most_rounds && change > kSettled; ++round) {
      change = 0;
      for (size_t i = 0; i < n; ++i) {
        halt.check();
        const size_t v = round % 2 ? i : n - 1 - i;
        change = std::max(change, tell(v, vertices[v].directions));
      }
    }
  }

 private:
  static constexpr double kSettled = 1e-3;
  // A belief is only a guess, and a sure one that is wrong would hide tours from every run.
  static constexpr double kLeastBelief = 0.1;

  // Returns the largest change.
  double tell(size_t v, Directions& directions) {
    const size_t start = starts_[v], count = starts_[v + 1] - start;
    told_.resize(count);
    weigh(v, directions);
    directions.tell(heard_.data() + start, count, told_.data(), reach_);
    double change = 0;
    for (size_t i = 0; i < count; ++i) {
      const double total = told_[i][kLeaves] + told_[i][kArrives];
      if (!(total > 0)) continue;
      const double leaves = std::clamp(told_[i][kLeaves] / total, kLeastBelief, 1 - kLeastBelief);
      Belief& heard = heard_[opposite_[start + i]];
      change = std::max(change, std::abs(heard[kArrives] - leaves));
      heard = {1 - leaves, leaves};
    }
    return change;
  }

  std::vector<size_t> starts_, opposite_;
  std::vector<Belief> heard_, told_;
  std::vector<double> reach_;
};
