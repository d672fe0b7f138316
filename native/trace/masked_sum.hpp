// The walks of masked_walks.cpp, with a twist in each lane. Compiled once per instruction set.

// The signed number of closed walks that start with `first` and never use its edge again.
inline Vec closed_walks(const MaskedWalks& walks, const MaskedWalks::Dart& first,
                        const Field& field, const Vec* signs, Vec* arrived, Vec* leaving,
                        const Halt& halt) {
  const size_t ports = walks.feeders.size();
  for (size_t port = 0; port < ports; ++port) arrived[port] = splat(port == std::get<1>(first));
  for (int step = 1;; ++step) {
    halt.check();
    for (size_t port = 0; port < ports; ++port) {
      Vec sum = splat(0);
      for (uint32_t feeder : walks.feeders[port]) sum = sum + arrived[feeder];
      leaving[port] = field.reduce(sum);
    }
    if (step >= walks.length) return leaving[std::get<0>(first)];
    for (size_t port = 0; port < ports; ++port) arrived[port] = splat(0);
    for (const auto& [from, to, bit] : walks.darts)
      arrived[to] = mul_add(signs[bit + 1], leaving[from], arrived[to]);
  }
}

inline std::vector<int64_t> sum_terms(const MaskedWalks& walks, uint64_t start, uint64_t stop,
                                      const Halt& halt) {
  std::vector<Vec> signs(walks.bits + 1), arrived(walks.feeders.size()), leaving(arrived.size());
  const uint64_t end = std::min(stop << kTermBits, uint64_t{1} << walks.bits);
  std::vector<int64_t> residues;
  for (int64_t prime : walks.primes) {
    const Field field = field_of(splat(prime));
    Vec total = splat(0);
    signs[0] = splat(1);
    for (uint64_t base = start << kTermBits; base < end; base += kLanes) {
      Vec parity;
      for (int lane = 0; lane < kLanes; ++lane) {
        const uint64_t twist = base + lane;
        parity.raw[lane] = twist >= end ? 0 : __builtin_parityll(twist) ? -1 : 1;
        for (int bit = 0; bit < walks.bits; ++bit)
          signs[bit + 1].raw[lane] = twist >> bit & 1 ? -1 : 1;
      }
      for (const MaskedWalks::Dart& first : walks.firsts) {
        const Vec closed =
            closed_walks(walks, first, field, signs.data(), arrived.data(), leaving.data(), halt);
        total = field.reduce(mul_add(parity, closed, total));
      }
    }
    int64_t residue = 0;
    for (int lane = 0; lane < kLanes; ++lane) residue += field.residue(total, lane);
    residues.push_back(residue % prime);
  }
  return residues;
}
