// A schedule's local transforms and reshapes, planned and ready to run.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <exception>
#include <optional>
#include <vector>

#include "parallel/boxes/reshape.hpp"
#include "parallel/boxes/schedule.hpp"
#include "prismfft/transform.hpp"

namespace prismfft::parallel::boxes {

template <typename T>
class Pipeline {
 public:
  Pipeline() = default;
  /// Not collective.
  Pipeline(MPI_Comm comm, const WholeProblem& whole, const Schedule& schedule, const Order& order,
           const PlanOptions& options);

  /// Collective. A rank whose transform throws goes on with the reshapes, so that none is left
  /// waiting, and returns the exception.
  std::exception_ptr run(const T* in, T* out, T* first_scratch, T* second_scratch);

  /// What the local transforms need, beside the schedule's scratch arrays.
  std::size_t scratch_bytes() const;
  /// Those of the local transforms.
  std::vector<Algorithm> algorithms() const;

 private:
  /// It has neither part if it is a transform of an empty box.
  struct Step {
    Memory target;
    std::optional<Transform<T>> transform{};
    std::optional<Reshape> reshape{};
  };

  bool inverse_ = false;
  std::vector<Step> steps_;
};

}  // namespace prismfft::parallel::boxes
