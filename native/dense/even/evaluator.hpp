// Adds up the terms of one pattern, as fractions so that no term needs an inversion.
// Compiled once per instruction set.

#include "dense/even/determinant.hpp"
#include "dense/even/tables.hpp"

constexpr int kWidestPack = 4;

class Evaluator {
 public:
  Evaluator(const Layout& layout, const Halt& halt)
      : halt_(halt),
        entries_(4 * row_start(layout.most_groups())),
        inner_(layout.most_groups()),
        roots_(layout.axes()),
        bonds_(row_start(layout.axes())),
        factors_(row_start(layout.axes()) + 3 * layout.most_groups() + 1),
        sides_(layout.most_groups()),
        matrices_(matrix<1>(layout), matrix<2>(layout), matrix<kWidestPack>(layout)) {}

  void add(const Pattern& pattern, const Flips& flips, const AxisTables& tables,
           Fractions<kWidestPack>& sums) {
    prepare_entries(pattern, flips, tables);
    const Vec common = prepare_factors(pattern, flips, tables);
    if (flips.count == 1) return add_terms<1>(pattern, flips, tables.field, common, 0, sums);
    if (flips.count == 2) return add_terms<2>(pattern, flips, tables.field, common, 0, sums);
    for (uint64_t first = 0; first < flips.count; first += kWidestPack) {
      halt_.check();
      add_terms<kWidestPack>(pattern, flips, tables.field, common, first, sums);
    }
  }

 private:
  // Not a std::vector, on which GCC 12 fails for Pack<1>.
  template <int N>
  using Matrix = std::unique_ptr<Pack<N>[]>;

  template <int N>
  static Matrix<N> matrix(const Layout& layout) {
    return Matrix<N>(new Pack<N>[row_start(layout.most_groups())]);
  }

  // The product of the edges' sums between two slots, when both or neither is flipped and else.
  struct Bond {
    Vec products[2];
    uint64_t bits;
  };

  // Each entry of the Laplacian below its diagonal, for the four ways to flip its two slots.
  void prepare_entries(const Pattern& pattern, const Flips& flips, const AxisTables& tables) {
    Vec* entry = entries_.data();
    for (size_t i = 0; i < pattern.node_count; ++i) {
      const Node& node = pattern.nodes[i];
      const uint32_t x = pattern.slots[node.slot].axis;
      for (size_t j = 0; j < i; ++j, entry += 4) {
        const uint32_t slot = pattern.nodes[j].slot;
        const Vec* inverses = tables.inverses(x, pattern.slots[slot].axis);
        const auto [like, unlike] = pattern.link(i, j);
        entry[3] = tables.combine(like, inverses[0], unlike, inverses[1]);
        entry[0] = -entry[3];
        if (flips.bit[slot] == flips.bit[node.slot]) continue;
        entry[2] = tables.combine(like, inverses[1], unlike, inverses[0]);
        entry[1] = -entry[2];
      }
      if (node.twins > 1) inner_[i] = tables.combine(node.inner, *tables.inverses(x, x), 0, Vec{});
    }
  }

  // Returns the product of the factors that no flip changes.
  Vec prepare_factors(const Pattern& pattern, const Flips& flips, const AxisTables& tables) {
    const Field field = tables.field;
    Vec* const factors = factors_.data();
    size_t count = 0;
    factors[count++] = field.reduce(splat(flips.multiplier));
    for (uint32_t index : flips.weights) factors[count++] = tables.weight(index);
    for (uint32_t index : flips.divisors) factors[count++] = tables.divisor(index);
    bond_count_ = 0;
    for (size_t s = 0; s < pattern.slot_count; ++s) {
      const uint32_t x = pattern.slots[s].axis;
      if (flips.rooted)
        roots_[s] = tables.combine(pattern.slots[s].roots, *tables.inverses(x, 0), 0, Vec{});
      factors[count++] = tables.power(x, x, 0, pattern.bond(s, s)[0]);
      for (size_t t = 0; t < s; ++t) {
        const uint32_t y = pattern.slots[t].axis;
        auto product = [&](const Sides& edges, int swap) {
          return field.mul(tables.power(x, y, swap, edges[0]), tables.power(x, y, !swap, edges[1]));
        };
        const Sides& edges = pattern.bond(s, t);
        if (const uint64_t bits = flips.bit[s] | flips.bit[t])
          bonds_[bond_count_++] = {{product(edges, 0), product(edges, 1)}, bits};
        else
          factors[count++] = product(edges, 0);
      }
    }
    for (; count > 1; count -= count / 2)
      for (size_t i = 0; i < count / 2; ++i)
        factors[i] = field.mul(factors[i], factors[count - 1 - i]);
    return factors[0];
  }

  // The terms of N flips, from the one numbered `first`.
  template <int N>
  void add_terms(const Pattern& pattern, const Flips& flips, const Field field, Vec common,
                 uint64_t first, Fractions<kWidestPack>& sums) {
    Pack<N>* const matrix = std::get<Matrix<N>>(matrices_).get();
    fill<N>(pattern, flips, field, first, matrix);
    Pack<N> weight = edge_products<N>(field, common, first, flips.odd);
    if (flips.rooted) weight = mul(field, weight, root_sums<N>(pattern, flips, field, first));
    multiply_by_twins<N>(pattern, field, matrix, weight);
    const Fractions<N> trees = determinant<N>(field, matrix, pattern.node_count - 1);
    const Pack<N> top = mul(field, weight, trees.top);
    for (int u = 0; u < N; ++u) {
      Vec &sum = sums.top.at[u], &bottom = sums.bottom.at[u];
      sum = field.mul(sum, trees.bottom.at[u]) + field.mul(top.at[u], bottom);
      bottom = field.mul(bottom, trees.bottom.at[u]);
    }
  }

