// What a particle holds while the ends at one vertex are being paired: its paths, and its weight.
#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

// A product with no limit on its size. A vertex of degree 400 has over 1e400 pairings.
class Product {
 public:
  void operator*=(double factor) {
    value_ *= factor;
    if (value_ > 0x1p100 || value_ < 0x1p-100) {
      int shift;
      value_ = std::frexp(value_, &shift), exponent_ += shift;
    }
  }

  bool is_zero() const { return value_ == 0; }
  int log2() const { return exponent_ + std::ilogb(value_); }
  double over_two_to(int power) const { return std::ldexp(value_, exponent_ - power); }

 private:
  double value_ = 1;
  int exponent_ = 0;
};

// Where the path from each end of the vertex comes out: at a cut edge's cell, or back at another of
// these ends.
class Paths {
 public:
  static constexpr uint32_t kBack = 1u << 31;
  std::vector<uint32_t> far;
  std::vector<std::pair<uint32_t, uint32_t>> joined;  // the cells of the paths that are now whole

  bool closes(uint32_t a, uint32_t b) const { return far[a] == kBack + b; }

  void join(uint32_t a, uint32_t b) {
    const uint32_t x = far[a], y = far[b];
    if (x >= kBack) far[x - kBack] = y;
    if (y >= kBack) far[y - kBack] = x;
    if (x < kBack && y < kBack) joined.push_back({x, y});
  }
};
