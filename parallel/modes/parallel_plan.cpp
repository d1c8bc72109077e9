// ParallelPlan: picks the executor of a mode, and gives it arrays.
#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <type_traits>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/estimate.hpp"
#include "fft/plan/planned_options.hpp"
#include "parallel/distributed/spread.hpp"
#include "parallel/modes/divided.hpp"
#include "parallel/modes/measure.hpp"
#include "parallel/modes/parallel_options.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/strategy/chunks.hpp"
#include "prismfft/parallel.hpp"

namespace prismfft {
namespace parallel {
namespace {

// Data that stays where it is cannot be dealt out, so a strategy sets only the size of each part.
Layout layout_by_strategy(Crew& crew, const Strategy& strategy, std::size_t units) {
  const std::size_t items = std::min<std::size_t>(units, 1024 * crew.ranks());
  Workload workload{std::vector(items, 1 / static_cast<double>(items)), crew.ranks()};
  // Chunks on demand would go to the faster ranks, so they too need the speeds.
  if (strategy.wants_measurements() ||
      std::ranges::count(agreed_chunks(crew.comm(), strategy, workload), Chunk::kOnDemand,
                         &Chunk::rank) > 0) {
    workload.speeds = measure_relative_speeds(crew);
  }
  const std::vector<Chunk> chunks = agreed_chunks(crew.comm(), strategy, workload);
  return {cut_in_proportion(units, shares_of(chunks, workload))};
}

}  // namespace
}  // namespace parallel

template <typename T>
struct ParallelPlan<T>::State {
  parallel::PlanRequest request;
  PlanOptions options;
  Part signal_part;
  Part spectrum_part;
  std::optional<parallel::Crew> crew;  // empty on a rank that does not work
  detail::AlignedVector<T> own_signal;
  detail::AlignedVector<T> own_spectrum;
  parallel::Arrays<T> arrays;
  parallel::ExecutorPtr<T> executor;
  std::optional<double> fixed_share;  // where the executor does not count its own

  /// A recipe is for a whole plan, so a transform that is cut into parts takes only its algorithm.
  void resolve_options(bool in_parts) {
    PlanOptions& asked = request.options;
    Algorithm running = detail::resolved_algorithm(asked.algorithm, request.shape);
    if (!in_parts || !asked.recipe.empty()) {
      const Problem whole = detail::problem_of(request.shape, request.domain, sizeof(T) == 4);
      running = detail::planned_options(whole, asked).algorithm;
    }
    if (in_parts && !asked.recipe.empty()) asked = {running, asked.threads, asked.form};
    options = asked;
    options.algorithm = running;
  }

  void make(MPI_Comm comm, const ParallelOptions& chosen) {
    const auto rank = static_cast<std::size_t>(parallel::rank_in(comm));
    const double slowdown = rank < chosen.slowdowns.size() ? chosen.slowdowns[rank] : 1;
    crew.emplace(comm, options.threads, parallel::Ledger(true, comm != MPI_COMM_NULL, slowdown));
    if (rank == 0) {
      signal_part.count = request.points();
      spectrum_part.count = request.bins();
    }
    if (chosen.mode == Mode::distributed) {
      make_distributed(chosen);
    } else if (crew->ranks() > 1) {
      make_divided(chosen);
    } else {
      make_local();
    }
    crew->ledger().take();
    const parallel::Footprint footprint = executor->footprint();
    options.form = footprint.form;
    options.radices = footprint.radices;
  }

  void make_local() {
    require_memory(array_bytes() +
                   detail::least_plan_bytes<T>(request.shape, request.domain, request.options));
    parallel::agree(crew->comm(),
                    [&] { executor = parallel::make_local_executor<T>(*crew, request); });
    fixed_share = 1;
    const parallel::Footprint held = executor->footprint();
    require_memory(array_bytes() + static_cast<double>(held.table_bytes + held.scratch_bytes));
    allocate();
  }

  void make_distributed(const ParallelOptions& chosen) {
    const std::size_t units = parallel::spread_units(request.shape);
    const parallel::Layout layout =
        crew->ranks() == 1
            ? parallel::Layout{{0, units}}
            : parallel::layout_by_strategy(*crew, *parallel::strategy_of(chosen), units);
    parallel::Spread<T> spread = parallel::make_spread<T>(*crew, request, layout);
    const parallel::Range points = spread.signal.of(crew->rank());
    const parallel::Range bins = spread.spectrum.of(crew->rank());
    signal_part = {points.begin, points.size()};
    spectrum_part = {bins.begin, bins.size()};
    executor = std::move(spread.executor);
    fixed_share = static_cast<double>(points.size()) / static_cast<double>(request.points());
    allocate();
  }

