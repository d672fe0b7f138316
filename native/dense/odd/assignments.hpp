// The ways to give each vertex a root of unity, up to interchanging twins and twin classes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

// `classes` interchangeable classes of `members` twins. Each vertex takes one of `order` values.
struct Family {
  uint32_t members, classes, order;
  uint32_t inner;  // edges between two twins
  uint32_t drop;   // each vertex brings the factor w^-drop
};

// How many members of each class take each value. Within a family the classes are kept in
// descending order, and the first family changes fastest.
class Assignment {
 public:
  Assignment(const std::vector<Family>& families, std::vector<uint32_t> tallies)
      : families_(families), tallies_(std::move(tallies)), totals_(2 * families.at(0).order) {
    size_t at = 0;
    for (const Family& family : families)
      for (uint32_t c = 0; c < family.classes; ++c) {
        uint64_t members = 0;
        for (uint32_t a = 0; a < family.order; ++a, ++at) {
          members += tallies_.at(at);
          if (&family == &families[0]) totals_[a] += tallies_[at];
        }
        if (members != family.members) throw std::invalid_argument("a tally has the wrong sum");
      }
  }

  const uint32_t* tallies() const { return tallies_.data(); }

  void advance() {
    uint32_t* first = tallies_.data();
    for (const Family& family : families_) {
      if (advance_family(family, first)) return;
      first += family.classes * family.order;
    }
  }

  // The size of the orbit of the first family's totals under rotation and reflection of the
  // values, if these totals are the greatest in it, and otherwise 0.
  uint32_t orbit_size(bool rotate, bool reflect) {
    const uint32_t q = families_[0].order, shifts = rotate ? q : 1;
    uint32_t* totals = totals_.data();
    for (uint32_t shift = 1; shift < shifts; ++shift)
      if (totals[shift] > totals[0]) return 0;
    std::copy_n(totals, q, totals + q);
    uint32_t fixing = 0;
    for (uint32_t shift = 0; shift < shifts; ++shift)
      for (int way = 0; way <= reflect && totals[shift] == totals[0]; ++way) {
        auto image = [&](uint32_t a) { return totals[way ? q + shift - a : shift + a]; };
        uint32_t a = 1;
        while (a < q && image(a) == totals[a]) ++a;
        if (a < q && image(a) > totals[a]) return 0;
        fixing += a == q;
      }
    return shifts * (1 + reflect) / fixing;
  }

 private:
  // Returns false on wrapping around to the start.
  bool advance_family(const Family& family, uint32_t* first) {
    const uint32_t q = family.order;
    auto set = [&](uint32_t* tally, uint32_t a, uint32_t value) {
      if (first == tallies_.data()) totals_[a] += value - tally[a];
      tally[a] = value;
    };
    uint32_t c = family.classes;
    while (c > 0 && first[c * q - 1] == family.members) --c;
    uint32_t* tally = first + (c ? c - 1 : 0) * q;
    if (c == 0) {
      set(tally, q - 1, 0);
      set(tally, 0, family.members);
    } else {
      uint32_t a = q - 2;
      while (tally[a] == 0) --a;
      const uint32_t last = tally[q - 1];
      set(tally, a, tally[a] - 1);
      set(tally, q - 1, 0);
      set(tally, a + 1, last + 1);
    }
    for (uint32_t* later = tally + q; later < first + family.classes * q; later += q)
      for (uint32_t a = 0; a < q; ++a) set(later, a, tally[a]);
    return c > 0;
  }

  const std::vector<Family>& families_;
  std::vector<uint32_t> tallies_, totals_;
};
