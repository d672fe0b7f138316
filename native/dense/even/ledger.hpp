// A check on the search. It adds up the sizes of the orbits that were visited, modulo a prime, and
// Python compares the sum with the number of all assignments.
#pragma once

#include <cstdint>
#include <vector>

class Ledger {
 public:
  static constexpr uint64_t kModulus = (uint64_t{1} << 61) - 1;

  explicit Ledger(uint32_t vertices) : inverse_factorials_(vertices + 2, 1) {
    std::vector<uint64_t> inverses(vertices + 2, 1);
    for (uint64_t k = 2; k < inverses.size(); ++k) {
      inverses[k] = product(kModulus - kModulus / k, inverses[kModulus % k]);
      inverse_factorials_[k] = product(inverse_factorials_[k - 1], inverses[k]);
    }
  }

  uint64_t over_factorial(uint64_t amount, uint32_t k) const {
    return k < 2 ? amount : product(amount, inverse_factorials_[k]);
  }

  void add(uint64_t amount) { total_ = (total_ + amount) % kModulus; }
  void subtract(uint64_t amount) { add(kModulus - amount); }
  uint64_t total() const { return total_; }

 private:
  static uint64_t product(uint64_t a, uint64_t b) {
    return static_cast<unsigned __int128>(a) * b % kModulus;
  }

  std::vector<uint64_t> inverse_factorials_;
  uint64_t total_ = 0;
};
