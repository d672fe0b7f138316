// MT19937's init_by_array, in the first kUsed lanes. Compiled once per instruction set.

template <size_t kUsed>
void seed_lanes(kmers::TwisterRow* state, const kmers::TwisterRow* addends, size_t words) {
  using kmers::kTwisterSize, kmers::kTwisterStart;
  constexpr size_t kWidth = kUsed == 1 ? 1 : 2 * LANES, kParts = kUsed / kWidth;
  typedef uint32_t Part __attribute__((vector_size(4 * kWidth), aligned(4), may_alias));
  Part last[kParts];
  for (Part& part : last) part = Part{} + kTwisterStart[0];
  const size_t keyed = words > kTwisterSize ? words : kTwisterSize;
  uint32_t i = 1;
  for (size_t step = 0, j = 0; step < keyed; ++step) {
    Part* row = reinterpret_cast<Part*>(state[i].data());
    const Part* addend = reinterpret_cast<const Part*>(addends[j].data());
    for (size_t p = 0; p < kParts; ++p) {
      const Part old = step < kTwisterSize - 1 ? Part{} + kTwisterStart[i] : row[p];
      row[p] = last[p] = (old ^ (last[p] ^ last[p] >> 30) * 1664525u) + addend[p];
    }
    if (++i == kTwisterSize) i = 1;
    if (++j == words) j = 0;
  }
  for (size_t step = 1; step < kTwisterSize; ++step) {
    Part* row = reinterpret_cast<Part*>(state[i].data());
    for (size_t p = 0; p < kParts; ++p)
      row[p] = last[p] = (row[p] ^ (last[p] ^ last[p] >> 30) * 1566083941u) - i;
    if (++i == kTwisterSize) i = 1;
  }
  for (uint32_t& word : state[0]) word = 0x80000000;
}
