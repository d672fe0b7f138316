// The inner loop of a ranked step: sums[place[i]] += weight * input[i], a record at a time.
// Compiled once per instruction set. The lanes past a record's last hold junk, which is dropped.

constexpr size_t kVectorLanes = kLanes == 2 ? 4 : kWidestVector;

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

  HOT void operator()(Residue* sum, const Residue* input) const {
    V x = load<Width>(input);
    if constexpr (Kind == kTwice) x = reduced(x + x, prime);
    if constexpr (Kind == kAny) x = reduced(x * factor - high_products(x, helper) * prime, prime);
    store<Width>(sum, reduced(load<Width>(sum) + x, prime));
  }
};

// A record is one vector of `Width` lanes or, if `Several`, as many as it needs.
template <size_t Width, bool Several>
class Filler {
 public:
  Filler(const RankedStep& step, Worker& worker, const Halt& halt)
      : step_(step),
        worker_(worker),
        halt_(halt),
        lanes_(step.input->lanes),
        stride_((lanes_ + Width - 1) / Width * Width),
        primes_(step.space->first_primes(lanes_)) {
    primes_.resize(padded(lanes_));
    grow(worker.sums, step.leaf_states * stride_ + kAlignment);
    sums_ = worker.sums.data();
    sums_ += -reinterpret_cast<uintptr_t>(sums_) / sizeof(Residue) % kAlignment;
  }

  void fill_task() {
    for (Walk& leaves = worker_.leaves; leaves.next(worker_.sizes);) {
      halt_.check();
      std::fill_n(sums_, leaves.size() * stride_, 0);
      add_streams(leaves);
      write(leaves.size());
      worker_.position += leaves.size();
    }
  }

 private:
  static constexpr size_t kAlignment = 16, kLine = 16;  // residues in a cache line
  static constexpr size_t kLinesAhead = 8;

  void add_streams(const Walk& leaf) {
    const LeafShape shape(leaf.degrees());
    const ChargedVector<Pending>& pending = leaf.pending();
    for (size_t i = 0; i < pending.size(); ++i) {
      if (i + 1 < pending.size()) prefetch(worker_.readers[pending[i + 1].stream]);
      const Path* paths = &step_.streams.paths[pending[i].paths];
      IndexMaps::Map map{nullptr, leaf.size()};
      if (*paths) map = worker_.maps.find(leaf.degrees(), shape, paths, worker_.sizes);
      Reader& reader = worker_.readers[pending[i].stream];
      const uint32_t weight = worker_.weights[pending[i].stream];
      if (weight == Stream::kOnce)
        add_stream<kOnce>(reader, map, nullptr);
      else if (weight == Stream::kTwice)
        add_stream<kTwice>(reader, map, nullptr);
      else
        add_stream<kAny>(reader, map, &step_.streams.weights[weight]);
    }
  }

  HOT void prefetch(Reader& reader) const {
    if (!reader.ready && !reader.finished()) reader.refill(*step_.input);
    const size_t size = std::min(reader.ready * lanes_, kLinesAhead * kLine);
    for (size_t at = 0; at < size; at += kLine) __builtin_prefetch(reader.at + at);
  }

  // A map with no places stands for the whole leaf.
  template <Weight Kind>
  HOT void add_stream(Reader& reader, IndexMaps::Map map, const Residue* weight) {
    for (size_t done = 0; done < map.size;) {
      if (!reader.ready) reader.refill(*step_.input);
      const size_t size = std::min(map.size - done, reader.ready);
      if (map.places)
        add<Kind>(reader.at, size, weight, [at = map.places + done](size_t i) { return at[i]; });
      else
        add_run<Kind>(reader.at, size, weight, done);
      reader.at += size * lanes_, reader.ready -= size, done += size;
    }
  }

