// Walks a block of twists at once, each step in the narrowest lanes that are sure to hold it.

#include "trace/block_matrix.hpp"

template <class Scalar>
using Rows = std::vector<Row<Scalar>>;

template <class Signed, class From, class To>
void widen(const Rows<From>& from, Rows<To>& to) {
  const Signed* __restrict source = reinterpret_cast<const Signed*>(from.data());
  To* __restrict target = reinterpret_cast<To*>(to.data());
  for (size_t i = 0, size = from.size() * kBlock; i < size; ++i) target[i] = source[i];
}

// The last two vectors of a walk, in one width.
template <class Scalar>
struct Phase {
  explicit Phase(const SignedWalks& problem)
      : matrix(problem), newer(problem.arcs_into.size() + 1), older(newer.size()) {}

  void advance(const Walk& walk, int step, const Halt& halt) {
    halt.check();
    matrix.advance(walk, step, newer.data(), older.data());
    newer.swap(older);
  }

  BlockMatrix<Scalar> matrix;
  Rows<Scalar> newer, older;
};

class BlockWalker {
 public:
  explicit BlockWalker(const SignedWalks& problem)
      : shorts(problem), ints(problem), doubles(problem), problem_(problem) {}

  Phase<uint16_t> shorts;
  Phase<uint32_t> ints;
  Phase<double> doubles;

  // Leaves the walk in ints.newer, as far as 32 bits hold it. Returns the next step.
  int run_integers(uint64_t block, const Walk& walk, const Halt& halt) {
    shorts.matrix.move_to(block), ints.matrix.move_to(block);
    std::fill(shorts.newer.begin(), shorts.newer.end(), Row<uint16_t>{});
    std::fill(shorts.older.begin(), shorts.older.end(), Row<uint16_t>{});
    for (auto& part : shorts.newer[walk.start].part) part += 1;
    int step = 1;
    for (; step <= std::min(walk.steps, problem_.short_steps); ++step) {
      shorts.advance(walk, step, halt);
      if (step == 1)  // the recurrence starts from D_0 = 2
        for (auto& part : shorts.older[walk.start].part) part += 1;
    }
    widen<int16_t>(shorts.newer, ints.newer);
    if (step <= walk.steps) widen<int16_t>(shorts.older, ints.older);
    for (; step <= std::min(walk.steps, problem_.int_steps); ++step) ints.advance(walk, step, halt);
    return step;
  }

  // Leaves the whole walk in doubles.newer, modulo the field's prime.
  void run(uint64_t block, const Walk& walk, const Field& field, const Halt& halt) {
    int step = run_integers(block, walk, halt);
    doubles.matrix.move_to(block);
    widen<int32_t>(ints.newer, doubles.newer);
    widen<int32_t>(ints.older, doubles.older);
    for (; step <= walk.steps; ++step) {
      if (step == problem_.double_steps + 1) reduce(doubles.older, field);
      if (step > problem_.double_steps) reduce(doubles.newer, field);
      doubles.advance(walk, step, halt);
    }
  }

 private:
  static void reduce(Rows<double>& rows, const Field field) {
    for (Row<double>& row : rows)
      for (auto& part : row.part) part = field.reduce({part}).raw;
  }

  const SignedWalks& problem_;
};

typedef int64_t Longs __attribute__((vector_size(LANES * 8)));

// The products of the low halves of each 64 bits, taken as signed.
inline Longs low_products(Longs a, Longs b) {
#if LANES == 8
  return (Longs)_mm512_maskz_mul_epi32(0xff, (__m512i)a, (__m512i)b);
#elif LANES == 4
  return (Longs)_mm256_mul_epi32((__m256i)a, (__m256i)b);
#else
  return Longs{int64_t{int32_t(a[0])} * int32_t(b[0]), int64_t{int32_t(a[1])} * int32_t(b[1])};
#endif
}

// By twist within a block, the sum over blocks of (-1)^(bits of the block) * left . right.
using Totals = std::array<__int128, kBlock>;

// For walks that fit in 32 bits. Their norms do too, so every partial sum is below 2^62.
inline Totals sum_integers(const SignedWalks& problem, uint64_t start, uint64_t stop,
                           const Halt& halt) {
  BlockWalker walker(problem);
  Rows<uint32_t> left(walker.ints.newer.size());
  Totals totals{};
  for (uint64_t block = start; block < stop; ++block) {
    walker.run_integers(block, problem.walks[0], halt);
    left.swap(walker.ints.newer);
    walker.run_integers(block, problem.walks[1], halt);
    const int64_t sign = __builtin_parityll(block) ? -1 : 1;
    for (int k = 0; k < Row<uint32_t>::kParts; ++k) {
      Longs even{}, odd{};
      for (uint32_t v : problem.meeting()) {
        const Longs a = (Longs)left[v].part[k], b = (Longs)walker.ints.newer[v].part[k];
        even += low_products(a, b);
        odd += low_products(a >> 32, b >> 32);
      }
      for (int i = 0; i < kLanes; ++i) {
        totals[2 * (k * kLanes + i)] += sign * even[i];
        totals[2 * (k * kLanes + i) + 1] += sign * odd[i];
      }
    }
  }
  return totals;
}

// For longer walks: totals for each prime, right only modulo that prime.
inline std::vector<Totals> sum_residues(const SignedWalks& problem, uint64_t start, uint64_t stop,
                                        const Halt& halt) {
  BlockWalker walker(problem);
  Rows<double> left(walker.doubles.newer.size());
  const Rows<double>& right = walker.doubles.newer;
  std::vector<Totals> totals(problem.primes.size());
  // Walks that are never reduced are true integers, and serve every prime.
  const bool reduced = problem.walks[1].steps > problem.double_steps;
  for (uint64_t block = start; block < stop; ++block)
    for (size_t i = 0; i < totals.size(); ++i) {
      const Field field = field_of(splat(problem.primes[i]));
      if (i == 0 || reduced) {
        walker.run(block, problem.walks[0], field, halt);
        left.swap(walker.doubles.newer);
        walker.run(block, problem.walks[1], field, halt);
      }
      Vec sums[Row<double>::kParts] = {};
      for (uint32_t v : problem.meeting())
        for (int k = 0; k < Row<double>::kParts; ++k)
          sums[k] = field.reduce(sums[k] + field.mul(field.reduce({left[v].part[k]}),
                                                     field.reduce({right[v].part[k]})));
      const int64_t sign = __builtin_parityll(block) ? -1 : 1;
      for (int twist = 0; twist < kBlock; ++twist)
        totals[i][twist] += sign * static_cast<int64_t>(sums[twist / kLanes].raw[twist % kLanes]);
    }
  return totals;
}

inline std::vector<int64_t> sum_terms(const SignedWalks& problem, uint64_t start, uint64_t stop,
                                      const Halt& halt) {
  const int shift = std::max(0, std::min(problem.bits, kTermBits) - kBlockBits);
  const std::vector<Totals> totals =
      problem.walks[1].steps <= problem.int_steps
          ? std::vector(problem.primes.size(),
                        sum_integers(problem, start << shift, stop << shift, halt))
          : sum_residues(problem, start << shift, stop << shift, halt);
  std::vector<int64_t> sums(totals.size());
  for (size_t i = 0; i < totals.size(); ++i)
    for (int twist = 0; twist < 1 << std::min(problem.bits, kBlockBits); ++twist) {
      const int64_t term = totals[i][twist] % problem.primes[i];
      sums[i] += __builtin_parity(twist) ? -term : term;
    }
  return sums;
}
