// The flag by which Python stops a kernel that runs without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <stdexcept>

class Halt {
 public:
  // Needs the GIL. The caller keeps `flag` alive and never resizes it.
  explicit Halt(nanobind::bytearray flag) : flag_(flag.c_str()) {
    if (flag.size() == 0) throw std::invalid_argument("the halt flag is empty");
  }

  // Throws rather than returns, so that a partial result can never pass for a whole one.
  void check() const {
    if (__atomic_load_n(flag_, __ATOMIC_RELAXED)) throw std::runtime_error("halted");
  }

 private:
  const char* flag_;
};
