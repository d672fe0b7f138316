// Predicts the size of each table of an elimination tree, and the time that it takes to make.
#pragma once

#include "elimination/orders/nodes.hpp"

class Predictor {
 public:
  // The weights of circuits add `log_per_edge` to a count for each edge between removed vertices.
  Predictor(const Network& network, bool frugal, bool ranking, bool loopless, double log_per_edge)
      : frugal(frugal),
        model(loopless),
        ranking_(ranking),
        log_per_edge_(log_per_edge),
        network_(network) {}

  // Weighs each step by the size of its table as well, which trades time for memory.
  const bool frugal;
  StateModel model;
  double work = 0;  // in rough nanoseconds, counted rather than timed so that plans repeat

  // Fills node.table, and sorts the children into the order in which they are joined. If
  // `chained`, a table is also bounded by what its input can yield, which is closer to the truth
  // but makes it depend on more than the set of removed vertices.
  void predict(uint32_t v, Node& node, const std::vector<Node>& nodes, bool chained = false,
               const Node* substitute = nullptr, uint32_t substituted = Node::kNone) {
    auto table_of = [&](uint32_t c) -> const Prediction& {
      return c == substituted ? substitute->table : nodes[c].table;
    };
    std::sort(node.children.begin(), node.children.end(), [&](uint32_t a, uint32_t b) {
      return std::make_pair(table_of(a).states, a) < std::make_pair(table_of(b).states, b);
    });
    Prediction& table = node.table;
    table.boundary.clear();
    table.log_ways = table.log_weight = table.seconds = 0;
    table.states = 1;
    double smaller_states = 1, smaller_seconds = 0;  // of the join of all but the largest child
    for (uint32_t c : node.children) {
      smaller_states = table.states, smaller_seconds = table.seconds;
      const Prediction& child = table_of(c);
      const double pairs = std::min(kHopeless, table.states * child.states);
      const double products = table.limbs() * child.limbs();
      merge(table.boundary, child.boundary, Node::kNone);
      table.log_ways += child.log_ways, table.log_weight += child.log_weight;
      const bool first = c == node.children[0];
      table.states = first ? pairs : std::min(pairs, states_of(table.boundary));
      if (node.children.size() > 2) table.states = std::min(table.states, grouped(child, first));
      if (!first) table.seconds += kStepSeconds + pairs * addition_seconds(table, products);
    }

    const double inputs = table.joined_states = table.states, input_limbs = table.limbs();
    const uint32_t ends = ends_at(v, table.boundary);
    const uint32_t others = table.boundary.empty() ? 0 : table.boundary.size() - 1;
    table.fanout = network_.degrees[v] <= kLowDegree ? fanout(ends, others, node.direct)
                                                     : crowded_fanout(v, table, node.direct);
    const double rows = rows_of(ends, others, inputs);
    merge(table.boundary, node.direct, v);
    table.log_ways += network_.log_pairings[v], table.log_weight += log_per_edge_ * ends;
    const double outcomes = std::min(kHopeless, inputs * table.fanout);
    table.all_states = states_of(table.boundary);
    table.states = std::min(table.all_states, std::exp(std::min(460.0, table.log_ways)));
    if (chained) table.states = std::min(table.states, outcomes);
    const double factor_limbs = 1 + network_.log_pairings[v] / 44;
    const double learnt = std::min(outcomes, std::min(rows, inputs) * table.fanout);
    table.seconds += kStepSeconds + inputs * kStateSeconds +
                     outcomes * addition_seconds(table, input_limbs * factor_limbs) +
                     learnt * (kPairingSeconds + 3e-8 * factor_limbs);
    table.hashed_seconds = table.seconds;
    double weight = table.states;
    table.rankable = ranking_ && can_be_ranked(table);
    table.ranked = {};
    if (table.rankable && !node.children.empty()) {
      const Prediction& largest = table_of(node.children.back());
      if (largest.rankable) {
        const uint32_t rest = largest.boundary.size() - 1;
        double cut = 0;
        for (Link link : table.boundary) cut += link.edges;
        table.ranked = RankedCost(
            largest.all_states, rows_of(ends_at(v, largest.boundary), rest, largest.all_states),
            smaller_states * table.fanout, table.all_states,
            cut / std::max<size_t>(1, table.boundary.size()), smaller_seconds);
        table.ranked.add_widening(table.all_states, table.log_weight, log_per_edge_ * ends);
        work += 100;
      }
      if (const double seconds = table.ranked.seconds(table.log_ways + table.log_weight);
          seconds < table.seconds)
        table.seconds = seconds, weight = table.all_states / kRankedStatesPerHashed;
    }
    // A wide table also costs memory, and so passes. Of two orders as quick, prefer the narrower.
    if (ranking_)
      table.seconds = std::min(kHopeless, table.seconds * (1 + std::sqrt(weight / 2e6)));
    if (frugal) table.seconds = std::min(kHopeless, table.seconds * weight);
    work += 250 + 100 * node.children.size();
  }

