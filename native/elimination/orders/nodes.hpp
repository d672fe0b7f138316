// The graph as the search for an order sees it, and the nodes of an elimination tree over it.
#pragma once

#include "elimination/orders/model.hpp"
#include "elimination/orders/ranked_cost.hpp"

struct Link {
  uint32_t vertex, edges;
};
using Links = std::vector<Link>;  // in order of vertex

struct Network {
  std::vector<Links> neighbours;
  std::vector<uint32_t> degrees;
  std::vector<double> log_pairings;
};

// A table, and the work that makes it from the children's.
struct Prediction {
  Links boundary;
  double log_ways = 0;    // of pairing every removed vertex: a bound on the states and their counts
  double log_weight = 0;  // what the weights of closed circuits add to the counts
  double states = 1, joined_states = 1, fanout = 1;  // as a hashed table
  double all_states = 1;                             // as a ranked one
  bool rankable = false;
  double hashed_seconds = 0;
  RankedCost ranked;
  double seconds = 0;  // what the search minimises

  double limbs() const { return 1 + std::floor((log_ways + log_weight) / (64 * std::log(2.0))); }
  double record_bytes() const {
    return 8 * (limbs() + 1 + std::floor(boundary.size() * (boundary.size() + 2) / 128.0));
  }
};

struct Node {
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t parent = kNone;
  std::vector<uint32_t> children;
  Links direct;  // neighbours that are removed later
  Prediction table;
};
