// The second half of the search: each vertex has its axis, x and -x, and now gets one of the two
// values, which are the axis's plus and minus sides.
//
// A choice that closes a cycle of tight edges is dropped at once, with all that would follow it.
// The minus side never has the most vertices: the evaluator flips the axes.
#pragma once

#include <functional>

#include "common/halt.hpp"
#include "dense/even/ledger.hpp"
#include "dense/even/pattern.hpp"
#include "dense/even/share.hpp"
#include "dense/even/stabilizer.hpp"

// A node of the search, with the symmetry that its choices have left.
struct Branch {
  Place place;
  CellSet tied;  // the followers whose choices so far equal those of the cell before
  const Stabilizer* stabilizer;
  uint64_t orbit;
  uint32_t depth = 0;  // while sides are chosen, it grows by one for each vertex
};

// Calls `visit` with the length of each run of two or more cells that are alike.
template <class Visit>
void each_run(CellSet tied, Visit visit) {
  while (tied) {
    const CellSet rest = tied & (tied + (tied & -tied));
    visit(1 + __builtin_popcountll(tied ^ rest));
    tied = rest;
  }
}

using Column = std::array<uint32_t, kMostCells>;
using PatternSink = std::function<void(const Pattern&)>;

class SignSearch {
 public:
  SignSearch(const Layout& layout, Share& share, Ledger& ledger, const Halt& halt, PatternSink sink)
      : layout_(layout),
        share_(share),
        ledger_(ledger),
        halt_(halt),
        sink_(std::move(sink)),
        pattern_(layout),
        levels_(layout.axes()) {}

  // `columns[axis][cell]` vertices lie on each axis, and `sizes[axis]` in all.
  void run(const std::vector<Column>& columns, const std::vector<uint32_t>& sizes,
           bool root_at_zero, const Branch& branch) {
    slot_count_ = 0;
    // The first axis after 0 tends to have the most choices, so it is left to the end.
    for (uint32_t step = 0; step < sizes.size(); ++step) {
      const uint32_t axis = step ? sizes.size() - step : 0;
      if (sizes[axis] == 0) continue;
      Level& level = levels_[slot_count_++];
      level.axis = axis, level.size = sizes[axis], level.counts = columns[axis].data();
      level.cells = 0;
      for (size_t cell = 0; cell < layout_.cells.size(); ++cell)
        level.cells |= CellSet{level.counts[cell] > 0} << cell;
    }
    CellSet later = 0;
    for (size_t slot = slot_count_; slot-- > 0; later |= levels_[slot].cells)
      levels_[slot].later = later;
    pattern_.root_at_zero = root_at_zero;
    open(0, branch);
  }

 private:
  struct Level {
    uint32_t axis, size;
    const uint32_t* counts;
    CellSet cells, later;  // those with vertices in this slot, and in a later one
    Column minus{};
    Stabilizer spare;
  };

  void open(uint32_t slot, const Branch& branch) {
    halt_.check();
    if (slot < slot_count_) {
      const Level& level = levels_[slot];
      Forest empty;
      return choose(slot, level.cells, level.axis ? level.size / 2 : 0, empty, branch);
    }
    if (!share_.owns(branch.place)) return;
    pattern_.orbit = branch.orbit;
    pattern_.repeats.clear();
    each_run(branch.tied, [&](uint32_t run) { pattern_.repeats.push_back(run); });
    sink_(pattern_);
  }

  // `room` more vertices may go to the minus side.
  void choose(uint32_t slot, CellSet left, uint32_t room, const Forest& forest,
              const Branch& branch) {
    if (!left) return close(slot, room, forest, branch);
    Level& level = levels_[slot];
    const size_t cell = first_of(left);
    const bool tied = branch.tied & only(cell);
    const uint32_t count = level.counts[cell];
    const uint32_t most = std::min({count, room, tied ? level.minus[cell - 1] : count});
    for (uint32_t minus = 0; minus <= most; ++minus) {
      Forest grown(forest);
      if (!grown.add(layout_, cell, count - minus, 0, level.axis != 0)) continue;
      if (!grown.add(layout_, cell, minus, 1, 0)) continue;
      Branch next = branch;
      next.depth += count;
      if (most > 0 && !share_.enter(next.place, next.depth, minus)) continue;
      if (tied && minus != level.minus[cell - 1]) next.tied ^= only(cell);
      level.minus[cell] = minus;
      choose(slot, left & (left - 1), room - minus, grown, next);
    }
    level.minus[cell] = 0;
  }

  void close(uint32_t slot, uint32_t room, const Forest& forest, Branch branch) {
    Level& level = levels_[slot];
    if (const Stabilizer* before = branch.stabilizer; before->order() > 1) {
      // Each column that is met takes 1 from the ledger, and each orbit must put its size back.
      const bool owned = share_.owns(branch.place);
      if (owned) ledger_.subtract(1);
      branch.stabilizer = before->keeping(level.minus.data(), level.spare);
      if (!branch.stabilizer) return;
      const uint32_t orbit = before->order() / branch.stabilizer->order();
      if (owned) ledger_.add(orbit);
      branch.orbit *= orbit;
    }
    const bool balanced = level.axis == 0 || (room == 0 && level.size % 2 == 0);
    pattern_.set(slot, level.axis, balanced, level.later, level.counts, level.minus.data(), forest);
    open(slot + 1, branch);
  }

  const Layout& layout_;
  Share& share_;
  Ledger& ledger_;
  const Halt& halt_;
  PatternSink sink_;
  Pattern pattern_;
  std::vector<Level> levels_;
  uint32_t slot_count_ = 0;
};
