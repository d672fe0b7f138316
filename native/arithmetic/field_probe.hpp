// Exposes one lane of Field, the modular arithmetic of common/lanes.hpp, so that tests can compare
// it with Python's integers.

inline std::array<int64_t, 3> probe_field(int64_t a, int64_t b, int64_t wide, int64_t prime) {
  const Field field = field_of(splat(prime));
  return {static_cast<int64_t>(field.mul(splat(a), splat(b)).raw[0]),
          static_cast<int64_t>(field.inverse(splat(a)).raw[0]),
          static_cast<int64_t>(field.reduce(splat(wide)).raw[0])};
}
