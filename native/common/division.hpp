// Division of natural numbers that have no leading zero limb. Zero is one limb.
#pragma once

#include <algorithm>

#include "common/natural.hpp"

inline void assign(Natural& x, const Word* from, size_t limbs) {
  x.resize(significant_limbs(from, limbs));
  for (size_t i = 0; i < x.size(); ++i) x[i] = from[i];
}

inline bool equals(const Natural& x, Word value) { return x.size() == 1 && x[0] == value; }

inline bool is_less(const Word* a, const Word* b, size_t limbs) {
  while (limbs > 1 && a[limbs - 1] == b[limbs - 1]) --limbs;
  return a[limbs - 1] < b[limbs - 1];
}

// x -= y * factor, on `limbs` limbs. Returns what must still be taken from the next limb.
inline Word subtract(Word* x, const Word* y, size_t limbs, Word factor = 1) {
  Word borrow = 0;
  for (size_t i = 0; i < limbs; ++i) {
    const Wide taken = Wide{y[i]} * factor + borrow;
    borrow = Word(taken >> 64) + (x[i] < Word(taken));
    x[i] -= Word(taken);
  }
  return borrow;
}

// Long division, which leaves the quotient in x.
inline void divide(Natural& x, const Natural& divisor, Natural& remainder) {
  const size_t size = divisor.size();
  if (size == 1) return remainder.assign(1, divide(x, divisor[0]));
  remainder = x;
  remainder.resize(std::max(x.size(), size) + 1);
  x.assign(remainder.size() - size, 0);
  const int shift = __builtin_clzll(divisor.back());
  auto shifted = [&](const Word* limb) {
    return Word((Wide{*limb} << 64 | limb[-1]) << shift >> 64);
  };
  // Dividing the leading bits by one more than the divisor's gives a digit that is at most 3 short.
  const Wide leading = Wide{shifted(&divisor.back())} + 1;
  for (size_t i = x.size(); i-- > 0;) {
    Word* const part = &remainder[i];
    x[i] = (Wide{shifted(part + size)} << 64 | shifted(part + size - 1)) / leading;
    part[size] -= subtract(part, divisor.data(), size, x[i]);
    for (; part[size] || !is_less(part, divisor.data(), size); ++x[i])
      part[size] -= subtract(part, divisor.data(), size);
  }
  trim(x), trim(remainder);
}
