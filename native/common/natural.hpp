// Non-negative integers as little-endian 64-bit limbs.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

using Word = uint64_t;
using Wide = unsigned __int128;
using Natural = std::vector<Word>;

// The caller sizes every count by a proven bound, so this is the proof being checked.
[[noreturn]] inline void count_overflowed() {
  throw std::overflow_error("a count passed its proven bound");
}

inline void scale(Natural& x, Word factor) {
  Word carry = 0;
  for (Word& limb : x) {
    const Wide product = Wide{limb} * factor + carry;
    limb = product, carry = product >> 64;
  }
  if (carry) x.push_back(carry);
}

inline size_t significant_limbs(const Word* x, size_t limbs) {
  while (limbs > 1 && x[limbs - 1] == 0) --limbs;
  return limbs;
}

inline void trim(Natural& x) { x.resize(significant_limbs(x.data(), x.size())); }

// Leaves the quotient in x, and returns the remainder.
inline Word divide(Natural& x, Word divisor) {
  Word remainder = 0;
  for (size_t i = x.size(); i-- > 0;) {
    const Word quotient = remainder ? (Wide{remainder} << 64 | x[i]) / divisor : x[i] / divisor;
    remainder = x[i] - quotient * divisor, x[i] = quotient;
  }
  trim(x);
  return remainder;
}

inline void divide_exactly(Natural& x, Word divisor) {
  if (divide(x, divisor)) throw std::logic_error("an exact division left a remainder");
}

__attribute__((always_inline)) inline void add_to(Word* sum, const Word* x, size_t limbs) {
  Wide carry = 0;
  for (size_t i = 0; i < limbs; ++i) {
    carry += Wide{sum[i]} + x[i];
    sum[i] = carry, carry >>= 64;
  }
  if (carry) count_overflowed();
}

// out = a * b, where a and out have `limbs` limbs and b has no leading zero limb.
__attribute__((always_inline)) inline void multiply(Word* __restrict out, const Word* a,
                                                    size_t limbs, const Word* b, size_t b_limbs) {
  Word carry = 0;
  for (size_t i = 0; i < limbs; ++i) {
    const Wide product = Wide{a[i]} * b[0] + carry;
    out[i] = product, carry = product >> 64;
  }
  if (carry) count_overflowed();
  if (b_limbs == 1) return;
  const size_t a_limbs = significant_limbs(a, limbs);
  if (a_limbs + b_limbs - 1 > limbs) count_overflowed();
  for (size_t j = 1; j < b_limbs; ++j) {
    if (!b[j]) continue;  // most limbs of a polynomial's factor
    carry = 0;
    for (size_t i = 0; i < a_limbs; ++i) {
      const Wide product = Wide{a[i]} * b[j] + out[i + j] + carry;
      out[i + j] = product, carry = product >> 64;
    }
    if (a_limbs + j < limbs)
      out[a_limbs + j] = carry;
    else if (carry)
      count_overflowed();
  }
}

// x *= large + small, where `large` is not empty and has no leading zero limb.
inline void scale_by_sum(Natural& x, Natural large, Word small) {
  for (size_t i = 0; i < large.size() && small; ++i) small = (large[i] += small) < small;
  if (small) large.push_back(small);
  x.resize(x.size() + large.size());
  Natural product(x.size());
  multiply(product.data(), x.data(), x.size(), large.data(), large.size());
  trim(product);
  x.swap(product);
}