  void make_divided(const ParallelOptions& chosen) {
    const bool built_in = chosen.strategy == nullptr;
    parallel::DividedPtr<T> divided;
    if (chosen.mode == Mode::shared) {
      require_memory(array_bytes());
      divided = parallel::make_shared_window<T>(*crew, request, arrays);
    } else {
      // Rank 0 also holds every part's input and result.
      require_memory(2 * array_bytes());
      const bool equal_shares = built_in && (chosen.distribution == Distribution::even ||
                                             chosen.distribution == Distribution::cyclic);
      divided = parallel::make_scatter<T>(*crew, request, !equal_shares);
      allocate();
    }
    try {
      if (built_in && chosen.distribution == Distribution::master_heavy &&
          chosen.strategy_options.master_share == 0) {
        parallel::adopt_fastest_master_share(*crew, *divided, arrays);
      } else {
        parallel::adopt_strategy(*crew, *divided, *parallel::strategy_of(chosen));
      }
    } catch (...) {
      divided.reset();  // every rank is here, so the window can be freed
      throw;
    }
    executor = std::move(divided);
  }

  double array_bytes() const {
    const std::size_t scalars =
        signal_part.count * request.scalars_per_point() + 2 * spectrum_part.count;
    return static_cast<double>(scalars) * sizeof(T);
  }

  void require_memory(double bytes) const {
    crew->require_memory(bytes, detail::transform_text(request.points()));
  }

  void allocate() {
    parallel::agree(crew->comm(), [&] {
      own_signal.resize(signal_part.count * request.scalars_per_point());
      own_spectrum.resize(2 * spectrum_part.count);
    });
    arrays = {own_signal, own_spectrum};
  }

  void run(detail::Direction direction, std::span<const T> in, std::span<T> out) {
    if (!executor) return;
    executor->run(direction, in.data(), out.data());
    crew->ledger().count_transform();
    if (fixed_share) crew->ledger().count_work(*fixed_share, 1);
  }
};

template <typename T>
ParallelPlan<T>::ParallelPlan(MPI_Comm comm, const Shape& shape, DataType type,
                              const PlanOptions& options, const ParallelOptions& parallel)
    : state_(std::make_unique<State>()) {
  constexpr bool kSingle = std::is_same_v<T, float>;
  parallel::require_usable(comm);
  parallel::agree(comm, [&] {
    if (kSingle != detail::is_single_precision(type)) {
      throw std::invalid_argument(fmt::format("the type {} needs a ParallelPlan<{}>", name_of(type),
                                              kSingle ? "double" : "float"));
    }
  });
  state_->request = {shape, detail::domain_of(type), options};
  state_->request.require_same_on(comm, kSingle);
  parallel::require_valid_options(comm, parallel);
  state_->request.check();
  if (parallel.mode == Mode::sequential) state_->request.options.threads = 1;

  const int ranks = parallel::working_ranks(comm, parallel);
  parallel::agree(comm, [&] {
    const bool in_parts =
        parallel.mode == Mode::distributed || (parallel.mode == Mode::scatter && ranks > 1);
    state_->resolve_options(in_parts);
  });
  const auto working = parallel::Communicator::first_ranks(comm, ranks);
  // The working ranks fail together, so among themselves they may make collective calls here.
  state_->request.plan_with([&] {
    parallel::agree(comm, [&] {
      if (parallel::rank_in(comm) < ranks) state_->make(working.get(), parallel);
    });
  });
}

template <typename T>
ParallelPlan<T>::~ParallelPlan() = default;
template <typename T>
ParallelPlan<T>::ParallelPlan(ParallelPlan&&) noexcept = default;
template <typename T>
ParallelPlan<T>& ParallelPlan<T>::operator=(ParallelPlan&&) noexcept = default;

template <typename T>
Part ParallelPlan<T>::signal_part() const {
  return state_->signal_part;
}

template <typename T>
Part ParallelPlan<T>::spectrum_part() const {
  return state_->spectrum_part;
}

template <typename T>
std::span<T> ParallelPlan<T>::signal() {
  return state_->arrays.signal.first(state_->signal_part.count *
                                     state_->request.scalars_per_point());
}

template <typename T>
std::span<std::complex<T>> ParallelPlan<T>::spectrum() {
  return {reinterpret_cast<std::complex<T>*>(state_->arrays.spectrum.data()),
          state_->spectrum_part.count};
}

template <typename T>
void ParallelPlan<T>::forward() {
  state_->run(detail::Direction::forward, state_->arrays.signal, state_->arrays.spectrum);
}

template <typename T>
void ParallelPlan<T>::inverse() {
  state_->run(detail::Direction::inverse, state_->arrays.spectrum, state_->arrays.signal);
}

template <typename T>
RankActivity ParallelPlan<T>::take_activity() {
  return state_->crew ? state_->crew->ledger().take() : RankActivity{};
}

template <typename T>
const PlanOptions& ParallelPlan<T>::options() const {
  return state_->options;
}

template <typename T>
std::size_t ParallelPlan<T>::plan_bytes() const {
  return state_->executor ? state_->executor->footprint().table_bytes : 0;
}

template <typename T>
std::size_t ParallelPlan<T>::scratch_bytes() const {
  return state_->executor ? state_->executor->footprint().scratch_bytes : 0;
}

template class ParallelPlan<float>;
template class ParallelPlan<double>;

}  // namespace prismfft
