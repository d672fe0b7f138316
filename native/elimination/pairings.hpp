// The ways to pair up the path ends at one vertex, grouped by the multigraph that they leave.
#pragma once

#include <algorithm>

#include "common/natural.hpp"
#include "elimination/ports.hpp"

// What a closed circuit weighs, as in engines/weights.py. With no limbs, x is 0.
struct CircuitWeights {
  Natural x;
  bool loopless = false;  // whether the outcomes that have a loop are left out
};

// Choosing c paths between two ports with a and b free ends can be done in C(a,c) C(b,c) c! ways.
// Going through the pairs of ports visits each outcome once, so high degrees stay polynomial.
template <class Visit>
class Pairings {
 public:
  // `ends` counts the paths from a vertex of original degree `degree` to each port. Each outcome
  // gets a call of visit(paths, ways). Ends that `paths` leaves out are paired at their own port.
  Pairings(bool directed, const Boundary& ends, uint32_t degree, const CircuitWeights& weights,
           Visit visit)
      : directed_(directed),
        loopless_(weights.loopless),
        ends_(ends.begin(), ends.end()),
        visit_(visit) {
    uint32_t present = 0;
    for (const auto& end : ends_) present += end.second;
    // With no ends present, the loops at this vertex close up into a circuit.
    if ((present == 0 && weights.x.empty()) || (loopless_ && present < degree)) return;
    // Each loop that was dropped here is a circuit, or goes back into a pass in either direction.
    Natural ways{1};
    for (uint32_t d = present; d < degree; d += 2) {
      if (weights.x.empty())
        scale(ways, d >> directed);
      else
        scale_by_sum(ways, weights.x, d >> directed);
    }
    extend(0, 1, ways);
  }

 private:
  void extend(size_t i, size_t j, const Natural& given) {
    Natural scaled;
    const Natural* ways = &given;
    for (; i < ends_.size(); ++i, j = i + 1) {
      auto& [p, a] = ends_[i];
      for (; a > 0 && j < ends_.size(); ++j)
        if (ends_[j].second > 0 && can_pair(directed_, p, ends_[j].first))
          return branch(i, j, *ways);
      // What is left pairs up into loops at p.
      if (directed_ || loopless_ ? a > 0 : a % 2) return;
      if (a > 2 && scaled.empty()) ways = &(scaled = given);
      for (uint32_t odd = 3; odd < a;) {
        Word factor = 1;
        for (; odd < a && factor >> 32 == 0; odd += 2) factor *= odd;
        scale(scaled, factor);
      }
    }
    visit_(paths_, *ways);
  }

  void branch(size_t i, size_t j, const Natural& given) {
    if (may_finish(i, j)) extend(i, j + 1, given);
    uint32_t &a = ends_[i].second, &b = ends_[j].second;
    Natural ways = given;
    uint32_t paths = 0;
    while (a > 0 && b > 0) {
      scale(ways, Word{a--} * b--);
      if (++paths > 1) divide_exactly(ways, paths);
      paths_.emplace_back(ends_[i].first, ends_[j].first, paths);
      if (may_finish(i, j)) extend(i, j + 1, ways);
      paths_.pop_back();
    }
    a += paths, b += paths;
  }

  // Without loops, the ends left at port i must go to ports after j, and then no port may hold more
  // than half of the ends. At a high degree most choices fail so.
  bool may_finish(size_t i, size_t j) const {
    if (!loopless_) return true;
    const int64_t own = ends_[i].second;
    int64_t others = 0, later = 0, most = 0;
    for (size_t k = i + 1; k < ends_.size(); ++k) {
      const int64_t ends = ends_[k].second;
      others += ends, later += k > j ? ends : 0;
      most = std::max(most, k > j ? ends - own : ends);
    }
    return own <= later && 2 * most <= others - own;
  }

  const bool directed_, loopless_;
  std::vector<std::pair<Port, uint32_t>> ends_;
  State paths_;
  Visit visit_;
};
