// FFTW-MPI in natural order, on the blocks that it chooses for itself.
#include <algorithm>
#include <stdexcept>
#include <vector>

#include "harness/peers/fftw_candidate.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::harness {
namespace {

/// Along the first dimension.
struct FftwBlock {
  std::ptrdiff_t count = 0;
  std::ptrdiff_t start = 0;
};

/// FFTW-MPI pads each real row to the length of its bins.
Pieces fftw_block_pieces(void* data, FftwBlock block, const Grid& grid) {
  const std::size_t offset = block.start * grid.stride(0);
  const std::size_t count = block.count * grid.stride(0);
  if (!grid.real) return {{data, offset, count}};
  const std::size_t row = grid.extents.back();
  const std::size_t padded_bytes = (row / 2 + 1) * 2 * grid.value_bytes();
  Pieces rows;
  for (std::size_t index = 0; index < count / row; ++index) {
    rows.push_back(
        {static_cast<std::byte*>(data) + index * padded_bytes, offset + index * row, row});
  }
  return rows;
}

class FftwMpiCandidate final : public FftwCandidate {
  using Size = std::ptrdiff_t;

 public:
  FftwMpiCandidate(const FftwLibrary& library, const FftwPlanning& planning, const Setup& setup)
      : FftwCandidate(library, setup.trial.what) {
    const Signal signal(setup.trial);
    const std::vector<Size> points(signal.points().extents.begin(), signal.points().extents.end());
    const std::vector<Size> bins(signal.bins().extents.begin(), signal.bins().extents.end());
    const int rank = static_cast<int>(points.size());
    const bool real = signal.points().real;

    FftwBlock in;
    FftwBlock out;
    Size room = 0;
    if (rank == 1) {
      room = library.function<Size(Size, MPI_Comm, int, unsigned, Size*, Size*, Size*, Size*)>(
          "mpi_local_size_1d")(points[0], setup.comm, fftw_sign(signal), planning.flags(),
                               &in.count, &in.start, &out.count, &out.start);
    } else {
      room = library.function<Size(int, const Size*, MPI_Comm, Size*, Size*)>("mpi_local_size")(
          rank, bins.data(), setup.comm, &in.count, &in.start);
      out = in;
    }
    Arrays arrays;
    parallel::agree(setup.comm, [&] {
      const std::size_t bytes = room * signal.bins().value_bytes();
      arrays = setup.buffers.lend(bytes, bytes, Layout::out_of_place, real && signal.inverse());
      facts_.input = fftw_block_pieces(arrays.in, in, signal.input());
      facts_.output = fftw_block_pieces(arrays.out, out, signal.output());
    });
    share_ = static_cast<double>(in.count) / static_cast<double>(points[0]);

    const auto call = [&]<typename... Sign>(const char* name, Sign... sign) {
      return library.function<void*(int, const Size*, void*, void*, MPI_Comm, Sign..., unsigned)>(
          name)(rank, points.data(), arrays.in, arrays.out, setup.comm, sign..., planning.flags());
    };
    make_plan(setup.trial, planning, [&] {
      if (!real) return call("mpi_plan_dft", fftw_sign(signal));
      return call(signal.inverse() ? "mpi_plan_dft_c2r" : "mpi_plan_dft_r2c");
    });
  }

  RankFigures take_activity() override { return {.share = share_}; }

 private:
  double share_ = 0;
};

}  // namespace

void require_fftw_mpi_fit(FftwLibrary& library, const Case& what) {
  library.require_mpi();
  const Problem& problem = what.problem;
  if (!problem.axes.empty()) throw std::invalid_argument("FFTW-MPI has no consecutive batches");
  if (is_one_line(problem) && is_real(problem.type)) {
    throw std::invalid_argument("FFTW-MPI has no real transform in one dimension");
  }
  if (std::ranges::min(problem.shape) == 1) {
    throw std::invalid_argument("FFTW-MPI needs every dimension to be longer than 1");
  }
}

std::unique_ptr<Candidate> make_fftw_mpi_candidate(FftwLibrary& library,
                                                   const FftwPlanning& planning,
                                                   const Setup& setup) {
  if (setup.comm == MPI_COMM_NULL) throw std::invalid_argument("FFTW-MPI needs mpirun");
  library.start_mpi();
  return std::make_unique<FftwMpiCandidate>(library, planning, setup);
}

}  // namespace prismfft::harness
