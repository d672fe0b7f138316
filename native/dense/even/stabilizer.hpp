// A group of permutations of the cells (the classes of twins), listed in lexicographic order.
//
// A column gives each cell a number: how many of its vertices lie on one axis. Of the columns that
// the group maps to each other, the greatest stands for all.
#pragma once

#include <numeric>

#include "dense/even/layout.hpp"

using CellMap = std::vector<uint8_t>;

class Stabilizer {
 public:
  Stabilizer() = default;

  // All products of one map from each level of a chain of stabilizers. A level leaves out its
  // identity.
  Stabilizer(const Layout& layout, const std::vector<std::vector<CellMap>>& levels)
      : cells_(layout.cells.size()) {
    std::vector<CellMap> products(1, CellMap(cells_));
    std::iota(products[0].begin(), products[0].end(), 0);
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
      const size_t below = products.size();
      for (const CellMap& map : *level) {
        require_automorphism(layout, map);
        for (size_t i = 0; i < below; ++i) {
          CellMap product = products[i];
          for (uint8_t& image : product) image = map[image];
          products.push_back(std::move(product));
        }
      }
    }
    std::sort(products.begin(), products.end());
    for (const CellMap& map : products) maps_.insert(maps_.end(), map.begin(), map.end());
    measure();
  }

  uint32_t order() const { return order_; }

  // A column that is greatest stays so when its last entries are set to 0. So the start of a column
  // can be tested before its end is chosen.
  bool is_greatest(const uint32_t* column, size_t last_nonzero) const {
    return order_ == 1 || scan(column, last_nonzero, [](const uint8_t*) {});
  }

  // The maps that keep the column, which may be put in `spare`. Null if it is not the greatest.
  const Stabilizer* keeping(const uint32_t* column, Stabilizer& spare) const {
    if (order_ == 1) return this;
    spare.cells_ = cells_;
    spare.maps_.clear();
    auto keep = [&](const uint8_t* map) {
      spare.maps_.insert(spare.maps_.end(), map, map + cells_);
    };
    if (!scan(column, cells_ - 1, keep)) return nullptr;
    spare.measure();
    return &spare;
  }

 private:
  // Maps that agree up to the cell which settles a comparison are skipped together.
  template <class Keep>
  bool scan(const uint32_t* column, size_t last, Keep keep) const {
    for (uint32_t index = 0, cell = 0; index < order_; cell = agreed_[index]) {
      const uint8_t* map = &maps_[index * cells_];
      while (cell < last && column[map[cell]] == column[cell]) ++cell;
      if (column[map[cell]] > column[cell]) return false;
      if (column[map[cell]] == column[cell]) keep(map);
      index += alike_[cell];
    }
    return true;
  }

  void measure() {
    order_ = maps_.size() / cells_;
    uint32_t fixing = order_;
    for (size_t cell = 0; cell < cells_; ++cell) {
      uint32_t still = 1;
      while (still < fixing && maps_[still * cells_ + cell] == cell) ++still;
      alike_[cell] = fixing = still;
    }
    agreed_.assign(order_ + 1, 0);
    for (uint32_t index = 1; index < order_; ++index) {
      const uint8_t* map = &maps_[index * cells_];
      agreed_[index] = std::mismatch(map - cells_, map, map).second - map;
    }
  }

  static void require_automorphism(const Layout& layout, const CellMap& map) {
    CellSet images = 0;
    for (size_t c = 0; c < layout.cells.size(); ++c) {
      const Cell &cell = layout.cells[c], &image = layout.cells.at(map.at(c));
      const bool follows = layout.followers & only(c);
      bool kept = cell.members == image.members && cell.rule == image.rule;
      kept &= !(images & only(map[c])) && (!follows || map[c] == map[c - 1] + 1);
      kept &= follows == bool(layout.followers & only(map[c]));
      for (size_t d = 0; d <= c; ++d) kept &= layout.edges[c][d] == layout.edges[map[c]][map[d]];
      if (!kept) throw std::invalid_argument("a map of the cells is no automorphism");
      images |= only(map[c]);
    }
  }

  size_t cells_ = 0;
  uint32_t order_ = 1;
  std::vector<uint8_t> maps_;
  std::vector<uint8_t> agreed_;  // the cells on which each map begins like the one before it
  // The maps that agree on all cells up to this one lie together, in runs of this length.
  uint32_t alike_[kMostCells];
};
