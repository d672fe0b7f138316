// Predicts the size of a table from the number of cut edges at each boundary vertex. A cut edge
// joins a removed vertex to one that is still there.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <unordered_map>
#include <vector>

constexpr double kHopeless = 1e200;

inline uint64_t scramble(uint64_t x) {
  x *= 0x9e3779b97f4a7c15;
  x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
  return x ^ x >> 29;
}

inline double log_factorial(double n) {
  int sign;
  return lgamma_r(n + 1, &sign);
}

inline double log_choose(double n, double k) {
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

// log (degree - 1)!!
inline double log_pairings(double degree) {
  return log_factorial(degree) - log_factorial(degree / 2) - degree / 2 * std::log(2.0);
}

// The multigraphs with degrees k are a coefficient of the product over i <= j of 1/(1 - x_i x_j).
// This estimates it by a Gaussian at the saddle point x = exp(-theta), which Newton's method finds.
// Vertices of equal degree share their theta. Without loops, the product is over i < j.
class SaddlePoint {
 public:
  SaddlePoint(const std::vector<uint32_t>& sorted_degrees, bool loops) : loops_(loops) {
    for (uint32_t k : sorted_degrees) {
      if (kinds_.empty() || kinds_.back().degree != k)
        kinds_.push_back({1.0 * k, 0, std::log1p((sorted_degrees.size() + 1.0) / k) / 2});
      ++kinds_.back().count;
    }
  }

  // With more kinds of degree the table is far out of reach, however it is estimated.
  bool usable() const { return kinds_.size() <= kMostKinds; }

  double log_count() {
    double estimate = 0;
    for (int round = 0; round < 60; ++round) {
      estimate = measure();
      const double decrement = solve(estimate);
      if (!(decrement > 1e-4)) break;
      double step = 1 / (1 + std::sqrt(decrement) / 4);
      for (size_t a = 0; a < kinds_.size(); ++a)
        if (direction_[a] > 0) step = std::min(step, 0.5 * kinds_[a].theta / direction_[a]);
      for (size_t a = 0; a < kinds_.size(); ++a) kinds_[a].theta -= step * direction_[a];
    }
    return estimate;
  }

 private:
  static constexpr size_t kMostKinds = 12;
  struct Kind {
    double degree, count, theta;
  };

  // Fills in the gradient and the covariance between kinds. Returns the estimate but for the
  // determinant of that covariance.
  double measure() {
    double estimate = std::log(2.0);
    for (size_t a = 0; a < kinds_.size(); ++a) {
      const auto [k, count, theta] = kinds_[a];
      double mean = 0, variance = 0, own = 0;
      for (size_t b = 0; b < kinds_.size(); ++b) {
        const double edges = 1 / std::expm1(theta + kinds_[b].theta), spread = edges * (1 + edges);
        const double others = kinds_[b].count + (a == b) * (loops_ ? 1 : -1);  // two ends
        estimate += count * others / 2 * std::log1p(edges);
        mean += others * edges;
        variance += (others + 2 * (a == b && loops_)) * spread;
        covariance_[a][b] = (kinds_[b].count - (a == b)) * spread;
        if (a == b) own = spread;
      }
      covariance_[a][a] += variance;
      gradient_[a] = direction_[a] = k - mean;
      // The second part is the Gaussian's constant, corrected as Stirling's is for small k.
      estimate += count * (k * theta + (k + 0.5) * std::log(k) - k - log_factorial(k));
      estimate -= (count - 1) / 2 * std::log(variance - own);
    }
    return estimate;
  }

  // Finds Newton's direction, completes the estimate, and returns how far the saddle still is.
  double solve(double& estimate) {
    const size_t size = kinds_.size();
    for (size_t a = 0; a < size; ++a) {
      estimate -= std::log(covariance_[a][a]) / 2;
      for (size_t b = 0; b < size; ++b) {
        if (b == a) continue;
        const double share = covariance_[b][a] / covariance_[a][a];
        for (size_t c = a; c < size; ++c) covariance_[b][c] -= share * covariance_[a][c];
        direction_[b] -= share * direction_[a];
      }
    }
    double decrement = 0;
    for (size_t a = 0; a < size; ++a) {
      direction_[a] /= covariance_[a][a];
      decrement += kinds_[a].count * gradient_[a] * direction_[a];
    }
    return decrement;
  }

  const bool loops_;
  std::vector<Kind> kinds_;
  double covariance_[kMostKinds][kMostKinds], gradient_[kMostKinds], direction_[kMostKinds];
};

// A table holds at most the multigraphs with the cut's degrees, with loops unless `loopless`.
class StateModel {
 public:
  explicit StateModel(bool loopless = false) : loopless(loopless) {}

  const bool loopless;

  // `signature` is the sum of scramble(degree), and degrees() lists them if it is new.
  template <class Degrees>
  double states(uint64_t signature, Degrees degrees) {
    Known& known = known_[scramble(signature) >> (64 - kCacheBits)];
    if (known.signature != signature)
      known = {signature, std::min(kHopeless, std::exp(log_multigraphs(degrees())))};
    return known.states;
  }

 private:
  static constexpr int kCacheBits = 12;
  struct Known {
    uint64_t signature = 0;
    double states = 1;
  };

  double log_multigraphs(std::vector<uint32_t> degrees) const {
    std::sort(degrees.begin(), degrees.end());
    const size_t n = degrees.size();
    if (n < (loopless ? 4 : 2)) return 0;
    // A bound that is close on few vertices: each in turn spends its ends on the later ones.
    double peeled = 0;
    for (size_t i = 0; i + 1 < n; ++i) {
      const double k = degrees[i], later = n - 1 - i;
      peeled += log_choose(k + later, k) + std::log((k + 2 * later) / (2 * (k + later)));
    }
    SaddlePoint saddle(degrees, true);
    if (n == 2 || !saddle.usable()) return peeled;
    const double all = std::clamp(saddle.log_count(), 0.0, peeled);
    if (!loopless) return all;
    // If one vertex has half of the ends or more, every edge must meet it, and there is no saddle.
    if (2.0 * degrees.back() >= std::accumulate(degrees.begin(), degrees.end(), 0.0)) return 0;
    return std::fmax(0.0, std::fmin(all, SaddlePoint(degrees, false).log_count()));
  }

  std::vector<Known> known_ = std::vector<Known>(1 << kCacheBits);
};
