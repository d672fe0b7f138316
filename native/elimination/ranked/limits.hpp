// The largest boundary that a ranked table can have. Hashed tables have no such limit.
#pragma once

constexpr int kSlots = 32;     // vertices
constexpr int kMostEnds = 15;  // cut edges at one of them
