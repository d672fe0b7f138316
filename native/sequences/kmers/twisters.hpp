// Python's random.Random, which is Matsumoto and Nishimura's MT19937, for 16 streams at once.
//
// A seed's shuffles are defined through the streams of touring/seeds.py: one for each sequence,
// and from that one for each shuffle. Seeding a stream is a long chain of multiplications, which
// takes longer than shuffling a short read. Side by side the chains overlap.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace kmers {

constexpr size_t kLanes = 16, kTwisterSize = 624;
using TwisterRow = std::array<uint32_t, kLanes>;

constexpr std::array<uint32_t, kTwisterSize> kTwisterStart = [] {
  std::array<uint32_t, kTwisterSize> words{19650218};
  for (uint32_t i = 1; i < kTwisterSize; ++i)
    words[i] = 1812433253 * (words[i - 1] ^ words[i - 1] >> 30) + i;
  return words;
}();

}  // namespace kmers

#define KERNEL "sequences/kmers/seeding.hpp"
#include "common/each_target.hpp"

namespace kmers {

class Twisters {
 public:
  // AVX-512 is no quicker here, and lowers the clock for the rest of the work.
  explicit Twisters(int simd) : simd_(std::min<int>(checked_simd(simd), kAvx2)) {}

  // `key(lane, i)` is word i of a lane's seed, from the least significant up.
  template <class Key>
  void seed(size_t lanes, size_t words, Key key) {
    addends_.assign(words, {});
    for (size_t lane = 0; lane < lanes; ++lane)
      for (size_t i = 0; i < words; ++i) addends_[i][lane] = key(lane, i) + i;
    if (lanes == 1)
      portable::seed_lanes<1>(state_.data(), addends_.data(), words);
    else
      DISPATCH(simd_, seed_lanes<kLanes>(state_.data(), addends_.data(), words));
    places_.fill(0);
  }

  // As getrandbits(32). The state is renewed a word at a time, since few words are wanted.
  uint32_t word(size_t lane) {
    const size_t i = places_[lane], next = places_[lane] = (i + 1) % kTwisterSize;
    uint32_t y = (state_[i][lane] & 0x80000000) | (state_[next][lane] & 0x7fffffff);
    y = state_[i][lane] = state_[(i + 397) % kTwisterSize][lane] ^ y >> 1 ^ (-(y & 1) & 0x9908b0df);
    y ^= y >> 11;
    y ^= y << 7 & 0x9d2c5680;
    y ^= y << 15 & 0xefc60000;
    return y ^ y >> 18;
  }

  // As randrange(bound).
  uint32_t below(size_t lane, uint32_t bound) {
    for (;;)
      if (const uint32_t value = word(lane) >> __builtin_clz(bound); value < bound) return value;
  }

 private:
  alignas(64) std::array<TwisterRow, kTwisterSize> state_;
  std::array<size_t, kLanes> places_;
  std::vector<TwisterRow> addends_;
  int simd_;
};

}  // namespace kmers
