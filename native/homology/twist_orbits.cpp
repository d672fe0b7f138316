// Orbits of twists: one canonical twist of each (homology/orbit_search.py), or a label for every
// twist of a table (homology/all_classes.py).
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/vector.h>

#include "common/halt.hpp"
#include "homology/twist_orbits/labels.hpp"
#include "homology/twist_orbits/search.hpp"

namespace nb = nanobind;

template <class T, size_t kAxes>
using Array = nb::ndarray<T, nb::ndim<kAxes>, nb::c_contig, nb::device::cpu>;

template <class T>
nb::bytes as_bytes(const std::vector<T>& values) {
  return nb::bytes(values.data(), values.size() * sizeof(T));
}

NB_MODULE(twist_orbits, m) {
  nb::class_<Layout>(m, "Layout")
      .def(nb::init<int, int64_t, bool, const std::vector<std::array<int, 3>>&,
                    const std::vector<std::array<int, 4>>&, std::vector<std::vector<Images>>>())
      .def("extend", [](const Layout& self, Array<const int32_t, 2> prefixes, size_t slots,
                        size_t limit, nb::bytearray flag) {
        const size_t given = prefixes.shape(1);
        if (given >= slots || slots > self.bundle_of.size())
          throw std::invalid_argument("the prefixes do not fit the graph");
        const Halt halt(flag);
        Search search(self, slots, limit, halt);
        {
          nb::gil_scoped_release release;
          for (size_t i = 0; i < prefixes.shape(0); ++i)
            search.extend(prefixes.data() + i * given, given);
        }
        return nb::make_tuple(as_bytes(search.twists), as_bytes(search.kinds), search.stabilizers);
      });
  m.def(
      "label_orbits",
      [](Array<const int32_t, 3> maps, uint32_t modulus, Array<uint32_t, 1> labels,
         nb::bytearray flag) {
        if (maps.shape(1) != maps.shape(2) + 1) throw std::invalid_argument("not affine maps");
        const Halt halt(flag);
        std::vector<uint32_t> firsts;
        {
          nb::gil_scoped_release release;
          firsts = label_orbits(maps.data(), maps.shape(0), maps.shape(2), modulus, labels.data(),
                                labels.size(), halt);
        }
        return as_bytes(firsts);
      },
      nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg());
}
