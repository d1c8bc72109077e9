// Solves Poisson's equation in a channel, between walls and periodic along them, inside an array
// that has a border of ghost cells.
#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>
#include <prismfft/transform.hpp>
#include <vector>

int main() {
  using prismfft::Kind;
  constexpr double kPi = std::numbers::pi;
  constexpr int kRows = 47;
  constexpr int kColumns = 60;
  constexpr int kPitch = kColumns + 2;
  std::vector<double> grid(static_cast<std::size_t>(kRows + 2) * kPitch);
  double* inside = &grid[kPitch + 1];
  const auto answer = [&](int row, int column) {
    return std::sin(kPi * (row + 1) / (kRows + 1)) * std::cos(2 * kPi * 3 * column / kColumns);
  };
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < kColumns; ++column) {
      inside[row * kPitch + column] = -(1 + 3 * 3) * answer(row, column);
    }
  }

  const prismfft::Transform<double> channel({.shape = {kRows, kColumns},
                                             .type = prismfft::DataType::float64,
                                             .signal_strides = {kPitch, 1},
                                             .kinds = {Kind::dst1, Kind::fourier}});
  const std::size_t bins = prismfft::spectrum_shape(channel.problem())[1];
  std::vector<std::complex<double>> modes(kRows * bins);
  channel.forward(inside, modes.data());
  for (std::size_t i = 0; i < modes.size(); ++i) {
    const std::size_t across = i / bins + 1;
    const std::size_t along = i % bins;
    modes[i] /= -static_cast<double>(across * across + along * along);
  }
  channel.inverse(modes.data(), inside);

  const double error = std::abs(inside[20 * kPitch + 7] - answer(20, 7));
  std::printf("%s\nerror %.1e\n", channel.options().recipe.c_str(), error);
  return error < 1e-12 && grid.front() == 0 ? 0 : 1;
}
