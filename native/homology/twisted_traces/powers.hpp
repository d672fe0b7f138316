// Traces of powers of twisted matrices, with one twist in each lane of a vector. The columns of U_k
// = A U_(k-1) - Q U_(k-2) are computed four at a time, so that memory is linear in the graph.
// homology/trace_residues.py defines U and Q.

constexpr int kColumns = 4;

struct Row {
  Vec column[kColumns];
};

#define EACH_COLUMN(c) _Pragma("GCC unroll 4") for (int c = 0; c < kColumns; ++c)

class Powers {
 public:
  Powers(const TwistedTraces& problem, const Halt& halt)
      : problem_(problem),
        halt_(halt),
        n_(problem.steps_from.size()),
        phases_(2 * problem.twisted + 1, splat(1)),
        newer_(n_),
        older_(n_) {}

  void set_signs(const int32_t* twists, int lanes) {
    for (size_t i = 0; i < problem_.twisted; ++i) {
      Vec sign = splat(1);
      for (int lane = 0; lane < lanes; ++lane)
        sign.raw[lane] = 1 - 2 * twists[lane * problem_.twisted + i];
      phases_[2 * i + 1] = phases_[2 * i + 2] = sign;
    }
  }

  // By squaring, since a table of all the root's powers could be larger than the work.
  void set_phases(const int32_t* twists, int lanes, int64_t root, const Field field) {
    std::fill(phases_.begin(), phases_.end(), splat(1));
    Vec square = splat(root);
    for (int bit = 0; problem_.modulus >> bit; ++bit, square = field.mul(square, square))
      for (size_t i = 0; i < 2 * problem_.twisted; ++i) {
        Vec factor = splat(1);
        for (int lane = 0; lane < lanes; ++lane) {
          const int64_t value = twists[lane * problem_.twisted + i / 2];
          if ((i % 2 ? problem_.modulus - value : value) >> bit & 1)
            factor.raw[lane] = square.raw[0];
        }
        phases_[i + 1] = field.mul(phases_[i + 1], factor);
      }
  }

  // Adds the trace to each field's total, from walks of half the length: U_k is symmetric, and
  // U_(a+b) = U_a U_b - U_(a-1) Q U_(b-1). Exact walks serve every field; others only the first.
  template <bool kExact>
  void add_halves(const Field* fields, Vec* totals, size_t count) {
    const uint64_t odd = problem_.length % 2, steps = problem_.length / 2 + odd;
    for (size_t first = 0; first < n_; first += kColumns) {
      start(first);
      for (uint64_t step = 0; step <= steps; ++step) {
        if (step) advance<true, !kExact>(fields[0]);
        if (steps - step > (problem_.circuits ? 2 : 0)) continue;
        for (size_t i = 0; i < count; ++i)
          add_meeting(first, odd ? older_ : newer_, steps - step, fields[i], totals[i]);
      }
    }
  }

  // Tr(U_k) - Tr(Q U_(k-2)), for k up to `steps`.
  std::vector<Vec> power_sums(size_t steps, const Field field) {
    std::vector<Vec> sums(steps + 3);
    for (size_t first = 0; first < n_; first += kColumns) {
      start(first);
      for (size_t step = 0; step <= steps; ++step) {
        if (step) problem_.modulus == 2 ? advance<true, true>(field) : advance<false, true>(field);
        for (size_t v = first; v < std::min(n_, first + kColumns); ++v) {
          const Vec entry = newer_[v].column[v - first];
          sums[step] = field.reduce(sums[step] + entry);
          sums[step + 2] = field.reduce(sums[step + 2] - entry * splat(problem_.recoil[v]));
        }
      }
    }
    return sums;
  }

  // Newton's identities give the characteristic polynomial, and x^length is reduced by it.
  Vec by_newton(const Field field) {
    const size_t d = problem_.order();
    const auto prime = static_cast<uint64_t>(field.p.raw[0]);
    if (prime <= d) throw std::invalid_argument("Newton's identities need a larger prime");
    std::vector<Vec> sums = power_sums(d, field), feedback(d + 1);
    sums[0] = splat(d);
    std::vector<uint64_t> inverse(d + 1, 1);
    auto add = [&](Vec& to, Vec a, Vec b) { to = field.reduce(to + field.mul(a, b)); };
    for (size_t k = 1; k <= d; ++k) {  // x^d is the sum of feedback[k] x^(d-k)
      halt_.check();
      if (k > 1) inverse[k] = times_mod(prime - prime / k, inverse[prime % k], prime);
      Vec sum = sums[k];
      for (size_t i = 1; i < k; ++i) add(sum, -feedback[i], sums[k - i]);
      feedback[k] = field.mul(sum, splat(inverse[k]));
    }
    std::vector<Vec> power(2 * d), square(2 * d);
    power[0] = splat(1);
    for (int bit = 63 - __builtin_clzll(problem_.length); bit >= 0; --bit) {
      const size_t shift = problem_.length >> bit & 1;
      std::fill(square.begin(), square.end(), Vec{});
      for (size_t i = 0; i < d; ++i) {
        halt_.check();
        add(square[2 * i + shift], power[i], power[i]);
        for (size_t j = 0; j < i; ++j) add(square[i + j + shift], power[i] + power[i], power[j]);
      }
      for (size_t top = 2 * d - 1; top >= d; --top) {
        halt_.check();
        for (size_t k = 1; k <= d; ++k) add(square[top - k], square[top], feedback[k]);
      }
      power.swap(square);
    }
    Vec trace{};
    for (size_t i = 0; i < d; ++i) add(trace, power[i], sums[i]);
    return trace;
  }

