// Random numbers that are the same on every platform, which the standard distributions are not.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

// Blackman and Vigna's xoshiro256**. The seed is 256 random bits.
class Random {
 public:
  using Seed = std::array<uint64_t, 4>;

  explicit Random(Seed seed) : state_(seed) { state_[0] |= 1; }

  uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const uint64_t result = rotated(b * 5, 7) * 9, shifted = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
    d = rotated(d, 45);
    return result;
  }

  // Exactly uniform in [0, bound): the products that would favour some values are drawn again.
  uint32_t below(uint32_t bound) {
    for (;;) {
      const uint64_t product = (bits() >> 32) * bound;
      const auto low = static_cast<uint32_t>(product);
      if (low >= bound || low >= -bound % bound) return product >> 32;
    }
  }

  double unit() { return (bits() >> 11) * 0x1p-53; }

 private:
  static uint64_t rotated(uint64_t x, int by) { return x << by | x >> (64 - by); }

  Seed state_;
};
