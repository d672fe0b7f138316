// The inner loop of a ranked step: sums[place[i]] += weight * input[i], a record at a time.
// Compiled once per instruction set.

#include "elimination/ranked/vectors.hpp"

// A leaf's sums are `Stride` lanes apart, or any multiple of 4 if that is 0. The lanes past a
// record's last hold junk, which is dropped. All sums are 0 between one leaf and the next.
template <size_t Stride>
class Filler {
 public:
  Filler(const RankedStep& step, Worker& worker, const Halt& halt)
      : step_(step),
        worker_(worker),
        halt_(halt),
        lanes_(step.input->lanes),
        primes_(step.space->first_primes(lanes_)),
        room_(step.long_widening.size()) {
    primes_.resize(padded(lanes_));
    grow(worker.sums, step.leaf_states * stride() + kLine);
    sums_ = worker.sums.data();
    sums_ += -reinterpret_cast<uintptr_t>(sums_) / sizeof(Residue) % kLine;
  }

  void fill_task() {
    for (Walk& leaves = worker_.leaves; leaves.next(worker_.sizes);) {
      halt_.check();
      add_streams(leaves);
      write(leaves.size());
    }
    finish_copies();
  }

 private:
  static constexpr size_t kAhead = 16 * kLine;    // how far the input is prefetched
  static constexpr size_t kWrittenAtOnce = 4096;  // residues, which stay in the first-level cache

  size_t stride() const { return Stride ? Stride : (lanes_ + 3) / 4 * 4; }

