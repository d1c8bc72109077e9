#include "tests/fft/problems/reference.hpp"

#include <fftw3.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace prismfft::problem_test {
namespace {

using Line = Values;

/// Replaces each line along `axis` with change(line), which has `size` points.
void change_lines(Values& array, std::vector<std::size_t>& shape, int axis, std::size_t size,
                  const std::function<void(Line&)>& change) {
  std::size_t inner = 1;
  for (std::size_t i = axis + 1; i < shape.size(); ++i) inner *= shape[i];
  const std::size_t old_size = shape[axis];
  Values changed(array.size() / old_size * size);
  for (std::size_t start = 0; start < array.size() / old_size; ++start) {
    const std::size_t outer = start / inner;
    Line line(old_size);
    for (std::size_t i = 0; i < old_size; ++i) {
      line[i] = array[(outer * old_size + i) * inner + start % inner];
    }
    change(line);
    for (std::size_t i = 0; i < size; ++i)
      changed[(outer * size + i) * inner + start % inner] = line[i];
  }
  shape[axis] = size;
  array = changed;
}

Kind inverse_of(Kind kind) {
  if (kind == Kind::dct2 || kind == Kind::dct3) return kind == Kind::dct2 ? Kind::dct3 : Kind::dct2;
  if (kind == Kind::dst2 || kind == Kind::dst3) return kind == Kind::dst2 ? Kind::dst3 : Kind::dst2;
  return kind;
}

long double round_trip_factor(Kind kind, std::size_t size) {
  if (kind == Kind::fourier || kind == Kind::hartley) return size;
  return 2.0L * (size + (kind == Kind::dst1 ? 1 : 0) - (kind == Kind::dct1 ? 1 : 0));
}

/// The plain sums of one axis.
class LineSums {
 public:
  LineSums(Kind kind, std::size_t size, bool inverse) : line_(size) {
    constexpr std::array kKinds{FFTW_R2HC,    FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01,
                                FFTW_REDFT11, FFTW_RODFT00, FFTW_RODFT10, FFTW_RODFT01,
                                FFTW_RODFT11, FFTW_DHT};
    const auto points = static_cast<int>(size);
    auto* pairs = reinterpret_cast<fftwl_complex*>(line_.data());
    plan_ = kind == Kind::fourier
                ? fftwl_plan_dft_1d(points, pairs, pairs, inverse ? 1 : -1, FFTW_ESTIMATE)
                : fftwl_plan_many_r2r(1, &points, 2, *pairs, nullptr, 2, 1, *pairs, nullptr, 2, 1,
                                      &kKinds.at(static_cast<std::size_t>(kind)), FFTW_ESTIMATE);
  }
  ~LineSums() { fftwl_destroy_plan(plan_); }
  LineSums(const LineSums&) = delete;
  LineSums& operator=(const LineSums&) = delete;

  void apply(Line& line) {
    std::ranges::copy(line, line_.begin());
    fftwl_execute(plan_);
    line = line_;
  }

 private:
  Line line_;
  fftwl_plan plan_;
};

void transform_axis(const Problem& problem, std::size_t listed, bool inverse, Values& array,
                    std::vector<std::size_t>& shape) {
  const int axis = problem.axes[listed];
  const std::size_t size = problem.shape[axis];
  const bool halved = halved_axis(problem) == axis;
  const Kind kind = inverse ? inverse_of(problem.kinds[listed]) : problem.kinds[listed];
  const bool ortho = problem.norm == Norm::ortho;
  const long double edge = ortho ? std::sqrt(2.0L) : 1;
  long double scale = ortho ? 1 / std::sqrt(round_trip_factor(kind, size)) : 1;
  if (problem.norm == (inverse ? Norm::backward : Norm::forward))
    scale /= round_trip_factor(kind, size);
  LineSums sums(kind, size, inverse);
  change_lines(array, shape, axis, halved && !inverse ? size / 2 + 1 : size, [&](Line& line) {
    for (std::size_t k = line.size(); k < size; ++k) line.push_back(std::conj(line[size - k]));
    if (kind == Kind::dct1 || kind == Kind::dct3) line.front() *= edge;
    if (kind == Kind::dct1 || kind == Kind::dst3) line.back() *= edge;
    sums.apply(line);
    if (kind == Kind::dct1 || kind == Kind::dct2) line.front() /= edge;
    if (kind == Kind::dct1 || kind == Kind::dst2) line.back() /= edge;
    for (auto& value : line) value = (halved && inverse ? value.real() : value) * scale;
  });
}

}  // namespace

std::optional<int> halved_axis(const Problem& problem) {
  std::optional<int> halved;
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    if (problem.kinds[i] == Kind::fourier) halved = problem.axes[i];
  }
  const bool real = problem.type == DataType::float32 || problem.type == DataType::float64;
  return real ? halved : std::nullopt;
}

Values exact_forward(const Problem& problem, Values signal) {
  std::vector<std::size_t> shape = problem.shape;
  for (std::size_t i = 0; i < problem.axes.size(); ++i)
    transform_axis(problem, i, false, signal, shape);
  return signal;
}

Values exact_inverse(const Problem& problem, Values spectrum) {
  std::vector<std::size_t> shape = spectrum_shape(problem);
  for (const bool halved : {false, true}) {
    for (std::size_t i = 0; i < problem.axes.size(); ++i) {
      if ((halved_axis(problem) == problem.axes[i]) != halved) continue;
      transform_axis(problem, i, true, spectrum, shape);
    }
  }
  return spectrum;
}

}  // namespace prismfft::problem_test
