// An elimination tree with its predicted cost. A vertex is removed after its children, and its
// table is the join of theirs with the vertex then taken out.
#pragma once

#include "elimination/orders/model.hpp"

struct Link {
  uint32_t vertex, edges;
};
using Links = std::vector<Link>;  // in order of vertex

struct Network {
  std::vector<Links> neighbours;
  std::vector<uint32_t> degrees;
  std::vector<double> log_pairings;
};

// A table, and the work that makes it from the children's.
struct Prediction {
  Links boundary;
  double log_ways = 0;  // of pairing every removed vertex: a bound on the states and their counts
  double states = 1, seconds = 0;
  double joined_states = 1, fanout = 1;

  double limbs() const { return 1 + std::floor(log_ways / (64 * std::log(2.0))); }
  double record_bytes() const {
    return 8 * (limbs() + 1 + std::floor(boundary.size() * (boundary.size() + 2) / 128.0));
  }
};

struct Node {
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t parent = kNone;
  std::vector<uint32_t> children;
  Links direct;  // neighbours that are removed later
  Prediction table;
};

class Predictor {
 public:
  Predictor(const Network& network, bool frugal) : frugal(frugal), network_(network) {}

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
    table.log_ways = table.seconds = 0;
    table.states = 1;
    for (uint32_t c : node.children) {
      const Prediction& child = table_of(c);
      const double pairs = std::min(kHopeless, table.states * child.states);
      const double products = table.limbs() * child.limbs();
      merge(table.boundary, child.boundary, Node::kNone);
      table.log_ways += child.log_ways;
      const bool first = c == node.children[0];
      table.states = first ? pairs : std::min(pairs, states_of(table.boundary));
      if (node.children.size() > 2) table.states = std::min(table.states, grouped(child, first));
      if (!first) table.seconds += kStepSeconds + pairs * addition_seconds(table, products);
    }

    const double inputs = table.joined_states = table.states, input_limbs = table.limbs();
    const auto own = std::lower_bound(table.boundary.begin(), table.boundary.end(), v,
                                      [](Link link, uint32_t v) { return link.vertex < v; });
    const uint32_t ends = own == table.boundary.end() ? 0 : own->edges;
    const uint32_t others = table.boundary.empty() ? 0 : table.boundary.size() - 1;
    table.fanout = network_.degrees[v] <= kLowDegree ? fanout(ends, others, node.direct)
                                                     : crowded_fanout(v, table, node.direct);
    double rows = 1;
    for (uint32_t i = 1; i <= std::min(ends, others) && rows < inputs; ++i)
      rows *= (std::max(ends, others) + i - 0.5) / i;
    merge(table.boundary, node.direct, v);
    table.log_ways += network_.log_pairings[v];
    const double outcomes = std::min(kHopeless, inputs * table.fanout);
    table.states = std::min(states_of(table.boundary), std::exp(std::min(460.0, table.log_ways)));
    if (chained) table.states = std::min(table.states, outcomes);
    const double factor_limbs = 1 + network_.log_pairings[v] / 44;
    const double learnt = std::min(outcomes, std::min(rows, inputs) * table.fanout);
    table.seconds += kStepSeconds + inputs * kStateSeconds +
                     outcomes * addition_seconds(table, input_limbs * factor_limbs) +
                     learnt * (kPairingSeconds + 3e-8 * factor_limbs);
    if (frugal) table.seconds = std::min(kHopeless, table.seconds * table.states);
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
    const double reaching = std::min(total, own * total / (total + 2 * std::max(0.0, own - 1)));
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
  const Network& network_;
  Links spare_, reached_;
  std::vector<Group> groups_;
};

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
