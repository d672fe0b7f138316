// Answers a batch of small graphs, with no planning. See counting/census/.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "census/small_graphs/solver.hpp"
#include "common/halt.hpp"

namespace nb = nanobind;

namespace {

// A line of graph6, or else the vertices, the direction and the edges. No vertices are declined.
struct Given {
  std::string line;
  std::tuple<int, bool, std::vector<std::pair<uint8_t, uint8_t>>> parts;

  explicit Given(nb::handle item) {
    if (nb::isinstance<nb::str>(item))
      line = nb::cast<std::string>(item);
    else if (!item.is_none())
      parts = nb::cast<decltype(parts)>(item);
  }

  void load(SmallGraph& graph) const {
    if (!line.empty()) return graph.decode(line);
    const auto& [n, directed, ends] = parts;
    if (n < 0 || n > kMostVertices || ends.size() > kMostEdges)
      throw std::invalid_argument("that graph is not small");
    graph.start(n, directed);
    for (const auto& [u, v] : ends) {
      if (std::max(u, v) >= n) throw std::invalid_argument("an edge ends at no vertex");
      graph.add(u, v);
    }
  }
};

nb::object to_int(Wide value) {
  const nb::int_ low{Word(value)};
  if (!(value >> 64)) return low;
  return nb::int_(Word(value >> 64)) << nb::int_(64) | low;
}

nb::object to_python(const Solution& solution, Asked asked) {
  if (solution.kind == Solution::kDeclined) return nb::none();
  nb::list items;
  nb::object value;
  if (solution.kind == Solution::kUnbalanced) {
    for (int excess : solution.surplus) items.append(excess);
    value = nb::tuple(items);
  } else if (asked == Asked::kPolynomial) {
    for (Wide coefficient : solution.numbers) items.append(to_int(coefficient));
    value = items;
  } else {
    value = to_int(solution.numbers[0]);
  }
  return nb::make_tuple(value, solution.n, solution.m, solution.genus, solution.directed,
                        int(solution.kind));
}

nb::list solve_all(nb::list items, int asked, int copies, size_t most_work, nb::bytearray flag) {
  if (asked < 0 || asked > int(Asked::kMartin) || copies < 1 || copies > kMostDegree)
    throw std::invalid_argument("there is no such question");
  const Halt halt(flag);
  std::vector<Given> graphs;
  for (nb::handle item : items) graphs.emplace_back(item);
  std::vector<Solution> solutions(graphs.size());
  {
    nb::gil_scoped_release release;
    const auto solver = std::make_unique<Solver>(Asked(asked), copies, most_work);
    for (size_t i = 0; i < graphs.size(); ++i) {
      halt.check();
      graphs[i].load(solver->graph);
      solver->solve(solutions[i]);
    }
  }
  nb::list results;
  for (const Solution& solution : solutions) results.append(to_python(solution, Asked(asked)));
  return results;
}

}  // namespace

NB_MODULE(small_graphs, m) {
  m.attr("MOST_VERTICES") = kMostVertices;
  m.attr("MOST_EDGES") = kMostEdges;
  m.attr("MOST_DEGREE") = kMostDegree;
  m.attr("THREAD_BYTES") = kSweepBytes;
  m.attr("CYCLES") = int(Asked::kCycles);
  m.attr("POLYNOMIAL") = int(Asked::kPolynomial);
  m.attr("ORIENTATIONS") = int(Asked::kOrientations);
  m.attr("MARTIN") = int(Asked::kMartin);
  m.attr("UNBALANCED") = int(Solution::kUnbalanced);
  m.attr("SWEPT") = int(Solution::kSwept);
  m.attr("DETERMINANT") = int(Solution::kDeterminant);
  m.def("solve_all", &solve_all);
}
