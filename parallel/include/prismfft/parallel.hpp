// One way to make and run a transform in any mode. The plan owns the arrays and says which part of
// them each rank holds, so that shared mode can work in place in its window.
#pragma once

#include <mpi.h>

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "prismfft/distribution.hpp"
#include "prismfft/options.hpp"

namespace prismfft {

struct ParallelOptions {
  Mode mode = Mode::sequential;
  /// How many of the communicator's ranks work, from rank 0 up; 0 is all. In sequential and
  /// openmp mode rank 0 works alone. The rest hold nothing, and their calls return at once.
  int ranks = 0;
  Distribution distribution = Distribution::even;
  StrategyOptions strategy_options{};
  /// A strategy of your own, in place of the two fields above. It is asked only in planning.
  std::shared_ptr<const Strategy> strategy{};
  /// Stands in for an uneven cluster: rank r computes slowdowns[r] times slower (1 if not listed).
  std::vector<double> slowdowns{};
};

/// Consecutive values of a flat row-major array.
struct Part {
  std::size_t offset = 0;
  std::size_t count = 0;

  bool operator==(const Part&) const = default;
};

/// What one rank did in an average transform.
struct RankActivity {
  double share = 0;  ///< of the work that was divided
  double compute_seconds = 0;
  double communication_seconds = 0;  ///< packing, sending and receiving
  double waiting_seconds = 0;
  std::size_t bytes_sent = 0;
};

/// T is float or double, as `type` requires. Making, running and destroying a plan are collective,
/// and an error in making it is thrown on every rank. One thread uses a plan at a time.
template <typename T>
class ParallelPlan {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "T is float or double, also for complex data");

 public:
  /// MPI_COMM_NULL is one process without MPI, in any mode. Each rank runs `options.threads`,
  /// except that sequential mode runs one.
  ParallelPlan(MPI_Comm comm, const Shape& shape, DataType type, const PlanOptions& options = {},
               const ParallelOptions& parallel = {});
  ~ParallelPlan();
  ParallelPlan(ParallelPlan&&) noexcept;
  ParallelPlan& operator=(ParallelPlan&&) noexcept;

  /// The points and the bins that this rank holds. Rank 0 has them all, except in distributed mode.
  Part signal_part() const;
  Part spectrum_part() const;
  /// This rank's points: one T each for a real type, or two, real and imaginary, for a complex one.
  /// Both arrays start as zeros, and last as long as the plan.
  std::span<T> signal();
  std::span<std::complex<T>> spectrum();

  /// From signal() to spectrum(), and back. Neither changes its input.
  void forward();
  void inverse();

  /// This rank's means over the transforms since the last call, or since planning.
  RankActivity take_activity();
  /// The options with `algorithm`, `form` and `radices` as they really run, on a rank that works.
  const PlanOptions& options() const;
  /// This rank's tables, and its working memory beside signal() and spectrum().
  std::size_t plan_bytes() const;
  std::size_t scratch_bytes() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace prismfft
