// The time of a step between ranked tables. The constants are fitted to measurements.
#pragma once

#include "elimination/orders/model.hpp"
#include "elimination/ranked/limits.hpp"

struct RankedCost {
  double streams = 0;  // 0 if the step cannot be ranked
  // Seconds to join the smaller tables, list the streams, walk the output, and add up one lane.
  double smaller = 0, listing = 0, walking = 0, per_lane = 0;

  RankedCost() = default;

  // The input has so many `pieces`, and each is read as `fanout` streams.
  RankedCost(double inputs, double pieces, double fanout, double outputs, double join_seconds) {
    pieces = std::min(pieces, inputs);
    if (pieces * fanout > kMostStreams || std::max(inputs, outputs) > kMostStates) return;
    streams = pieces * fanout;
    const double additions = inputs * fanout, piece = inputs / pieces;
    // A stream that leaves few of the paths free is scattered thinly over the leaves.
    const double spread = std::min(1.0, kLogLeaf / std::log(outputs + 1));
    const double visits = additions / std::pow(piece, spread);
    smaller = join_seconds;
    listing = 2e-4 + 1.5e-6 * streams;
    walking = 6e-8 * visits + 3e-10 * additions;
    per_lane = 2e-8 * streams + 1.3e-10 * additions + 2.5e-10 * outputs;
  }

  // For counts up to exp(log_ways), in one pass.
  double seconds(double log_ways) const {
    return streams ? smaller + listing + walking + per_lane * (1.5 + log_ways / 21.5) : HUGE_VAL;
  }

 private:
  static constexpr double kMostStreams = 1e6, kMostStates = 1e15, kLogLeaf = 8.3;
};
