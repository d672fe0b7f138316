// The filter's look-ahead: how much a particle's paths between distant fronts are worth to the rest
// of the sweep. A front is a well-connected group of boundary vertices (see fronts.hpp), and
// touring/particles.py explains the method.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

using Cell = uint32_t;
using Front = uint8_t;
constexpr size_t kMostFronts = 24;

// The fronts during one stretch of the sweep. With fewer than two there is nothing to weigh.
struct Outlook {
  size_t fronts = 0;
  std::vector<double> conductance;            // between fronts, through the remaining graph
  std::vector<std::pair<Cell, Front>> sides;  // each cut edge of the stretch, and where it leads
  std::vector<Cell> watched;  // the cut edges at its start, less those to the largest front
  std::vector<Front> homes;   // the front of each vertex that it removes
  Front largest = 0;
};

// Counts one particle's paths between the fronts of an outlook.
class Crossings {
 public:
  explicit Crossings(size_t cells) : side_(cells) {}

  void follow(const Outlook* outlook) {
    outlook_ = outlook;
    fronts_ = outlook ? outlook->fronts : 0;
    if (outlook)
      for (const auto& [cell, front] : outlook->sides) side_[cell] = front;
  }

  bool active() const { return fronts_ > 1; }
  Front side(Cell cell) const { return side_[cell]; }
  const std::vector<Cell>& watched() const { return outlook_->watched; }
  Front home(size_t step) const { return outlook_->homes[step]; }

  // For a particle at the start of the stretch.
  void count(const Cell* particle) {
    std::fill_n(halves_, fronts_ * fronts_, 0);
    // A path is met from both of its ends, unless one lies in the largest front.
    for (Cell cell : outlook_->watched) {
      const Front far = side_[particle[cell]];
      add(side_[cell], far, far == largest() ? 2 : 1);
    }
  }

  // Two paths from `home`, to `a` and to `b`, become one. A sign of -1 undoes that.
  void join(Front home, Front a, Front b, int sign = 1) {
    add(home, a, -2 * sign), add(home, b, -2 * sign), add(a, b, 2 * sign);
  }

  double worth_if_joined(Front home, Front a, Front b) {
    join(home, a, b);
    const double result = worth();
    join(home, a, b, -1);
    return result;
  }

  // The weight of the spanning trees on the fronts, by the star-mesh rule. Two paths, one there
  // and one back, conduct as one edge does, and more paths add nothing.
  double worth() const {
    if (fronts_ == 2) return link(1);
    double links[kMostFronts * kMostFronts], trees = 1;
    for (size_t a = 1; a < fronts_; ++a)
      for (size_t b = 0; b < a; ++b) links[a * fronts_ + b] = link(a * fronts_ + b);
    for (size_t gone = fronts_ - 1; gone > 0; --gone) {
      const double* star = &links[gone * fronts_];
      double total = 0;
      for (size_t a = 0; a < gone; ++a) total += star[a];
      trees *= total;
      for (size_t a = 1; a < gone; ++a) {
        const double share = star[a] / total;
        for (size_t b = 0; b < a; ++b) links[a * fronts_ + b] += share * star[b];
      }
    }
    return trees;
  }

 private:
  Front largest() const { return outlook_->largest; }
  double link(size_t at) const {
    return outlook_->conductance[at] + std::min(halves_[at], 4) / 4.0;
  }
  void add(Front a, Front b, int halves) {
    halves_[a * fronts_ + b] += halves, halves_[b * fronts_ + a] += halves;
  }

  const Outlook* outlook_ = nullptr;
  size_t fronts_ = 0;
  std::vector<Front> side_;
  int halves_[kMostFronts * kMostFronts];  // twice the paths between each two fronts
};
