// Adds up the terms of an odd form, one for each assignment of values to the vertices. The sum is
// kept as a fraction, so that no term needs a modular inversion.

#include "dense/odd/lane_tables.hpp"

struct Fraction {
  Vec top, bottom;
};

class TermEvaluator {
 public:
  explicit TermEvaluator(const Problem& problem)
      : problem_(problem),
        matrix_(problem.most_groups * problem.most_groups),
        products_(problem.most_groups) {
    groups_.reserve(problem.most_groups);
  }

  // Splits the vertices into groups: twins of one class that have the same value.
  void choose(const Assignment& assignment) {
    groups_.clear();
    repeats_.clear();
    const uint32_t* tally = assignment.tallies();
    for (uint32_t f = 0; f < problem_.families.size(); ++f) {
      const Family& family = problem_.families[f];
      for (uint32_t c = 0, run = 0; c < family.classes; ++c, tally += family.order) {
        run = c && std::equal(tally, tally + family.order, tally - family.order) ? run + 1 : 1;
        if (run > 1) repeats_.push_back(run);
        for (uint32_t a = 0; a < family.order; ++a)
          if (tally[a])
            groups_.push_back(
                {f, c, a, tally[a], problem_.first_tally[f] + a * family.members + tally[a] - 1});
      }
    }
  }

  Fraction term(const LaneTables& tables) {
    const Field field = tables.field;
    const Vec weight = build(tables);
    Fraction trees = determinant(field);
    if (any_zero(trees.bottom)) {
      build(tables);
      trees = pivoted_determinant(field);
    }
    for (uint32_t run : repeats_) trees.bottom = tables.times(trees.bottom, run);
    return {field.mul(weight, trees.top), trees.bottom};
  }

 private:
  struct Group {
    uint32_t family, twin_class, value, size;
    size_t site;
  };

  Vec* row(size_t i) { return &matrix_[i * groups_.size()]; }

  // Fills the lower triangle with the groups' Laplacian, and returns the rest of the term.
  Vec build(const LaneTables& tables) {
    const Field field = tables.field;
    const size_t size = groups_.size();
    Vec* const products = products_.data();  // one per group, to keep the chains short
    for (size_t i = 0; i < size; ++i) {
      const Group a = groups_[i];
      products[i] = tables.site(a.site).factor;
      Vec* const entries = row(i);
      for (size_t j = 0; j < i; ++j) {
        const Group& b = groups_[j];
        const Block* block =
            problem_.block_between(a.family, b.family, a.twin_class == b.twin_class);
        entries[j] = splat(0);
        if (!block) continue;
        const Bond bond = tables.bond(*block, a.value, b.value, uint64_t{a.size} * b.size);
        products[j] = field.mul(products[j], bond.power);
        entries[j] = -bond.conductance;
      }
    }
    Vec roots = splat(0);
    for (size_t i = 0; i < size; ++i) {
      Vec degree = splat(0);
      for (size_t j = 0; j < size; ++j) {
        if (j != i) degree = degree - (j < i ? row(i)[j] : row(j)[i]);
        if (j % 8 == 7) degree = field.reduce(degree);  // nine times p/2 + 1 is below 2^52
      }
      row(i)[i] = degree = field.reduce(degree);
      const Group& group = groups_[i];
      const Site& site = tables.site(group.site);
      if (group.size > 1)
        products[i] =
            field.mul(products[i], field.power(degree + site.conductance, group.size - 1));
      if (group.family == 0) roots = field.reduce(roots + site.root);
    }
    for (size_t left = size; left > 1; left -= left / 2)
      for (size_t i = 0; i < left / 2; ++i)
        products[i] = field.mul(products[i], products[left - 1 - i]);
    return problem_.rotate ? field.mul(products[0], roots) : products[0];
  }

