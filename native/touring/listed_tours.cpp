// Every tour once, in batches of darts, and any such batch as Python's tuples or as lines. A call
// does about a millisecond of work, or one pass over a large graph, so Python sees Ctrl-C soon and
// a tour never waits long for the rest of its batch.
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
             bool by_vertices, std::optional<uint32_t> base, const Darts& open_starts)
      : tours_(n, ends, {directed, trails, up_to_reversal, by_vertices, base, open_starts},
               check_signals) {}

  bool finished() const { return tours_.finished(); }

  // The darts of up to `most` tours, and perhaps of none.
  nb::bytes batch(size_t most) {
    const size_t m = tours_.graph().m;
    darts_.clear();
    const uint32_t* tour;
    for (int64_t effort = kEffort; most-- && (tour = tours_.next(effort)); effort -= m)
      darts_.insert(darts_.end(), tour, tour + m);
    return nb::bytes(darts_.data(), sizeof(uint32_t) * darts_.size());
  }

 private:
  Tours tours_;
  Darts darts_;
};

// The tours in a batch, for a graph whose darts start at the vertices `tails`.
class Batch {
 public:
  Batch(const nb::bytes& bytes, const Darts& tails)
      : darts_(static_cast<const uint32_t*>(bytes.data())), m_(tails.size() / 2) {
    if (!m_ || bytes.size() % (sizeof(uint32_t) * m_))
      throw std::invalid_argument("need whole tours");
    size = bytes.size() / (sizeof(uint32_t) * m_);
    const uint32_t last = tails.size() - 1;
    uint32_t outside = 0;
    for (size_t at = 0; at < size * m_; ++at) outside |= darts_[at] > last;
    if (outside) throw std::invalid_argument("a dart is of no edge");
  }

  const uint32_t* operator[](size_t tour) const { return darts_ + tour * m_; }

  size_t size;

 private:
  const uint32_t* darts_;
  size_t m_;
};

Darts tails_of(const Ends& ends, size_t n) {
  Darts tails;
  for (const auto& [u, v] : ends) {
    if (u >= n || v >= n) throw std::invalid_argument("need a label for each vertex");
    tails.insert(tails.end(), {u, v});
  }
  return tails;
}

class FieldMaker {
 public:
  FieldMaker(const Ends& ends, nb::tuple labels)
      : tails_(tails_of(ends, labels.size())), labels_(std::move(labels)) {
    while (ids_.size() < ends.size()) ids_.push_back(nb::int_(ids_.size()));
  }

  // Each tour as its vertices, edges and directions.
  nb::list fields(const nb::bytes& darts) const {
    const Batch batch(darts, tails_);
    const size_t m = ids_.size();
    nb::list found;
    for (size_t each = 0; each < batch.size; ++each) {
      const uint32_t* tour = batch[each];
      const auto vertex = [&](size_t at) {
        return PyTuple_GET_ITEM(labels_.ptr(), tails_[at < m ? tour[at] : tour[at - 1] ^ 1]);
      };
      found.append(nb::make_tuple(
          tuple_of(m + 1, vertex), tuple_of(m, [&](size_t at) { return ids_[tour[at] >> 1].ptr(); }),
          tuple_of(m, [&](size_t at) { return tour[at] & 1 ? Py_False : Py_True; })));
    }
    return found;
  }

 private:
  Darts tails_;
  nb::tuple labels_;
  std::vector<nb::object> ids_;
};

class LineMaker {
 public:
  LineMaker(const Ends& ends, const std::vector<std::string>& words, std::optional<uint64_t> number)
      : tails_(tails_of(ends, words.size())), lines_(tails_, words, number) {}

  size_t room() const { return lines_.room(); }

  // Each tour must take each edge once, since the room for its line counts on that.
  nb::str lines(const nb::bytes& darts) {
    const Batch batch(darts, tails_);
    if (const size_t needed = batch.size * lines_.room(); needed > capacity_) {
      // Most graphs of a stream have few tours, so the buffer is not cleared.
      buffer_.reset(new char[needed]);
      capacity_ = needed;
    }
    char* out = buffer_.get();
    for (size_t each = 0; each < batch.size; ++each) out = lines_.write(batch[each], out);
    return nb::str(buffer_ ? buffer_.get() : "", out - buffer_.get());
  }

 private:
  Darts tails_;
  Lines lines_;
  std::unique_ptr<char[]> buffer_;
  size_t capacity_ = 0;
};

}  // namespace listing

NB_MODULE(listed_tours, m) {
  using namespace listing;
  using namespace nb::literals;
  nb::class_<TourLister>(m, "TourLister")
      .def(nb::init<uint32_t, const Ends&, bool, bool, bool, bool, std::optional<uint32_t>,
                    const Darts&>(),
           "n"_a, "ends"_a, "directed"_a, "trails"_a, "up_to_reversal"_a, "by_vertices"_a,
           "base"_a.none(), "open_starts"_a)
      .def_prop_ro("finished", &TourLister::finished)
      .def("batch", &TourLister::batch);
  nb::class_<FieldMaker>(m, "FieldMaker")
      .def(nb::init<const Ends&, nb::tuple>())
      .def("fields", &FieldMaker::fields);
  nb::class_<LineMaker>(m, "LineMaker")
      .def(nb::init<const Ends&, const std::vector<std::string>&, std::optional<uint64_t>>(),
           "ends"_a, "words"_a, "graph_number"_a.none())
      .def_prop_ro("room", &LineMaker::room)
      .def("lines", &LineMaker::lines);
}
