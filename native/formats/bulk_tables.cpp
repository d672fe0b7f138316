// The passes over every row of a long table. Each gives the same result as the Python function in
// formats/tables/bulk.py does for a list of rows. Python alone decides what to refuse.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>

#include "formats/bulk/store.hpp"

namespace bulk {

// Rows from the first up to the second.
using Bounds = std::pair<size_t, size_t>;

struct Span {
  Span(const RowStore& store, Bounds rows) : start(rows.first), size(rows.second - start) {
    if (start > rows.second || rows.second > store.size()) throw std::out_of_range("no such rows");
  }
  size_t start, size;
};

// These hold strings and integers, so they are in no cycle, and the collector need not visit them.
nb::object untracked(PyObject* made) {
  nb::object object = owned(made);
  PyObject_GC_UnTrack(made);
  return object;
}

template <class Item>
nb::object list_of(size_t size, Item item) {
  nb::object list = untracked(PyList_New(size));
  for (size_t at = 0; at < size; ++at) PyList_SET_ITEM(list.ptr(), at, item(at).release().ptr());
  return list;
}

template <class Item>
nb::object tuple_of(size_t size, Item item) {
  nb::object tuple = untracked(PyTuple_New(size));
  for (size_t at = 0; at < size; ++at) PyTuple_SET_ITEM(tuple.ptr(), at, Py_NewRef(item(at)));
  return tuple;
}

nb::object strings(const RowStore& store, const std::vector<uint32_t>& numbers) {
  return list_of(numbers.size(), [&](size_t at) {
    if (at + kAhead < numbers.size())
      __builtin_prefetch(store.texts().string(numbers[at + kAhead]));
    return nb::borrow(store.texts().string(numbers[at]));
  });
}

nb::object rows(const RowStore& store, Bounds bounds) {
  const Span span(store, bounds);
  return list_of(span.size, [&](size_t at) {
    const uint32_t* cells = store.cells(span.start + at);
    return tuple_of(store.width(span.start + at),
                    [&](size_t column) { return store.texts().string(cells[column]); });
  });
}

int64_t number_of(const RowStore& store, nb::str text) {
  const uint32_t number = store.texts().find(view(encoded(text)));
  return number == Texts::kAbsent ? -1 : int64_t{number};
}

bool has_row(const RowStore& store, Bounds bounds, const std::vector<int64_t>& numbers) {
  const Span span(store, bounds);
  for (size_t row = span.start; row < span.start + span.size; ++row) {
    const uint32_t* cells = store.cells(row);
    if (std::equal(cells, cells + store.width(row), numbers.begin(), numbers.end())) return true;
  }
  return false;
}

nb::object widths(const RowStore& store, Bounds bounds) {
  const Span span(store, bounds);
  nb::set found;
  for (size_t row = span.start; row < span.start + span.size; ++row)
    if (row == span.start || store.width(row) != store.width(row - 1)) found.add(store.width(row));
  return std::move(found);
}

// The cells of these columns, row by row. One that a row lacks is empty, or else left out.
std::vector<uint32_t> gather(RowStore& store, Span span, const std::vector<size_t>& columns,
                             bool padded) {
  const uint32_t empty = store.number("");
  std::vector<uint32_t> numbers;
  numbers.reserve(span.size * columns.size());
  for (size_t row = span.start; row < span.start + span.size; ++row) {
    for (size_t column : columns) {
      if (column < store.width(row))
        numbers.push_back(store.cells(row)[column]);
      else if (padded)
        numbers.push_back(empty);
    }
  }
  return numbers;
}

nb::object cells_in(RowStore& store, Bounds bounds, size_t column) {
  return strings(store, gather(store, Span(store, bounds), {column}, true));
}

// Renumbers the cells in order of appearance. Gives their texts, and a byte for each text of the
// store that tells whether it is one of them.
nb::tuple renumber(const RowStore& store, std::vector<uint32_t>& cells) {
  std::vector<uint32_t> place(store.texts().size(), Texts::kAbsent), order;
  std::vector<char> present(place.size());
  for (uint32_t& cell : cells) {
    if (place[cell] == Texts::kAbsent) {
      place[cell] = order.size();
      present[cell] = true;
      order.push_back(cell);
    }
    cell = place[cell];
  }
  return nb::make_tuple(strings(store, order), nb::bytes(present.data(), present.size()));
}

nb::tuple distinct_cells(RowStore& store, Bounds bounds, const std::vector<size_t>& columns) {
  std::vector<uint32_t> cells = gather(store, Span(store, bounds), columns, false);
  return renumber(store, cells);
}

nb::tuple numbered_pairs(RowStore& store, Bounds bounds, std::pair<size_t, size_t> columns) {
  std::vector<uint32_t> ends =
      gather(store, Span(store, bounds), {columns.first, columns.second}, true);
  const nb::tuple labels = renumber(store, ends);
  std::vector<nb::object> integers(nb::len(nb::object(labels[0])));
  for (size_t v = 0; v < integers.size(); ++v) integers[v] = owned(PyLong_FromSize_t(v));
  const auto integer = [&](size_t end) {
    if (end + 2 * kAhead < ends.size()) {
      __builtin_prefetch(&integers[ends[end + 2 * kAhead]]);
      __builtin_prefetch(integers[ends[end + kAhead]].ptr());
    }
    return integers[ends[end]].ptr();
  };
  return nb::make_tuple(labels, list_of(ends.size() / 2, [&](size_t edge) {
                          return tuple_of(2, [&](size_t side) { return integer(2 * edge + side); });
                        }));
}

// Whether every pair is listed as often in one direction as in the other, and some pair is no loop.
bool mirrored(const std::vector<std::pair<uint32_t, uint32_t>>& ends) {
  std::array<std::vector<uint64_t>, 2> listed;
  std::array<uint64_t, 2> sums{};
  for (const auto& [u, v] : ends) {
    if (u == v) continue;
    listed[u < v].push_back(uint64_t{std::min(u, v)} << 32 | std::max(u, v));
    sums[u < v] += listed[u < v].back();
  }
  if (listed[0].empty() || sums[0] != sums[1]) return false;
  for (auto& pairs : listed) std::sort(pairs.begin(), pairs.end());
  return listed[0] == listed[1];
}

}  // namespace bulk

NB_MODULE(bulk_tables, m) {
  using namespace bulk;
  nb::class_<RowStore>(m, "RowStore")
      .def(nb::init<char>())
      .def("__len__", &RowStore::size)
      .def("append", &RowStore::append)
      .def("take", &RowStore::take)
      .def("rows", rows)
      .def("number_of", number_of)
      .def("has_row", has_row)
      .def("widths", widths)
      .def("cells_in", cells_in)
      .def("distinct_cells", distinct_cells)
      .def("numbered_pairs", numbered_pairs);
  m.def("mirrored", mirrored);
}