  // Of the matrix less its last row and column, without division. A pivot that vanishes modulo
  // the prime leaves a bottom of 0.
  Fraction determinant(const Field field) {
    if (groups_.size() == 1) return {splat(1), splat(1)};
    Vec pivots = splat(1), bottom = splat(1);
    for (size_t k = groups_.size() - 2; k > 0; --k) {
      const Vec* __restrict last = row(k);
      const Vec pivot = last[k];
      for (size_t i = k; i-- > 0;) {
        Vec* __restrict entries = row(i);
        const Vec lead = last[i];
        for (size_t j = 0; j <= i; ++j)
          entries[j].raw = (field.mul(entries[j], pivot) - field.mul(lead, last[j])).raw;
      }
      if (k > 1) bottom = field.mul(bottom, pivots = field.mul(pivots, pivot));
    }
    return {matrix_[0], bottom};
  }

  // The rare case. Each lane repairs its own pivot by adding a later row to it.
  __attribute__((noinline)) Fraction pivoted_determinant(const Field field) {
    const size_t size = groups_.size() - 1;
    for (size_t i = 0; i < size; ++i)
      for (size_t j = 0; j < i; ++j) row(j)[i] = row(i)[j];
    Vec result = splat(1);
    for (size_t k = 0; k < size; ++k) {
      for (size_t i = k + 1; i < size; ++i)
        for (int lane = 0; lane < kLanes; ++lane)
          if (field.residue(row(k)[k], lane) == 0)
            for (size_t j = k; j < size; ++j) row(k)[j].raw[lane] += row(i)[j].raw[lane];
      for (size_t j = k; j < size; ++j) row(k)[j] = field.reduce(row(k)[j]);
      result = field.mul(result, row(k)[k]);
      const Vec inverse = field.inverse(row(k)[k]);
      for (size_t i = k + 1; i < size; ++i) {
        const Vec share = field.mul(row(i)[k], inverse);
        for (size_t j = k; j < size; ++j)
          row(i)[j] = field.reduce(row(i)[j] - field.mul(share, row(k)[j]));
      }
    }
    return {result, splat(1)};
  }

  const Problem& problem_;
  std::vector<Group> groups_;
  std::vector<uint32_t> repeats_;
  std::vector<Vec> matrix_, products_;
};

inline std::vector<int64_t> sum_terms(Problem& problem, const std::vector<Run>& runs,
                                      const Halt& halt) {
  const auto& batches = problem.tables.get<std::vector<LaneTables>>(kLanes, [&] {
    std::vector<LaneTables> tables;
    for (size_t lane = 0; lane < problem.primes.size(); lane += kLanes)
      tables.push_back(LaneTables(problem, lane, halt));
    return tables;
  });
  std::vector<Fraction> sums(batches.size(), Fraction{splat(0), splat(1)});
  TermEvaluator evaluator(problem);
  for (const auto& [start, length] : runs) {
    Assignment assignment(problem.families, start);
    for (uint64_t i = 0; i < length; ++i, assignment.advance()) {
      const uint32_t orbit = assignment.orbit_size(problem.rotate, problem.reflect);
      if (orbit == 0) continue;
      evaluator.choose(assignment);
      for (size_t batch = 0; batch < batches.size(); ++batch) {
        halt.check();
        const Field field = batches[batch].field;
        const Fraction term = evaluator.term(batches[batch]), sum = sums[batch];
        sums[batch] = {field.mul(sum.top, term.bottom) +
                           field.mul(batches[batch].times(term.top, orbit), sum.bottom),
                       field.mul(sum.bottom, term.bottom)};
      }
    }
  }
  std::vector<int64_t> residues;
  for (size_t batch = 0; batch < batches.size(); ++batch) {
    const Field& field = batches[batch].field;
    if (any_zero(sums[batch].bottom)) throw std::logic_error("a denominator vanished");
    const Vec sum = field.mul(sums[batch].top, field.inverse(sums[batch].bottom));
    for (int lane = 0; lane < kLanes; ++lane) residues.push_back(field.residue(sum, lane));
  }
  residues.resize(problem.primes.size());
  return residues;
}
