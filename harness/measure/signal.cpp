#include "harness/measure/signal.hpp"

#include <cstring>
#include <span>

#include "harness/measure/definition.hpp"

namespace prismfft::harness {
namespace {

template <typename T>
void store_signal(const Signal& signal, const Piece& piece) {
  T* values = static_cast<T*>(piece.data);
  const bool real = signal.input().real;
  for (std::size_t i = 0; i < piece.count; ++i) {
    const std::complex<double> value = signal.at(piece.offset + i);
    *values++ = static_cast<T>(value.real());
    if (!real) *values++ = static_cast<T>(value.imag());
  }
}

}  // namespace

std::complex<double> value_in(const Piece& piece, const Grid& grid, std::size_t position) {
  const auto number = [&](std::size_t index) -> double {
    return grid.single ? static_cast<const float*>(piece.data)[index]
                       : static_cast<const double*>(piece.data)[index];
  };
  if (grid.real) return number(position);
  return {number(2 * position), number(2 * position + 1)};
}

void poison(const Pieces& pieces, const Grid& grid) {
  for (const Piece& piece : pieces) {
    if (piece.count > 0) std::memset(piece.data, 0xFF, piece.count * grid.value_bytes());
  }
}

std::size_t Grid::stride(std::size_t axis) const {
  std::size_t values = 1;
  while (++axis < extents.size()) values *= extents[axis];
  return values;
}

Signal::Signal(const Trial& trial)
    : axes_(axes_of(trial.what.problem)),
      kind_(trial.what.problem.kind),
      points_{trial.what.problem.shape, is_real(trial.what.problem.type),
              is_single_precision(trial.what.problem.type)},
      bins_(points_),
      inverse_(trial.what.inverse),
      seed_(trial.effort.seed) {
  if (!points_.real || kind_ != Kind::fourier) return;
  const auto last = static_cast<std::size_t>(axes_.back());
  halved_axis_ = last;
  bins_.real = false;
  bins_.extents[last] = points_.extents[last] / 2 + 1;
}

long double Signal::round_trip_gain() const {
  long double gain = 1;
  for (const int axis : axes_) gain *= Definition(kind_, points_.extents[axis], false).period();
  return gain;
}

// SplitMix64, whose n-th output needs none of those before it.
std::uint64_t Signal::bits(std::uint64_t index) const {
  std::uint64_t mixed = (index + (seed_ << 44) + seed_) * 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
  return mixed ^ (mixed >> 31);
}

// Small values keep a full mantissa, or the first additions of a transform would be exact.
double Signal::uniform(std::uint64_t index) const {
  const auto whole = static_cast<std::int64_t>(bits(index));
  return (points_.single ? static_cast<float>(whole) : static_cast<double>(whole)) * 0x1p-64;
}

std::size_t Signal::mirror(std::size_t bin) const {
  for (const int axis : std::span(axes_).first(axes_.size() - 1)) {
    const std::size_t stride = bins_.stride(axis);
    const std::size_t length = bins_.extents[axis];
    const std::size_t frequency = bin / stride % length;
    bin = bin - frequency * stride + (length - frequency) % length * stride;
  }
  return bin;
}

std::complex<double> Signal::at(std::size_t index) const {
  if (input().real) return uniform(index);
  if (halved_axis_) {
    const std::size_t frequency =
        index / bins_.stride(*halved_axis_) % bins_.extents[*halved_axis_];
    if (frequency == 0 || 2 * frequency == points_.extents[*halved_axis_]) {
      const std::size_t image = mirror(index);
      if (image == index) return uniform(2 * index);
      if (image < index) return {uniform(2 * image), -uniform(2 * image + 1)};
    }
  }
  return {uniform(2 * index), uniform(2 * index + 1)};
}

void Signal::fill(const Pieces& pieces) const {
  for (const Piece& piece : pieces) {
    (points_.single ? store_signal<float> : store_signal<double>)(*this, piece);
  }
}

}  // namespace prismfft::harness
