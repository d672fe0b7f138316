// The boundaries that a ranked table can have. Hashed tables take any.
#pragma once

constexpr int kSlots = 32;     // vertices
constexpr int kMostEnds = 15;  // cut edges at one of them
