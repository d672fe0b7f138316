// The orbits of (Z/t)^k under affine maps, by union-find. A point's index has it as base-t digits.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/halt.hpp"

// A map is k + 1 rows: the images of the unit vectors, then the shift. Numbers the orbits in
// `labels` by their least points, and returns those.
inline std::vector<uint32_t> label_orbits(const int32_t* maps, size_t count, size_t k, uint32_t t,
                                          uint32_t* labels, size_t size, const Halt& halt) {
  std::vector<uint32_t> place(k);
  uint64_t points = 1;
  for (size_t i = 0; i < k && points >> 32 == 0; ++i, points *= t) place[i] = points;
  if (points != size || points >> 32) throw std::invalid_argument("the table does not fit");
  for (size_t x = 0; x < size; ++x) {
    halt.check();
    labels[x] = x;
  }
  auto root = [labels](uint32_t x) {
    while (labels[x] != x) x = labels[x] = labels[labels[x]];
    return x;
  };
  for (const int32_t* map = maps; count--; map += (k + 1) * k) {
    // Counting up adds 1 modulo t to digits 0..j, and so row j of `carry` to the image.
    std::vector<uint32_t> carry(map, map + k * k), image(map + k * k, map + k * k + k), point(k);
    for (size_t i = k; i < k * k; ++i) carry[i] = (carry[i] + carry[i - k]) % t;
    for (uint32_t x = 0;; ++x) {
      halt.check();
      uint32_t y = 0;
      for (size_t i = 0; i < k; ++i) y += image[i] * place[i];
      const uint32_t a = root(x), b = root(y);
      labels[std::max(a, b)] = std::min(a, b);
      if (x + 1 == size) break;
      size_t j = 0;
      while (++point[j] == t) point[j++] = 0;
      for (size_t i = 0; i < k; ++i) {
        const uint32_t sum = image[i] + carry[j * k + i];
        image[i] = sum < t ? sum : sum - t;
      }
    }
  }
  std::vector<uint32_t> firsts;
  for (size_t x = 0; x < size; ++x) {
    halt.check();
    if (labels[x] == x) {
      labels[x] = firsts.size();
      firsts.push_back(x);
    } else {
      labels[x] = labels[labels[x]];  // a smaller point, which has its number already
    }
  }
  return firsts;
}
