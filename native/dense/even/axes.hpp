// The first half of the search: gives each vertex an axis (a pair of opposite values). Of the
// assignments that symmetries make equal, it visits just one.
//
// The numbers of vertices on the axes are chosen first, up to rotation. Then each axis in turn gets
// a column, which says how many vertices each cell gives it. Cells that can be swapped are kept in
// descending order, and a column must be the greatest under the automorphisms that keep the earlier
// ones. No term is ruled out here, so the orbits' sizes must add up to a known total.
#pragma once

#include "dense/even/depths.hpp"
#include "dense/even/signs.hpp"

class AxisSearch {
 public:
  AxisSearch(const Layout& layout, Share& share, const Halt& halt, PatternSink sink)
      : layout_(layout),
        share_(share),
        halt_(halt),
        depths_(layout),
        ledger_(layout.vertices),
        signs_(layout, share, ledger_, halt, std::move(sink)),
        last_(layout.axes() - 1),
        sizes_(last_ + 1),
        capacities_(last_ + 1),
        log_later_(last_ + 1),
        columns_(last_ + 1),
        allowed_(last_ + 1),
        spares_(last_ + 1) {
    bool roots_at_zero = false;
    for (size_t cell = 0; cell < layout.cells.size(); ++cell) {
      const Rule& rule = layout.rule_of(cell);
      const uint32_t members = unplaced_[cell] = layout.cells[cell].members;
      for (size_t axis = 0; axis <= last_; ++axis) {
        if (!layout.allows(cell, axis)) continue;
        allowed_[axis] |= only(cell);
        if (axis > 0 || !rule.root) capacities_[axis] += members;
      }
      if (rule.root) roots_ |= only(cell);
      roots_at_zero |= rule.root && rule.zero;
    }
    capacities_[0] += roots_at_zero;
  }

  // Returns the ledger's total.
  uint64_t run(const Stabilizer& group) {
    choose_size(0, layout_.vertices, {Place{}, layout_.followers, &group, 1});
    return ledger_.total();
  }

 private:
  void choose_size(size_t axis, uint32_t left, Branch branch) {
    halt_.check();
    if (axis > last_) {
      if ((branch.orbit = rotations()) == 0) return;
      for (uint32_t later = last_, vertices = 0; later > 0; --later) {
        vertices += sizes_[later];
        log_later_[later - 1] = log_later_[later] + depths_.log_binomial(vertices, sizes_[later]);
      }
      return open(0, branch);
    }
    const uint32_t on_rings = axis ? layout_.vertices - sizes_[0] - left : 0;
    uint32_t most = std::min(left, capacities_[axis] - on_rings), least = axis < last_ ? 0 : left;
    if (axis == 0) least = layout_.vertices - capacities_[last_];
    // The greatest rotation begins with the largest size of the first ring.
    if (axis > 1 && axis <= layout_.turn) most = std::min(most, sizes_[1]);
    if (axis > 0 && layout_.rings == 1) {
      const uint32_t later = last_ - axis;
      least = axis == 1 ? (left + later) / (later + 1) : left - std::min(left, later * sizes_[1]);
    }
    for (uint32_t size = least; size <= most; ++size) {
      Branch next = branch;
      if (least < most && !share_.enter(next.place, depths_.of_size(axis), size)) continue;
      sizes_[axis] = size;
      choose_size(axis + 1, left - size, next);
    }
  }

  // The number of different rotations of the sizes if they are the greatest of them, or else 0.
  uint32_t rotations() const {
    const uint32_t turn = layout_.turn;
    const uint32_t* sizes = &sizes_[1];
    for (uint32_t shift = 1; shift < turn; ++shift) {
      auto turned = [&](size_t i) { return sizes[i - i % turn + (i + shift) % turn]; };
      size_t i = 0;
      while (i < last_ && turned(i) == sizes[i]) ++i;
      if (i == last_) return shift;
      if (turned(i) > sizes[i]) return 0;
    }
    return turn;
  }

