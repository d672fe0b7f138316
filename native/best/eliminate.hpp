// The determinant of a reduced Laplacian, row by row, over any arithmetic.
//
// Eliminating v replaces each path u -> v -> w by an arc of weight (uv)(vw)/(v's out-weight), and
// the determinant is the product of those out-weights. Nothing is subtracted (the
// Grassmann-Taksar-Heyman form), so the same loop is accurate in floating point.

// Pivots applied at once. A reduced entry and this many products sum to less than 2^52.
constexpr uint32_t kGroup = 6;

// Returns the upper factor: each vertex's shares. `passed` gets the lower one: each vertex's weight
// to the earlier vertices, as it was when they were eliminated.
template <class Arithmetic, class Number = typename Arithmetic::Number>
std::vector<std::vector<Number>> eliminate_rows(
    const Pattern& pattern, Arithmetic& arithmetic, const Halt& halt,
    std::vector<std::vector<Number>>* passed = nullptr) {
  // Core rows are updated in bands, by several pivots at once and a tile of columns at a time,
  // so that memory keeps up with the arithmetic.
  constexpr uint32_t kBand = 12, kTile = 2048 / sizeof(Number);
  const uint32_t n = pattern.n, core = pattern.core, size = n - core;
  std::vector<std::vector<Number>> shares(n);
  // Without the explicit zeros, GCC 12 crashes when it builds this with sanitizers.
  std::vector<Number> row(n, Number{}), band(size_t{std::min(kBand, size)} * size, Number{});

  auto load = [&](uint32_t u) {
    for (const WeightedArc& arc : pattern.arcs[u]) row[arc.head] = arithmetic.from(arc.weight);
    for (uint32_t v : pattern.earlier[u]) {
      const Number weight = row[v];
      row[v] = Number{};
      if (passed) (*passed)[u].push_back(weight);
      const auto& heads = pattern.later[v];
      const Number* share = shares[v].data();
      for (size_t i = 0; i < heads.size(); ++i)
        row[heads[i]] = arithmetic.add_product(row[heads[i]], weight, share[i]);
    }
    row[u] = Number{};
  };
  auto pass_through = [&](Number* target, uint32_t v, uint32_t stop) {
    const Number weight = target[v - core];
    const Number* __restrict share = shares[v].data();
    Number* __restrict rest = target + (v - core + 1);
    for (uint32_t i = 0; i < stop - v - 1; ++i)
      rest[i] = arithmetic.add_product(rest[i], weight, share[i]);
  };
  auto pass_through_group = [&](uint32_t rows, uint32_t v) {
    const uint32_t after = v + kGroup;
    const Number* group[kGroup];
    for (uint32_t k = 0; k < kGroup; ++k) {
      group[k] = shares[v + k].data() + (kGroup - 1 - k);
      for (size_t i = 0; i < rows; ++i) pass_through(&band[i * size], v + k, after);
    }
    for (uint32_t tile = 0; tile < n - after; tile += kTile)
      for (size_t i = 0; i < rows; ++i) {
        Number* weights = &band[i * size + v - core];
        arithmetic.add_products(weights + kGroup, weights, group, tile,
                                std::min(tile + kTile, n - after));
      }
  };

  for (uint32_t u = 0; u < core; ++u) {
    halt.check();
    load(u);
    for (uint32_t w : pattern.later[u]) {
      shares[u].push_back(row[w]);
      row[w] = Number{};
    }
    arithmetic.pivot(shares[u]);
  }
  for (uint32_t first = core; first + 1 < n; first += kBand) {
    const uint32_t count = std::min(kBand, n - 1 - first);
    for (uint32_t i = 0; i < count; ++i) {
      load(first + i);
      std::copy(row.begin() + core, row.end(), band.begin() + size_t{i} * size);
      std::fill(row.begin() + core, row.end(), Number{});
    }
    static_assert(kBand % kGroup == 0);
    for (uint32_t v = core; v < first; v += kGroup) {
      halt.check();
      pass_through_group(count, v);
    }
    for (uint32_t v = first; v < first + count; ++v) {
      const Number* own = band.data() + size_t{v - first} * size;
      if (passed) (*passed)[v].insert((*passed)[v].end(), own, own + (v - core));
      shares[v].assign(own + (v - core + 1), own + size);
      arithmetic.pivot(shares[v]);
      for (size_t i = v - first + 1; i < count; ++i) pass_through(&band[i * size], v, n);
    }
  }
  return shares;
}

