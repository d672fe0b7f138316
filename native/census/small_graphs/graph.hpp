// A graph of at most 64 vertices, as a matrix of multiplicities and a bit set per vertex.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "common/natural.hpp"

using Vertices = uint64_t;

constexpr int kMostVertices = 64, kMostEdges = 1024;

inline Vertices only(int v) { return Vertices{1} << v; }
inline int first_of(Vertices set) { return __builtin_ctzll(set); }
inline int size_of(Vertices set) { return __builtin_popcountll(set); }

template <class Visit>
void each_of(Vertices set, Visit visit) {
  for (; set; set &= set - 1) visit(first_of(set));
}

struct SmallGraph {
  int n, m, loops;
  bool directed;
  Vertices used;                                // those with edges, until they are suppressed
  Vertices around[kMostVertices];               // neighbours, whatever the direction
  int degree[kMostVertices];                    // edge ends, as the graph was given
  int links[kMostVertices];                     // the ends that are not of loops
  int surplus[kMostVertices];                   // arcs out less arcs in, or 1 for an odd degree
  uint16_t arcs[kMostVertices][kMostVertices];  // an undirected edge is an arc each way

  void start(int vertices, bool is_directed) {
    n = vertices, directed = is_directed;
    m = loops = used = 0;
    for (int v = 0; v < n; ++v) {
      around[v] = degree[v] = links[v] = surplus[v] = 0;
      std::fill_n(arcs[v], n, 0);
    }
  }

  void add(int u, int v) {
    ++m, ++degree[u], ++degree[v];
    loops += u == v;
    used |= only(u) | only(v);
    if (directed)
      ++surplus[u], --surplus[v];
    else
      surplus[u] ^= 1, surplus[v] ^= 1;
    link(u, v);
  }

  // A line of graph6 or digraph6 whose size is one character. The reader has checked it.
  void decode(std::string_view line) {
    const bool digraph = line.at(0) == '&';
    const unsigned vertices = line.at(digraph) - '?';
    const size_t bits = digraph ? vertices * vertices : vertices * (vertices - 1) / 2;
    line.remove_prefix(1 + digraph);
    if (vertices > 62 || line.size() != (bits + 5) / 6)
      throw std::invalid_argument("that is no plain line of graph6");
    start(vertices, digraph);
    for (int row = 0, bit = 0; row < n; ++row) {
      Vertices columns = 0;
      for (int column = 0; column < (digraph ? n : row); ++column, ++bit)
        columns |= Vertices((line[bit / 6] - '?') >> (5 - bit % 6) & 1) << column;
      each_of(columns, [&](int column) { add(row, column); });
    }
  }

  int between(int u, int v) const { return arcs[u][v] + (directed ? arcs[v][u] : 0); }

  bool balanced() const {
    return std::all_of(surplus, surplus + n, [](int excess) { return excess == 0; });
  }

  // Of the vertices with edges.
  int components() const {
    int count = 0;
    for (Vertices unseen = used; unseen; ++count)
      for (Vertices open = only(first_of(unseen)); open; open &= unseen) {
        const int v = first_of(open);
        unseen &= ~only(v), open |= around[v];
      }
    return count;
  }

  // No partition has more circuits: each holds a loop, two parallel edges, or three edges.
  int most_circuits() const {
    int digons = 0;
    for (int v = 0; v < n; ++v)
      each_of(around[v] & (only(v) - 1), [&](int u) { digons += between(u, v) / 2; });
    return loops + digons + (m - loops - 2 * digons) / 3;
  }

  // Joins the two edges of each vertex that has no more but for loops. Returns those vertices.
  Vertices suppress() {
    const Vertices before = used;
    for (Vertices open = used; open;) {
      const int v = first_of(open);
      open &= open - 1;
      if (links[v] != 2) continue;
      int from = first_of(around[v]), to = 63 - __builtin_clzll(around[v]);
      if (!arcs[from][v]) std::swap(from, to);
      for (int w : {from, to}) arcs[v][w] = arcs[w][v] = 0, around[w] &= ~only(v), --links[w];
      used &= ~only(v), around[v] = links[v] = 0;
      link(from, to);
      open |= only(from);
    }
    return before & ~used;
  }

  bool has_links() const {
    return std::any_of(links, links + n, [](int ends) { return ends != 0; });
  }

 private:
  void link(int u, int v) {
    if (u == v) return;
    ++arcs[u][v], ++links[u], ++links[v];
    arcs[v][u] += !directed;
    around[u] |= only(v), around[v] |= only(u);
  }
};
