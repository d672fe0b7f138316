// The multigraphs with given degrees, loops allowed, in the order that ranked tables use.
//
// The boundary's vertices take slots 0, 1, ... in their order of removal. A slot's row says how
// many loops it has, and how many paths go from it to each later slot. Multigraphs are sorted by
// their first row, then their second, and so on, with the greater row first.
#pragma once

#include <algorithm>
#include <array>
#include <unordered_map>

#include "elimination/natural.hpp"
#include "elimination/ranked/limits.hpp"

using Degrees = std::array<uint8_t, kSlots>;

inline int first_slot(const Degrees& degrees) {
  int slot = 0;
  while (slot < kSlots && !degrees[slot]) ++slot;
  return slot;
}

// Goes through the rows of the first slot that has any ends. The degrees must have an even sum.
class Row {
 public:
  int slot = 0;
  Degrees taken{};  // the paths to each slot; at `slot` itself, the loops
  Degrees left{};   // the degrees without this row

  Row() = default;
  explicit Row(const Degrees& degrees) : slot(first_slot(degrees)), left(degrees) {
    while (!left[last_]) --last_;
    taken[slot] = degrees[slot] / 2;
    left[slot] = 0;
    spend(slot + 1, degrees[slot] % 2);
  }

  // Returns false after the last row.
  bool next() {
    int loose = 0, room = 0;  // the ends taken back from later slots, and how many would fit there
    for (int v = last_; v > slot; --v) {
      if (taken[v] && room > loose) {
        --taken[v], ++left[v];
        return spend(v + 1, loose + 1), true;
      }
      loose += taken[v];
      room += left[v] += taken[v];
      taken[v] = 0;
    }
    if (!taken[slot] || room < loose + 2) return false;
    --taken[slot];
    return spend(slot + 1, loose + 2), true;
  }

 private:
  void spend(int v, int ends) {
    for (; ends; ++v) {
      taken[v] = std::min<int>(ends, left[v]);
      left[v] -= taken[v], ends -= taken[v];
    }
  }

  int last_ = kSlots - 1;
};

// The exact number of multigraphs with given degrees, or kTooMany if it is at least that.
class Sizes {
 public:
  static constexpr uint64_t kTooMany = uint64_t{1} << 56;

  uint64_t operator()(const Degrees& degrees) {
    uint8_t tally[kMostEnds + 1] = {};
    for (uint8_t degree : degrees)
      if (degree) ++tally[degree];
    Wide key;
    static_assert(sizeof key == sizeof tally);
    __builtin_memcpy(&key, tally, sizeof key);
    if (!key) return 1;
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    Degrees sorted{};  // the least degree has the fewest rows
    for (int degree = 1, slot = 0; degree <= kMostEnds; ++degree)
      for (int i = 0; i < tally[degree]; ++i) sorted[slot++] = degree;
    uint64_t total = 0;
    Row row(sorted);
    do total += (*this)(row.left);
    while (total < kTooMany && row.next());
    return known_[key] = std::min(total, kTooMany);
  }

 private:
  struct Hash {
    size_t operator()(Wide key) const { return Word(key) + Word(key >> 64) * 0x9e3779b97f4a7c15; }
  };
  std::unordered_map<Wide, uint64_t, Hash> known_;
};

// `count` paths between two slots, `from` <= `to`. A list is sorted, and ends with kNoPath.
struct Path {
  uint8_t from, to, count;

  explicit operator bool() const { return count; }
};
constexpr Path kNoPath{kSlots, kSlots, 0};

// The paths that later rows must still have, if a multigraph with this row is to contain `paths`.
// Null if it plainly cannot.
inline const Path* paths_after(const Row& row, const Path* paths) {
  for (; paths->from == row.slot; ++paths)
    if (row.taken[paths->to] < paths->count) return nullptr;
  for (const Path* path = paths; *path; ++path)
    if (std::min(row.left[path->from], row.left[path->to]) < path->count) return nullptr;
  return paths;
}

// How many multigraphs with these degrees contain the paths.
inline uint64_t containing(Degrees degrees, const Path* paths, Sizes& sizes) {
  for (; *paths; ++paths)
    for (int slot : {paths->from, paths->to}) {
      if (degrees[slot] < paths->count) return 0;
      degrees[slot] -= paths->count;
    }
  return sizes(degrees);
}
