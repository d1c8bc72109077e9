// DistributedTransform: the checks that all ranks share, around two pipelines or a transform by
// panels.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <new>
#include <stdexcept>

#include "fft/plan/aligned.hpp"
#include "fft/plan/limits.hpp"
#include "parallel/boxes/given_side.hpp"
#include "parallel/boxes/panel_transform.hpp"
#include "parallel/boxes/pipeline.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/crew.hpp"
#include "prismfft/distributed.hpp"

namespace prismfft {
namespace parallel::boxes {
namespace {

WholeProblem agreed_whole(MPI_Comm comm, const Problem& problem) {
  std::string text;
  agree(comm, [&] { text = WholeProblem(problem).text(); });
  require_same(comm, "the problem", text);
  return WholeProblem(problem);
}

WholeProblem agreed_problem(MPI_Comm comm, const Problem& problem, const PlanOptions& options,
                            bool single) {
  agree(comm, [&] {
    if (WholeProblem(problem).is_single() != single) {
      throw std::invalid_argument(fmt::format("a problem of {} needs a DistributedTransform<{}>",
                                              name_of(problem.type), single ? "double" : "float"));
    }
    if (!options.radices.empty() || !options.recipe.empty()) {
      throw std::invalid_argument(
          "radices and recipes are for a transform in one process; leave them out over ranks");
    }
  });
  return agreed_whole(comm, problem);
}

std::optional<GivenSide> agreed_side(MPI_Comm comm, const char* side, const Lengths& shape,
                                     const std::optional<Box>& box) {
  require_same(comm, fmt::format("the {} box", side), box ? "given" : "left out");
  if (!box) return std::nullopt;
  return gather_side(comm, side, shape, *box);
}

/// An array as the caller passed it.
struct PassedArray {
  const void* data;
  bool complex;
};

void require_array(const char* side, const PassedArray& array, const Box& box, bool real) {
  if (array.complex && real) {
    throw std::invalid_argument(
        fmt::format("the {} of this problem is real, but a complex array was passed", side));
  }
  if (array.data == nullptr && std::ranges::count(box.shape, 0) == 0) {
    throw std::invalid_argument(fmt::format("the {} is null, but its box is not empty", side));
  }
}

int flags_of_all_ranks(MPI_Comm comm, int flags) {
  if (comm != MPI_COMM_NULL) MPI_Allreduce(MPI_IN_PLACE, &flags, 1, MPI_INT, MPI_BOR, comm);
  return flags;
}

Algorithm algorithm_of_all_ranks(MPI_Comm comm, const std::vector<Algorithm>& own) {
  int others = 0;
  for (const Algorithm algorithm : own) {
    if (algorithm != Algorithm::mixed_radix) others |= 1 << static_cast<int>(algorithm);
  }
  const auto all = static_cast<unsigned>(flags_of_all_ranks(comm, others));
  return all == 0 ? Algorithm::mixed_radix : static_cast<Algorithm>(std::countr_zero(all));
}

Box default_box_by(const WholeProblem& whole, const Shares& shares, int rank) {
  const std::optional<Stage> line = split_line_stage(whole, shares, nullptr, nullptr);
  return box_of((line ? *line : find_route(whole, shares, nullptr, nullptr).front()).before[rank]);
}

}  // namespace
}  // namespace parallel::boxes

Box default_box(MPI_Comm comm, const Problem& problem) {
  using namespace parallel::boxes;
  parallel::require_usable(comm);
  return default_box_by(WholeProblem(problem), Shares(parallel::size_of(comm), 1),
                        parallel::rank_in(comm));
}

Box default_box(MPI_Comm comm, const Problem& problem, double speed) {
  using namespace parallel::boxes;
  parallel::require_usable(comm);
  const WholeProblem whole = agreed_whole(comm, problem);
  return default_box_by(whole, shares_by_speed(parallel::gather_numbers(comm, speed)),
                        parallel::rank_in(comm));
}

template <typename T>
struct DistributedTransform<T>::State {
  using PassedArray = parallel::boxes::PassedArray;