  template <Weight Kind, class Place>
  HOT void add(const Residue* input, size_t size, const Residue* weight, Place place) const {
    const size_t lanes = Width <= 2 ? Width : lanes_, stride = Several ? stride_ : Width;
    const Residue* const primes = primes_.data();
    const Residue* const helpers = Kind == kAny ? weight + padded(lanes) : nullptr;
    Residue* const sums = sums_;
    if constexpr (Several) {
      for (size_t i = 0; i < size; ++i, input += lanes) {
        Residue* sum = sums + place(i) * stride;
        __builtin_prefetch(input + kAhead);
        for (size_t at = 0; at < stride; at += Width) {
          const size_t shift = Kind == kAny ? at : 0;
          Adder<Width, Kind>(primes + at, weight + shift, helpers + shift)(sum + at, input + at);
        }
      }
    } else {
      const Adder<Width, Kind> adder(primes, weight, helpers);
      constexpr size_t kGroup = std::max<size_t>(2, 8 / Width);
      size_t i = 0;
      for (; i + kGroup <= size; i += kGroup) {
        __builtin_prefetch(input + kAhead);
#pragma GCC unroll 8
        for (size_t k = 0; k < kGroup; ++k, input += lanes)
          adder(sums + place(i + k) * stride, input);
      }
      for (; i < size; ++i, input += lanes) adder(sums + place(i) * stride, input);
    }
  }

  // Where records follow each other on both sides, a vector takes several of them.
  template <Weight Kind>
  HOT void add_run(const Residue* input, size_t size, const Residue* weight, size_t first) const {
    if constexpr (Width < kVectorLanes) {
      if (lanes_ == Width) {
        Residue repeated[3][kVectorLanes] = {};
        for (size_t i = 0; i < kVectorLanes; ++i) {
          repeated[0][i] = primes_[i % Width];
          if constexpr (Kind == kAny)
            repeated[1][i] = weight[i % Width], repeated[2][i] = weight[kWidestVector + i % Width];
        }
        const Adder<kVectorLanes, Kind> adder(repeated[0], repeated[1], repeated[2]);
        constexpr size_t kGroup = kVectorLanes / Width;
        Residue* const sums = sums_;
        for (; size >= kGroup; size -= kGroup, first += kGroup, input += kVectorLanes) {
          __builtin_prefetch(input + kAhead);
          adder(sums + first * Width, input);
        }
      }
    }
    add<Kind>(input, size, weight, [first](size_t i) { return first + i; });
  }

  void write(size_t size) {
    RankedTable& output = *step_.output;
    const size_t lanes = output.lanes, stride = Several ? stride_ : Width;
    Residue* const sums = sums_;
    Residue* records = sums;
    if (step_.widening.needed()) {
      grow(worker_.records, step_.leaf_states * lanes);
      records = worker_.records.data();
      for (size_t i = 0; i < size; ++i) std::copy_n(sums + i * stride, lanes_, records + i * lanes);
      for (size_t i = 0; i < size; ++i) step_.widening(records + i * lanes);
    } else if (lanes != stride) {
      // Closes the gaps in place: a vector is never stored above where it was loaded.
      for (size_t i = 1; i < size; ++i)
        for (size_t at = 0; at < stride; at += Width)
          store<Width>(sums + i * lanes + at, load<Width>(sums + i * stride + at));
    }
    output.write(worker_.position, records, size, copy_past_cache);
  }

  // The output is not read again before the next step, so its lines need not be fetched first.
  static void copy_past_cache(Residue* to, const Residue* from, size_t bytes) {
    size_t size = bytes / sizeof(Residue);
#if defined(__x86_64__)
    if (size >= 16 * kLine) {
      for (; reinterpret_cast<uintptr_t>(to) % 64; --size) *to++ = *from++;
      for (; size >= kLine; size -= kLine)
        for (size_t i = 0; i < kLine / 4; ++i, to += 4, from += 4)
          _mm_stream_si128(reinterpret_cast<__m128i*>(to), __m128i(load<4>(from)));
      _mm_sfence();
    }
#endif
    std::copy_n(from, size, to);
  }

  static constexpr size_t kAhead = 256;

  const RankedStep& step_;
  Worker& worker_;
  const Halt& halt_;
  const size_t lanes_, stride_;
  Residues primes_;
  Residue* sums_;
};

inline void fill_task(const RankedStep& step, Worker& worker, const Halt& halt) {
  const size_t lanes = step.input->lanes;
  if (lanes == 1) return Filler<1, false>(step, worker, halt).fill_task();
  if (lanes == 2) return Filler<2, false>(step, worker, halt).fill_task();
  if (lanes <= 4) return Filler<4, false>(step, worker, halt).fill_task();
  if (lanes <= kVectorLanes) return Filler<kVectorLanes, false>(step, worker, halt).fill_task();
  Filler<kVectorLanes, true>(step, worker, halt).fill_task();
}

#undef HOT