  void add_streams(const Walk& leaf) {
    const LeafShape shape(leaf.degrees());
    const Path* const all_paths = step_.streams.paths.data();
    const ChargedVector<Pending>& pending = leaf.pending();
    for (size_t i = 0; i < pending.size(); ++i) {
      if (i % IndexMaps::kPrefetched == 0)
        worker_.maps.prefetch(shape, pending.size() - i,
                              [&](size_t k) { return all_paths + pending[i + k].paths; });
      if (i + 1 < pending.size()) prefetch(worker_.readers[pending[i + 1].stream]);
      const Path* paths = all_paths + pending[i].paths;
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
    const size_t size = std::min(reader.ready * lanes_, kAhead);
    for (size_t at = 0; at < size; at += kLine) __builtin_prefetch(reader.at + at);
  }

  // A map with no places stands for the whole leaf.
  template <Weight Kind>
  HOT void add_stream(Reader& reader, IndexMaps::Map map, const Residue* weight) {
    for (size_t done = 0; done < map.size;) {
      if (!reader.ready) reader.refill(*step_.input);
      const size_t size = std::min(map.size - done, reader.ready);
      if constexpr (Stride == 1 || Stride == 2)
        add_narrow<Kind>(reader.at, size, weight, map.places, done);
      else if (map.places)
        add<Kind>(reader.at, size, weight, [at = map.places + done](size_t i) { return at[i]; });
      else
        add<Kind>(reader.at, size, weight, [done](size_t i) { return done + i; });
      reader.at += size * lanes_, reader.ready -= size, done += size;
    }
  }

  template <Weight Kind, class Place>
  HOT void add(const Residue* input, size_t size, const Residue* weight, Place place) const {
    // Locals, since the compiler must assume that a store to the sums changes any member.
    const size_t lanes = lanes_, stride = this->stride();
    Residue* const sums = sums_;
    Residue fixed[3][Stride + 1] = {};
    const Residue *primes = primes_.data(),
                  *helpers = Kind == kAny ? weight + padded(lanes) : weight;
    if constexpr (Stride != 0) {
      std::copy_n(primes, Stride, fixed[0]), primes = fixed[0];
      if constexpr (Kind == kAny) {
        std::copy_n(weight, Stride, fixed[1]), weight = fixed[1];
        std::copy_n(helpers, Stride, fixed[2]), helpers = fixed[2];
      }
    }
    auto add_record = [&](size_t i) __attribute__((always_inline)) {
      Residue* const sum = sums + place(i) * stride;
      each_vector(
          stride, [&](auto width, size_t at) __attribute__((always_inline)) {
            const size_t shift = Kind == kAny ? at : 0;
            Adder<width(), Kind>(primes + at, weight + shift, helpers + shift)(sum + at,
                                                                               input + at);
          });
      input += lanes;
    };
    constexpr size_t kGroup = Stride == 0 || Stride > 8 ? 1 : kLine / Stride;
    size_t i = 0;
    for (; i + kGroup <= size; i += kGroup) {
      __builtin_prefetch(input + kAhead);
#pragma GCC unroll 8
      for (size_t k = 0; k < kGroup; ++k) add_record(i + k);
    }
    for (; i < size; ++i) add_record(i);
  }

  // Records of one or two lanes share a vector. They are those of a map from `first` on.
  template <Weight Kind>
  HOT void add_narrow(const Residue* input, size_t size, const Residue* weight,
                      const uint16_t* places, size_t first) const {
    Residue repeated[3][kVectorLanes] = {};
    for (size_t i = 0; i < kVectorLanes; ++i) {
      repeated[0][i] = primes_[i % Stride];
      if constexpr (Kind == kAny)
        repeated[1][i] = weight[i % Stride], repeated[2][i] = weight[kWidestVector + i % Stride];
    }
    Residue* const sums = sums_;
    constexpr size_t kGroup = kVectorLanes / Stride;
    size_t i = first;
    const size_t end = first + size;
    if (!places) {
      const Adder<kVectorLanes, Kind> adder(repeated[0], repeated[1], repeated[2]);
      for (; i + kGroup <= end; i += kGroup, input += kVectorLanes) {
        __builtin_prefetch(input + kAhead);
        adder(sums + i * Stride, input);
      }
    } else {
      const Adder<4, Kind> adder(repeated[0], repeated[1], repeated[2]);
      for (; i + kGroup <= end; i += kGroup) {
        __builtin_prefetch(input + kAhead);
#pragma GCC unroll 2
        for (size_t k = 0; k < kGroup; k += 4 / Stride, input += 4)
          add_scattered<Stride>(adder, sums, places + i + k, input);
      }
    }
    const Adder<Stride, Kind> adder(repeated[0], repeated[1], repeated[2]);
    for (; i < end; ++i, input += Stride) adder(sums + (places ? places[i] : i) * Stride, input);
  }

  // Moves the leaf's sums to the output, less their junk and with any new lanes.
  void write(size_t size) {
    RankedTable& output = *step_.output;
    const size_t lanes = output.lanes, stride = this->stride();
    const size_t batch =
        step_.space->pages->has_file() ? step_.leaf_states : kWrittenAtOnce / lanes + 1;
    grow(worker_.records, batch * lanes + kWidestVector);
    Residue *const records = worker_.records.data(), *sums = sums_;
    for (size_t left = size; left > 0; left -= size, sums += size * stride) {
      size = std::min(left, batch);
      const bool as_they_are = lanes == stride && !step_.widening.needed();
      for (size_t i = 0; i < size && !as_they_are; ++i)
        each_vector(
            stride, [&](auto width, size_t at) __attribute__((always_inline)) {
              store<width()>(records + i * lanes + at, load<width()>(sums + i * stride + at));
            });
      if (!room_.empty())
        for (size_t i = 0; i < size; ++i) step_.long_widening(records + i * lanes, room_.data());
      else if (step_.widening.needed())
        for (size_t i = 0; i < size; ++i) step_.widening(records + i * lanes);
      output.write(worker_.position, as_they_are ? sums : records, size, copy_past_cache);
      std::fill_n(sums, size * stride, 0);
      worker_.position += size;
    }
  }

  const RankedStep& step_;
  Worker& worker_;
  const Halt& halt_;
  const size_t lanes_;
  Residues primes_, room_;
  Residue* sums_;
};

inline void fill_task(const RankedStep& step, Worker& worker, const Halt& halt) {
  const size_t lanes = step.input->lanes;
  if (lanes == 1) return Filler<1>(step, worker, halt).fill_task();
  if (lanes == 2) return Filler<2>(step, worker, halt).fill_task();
  if (lanes <= 4) return Filler<4>(step, worker, halt).fill_task();
  if (lanes <= 8) return Filler<8>(step, worker, halt).fill_task();
  if (lanes <= 12) return Filler<12>(step, worker, halt).fill_task();
  Filler<0>(step, worker, halt).fill_task();
}

#undef HOT
