// A map from multigraphs on the boundary to counts.
#pragma once

#include "elimination/hash_table.hpp"
#include "elimination/hashed/layout.hpp"

struct Table : HashTable {
  Table(Layout layout, size_t limbs, size_t slots, std::shared_ptr<Allowance> allowance)
      : HashTable(layout.words, limbs, slots, std::move(allowance)), layout(std::move(layout)) {}

  const Layout layout;
};
