// Solves laplacian(u) = f in a periodic cube of side 2 pi, on pencils with a layer of ghost cells.
#include <mpi.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>
#include <prismfft/distributed.hpp>
#include <vector>

constexpr std::size_t kSide = 32;

// Calls visit(offset in this rank's memory, indices in the whole array) for each element.
template <typename Visit>
void for_each(const prismfft::Box& box, Visit visit) {
  for (std::size_t i = 0; i < box.shape[0]; ++i) {
    for (std::size_t j = 0; j < box.shape[1]; ++j) {
      for (std::size_t k = 0; k < box.shape[2]; ++k) {
        visit(i * box.strides[0] + j * box.strides[1] + k * box.strides[2], box.start[0] + i,
              box.start[1] + j, box.start[2] + k);
      }
    }
  }
}

double exact(double i, double j, double k) {
  const double step = 2 * std::numbers::pi / kSide;
  return std::sin(i * step) * std::cos(2 * j * step) * std::sin(3 * k * step);
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  // The simulation's own pencils: a grid of ranks over the first two axes.
  std::array<int, 2> grid{};
  MPI_Dims_create(ranks, 2, grid.data());
  const std::array<int, 2> place{rank / grid[1], rank % grid[1]};
  prismfft::Box mine{.start = {0, 0, 0}, .shape = {0, 0, kSide}};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    mine.start[axis] = kSide * place[axis] / grid[axis];
    mine.shape[axis] = kSide * (place[axis] + 1) / grid[axis] - mine.start[axis];
  }
  const std::ptrdiff_t row = kSide + 2;
  const std::ptrdiff_t plane = row * (mine.shape[1] + 2);
  mine.strides = {plane, row, 1};
  std::vector<double> with_ghosts(plane * (mine.shape[0] + 2));
  double* field = with_ghosts.data() + plane + row + 1;
  for_each(mine, [&](auto at, auto i, auto j, auto k) { field[at] = -14 * exact(i, j, k); });

  // The spectrum is left out, so it stays where the last axis was transformed.
  prismfft::DistributedTransform<double> transform(
      MPI_COMM_WORLD, {.shape = {kSide, kSide, kSide}, .type = prismfft::DataType::float64},
      {.signal = mine});
  const prismfft::Box& bins = transform.spectrum_box();
  std::vector<std::complex<double>> spectrum(bins.shape[0] * bins.shape[1] * bins.shape[2]);

  transform.forward(field, spectrum.data());
  for_each(bins, [&](auto at, double i, double j, double k) {
    const auto wave = [](double bin) { return std::remainder(bin, kSide); };
    const double squared = wave(i) * wave(i) + wave(j) * wave(j) + k * k;
    spectrum[at] *= squared == 0 ? 0 : -1 / squared;
  });
  transform.inverse(spectrum.data(), field);

  double error = 0;
  for_each(mine, [&](auto at, auto i, auto j, auto k) {
    error += std::norm(field[at] - exact(i, j, k));
  });
  MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0) std::printf("error: %.1e\n", std::sqrt(error));
  MPI_Finalize();
  return std::sqrt(error) < 1e-10 ? 0 : 1;
}
