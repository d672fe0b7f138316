// A particle filter for the chance that random pairings at the vertices make one cycle.
// See touring/particles.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "common/halt.hpp"
#include "common/random.hpp"

namespace nb = nanobind;

namespace {

// A particle is an array of cells. A cut edge's cell names the cut edge at the other end of its
// path, and a boundary vertex's cell counts its ends that are not yet part of a loop.
using Cell = uint32_t;
constexpr Cell kUnset = UINT32_MAX;

// Vertices between two chances to resample. A cell is not reused within such a stretch.
constexpr size_t kStretch = 6;

struct Removal {
  Cell own;
  std::vector<Cell> arriving;
  std::vector<std::pair<Cell, Cell>> leaving;    // a cut edge, and its vertex
  std::vector<std::pair<Cell, Cell>> appearing;  // a vertex, and its degree
};

class Sweep {
 public:
  // For a connected loopless graph whose vertices are numbered in the order of their removal.
  Sweep(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends) : removals_(n) {
    std::vector<std::vector<uint32_t>> later(n);
    std::vector<Cell> degrees(n), vertex_cells(n, kUnset), free, freed;
    for (const auto& [u, v] : ends) {
      if (u == v) throw std::invalid_argument("a loop");
      ++degrees.at(u), ++degrees.at(v);
      later[std::min(u, v)].push_back(std::max(u, v));
    }
    auto allocate = [&] {
      if (free.empty()) return cells++;
      const Cell cell = free.back();
      free.pop_back();
      return cell;
    };
    for (uint32_t v = 0; v < n; ++v) {
      if (v % kStretch == 0) {
        free.insert(free.end(), freed.begin(), freed.end());
        freed.clear();
      }
      Removal& removal = removals_[v];
      for (uint32_t w : later[v]) {
        if (vertex_cells[w] == kUnset)
          removal.appearing.push_back({vertex_cells[w] = allocate(), degrees[w]});
        removal.leaving.push_back({allocate(), vertex_cells[w]});
        removals_[w].arriving.push_back(removal.leaving.back().first);
      }
      removal.own = vertex_cells[v];
      freed.insert(freed.end(), removal.arriving.begin(), removal.arriving.end());
      if (removal.own != kUnset) freed.push_back(removal.own);
      most_ends_ = std::max(most_ends_, degrees[v]);
    }
    // With r ends left, the pairings that make one cycle are (r - 2) / (r - 1) as likely after
    // two of them are joined into a loop.
    for (Cell r = 0; r <= most_ends_; ++r) survival_.push_back(r > 2 ? (r - 2.0) / (r - 1) : 0);
  }

  Cell cells = 0;

  // The logarithm of an unbiased estimate.
  double run(size_t count, Random random, const Halt& halt) const {
    std::vector<Cell> particles(count * cells), owner(cells), ends(most_ends_);
    std::vector<double> weights(count, 1);
    double log_chance = 0;
    const size_t steps = removals_.size() - 1;
    for (size_t first = 0; first < steps; first += kStretch) {
      const size_t last = std::min(steps, first + kStretch);
      for (size_t v = first; v < last; ++v)
        for (const auto& [cell, vertex] : removals_[v].leaving) owner[cell] = vertex;
      double sum = 0, squares = 0;
      for (size_t i = 0; i < count; ++i) {
        halt.check();
        for (size_t v = first; v < last && weights[i] > 0; ++v)
          weights[i] *= remove(v, &particles[i * cells], owner.data(), ends.data(), random);
        sum += weights[i], squares += weights[i] * weights[i];
      }
      if (sum == 0) return -INFINITY;
      log_chance += std::log(sum / count);
      for (double& weight : weights) weight *= count / sum;
      if (sum * sum < 0.7 * count * squares) resample(particles, weights, random);
    }
    return log_chance;
  }

 private:
  // Pairs the ends at one vertex, each in proportion to its chance of survival, and returns the
  // weight that makes up for that preference.
  double remove(size_t v, Cell* particle, const Cell* owner, Cell* ends, Random& random) const {
    const Removal& removal = removals_[v];
    for (const auto& [cell, degree] : removal.appearing) particle[cell] = degree;
    uint32_t left = 0;
    for (Cell cell : removal.arriving) {
      ends[left] = particle[cell];
      left += owner[particle[cell]] != removal.own;
    }
    for (const auto& leaving : removal.leaving) ends[left++] = leaving.first;
    double weight = 1;
    for (; left > 0; --left) {
      const Cell end = ends[--left], vertex = owner[end];
      // The very last pair closes the cycle, which is no failure.
      const double survival =
          v + 2 == removals_.size() && particle[vertex] == 2 ? 1 : survival_[particle[vertex]];
      uint32_t loops = 0;
      for (uint32_t i = 0; i < left; ++i) loops += owner[ends[i]] == vertex;
      if (loops) weight *= 1 - (1 - survival) * loops / left;
      if (loops == left && survival == 0) return 0;
      uint32_t choice;
      do choice = left > 1 ? random.below(left) : 0;
      while (loops && loops < left && owner[ends[choice]] == vertex && random.unit() >= survival);
      const Cell partner = ends[choice];
      ends[choice] = ends[left - 1];
      particle[end] = partner, particle[partner] = end;
      if (owner[partner] == vertex) particle[vertex] -= 2;
    }
    return weight;
  }

  // Systematic resampling, in place. The weights have mean 1.
  void resample(std::vector<Cell>& particles, std::vector<double>& weights, Random& random) const {
    std::vector<size_t> dead, extra;
    double position = random.unit();
    for (size_t i = 0; i < weights.size(); ++i) {
      const auto copies = static_cast<size_t>(position += weights[i]);
      position -= copies;
      if (copies == 0)
        dead.push_back(i);
      else
        extra.insert(extra.end(), copies - 1, i);
      weights[i] = copies > 0;
    }
    for (size_t i = 0; i < std::min(dead.size(), extra.size()); ++i) {
      std::copy_n(&particles[extra[i] * cells], cells, &particles[dead[i] * cells]);
      weights[dead[i]] = 1;
    }
  }

  std::vector<Removal> removals_;
  std::vector<double> survival_;
  Cell most_ends_ = 0;
};

}  // namespace

NB_MODULE(particles, m) {
  nb::class_<Sweep>(m, "Sweep")
      .def(nb::init<uint32_t, const std::vector<std::pair<uint32_t, uint32_t>>&>())
      .def_ro("cells", &Sweep::cells)
      .def("run", [](const Sweep& self, size_t count, Random::Seed seed, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return self.run(count, Random(seed), halt);
      });
}
