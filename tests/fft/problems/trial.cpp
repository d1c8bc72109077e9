#include "tests/fft/problems/trial.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "tests/fft/problems/reference.hpp"

namespace prismfft::problem_test {
namespace {

constexpr float kGuard = 7777.25;
constexpr std::ptrdiff_t kMargin = 37;

/// The offset of each element in scalars, in row-major order.
struct Places {
  Places(const std::vector<std::size_t>& shape, const std::vector<std::ptrdiff_t>& strides,
         bool complex)
      : parts(complex ? 2 : 1) {
    for (std::size_t i = 0; i < shape.size(); ++i) {
      std::vector<std::ptrdiff_t> longer;
      for (const std::ptrdiff_t start : offsets) {
        for (std::ptrdiff_t j = 0; j < static_cast<std::ptrdiff_t>(shape[i]); ++j) {
          longer.push_back(start + j * strides[i] * parts);
        }
      }
      offsets = longer;
    }
  }

  std::ptrdiff_t parts;
  std::vector<std::ptrdiff_t> offsets{0};
};

template <typename T>
struct GuardedArray {
  GuardedArray(const Places& a, const Places& b)
      : origin(kMargin - std::min(std::ranges::min(a.offsets), std::ranges::min(b.offsets))),
        scalars(
            origin + std::max(std::ranges::max(a.offsets), std::ranges::max(b.offsets)) + kMargin,
            kGuard) {}

  T* start() { return scalars.data() + origin; }
  Values values(const Places& places) {
    Values found;
    for (const std::ptrdiff_t at : places.offsets) {
      found.emplace_back(start()[at], places.parts == 2 ? start()[at + 1] : 0);
    }
    return found;
  }
  template <typename Make>
  void fill(const Places& places, const Make& make) {
    for (const std::ptrdiff_t at : places.offsets)
      std::generate_n(start() + at, places.parts, make);
  }

  std::ptrdiff_t origin;
  std::vector<T> scalars;
};

double distance(const Values& found, const Values& wanted) {
  long double error = 0;
  long double norm = 0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    error += std::norm(found.at(i) - wanted[i]);
    norm += std::norm(wanted[i]);
  }
  return static_cast<double>(std::sqrt(error / norm));
}

template <typename T>
void expect_right_way(const Transform<T>& transform, bool inverse, const Places& from,
                      const Places& to, Placing placing) {
  std::minstd_rand engine(from.offsets.size());
  GuardedArray<T> in(from, to);
  GuardedArray<T> apart = in;
  GuardedArray<T>& out = placing == Placing::in_place ? in : apart;
  in.fill(from, [&] { return static_cast<T>(static_cast<double>(engine()) / 0x1p31 - 0.45); });
  const std::vector<T> before = in.scalars;
  const Values wanted =
      (inverse ? exact_inverse : exact_forward)(transform.problem(), in.values(from));
  inverse ? transform.inverse(in.start(), out.start()) : transform.forward(in.start(), out.start());

  // A few sums can cancel, which leaves the rounding of their terms beside a small result.
  const double bound = (sizeof(T) == 4 ? 6e-7 : 1.5e-15) * (wanted.size() < 8 ? 10 : 1);
  EXPECT_LT(distance(out.values(to), wanted), bound) << (inverse ? "inverse" : "forward");
  const auto guard = [] { return kGuard; };
  if (placing == Placing::apart) {
    EXPECT_TRUE(in.scalars == before) << "the input changed";
  } else {
    out.fill(from, guard);
  }
  out.fill(to, guard);
  EXPECT_EQ(std::ranges::count(out.scalars, kGuard), std::ssize(out.scalars)) << "a guard changed";
}

template <typename T>
void expect_right_in(const Problem& given, const PlanOptions& options, Placing placing) {
  const Transform<T> transform(given, options);
  const Problem& problem = transform.problem();
  SCOPED_TRACE(text_of(problem) + (placing == Placing::in_place ? " in place: " : ": ") +
               transform.options().recipe);
  const bool complex = problem.type == DataType::complex64 || problem.type == DataType::complex128;
  const Places signal(problem.shape, problem.signal_strides, complex);
  const Places spectrum(spectrum_shape(problem), problem.spectrum_strides,
                        complex || halved_axis(problem));
  expect_right_way(transform, false, signal, spectrum, placing);
  expect_right_way(transform, true, spectrum, signal, placing);
  EXPECT_EQ(Transform<T>(problem, transform.options()).options(), transform.options());
}

}  // namespace

void expect_right(const Problem& problem, const PlanOptions& options, Placing placing) {
  const bool single = problem.type == DataType::float32 || problem.type == DataType::complex64;
  (single ? expect_right_in<float> : expect_right_in<double>)(problem, options, placing);
}

std::string text_of(const Problem& problem) {
  std::string text = std::string(name_of(problem.type)) + " " + std::string(name_of(problem.norm));
  for (const Kind kind : problem.kinds) text += " " + std::string(name_of(kind));
  return text + " shape " + testing::PrintToString(problem.shape) + " axes " +
         testing::PrintToString(problem.axes) + " strides " +
         testing::PrintToString(problem.signal_strides) +
         testing::PrintToString(problem.spectrum_strides);
}

}  // namespace prismfft::problem_test
