// Walks a block of twists at once: four vectors of floats while those are exact, then eight of
// doubles. A twist's low bits pick the lane, the next ones the vector, and the rest the block.

typedef float RawFloats __attribute__((vector_size(LANES * 8)));
struct alignas(LANES * 8) Floats {
  RawFloats raw;
};

inline Floats mul_add(Floats a, Floats b, Floats c) {
#if LANES == 8
  return {_mm512_fmadd_ps(a.raw, b.raw, c.raw)};
#elif LANES == 4
  return {_mm256_fmadd_ps(a.raw, b.raw, c.raw)};
#else
  return {a.raw * b.raw + c.raw};
#endif
}

constexpr int kBlock = 8 * kLanes;
constexpr int kBlockBits = __builtin_ctz(kBlock);

// One vertex's entry, for each twist of a block.
template <class V>
struct Row {
  static constexpr int kWidth = sizeof(V::raw) / sizeof(V{}.raw[0]);
  static constexpr int kParts = kBlock / kWidth;
  V part[kParts];

  // -1 for the twists that have this bit, and 1 for the others.
  static Row signs(int bit) {
    Row row{};
    for (int twist = 0; twist < kBlock; ++twist)
      row.part[twist / kWidth].raw[twist % kWidth] =
          bit >= 0 && bit < kBlockBits && (twist >> bit & 1) ? -1 : 1;
    return row;
  }
};

#define EACH_PART(k) _Pragma("GCC unroll 8") for (int k = 0; k < Row<V>::kParts; ++k)

// The twisted adjacency matrices of one block. Most arcs have the same signs in every vector of
// a row, so their signs are loaded once per row; they come in pairs, to halve the loop's overhead.
template <class V>
class BlockMatrix {
 public:
  explicit BlockMatrix(const SignedWalks& problem) : arcs_of_bit_(problem.bits) {
    for (int lane = 0; lane < Row<V>::kWidth; ++lane) recoil_.raw[lane] = -problem.recoil;
    for (const auto& arcs : problem.arcs_into) {
      Span span{2 * pairs_.size(), 0, mixed_.size(), 0};
      size_t slot = span.begin;
      for (const Arc& arc : arcs) {
        if (arc.bit >= __builtin_ctz(Row<V>::kWidth) && arc.bit < kBlockBits) {
          mixed_.push_back({Row<V>::signs(arc.bit), arc.from});
          continue;
        }
        if (slot % 2 == 0) pairs_.push_back({});  // a slot left over keeps the sign 0
        if (arc.bit >= 0) arcs_of_bit_[arc.bit].push_back(slot);
        pairs_.back().offset[slot % 2] = arc.from * sizeof(Row<V>);
        pairs_.back().sign[slot++ % 2] = Row<V>::signs(arc.bit).part[0];
      }
      spans_.push_back({span.begin / 2 * sizeof(Pair), pairs_.size() * sizeof(Pair),
                        span.mixed_begin, mixed_.size() - span.mixed_begin});
    }
  }

  void move_to(uint64_t block) {
    for (uint64_t changed = block ^ block_; changed; changed &= changed - 1)
      for (size_t slot : arcs_of_bit_.at(kBlockBits + __builtin_ctzll(changed))) {
        V& sign = pairs_[slot / 2].sign[slot % 2];
        sign.raw = -sign.raw;
      }
    block_ = block;
  }

  // older = A * newer - recoil * older, at the vertices that step `step` of the walk reaches.
  __attribute__((noinline)) void advance(const Walk& walk, int step,
                                         const Row<V>* __restrict newer,
                                         Row<V>* __restrict older) const {
    const uint32_t* vertex = walk.by_distance[step & 1].data();
    const Span* spans = spans_.data();
    const Pair* pairs = pairs_.data();
    const V recoil = recoil_;
    for (const uint32_t* last = vertex + walk.reach[step]; vertex != last; ++vertex) {
      const Span& span = spans[*vertex];
      Row<V>& out = older[*vertex];
      V sum[Row<V>::kParts];
      EACH_PART(k) sum[k].raw = out.part[k].raw * recoil.raw;
      for (const Pair *pair = at(pairs, span.begin), *end = at(pairs, span.end); pair != end;
           ++pair) {
        const Row<V>&a = *at(newer, pair->offset[0]), &b = *at(newer, pair->offset[1]);
        EACH_PART(k) sum[k] = mul_add(a.part[k], pair->sign[0], sum[k]);
        EACH_PART(k) sum[k] = mul_add(b.part[k], pair->sign[1], sum[k]);
      }
      if (__builtin_expect(span.mixed_count != 0, 0))
        for (size_t i = 0; i < span.mixed_count; ++i) {
          const MixedArc& arc = mixed_[span.mixed_begin + i];
          EACH_PART(k) sum[k] = mul_add(newer[arc.from].part[k], arc.signs.part[k], sum[k]);
        }
      EACH_PART(k) out.part[k].raw = sum[k].raw;
    }
  }

