#include "fft/plan/plan_state.hpp"

#include <new>

#include "fft/plan/aligned.hpp"
#include "fft/plan/limits.hpp"

namespace prismfft::detail {
namespace {

thread_local bool thread_scratch_is_gone = false;

/// One buffer per thread serves all plans, and grows to the largest need.
AlignedVector<std::byte>& thread_scratch() {
  struct Scratch {
    AlignedVector<std::byte> buffer;
    ~Scratch() { thread_scratch_is_gone = true; }
  };
  thread_local Scratch scratch;
  return scratch.buffer;
}

void grow_scratch(AlignedVector<std::byte>& scratch, std::size_t bytes, std::size_t points) {
  scratch = AlignedVector<std::byte>();
  require_memory(static_cast<double>(bytes), transform_text(points));
  try {
    scratch.resize(bytes);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(transform_text(points));
  }
}

template <typename Body>
void with_scratch(std::size_t bytes, std::size_t points, const Body& body) {
  // A static object's destructor may run a plan after the thread's own objects have ended.
  AlignedVector<std::byte> for_this_call;
  AlignedVector<std::byte>& buffer = thread_scratch_is_gone ? for_this_call : thread_scratch();
  if (buffer.size() < bytes) grow_scratch(buffer, bytes, points);
  body(buffer.data());
}

/// Element by element, because what lies between them is not the array's.
template <typename T>
void copy_elements(const ArrayLayout& layout, std::size_t dimension, const T* from, T* to) {
  const std::ptrdiff_t stride = layout.scalar_stride(dimension);
  for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(layout.shape[dimension]); ++i) {
    if (dimension + 1 < layout.shape.size()) {
      copy_elements(layout, dimension + 1, from + i * stride, to + i * stride);
    } else {
      to[i * stride] = from[i * stride];
      to[i * stride + layout.parts - 1] = from[i * stride + layout.parts - 1];
    }
  }
}

}  // namespace

Outline outline_for_threads(const CheckedProblem& problem, const PlanOptions& options) {
  require_threads(options.threads);
  PlanOptions alone = options;
  alone.threads = 1;
  Outline outline(problem, alone);
  // One complex line crosses between the cores least often.
  const Task& task = outline.tasks[0];
  const double least_cycles = task.is_line_of(Kind::fourier, Domain::complex) ? 75'000 : 250'000;
  if (granted_threads(options.threads) == 1 || outline.estimate.cycles < least_cycles)
    return outline;
  return {problem, options};
}

template <typename T>
PlanState<T>::PlanState(const CheckedProblem& checked, const Outline& outline)
    : problem(checked),
      ways(checked, outline),
      options(outline.options),
      bins(checked_points(checked.spectrum.shape)),
      scratch_bytes(ways.scratch_bytes(options.threads)),
      threads(options.threads),
      runs_in_place(checked.runs_in_place()) {
  options.form = ways.kernels[0]->form();
  if (const auto* call = dynamic_cast<const SingleCall<T>*>(ways.kernels[0].get())) {
    single_call = *call;
  }
}

template <typename T>
void PlanState<T>::run_kernel(Direction direction, const T* in, T* out, std::byte* scratch) const {
  const Kernel<T>& kernel = *ways.kernels[index_of(direction)];
  if (threads == 1) return kernel.run(direction, in, out, scratch, nullptr);
  ThreadTeam team(threads);
  kernel.run(direction, in, out, scratch, &team);
}

template <typename T>
void PlanState<T>::run_with_scratch(Direction direction, const T* in, T* out) const {
  with_scratch(scratch_bytes, problem.points,
               [&](std::byte* scratch) { run_kernel(direction, in, out, scratch); });
}

template <typename T>
void PlanState<T>::run_on_copy(Direction direction, T* data) const {
  const ArrayLayout& layout = direction == Direction::forward ? problem.signal : problem.spectrum;
  const std::size_t copy_bytes =
      padded_bytes<T>(static_cast<std::size_t>(layout.end - layout.begin));
  with_scratch(copy_bytes + scratch_bytes, problem.points, [&](std::byte* scratch) {
    T* copy = reinterpret_cast<T*>(scratch) - layout.begin;
    if (layout.is_dense) {
      std::copy(data + layout.begin, data + layout.end, copy + layout.begin);
    } else {
      copy_elements(layout, 0, data, copy);
    }
    run_kernel(direction, copy, data, scratch + copy_bytes);
  });
}

template struct PlanState<float>;
template struct PlanState<double>;

}  // namespace prismfft::detail
