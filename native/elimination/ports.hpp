// Paths end at ports. A port is a vertex or, in a digraph, one side of a vertex: 2v for arcs out,
// and 2v + 1 for arcs in.
#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

using Port = uint32_t;
using Boundary = std::map<Port, uint32_t>;                    // cut edges at each port
using State = std::vector<std::tuple<Port, Port, uint32_t>>;  // paths between ports, in order

inline bool can_pair(bool directed, Port p, Port q) { return !directed || (p ^ q) & 1; }
