// The dense sum at values of which no two are opposite. See engines/dense/odd/.
// A lane is a prime with its own table of values, so all lanes share one enumeration.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "common/halt.hpp"
#include "dense/odd/assignments.hpp"
#include "dense/table_cache.hpp"

namespace nb = nanobind;

constexpr uint64_t kMostTabulatedPairs = 128;

// A first assignment, and how many to take from there.
using Run = std::pair<std::vector<uint32_t>, uint64_t>;

// Where the bonds between the values of two families are tabulated.
struct Block {
  uint32_t rows, columns;  // the families
  uint32_t edges;          // between a vertex of each
  uint32_t width, depth;
  size_t first;
};

struct Problem {
  std::vector<Family> families;
  bool rotate, reflect;
  std::vector<int64_t> primes;               // by lane
  std::vector<std::vector<int64_t>> values;  // by lane, then by family and exponent
  std::vector<size_t> first_site{0}, first_tally{0};
  size_t most_groups = 0;
  std::vector<Block> blocks;
  TableCache tables;

  // A link is (family, family no later than it, edges). A family's link to itself is between
  // its classes.
  Problem(const std::vector<std::array<uint32_t, 5>>& shapes,
          const std::vector<std::array<uint32_t, 3>>& links, bool rotate, bool reflect,
          std::vector<int64_t> primes, std::vector<std::vector<int64_t>> values)
      : rotate(rotate),
        reflect(reflect),
        primes(std::move(primes)),
        values(std::move(values)),
        index_(shapes.size() * (shapes.size() + 1), -1) {
    for (const auto& [members, classes, order, inner, drop] : shapes) {
      families.push_back({members, classes, order, inner, drop});
      first_site.push_back(first_site.back() + order);
      first_tally.push_back(first_tally.back() + size_t{order} * members);
      most_groups += size_t{classes} * std::min(members, order);
    }
    for (const auto& [f, g, edges] : links) add_block(f, g, false, edges);
    for (uint32_t f = 0; f < families.size(); ++f)
      if (families[f].inner) add_block(f, f, true, families[f].inner);
  }

  const Block* block_between(uint32_t f, uint32_t g, bool same_class) const {
    const int index = index_[place(f, g, same_class)];
    return index < 0 ? nullptr : &blocks[index];
  }

 private:
  size_t place(uint32_t f, uint32_t g, bool same_class) const {
    return f * (families.size() + 1) + g + (f == g && same_class);
  }

  void add_block(uint32_t f, uint32_t g, bool same_class, uint32_t edges) {
    if (g > f) throw std::invalid_argument("a link names the later family first");
    const uint64_t pairs = uint64_t{families.at(f).members} * families[g].members;
    const uint32_t depth = std::min(pairs, kMostTabulatedPairs);
    index_[place(f, g, same_class)] = blocks.size();
    blocks.push_back({f, g, edges, families[g].order, depth, bonds_});
    bonds_ += size_t{families[f].order} * families[g].order * depth;
  }

  std::vector<int> index_;
  size_t bonds_ = 0;
};

#define KERNEL "dense/odd/term_sum.hpp"
#include "common/each_target.hpp"

NB_MODULE(odd_terms, m) {
  m.attr("MOST_TABULATED_PAIRS") = kMostTabulatedPairs;
  nb::class_<Problem>(m, "Problem")
      .def(nb::init<const std::vector<std::array<uint32_t, 5>>&,
                    const std::vector<std::array<uint32_t, 3>>&, bool, bool, std::vector<int64_t>,
                    std::vector<std::vector<int64_t>>>())
      .def("sum_terms",
           [](Problem& self, const std::vector<Run>& runs, int level, nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             return DISPATCH(level, sum_terms(self, runs, halt));
           });
}
