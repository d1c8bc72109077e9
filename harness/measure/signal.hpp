// The random input of a case. Each value follows from its index, so a rank makes its own part and
// any part can be made again without being kept.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "harness/sweep/trial.hpp"

namespace prismfft::harness {

using Wide = std::complex<long double>;

/// Without the checks for infinities that make the standard product several times slower.
inline Wide times(const Wide& a, const Wide& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// A row-major array.
struct Grid {
  std::vector<std::size_t> extents{};
  bool real = false;
  bool single = false;

  /// Values from one index of the axis to the next.
  std::size_t stride(std::size_t axis) const;
  std::size_t count() const { return extents.front() * stride(0); }
  std::size_t value_bytes() const {
    return (single ? sizeof(float) : sizeof(double)) * (real ? 1 : 2);
  }
  std::size_t bytes() const { return count() * value_bytes(); }
  bool operator==(const Grid&) const = default;
};

/// Consecutive values of a grid that this rank holds.
struct Piece {
  void* data = nullptr;
  std::size_t offset = 0;
  std::size_t count = 0;
};
using Pieces = std::vector<Piece>;

std::complex<double> value_in(const Piece& piece, const Grid& grid, std::size_t position);

/// Sets every value to NaN, so that one which a transform leaves unwritten is found out.
void poison(const Pieces& pieces, const Grid& grid);

class Signal {
 public:
  explicit Signal(const Trial& trial);

  bool inverse() const { return inverse_; }
  Kind kind() const { return kind_; }
  /// Those that are transformed.
  const std::vector<int>& axes() const { return axes_; }
  /// The one that has n / 2 + 1 bins, in a real Fourier transform.
  std::optional<std::size_t> halved_axis() const { return halved_axis_; }
  const Grid& points() const { return points_; }
  const Grid& bins() const { return bins_; }
  const Grid& input() const { return inverse_ ? bins_ : points_; }
  const Grid& output() const { return inverse_ ? points_ : bins_; }
  /// What a transform and its unscaled inverse multiply the points by.
  long double round_trip_gain() const;

  /// Uniform in [-0.5, 0.5) and exact in the case's precision. The input of a real inverse has the
  /// symmetry of a real signal's spectrum.
  std::complex<double> at(std::size_t index) const;
  void fill(const Pieces& pieces) const;

  /// The bin at the opposite frequency on every transformed axis but the halved one.
  std::size_t mirror(std::size_t bin) const;
  /// Seeded bits for `index`, for choices that all ranks must make alike.
  std::uint64_t bits(std::uint64_t index) const;

  bool operator==(const Signal&) const = default;

 private:
  double uniform(std::uint64_t index) const;

  std::vector<int> axes_;
  Kind kind_;
  std::optional<std::size_t> halved_axis_;
  Grid points_;
  Grid bins_;
  bool inverse_;
  std::uint64_t seed_;
};

}  // namespace prismfft::harness
