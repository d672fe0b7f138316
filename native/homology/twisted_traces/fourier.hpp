// The inverse Fourier transform on (Z/t)^digits modulo a prime: Walsh-Hadamard when t = 2.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "common/halt.hpp"

inline uint64_t times_mod(uint64_t a, uint64_t b, uint64_t prime) {
  return static_cast<__uint128_t>(a) * b % prime;
}

// One digit of the transform, on the t entries that lie `stride` apart. A sum has fewer than
// 2^30 products below 2^98, so it fits in 128 bits.
inline void transform_digit(uint64_t* values, size_t stride, const std::vector<uint64_t>& powers,
                            std::vector<uint64_t>& copy, uint64_t prime, const Halt& halt) {
  const size_t t = powers.size();
  for (size_t j = 0; j < t; ++j) copy[j] = values[j * stride];
  for (size_t k = 0; k < t; ++k) {
    halt.check();
    __uint128_t sum = 0;
    for (size_t j = 0, exponent = 0; j < t; ++j) {
      sum += static_cast<__uint128_t>(copy[j]) * powers[exponent];
      exponent += exponent < k ? t - k : -k;
    }
    values[k * stride] = sum % prime;
  }
}

// Transforms each run of t^digits residues in place. `root` has order t.
inline void inverse_transform(uint64_t* values, size_t size, uint64_t t, int digits, uint64_t prime,
                              uint64_t root, const Halt& halt) {
  if (t < 2 || t >> 30 || prime >> 49 || prime % t != 1)
    throw std::invalid_argument("the modulus or the prime is out of range");
  std::vector<uint64_t> powers(digits ? t : 1, 1), copy(powers.size());
  for (size_t j = 1; j < powers.size(); ++j) powers[j] = times_mod(powers[j - 1], root, prime);
  uint64_t scale = 1;
  size_t stride = 1;
  for (int digit = 0; digit < digits; ++digit, stride *= t) {
    if (size % (stride * t)) throw std::invalid_argument("the table does not fit the group");
    scale = times_mod(scale, prime - (prime - 1) / t, prime);  // that is 1/t
    for (uint64_t* run = values; run != values + size; run += stride * t)
      for (uint64_t* x = run; x != run + stride; ++x) {
        if (t > 2) {
          transform_digit(x, stride, powers, copy, prime, halt);
          continue;
        }
        halt.check();
        const uint64_t sum = x[0] + x[stride], difference = x[0] + prime - x[stride];
        x[0] = std::min(sum, sum - prime);
        x[stride] = std::min(difference, difference - prime);
      }
  }
  for (size_t i = 0; i < size; ++i) {
    halt.check();
    values[i] = times_mod(values[i], scale, prime);
  }
}
