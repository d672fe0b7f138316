// The time of a step between ranked tables. The constants are fitted to measurements.
#pragma once

#include "elimination/orders/model.hpp"
#include "elimination/ranked/limits.hpp"

// Where the two kinds of table are predicted alike, hashed ones are the quicker on several threads.
// So a choice between them counts a ranked step this many times.
constexpr double kRankedHandicap = 4.0 / 3;

struct RankedCost {
  double streams = 0;  // 0 if the step cannot be ranked
  // Seconds to join the smaller tables, list the streams, walk the output, and add up one lane.
  double smaller = 0, listing = 0, walking = 0, per_lane = 0;

  RankedCost() = default;

  // The input has so many `pieces`, and each is read as `fanout` streams. `ends` is the mean degree
  // on the output's boundary.
  RankedCost(double inputs, double pieces, double fanout, double outputs, double ends,
             double join_seconds) {
    pieces = std::min(pieces, inputs);
    if (pieces * fanout > kMostStreams || std::max(inputs, outputs) > kMostStates) return;
    streams = pieces * fanout;
    const double additions = inputs * fanout, piece = inputs / pieces;
    // A stream that leaves few of the paths free is scattered thinly over the leaves.
    const double spread = std::min(1.0, kLogLeaf / std::log(outputs + 1));
    const double visits = additions / std::pow(piece, spread);
    smaller = join_seconds;
    // The more ends the vertices have, the more kinds of leaf there are, each with its own maps.
    const double mapping = 1.95e-6 * std::pow(visits, 0.8) * std::pow(std::min(ends, 3.0), 3.25);
    // Every thread builds the commonest maps for itself, which is as good as not sharing that work.
    listing = 4.5e-4 + 1.5e-6 * streams + std::min(mapping, 1.2e-2);
    walking = 3.3e-7 * visits + 1.5e-10 * additions + mapping;
    per_lane = 3e-8 * streams + 1.5e-10 * additions + 1.05e-9 * outputs;
  }

  // Weights make counts of many lanes, which leave the caches. Each new lane is derived from all
  // the others.
  void add_widening(double outputs, double log_weight, double log_gain) {
    const double lanes = log_weight / 21.5, gained = log_gain / 21.5;
    listing += 7.5e-9 * lanes * lanes * (1 + gained);
    per_lane += outputs * (4.5e-10 * gained + 1.8e-9 * std::min(1.0, lanes / 16));
  }

  // What a search weighs: for counts up to exp(log_ways) in one pass, with the handicap.
  double seconds(double log_ways) const {
    if (!streams) return HUGE_VAL;
    return smaller + kRankedHandicap * (listing + walking + per_lane * (1.5 + log_ways / 21.5));
  }

 private:
  static constexpr double kMostStreams = 1e6, kMostStates = 1e15, kLogLeaf = 8.3;
};
