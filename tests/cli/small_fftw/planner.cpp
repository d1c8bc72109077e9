// A little of FFTW's interface, as a direct sum. The tests build it more than once under one
// soname, and each build writes what it is asked to do in a log of its own.
#include <omp.h>

#include <complex>
#include <cstddef>
#include <fstream>
#include <numbers>

namespace {

struct Axis {
  std::ptrdiff_t length, in_stride, out_stride;
};

struct SmallPlan {
  Axis axis;
  std::complex<double>* in;
  std::complex<double>* out;
  int sign;
};

}  // namespace

extern "C" {

extern const char fftw_version[];
const char fftw_version[] = "small-" BUILD;

void fftw_log(const char* what, int number) {
  std::ofstream(BUILD ".log", std::ios::app) << what << ' ' << number << '\n';
}

SmallPlan* fftw_plan_guru64_dft(int rank, const Axis* axes, int loops, const Axis* /*loop_axes*/,
                                std::complex<double>* in, std::complex<double>* out, int sign,
                                unsigned /*flags*/) {
  return rank == 1 && loops == 0 ? new SmallPlan{*axes, in, out, sign} : nullptr;
}

void fftw_execute_dft(const SmallPlan* plan, const std::complex<double>* in,
                      std::complex<double>* out) {
  const auto [length, in_stride, out_stride] = plan->axis;
  for (std::ptrdiff_t k = 0; k < length; ++k) {
    out[k * out_stride] = 0;
    for (std::ptrdiff_t j = 0; j < length; ++j) {
      const double turns = static_cast<double>(j * k % length) / static_cast<double>(length);
      out[k * out_stride] +=
          in[j * in_stride] * std::polar(1.0, plan->sign * 2 * std::numbers::pi * turns);
    }
  }
}

void fftw_execute(const SmallPlan* plan) {
  fftw_log("execute", omp_get_max_threads());
  fftw_execute_dft(plan, plan->in, plan->out);
}

void fftw_destroy_plan(SmallPlan* plan) { delete plan; }
}
