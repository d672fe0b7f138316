// Estimates the size of the search by following one small share of it, a depth at a time.
#pragma once

#include <cmath>

#include "dense/even/axes.hpp"

// Sums over all patterns. The plan turns them into seconds.
struct Work {
  double patterns = 0, links = 0;  // links are pairs of nodes
  double terms = 0, updates = 0;   // of an entry of a determinant

  Work() = default;
  Work(const Layout& layout, const Stabilizer& group, Share& share, const Halt& halt) {
    AxisSearch(layout, share, halt, [&](const Pattern& each) { add(each); }).run(group);
  }

  std::array<double, 4> times(double factor) const {
    std::array<double, 4> sums{patterns, links, terms, updates};
    for (double& sum : sums) sum *= factor;
    return sums;
  }

 private:
  void add(const Pattern& pattern) {
    int flips = -1;
    for (size_t slot = 0; slot < pattern.slot_count; ++slot) flips += !pattern.slots[slot].balanced;
    const double own = std::ldexp(1, std::max(0, flips)), size = pattern.node_count;
    patterns += 1;
    links += size * (size - 1) / 2;
    terms += own;
    updates += own * size * (size - 1) * (size - 2) / 6;
  }
};

struct Survey {
  std::vector<std::pair<uint32_t, double>> widths;  // a depth, and the nodes there
  double nodes;
  bool died_out;  // the sample held too few patterns to say how many there are
  std::array<double, 4> work;

  // About `sample` nodes are followed at each depth. Where the tree hardly widens, the steps grow.
  Survey(const Layout& layout, const Stabilizer& group, uint64_t sample, const Halt& halt) {
    std::vector<uint32_t> depths;
    for (uint32_t floor = 1, step = 1;; floor += step) {
      Share share(depths, 0, 1, floor);
      const Work seen(layout, group, share, halt);
      work = seen.times(std::ldexp(1, depths.size()));
      died_out = !depths.empty() && seen.patterns < 4;
      nodes = share.entered;
      if (share.at_floor == 0) break;
      floor = share.shallowest;
      const double width = std::ldexp(share.at_floor, depths.size());
      const bool widens = widths.empty() || width > 1.3 * widths.back().second;
      step = widens ? (step + 1) / 2 : step + 1;
      widths.emplace_back(floor, width);
      for (uint64_t kept = share.at_floor; kept > sample; kept /= 2) {
        if (depths.size() == kMostBits) throw std::overflow_error("the search is too large");
        depths.push_back(floor);
      }
    }
  }
};
