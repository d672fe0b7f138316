// The directions that a vertex allows its edges, and how promising each choice of them is.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <vector>

#include "touring/particles/ruled/junction.hpp"

// The weights of leaving and of arriving by one end.
using Belief = std::array<double, 2>;

// A decision diagram with a layer for each edge of the vertex, in the order of its ends. A loop has
// one layer, for its first end. Node 0 is the root.
class Directions {
 public:
  static constexpr uint32_t kNowhere = UINT32_MAX;

  struct Node {
    uint32_t next[2] = {kNowhere, kNowhere};
    Belief odds = {0, 0};   // the value of each next node, over this one's
    Belief heard = {1, 1};  // what the neighbour believes of this layer's end
    double value = 0;       // the weight of the ways on from here, relative to its layer's largest
    Pairings pairings = 0;  // at a leaf, those that fit its directions
  };
  std::vector<Node> nodes;

  // As many ends arrive as leave. A node stands for the number of two-way ends that have arrived.
  static Directions balanced(const Junction& junction) {
    const auto ways = junction.ways.begin();
    const int ends = junction.first_loop_end();
    const int wanted = ends / 2 - std::count(ways, ways + ends, kArrives);
    int open = std::count(ways, ways + ends, kEither), low = 0, high = 0;
    if (wanted < 0 || wanted > open) throw std::invalid_argument("a vertex cannot be balanced");
    Directions result;
    for (size_t layer = 0; layer < layers(junction); ++layer) {
      const int end = end_of(junction, layer), counted = end < ends && ways[end] == kEither;
      open -= counted;
      const int next_low = std::max(low, wanted - open);
      const int next_high = std::min(high + counted, wanted);
      const size_t next_start = result.add_layer(high - low + 1);
      for (int arrived = low; arrived <= high; ++arrived)
        for (Way way : {kLeaves, kArrives}) {
          const int then = arrived + counted * way;
          if (ways[end] != !way && next_low <= then && then <= next_high)
            result.nodes[result.starts_[layer] + arrived - low].next[way] =
                next_start + then - next_low;
        }
      low = next_low, high = next_high;
    }
    result.add_layer(1);
    result.nodes.back().pairings = 1;
    return result;
  }

  // The directions that some listed pairing fits, or nothing if the diagram grows too large. A node
  // stands for the pairings that fit so far, and the ways of the ends that await a partner in them.
  static std::optional<Directions> fitting(const Junction& junction) {
    Directions result;
    std::vector<State> states{{junction.all(), {}}};
    std::vector<Pairings> awaiting(junction.degree, junction.all());
    for (size_t layer = 0; layer < layers(junction); ++layer) {
      const uint32_t end = end_of(junction, layer), stop = end_of(junction, layer + 1);
      for (uint32_t a = end; a < stop; ++a)
        for (uint32_t b = 0; b < a; ++b)
          awaiting[a] &= ~junction.pairing_up(a, b), awaiting[b] &= ~junction.pairing_up(a, b);
      const size_t next_start = result.add_layer(states.size());
      std::map<State, uint32_t> numbers;
      std::vector<State> next_states;
      for (size_t i = 0; i < states.size(); ++i)
        for (Way way : {kLeaves, kArrives}) {
          auto [fit, ways] = states[i];
          for (uint32_t a = end; a < stop; ++a)
            fit &= add_end(junction, Way(way ^ (a > end)), ways);
          if (!fit) continue;
          for (uint32_t a = 0; a < stop; ++a)
            if (!(awaiting[a] & fit)) ways[a] = kEither;
          const auto [found, is_new] = numbers.emplace(State{fit, ways}, numbers.size());
          if (is_new) next_states.push_back(found->first);
          result.nodes[result.starts_[layer] + i].next[way] = next_start + found->second;
        }
      states = std::move(next_states);
      if (next_start + states.size() > kMostNodes) return {};
    }
    const size_t first_leaf = result.add_layer(states.size()) - states.size();
    for (size_t i = 0; i < states.size(); ++i)
      result.nodes[first_leaf + i].pairings = states[i].first;
    return result;
  }

  static size_t layers(const Junction& junction) { return junction.degree - junction.loops; }

  static uint32_t end_of(const Junction& junction, size_t layer) {
    return layer + std::max<size_t>(layer, junction.first_loop_end()) - junction.first_loop_end();
  }

  // Sets the values and odds from what the neighbours believe of the first `count` ends.
  void weigh(const Belief* heard, size_t count) {
    for (size_t layer = starts_.size() - 1; layer-- > 0;) {
      const Belief belief = layer < count ? heard[layer] : Belief{1, 1};
      Node *first = nodes.data() + starts_[layer], *last = nodes.data() + starts_[layer + 1];
      double largest = 0;
      for (Node* node = first; node < last; ++node) {
        node->value = __builtin_popcount(node->pairings) + belief[0] * value_after(*node, 0) +
                      belief[1] * value_after(*node, 1);
        node->heard = belief, largest = std::max(largest, node->value);
      }
      for (Node* node = first; node < last; ++node) {
        if (node->value == 0) continue;
        node->value = std::max(node->value / largest, kLeastValue);
        for (int way : {0, 1}) node->odds[way] = value_after(*node, way) / node->value;
      }
    }
  }

  // After `weigh`: what the vertex believes of each of those ends, given only the others.
  void tell(const Belief* heard, size_t count, Belief* told, std::vector<double>& reach) const {
    reach.assign(nodes.size(), 0);
    reach[0] = 1;
    for (size_t layer = 0; layer < count; ++layer) {
      Belief belief = {0, 0};
      double largest = kLeastValue;
      for (size_t at = starts_[layer]; at < starts_[layer + 1]; ++at)
        largest = std::max(largest, reach[at]);
      for (size_t at = starts_[layer]; at < starts_[layer + 1]; ++at)
        for (int way : {0, 1})
          if (const uint32_t next = nodes[at].next[way]; next != kNowhere) {
            belief[way] += reach[at] / largest * nodes[next].value;
            reach[next] += reach[at] / largest * heard[layer][way];
          }
      told[layer] = belief;
    }
  }

 private:
  using State = std::pair<Pairings, std::vector<Way>>;

  static constexpr size_t kMostNodes = 4000;
  // No positive value may round to 0, or its tours would never be drawn.
  static constexpr double kLeastValue = 1e-60;

  // Returns where the layer after it will start.
  size_t add_layer(size_t size) {
    nodes.resize(nodes.size() + size);
    starts_.push_back(nodes.size());
    return nodes.size();
  }

  double value_after(const Node& node, int way) const {
    return node.next[way] == kNowhere ? 0 : nodes[node.next[way]].value;
  }

  // Gives the next end its way. Returns the pairings that this does not break.
  static Pairings add_end(const Junction& junction, Way way, std::vector<Way>& ways) {
    const uint32_t end = ways.size();
    Pairings fit = junction.ways[end] == !way ? 0 : junction.all();
    for (uint32_t other = 0; other < end; ++other)
      if (const Pairings pairings = junction.pairing_up(end, other))
        if (!junction.fit(end, way, other, ways[other])) fit &= ~pairings;
    ways.push_back(way);
    return fit;
  }

  std::vector<uint32_t> starts_ = {0};  // of each layer, and then the number of nodes
};