  void open(size_t axis, const Branch& branch) {
    halt_.check();
    if (axis == last_) return finish(branch);
    CellSet cells = 0;
    uint32_t offered = 0;
    for (CellSet left = allowed_[axis]; left; left &= left - 1) {
      const size_t cell = first_of(left);
      cells |= CellSet{unplaced_[cell] > 0} << cell;
      offered += unplaced_[cell];
    }
    if (offered >= sizes_[axis]) choose_count(axis, cells, sizes_[axis], offered, branch);
  }

  // The axis needs `wanted` more vertices, and the cells in `left` have `offered`.
  void choose_count(size_t axis, CellSet left, uint32_t wanted, uint32_t offered,
                    const Branch& branch) {
    if (wanted == 0) return close(axis, left, branch);
    Column& column = columns_[axis];
    const size_t cell = first_of(left);
    const uint32_t own = unplaced_[cell], others = offered - own;
    const bool tied = branch.tied & only(cell), root_at_zero = axis == 0 && (roots_ & only(cell));
    uint32_t least = wanted - std::min(wanted, others);
    uint32_t most = std::min({wanted, own, tied ? column[cell - 1] : own});
    if (axis == 0) {  // cells that have no ring must all find room here
      if (!(allowed_[last_] & only(cell))) least = own;
      uint32_t reserved = 0;
      for (CellSet rest = left & (left - 1) & ~allowed_[last_]; rest; rest &= rest - 1)
        reserved += unplaced_[first_of(rest)];
      most = std::min(most, wanted - reserved);
    }
    if (root_at_zero) most = std::min(most, 1 - roots_at_zero_);
    for (uint32_t count = least; count <= most; ++count) {
      column[cell] = count;
      if (count > 0 && !branch.stabilizer->is_greatest(column.data(), cell)) continue;
      Branch next = branch;
      const int64_t log_ways = log_later_[axis] + depths_.log_binomial(others, wanted - count);
      if (least < most && !share_.enter(next.place, depths_.of_count(log_ways), count)) continue;
      if (tied && count != column[cell - 1]) next.tied ^= only(cell);
      unplaced_[cell] -= count, roots_at_zero_ += count * root_at_zero;
      choose_count(axis, left & (left - 1), wanted - count, others, next);
      unplaced_[cell] += count, roots_at_zero_ -= count * root_at_zero;
    }
    column[cell] = 0;
  }

  // The cells in `left` give nothing to the axis.
  void close(size_t axis, CellSet left, Branch branch) {
    const Column& column = columns_[axis];
    if (left && first_of(left) > 0 && column[first_of(left) - 1] > 0)
      branch.tied &= ~only(first_of(left));
    if (const Stabilizer* before = branch.stabilizer; sizes_[axis] > 0 && before->order() > 1) {
      branch.stabilizer = before->keeping(column.data(), spares_[axis]);
      if (!branch.stabilizer) return;
      branch.orbit *= before->order() / branch.stabilizer->order();
    }
    open(axis + 1, branch);
  }

  // The last axis takes what is left, which breaks no symmetry.
  void finish(Branch branch) {
    branch.depth = depths_.of_first_side();
    columns_[last_] = unplaced_;
    if (share_.owns(branch.place)) {
      uint64_t size = branch.orbit;
      for (const Column& column : columns_)
        for (size_t cell = 0; cell < layout_.cells.size(); ++cell)
          size = ledger_.over_factorial(size, column[cell]);
      each_run(branch.tied, [&](uint32_t run) { size = ledger_.over_factorial(size, run); });
      ledger_.add(size);
    }
    signs_.run(columns_, sizes_, roots_at_zero_, branch);
  }

  const Layout& layout_;
  Share& share_;
  const Halt& halt_;
  const Depths depths_;
  Ledger ledger_;
  SignSearch signs_;
  const size_t last_;
  std::vector<uint32_t> sizes_, capacities_;
  std::vector<int64_t> log_later_;  // by axis: the ways to share out the vertices of the later ones
  std::vector<Column> columns_;
  std::vector<CellSet> allowed_;
  std::vector<Stabilizer> spares_;
  Column unplaced_{};
  CellSet roots_ = 0;
  uint32_t roots_at_zero_ = 0;
};
