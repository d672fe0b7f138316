// A pattern is all that a term needs to know of the graph, in integers: its tight edges (those
// whose ends have opposite values) contracted, and its other edges counted. It is built an axis at
// a time, so patterns share the work on their first axes.
//
// Flipping an axis exchanges x and -x. That leaves the pattern as it is, so one pattern stands for
// many terms.
#pragma once

#include "dense/even/forest.hpp"

// Of some edges, those whose ends lie on like sides of their axes, and on unlike sides.
using Sides = std::array<int32_t, 2>;

// A row of the Laplacian: a tree of tight edges, or a loose group of twins.
struct Node {
  uint32_t slot;
  uint32_t twins;  // 1 for a tree
  int64_t inner;   // twins^2 times the edges between two of them, with the sign of their side
};

// An axis that has vertices.
struct Slot {
  uint32_t axis;
  bool balanced;  // it has as many vertices on each side
  bool odd;       // flipping it changes the sign of the term's factors
  bool negative;  // its factors have the sign -1
  int64_t roots;  // those on the plus side less those on the minus side
  size_t nodes_end, groups_end;
};

// The twins of one cell with one value.
struct Group {
  uint32_t cell, twins, side, node, slot;
};

class Pattern {
 public:
  explicit Pattern(const Layout& layout)
      : nodes(layout.most_groups()),
        slots(layout.axes()),
        groups(nodes.size()),
        layout_(layout),
        links_(nodes.size() * nodes.size()),
        bonds_(slots.size() * slots.size()),
        reach_(layout.cells.size() * nodes.size()) {}

  std::vector<Node> nodes;
  std::vector<Slot> slots;
  std::vector<Group> groups;
  size_t node_count = 0, slot_count = 0, group_count = 0;
  bool root_at_zero = false;
  // The assignments that it stands for are `orbit` times a constant, over the factorials of the
  // groups' sizes and of `repeats`, the numbers of cells that are alike.
  uint64_t orbit = 1;
  std::vector<uint32_t> repeats;

  // The edges from a node to an earlier one. Each counts with the sign of its end in the later.
  const Sides& link(size_t later, size_t earlier) const {
    return links_[later * nodes.size() + earlier];
  }

  // The edges from a slot to itself or an earlier one, but for the tight ones.
  const Sides& bond(size_t later, size_t earlier) const {
    return bonds_[later * slots.size() + earlier];
  }

  // Makes this the last slot. `counts` and `minus` give each cell's vertices on the axis, and
  // on its minus side. The `later` cells have vertices in the slots to come.
  void set(uint32_t slot, uint32_t axis, bool balanced, CellSet later, const uint32_t* counts,
           const uint32_t* minus, const Forest& forest) {
    node_count = slot ? slots[slot - 1].nodes_end : 0;
    group_count = slot ? slots[slot - 1].groups_end : 0;
    slot_count = slot + 1;
    const size_t first_group = group_count;
    auto add_node = [&](uint32_t twins, int64_t inner) {
      std::fill_n(&links_[node_count * nodes.size()], node_count + 1, Sides{});
      nodes[node_count++] = {slot, twins, inner};
    };
    auto twins_of = [&](size_t cell, int side) {
      return side ? minus[cell] : counts[cell] - minus[cell];
    };
    auto add_group = [&](uint32_t cell, uint32_t side) {
      groups[group_count++] = {cell, twins_of(cell, side), side, uint32_t(node_count - 1), slot};
    };
    for (const Forest::Groups& tree : forest) {
      add_node(1, 0);
      for (int side : {0, 1})
        for (CellSet left = tree[side]; left; left &= left - 1) add_group(first_of(left), side);
    }
    for (int side : {0, 1})
      for (CellSet left = forest.loose(side); left; left &= left - 1) {
        const size_t cell = first_of(left);
        const int64_t twins = twins_of(cell, side);
        add_node(twins, (side ? -twins : twins) * twins * layout_.edges[cell][cell]);
        add_group(cell, side);
      }
    slots[slot] = {axis, balanced, false, false, 0, node_count, group_count};
    std::fill_n(&bonds_[slot * slots.size()], slot + 1, Sides{});
    if (axis > 0)  // all edges within axis 0 are tight, and it is the first slot
      for (size_t g = first_group; g < group_count; ++g) count_edges(g, first_group);
    note_reach(first_group, later);
  }

 private:
  // An edge from +-x to +-y has the sum +-(x + y) or +-(x - y), with the sign of x.
  void count_edges(size_t index, size_t first_in_slot) {
    const Group group = groups[index];
    const uint32_t* edges = layout_.edges[group.cell].data();
    const int32_t twins = group.twins, signed_twins = group.side ? -twins : twins;
    Sides* const links = &links_[group.node * nodes.size()];
    Sides* const bonds = &bonds_[group.slot * slots.size()];
    int32_t total = 0;
    for (size_t h = first_in_slot; h < index; ++h) {
      const Group& other = groups[h];
      const int32_t between = other.twins * edges[other.cell] * (other.side == group.side);
      links[other.node][0] += signed_twins * between;
      total += between;
    }
    total = total * twins + int64_t{twins} * (twins - 1) / 2 * edges[group.cell];
    bonds[group.slot][0] += total;
    const Sides* reach = &reach_[group.cell * nodes.size()];
    const int like = group.side;
    for (size_t earlier = 0, node = 0; earlier < group.slot; ++earlier) {
      Sides sum{};
      for (; node < slots[earlier].nodes_end; ++node) {
        const Sides between{reach[node][like], reach[node][!like]};
        for (int i : {0, 1}) links[node][i] += signed_twins * between[i], sum[i] += between[i];
      }
      for (int i : {0, 1}) bonds[earlier][i] += twins * sum[i], total += twins * sum[i];
    }
    const Rule& rule = layout_.rule_of(group.cell);
    const bool odd = (total + twins * rule.odd) % 2;
    Slot& slot = slots[group.slot];
    slot.odd ^= odd;
    slot.negative ^= odd && group.side;
    slot.roots += signed_twins * rule.root;
  }

  // For the slots to come: the edges from a member of each cell to each side of the new nodes.
  void note_reach(size_t first_group, CellSet cells) {
    for (; cells; cells &= cells - 1) {
      const size_t cell = first_of(cells);
      const uint32_t* edges = layout_.edges[cell].data();
      Sides* const reach = &reach_[cell * nodes.size()];
      std::fill(reach + groups[first_group].node, reach + node_count, Sides{});
      for (size_t g = first_group; g < group_count; ++g)
        reach[groups[g].node][groups[g].side] += groups[g].twins * edges[groups[g].cell];
    }
  }

  const Layout& layout_;
  std::vector<Sides> links_, bonds_, reach_;
};