  // The N flips differ in their two lowest bits. So a bond falls into one of four classes by the
  // bits that it has there, and the product over a class has at most two values.
  template <int N>
  Pack<N> edge_products(const Field field, Vec common, uint64_t first, uint64_t odd) {
    Vec products[N][2];
    for (auto& pair : products) pair[0] = pair[1] = splat(1);
    products[0][0] = common;
    int turn = 0;
    for (const Bond* bond = bonds_.data(); bond < bonds_.data() + bond_count_; ++bond) {
      const int high = __builtin_parityll(first & bond->bits);
      Vec* const pair = products[bond->bits % N];
      if (bond->bits % N == 0) {  // two chains, since one would have to wait for itself
        turn ^= 1;
        pair[turn] = field.mul(pair[turn], bond->products[high]);
      } else {
        for (int low : {0, 1}) pair[low] = field.mul(pair[low], bond->products[high ^ low]);
      }
    }
    Pack<N> result;
    result.at[0] = N == 1 ? common : field.mul(products[0][0], products[0][1]);
    for (int half = 1; half < N; half *= 2)
      for (int u = 2 * half; u-- > 0;)
        result.at[u] = field.mul(result.at[u % half], products[half][u / half]);
    for (int u = 0; u < N; ++u) {
      if (N == 4) result.at[u] = field.mul(result.at[u], products[N - 1][u == 1 || u == 2]);
      if (__builtin_parityll((first + u) & odd)) result.at[u] = -result.at[u];
    }
    return result;
  }

  // Fifteen fully reduced residues add up to less than 2^52.
  template <int N>
  void fill(const Pattern& pattern, const Flips& flips, const Field field, uint64_t first,
            Pack<N>* matrix) {
    const size_t size = pattern.node_count;
    const Vec* entry = entries_.data();
    auto* const sides = sides_.data();
    auto subtract = [&](Vec& degree, Vec link) {
      degree = degree - link;
      if (__builtin_expect(size > 16, false)) degree = field.reduce(degree);
    };
    Pack<N>* row = matrix;
    for (size_t i = 0; i < size; row += ++i) {
      const uint64_t bit = flips.bit[pattern.nodes[i].slot];
      const Vec* own[N];
      for (int u = 0; u < N; ++u) own[u] = entry + 2 * (sides[i][u] = ((first + u) & bit) != 0);
      Pack<N> degree{};
      for (size_t j = 0; j < i; ++j)
        for (int u = 0; u < N; ++u) {
          const Vec link = own[u][4 * j + sides[j][u]];
          row[j].at[u].raw = link.raw;
          subtract(degree.at[u], link);
        }
      for (int u = 0; u < N; ++u) row[i].at[u].raw = degree.at[u].raw;
      entry += 4 * i;
    }
    Pack<N>* diagonal = matrix;
    for (size_t i = 0; i < size; diagonal += ++i + 1) {
      Pack<N> degree = *diagonal;
      const Pack<N>* below = diagonal;
      for (size_t j = i + 1; j < size; ++j) {
        below += j;
        for (int u = 0; u < N; ++u) subtract(degree.at[u], below->at[u]);
      }
      for (int u = 0; u < N; ++u) diagonal->at[u].raw = field.reduce(degree.at[u]).raw;
    }
  }

  template <int N>
  Pack<N> root_sums(const Pattern& pattern, const Flips& flips, const Field field, uint64_t first) {
    Pack<N> sums{};
    for (size_t s = 0; s < pattern.slot_count; ++s)
      for (int u = 0; u < N; ++u) {
        sums.at[u] = sums.at[u] + ((first + u) & flips.bit[s] ? -roots_[s] : roots_[s]);
        if (s % 14 == 13 || s + 1 == pattern.slot_count) sums.at[u] = field.reduce(sums.at[u]);
      }
    return sums;
  }

  // A loose group of k twins is one node. The Laplacian's k - 1 other eigenvalues there are equal.
  template <int N>
  void multiply_by_twins(const Pattern& pattern, const Field field, const Pack<N>* matrix,
                         Pack<N>& weight) {
    for (size_t i = 0; i < pattern.node_count; ++i) {
      uint32_t exponent = pattern.nodes[i].twins - 1;
      if (exponent == 0) continue;
      Pack<N> base = matrix[row_start(i) + i];
      for (int u = 0; u < N; ++u) base.at[u] = base.at[u] + (sides_[i][u] ? -inner_[i] : inner_[i]);
      for (;; base = mul(field, base, base)) {
        if (exponent % 2) weight = mul(field, weight, base);
        if ((exponent /= 2) == 0) break;
      }
    }
  }

  const Halt& halt_;
  std::vector<Vec> entries_, inner_, roots_;
  std::vector<Bond> bonds_;
  size_t bond_count_ = 0;
  std::vector<Vec> factors_;
  std::vector<std::array<uint32_t, kWidestPack>> sides_;  // by node: whether it is flipped
  std::tuple<Matrix<1>, Matrix<2>, Matrix<kWidestPack>> matrices_;
};