 private:
  void start(size_t first) {
    std::fill(newer_.begin(), newer_.end(), Row{});
    std::fill(older_.begin(), older_.end(), Row{});
    for (size_t v = first; v < std::min(n_, first + kColumns); ++v)
      newer_[v].column[v - first] = splat(1);
  }

  template <bool kSigns, bool kReduce>
  void advance(const Field field) {
    halt_.check();
    const Row* __restrict newer = newer_.data();
    Row* __restrict older = older_.data();
    const Vec* phases = phases_.data();
    for (size_t v = 0; v < n_; ++v) {
      Vec sum[kColumns];
      const Vec recoil = splat(-problem_.recoil[v]);
      EACH_COLUMN(c) sum[c] = older[v].column[c] * recoil;
      for (const auto& step : problem_.steps_from[v]) {
        const Vec phase = phases[step.phase];
        const Row& row = newer[step.to];
        if (kSigns || !step.phase) {
          EACH_COLUMN(c) sum[c] = mul_add(row.column[c], phase, sum[c]);
        } else {
          EACH_COLUMN(c) sum[c] = sum[c] + field.mul(row.column[c], phase);
        }
      }
      EACH_COLUMN(c) older[v].column[c].raw = (kReduce ? field.reduce(sum[c]) : sum[c]).raw;
    }
    newer_.swap(older_);
  }

  // The product of two half walks from s that meet at v counts 1, -(q_s + q_v) or q_s q_v times
  // when they are 0, 1 or 2 steps short. That is symmetric in s and v, so the vertices before
  // this block of columns count twice, and those after it are left to later blocks.
  void add_meeting(size_t first, const std::vector<Row>& other, int short_by, const Field field,
                   Vec& total) const {
    Vec plain[kColumns] = {}, weighted[kColumns] = {};
    for (size_t v = 0; v < std::min(n_, first + kColumns); ++v) {
      if (v == first) EACH_COLUMN(c) {
          plain[c] = field.reduce(plain[c] + plain[c]);
          weighted[c] = field.reduce(weighted[c] + weighted[c]);
        }
      const Vec q = splat(problem_.recoil[v]);
      EACH_COLUMN(c) {
        const Vec product =
            field.mul(field.reduce(newer_[v].column[c]), field.reduce(other[v].column[c]));
        plain[c] = field.reduce(plain[c] + product);
        if (short_by) weighted[c] = field.reduce(mul_add(product, q, weighted[c]));
      }
    }
    for (size_t s = first; s < std::min(n_, first + kColumns); ++s) {
      const Vec q = splat(problem_.recoil[s]), a = plain[s - first], b = weighted[s - first];
      total = field.reduce(total + (short_by == 0 ? a : short_by == 1 ? -(q * a + b) : q * b));
    }
  }

  const TwistedTraces& problem_;
  const Halt& halt_;
  const size_t n_;
  std::vector<Vec> phases_;
  std::vector<Row> newer_, older_;
};

#undef EACH_COLUMN

// out[i * count + j] is the trace for twist j modulo prime i.
inline void evaluate(const TwistedTraces& problem, const int32_t* twists, size_t count,
                     int64_t* out, const Halt& halt) {
  Powers powers(problem, halt);
  std::vector<Field> fields;
  for (int64_t prime : problem.primes) fields.push_back(field_of(splat(prime)));
  std::vector<Vec> totals(fields.size());
  for (size_t first = 0; first < count; first += kLanes) {
    const int lanes = std::min<size_t>(kLanes, count - first);
    const int32_t* block = twists + first * problem.twisted;
    std::fill(totals.begin(), totals.end(), Vec{});
    if (problem.modulus == 2) powers.set_signs(block, lanes);
    if (problem.length == 0 || problem.order() == 0) {
      std::fill(totals.begin(), totals.end(), splat(problem.order()));
    } else if (problem.way == kExactHalves) {
      powers.add_halves<true>(fields.data(), totals.data(), fields.size());
    } else {
      for (size_t i = 0; i < fields.size(); ++i) {
        if (problem.modulus > 2) powers.set_phases(block, lanes, problem.roots[i], fields[i]);
        if (problem.way == kHalves)
          powers.add_halves<false>(&fields[i], &totals[i], 1);
        else if (problem.way == kNewton)
          totals[i] = powers.by_newton(fields[i]);
        else
          totals[i] = powers.power_sums(problem.length, fields[i])[problem.length];
      }
    }
    for (size_t i = 0; i < fields.size(); ++i)
      for (int lane = 0; lane < lanes; ++lane)
        out[i * count + first + lane] = fields[i].residue(totals[i] + splat(problem.surplus), lane);
  }
}
