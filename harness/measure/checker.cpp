#include "harness/measure/checker.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "fft/plan/limits.hpp"
#include "harness/measure/probes.hpp"
#include "harness/measure/reference.hpp"
#include "harness/store/algorithm_traits.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::harness {

std::vector<Wide> Checker::compare_all(const Signal& signal, const Pieces& output,
                                       long double scale) {
  long double difference = 0;
  long double energy = 0;
  for (const Piece& piece : output) {
    if (piece.count > 0 && known_ != signal) {
      known_.reset();
      reference_ = std::vector<Wide>();  // the old one makes room first
      reference_ = reference_transform(signal);
      known_ = signal;
    }
    for (std::size_t i = 0; i < piece.count; ++i) {
      const Wide expected = reference_.at(piece.offset + i);
      const Wide miss = Wide(value_in(piece, signal.output(), i)) * scale - expected;
      difference += miss.real() * miss.real() + miss.imag() * miss.imag();
      energy += expected.real() * expected.real() + expected.imag() * expected.imag();
    }
  }
  return {difference, energy};
}

double Checker::error_of(MPI_Comm comm, const Signal& signal, const Pieces& input,
                         const Pieces& output, long double scale) {
  std::size_t mine = 0;
  for (const Piece& piece : output) mine += piece.count;
  const std::vector<std::size_t> counts = parallel::gather_counts(comm, mine);
  if (std::reduce(counts.begin(), counts.end()) != signal.output().count()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const std::size_t holders = counts.size() - std::ranges::count(counts, 0U);
  // Half of the memory may hold candidates. Ranks must choose alike, so the poorest decides.
  const double room = std::ranges::min(
      parallel::gather_numbers(comm, static_cast<double>(detail::usable_memory_bytes()) / 2));
  const bool exact =
      signal.points().count() <= exact_points_ * 4 / std::max<std::size_t>(4, holders) &&
      reference_bytes(signal) <= room;
  std::vector<Wide> sums;
  parallel::agree(comm, [&] {
    sums = exact ? compare_all(signal, output, scale) : probe_terms(signal, input, output, scale);
  });
  if (comm != MPI_COMM_NULL) {
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(2 * sums.size()), MPI_LONG_DOUBLE,
                  MPI_SUM, comm);
  }
  return exact ? static_cast<double>(std::sqrt(sums[0].real() / sums[1].real()))
               : probed_error(signal, sums);
}

double error_tolerance(const Case& what) {
  const double epsilon = is_single_precision(what.problem.type)
                             ? std::numeric_limits<float>::epsilon()
                             : std::numeric_limits<double>::epsilon();
  const auto points = static_cast<double>(points_of(what.problem));
  // MKL's cosine and sine transforms lose accuracy in step with the size. To leave out a fast peer
  // for that would flatter us.
  if (is_peer(what) && what.problem.kind != Kind::fourier) {
    return std::min(epsilon * (50 + 16 * points), 0.1);
  }
  const bool drifts = loses_accuracy(own_algorithm(what).value_or(Algorithm::automatic));
  return epsilon * (50 + (drifts ? 8 * std::sqrt(points) : 0));
}

}  // namespace prismfft::harness