struct ModularArithmetic {
  using Number = Vec;
  Field field;
  Vec determinant;

  Vec from(double weight) const { return field.reduce(splat(weight)); }
  Vec add_product(Vec sum, Vec a, Vec b) const { return field.reduce(sum + field.mul(a, b)); }
  void add_products(Vec* __restrict sums, const Vec* __restrict weights, const Vec* const* rows,
                    uint32_t start, uint32_t stop) const {
    const Field local = field;
    for (uint32_t j = start; j < stop; ++j) {
      Vec sum = sums[j];
#pragma GCC unroll 6
      for (uint32_t k = 0; k < kGroup; ++k) sum = sum + local.mul(weights[k], rows[k][j]);
      sums[j].raw = local.reduce(sum).raw;
    }
  }
  Vec pivot(std::vector<Vec>& weights) {
    Vec total = splat(0);
    for (const Vec& weight : weights) total = field.reduce(total + weight);
    determinant = field.mul(determinant, total);
    const Vec inverse = field.inverse(total);
    for (Vec& weight : weights) weight = field.mul(weight, inverse);
    return inverse;
  }
};

struct RealArithmetic {
  using Number = double;
  long double log2_determinant = 0;

  double from(double weight) const { return weight; }
  double add_product(double sum, double a, double b) const { return sum + a * b; }
  void add_products(double* __restrict sums, const double* __restrict weights,
                    const double* const* rows, uint32_t start, uint32_t stop) const {
    for (size_t j = start; j < stop; ++j) {
      double sum = sums[j];
#pragma GCC unroll 6
      for (uint32_t k = 0; k < kGroup; ++k) sum += weights[k] * rows[k][j];
      sums[j] = sum;
    }
  }
  void pivot(std::vector<double>& weights) {
    double total = 0;
    for (double weight : weights) total += weight;
    log2_determinant += std::log2(static_cast<long double>(total));
    // The floor rules out underflow. It can only raise the determinant, and by next to nothing.
    for (double& weight : weights) weight = std::max(weight / total, 1e-140);
  }
};

// The last prime fills any lanes that are left.
inline Field field_from(const std::vector<int64_t>& primes, size_t first) {
  Vec moduli{};
  for (size_t i = 0; i < kLanes; ++i)
    moduli.raw[i] = primes[std::min(first + i, primes.size() - 1)];
  return field_of(moduli);
}

// A residue of 0 says that some pivot vanished modulo that prime: the prime is of no use.
inline std::vector<int64_t> determinant_residues(const Pattern& pattern,
                                                 const std::vector<int64_t>& primes,
                                                 const Halt& halt) {
  std::vector<int64_t> residues;
  for (size_t first = 0; first < primes.size(); first += kLanes) {
    ModularArithmetic arithmetic{field_from(primes, first), splat(1)};
    eliminate_rows(pattern, arithmetic, halt);
    for (size_t i = 0; i < kLanes && first + i < primes.size(); ++i)
      residues.push_back(arithmetic.field.residue(arithmetic.determinant, i));
  }
  return residues;
}

inline double log2_determinant(const Pattern& pattern, const Halt& halt) {
  RealArithmetic arithmetic;
  eliminate_rows(pattern, arithmetic, halt);
  return static_cast<double>(arithmetic.log2_determinant);
}
