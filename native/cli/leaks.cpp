// Lets the command line exit without freeing the kernels' objects, which nanobind would report.
#include <nanobind/nanobind.h>

NB_MODULE(leaks, m) {
  m.def("allow", [] { nanobind::set_leak_warnings(false); });
}
