#pragma once

#include <cstdint>

// The arc `arrival`, which is from -> via, and then the arc `departure`, which is via -> to.
struct Turn {
  uint32_t arrival, departure, from, via, to;
  uint32_t passes;  // the out-degree of `via`, loops included
};
