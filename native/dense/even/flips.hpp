// To flip an axis is to exchange its two values. This decides which of a pattern's flips are
// evaluated side by side in the lanes of a vector, and which one after another.
#pragma once

#include <cmath>

#include "dense/even/pattern.hpp"

// Where the primes alone would leave lanes idle, each gets a lane for all flips of a few axes.
// The result does not depend on how many.
class Lanes {
 public:
  Lanes(const Layout& layout, size_t primes, size_t width)
      : primes_(primes),
        bits_(best_bits(layout.axes(), primes, width)),
        bit_of_(layout.axes(), -1) {
    // The first axes of the last ring are the most likely to have many vertices.
    for (int bit = 0; bit < bits_; ++bit)
      bit_of_[layout.axes() - (bit / layout.turn + 1) * layout.turn + bit % layout.turn] = bit;
  }

  // A flip in the lanes is wasted on the patterns in which its axis is balanced. And each vector
  // has tables of its own to prepare, which take about as long as two terms.
  static int best_bits(size_t axes, size_t primes, size_t width) {
    auto cost = [&](int bits) {
      const double in_turn = std::ldexp(1, std::min<int>(axes - 2, 10) - bits);
      return ((primes << bits) + width - 1) / width * (2 + in_turn * std::pow(1.15, bits));
    };
    int best = 0;
    for (int bits = 1; bits <= 3 && bits + 1u < axes; ++bits)
      if (cost(bits) < cost(best)) best = bits;
    return best;
  }

  size_t count() const { return primes_ << bits_; }
  size_t per_prime() const { return size_t{1} << bits_; }
  size_t prime(size_t lane) const { return lane >> bits_; }
  bool holds(size_t axis) const { return bit_of_[axis] >= 0; }
  bool flips(size_t lane, size_t axis) const { return holds(axis) && lane >> bit_of_[axis] & 1; }

 private:
  size_t primes_;
  int bits_;
  std::vector<int> bit_of_;
};

// The part of a pattern's evaluation that is the same for every vector of lanes.
//
// A balanced axis needs no flip, since its flipped pattern is visited too. Flipping all the axes at
// once keeps a term, so one axis stays as it is and the weight doubles. The sum of a prime's lanes
// is divided by their number at the end.
struct Flips {
  std::vector<uint64_t> bit;  // by slot: its bit in the number of a flip, or 0
  uint64_t count, odd;        // the flips, and the bits that change the sign
  int64_t multiplier;
  bool rooted;                              // the term has the factor sum(1 / w) over the roots
  std::vector<uint32_t> weights, divisors;  // places in the tables

  void set(const Layout& layout, const Lanes& lanes, const Pattern& pattern) {
    bit.assign(pattern.slot_count, 0);
    count = 1, odd = 0, multiplier = pattern.orbit;
    bool one_stays = false;
    for (size_t s = 0; s < pattern.slot_count; ++s) {
      const Slot& slot = pattern.slots[s];
      if (slot.negative) multiplier = -multiplier;
      if (slot.balanced) continue;
      if (lanes.holds(slot.axis) || !std::exchange(one_stays, true)) {
        multiplier *= 2;
        continue;
      }
      if (count >> 62) throw std::overflow_error("a pattern has too many flips");
      odd |= slot.odd * (bit[s] = count);
      count *= 2;
    }
    list_factors(layout, pattern);
  }

 private:
  // A divisor's place is 2k for k!, and 2k + 1 for k! k^k, which a loose group of k twins brings.
  void list_factors(const Layout& layout, const Pattern& pattern) {
    weights.clear();
    divisors.clear();
    rooted = false;
    for (const Rule& rule : layout.rules) rooted |= rule.root && !pattern.root_at_zero;
    for (uint32_t run : pattern.repeats) divisors.push_back(2 * run);
    uint32_t last = UINT32_MAX;
    for (size_t g = 0; g < pattern.group_count; ++g) {
      const Group& group = pattern.groups[g];
      const uint32_t axis = pattern.slots[group.slot].axis;
      const uint32_t table = layout.cells[group.cell].rule * layout.axes() + axis;
      if (std::exchange(last, table) != table) weights.push_back(table * (layout.vertices + 1));
      weights.back() += group.twins;
      if (group.twins > 1)
        divisors.push_back(2 * group.twins + (pattern.nodes[group.node].twins > 1));
    }
  }
};
