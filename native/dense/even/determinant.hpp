// Determinants of symmetric matrices, without division. Several matrices are taken side by side,
// since one small matrix has too few independent products to keep the processor busy.

template <int N>
struct Pack {
  Vec at[N];
};

template <int N>
inline Pack<N> mul(const Field& field, const Pack<N>& a, const Pack<N>& b) {
  Pack<N> result;
  for (int u = 0; u < N; ++u) result.at[u] = field.mul(a.at[u], b.at[u]);
  return result;
}

template <int N>
struct Fractions {
  Pack<N> top, bottom;
};

// The lower triangle, row by row.
inline size_t row_start(size_t row) { return row * (row + 1) / 2; }

// Makes pivot k of one matrix nonzero in every lane, by adding or subtracting a row and its column.
// Where none helps the row is 0, and then the first column is cleared to keep the determinant 0.
template <int N>
__attribute__((noinline)) void repair_pivot(const Field field, Pack<N>* matrix, int u, size_t k) {
  auto entry = [&](size_t i, size_t j) -> Vec& {
    return matrix[row_start(std::max(i, j)) + std::min(i, j)].at[u];
  };
  Vec& pivot = entry(k, k) = field.reduce(entry(k, k));
  const Raw zero{}, one = splat(1).raw;
  for (size_t i = 0; i < k && any_zero(pivot); ++i) {
    const Vec own = field.reduce(entry(i, i)), twice = field.reduce(entry(k, i)) * splat(2);
    const Raw added = field.reduce(own + twice).raw, taken = field.reduce(own - twice).raw;
    const Vec times{pivot.raw != 0 ? zero : added != 0 ? one : taken != 0 ? -one : zero};
    pivot = field.reduce(pivot + times * (twice + times * own));
    for (size_t j = 0; j < k; ++j) entry(k, j) = field.reduce(entry(k, j) + times * entry(i, j));
  }
  if (!any_zero(pivot)) return;
  for (size_t i = 0; i < k; ++i) entry(i, 0).raw = pivot.raw != 0 ? entry(i, 0).raw : zero;
  pivot.raw = pivot.raw != 0 ? pivot.raw : one;
}

// The entries may be as large as 2p. Pivots that are 0 are common, since the values are few.
template <int N>
inline Fractions<N> determinant(const Field field, Pack<N>* matrix, size_t size) {
  Pack<N> pivots, bottom;
  for (int u = 0; u < N; ++u) pivots.at[u] = bottom.at[u] = splat(1);
  if (size == 0) return {pivots, bottom};
  for (size_t k = size - 1; k > 0; --k) {
    const Pack<N>* last = matrix + row_start(k);
    // Each row above is multiplied by the pivot, so the bottom gains pivot^(k - 1).
    for (int u = 0; k > 1 && u < N; ++u) {
      const bool first = k == size - 1;
      Vec product = first ? field.reduce(last[k].at[u]) : field.mul(pivots.at[u], last[k].at[u]);
      if (__builtin_expect(any_zero(product), false)) {
        repair_pivot(field, matrix, u, k);
        product = field.mul(pivots.at[u], last[k].at[u]);
      }
      pivots.at[u] = product;
      bottom.at[u] = first ? product : field.mul(bottom.at[u], product);
    }
    const Pack<N> pivot = last[k];
    for (size_t i = k; i-- > 0;) {
      Pack<N>* row = matrix + row_start(i);
      const Pack<N> lead = last[i];
      for (size_t j = i + 1; j-- > 0;)
        for (int u = 0; u < N; ++u)
          row[j].at[u].raw =
              (field.mul(row[j].at[u], pivot.at[u]) - field.mul(lead.at[u], last[j].at[u])).raw;
    }
  }
  return {matrix[0], bottom};
}