 private:
  struct Span {
    size_t begin, end;  // in bytes
    size_t mixed_begin, mixed_count;
  };
  struct Pair {
    V sign[2];
    size_t offset[2];  // in bytes
  };
  struct MixedArc {
    Row<V> signs;
    uint32_t from;
  };

  template <class T>
  static const T* at(const T* base, size_t bytes) {
    return reinterpret_cast<const T*>(reinterpret_cast<const char*>(base) + bytes);
  }

  V recoil_{};
  std::vector<Span> spans_;
  std::vector<Pair> pairs_;
  std::vector<MixedArc> mixed_;
  std::vector<std::vector<size_t>> arcs_of_bit_;
  uint64_t block_ = 0;
};

#undef EACH_PART

class BlockWalker {
 public:
  explicit BlockWalker(const SignedWalks& problem)
      : problem_(problem), narrow_(problem), wide_(problem), newer_(problem.arcs_into.size()),
        older_(newer_.size()), spare_(newer_.size()) {}

  void move_to(uint64_t block) {
    narrow_.move_to(block);
    wide_.move_to(block);
  }

  // Leaves D_steps(A) * e_start in `result`.
  void run(const Walk& walk, const Field& field, std::vector<Row<Vec>>& result, const Halt& halt) {
    std::fill(newer_.begin(), newer_.end(), Row<Floats>{});
    std::fill(older_.begin(), older_.end(), Row<Floats>{});
    newer_[walk.start] = Row<Floats>::signs(-1);
    int step = 1;
    for (; step <= std::min(walk.steps, problem_.float_steps); ++step) {
      halt.check();
      narrow_.advance(walk, step, newer_.data(), older_.data());
      newer_.swap(older_);
      if (step == 1)  // the recurrence starts from D_0 = 2
        for (Floats& part : older_[walk.start].part) part.raw += part.raw;
    }
    widen(newer_, result);
    if (step <= walk.steps) widen(older_, spare_);
    for (; step <= walk.steps; ++step) {
      halt.check();
      if (step == problem_.exact_steps + 1) reduce(spare_, field);
      if (step > problem_.exact_steps) reduce(result, field);
      wide_.advance(walk, step, result.data(), spare_.data());
      result.swap(spare_);
    }
  }

 private:
  static void widen(const std::vector<Row<Floats>>& from, std::vector<Row<Vec>>& to) {
    const float* __restrict source = reinterpret_cast<const float*>(from.data());
    double* __restrict target = reinterpret_cast<double*>(to.data());
    for (size_t i = 0, size = from.size() * kBlock; i < size; ++i) target[i] = source[i];
  }

  static void reduce(std::vector<Row<Vec>>& rows, const Field field) {
    for (Row<Vec>& row : rows)
      for (Vec& part : row.part) part = field.reduce(part);
  }

  const SignedWalks& problem_;
  BlockMatrix<Floats> narrow_;
  BlockMatrix<Vec> wide_;
  std::vector<Row<Floats>> newer_, older_;
  std::vector<Row<Vec>> spare_;
};

inline std::vector<int64_t> sum_terms(const SignedWalks& problem, uint64_t start, uint64_t stop,
                                      const Halt& halt) {
  BlockWalker walker(problem);
  std::vector<Row<Vec>> left(problem.arcs_into.size()), right(left.size());
  std::vector<Field> fields;
  for (int64_t prime : problem.primes) fields.push_back(field_of(splat(prime)));
  std::vector<Row<Vec>> totals(fields.size());
  // Walks that are never reduced are true integers, and serve every prime.
  const bool reduced = problem.walks[1].steps > problem.exact_steps;
  const auto& meeting = problem.walks[0].by_distance[problem.walks[0].steps & 1];
  const int shift = std::max(0, std::min(problem.bits, kTermBits) - kBlockBits);

  for (uint64_t block = start << shift; block < stop << shift; ++block) {
    walker.move_to(block);
    const Vec sign = splat(__builtin_parityll(block) ? -1 : 1);
    for (size_t i = 0; i < fields.size(); ++i) {
      const Field field = fields[i];
      if (i == 0 || reduced) {
        walker.run(problem.walks[0], field, left, halt);
        walker.run(problem.walks[1], field, right, halt);
      }
      for (uint32_t v : meeting)
        for (int k = 0; k < Row<Vec>::kParts; ++k) {
          const Vec term = field.mul(field.reduce(left[v].part[k]), field.reduce(right[v].part[k]));
          totals[i].part[k] = field.reduce(mul_add(term, sign, totals[i].part[k]));
        }
    }
  }

  std::vector<int64_t> sums(fields.size());
  for (size_t i = 0; i < fields.size(); ++i)
    for (int twist = 0; twist < 1 << std::min(problem.bits, kBlockBits); ++twist) {
      const int64_t term = fields[i].residue(totals[i].part[twist / kLanes], twist % kLanes);
      sums[i] += __builtin_parity(twist) ? -term : term;
    }
  return sums;
}
