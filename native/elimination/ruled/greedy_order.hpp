// Greedy orders that keep few vertices on the boundary. That suits switches (see network.hpp),
// since each switch on the boundary costs the same whatever its degree.
#pragma once

#include <cmath>
#include <iterator>
#include <queue>

#include "common/random.hpp"
#include "elimination/ruled/network.hpp"

namespace ruled {

class GreedyOrder {
 public:
  Numbers order;  // empty if a boundary grew past all hope
  double cost = 0;

  // Removes the vertex with the fewest neighbours, or with a seed the one that joins the fewest
  // strangers, give or take some noise. Gives up once the cost passes `limit`.
  GreedyOrder(const Network& network, uint64_t seed, double limit)
      : around_(network.vertices()),
        marked_(around_.size()),
        scores_(around_.size()),
        random_({seed * 0x9e3779b97f4a7c15, ~seed, seed << 32, 0xd6e8feb86659fd93}),
        by_fill_(seed) {
    for (uint32_t v = 0; v < around_.size(); ++v) {
      Numbers& others = around_[v];
      others.reserve(2 * network.ends_at[v].size());
      for (uint32_t end : network.ends_at[v])
        if (network.vertex_of[end ^ 1] != v) others.push_back(network.vertex_of[end ^ 1]);
      std::sort(others.begin(), others.end());
      others.erase(std::unique(others.begin(), others.end()), others.end());
    }
    for (uint32_t v = 0; v < around_.size(); ++v) rate(v);
    while (!queue_.empty()) {
      const auto [score, v] = queue_.top();
      queue_.pop();
      if (score != scores_[v]) continue;
      cost += std::pow(4.0, around_[v].size());
      if (around_[v].size() > kWidest || cost > limit) {
        order.clear(), cost = INFINITY;
        return;
      }
      remove(v);
    }
  }

 private:
  static constexpr size_t kWidest = 100;

  void rate(uint32_t v) {
    const Numbers& others = around_[v];
    double score = others.size();
    if (by_fill_ && others.size() <= kWidest) {
      for (uint32_t w : others) marked_[w] = true;
      size_t strangers = others.size() * others.size();
      for (uint32_t w : others)
        for (uint32_t x : around_[w]) strangers -= marked_[x];
      for (uint32_t w : others) marked_[w] = false;
      score = strangers * (1 + 0.3 * random_.unit());
    } else if (by_fill_) {
      score *= score;
    }
    queue_.emplace(scores_[v] = score, v);
  }

  void remove(uint32_t v) {
    order.push_back(v);
    scores_[v] = -1;
    const Numbers others = std::move(around_[v]);
    for (uint32_t w : others) {
      merged_.clear();
      std::set_union(around_[w].begin(), around_[w].end(), others.begin(), others.end(),
                     std::back_inserter(merged_));
      around_[w].clear();
      for (uint32_t x : merged_)
        if (x != v && x != w) around_[w].push_back(x);
    }
    for (uint32_t w : others) rate(w);
  }

  using Entry = std::pair<double, uint32_t>;

  std::vector<Numbers> around_;
  Numbers merged_;
  std::vector<char> marked_;
  std::vector<double> scores_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Random random_;
  const bool by_fill_;
};

}  // namespace ruled