  // For the model, when it meets a new boundary.
  std::vector<uint32_t> degrees(const Links& boundary) {
    std::vector<uint32_t> result;
    for (Link link : boundary) result.push_back(link.edges);
    work += 4000 + 150 * result.size();
    return result;
  }

 private:
  static constexpr uint32_t kLowDegree = 6;
  static constexpr double kStepSeconds = 5e-5, kStateSeconds = 4e-8, kPairingSeconds = 5e-7;

  static constexpr double kRankedStatesPerHashed = 10;  // in the same memory, at one lane

  static uint32_t ends_at(uint32_t v, const Links& boundary) {
    const auto own = std::lower_bound(boundary.begin(), boundary.end(), v,
                                      [](Link link, uint32_t v) { return link.vertex < v; });
    return own == boundary.end() ? 0 : own->edges;
  }

  // The ways in which a vertex's ends can lead to the others, counted up to about `most`.
  static double rows_of(uint32_t ends, uint32_t others, double most) {
    double rows = 1;
    for (uint32_t i = 1; i <= std::min(ends, others) && rows < most; ++i)
      rows *= (std::max(ends, others) + i - 0.5) / i;
    return rows;
  }

  static bool can_be_ranked(const Prediction& table) {
    auto few = [](Link link) { return link.edges <= kMostEnds; };
    return table.boundary.size() <= kSlots &&
           std::all_of(table.boundary.begin(), table.boundary.end(), few);
  }

  static double addition_seconds(const Prediction& table, double limb_products) {
    const double bytes = table.record_bytes();
    // Larger tables miss more caches. It also steers the search toward a lower peak of memory.
    const double misses = std::min(3.0, std::sqrt(std::sqrt(table.states * bytes / 1e8)));
    return 2e-8 + 2.5e-8 * misses + 4e-10 * bytes + 1.5e-9 * limb_products;
  }

  double states_of(const Links& boundary) {
    uint64_t signature = 0;
    for (Link link : boundary) signature += scramble(link.edges);
    return model.states(signature, [&] { return degrees(boundary); });
  }

  // A join has paths only between vertices that share a child. So it is bounded by a product over
  // the groups of children with the same boundary vertices, to which this adds one more child.
  double grouped(const Prediction& child, bool first) {
    if (first) groups_.clear();
    uint64_t vertices = 0;
    for (Link link : child.boundary) vertices += scramble(link.vertex + 1);
    auto group = std::find_if(groups_.begin(), groups_.end(),
                              [&](const Group& each) { return each.vertices == vertices; });
    if (group == groups_.end()) group = groups_.insert(group, {vertices, {}, 1});
    merge(group->boundary, child.boundary, Node::kNone);
    group->states = std::min(group->states * child.states, states_of(group->boundary));
    double states = 1;
    for (const Group& each : groups_) states = std::min(kHopeless, states * each.states);
    work += 100;
    return states;
  }

  // The distinct outcomes of one state, if the vertex's paths spread evenly over the others.
  double fanout(uint32_t ends, uint32_t others, const Links& direct) {
    spare_ = direct;
    const uint32_t groups = std::min(ends, others);
    for (uint32_t i = 0; i < groups; ++i) spare_.push_back({0, (ends + i) / groups});
    return states_of(spare_);
  }

  // The same at a high degree, where it matters that many paths have closed into loops, and that
  // the rest end at vertices which the direct edges reach too.
  double crowded_fanout(uint32_t v, const Prediction& joined, const Links& direct) {
    double own = 0, total = 0;
    for (Link link : joined.boundary) (link.vertex == v ? own : total) += link.edges;
    // The ends of v go to each vertex in proportion to its own, and a loop takes two.
    const double looping = model.loopless ? 0 : 2 * std::max(0.0, own - 1);
    const double reaching = std::min(total, own * total / (total + looping));
    reached_.clear();
    double spent = 0.5;
    for (Link link : joined.boundary) {
      if (link.vertex == v) continue;
      const uint32_t before = spent;
      spent += reaching * link.edges / total;
      if (const uint32_t paths = uint32_t(spent) - before) reached_.push_back({link.vertex, paths});
    }
    merge(reached_, direct, v);
    return states_of(reached_);
  }

  void merge(Links& into, const Links& more, uint32_t dropped) {
    spare_.clear();
    auto a = into.cbegin(), b = more.cbegin();
    while (a != into.end() || b != more.end()) {
      Link link = b == more.end() || (a != into.end() && a->vertex <= b->vertex) ? *a++ : *b++;
      if (b != more.end() && b->vertex == link.vertex) link.edges += b++->edges;
      if (link.vertex != dropped) spare_.push_back(link);
    }
    into.swap(spare_);
    work += 12 * into.size();
  }

  struct Group {
    uint64_t vertices;
    Links boundary;
    double states;
  };
  const bool ranking_;  // whether tables may be ranked
  const double log_per_edge_;
  const Network& network_;
  Links spare_, reached_;
  std::vector<Group> groups_;
};
