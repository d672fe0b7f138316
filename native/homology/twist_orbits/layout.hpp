// A graph and its automorphisms, laid out for the search. homology/orbit_search.py defines slots
// and bundles.
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

using Images = std::vector<int>;

struct Layout {
  struct Bundle {
    int a, b, rank;  // a <= b; it is the rank-th bundle between them
    int slot, size;
  };
  // A bundle as seen from one of its ends.
  struct View {
    int slot;
    int sign;  // -1 from its later end
  };
  int n;
  int64_t t;
  bool antisymmetric;
  std::vector<Bundle> bundles;
  std::vector<int> bundle_of;     // by slot
  std::vector<int> first_bundle;  // by vertex b, and one more
  std::vector<View> views;
  std::vector<int> first_view;  // by a * n + b
  // For vertex v, one automorphism per image of v, among those that fix all earlier vertices.
  // The identity is left out.
  std::vector<std::vector<Images>> cosets;

  // `sizes` has (a, b, size), ordered by b and then a. `seen` has (a, b, rank, slot), sorted.
  Layout(int n, int64_t t, bool antisymmetric, const std::vector<std::array<int, 3>>& sizes,
         const std::vector<std::array<int, 4>>& seen, std::vector<std::vector<Images>> cosets)
      : n(n),
        t(t),
        antisymmetric(antisymmetric),
        first_bundle(n + 1),
        first_view(size_t(n) * n),
        cosets(std::move(cosets)) {
    for (const auto& [a, b, size] : sizes) {
      const bool again = !bundles.empty() && bundles.back().a == a && bundles.back().b == b;
      bundle_of.insert(bundle_of.end(), size, bundles.size());
      bundles.push_back(
          {a, b, again ? bundles.back().rank + 1 : 0, int(bundle_of.size()) - size, size});
      ++first_bundle.at(b + 1);
    }
    std::partial_sum(first_bundle.begin(), first_bundle.end(), first_bundle.begin());
    for (const auto& [a, b, rank, slot] : seen) {
      if (rank == 0) first_view.at(size_t(a) * n + b) = views.size();
      views.push_back({slot, a > b ? -1 : 1});
    }
    this->cosets.resize(n);
  }

  // The bundle on which switching at v can always bring a 0, or null if v starts a component.
  const Bundle* anchor(int v) const {
    if (first_bundle[v] == first_bundle[v + 1]) return nullptr;
    const Bundle* bundle = &bundles[first_bundle[v]];
    return bundle->a < v ? bundle : nullptr;
  }
};
