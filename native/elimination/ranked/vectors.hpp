// Sums and products of residues in vectors. Compiled once per instruction set.

constexpr size_t kVectorLanes = kLanes == 2 ? 4 : kWidestVector;
constexpr size_t kLine = 16;  // residues in a cache line

typedef Residue Four __attribute__((vector_size(16)));
typedef Word Two __attribute__((vector_size(16)));

#define HOT __attribute__((always_inline)) inline

// The high halves of the lanes' products.
HOT Four high_products(Four a, Four b) {
#if defined(__x86_64__)
  const Two even = Two(_mm_mul_epu32(__m128i(a), __m128i(b)));
  const Two odd = Two(_mm_mul_epu32(__m128i(Two(a) >> 32), __m128i(Two(b) >> 32)));
#else
  const Two even = (Two(a) & UINT32_MAX) * (Two(b) & UINT32_MAX);
  const Two odd = (Two(a) >> 32) * (Two(b) >> 32);
#endif
  return Four(even >> 32 | (odd & ~Word{UINT32_MAX}));
}

#if LANES > 2
typedef Residue Widest __attribute__((vector_size(32)));

HOT Widest high_products(Widest a, Widest b) {
  const __m256i x = __m256i(a), y = __m256i(b);
  const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(x, y), 32);
  const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(x, 32), _mm256_srli_epi64(y, 32));
  return Widest(_mm256_blend_epi32(even, odd, 0xaa));
}
#else
typedef Four Widest;
#endif

// `Width` residues in a vector.
template <size_t Width>
HOT auto load(const Residue* at) {
  if constexpr (Width == 1) {
    return Four{*at};
  } else if constexpr (Width == 2) {
    Word both;
    std::memcpy(&both, at, sizeof both);
    return Four(Two{both});
  } else if constexpr (Width == 4) {
    Four all;
    std::memcpy(&all, at, sizeof all);
    return all;
  } else {
    Widest all;
    std::memcpy(&all, at, sizeof all);
    return all;
  }
}

template <size_t Width, class V>
HOT void store(Residue* at, V value) {
  if constexpr (Width == 1) {
    *at = value[0];
  } else if constexpr (Width == 2) {
    const Word both = Two(value)[0];
    std::memcpy(at, &both, sizeof both);
  } else {
    std::memcpy(at, &value, sizeof value);
  }
}

// For x < 2p. If x < p, the difference wraps around to more than x.
template <class V>
HOT V reduced(V x, V prime) {
  const V less = x - prime;
  return less < x ? less : x;
}

enum Weight { kOnce, kTwice, kAny };

// One vector's worth of a stream's lanes.
template <size_t Width, Weight Kind>
struct Adder {
  using V = decltype(load<Width>(nullptr));
  V prime, factor{}, helper{};

  HOT Adder(const Residue* primes, const Residue* factors, const Residue* helpers)
      : prime(load<Width>(primes)) {
    if constexpr (Kind == kAny) factor = load<Width>(factors), helper = load<Width>(helpers);
  }

  HOT V plus(V sum, const Residue* input) const {
    V x = load<Width>(input);
    if constexpr (Kind == kTwice) x = reduced(x + x, prime);
    if constexpr (Kind == kAny) x = reduced(x * factor - high_products(x, helper) * prime, prime);
    return reduced(sum + x, prime);
  }

  HOT void operator()(Residue* sum, const Residue* input) const {
    store<Width>(sum, plus(load<Width>(sum), input));
  }
};

// Adds four lanes of input to records of one or two lanes, at places that differ.
template <size_t Lanes, Weight Kind>
HOT void add_scattered(const Adder<4, Kind>& adder, Residue* sums, const uint16_t* places,
                       const Residue* input) {
  Residue *a = sums + places[0] * Lanes, *b = sums + places[1] * Lanes;
  if constexpr (Lanes == 1) {
    Residue *c = sums + places[2], *d = sums + places[3];
    const Two all = Two(adder.plus(Four{*a, *b, *c, *d}, input));
    *a = all[0], *b = all[0] >> 32, *c = all[1], *d = all[1] >> 32;
  } else {
    const Two all = Two(adder.plus(Four(Two{Two(load<2>(a))[0], Two(load<2>(b))[0]}), input));
    const Word first = all[0], second = all[1];
    std::memcpy(a, &first, sizeof first), std::memcpy(b, &second, sizeof second);
  }
}

// Calls visit(width, first lane) for the vectors that cover a record's `stride` lanes.
template <class Visit>
HOT void each_vector(size_t stride, Visit visit) {
  size_t at = 0;
#pragma GCC unroll 2
  for (; at + kVectorLanes <= stride; at += kVectorLanes)
    visit(std::integral_constant<size_t, kVectorLanes>(), at);
  if (stride - at == 4) visit(std::integral_constant<size_t, 4>(), at);
  if (stride == 2) visit(std::integral_constant<size_t, 2>(), 0);
  if (stride == 1) visit(std::integral_constant<size_t, 1>(), 0);
}

// Like memcpy, for data that is not read again soon, so that its lines need not be fetched first.
// Other threads see it only after finish_copies().
inline void copy_past_cache(Residue* to, const Residue* from, size_t bytes) {
  size_t size = bytes / sizeof(Residue);
#if defined(__x86_64__)
  if (size >= 16 * kLine) {
    for (; reinterpret_cast<uintptr_t>(to) % 64; --size) *to++ = *from++;
    for (; size >= kLine; size -= kLine)
      for (size_t i = 0; i < kLine / 4; ++i, to += 4, from += 4)
        _mm_stream_si128(reinterpret_cast<__m128i*>(to), __m128i(load<4>(from)));
  }
#endif
  std::copy_n(from, size, to);
}

inline void finish_copies() {
#if defined(__x86_64__)
  _mm_sfence();
#endif
}
