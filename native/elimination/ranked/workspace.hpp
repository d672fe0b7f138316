// What the steps of one pass share: its primes, its pages, and each thread's buffers.
#pragma once

#include "common/spares.hpp"
#include "elimination/ranked/index_maps.hpp"
#include "elimination/ranked/table.hpp"
#include "elimination/ranked/walk.hpp"

// A thread's own. It fills one task at a time: a block of the output, and what that reads.
struct Worker {
  Worker(const std::shared_ptr<Allowance>& allowance, size_t map_bytes)
      : maps(allowance, map_bytes),
        leaves(allowance),
        readers(allowance),
        weights(allowance),
        sums(allowance),
        records(allowance),
        read_buffer(allowance) {}

  Sizes sizes;
  IndexMaps maps;
  uint64_t position = 0;  // in the output
  Walk leaves;            // its streams are places in the next two lists
  ChargedVector<Reader> readers;
  ChargedVector<uint32_t> weights;
  ChargedVector<Residue> sums, records, read_buffer;
};

struct Workspace {
  const std::shared_ptr<Allowance> allowance;
  const std::shared_ptr<Pages> pages;
  const Residues primes;
  // Whether the first prime is a spare. New lanes are never derived from it, so it checks them all.
  const bool spare;
  const size_t threads;
  const size_t leaf_bytes, map_bytes, read_bytes;  // for each thread
  Spares<Worker> workers;

  Workspace(std::shared_ptr<Allowance> allowance, std::shared_ptr<Pages> pages, Residues primes,
            bool spare, size_t threads, size_t leaf_bytes, size_t map_bytes, size_t read_bytes)
      : allowance(std::move(allowance)),
        pages(std::move(pages)),
        primes(std::move(primes)),
        spare(spare),
        threads(std::max<size_t>(1, threads)),
        leaf_bytes(leaf_bytes),
        map_bytes(std::min<size_t>(map_bytes, 1 << 30)),
        read_bytes(read_bytes) {
    for (Residue prime : this->primes)
      if (prime < 3 || prime >> kModulusBits)
        throw std::invalid_argument("a modulus must lie in [3, 2^31)");
  }

  Residues first_primes(size_t lanes) const {
    if (lanes > primes.size()) throw std::invalid_argument("there are more lanes than primes");
    return {primes.begin(), primes.begin() + lanes};
  }
};
