// The multigraphs with given degrees, loops allowed, in the order that ranked tables use.
//
// The boundary's vertices take slots 0, 1, ... in their order of removal. A slot's row says how
// many loops it has, and how many paths go from it to each later slot. Multigraphs are sorted by
// their first row, then their second, and so on, with the greater row first.
#pragma once

#include <algorithm>
#include <array>

#include "common/natural.hpp"
#include "elimination/ranked/limits.hpp"

using Degrees = std::array<uint8_t, kSlots>;

inline int first_slot(const Degrees& degrees) {
  int slot = 0;
  while (slot < kSlots && !degrees[slot]) ++slot;
  return slot;
}

// How many slots have each degree, a byte for each. The number of multigraphs depends on no more.
using Tally = Wide;

inline Tally tally_of(int degree) {
  static constexpr auto kTallies = [] {
    std::array<Tally, kMostEnds + 1> all{};
    for (int each = 1; each <= kMostEnds; ++each) all[each] = Tally{1} << 8 * each;
    return all;
  }();
  return kTallies[degree];
}

// Goes through the rows of the first slot that has any ends. The degrees must have an even sum.
class Row {
 public:
  int slot = 0;
  Degrees taken{};  // the paths to each slot; at `slot` itself, the loops
  Degrees left{};   // the degrees without this row
  Tally tally = 0;  // of those

  Row() = default;
  explicit Row(const Degrees& degrees) : slot(first_slot(degrees)), left(degrees) {
    while (!left[last_]) --last_;
    taken[slot] = degrees[slot] / 2;
    left[slot] = 0;
    for (int v = slot + 1; v <= last_; ++v) tally += tally_of(left[v]);
    spend(slot + 1, degrees[slot] % 2);
  }

  // Returns false after the last row.
  bool next() {
    int loose = 0, room = 0;  // the ends taken back from later slots, and how many would fit there
    for (int v = last_; v > slot; --v) {
      if (taken[v] && room > loose) {
        take(v, -1);
        return spend(v + 1, loose + 1), true;
      }
      loose += taken[v];
      if (taken[v]) take(v, -taken[v]);
      room += left[v];
    }
    if (!taken[slot] || room < loose + 2) return false;
    --taken[slot];
    return spend(slot + 1, loose + 2), true;
  }

 private:
  void spend(int v, int ends) {
    for (; ends; ends -= taken[v++]) take(v, std::min<int>(ends, left[v]));
  }

  void take(int v, int paths) {
    tally += tally_of(left[v] - paths) - tally_of(left[v]);
    taken[v] += paths, left[v] -= paths;
  }

  int last_ = kSlots - 1;
};

// The exact number of multigraphs with given degrees, or kTooMany if it is at least that.
class Sizes {
 public:
  static constexpr uint64_t kTooMany = uint64_t{1} << 56;

  uint64_t operator()(const Degrees& degrees) {
    Tally tally = 0;
    for (uint8_t degree : degrees) tally += tally_of(degree);
    return (*this)(tally);
  }

  uint64_t operator()(Tally tally) {
    const uint64_t size = slot_of(tally).size;
    return size ? size : learn(tally);
  }

 private:
  struct Known {
    Tally tally = 0;
    uint64_t size = 0;
  };

  Known& slot_of(Tally tally) {
    size_t i =
        (Word(tally) + Word(tally >> 64) * 0xd6e8feb86659fd93) * 0x9e3779b97f4a7c15 >> shift_;
    while (known_[i].tally != tally && known_[i].size) i = (i + 1) & (known_.size() - 1);
    return known_[i];
  }

  __attribute__((noinline)) uint64_t learn(Tally tally) {
    uint64_t total = !tally;
    if (tally) {
      Degrees sorted{};  // the least degree has the fewest rows
      for (int degree = 1, slot = 0; degree <= kMostEnds; ++degree)
        for (int i = uint8_t(tally >> 8 * degree); i > 0; --i) sorted[slot++] = degree;
      Row row(sorted);
      do total += (*this)(row.tally);
      while (total < kTooMany && row.next());
    }
    if (4 * ++filled_ > known_.size()) {
      std::vector<Known> old(2 * known_.size());
      old.swap(known_), --shift_;
      for (const Known& each : old)
        if (each.size) slot_of(each.tally) = each;
    }
    return (slot_of(tally) = {tally, std::min(total, kTooMany)}).size;
  }

  std::vector<Known> known_ = std::vector<Known>(64);
  int shift_ = 64 - 6;
  size_t filled_ = 0;
};

// `count` paths between two slots, `from` <= `to`. A list is sorted, and ends with kNoPath.
struct Path {
  uint8_t from, to, count;

  explicit operator bool() const { return count; }
};
constexpr Path kNoPath{kSlots, kSlots, 0};

// Takes the paths' ends out of the degrees. Returns false if they are not all there.
inline bool take_ends(Degrees& degrees, const Path* paths) {
  for (; *paths; ++paths) {
    if (degrees[paths->from] < paths->count) return false;
    degrees[paths->from] -= paths->count;
    if (degrees[paths->to] < paths->count) return false;
    degrees[paths->to] -= paths->count;
  }
  return true;
}

// The paths that later rows must still have, if a multigraph with this row is to contain `paths`.
// Null if none can.
inline const Path* paths_after(const Row& row, const Path* paths) {
  for (; paths->from == row.slot; ++paths)
    if (row.taken[paths->to] < paths->count) return nullptr;
  Degrees left = row.left;
  return take_ends(left, paths) ? paths : nullptr;
}

// How many multigraphs with these degrees contain the paths.
inline uint64_t containing(Degrees degrees, const Path* paths, Sizes& sizes) {
  return take_ends(degrees, paths) ? sizes(degrees) : 0;
}
