// One run of the particle filter. A sweep says what the removal of a vertex does to one particle.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/halt.hpp"
#include "common/random.hpp"
#include "touring/particles/schedule.hpp"

inline bool is_uneven(double sum, double squares, size_t count) {
  return sum * sum < 0.7 * count * squares;
}

// Systematic resampling, in place. The weights have mean 1.
inline void resample(std::vector<Cell>& particles, std::vector<double>& weights, Random& random) {
  const size_t cells = particles.size() / weights.size();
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

// The net flow through each front of a ring stays the same until the fronts meet. So a flow that
// is poor in one long part of the graph would die out, though a later part may favour it as much.
// Here a share of the particles is spread evenly over the flows, and their weights make up for it.
// A particle's last cell is a hash of its latest flows.
inline void resample_by_flow(std::vector<Cell>& particles, std::vector<double>& weights,
                             Random& random) {
  constexpr size_t kFlows = 64;
  constexpr double kEvenShare = 0.5, kLeastWeight = 1e-200;
  const size_t count = weights.size(), cells = particles.size() / count;
  const auto flow = [&](size_t i) { return particles[(i + 1) * cells - 1] % kFlows; };
  double totals[kFlows] = {}, favours[kFlows], squares = 0;
  for (size_t i = 0; i < count; ++i) totals[flow(i)] += weights[i];
  const auto is_alive = [](double total) { return total > kLeastWeight; };
  const double even = kEvenShare * count / std::count_if(totals, totals + kFlows, is_alive);
  for (size_t k = 0; k < kFlows; ++k)
    favours[k] = 1 - kEvenShare + (is_alive(totals[k]) ? even / totals[k] : 0);
  for (size_t i = 0; i < count; ++i)
    weights[i] *= favours[flow(i)], squares += weights[i] * weights[i];
  if (is_uneven(count, squares, count)) resample(particles, weights, random);
  for (size_t i = 0; i < count; ++i) weights[i] /= favours[flow(i)];
}

// The logarithm of an unbiased estimate of the product of a particle's weights.
template <class Sweep>
double run(const Sweep& sweep, size_t count, Random random, const Halt& halt) {
  const size_t cells = sweep.particle_cells(), steps = sweep.steps();
  std::vector<Cell> particles(count * cells);
  typename Sweep::Scratch scratch = sweep.scratch();
  Crossings &now = scratch.crossings, next(sweep.cells);
  std::vector<double> weights(count, 1);
  double log_chance = 0;
  bool by_flow = false;
  for (size_t first = 0; first < steps; first += sweep.stretch) {
    const size_t last = std::min(steps, first + sweep.stretch);
    for (size_t v = first; v < last; ++v) sweep.prepare(v, scratch);
    // A weight includes the particle's worth under the coming outlook, and at either end of the
    // sweep there is none. The worths cancel, so they steer the resampling and add no bias.
    now.follow(first > 0 ? sweep.outlook_from(first) : nullptr);
    next.follow(last < steps ? sweep.outlook_from(last) : nullptr);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; ++i) {
      halt.check();
      Cell* particle = &particles[i * cells];
      if (now.active() && weights[i] > 0) now.count(particle), weights[i] /= now.worth();
      for (size_t v = first; v < last && weights[i] > 0; ++v)
        weights[i] *= sweep.remove(v, particle, scratch, random);
      if (next.active() && weights[i] > 0) {
        next.count(particle), weights[i] *= next.worth();
        sweep.note_flow(particle, next);
      }
      sum += weights[i], squares += weights[i] * weights[i];
    }
    // Weights so far apart that they overflow tell nothing either.
    if (sum == 0 || !std::isfinite(squares)) return -INFINITY;
    log_chance += std::log(sum / count);
    for (double& weight : weights) weight *= count / sum;
    if (by_flow |= next.active() && sweep.has_flows())
      resample_by_flow(particles, weights, random);
    else if (is_uneven(sum, squares, count))
      resample(particles, weights, random);
  }
  return log_chance + sweep.log_scale(scratch);
}
