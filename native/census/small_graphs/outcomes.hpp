// Keys for the states of a sweep, and the ways to pair up the path ends at one vertex.
//
// The pairing is that of elimination/pairings.hpp, rewritten for numbers of one word and to
// allocate nothing for a row (the paths of a state that end at the vertex).
#pragma once

#include "census/small_graphs/order.hpp"

constexpr int kMostSlots = 16;

// Each boundary vertex has a slot, and a key has a field for the paths from one slot to another.
template <class Key>
struct Fields {
  int width, bits;
  uint8_t shift[kMostSlots][kMostSlots];
  Key path[kMostSlots][kMostSlots];  // 0 for a loop, which is dropped

  static int bits_for(const SweepOrder& order) { return 32 - __builtin_clz(order.most_paths | 1); }

  static bool fit(const SweepOrder& order, bool directed) {
    const size_t pairs = order.width * (order.width - 1) / (directed ? 1 : 2);
    return pairs * bits_for(order) <= 8 * sizeof(Key);
  }

  void lay_out(const SweepOrder& order, bool directed) {
    width = order.width, bits = bits_for(order);
    int next = 0;
    auto place = [&](int a, int b) { shift[a][b] = next, path[a][b] = Key{1} << next; };
    for (int a = 0; a < width; ++a) {
      path[a][a] = 0;
      for (int b = 0; b < a; ++b, next += bits) {
        place(a, b);
        if (directed) next += bits;
        place(b, a);
      }
    }
  }

  int read(Key key, int a, int b) const { return int(key >> shift[a][b]) & ((1 << bits) - 1); }

  Key row_of(int slot) const {
    Key lowest = 0;
    for (int other = 0; other < width; ++other) lowest |= path[slot][other] | path[other][slot];
    return lowest * ((1 << bits) - 1);
  }
};

// Paths between the vertex and one slot. Those of a digraph that leave the vertex are `outward`.
struct Bundle {
  uint8_t slot, paths;
  bool outward;
};

template <class Key>
class SmallPairings {
 public:
  // The ways are at most 23!!, at the highest degree, so a product with two counts fits a word.
  struct Outcome {
    Key paths;
    Word ways;
  };
  std::vector<Outcome> outcomes;

  // Appends the outcomes of these bundles, the inward ones first, unless they would pass `most`.
  bool list(const Fields<Key>& fields, Bundle* bundles, int size, int ends, bool directed,
            bool loopless, size_t most) {
    fields_ = &fields, bundles_ = bundles, size_ = size, most_ = most;
    directed_ = directed, loopless_ = loopless;
    if (ends == 4 && !directed)
      list_three();
    else
      extend(0, 1, 0, 1);
    return outcomes.size() <= most;
  }

 private:
  // Four ends are the commonest case, and not worth grouping.
  void list_three() {
    int end[8], count = 0;
    for (int i = 0; i < size_; count += bundles_[i++].paths)
      std::fill_n(end + count, 4, bundles_[i].slot);
    for (int i = 1; i < 4; ++i) {
      const Key one = fields_->path[end[0]][end[i]];
      const Key other = fields_->path[end[i == 1 ? 2 : 1]][end[i == 3 ? 2 : 3]];
      if (!loopless_ || (one && other)) outcomes.push_back({one + other, 1});
    }
  }

  void extend(int i, int j, Key paths, Word ways) {
    if (outcomes.size() > most_) return;
    for (; i < size_; ++i, j = i + 1) {
      const Bundle& own = bundles_[i];
      for (; own.paths && j < size_; ++j)
        if (bundles_[j].paths && (!directed_ || bundles_[j].outward > own.outward))
          return branch(i, j, paths, ways);
      // What is left pairs up into loops.
      if (directed_ || loopless_ ? own.paths : own.paths % 2) return;
      for (int odd = 3; odd < own.paths; odd += 2) ways *= odd;
    }
    outcomes.push_back({paths, ways});
  }

  void branch(int i, int j, Key paths, Word ways) {
    extend(i, j + 1, paths, ways);
    Bundle &a = bundles_[i], &b = bundles_[j];
    int taken = 0;
    while (a.paths && b.paths) {
      ways *= a.paths-- * b.paths--;
      if (++taken > 1) ways /= taken;
      extend(i, j + 1, paths += fields_->path[a.slot][b.slot], ways);
    }
    a.paths += taken, b.paths += taken;
  }

  const Fields<Key>* fields_;
  Bundle* bundles_;
  int size_;
  size_t most_;
  bool directed_, loopless_;
};
