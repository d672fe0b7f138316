// The depth of each choice in the search, as share.hpp needs it. It is worked out in integers, so
// that every machine cuts the search into the same parts.
#pragma once

#include "dense/even/layout.hpp"

class Depths {
 public:
  explicit Depths(const Layout& layout)
      : axes_(layout.axes()), log_factorials_(layout.vertices + 1) {
    for (uint64_t k = 1; k <= layout.vertices; ++k)
      log_factorials_[k] = log_factorials_[k - 1] + log_of(k);
    log_most_ = layout.vertices * (log_of(axes_) + kUnit / 4);
  }

  uint32_t of_size(size_t axis) const { return 1 + axis; }

  // In a column, the depth grows by one whenever the ways to place the other vertices are halved.
  uint32_t of_count(int64_t log_ways_left) const {
    return 1 + axes_ + (log_most_ - std::clamp<int64_t>(log_ways_left, 0, log_most_)) / kUnit;
  }

  uint32_t of_first_side() const { return of_count(0) + 1; }

  int64_t log_binomial(uint32_t n, uint32_t k) const {
    return log_factorials_[n] - log_factorials_[k] - log_factorials_[n - k];
  }

 private:
  static constexpr int64_t kUnit = 256;

  // kUnit * log2(k), along straight lines between the powers of 2.
  static int64_t log_of(uint64_t k) {
    const int whole = 63 - __builtin_clzll(k);
    return (whole - 1) * kUnit + static_cast<int64_t>(k * kUnit >> whole);
  }

  size_t axes_;
  std::vector<int64_t> log_factorials_;
  int64_t log_most_;
};
