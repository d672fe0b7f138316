// The tight edges on one axis: those whose ends have opposite values. A term is 0 unless they form
// a forest. A group is the twins of one cell that lie on one side of the axis.
#pragma once

#include "dense/even/layout.hpp"

class Forest {
 public:
  using Groups = std::array<CellSet, 2>;  // on the plus side, and on the minus side

  Forest() = default;
  Forest(const Forest& other)
      : placed_(other.placed_), large_(other.large_), joined_(other.joined_), size_(other.size_) {
    for (size_t i = 0; i < size_; ++i) trees_[i] = other.trees_[i];
  }

  // Adds a group of twins, unless that closes a cycle. On axis 0 a side faces itself.
  bool add(const Layout& layout, size_t cell, uint32_t twins, int side, int facing) {
    if (twins == 0) return true;
    const Cell& own = layout.cells[cell];
    const CellSet met = own.neighbours & placed_[facing];
    if (met & (own.multiple | (large_[facing] & joined_[facing]))) return false;
    placed_[side] |= only(cell);
    bool joins = met;
    if (twins > 1) {
      if (several(met) || (met & large_[facing])) return false;
      large_[side] |= only(cell);
      if (side == facing && layout.edges[cell][cell]) {
        if (met || twins > 2 || layout.edges[cell][cell] > 1) return false;
        joins = true;
      }
    }
    if (!joins) return true;
    Groups tree{};
    tree[facing] = met;
    tree[side] |= only(cell);
    for (size_t i = size_; i-- > 0;) {
      const CellSet touched = trees_[i][facing] & met;
      if (several(touched)) return false;
      if (!touched) continue;
      tree = {tree[0] | trees_[i][0], tree[1] | trees_[i][1]};
      trees_[i] = trees_[--size_];
    }
    joined_ = {joined_[0] | tree[0], joined_[1] | tree[1]};
    trees_[size_++] = tree;
    return true;
  }

  // The trees that have an edge.
  const Groups* begin() const { return trees_; }
  const Groups* end() const { return trees_ + size_; }

  // The groups that no tight edge touches.
  CellSet loose(int side) const { return placed_[side] & ~joined_[side]; }

 private:
  Groups placed_{}, large_{}, joined_{};
  size_t size_ = 0;
  Groups trees_[kMostCells];
};
