// Answers the same question for one small graph after another. It may decline a graph, which Python
// then counts in the general way.
#pragma once

#include <variant>

#include "census/small_graphs/sweep.hpp"

enum class Asked { kCycles, kPolynomial, kOrientations, kMartin };

struct Solution {
  enum Kind { kDeclined, kUnbalanced, kReduced, kSwept, kDeterminant } kind = kDeclined;
  int n = 0, m = 0, genus = 0;
  bool directed = false;
  std::vector<Wide> numbers;  // the answer, or its coefficients
  std::vector<int> surplus;   // of each vertex, if the graph is unbalanced
};

// A product that knows whether it has stayed below 2^128.
struct Bound {
  Wide value = 1;
  bool holds = true;

  // Multiplies by top (top - step) (top - 2 step) ...
  void times_falling(int top, int step) {
    for (; top > 1 && holds; top -= step) times(top);
  }
  void times(Word factor) {
    const Wide low = Wide{Word(value)} * factor, high = (value >> 64) * factor + (low >> 64);
    holds &= !(high >> 64);
    value = high << 64 | Word(low);
  }
  bool below(int bits) const { return holds && !(value >> bits); }
};

class Solver {
 public:
  SmallGraph graph;

  Solver(Asked asked, int copies, size_t most_work)
      : asked_(asked), copies_(copies), most_work_(most_work) {}

  // This uses up `graph`.
  void solve(Solution& solution) {
    const int components = graph.components();
    solution.n = graph.n, solution.m = graph.m, solution.directed = graph.directed;
    solution.genus = graph.m - size_of(graph.used) + components;
    solution.kind = kind(components, solution);
  }

 private:
  // Whatever needs a message, other than an odd degree, is left to the general path.
  Solution::Kind kind(int components, Solution& solution) {
    const bool connected_only = asked_ == Asked::kCycles || asked_ == Asked::kMartin;
    const bool undirected_only = asked_ == Asked::kOrientations || asked_ == Asked::kMartin;
    if (!graph.m || (graph.directed && undirected_only)) return Solution::kDeclined;
    if (asked_ == Asked::kMartin) {
      if (!is_loopless_and_regular()) return Solution::kDeclined;
    } else if (!graph.balanced()) {
      solution.surplus.assign(graph.surplus, graph.surplus + graph.n);
      return Solution::kUnbalanced;
    }
    if (connected_only && components > 1) return Solution::kDeclined;
    if (asked_ == Asked::kCycles && graph.directed) return by_determinant(solution.numbers);
    return by_sweep(solution.numbers);
  }

  bool is_loopless_and_regular() const {
    const int degree = graph.degree[0];
    return graph.n >= 3 && !graph.loops && degree * copies_ % 2 == 0 &&
           std::count(graph.degree, graph.degree + graph.n, degree) == graph.n;
  }

  // The pairings at all vertices bound each coefficient, and half the cycles. The Martin invariant
  // pairs all vertices but three. At x = 2, the weights at a vertex of degree d sum to at most d!!.
  Bound bound() const {
    Bound bound;
    for (int v = asked_ == Asked::kMartin ? 3 : 0; v < graph.n; ++v) {
      const int degree = graph.degree[v] * copies_;
      if (graph.directed)
        bound.times_falling(degree / 2, 1);
      else
        bound.times_falling(degree - (asked_ != Asked::kOrientations), 2);
    }
    if (asked_ == Asked::kCycles && !graph.directed) bound.times(2);
    return bound;
  }

  Solution::Kind by_sweep(std::vector<Wide>& numbers) {
    const Bound most = bound();
    if (!most.holds ||
        *std::max_element(graph.degree, graph.degree + graph.n) * copies_ > kMostDegree)
      return Solution::kDeclined;
    Sum sum{asked_ == Asked::kOrientations ? 2u : 0u, asked_ == Asked::kMartin, copies_};
    if (asked_ == Asked::kPolynomial) sum.coefficients = graph.most_circuits() + 1;
    const Vertices suppressed = sum.loopless ? 0 : graph.suppress();
    const SweepOrder order = search_.best(graph, copies_, most_work_);
    if (order.work > kHopeless * most_work_ || !Fields<Wide>::fit(order, graph.directed))
      return Solution::kDeclined;
    auto run = [&](auto key, auto value) {
      using Key = decltype(key);
      using Value = decltype(value);
      return sum.coefficients ? sweep<Sweep<Key, Value, true>>().run(graph, suppressed, order, sum,
                                                                     most_work_, numbers)
                              : sweep<Sweep<Key, Value, false>>().run(graph, suppressed, order, sum,
                                                                      most_work_, numbers);
    };
    auto with_key = [&](auto key) { return most.below(64) ? run(key, Word{}) : run(key, Wide{}); };
    if (!(Fields<Word>::fit(order, graph.directed) ? with_key(Word{}) : with_key(Wide{})))
      return Solution::kDeclined;
    while (numbers.size() > 1 && !numbers.back()) numbers.pop_back();
    if (asked_ == Asked::kOrientations) {
      Bound alike;
      for (int v = 0; v < graph.n; ++v) alike.times_falling(graph.degree[v] / 2, 1);
      numbers[0] /= alike.value;
    }
    return graph.has_links() ? Solution::kSwept : Solution::kReduced;
  }

  // The BEST theorem, by Bareiss's elimination. Each entry is a minor of the Laplacian, and so a
  // signed count of forests: at most the product of the out-degrees, which is kept below 2^63.
  Solution::Kind by_determinant(std::vector<Wide>& numbers) {
    graph.suppress();
    int vertices[kMostVertices], size = 0;
    Bound forests, orders;
    each_of(graph.used & (graph.used - 1), [&](int v) {
      vertices[size++] = v;
      forests.times(graph.links[v] / 2);
    });
    if (!forests.below(63) || !bound().holds) return Solution::kDeclined;
    minors_.resize(size * size);
    auto at = [&](int i, int j) -> int64_t& { return minors_[i * size + j]; };
    for (int i = 0; i < size; ++i)
      for (int j = 0; j < size; ++j)
        at(i, j) = i == j ? graph.links[vertices[i]] / 2 : -graph.arcs[vertices[i]][vertices[j]];
    int64_t pivot = 1;
    for (int k = 0; k < size; pivot = at(k, k), ++k)
      for (int i = k + 1; i < size; ++i)
        for (int j = k + 1; j < size; ++j)
          at(i, j) = (__int128{at(i, j)} * at(k, k) - __int128{at(i, k)} * at(k, j)) / pivot;
    for (int v = 0; v < graph.n; ++v) orders.times_falling(graph.degree[v] / 2 - 1, 1);
    numbers = {orders.value * pivot};
    return size ? Solution::kDeterminant : Solution::kReduced;
  }

  // Only the last kind of sweep keeps its tables.
  template <class Kind>
  Kind& sweep() {
    return std::holds_alternative<Kind>(sweep_) ? std::get<Kind>(sweep_) : sweep_.emplace<Kind>();
  }

  static constexpr double kHopeless = 8;  // how far the order's estimate of the work can be over

  const Asked asked_;
  const int copies_;
  const size_t most_work_;
  const OrderSearch search_;
  std::vector<int64_t> minors_;
  std::variant<Sweep<Word, Word, false>, Sweep<Word, Wide, false>, Sweep<Wide, Word, false>,
               Sweep<Wide, Wide, false>, Sweep<Word, Word, true>, Sweep<Word, Wide, true>,
               Sweep<Wide, Word, true>, Sweep<Wide, Wide, true>>
      sweep_;
};
