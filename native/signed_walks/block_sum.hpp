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

// The twisted adjacency matrices of one block. Most arcs have one sign for the whole block, and
// most vertices have four such arcs or a multiple: they go in fours, with no loop in between.
template <class V>
class BlockMatrix {
 public:
  explicit BlockMatrix(const SignedWalks& problem)
      : recoil_(-problem.recoil),
        arcs_of_bit_(problem.bits),
        heads_(problem.arcs_into.size()),
        extras_(heads_.size()) {
    for (int bit = 0; bit < kBlockBits; ++bit) patterns_[bit] = Row<V>::signs(bit);
    for (size_t v = 0; v < heads_.size(); ++v) {
      std::vector<Arc> uniform;
      for (const Arc& arc : problem.arcs_into[v])
        (arc.bit >= 0 && arc.bit < kBlockBits ? extras_[v].mixed : uniform).push_back(arc);
      extras_[v].quads.resize(uniform.empty() ? 0 : (uniform.size() - 1) / 4);
      heads_[v].has_extras = !extras_[v].mixed.empty() || !extras_[v].quads.empty();
      for (size_t i = 0; i < uniform.size(); ++i) {
        Quad& quad = i < 4 ? heads_[v].quad : extras_[v].quads[i / 4 - 1];
        quad.offset[i % 4] = uniform[i].from * sizeof(Row<V>);
        quad.sign[i % 4] = 1;
        if (uniform[i].bit >= 0) arcs_of_bit_[uniform[i].bit].push_back(&quad.sign[i % 4]);
      }
    }
  }

  void move_to(uint64_t block) {
    for (uint64_t changed = block ^ block_; changed; changed &= changed - 1)
      for (Scalar* sign : arcs_of_bit_.at(kBlockBits + __builtin_ctzll(changed))) *sign = -*sign;
    block_ = block;
  }

  // older = A * newer - recoil * older, at the vertices that step `step` of the walk reaches.
  __attribute__((noinline)) void advance(const Walk& walk, int step, const Row<V>* __restrict newer,
                                         Row<V>* __restrict older) const {
    const uint32_t* vertex = walk.by_distance[step & 1].data();
    const Head* heads = heads_.data();
    const Scalar recoil = recoil_;
    for (const uint32_t* last = vertex + walk.reach[step]; vertex != last; ++vertex) {
      const Head& head = heads[*vertex];
      Row<V>& out = older[*vertex];
      V sum[Row<V>::kParts];
      EACH_PART(k) sum[k].raw = out.part[k].raw * recoil;
      add(head.quad, newer, sum);
      if (head.has_extras) {
        for (const Quad& quad : extras_[*vertex].quads) add(quad, newer, sum);
        for (const Arc& arc : extras_[*vertex].mixed) {
          const Row<V>&row = newer[arc.from], &signs = patterns_[arc.bit];
          EACH_PART(k) sum[k] = mul_add(row.part[k], signs.part[k], sum[k]);
        }
      }
      EACH_PART(k) out.part[k].raw = sum[k].raw;
    }
  }

 private:
  using Scalar = std::decay_t<decltype(V{}.raw[0])>;
  struct Quad {
    size_t offset[4];  // of a row, in bytes
    Scalar sign[4];    // 0 where there is no arc
  };
  struct Head {
    Quad quad;
    bool has_extras;
  };
  struct Extras {
    std::vector<Quad> quads;
    std::vector<Arc> mixed;  // their sign varies within the block
  };

  __attribute__((always_inline)) static void add(const Quad& quad, const Row<V>* rows, V* sum) {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      auto* row =
          reinterpret_cast<const Row<V>*>(reinterpret_cast<const char*>(rows) + quad.offset[i]);
      // Keeps the address in one register: indexed operands cost an extra micro-op each.
      asm("" : "+r"(row));
      const V sign{quad.sign[i] - V{}.raw};
      EACH_PART(k) sum[k] = mul_add(row->part[k], sign, sum[k]);
    }
  }

  Row<V> patterns_[kBlockBits];
  Scalar recoil_;
  std::vector<std::vector<Scalar*>> arcs_of_bit_;
  std::vector<Head> heads_;
  std::vector<Extras> extras_;
  uint64_t block_ = 0;
};

#undef EACH_PART

class BlockWalker {
 public:
  explicit BlockWalker(const SignedWalks& problem)
      : problem_(problem),
        narrow_(problem),
        wide_(problem),
        newer_(problem.arcs_into.size()),
        older_(newer_.size()),
        spare_(newer_.size()) {}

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
