// Chooses the order in which a digraph's vertices are eliminated, and finds the arcs that fill in.
#pragma once

#include <algorithm>
#include <cstdint>
#include <queue>
#include <tuple>
#include <vector>

#include "common/halt.hpp"

struct WeightedArc {
  uint32_t head;
  double weight;
};

// Vertices are renumbered in elimination order; the last one is the root.
struct Pattern {
  uint32_t n = 0;
  uint32_t core = 0;  // from this vertex on, every arc is taken to be present
  std::vector<uint32_t> place;  // each vertex's new number
  std::vector<std::vector<WeightedArc>> arcs;
  std::vector<std::vector<uint32_t>> earlier;  // eliminated vertices, before the core, a row meets
  std::vector<std::vector<uint32_t>> later;    // a vertex's successors when it is eliminated
  double updates = 0, entries = 0;
};

// Markowitz's rule: next goes the vertex with the least (predecessors * successors). It stops
// when what is left is dense, or when `effort` updates are spent.
class MarkowitzOrder {
 public:
  MarkowitzOrder(const std::vector<std::vector<WeightedArc>>& arcs, double effort, const Halt& halt)
      : n_(arcs.size()),
        out_(n_),
        in_(n_),
        met_(n_),
        in_degree_(n_),
        out_degree_(n_),
        gone_(n_),
        mark_(n_) {
    for (uint32_t u = 0; u < n_; ++u)
      for (const WeightedArc& arc : arcs[u]) link(u, arc.head);
    for (uint32_t v = 0; v < n_; ++v) queue_.push({score(v), v});
    while (order_.size() + 1 < n_ && work_ < effort) {
      const double left = n_ - order_.size();
      if (left > 8 && live_arcs_ > 0.5 * left * left) break;
      halt.check();
      eliminate(cheapest());
    }
  }

  Pattern pattern(const std::vector<std::vector<WeightedArc>>& arcs) {
    Pattern result;
    result.n = n_;
    result.core = order_.size();
    for (uint32_t v = 0; v < n_; ++v)
      if (!gone_[v]) order_.push_back(v);
    std::vector<uint32_t>& place = result.place;
    place.resize(n_);
    for (uint32_t i = 0; i < n_; ++i) place[order_[i]] = i;
    for (uint32_t v : order_) {
      result.arcs.push_back(arcs[v]);
      for (WeightedArc& arc : result.arcs.back()) arc.head = place[arc.head];
      for (uint32_t& u : met_[v]) u = place[u];
      result.earlier.push_back(std::move(met_[v]));
      if (!gone_[v]) continue;
      for (uint32_t& w : out_[v]) w = place[w];
      std::sort(out_[v].begin(), out_[v].end());
      result.entries += out_[v].size();
      result.later.push_back(std::move(out_[v]));
    }
    const double size = n_ - result.core;
    result.updates = updates_ + size * size * size / 3;
    result.entries += size * size / 2;
    return result;
  }

 private:
  using Entry = std::pair<uint64_t, uint32_t>;

  uint64_t score(uint32_t v) const { return uint64_t{in_degree_[v]} * out_degree_[v]; }

  void link(uint32_t u, uint32_t w) {
    out_[u].push_back(w);
    in_[w].push_back(u);
    ++out_degree_[u], ++in_degree_[w], ++live_arcs_;
  }

  uint32_t cheapest() {
    for (;;) {
      const auto [seen, v] = queue_.top();
      queue_.pop();
      if (!gone_[v] && seen == score(v)) return v;
    }
  }

  void drop_gone(std::vector<uint32_t>& list) const {
    list.erase(std::remove_if(list.begin(), list.end(), [&](uint32_t v) { return gone_[v]; }),
               list.end());
  }

  void eliminate(uint32_t v) {
    gone_[v] = true;
    order_.push_back(v);
    drop_gone(out_[v]);
    drop_gone(in_[v]);
    for (uint32_t u : in_[v]) {
      met_[u].push_back(v);
      --out_degree_[u], --live_arcs_;
      fill(u, out_[v]);
      updates_ += out_[v].size();
    }
    for (uint32_t w : out_[v]) --in_degree_[w], --live_arcs_;
    for (uint32_t u : in_[v]) queue_.push({score(u), u});
    for (uint32_t w : out_[v]) queue_.push({score(w), w});
    std::vector<uint32_t>().swap(in_[v]);
  }

  void fill(uint32_t u, const std::vector<uint32_t>& heads) {
    // Looking from the heads' side keeps a hub from being scanned once per neighbour.
    size_t from_heads = 0;
    if (out_[u].size() > 16 * heads.size())
      for (uint32_t w : heads) from_heads += w == u ? 0 : in_[w].size();
    else
      from_heads = out_[u].size();
    if (from_heads < out_[u].size()) {
      for (uint32_t w : heads)
        if (w != u && std::find(in_[w].begin(), in_[w].end(), u) == in_[w].end()) link(u, w);
      work_ += from_heads;
      return;
    }
    drop_gone(out_[u]);
    mark_[u] = ++stamp_;
    for (uint32_t w : out_[u]) mark_[w] = stamp_;
    for (uint32_t w : heads)
      if (mark_[w] != stamp_) link(u, w);
    work_ += out_[u].size();
  }

  uint32_t n_;
  std::vector<std::vector<uint32_t>> out_, in_, met_;
  std::vector<uint32_t> in_degree_, out_degree_, order_;
  std::vector<char> gone_;
  std::vector<uint64_t> mark_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<Entry>> queue_;
  uint64_t stamp_ = 0;
  double live_arcs_ = 0, updates_ = 0, work_ = 0;
};
