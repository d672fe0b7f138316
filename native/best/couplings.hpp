// The matrix M of a digraph's turns, modulo one prime per lane. It is defined in
// engines/best/couplings.py. The Laplacian is factored once, and a column of M is then one solve.
#include "best/eliminate.hpp"

class Couplings {
 public:
  Couplings(const Pattern& pattern, Field field, const Halt& halt)
      : pattern_(pattern),
        arithmetic_{{field, splat(1)}, {}},
        passed_(pattern.n),
        x_(pattern.n, Vec{}) {
    shares_ = eliminate_rows(pattern, arithmetic_, halt, &passed_);
  }

  // The arborescences. Where a lane is 0, a pivot vanished, and that lane of M means nothing.
  Vec determinant() const { return arithmetic_.determinant; }

  // Makes `entry` read the column of turn t.
  void solve_for(const Turn& t) {
    column_ = t;
    const uint32_t root = pattern_.n - 1, core = pattern_.core;
    std::fill(x_.begin(), x_.end(), Vec{});
    at(t.from) = splat(1);
    at(t.via) = at(t.via) - splat(1);
    x_[root] = Vec{};
    for (uint32_t u = 0; u < root; ++u) {
      const Vec sum = add_row(x_[u], passed_[u], pattern_.earlier[u], core);
      x_[u] = arithmetic_.field.mul(sum, arithmetic_.inverses[u]);
    }
    for (uint32_t u = root; u-- > 0;)
      x_[u] = add_row(x_[u], shares_[u], u < core ? pattern_.later[u] : none_, u + 1);
  }

  // M[s, t], of size at most p/2 + 1.
  Vec entry(const Turn& s) {
    const bool same = s.arrival == column_.arrival && s.departure == column_.departure;
    const double units = int{same} - int{s.departure == column_.arrival};
    return arithmetic_.field.reduce(at(s.via) - at(s.to) + splat(units));
  }

 private:
  struct KeepingInverses : ModularArithmetic {
    std::vector<Vec> inverses;
    void pivot(std::vector<Vec>& weights) { inverses.push_back(ModularArithmetic::pivot(weights)); }
  };

  Vec& at(uint32_t vertex) { return x_[pattern_.place[vertex]]; }

  // A row's weights are for the `listed` vertices, and then for those from `dense` on.
  Vec add_row(Vec sum, const std::vector<Vec>& weights, const std::vector<uint32_t>& listed,
              uint32_t dense) const {
    for (size_t i = 0; i < weights.size(); ++i) {
      const size_t v = i < listed.size() ? listed[i] : dense + (i - listed.size());
      sum = arithmetic_.add_product(sum, weights[i], x_[v]);
    }
    return sum;
  }

  const std::vector<uint32_t> none_;
  const Pattern& pattern_;
  KeepingInverses arithmetic_;
  std::vector<std::vector<Vec>> shares_, passed_;
  std::vector<Vec> x_;
  Turn column_{};
};
