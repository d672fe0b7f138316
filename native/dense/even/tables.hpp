// Tables of the factors of a term that depend on only one or two axes, for one vector of lanes.
// Each lane works modulo a prime, with some of the axes flipped.

class AxisTables {
 public:
  Field field;

  AxisTables(const EvenSum& problem, const Lanes& lanes, size_t first_lane, const Halt& halt)
      : axes_(problem.layout.axes()), counts_(problem.layout.vertices + 1) {
    auto gather = [&](auto value) {
      Vec result{};
      for (size_t i = 0; i < kLanes; ++i)
        result.raw[i] = value(std::min(first_lane + i, lanes.count() - 1));
      return result;
    };
    field = field_of(gather([&](size_t lane) { return problem.primes[lanes.prime(lane)]; }));
    auto along = [&](const auto& by_prime, size_t index, size_t axis, bool odd) {
      return gather([&](size_t lane) {
        const int64_t value = by_prime.at(lanes.prime(lane)).at(index);
        return odd && lanes.flips(lane, axis) ? -value : value;
      });
    };
    std::vector<Vec> values;
    for (size_t axis = 0; axis < axes_; ++axis)
      values.push_back(along(problem.values, axis, axis, true));
    for (size_t rule = 0; rule < problem.layout.rules.size(); ++rule)
      for (size_t axis = 0; axis < axes_; ++axis) {
        const bool odd = problem.layout.rules[rule].odd;
        add_powers(weights_, along(problem.weights, rule * axes_ + axis, axis, odd), counts_);
      }
    for (size_t later = 0; later < axes_; ++later)
      for (size_t earlier = 0; earlier < axes_; ++earlier)
        for (int unlike : {0, 1}) {
          halt.check();
          const Vec sum =
              field.reduce(values[later] + (unlike ? -values[earlier] : values[earlier]));
          add_powers(powers_, sum, kTabulatedPowers + 1);
          const bool tight = later == earlier && (unlike || later == 0);
          inverses_.push_back(tight ? splat(1) : sum);
        }
    Vec factorial = splat(1);
    for (size_t k = 0; k < counts_; ++k) {
      const Vec number = field.reduce(splat(std::max<size_t>(k, 1)));
      divisors_.push_back(factorial = field.mul(factorial, number));
      divisors_.push_back(field.mul(factorial, field.power(number, k)));
    }
    invert_all(inverses_);
    invert_all(divisors_);
  }

  // 1 / (x + y) and 1 / (x - y), fully reduced.
  const Vec* inverses(size_t x, size_t y) const { return &inverses_[2 * (x * axes_ + y)]; }

  // (x + y)^exponent, or (x - y)^exponent if `unlike`.
  Vec power(size_t x, size_t y, int unlike, uint64_t exponent) const {
    const Vec* powers = &powers_[(2 * (x * axes_ + y) + unlike) * (kTabulatedPowers + 1)];
    if (exponent <= kTabulatedPowers) return powers[exponent];
    return field.mul(powers[exponent % kTabulatedPowers],
                     field.power(powers[kTabulatedPowers], exponent / kTabulatedPowers));
  }

  // The weights, then the divisors, are numbered as `Factors` numbers them.
  const Vec& weight(size_t index) const { return weights_[index]; }
  const Vec& divisor(size_t index) const { return divisors_[index]; }

  // a * x + b * y, fully reduced, for x and y that are. Fifteen times p/2 + 1 is below 2^52.
  Vec combine(int64_t a, Vec x, int64_t b, Vec y) const {
    if (std::abs(a) + std::abs(b) <= 15) return field.reduce(mul_add(splat(a), x, splat(b) * y));
    return field.reduce(field.mul(field.reduce(splat(a)), x) +
                        field.mul(field.reduce(splat(b)), y));
  }

 private:
  void add_powers(std::vector<Vec>& table, Vec base, size_t count) const {
    table.push_back(splat(1));
    for (size_t i = 1; i < count; ++i) table.push_back(field.mul(table.back(), base));
  }

  // With one inversion, of the product.
  void invert_all(std::vector<Vec>& table) const {
    std::vector<Vec> before{splat(1)};
    for (const Vec& x : table) before.push_back(field.mul(before.back(), x));
    if (any_zero(before.back())) throw std::invalid_argument("a divisor vanishes modulo a prime");
    Vec inverse = field.inverse(before.back());
    for (size_t i = table.size(); i-- > 0;) {
      const Vec x = table[i];
      table[i] = field.reduce(field.mul(inverse, before[i]));
      inverse = field.mul(inverse, x);
    }
  }

  size_t axes_, counts_;
  std::vector<Vec> weights_, powers_, inverses_, divisors_;
};
