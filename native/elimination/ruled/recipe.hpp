// The description of one step: its inputs, the edges that it adds and the turns that it makes. It
// does not depend on what the tables hold, and is not the recipe of a job in Python.
#pragma once

#include <memory>

#include "elimination/ruled/keys.hpp"

namespace ruled {

// What a turn between two ends costs, from the first to the second and the other way. A path that
// goes both ways must cost the same in each, so an uneven turn is made once for each direction.
struct TurnCost {
  Cost onward = 0, back = 0;

  bool is_uneven() const { return onward != back; }
  Cost of(uint32_t directions) const { return directions & kLeaving ? onward : back; }
};

// Two neighbouring ends at a switch. They make a turn if the switch has this setting.
struct Corner {
  uint32_t first, second, bit, setting;
  uint32_t allowed;  // kLeaving: from the first to the second; kArriving: the other way
  TurnCost cost;

  bool is_made(Word settings) const { return (settings >> bit & 1) == setting; }
};

// The vertex that is being removed. Its ports are the lowest of the step.
struct Junction {
  uint32_t ports = 0, passes = 0;
  uint32_t outside = 0;  // the ports before these are in no ring
  bool non_crossing = false;
  std::vector<uint8_t> allowed;  // for each pair of ports, as in Corner
  std::vector<TurnCost> costs;   // likewise, or none if the network has no costs
};

// A step takes a state of each input, adds edges, pairs the corners that this brings together, and
// makes some of the turns at one vertex. It numbers its ports from 0, in order of removal.
struct Recipe {
  static constexpr int kNone = -1;

  int left = kNone, right = kNone;  // the steps whose tables it reads
  Format output;

  Numbers ports;                             // their numbers in the PortList
  Numbers from_left, from_right, to_output;  // ports
  std::vector<char> drops_loops;             // by port: whether its vertex has no rule
  std::vector<Path> edges;
  uint32_t most_paths = 0;

  // The switches are the left table's, then the other ones of the right, then those first set here.
  Numbers right_bits;
  Numbers finished_bits;  // highest first
  Word shared_bits = 0;
  uint32_t known_bits = 0, new_bits = 0;
  std::vector<Corner> corners;

  std::shared_ptr<const Junction> junction;
  uint32_t turns = 0;
  bool returns_loops = false;          // it is the first step at a vertex without a rule
  uint32_t two_way_loops = 0;          // among the edges of a vertex without a rule
  bool may_close = false;              // no edge is left outside
  bool orients = false;                // a path that goes both ways becomes two states
  Cost least_cost = 0, most_cost = 0;  // bounds on what its turns cost together

  uint32_t own_ports() const { return junction ? junction->ports : 0; }

  // A path back to a vertex without a rule fits into any pass there, so it leaves the state.
  bool drops(End end) const { return end.port == end.far && drops_loops[end.port]; }

  // The weights of one state's outcomes sum to at most 2 to this power.
  size_t growth_bits() const {
    // Each turn leaves a path whose two directions may be counted apart.
    size_t bits = new_bits + corners.size() + two_way_loops;
    if (!turns) return bits;
    const size_t passes = junction->passes;
    bits += turns * (1 + bit_length(2 * passes - 1));
    if (returns_loops)
      for (size_t pass = 2; pass < passes; ++pass) bits += bit_length(pass - 1);
    return bits;
  }
};

}  // namespace ruled
