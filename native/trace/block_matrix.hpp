// The twisted adjacency matrices of a block of twists, over 16-bit, 32-bit or double lanes.
// A twist's low bits pick its place in a row, and the rest are the block's number.

constexpr int kBlock = 16 * kLanes;
constexpr int kBlockBits = __builtin_ctz(kBlock);

// One vertex's entry, for each twist of a block. The integers are unsigned so that sums may wrap:
// only a step's result has to fit.
template <class Scalar>
struct alignas(LANES * 8) Row {
  typedef Scalar Part __attribute__((vector_size(LANES * 8)));
  static constexpr int kWidth = LANES * 8 / sizeof(Scalar);
  static constexpr int kParts = kBlock / kWidth;
  Part part[kParts];

  // -1 for the twists that have this bit, and 1 for the others.
  static Row signs(int bit) {
    Row row{};
    for (int twist = 0; twist < kBlock; ++twist)
      row.part[twist / kWidth][twist % kWidth] = bit >= 0 && (twist >> bit & 1) ? -1 : 1;
    return row;
  }
};

#define EACH_PART(k) _Pragma("GCC unroll 16") for (int k = 0; k < Row<Scalar>::kParts; ++k)

// Most arcs have one sign for the whole block. A vertex keeps four of them with the positive ones
// first, so that they cost one addition or subtraction each, and no multiplication.
template <class Scalar>
class BlockMatrix {
 public:
  explicit BlockMatrix(const SignedWalks& problem)
      : problem_(problem), heads_(problem.arcs_into.size()), extras_(heads_.size()) {
    for (int bit = 0; bit < kBlockBits; ++bit) patterns_[bit] = Row<Scalar>::signs(bit);
    for (uint32_t v = 0; v < heads_.size(); ++v) arrange(v);
  }

  void move_to(uint64_t block) {
    uint64_t changed = block ^ block_;
    for (block_ = block; changed; changed &= changed - 1) {
      const auto [u, v] = problem_.twisted_ends.at(kBlockBits + __builtin_ctzll(changed));
      arrange(u), arrange(v);
    }
  }

  // older = A * newer - recoil * older, at the vertices that step `step` of the walk reaches.
  // Both have one row of zeros after the last vertex.
  void advance(const Walk& walk, int step, const Row<Scalar>* newer, Row<Scalar>* older) const {
    if (problem_.recoil == 4)  // degree 4, where a shift serves for the multiplication
      advance<4>(walk, step, newer, older);
    else
      advance<0>(walk, step, newer, older);
  }

 private:
  using Part = typename Row<Scalar>::Part;
  struct Head {
    size_t offset[4];  // of a row, in bytes
    uint32_t negatives;
    bool has_extras;
  };
  struct Extras {
    std::vector<uint32_t> added, subtracted;
    std::vector<Arc> mixed;  // their sign varies within the block
  };

  void arrange(uint32_t v) {
    Head& head = heads_[v];
    Extras& extras = extras_[v];
    extras.added.clear(), extras.subtracted.clear(), extras.mixed.clear();
    std::fill_n(head.offset, 4, heads_.size() * sizeof(Row<Scalar>));
    uint32_t positives = head.negatives = 0;
    for (const Arc& arc : problem_.arcs_into[v]) {
      const bool negative = arc.bit >= kBlockBits && (block_ >> (arc.bit - kBlockBits) & 1);
      if (arc.bit >= 0 && arc.bit < kBlockBits)
        extras.mixed.push_back(arc);
      else if (positives + head.negatives == 4)
        (negative ? extras.subtracted : extras.added).push_back(arc.from);
      else
        head.offset[negative ? 3 - head.negatives++ : positives++] = arc.from * sizeof(Row<Scalar>);
    }
    head.has_extras = extras.added.size() + extras.subtracted.size() + extras.mixed.size() > 0;
  }

  template <int kRecoil>
  __attribute__((noinline)) void advance(const Walk& walk, int step,
                                         const Row<Scalar>* __restrict newer,
                                         Row<Scalar>* __restrict older) const {
    const uint32_t* vertex = walk.by_distance[step & 1].data();
    const Head* heads = heads_.data();
    const Scalar recoil = kRecoil ? kRecoil : problem_.recoil;
    for (const uint32_t* last = vertex + walk.reach[step]; vertex != last; ++vertex) {
      const Head& head = heads[*vertex];
      Row<Scalar>& out = older[*vertex];
      const Part *a = at(newer, head.offset[0]), *b = at(newer, head.offset[1]);
      const Part *c = at(newer, head.offset[2]), *d = at(newer, head.offset[3]);
      Part sum[Row<Scalar>::kParts];
      EACH_PART(k) sum[k] = out.part[k] * recoil;
      if (head.negatives == 0)
        EACH_PART(k) sum[k] = a[k] + b[k] + c[k] + d[k] - sum[k];
      else if (head.negatives == 1)
        EACH_PART(k) sum[k] = a[k] + b[k] + c[k] - d[k] - sum[k];
      else if (head.negatives == 2)
        EACH_PART(k) sum[k] = a[k] + b[k] - c[k] - d[k] - sum[k];
      else if (head.negatives == 3)
        EACH_PART(k) sum[k] = a[k] - b[k] - c[k] - d[k] - sum[k];
      else
        EACH_PART(k) sum[k] = -a[k] - b[k] - c[k] - d[k] - sum[k];
      if (head.has_extras) {
        const Extras& extras = extras_[*vertex];
        for (uint32_t from : extras.added) EACH_PART(k) sum[k] += newer[from].part[k];
        for (uint32_t from : extras.subtracted) EACH_PART(k) sum[k] -= newer[from].part[k];
        for (const Arc& arc : extras.mixed)
          EACH_PART(k) sum[k] += newer[arc.from].part[k] * patterns_[arc.bit].part[k];
      }
      EACH_PART(k) out.part[k] = sum[k];
    }
  }

  __attribute__((always_inline)) static const Part* at(const Row<Scalar>* rows, size_t bytes) {
    auto* row = reinterpret_cast<const Part*>(reinterpret_cast<const char*>(rows) + bytes);
    asm("" : "+r"(row));  // keeps the address in one register: indexed operands cost a micro-op
    return row;
  }

  Row<Scalar> patterns_[kBlockBits];
  const SignedWalks& problem_;
  std::vector<Head> heads_;
  std::vector<Extras> extras_;
  uint64_t block_ = 0;
};

#undef EACH_PART
