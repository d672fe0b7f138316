// The graph and the values that its vertices may take, as engines/dense/even/forms.py sets them up.
//
// An axis is two opposite values, x and -x. Axis 0 is the value 0 alone. The others come in rings,
// which a rotation turns together. A vertex that may use only some rings has the last ones.
//
// A cell is a class of twins: vertices that have the same edges to all other vertices.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <vector>

using CellSet = uint64_t;
constexpr size_t kMostCells = 64;
constexpr size_t kMostPlaces = 1024;  // cells times axes, which bounds the depth of recursion

inline CellSet only(size_t cell) { return CellSet{1} << cell; }
inline size_t first_of(CellSet cells) { return __builtin_ctzll(cells); }
inline bool several(CellSet cells) { return cells & (cells - 1); }

// The values of the vertices of one degree. Of all the roots, at most one may be 0.
struct Rule {
  uint32_t rings;
  bool zero;
  bool odd;  // the weight of -x is minus that of x
  bool root;
};

// A class of twins.
struct Cell {
  uint32_t members, rule;
  CellSet neighbours = 0, multiple = 0;  // joined to it by any edge, and by parallel edges
};

struct Layout {
  std::vector<Rule> rules;
  std::vector<Cell> cells;
  std::vector<std::vector<uint32_t>> edges;  // between a member of one cell and one of another
  CellSet followers = 0;                     // can be swapped whole with the cell before them
  uint32_t turn, rings = 1;                  // axes in a ring, and rings
  uint32_t vertices = 0;

  // A rule is (rings, zero, odd, root), and a cell is (members, rule, is a follower).
  Layout(const std::vector<std::array<uint32_t, 4>>& rule_rows,
         const std::vector<std::array<uint32_t, 3>>& cell_rows,
         std::vector<std::vector<uint32_t>> edge_rows, uint32_t axes_in_ring)
      : edges(std::move(edge_rows)), turn(axes_in_ring) {
    for (const auto& [own, zero, odd, root] : rule_rows) {
      rules.push_back({own, zero != 0, odd != 0, root != 0});
      rings = std::max(rings, own);
    }
    if (cell_rows.size() > kMostCells || cell_rows.size() * axes() > kMostPlaces || turn == 0)
      throw std::invalid_argument("the cells or the axes are out of range");
    double ends = 0;
    for (const auto& [members, rule, follows] : cell_rows) {
      Cell cell{members, rule};
      if (rule >= rules.size()) throw std::invalid_argument("a cell has no rule");
      for (size_t other = 0; other < cell_rows.size(); ++other) {
        const uint32_t between = edges.at(cells.size()).at(other);
        ends += 1.0 * between * members * cell_rows[other][0];
        if (between > 0) cell.neighbours |= only(other);
        if (between > 1) cell.multiple |= only(other);
      }
      if (follows) followers |= only(cells.size());
      vertices += members;
      cells.push_back(cell);
    }
    if (ends > INT32_MAX) throw std::invalid_argument("the edges cannot be counted in 32 bits");
  }

  size_t axes() const { return 1 + size_t{rings} * turn; }
  const Rule& rule_of(size_t cell) const { return rules[cells[cell].rule]; }

  bool allows(size_t cell, size_t axis) const {
    const Rule& rule = rule_of(cell);
    return axis == 0 ? rule.zero : axis + size_t{rule.rings} * turn >= axes();
  }

  // The most sets of twins with a common value that a term can have.
  size_t most_groups() const {
    size_t groups = 0;
    for (const Cell& cell : cells) groups += std::min<size_t>(cell.members, 2 * axes());
    return groups;
  }
};
