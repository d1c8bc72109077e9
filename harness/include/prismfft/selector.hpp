// Picks the best way to run a transform on this machine, from stored results.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "prismfft/fft.hpp"
#include "prismfft/problem.hpp"

namespace prismfft {

/// What to make least. Candidates that are equal in it are told apart by time.
enum class Goal { time, memory, operations, accuracy, code_size };

struct Query {
  std::size_t size = 0;
  DataType type = DataType::complex128;
  int threads = 1;  ///< the most on each rank
  int ranks = 1;    ///< the most in all
  Goal goal = Goal::time;
  std::optional<std::size_t> max_memory{};  ///< bytes of plan and scratch on any one rank
  std::optional<double> max_error{};        ///< relative L2 forward error
  /// Any transform. If it has a shape, it takes the place of `size` and `type`.
  Problem problem{};
  bool inverse = false;
};

enum class Basis {
  measured,
  predicted,  ///< by a cost model fitted to other sizes
  by_default,
};

/// With `ranks` of 1, `problem` and `options` make the Transform. For any number of ranks,
/// make_plan() in <prismfft/chosen_plan.hpp> makes the plan.
struct Choice {
  std::size_t size = 0;
  DataType type = DataType::complex128;
  PlanOptions options{};
  Mode mode = Mode::sequential;
  int ranks = 1;
  Distribution distribution = Distribution::even;

  Basis basis = Basis::by_default;
  std::optional<double> seconds{};  ///< for one transform; absent for a default
  std::string reason{};             ///< why it won, and the evidence
  Problem problem{};                ///< the query's; `size` is the points in one of its transforms
  std::optional<Shape> shape{};  ///< the same for Plan, RealPlan or ParallelPlan, if they can do it
};

/// Cheap to copy. Its const members may be called from many threads at once.
class Selector {
 public:
  /// Reads a folder of result files, or one file, and keeps what was measured on a platform like
  /// this one. Missing, damaged and foreign results do not throw: see warnings().
  /// This and tune() call HDF5, so only one thread may be in them unless HDF5 is thread-safe.
  static Selector load(const std::filesystem::path& results);

  /// Measures nothing, and never picks a peer. Throws std::invalid_argument for a bad query, and
  /// std::runtime_error, naming the nearest candidate, if none meets the limits.
  Choice choose(const Query& query) const;

  /// Times the sequential and OpenMP candidates for this query within the budget, adds them to the
  /// results folder and to this selector, and then chooses. Also throws std::runtime_error if the
  /// folder cannot be written, and std::length_error for a size past memory.
  Choice tune(const Query& query, std::chrono::duration<double> budget);

  /// Why results were passed over, one message for each file or platform.
  const std::vector<std::string>& warnings() const;

 private:
  struct State;
  explicit Selector(std::vector<std::filesystem::path> sources);

  std::shared_ptr<const State> state_;
};

}  // namespace prismfft
