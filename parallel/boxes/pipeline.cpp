#include "parallel/boxes/pipeline.hpp"

#include <algorithm>

#include "parallel/runtime/communicator.hpp"

namespace prismfft::parallel::boxes {

template <typename T>
Pipeline<T>::Pipeline(MPI_Comm comm, const WholeProblem& whole, const Schedule& schedule,
                      const Order& order, const PlanOptions& options)
    : inverse_(schedule.inverse) {
  steps_.reserve(schedule.placements.size());
  for (std::size_t i = 1; i < schedule.placements.size(); ++i) {
    const Placement& from = schedule.placements[i - 1];
    const Placement& to = schedule.placements[i];
    Step& step = steps_.emplace_back(Step{to.memory});
    if (to.axes.none()) {
      step.reshape.emplace(comm, TiledArray{*from.tiling, from.strides},
                           TiledArray{*to.tiling, to.strides}, to.parts * sizeof(T), order);
      continue;
    }
    const Placement& signal = inverse_ ? to : from;
    const Region& region = (*signal.tiling)[rank_in(comm)];
    if (volume(region) == 0) continue;
    Problem problem = whole.local(to.axes, lengths_of(region), signal.parts == 1);
    problem.signal_strides = signal.strides;
    problem.spectrum_strides = (inverse_ ? from : to).strides;
    step.transform.emplace(problem, options);
  }
}

template <typename T>
std::exception_ptr Pipeline<T>::run(const T* in, T* out, T* first_scratch, T* second_scratch) {
  std::exception_ptr failure;
  const T* from = in;
  for (Step& step : steps_) {
    T* const scratch = step.target == Memory::first_scratch ? first_scratch : second_scratch;
    T* const to = step.target == Memory::output ? out : scratch;
    if (step.reshape) step.reshape->run(from, to);
    if (step.transform && !failure) {
      try {
        inverse_ ? step.transform->inverse(from, to) : step.transform->forward(from, to);
      } catch (...) {
        failure = std::current_exception();
      }
    }
    from = to;
  }
  return failure;
}

template <typename T>
std::size_t Pipeline<T>::scratch_bytes() const {
  std::size_t bytes = 0;
  for (const Step& step : steps_) {
    if (step.transform) bytes = std::max(bytes, step.transform->scratch_bytes());
  }
  return bytes;
}

template <typename T>
std::vector<Algorithm> Pipeline<T>::algorithms() const {
  std::vector<Algorithm> used;
  for (const Step& step : steps_) {
    if (step.transform) used.push_back(step.transform->options().algorithm);
  }
  return used;
}

template class Pipeline<float>;
template class Pipeline<double>;

}  // namespace prismfft::parallel::boxes
