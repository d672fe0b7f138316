// Tables of the factors of a term that depend on only one or two values, for one vector of lanes.

// For e pairs of vertices with values w and w', joined by mu edges each.
struct Bond {
  Vec power;        // (w + w')^(mu e)
  Vec conductance;  // mu e / (w + w'), fully reduced
};

// For a group of k twins with value w.
struct Site {
  Vec factor;       // w^(-drop k) (2w)^(inner C(k,2)) / (k! k^k)
  Vec conductance;  // inner k^2 / 2w
  Vec root;         // k / w
};

class LaneTables {
 public:
  Field field;

  LaneTables(const Problem& problem, size_t first_lane, const Halt& halt) {
    auto lanes = [&](auto value) {
      Vec result{};
      for (size_t i = 0; i < kLanes; ++i)
        result.raw[i] = value(std::min(first_lane + i, problem.primes.size() - 1));
      return result;
    };
    field = field_of(lanes([&](size_t lane) { return problem.primes[lane]; }));
    std::vector<Vec> values;
    for (size_t site = 0; site < problem.first_site.back(); ++site)
      values.push_back(lanes([&](size_t lane) { return problem.values.at(lane).at(site); }));
    for (size_t f = 0; f < problem.families.size(); ++f)
      add_sites(problem.families[f], &values[problem.first_site[f]]);
    for (const Block& block : problem.blocks)
      for (uint32_t a = 0; a < problem.families[block.rows].order; ++a)
        for (uint32_t b = 0; b < block.width; ++b) {
          halt.check();
          add_bonds(block, values[problem.first_site[block.rows] + a] +
                               values[problem.first_site[block.columns] + b]);
        }
  }

  const Site& site(size_t index) const { return sites_[index]; }

  Bond bond(const Block& block, uint32_t a, uint32_t b, uint64_t pairs) const {
    const Bond* bonds = &bonds_[block.first + (size_t{a} * block.width + b) * block.depth];
    if (pairs <= block.depth) return bonds[pairs - 1];
    return {field.power(bonds->power, pairs), field.reduce(times(bonds->conductance, pairs))};
  }

  Vec times(Vec x, uint64_t factor) const { return field.mul(x, field.reduce(splat(factor))); }

 private:
  void add_sites(const Family& family, const Vec* values) {
    std::vector<Vec> divisors;
    Vec factorial = splat(1);
    for (uint64_t k = 1; k <= family.members; ++k) {
      factorial = times(factorial, k);
      const Vec divisor = field.mul(factorial, field.power(times(splat(1), k), k));
      divisors.push_back(k == 1 ? divisor : invert(divisor));
    }
    for (const Vec* w = values; w < values + family.order; ++w) {
      const Vec inverse = field.inverse(*w);  // only the root may be 0, and it drops nothing
      const Vec half_inverse = family.inner ? invert(*w + *w) : splat(0);
      for (uint64_t k = 1; k <= family.members; ++k) {
        const Vec powers = field.mul(field.power(inverse, family.drop * k),
                                     field.power(*w + *w, family.inner * (k * (k - 1) / 2)));
        sites_.push_back({field.mul(powers, divisors[k - 1]),
                          times(times(half_inverse, k * k), family.inner), times(inverse, k)});
      }
    }
  }

  void add_bonds(const Block& block, Vec sum) {
    const Bond one{field.power(field.reduce(sum), block.edges),
                   field.reduce(times(invert(sum), block.edges))};
    bonds_.push_back(one);
    for (uint32_t e = 1; e < block.depth; ++e) {
      const Bond last = bonds_.back();
      bonds_.push_back(
          {field.mul(last.power, one.power), field.reduce(last.conductance + one.conductance)});
    }
  }

  Vec invert(Vec x) const {
    const Vec inverse = field.inverse(x);
    if (any_zero(inverse)) throw std::invalid_argument("a divisor vanishes modulo a prime");
    return inverse;
  }

  std::vector<Site> sites_;
  std::vector<Bond> bonds_;
};
