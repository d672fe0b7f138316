// The signed sum of the principal minors of M, by depth-first Schur complements. The formula and
// the proofs are in engines/best/ruled.py.
//
// Nothing is divided: a complement is kept times a scale, and sums are fractions. So a prime that
// divides a pivot shows in the end as a denominator of 0. Every value stays within 2p.
#include "best/couplings.hpp"

class Minors {
 public:
  struct Fraction {
    Vec above = splat(1), below = splat(1);
  };

  // The first `lone` turns are alone at their vertices. The turns of a vertex are consecutive.
  Minors(Couplings& couplings, const std::vector<Turn>& turns, uint32_t lone, Field field,
         const Halt& halt)
      : turns_(turns), field_(field), halt_(halt), levels_(turns.size() + 2) {
    const size_t k = turns.size();
    whole_.entries.assign(k * k, Vec{});
    for (uint32_t t = 0; t < k; ++t) {
      halt.check();
      whole_.turns.push_back(t);
      couplings.solve_for(turns[t]);
      for (size_t s = 0; s < k; ++s) whole_.entries[s * k + t] = couplings.entry(turns[s]);
      Vec& diagonal = whole_.entries[t * k + t];
      if (t < lone) diagonal = field.reduce(diagonal - splat(turns[t].passes - 1));
    }
    for (uint32_t t = 0; t < lone && any_; ++t) any_ = take_in_place(whole_, t, factor_);
  }

  // Over the sets that are one of the prefixes, with any of the turns from `first_free` on.
  Fraction sum(const std::vector<std::vector<uint32_t>>& prefixes, uint32_t first_free) {
    Fraction total{splat(0)};
    for (const auto& prefix : prefixes) {
      Block block = whole_;
      Fraction factor = factor_;
      bool any = any_;
      for (uint32_t turn : prefix) any = any && take_in_place(block, turn, factor);
      if (any) total = plus(total, times(factor, subsets(block, block.place(first_free), 0)));
    }
    return total;
  }

 private:
  // The Schur complement of the turns taken, on those that may follow them.
  struct Block {
    std::vector<uint32_t> turns;
    std::vector<Vec> entries;
    Vec scale = splat(1);
    uint32_t via = 0, taken = 0;  // the vertex of the last turn taken, and how many were there

    size_t place(uint32_t turn) const {
      return std::lower_bound(turns.begin(), turns.end(), turn) - turns.begin();
    }
  };

  Fraction subsets(const Block& block, size_t first, size_t depth) {
    Fraction total;
    Block& next = levels_[depth];
    for (size_t i = first; i < block.turns.size(); ++i) {
      Fraction factor;
      if (!take(block, i, next, factor)) continue;
      total = plus(total, next.turns.empty() ? factor : times(factor, subsets(next, 0, depth + 1)));
    }
    return total;
  }

  bool take_in_place(Block& block, uint32_t turn, Fraction& product) {
    const size_t i = block.place(turn);
    Fraction factor;
    if (i == block.turns.size() || block.turns[i] != turn) return false;
    if (!take(block, i, spare_, factor)) return false;
    std::swap(block, spare_);
    product = times(product, factor);
    return true;
  }

  // False if every minor with the block's i-th turn is 0.
  bool take(const Block& block, size_t i, Block& next, Fraction& factor) {
    halt_.check();
    const size_t size = block.turns.size();
    const Turn& turn = turns_[block.turns[i]];
    const Vec* row = &block.entries[i * size];
    next.via = turn.via;
    next.taken = 1 + (block.via == turn.via ? block.taken : 0);
    next.turns.clear();
    kept_.clear();
    for (size_t j = i + 1; j < size; ++j) {
      const Turn& other = turns_[block.turns[j]];
      if (other.arrival == turn.arrival || other.departure == turn.departure) continue;
      kept_.push_back(j);
      next.turns.push_back(block.turns[j]);
    }
    // The last turn of a vertex follows from the others, and stays out of the minor.
    const bool implied = next.taken == turn.passes;
    const Vec pivot = row[i];
    if (!implied && is_zero(pivot)) {
      bool vanishes = true;
      for (size_t j : kept_) vanishes = vanishes && is_zero(row[j]);
      if (vanishes) return false;
    }
    const Field field = field_;
    if (implied) {
      factor = {splat(-1)};
      next.scale = block.scale;
    } else {
      factor = {-pivot, field.mul(block.scale, field.reduce(splat(turn.passes - next.taken)))};
      next.scale = field.mul(block.scale, pivot);
    }
    if (next.entries.size() < kept_.size() * kept_.size())
      next.entries.assign(kept_.size() * kept_.size(), Vec{});
    Vec* out = next.entries.data();
    for (size_t s : kept_) {
      const Vec* own = &block.entries[s * size];
      for (size_t t : kept_)
        *out++ = implied ? own[t] : field.mul(own[t], pivot) - field.mul(own[i], row[t]);
    }
    return true;
  }

  bool is_zero(Vec x) const {
    const Vec reduced = field_.reduce(x);
    if (!any_zero(reduced)) return false;
    for (int lane = 0; lane < kLanes; ++lane)
      if (reduced.raw[lane] != 0) return false;
    return true;
  }
  Fraction times(const Fraction& a, const Fraction& b) const {
    return {field_.mul(a.above, b.above), field_.mul(a.below, b.below)};
  }
  Fraction plus(const Fraction& a, const Fraction& b) const {
    return {field_.mul(a.above, b.below) + field_.mul(b.above, a.below),
            field_.mul(a.below, b.below)};
  }

  const std::vector<Turn>& turns_;
  const Field field_;
  const Halt& halt_;
  Block whole_, spare_;
  std::vector<Block> levels_;
  std::vector<size_t> kept_;
  Fraction factor_;  // of the lone turns
  bool any_ = true;  // whether they leave any tour
};

// The arborescences times the sum of the minors, or -1 for a prime that divides a pivot.
inline std::vector<int64_t> minor_residues(const Pattern& pattern, const std::vector<Turn>& turns,
                                           uint32_t lone,
                                           const std::vector<std::vector<uint32_t>>& prefixes,
                                           uint32_t first_free, const std::vector<int64_t>& primes,
                                           const Halt& halt) {
  std::vector<int64_t> residues;
  for (size_t first = 0; first < primes.size(); first += kLanes) {
    const Field field = field_from(primes, first);
    Couplings couplings(pattern, field, halt);
    const auto sum = Minors(couplings, turns, lone, field, halt).sum(prefixes, first_free);
    const Vec trees = couplings.determinant();
    const Vec value = field.mul(field.mul(trees, sum.above), field.inverse(sum.below));
    for (size_t i = 0; i < kLanes && first + i < primes.size(); ++i) {
      const bool usable = field.residue(trees, i) && field.residue(sum.below, i);
      residues.push_back(usable ? field.residue(value, i) : -1);
    }
  }
  return residues;
}
