// Beam search over sweeps: orders in which the removed part grows across its boundary.
#pragma once

#include <unordered_set>

#include "elimination/orders/tree.hpp"

class SweepSearch {
 public:
  SweepSearch(const Network& network, Predictor& predictor)
      : network_(network), predictor_(predictor), cut_(network.neighbours.size()) {}

  // Sweeps outward from one vertex. It gives up once that costs more than about `limit` seconds.
  Tree from_vertex(uint32_t start, size_t width, double limit) {
    const Front front{{{start, 0}}, std::vector<bool>(cut_.size()), 0, 0, 1};
    return tree_of(extend(front, cut_.size(), false, width, limit));
  }

  // Sweeps through a given cut, working away from it on both sides. This finds the orders that
  // start badly, such as the rows of a torus, which no beam from one vertex would keep.
  Tree through(const std::vector<bool>& half, size_t width, double limit) {
    Front front{{}, half, 0, 0, 1};
    for (uint32_t v = 0; v < cut_.size(); ++v)
      if (const uint32_t edges = half[v] ? 0 : edges_to_removed(front, v))
        front.boundary.push_back({v, edges});
    if (front.boundary.empty() || front.boundary.size() > kWidest) return {};
    const size_t size = std::count(half.begin(), half.end(), true);
    std::vector<uint32_t> order = extend(front, size, true, width, limit);
    if (order.empty()) return {};
    std::reverse(order.begin(), order.end());
    for (uint32_t v : extend(front, cut_.size() - size, false, width, limit)) order.push_back(v);
    return tree_of(order);
  }

 private:
  static constexpr size_t kWidest = 400;

  struct Front {
    Links boundary;
    std::vector<bool> removed;
    uint64_t identity;
    double additions, states;
  };
  struct Move {
    uint32_t front, vertex;
    uint64_t identity;
    double additions, states;
    // A table is paid for over the next several steps.
    double score() const { return additions + 16 * states; }
  };

  // The best run of removals from `start`, or of restorations if `backward`. Empty on giving up.
  std::vector<uint32_t> extend(const Front& start, size_t levels, bool backward, size_t width,
                               double limit) {
    std::vector<Front> beam{start};
    std::vector<std::vector<Move>> history;
    for (size_t level = 0; level < levels; ++level) {
      std::vector<Move> moves;
      for (uint32_t i = 0; i < beam.size(); ++i) propose(beam[i], i, backward, moves);
      keep_best(moves, width);
      if (moves[0].additions * 1e-8 > std::min(limit, 1e150)) return {};
      std::vector<Front> next;
      for (const Move& move : moves) next.push_back(apply(beam[move.front], move));
      beam.swap(next);
      history.push_back(std::move(moves));
    }
    std::vector<uint32_t> vertices(levels);
    for (size_t level = levels, at = 0; level-- > 0; at = history[level][at].front)
      vertices[level] = history[level][at].vertex;
    return vertices;
  }

  Tree tree_of(const std::vector<uint32_t>& order) {
    return order.size() == cut_.size() ? follow(network_, predictor_, order) : Tree{};
  }

  uint32_t edges_to_removed(const Front& front, uint32_t v) const {
    uint32_t edges = 0;
    for (Link link : network_.neighbours[v]) edges += front.removed[link.vertex] * link.edges;
    return edges;
  }

  void propose(const Front& front, uint32_t index, bool backward, std::vector<Move>& moves) {
    uint64_t signature = 0;
    candidates_.clear();
    for (const auto& [v, edges] : front.boundary) {
      signature += scramble(cut_[v] = edges);
      if (!backward) candidates_.push_back(v);
      for (Link link : network_.neighbours[v])
        if (backward && front.removed[link.vertex] && !cut_[link.vertex]++)
          candidates_.push_back(link.vertex);
    }
    for (uint32_t v : candidates_) {
      uint64_t changed = backward ? signature + scramble(edges_to_removed(front, v))
                                  : signature - scramble(cut_[v]);
      for (const auto& [w, edges] : network_.neighbours[v])
        if (!front.removed[w])
          changed += scramble(backward ? cut_[w] - edges : cut_[w] + edges) - scramble(cut_[w]);
      double states = predictor_.model.states(
          changed, [&] { return predictor_.degrees(boundary_after(front, v)); });
      if (predictor_.frugal) states = std::min(kHopeless, states * states);
      const double fanout = std::exp(std::min(5.0, network_.log_pairings[v]));
      moves.push_back({index, v, front.identity ^ scramble(v + 1),
                       front.additions + (backward ? states : front.states) * (1 + fanout),
                       states});
      predictor_.work += 100 + 10 * network_.neighbours[v].size();
    }
    for (uint32_t v : candidates_) cut_[v] = 0;
    for (Link link : front.boundary) cut_[link.vertex] = 0;
  }

  // The best move into each of the best sets.
  static void keep_best(std::vector<Move>& moves, size_t width) {
    auto better = [](const Move& a, const Move& b) {
      if (a.score() != b.score()) return a.score() < b.score();
      return std::tie(a.identity, a.front) < std::tie(b.identity, b.front);
    };
    if (moves.size() > 4 * width) {
      std::nth_element(moves.begin(), moves.begin() + 4 * width, moves.end(), better);
      moves.resize(4 * width);
    }
    std::sort(moves.begin(), moves.end(), better);
    std::unordered_set<uint64_t> seen;
    std::vector<Move> kept;
    for (const Move& move : moves)
      if (kept.size() < width && seen.insert(move.identity).second) kept.push_back(move);
    moves.swap(kept);
  }

  // Once v is removed or, if it is removed already, restored.
  Links boundary_after(const Front& front, uint32_t v) const {
    const bool backward = front.removed[v];
    Links boundary;
    boundary.reserve(front.boundary.size() + network_.neighbours[v].size());
    for (Link link : front.boundary)
      if (link.vertex != v) boundary.push_back(link);
    const size_t old = boundary.size();
    for (Link link : network_.neighbours[v]) {
      if (front.removed[link.vertex]) continue;
      const auto end = boundary.begin() + old;
      const auto found = std::find_if(boundary.begin(), end,
                                      [&](Link other) { return other.vertex == link.vertex; });
      if (found == end)
        boundary.push_back(link);
      else
        found->edges += backward ? -link.edges : link.edges;
    }
    if (backward) boundary.push_back({v, edges_to_removed(front, v)});
    boundary.erase(
        std::remove_if(boundary.begin(), boundary.end(), [](Link link) { return link.edges == 0; }),
        boundary.end());
    return boundary;
  }

  Front apply(const Front& front, const Move& move) {
    Front next{boundary_after(front, move.vertex), front.removed, move.identity, move.additions,
               move.states};
    next.removed[move.vertex].flip();
    predictor_.work += 900 + cut_.size() / 100.0;
    return next;
  }

  const Network& network_;
  Predictor& predictor_;
  std::vector<uint32_t> cut_;  // by vertex, for the front at hand; on removed ones, a mark
  std::vector<uint32_t> candidates_;
};
