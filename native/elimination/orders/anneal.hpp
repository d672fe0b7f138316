// Simulated annealing on elimination trees. A move swaps a vertex with its parent, which changes
// only those two nodes, and such moves connect all orders.
#pragma once

#include "elimination/orders/tree.hpp"

class Annealer {
 public:
  Annealer(Tree tree, Predictor& predictor, uint64_t seed)
      : tree_(std::move(tree)), predictor_(predictor), random_(scramble(seed)) {}

  // Spends about `work`, and returns the best tree that it met.
  Tree run(double work, double first_temperature) {
    constexpr int kStages = 24;
    Tree best = tree_;
    for (int stage = 0; stage < kStages; ++stage) {
      tree_.update(predictor_, false);
      const double temperature = first_temperature * std::pow(0.03, stage / (kStages - 1.0));
      // Cheap nodes move freely, and so can get out of the way of the dear ones.
      const double floor = 0.3 * tree_.seconds / tree_.nodes.size();
      for (const double stop = predictor_.work + work / kStages; predictor_.work < stop;)
        try_swap(next() % tree_.nodes.size(), temperature, floor);
      tree_.update(predictor_, true);
      if (tree_.seconds < best.seconds) best = tree_;
    }
    return best;
  }

 private:
  uint64_t next() { return scramble(++random_); }

  void try_swap(uint32_t u, double temperature, double floor) {
    predictor_.work += 100;
    auto& nodes = tree_.nodes;
    const uint32_t v = nodes[u].parent;
    if (v == Node::kNone) return;
    // v goes below u, and takes with it those of u's children that touch it.
    lower_.children.clear();
    upper_.children.assign(1, v);
    for (uint32_t c : nodes[v].children)
      if (c != u) lower_.children.push_back(c);
    for (uint32_t c : nodes[u].children) {
      const Links& boundary = nodes[c].table.boundary;
      const bool touches = std::any_of(boundary.begin(), boundary.end(),
                                       [&](Link link) { return link.vertex == v; });
      (touches ? lower_ : upper_).children.push_back(c);
    }
    lower_.direct = nodes[v].direct;
    upper_.direct.clear();
    for (Link link : nodes[u].direct) {
      if (link.vertex != v) {
        upper_.direct.push_back(link);
        continue;
      }
      const auto place = std::find_if(lower_.direct.begin(), lower_.direct.end(),
                                      [&](Link other) { return other.vertex > u; });
      lower_.direct.insert(place, {u, link.edges});
    }
    predictor_.predict(v, lower_, nodes);
    predictor_.predict(u, upper_, nodes, false, &lower_, v);

    const double before = floor + nodes[u].table.seconds + nodes[v].table.seconds;
    const double after = floor + upper_.table.seconds + lower_.table.seconds;
    const double chance = (next() >> 11) * 0x1p-53;
    if (after > before && chance >= std::pow(before / after, 1 / temperature)) return;
    upper_.parent = nodes[v].parent;
    lower_.parent = u;
    if (upper_.parent != Node::kNone) {
      auto& siblings = nodes[upper_.parent].children;
      *std::find(siblings.begin(), siblings.end(), v) = u;
    }
    for (uint32_t c : lower_.children) nodes[c].parent = v;
    std::swap(nodes[u], upper_);
    std::swap(nodes[v], lower_);
  }

  Tree tree_;
  Predictor& predictor_;
  uint64_t random_;
  Node lower_, upper_;
};
