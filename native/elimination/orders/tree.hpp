// An elimination tree with its predicted cost. A vertex is removed after its children, and its
// table is the join of theirs with the vertex then taken out.
#pragma once

#include "elimination/orders/predictor.hpp"

// The last vertex has no step of its own, but its node's prediction is harmlessly small.
struct Tree {
  std::vector<Node> nodes;
  double seconds = 1e300;

  // Children before parents, and the dearest child first, so that few large tables wait.
  std::vector<uint32_t> order() const {
    std::vector<uint32_t> result, stack;
    for (uint32_t v = 0; v < nodes.size(); ++v)
      if (nodes[v].parent == Node::kNone) stack.push_back(v);
    while (!stack.empty()) {
      const uint32_t v = stack.back();
      stack.pop_back();
      result.push_back(v);
      stack.insert(stack.end(), nodes[v].children.rbegin(), nodes[v].children.rend());
    }
    std::reverse(result.begin(), result.end());
    return result;
  }

  // Whether in this order each vertex finds its children's tables on top of the stack.
  bool is_depth_first(const std::vector<uint32_t>& order) const {
    std::vector<uint32_t> stack;
    for (uint32_t v : order) {
      if (v >= nodes.size()) return false;
      for (size_t i = 0; i < nodes[v].children.size(); ++i, stack.pop_back())
        if (stack.empty() || nodes[stack.back()].parent != v) return false;
      stack.push_back(v);
    }
    return !nodes.empty();
  }

  void update(Predictor& predictor, bool chained) {
    seconds = 0;
    for (uint32_t v : order()) {
      predictor.predict(v, nodes[v], nodes, chained);
      seconds += nodes[v].table.seconds;
    }
  }
};

// Grows a tree by removing one vertex at a time.
class TreeBuilder {
 public:
  TreeBuilder(const Network& network, Predictor& predictor)
      : network_(network),
        predictor_(predictor),
        waiting_(network.neighbours.size()),
        removed_(waiting_.size()) {
    tree.nodes.resize(waiting_.size());
    tree.seconds = 0;
  }

  Tree tree;

  bool removed(uint32_t v) const { return removed_[v]; }

  // Returns false once the order is beyond all hope.
  bool remove(uint32_t v) {
    Node& node = tree.nodes[v];
    for (uint32_t c : waiting_[v])
      if (tree.nodes[c].parent == Node::kNone) node.children.push_back(c);
    for (Link link : network_.neighbours[v])
      if (!removed_[link.vertex]) node.direct.push_back(link);
    predictor_.predict(v, node, tree.nodes, true);
    removed_[v] = true;
    for (uint32_t c : node.children) tree.nodes[c].parent = v;
    for (Link link : node.table.boundary) waiting_[link.vertex].push_back(v);
    tree.seconds += node.table.seconds;
    return tree.seconds < 1e150;
  }

 private:
  const Network& network_;
  Predictor& predictor_;
  std::vector<std::vector<uint32_t>> waiting_;  // the tables that have each vertex on the boundary
  std::vector<char> removed_;
};

// The tree of an order that holds every vertex once.
inline Tree follow(const Network& network, Predictor& predictor,
                   const std::vector<uint32_t>& order) {
  TreeBuilder builder(network, predictor);
  for (uint32_t v : order)
    if (!builder.remove(v)) return {};
  return std::move(builder.tree);
}
