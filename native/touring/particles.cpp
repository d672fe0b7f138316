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
#include "touring/particles/schedule.hpp"

namespace nb = nanobind;

namespace {

class Sweep : public Schedule {
 public:
  Sweep(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends) : Schedule(n, ends) {
    // With r ends left, the pairings that make one cycle are (r - 2) / (r - 1) as likely after
    // two of them are joined into a loop.
    for (Cell r = 0; r <= most_ends_; ++r) survival_.push_back(r > 2 ? (r - 2.0) / (r - 1) : 0);
  }

  // The logarithm of an unbiased estimate.
  double run(size_t count, Random random, const Halt& halt) const {
    std::vector<Cell> particles(count * cells);
    Scratch scratch{std::vector<Cell>(cells), std::vector<Cell>(most_ends_),
                    std::vector<double>(most_ends_), Crossings(cells)};
    Crossings &now = scratch.crossings, next(cells);
    std::vector<double> weights(count, 1);
    double log_chance = 0;
    const size_t steps = removals_.size() - 1;
    for (size_t first = 0; first < steps; first += kStretch) {
      const size_t last = std::min(steps, first + kStretch);
      for (size_t v = first; v < last; ++v)
        for (const auto& [cell, vertex] : removals_[v].leaving) scratch.owner[cell] = vertex;
      // A weight includes the particle's worth under the coming outlook, and at either end of the
      // sweep there is none. The worths cancel, so they steer the resampling and add no bias.
      const bool guided = !outlooks_.empty();
      now.follow(guided && first > 0 ? &outlooks_[first / kStretch] : nullptr);
      next.follow(guided && last < steps ? &outlooks_[last / kStretch] : nullptr);
      double sum = 0, squares = 0;
      for (size_t i = 0; i < count; ++i) {
        halt.check();
        Cell* particle = &particles[i * cells];
        if (now.active() && weights[i] > 0) now.count(particle), weights[i] /= now.worth();
        for (size_t v = first; v < last && weights[i] > 0; ++v)
          weights[i] *= remove(v, particle, scratch, random);
        if (next.active() && weights[i] > 0) next.count(particle), weights[i] *= next.worth();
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
  struct Scratch {
    std::vector<Cell> owner;  // the vertex of each cut edge
    std::vector<Cell> ends;   // the far ends of the paths at the vertex that is being removed
    std::vector<double> odds;
    Crossings crossings;
  };

  // The factor for one more loop at `vertex`. The very last pair closes the cycle, which is no
  // failure.
  double loop_survival(size_t v, const Cell* particle, Cell vertex) const {
    return v + 2 == removals_.size() && particle[vertex] == 2 ? 1 : survival_[particle[vertex]];
  }

  // Pairs the ends at one vertex, each in proportion to its chance of survival, and returns the
  // weight that makes up for that preference.
  double remove(size_t v, Cell* particle, Scratch& scratch, Random& random) const {
    const Removal& removal = removals_[v];
    const Cell* owner = scratch.owner.data();
    Cell* ends = scratch.ends.data();
    for (const auto& [cell, degree] : removal.appearing) particle[cell] = degree;
    uint32_t left = 0;
    for (Cell cell : removal.arriving) {
      ends[left] = particle[cell];
      left += owner[particle[cell]] != removal.own;
    }
    for (const auto& leaving : removal.leaving) ends[left++] = leaving.first;
    double weight = 1;
    if (scratch.crossings.active()) weight = pair_crossings(v, particle, left, scratch, random);
    if (weight == 0) return 0;
    for (; left > 0; --left) {
      const Cell end = ends[--left], vertex = owner[end];
      const double survival = loop_survival(v, particle, vertex);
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

  // Pairs the paths that come from other fronts, while two of them could still meet. A partner's
  // odds also include the worth that the particle would be left with.
  double pair_crossings(size_t v, Cell* particle, uint32_t& left, Scratch& scratch,
                        Random& random) const {
    auto& [owner, ends, odds, crossings] = scratch;
    const Front home = crossings.home(v % kStretch);
    // The ends from `local` on belong to other fronts.
    uint32_t local = left;
    for (uint32_t i = left; i-- > 0;)
      if (crossings.side(ends[i]) != home) std::swap(ends[i], ends[--local]);
    double weight = 1;
    for (; left >= local + 2; --left) {
      const Cell end = ends[--left], vertex = owner[end];
      const Front from = crossings.side(end);
      const double survival = loop_survival(v, particle, vertex), worth = crossings.worth();
      double total = local;
      for (uint32_t i = local; i < left; ++i) {
        odds[i] = crossings.worth_if_joined(home, from, crossings.side(ends[i])) / worth;
        total += odds[i] * (owner[ends[i]] == vertex ? survival : 1);
      }
      if (total == 0) return 0;
      weight *= total / left;
      double drawn = random.unit() * total - local;
      uint32_t choice = 0;
      if (drawn < 0) {
        std::swap(ends[random.below(local)], ends[local - 1]);
        choice = --local;
      } else {
        for (uint32_t i = local; i < left && drawn >= 0; ++i) {
          const double chance = odds[i] * (owner[ends[i]] == vertex ? survival : 1);
          if (chance > 0) choice = i, drawn -= chance;
        }
        weight /= odds[choice];
        crossings.join(home, from, crossings.side(ends[choice]));
      }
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

  std::vector<double> survival_;
};

}  // namespace

NB_MODULE(particles, m) {
  nb::class_<Sweep>(m, "Sweep")
      .def(nb::init<uint32_t, const std::vector<std::pair<uint32_t, uint32_t>>&>())
      .def_ro("cells", &Sweep::cells)
      .def_ro("most_terminals", &Sweep::most_terminals)
      .def_ro("network_work", &Sweep::network_work)
      .def_ro("outlook_work", &Sweep::outlook_work)
      .def("look_ahead",
           [](Sweep& self, nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             return self.look_ahead(halt);
           })
      .def("run", [](const Sweep& self, size_t count, Random::Seed seed, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return self.run(count, Random(seed), halt);
      });
}
