// Every tour once, in batches. A call does about a millisecond of work, or one pass over a large
// graph, so Python sees Ctrl-C soon and a tour never waits long for the rest of its batch.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "touring/listing/lines.hpp"
#include "touring/listing/tours.hpp"

namespace nb = nanobind;

namespace listing {

constexpr int64_t kEffort = 200'000;
constexpr size_t kBatchBytes = 60'000;  // a batch of short lines fits in a pipe

void check_signals() {
  if (PyErr_CheckSignals()) throw nb::python_error();
}

template <class Item>
nb::object tuple_of(size_t size, Item item) {
  nb::object tuple = nb::steal(PyTuple_New(size));
  if (!tuple.is_valid()) throw nb::python_error();
  for (size_t at = 0; at < size; ++at) PyTuple_SET_ITEM(tuple.ptr(), at, Py_NewRef(item(at)));
  return tuple;
}

class TourLister {
 public:
  TourLister(uint32_t n, const Ends& ends, bool directed, bool trails, bool up_to_reversal,
             bool by_vertices, std::optional<uint32_t> base, const Darts& open_starts,
             std::optional<uint64_t> limit)
      : n_(n),
        left_(limit),
        tours_(n, ends, {directed, trails, up_to_reversal, by_vertices, base, open_starts},
               check_signals) {}

  bool finished() const { return left_ == 0u || tours_.finished(); }

  // Up to `most` tours, each as its vertices, edges and directions.
  nb::list fields(nb::tuple labels, size_t most) {
    if (labels.size() != n_) throw std::invalid_argument("need a label for each vertex");
    const Bundles& graph = tours_.graph();
    while (ids_.size() < graph.m) ids_.push_back(nb::int_(ids_.size()));
    nb::list found;
    const uint32_t* tour;
    for (int64_t effort = kEffort; found.size() < most && (tour = next(effort));) {
      const auto vertex = [&](size_t at) {
        const uint32_t v = at < graph.m ? graph.tails[tour[at]] : graph.head(tour[at - 1]);
        return PyTuple_GET_ITEM(labels.ptr(), v);
      };
      found.append(nb::make_tuple(
          tuple_of(graph.m + 1, vertex),
          tuple_of(graph.m, [&](size_t at) { return ids_[tour[at] >> 1].ptr(); }),
          tuple_of(graph.m, [&](size_t at) { return tour[at] & 1 ? Py_False : Py_True; })));
    }
    return found;
  }

  void spell(const std::vector<std::string>& words, std::optional<uint64_t> graph_number) {
    lines_.emplace(tours_.graph(), words, graph_number);
    // Most graphs of a stream have few tours, so the buffer is not cleared.
    buffer_.reset(new char[kBatchBytes + lines_->room()]);
  }

  // Whole lines, perhaps none.
  nb::str lines() {
    if (!buffer_) throw std::invalid_argument("the vertices have not been spelled");
    char *const start = buffer_.get(), *out = start;
    const uint32_t* tour;
    for (int64_t effort = kEffort; out < start + kBatchBytes && (tour = next(effort));)
      out = lines_->write(tour, out);
    return nb::str(start, out - start);
  }

 private:
  const uint32_t* next(int64_t& effort) {
    const uint32_t* tour = left_ == 0u ? nullptr : tours_.next(effort);
    if (tour && left_) --*left_;
    effort -= tours_.graph().m;
    return tour;
  }

  uint32_t n_;
  std::optional<uint64_t> left_;
  Tours tours_;
  std::vector<nb::object> ids_;
  std::optional<Lines> lines_;
  std::unique_ptr<char[]> buffer_;
};

}  // namespace listing

NB_MODULE(listed_tours, m) {
  using namespace listing;
  using namespace nb::literals;
  nb::class_<TourLister>(m, "TourLister")
      .def(nb::init<uint32_t, const Ends&, bool, bool, bool, bool, std::optional<uint32_t>,
                    const Darts&, std::optional<uint64_t>>(),
           "n"_a, "ends"_a, "directed"_a, "trails"_a, "up_to_reversal"_a, "by_vertices"_a,
           "base"_a.none(), "open_starts"_a, "limit"_a.none())
      .def_prop_ro("finished", &TourLister::finished)
      .def("fields", &TourLister::fields)
      .def("spell", &TourLister::spell, "words"_a, "graph_number"_a.none())
      .def("lines", &TourLister::lines);
}
