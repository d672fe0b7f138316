// The minimum-fill heuristic: removes next the vertex whose removal joins the fewest pairs of
// neighbours for the first time. It finds good elimination trees for graphs that are
// series-parallel, or have small separators at every scale.
#pragma once

#include <queue>
#include <unordered_set>

#include "elimination/orders/tree.hpp"

class LeastFill {
 public:
  LeastFill(const Network& network, Predictor& predictor, uint64_t seed)
      : network_(network),
        predictor_(predictor),
        seed_(seed),
        builder_(network, predictor),
        around_(network.neighbours.size()),
        degrees_(around_.size()),
        scores_(around_.size()) {
    for (uint32_t v = 0; v < around_.size(); ++v)
      for (Link link : network.neighbours[v]) connect(v, link.vertex);
    for (uint32_t v = 0; v < around_.size(); ++v) score(v);
  }

  // Gives up once the tree costs more than `limit` seconds.
  Tree run(double limit) {
    while (!queue_.empty()) {
      const auto [seen, v] = queue_.top();
      queue_.pop();
      if (builder_.removed(v) || seen != scores_[v]) continue;
      if (degrees_[v] > kWidest || !builder_.remove(v) || builder_.tree.seconds > limit) return {};
      const std::vector<uint32_t> neighbours = live(v);
      std::vector<uint32_t> changed = neighbours;
      for (uint32_t a : neighbours) {
        --degrees_[a];
        for (uint32_t b : neighbours)
          if (a < b && connect(a, b) && std::min(degrees_[a], degrees_[b]) <= kHub) {
            const auto& witnesses = live(degrees_[a] < degrees_[b] ? a : b);
            changed.insert(changed.end(), witnesses.begin(), witnesses.end());
          }
      }
      std::sort(changed.begin(), changed.end());
      changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
      for (uint32_t u : changed) score(u);
    }
    return std::move(builder_.tree);
  }

 private:
  // The fill of a vertex with more neighbours is not counted, but taken to be all of them.
  static constexpr uint32_t kHub = 16;
  static constexpr uint32_t kWidest = 48;  // a table on more vertices has 10^30 states

  static uint64_t pair(uint32_t a, uint32_t b) {
    return uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  }

  bool connect(uint32_t a, uint32_t b) {
    predictor_.work += 100;
    if (!adjacent_.insert(pair(a, b)).second) return false;
    around_[a].push_back(b), around_[b].push_back(a);
    ++degrees_[a], ++degrees_[b];
    return true;
  }

  const std::vector<uint32_t>& live(uint32_t v) {
    auto& list = around_[v];
    list.erase(
        std::remove_if(list.begin(), list.end(), [&](uint32_t u) { return builder_.removed(u); }),
        list.end());
    return list;
  }

  void score(uint32_t v) {
    const double degree = degrees_[v];
    // Up to two neighbours comes first: such tables stay polynomial at any degree.
    double fill = degree <= 2 ? degree - 3 : degree * (degree - 1) / 2;
    if (degree > 2 && degree <= kHub) {
      const auto& neighbours = live(v);
      for (uint32_t a : neighbours)
        for (uint32_t b : neighbours) fill -= a < b && adjacent_.count(pair(a, b));
      predictor_.work += 20 * degree * degree;
    }
    const double tie = network_.log_pairings[v] + (scramble(seed_ << 32 | v) >> 56) / 256.0;
    if (const double value = fill + tie / (1 + tie); value != scores_[v])
      queue_.push({scores_[v] = value, v});
  }

  using Entry = std::pair<double, uint32_t>;
  const Network& network_;
  Predictor& predictor_;
  uint64_t seed_;
  TreeBuilder builder_;
  std::unordered_set<uint64_t> adjacent_;
  std::vector<std::vector<uint32_t>> around_;
  std::vector<uint32_t> degrees_;
  std::vector<double> scores_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<Entry>> queue_;
};
