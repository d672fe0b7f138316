// Exact integer arithmetic in vectors of doubles. A lane is one element of such a vector. Included
// once per instruction set by each_target.hpp.
//
// Doubles hold every integer up to 2^53, and unlike 64-bit integers they have a fast vector
// multiply whose low half can be recovered. Residues are signed and only loosely reduced.

constexpr int kLanes = LANES;
typedef double Raw __attribute__((vector_size(LANES * 8)));

// The wrapper pins the alignment, which for a bare vector type varies with the target.
struct alignas(LANES * 8) Vec {
  Raw raw;
};

inline Vec splat(double x) { return {x - Raw{}}; }
inline Vec operator+(Vec a, Vec b) { return {a.raw + b.raw}; }
inline Vec operator-(Vec a, Vec b) { return {a.raw - b.raw}; }
inline Vec operator*(Vec a, Vec b) { return {a.raw * b.raw}; }
inline Vec operator-(Vec a) { return {-a.raw}; }

// a * b + c. Only the x86 targets fuse it, so shared code may not rely on a single rounding.
inline Vec mul_add(Vec a, Vec b, Vec c) {
#if LANES == 8
  return {_mm512_fmadd_pd(a.raw, b.raw, c.raw)};
#elif LANES == 4
  return {_mm256_fmadd_pd(a.raw, b.raw, c.raw)};
#else
  return a * b + c;
#endif
}

// The integer nearest to a * b, for |a * b| <= 2^51: adding 1.5 * 2^52 drops the fraction.
inline Vec rounded_product(Vec a, Vec b) {
  const Vec shift = splat(6755399441055744.0);
  return mul_add(a, b, shift) - shift;
}

inline bool any_zero(Vec a) {
#if LANES == 8
  return _mm512_cmp_pd_mask(a.raw, Raw{}, _CMP_EQ_OQ) != 0;
#elif LANES == 4
  return _mm256_movemask_pd(_mm256_cmp_pd(a.raw, Raw{}, _CMP_EQ_OQ)) != 0;
#else
  return a.raw[0] == 0 || a.raw[1] == 0;
#endif
}

// Arithmetic modulo a prime p per lane, 3 <= p < 2^49.
struct Field {
  Vec p, reciprocal;

  // For |x| <= 2^52: a congruent r with |r| <= p/2 + 1. The quotient is off by at most
  // 1/2 + 1/p, and its product with p stays below 2^53.
  Vec reduce(Vec x) const { return mul_add(-rounded_product(x, reciprocal), p, x); }

  // For |a|, |b| <= 2p: a congruent r with |r| < p. Here |ab/p| <= 4p < 2^51, so the two
  // roundings of ab and 1/p move the quotient by less than 1/2, and rounding it by 1/2 more.
  // The portable target has a third rounding, and reduces once more to make up for it.
  Vec mul(Vec a, Vec b) const {
    const Vec high = a * b;
#if LANES == 2
    const Vec quotient = rounded_product(high, reciprocal);
    auto word = [](double x) { return static_cast<uint64_t>(static_cast<int64_t>(x)); };
    Vec result{};
    for (int i = 0; i < kLanes; ++i)
      result.raw[i] = static_cast<double>(static_cast<int64_t>(
          word(a.raw[i]) * word(b.raw[i]) - word(quotient.raw[i]) * word(p.raw[i])));
    return reduce(result);
#else
    const Vec low = mul_add(a, b, -high);
    return mul_add(-rounded_product(high, reciprocal), p, high) + low;
#endif
  }

  Vec power(Vec base, uint64_t exponent) const {
    if (exponent == 0) return splat(1);
    Vec result = base;
    for (int bit = 62 - __builtin_clzll(exponent); bit >= 0; --bit) {
      result = mul(result, result);
      if (exponent >> bit & 1) result = mul(result, base);
    }
    return result;
  }

  // a^(p-2), lane by lane. Zero stays zero.
  Vec inverse(Vec a) const {
    Vec result = splat(1), exponent = p - splat(2);
    for (int bit = 0; bit < 49; ++bit) {
      const Vec half = rounded_product(exponent - splat(0.5), splat(0.5));
      const Vec odd = exponent - half - half;
      result = mul(result, mul_add(odd, a - splat(1), splat(1)));
      a = mul(a, a);
      exponent = half;
    }
    return result;
  }

  // The residue of one lane in [0, p).
  int64_t residue(Vec x, int lane) const {
    const auto prime = static_cast<int64_t>(p.raw[lane]);
    return (static_cast<int64_t>(x.raw[lane]) % prime + prime) % prime;
  }
};

inline Field field_of(Vec primes) {
  for (int i = 0; i < kLanes; ++i)
    if (!(primes.raw[i] >= 3 && primes.raw[i] < 562949953421312.0))
      throw std::invalid_argument("a modulus must lie in [3, 2^49)");
  return {primes, {1.0 / primes.raw}};
}