  State(MPI_Comm comm, const Problem& problem, const Boxes& boxes, const PlanOptions& options);
  void allocate_scratch(const std::array<std::size_t, 2>& scalars);
  void run(bool inverse, const PassedArray& in, T* out, bool complex_out);

  parallel::Crew crew;
  parallel::boxes::WholeProblem whole;
  Box signal_box;
  Box spectrum_box;
  std::array<parallel::boxes::Pipeline<T>, 2> pipelines;     ///< forward and inverse
  std::optional<parallel::boxes::PanelTransform<T>> panels;  ///< in place of the pipelines
  std::array<detail::AlignedVector<T>, 2> scratch;
  std::size_t scratch_bytes = 0;
  Algorithm algorithm = Algorithm::automatic;
};

// The threads are those of the local transforms, so the crew has none of its own.
template <typename T>
DistributedTransform<T>::State::State(MPI_Comm comm, const Problem& problem, const Boxes& boxes,
                                      const PlanOptions& options)
    : crew(comm, 1, parallel::Ledger(false, true, 1)),
      whole(parallel::boxes::agreed_problem(crew.comm(), problem, options,
                                            std::is_same_v<T, float>)) {
  using namespace parallel::boxes;
  const auto signal = agreed_side(crew.comm(), "signal", problem.shape, boxes.signal);
  const auto spectrum = agreed_side(crew.comm(), "spectrum", whole.spectrum_shape, boxes.spectrum);
  Order order = row_major_order(problem.shape.size());
  if (spectrum) order = spectrum->order;
  if (signal) order = signal->order;

  std::optional<Stage> by_panels;
  if (signal && spectrum) {
    by_panels = slab_stage(crew.comm(), whole, {signal->tiling, signal->own.strides},
                           {spectrum->tiling, spectrum->own.strides}, options);
  }
  Route route;
  parallel::agree(crew.comm(), [&] {
    const Tiling* points = signal ? &signal->tiling : nullptr;
    const Tiling* bins = spectrum ? &spectrum->tiling : nullptr;
    const Shares shares = shares_held(crew.ranks(), points, bins);
    if (!by_panels) by_panels = split_line_stage(whole, shares, points, bins);
    route = by_panels ? Route{*by_panels} : find_route(whole, shares, points, bins);
  });
  const Tiling& first = signal ? signal->tiling : route.front().before;
  const Tiling& last = spectrum ? spectrum->tiling : route.back().after;
  signal_box = signal ? signal->own : box_of(first[crew.rank()]);
  spectrum_box = spectrum ? spectrum->own : box_of(last[crew.rank()]);
  const std::array<TiledArray, 2> sides{
      {{first, signal_box.strides}, {last, spectrum_box.strides}}};
  if (by_panels) {
    const PanelTransform<T>& made =
        panels.emplace(crew.comm(), whole, route.front(), sides, options);
    algorithm = made.algorithm();
    scratch_bytes = made.scratch_bytes();
    allocate_scratch(made.scratch_scalars());
    return;
  }

  std::array<std::size_t, 2> scalars{};
  parallel::agree(crew.comm(), [&] {
    for (std::size_t way = 0; way < 2; ++way) {
      const Schedule schedule(whole, route, way == 1, crew.rank(), sides[way], sides[1 - way],
                              order);
      pipelines[way] = Pipeline<T>(crew.comm(), whole, schedule, order, options);
      scratch_bytes = std::max(scratch_bytes, pipelines[way].scratch_bytes());
      for (std::size_t i = 0; i < 2; ++i) {
        scalars[i] = std::max(scalars[i], schedule.scratch_scalars[i]);
      }
    }
  });
  algorithm = algorithm_of_all_ranks(crew.comm(), pipelines[0].algorithms());
  allocate_scratch(scalars);
}

template <typename T>
void DistributedTransform<T>::State::allocate_scratch(const std::array<std::size_t, 2>& scalars) {
  using namespace parallel::boxes;
  scratch_bytes += (scalars[0] + scalars[1]) * sizeof(T);
  const std::string what =
      fmt::format("rank {}'s part of {}", crew.rank(),
                  detail::transform_text(volume(whole_region(whole.problem.shape))));
  crew.require_memory(static_cast<double>(scratch_bytes), what);
  parallel::agree(crew.comm(), [&] {
    try {
      for (std::size_t i = 0; i < 2; ++i) scratch[i].resize(scalars[i]);
    } catch (const std::bad_alloc&) {
      detail::throw_out_of_memory(what);
    }
  });
}

// Two small reductions a call are the price of never leaving a rank waiting for one that threw.
template <typename T>
void DistributedTransform<T>::State::run(bool inverse, const PassedArray& in, T* out,
                                         bool complex_out) {
  using namespace parallel::boxes;
  enum Flag { kForward = 1, kInverse = 2, kFailed = 4 };
  const PassedArray output{out, complex_out};
  std::exception_ptr failure;
  const auto throw_on_all_ranks = [&] {
    parallel::agree(crew.comm(), [&] {
      if (failure) std::rethrow_exception(failure);
    });
  };
  try {
    require_array("signal", inverse ? output : in, signal_box, whole.has_real_signal());
    require_array("spectrum", inverse ? in : output, spectrum_box, whole.has_real_spectrum());
  } catch (const std::invalid_argument&) {
    failure = std::current_exception();
  }
  const int flags =
      flags_of_all_ranks(crew.comm(), (inverse ? kInverse : kForward) | (failure ? kFailed : 0));
  if (flags != kForward && flags != kInverse) {
    parallel::require_same(crew.comm(), "the direction", inverse ? "inverse" : "forward");
    throw_on_all_ranks();
  }
  const auto* input = static_cast<const T*>(in.data);
  if (panels) return panels->run(inverse, input, out, scratch[0].data(), scratch[1].data());
  failure = pipelines[inverse ? 1 : 0].run(input, out, scratch[0].data(), scratch[1].data());
  if (flags_of_all_ranks(crew.comm(), failure ? kFailed : 0) != 0) throw_on_all_ranks();
}

template <typename T>
DistributedTransform<T>::DistributedTransform(MPI_Comm comm, const Problem& problem,
                                              const Boxes& boxes, const PlanOptions& options) {
  parallel::require_usable(comm);
  state_ = std::make_unique<State>(comm, problem, boxes, options);
}

template <typename T>
DistributedTransform<T>::~DistributedTransform() = default;
template <typename T>
DistributedTransform<T>::DistributedTransform(DistributedTransform&&) noexcept = default;
template <typename T>
DistributedTransform<T>& DistributedTransform<T>::operator=(DistributedTransform&&) noexcept =
    default;

template <typename T>
void DistributedTransform<T>::forward(const T* signal, T* spectrum) {
  state_->run(false, {signal, false}, spectrum, false);
}

template <typename T>
void DistributedTransform<T>::forward(const T* signal, std::complex<T>* spectrum) {
  state_->run(false, {signal, false}, reinterpret_cast<T*>(spectrum), true);
}

template <typename T>
void DistributedTransform<T>::forward(const std::complex<T>* signal, std::complex<T>* spectrum) {
  state_->run(false, {signal, true}, reinterpret_cast<T*>(spectrum), true);
}

template <typename T>
void DistributedTransform<T>::inverse(const T* spectrum, T* signal) {
  state_->run(true, {spectrum, false}, signal, false);
}

template <typename T>
void DistributedTransform<T>::inverse(const std::complex<T>* spectrum, T* signal) {
  state_->run(true, {spectrum, true}, signal, false);
}

template <typename T>
void DistributedTransform<T>::inverse(const std::complex<T>* spectrum, std::complex<T>* signal) {
  state_->run(true, {spectrum, true}, reinterpret_cast<T*>(signal), true);
}

template <typename T>
const Box& DistributedTransform<T>::signal_box() const {
  return state_->signal_box;
}

template <typename T>
const Box& DistributedTransform<T>::spectrum_box() const {
  return state_->spectrum_box;
}

template <typename T>
std::size_t DistributedTransform<T>::scratch_bytes() const {
  return state_->scratch_bytes;
}

template <typename T>
Algorithm DistributedTransform<T>::algorithm() const {
  return state_->algorithm;
}

template class DistributedTransform<float>;
template class DistributedTransform<double>;

}  // namespace prismfft
