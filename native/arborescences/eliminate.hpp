// The determinant of a reduced Laplacian, row by row, over any arithmetic.
//
// Eliminating v replaces each path u -> v -> w by an arc of weight (uv)(vw)/(v's out-weight), and
// the determinant is the product of those out-weights. Nothing is subtracted (the
// Grassmann-Taksar-Heyman form), so the same loop is accurate in floating point.

template <class Arithmetic>
void eliminate_rows(const Pattern& pattern, Arithmetic& arithmetic, const Halt& halt) {
  using Number = typename Arithmetic::Number;
  // Core rows are updated in bands, so that each pivot row is read from memory once per band.
  constexpr uint32_t kBand = 8;
  const uint32_t n = pattern.n, core = pattern.core, size = n - core;
  std::vector<std::vector<Number>> shares(n);
  std::vector<Number> row(n), band(size_t{std::min(kBand, size)} * size);

  auto load = [&](uint32_t u) {
    for (const WeightedArc& arc : pattern.arcs[u]) row[arc.head] = arithmetic.from(arc.weight);
    for (uint32_t v : pattern.earlier[u]) {
      const Number weight = row[v];
      row[v] = Number{};
      const auto& heads = pattern.later[v];
      const Number* share = shares[v].data();
      for (size_t i = 0; i < heads.size(); ++i)
        row[heads[i]] = arithmetic.add_product(row[heads[i]], weight, share[i]);
    }
    row[u] = Number{};
  };
  auto pass_through = [&](Number* target, uint32_t v) {
    const Number weight = target[v - core];
    const Number* __restrict share = shares[v].data();
    Number* __restrict rest = target + (v - core + 1);
    for (uint32_t i = 0; i < n - v - 1; ++i)
      rest[i] = arithmetic.add_product(rest[i], weight, share[i]);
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
    for (uint32_t v = core; v < first + count; ++v) {
      halt.check();
      if (v >= first) {
        const Number* own = band.data() + size_t{v - first} * size;
        shares[v].assign(own + (v - core + 1), own + size);
        arithmetic.pivot(shares[v]);
      }
      for (uint32_t i = v < first ? 0 : v - first + 1; i < count; ++i)
        pass_through(band.data() + size_t{i} * size, v);
    }
  }
}

struct ModularArithmetic {
  using Number = Vec;
  Field field;
  Vec determinant;

  Vec from(double weight) const { return field.reduce(splat(weight)); }
  Vec add_product(Vec sum, Vec a, Vec b) const { return field.reduce(sum + field.mul(a, b)); }
  void pivot(std::vector<Vec>& weights) {
    Vec total = splat(0);
    for (const Vec& weight : weights) total = field.reduce(total + weight);
    determinant = field.mul(determinant, total);
    const Vec inverse = field.inverse(total);
    for (Vec& weight : weights) weight = field.mul(weight, inverse);
  }
};

struct RealArithmetic {
  using Number = double;
  long double log2_determinant = 0;

  double from(double weight) const { return weight; }
  double add_product(double sum, double a, double b) const { return sum + a * b; }
  void pivot(std::vector<double>& weights) {
    double total = 0;
    for (double weight : weights) total += weight;
    log2_determinant += std::log2(static_cast<long double>(total));
    // The floor rules out underflow. It can only raise the determinant, and by next to nothing.
    for (double& weight : weights) weight = std::max(weight / total, 1e-140);
  }
};

// A residue of 0 says that some pivot vanished modulo that prime: the prime is of no use.
inline std::vector<int64_t> determinant_residues(const Pattern& pattern,
                                                 const std::vector<int64_t>& primes,
                                                 const Halt& halt) {
  std::vector<int64_t> residues;
  for (size_t first = 0; first < primes.size(); first += kLanes) {
    Vec moduli{};
    for (size_t i = 0; i < kLanes; ++i)
      moduli.raw[i] = primes[std::min(first + i, primes.size() - 1)];
    ModularArithmetic arithmetic{field_of(moduli), splat(1)};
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
