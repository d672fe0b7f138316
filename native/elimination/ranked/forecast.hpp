// Predicts the most states that a ranked step holds at once, by a dry run over coarse blocks.
#pragma once

#include "elimination/ranked/walk.hpp"

// The smaller table, with the boundary `other`, is taken to have every state. Also returns
// the work, in streams looked at. Once that passes `most_work` the run is given up, with 0 states.
inline std::pair<uint64_t, uint64_t> most_states_held(const Removal& removal, const Frontier& other,
                                                      uint64_t most_work) {
  constexpr uint64_t kBlocks = 24;
  const auto unlimited = std::make_shared<Allowance>(SIZE_MAX / 2);
  std::vector<Joined> joined;
  other.each_state([&](const State& paths) { joined.push_back({paths, {}}); });
  Sizes sizes;
  Streams streams(unlimited, {});
  streams.build(removal, joined, sizes, [] {});
  const ChargedVector<Stream>& list = streams.list;

  std::vector<uint64_t> unread;
  for (const Stream& stream : list) unread.push_back(stream.size);
  // A piece is held as far back as its slowest stream.
  auto input_held = [&] {
    uint64_t total = 0, piece = 0;
    for (size_t i = 0; i < list.size(); ++i) {
      piece = std::max(piece, unread[i]);
      if (i + 1 == list.size() || list[i + 1].start != list[i].start) total += piece, piece = 0;
    }
    return total;
  };

  Walk blocks(unlimited);
  blocks.start_with_all(removal.output.degrees, streams, sizes(removal.output.degrees) / kBlocks);
  uint64_t written = 0, most = sizes(removal.input.degrees);
  uint64_t work = 0;
  while (blocks.next(sizes)) {
    if ((work += list.size()) > most_work) return {0, work};
    for (const auto& [stream, paths] : blocks.pending())
      unread[stream] -= containing(blocks.degrees(), &streams.paths[paths], sizes);
    most = std::max(most, (written += blocks.size()) + input_held());
  }
  return {most, work};
}
