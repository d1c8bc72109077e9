// DistributedPlan and DistributedRealPlan: argument checks that all ranks share, around a Spread.
#include <fmt/core.h>

#include <array>
#include <cstdint>
#include <stdexcept>
#include <type_traits>

#include "fft/plan/limits.hpp"
#include "parallel/distributed/spread.hpp"
#include "parallel/runtime/agreement.hpp"
#include "prismfft/distributed.hpp"

namespace prismfft {
namespace detail {
namespace {

parallel::Layout gathered_layout(MPI_Comm comm, std::size_t own_count) {
  parallel::Layout layout{{0}};
  for (const std::size_t count : parallel::gather_counts(comm, own_count)) {
    if (count > kMaxPoints - layout.total()) {
      throw std::length_error(
          fmt::format("rank {}'s count of {} takes the plan past its limit of 2^40 points",
                      layout.ranks(), count));
    }
    layout.cuts.push_back(layout.total() + count);
  }
  return layout;
}

// `given` is in scalars, of which a value has `each`.
void require_scalars(const char* array, std::size_t given, std::size_t needed, std::size_t each) {
  if (given == needed * each) return;
  throw std::invalid_argument(fmt::format("the {} has {} values, but this rank's part has {}",
                                          array, given / each, needed));
}

template <typename T>
std::span<const T> scalars_of(std::span<const std::complex<T>> values) {
  return {reinterpret_cast<const T*>(values.data()), 2 * values.size()};
}

template <typename T>
std::span<T> scalars_of(std::span<std::complex<T>> values) {
  return {reinterpret_cast<T*>(values.data()), 2 * values.size()};
}

}  // namespace

template <typename T>
struct DistributedBase<T>::State {
  parallel::Crew crew;
  parallel::PlanRequest request{};
  parallel::Spread<T> spread{};

  void check(bool inverse, std::span<const T> in, std::span<T> out) const {
    const std::size_t points = spread.signal.of(crew.rank()).size();
    const std::size_t bins = spread.spectrum.of(crew.rank()).size();
    const std::size_t per_point = request.scalars_per_point();
    require_scalars("input", in.size(), inverse ? bins : points, inverse ? 2 : per_point);
    require_scalars("output", out.size(), inverse ? points : bins, inverse ? per_point : 2);
    const auto from = reinterpret_cast<std::uintptr_t>(in.data());
    const auto to = reinterpret_cast<std::uintptr_t>(out.data());
    const bool overlap =
        std::max(from, to) < std::min(from + in.size_bytes(), to + out.size_bytes());
    if (overlap && (from != to || request.domain == Domain::real)) {
      throw std::invalid_argument(
          "the input and output overlap; use separate arrays, or the very same complex array");
    }
  }
};

template <typename T>
DistributedBase<T>::DistributedBase(MPI_Comm comm, const Slab& slab, const PlanOptions& options,
                                    bool real) {
  parallel::require_usable(comm);
  state_.reset(new State{parallel::Crew(comm, options.threads, parallel::Ledger(false, true, 1))});
  const parallel::Layout rows = gathered_layout(state_->crew.comm(), slab.local_rows);
  parallel::PlanRequest& request = state_->request;
  request = {Shape{slab.other_dimensions}, real ? Domain::real : Domain::complex, options};
  request.shape.dimensions.insert(request.shape.dimensions.begin(), rows.total());
  request.require_same_on(state_->crew.comm(), std::is_same_v<T, float>);
  request.check();
  request.plan_with(
      [&] { state_->spread = parallel::make_spread<T>(state_->crew, request, rows); });
}

template <typename T>
DistributedBase<T>::~DistributedBase() = default;
template <typename T>
DistributedBase<T>::DistributedBase(DistributedBase&&) noexcept = default;
template <typename T>
DistributedBase<T>& DistributedBase<T>::operator=(DistributedBase&&) noexcept = default;

template <typename T>
void DistributedBase<T>::run(bool inverse, std::span<const T> in, std::span<T> out) {
  // One small reduction a call is the price of never leaving a rank waiting for one that threw.
  enum Flag { kForward = 1, kInverse = 2, kFailed = 4 };
  int flags = inverse ? kInverse : kForward;
  try {
    state_->check(inverse, in, out);
  } catch (const std::invalid_argument&) {
    flags |= kFailed;
  }
  MPI_Comm comm = state_->crew.comm();
  if (comm != MPI_COMM_NULL) MPI_Allreduce(MPI_IN_PLACE, &flags, 1, MPI_INT, MPI_BOR, comm);
  if (flags != kForward && flags != kInverse) {
    parallel::require_same(comm, "the direction", inverse ? "inverse" : "forward");
    parallel::agree(comm, [&] { state_->check(inverse, in, out); });
  }
  state_->spread.executor->run(inverse ? Direction::inverse : Direction::forward, in.data(),
                               out.data());
}

template <typename T>
std::size_t DistributedBase<T>::size() const {
  return state_->spread.signal.total();
}

template <typename T>
std::size_t DistributedBase<T>::local_count() const {
  return state_->spread.signal.of(state_->crew.rank()).size();
}

template <typename T>
std::size_t DistributedBase<T>::local_offset() const {
  return state_->spread.signal.of(state_->crew.rank()).begin;
}

template <typename T>
std::size_t DistributedBase<T>::local_bins() const {
  return state_->spread.spectrum.of(state_->crew.rank()).size();
}

template <typename T>
std::size_t DistributedBase<T>::local_bin_offset() const {
  return state_->spread.spectrum.of(state_->crew.rank()).begin;
}

template <typename T>
std::size_t DistributedBase<T>::plan_bytes() const {
  return state_->spread.executor->footprint().table_bytes;
}

template <typename T>
std::size_t DistributedBase<T>::scratch_bytes() const {
  return state_->spread.executor->footprint().scratch_bytes;
}

template class DistributedBase<float>;
template class DistributedBase<double>;

}  // namespace detail

template <typename T>
DistributedPlan<T>::DistributedPlan(MPI_Comm comm, std::size_t local_count,
                                    const PlanOptions& options)
    : DistributedPlan(comm, Slab{local_count, {}}, options) {}

template <typename T>
DistributedPlan<T>::DistributedPlan(MPI_Comm comm, const Slab& slab, const PlanOptions& options)
    : detail::DistributedBase<T>(comm, slab, options, false) {}

template <typename T>
void DistributedPlan<T>::forward(std::span<const std::complex<T>> in,
                                 std::span<std::complex<T>> out) {
  this->run(false, detail::scalars_of(in), detail::scalars_of(out));
}

template <typename T>
void DistributedPlan<T>::inverse(std::span<const std::complex<T>> in,
                                 std::span<std::complex<T>> out) {
  this->run(true, detail::scalars_of(in), detail::scalars_of(out));
}

template <typename T>
DistributedRealPlan<T>::DistributedRealPlan(MPI_Comm comm, std::size_t local_count,
                                            const PlanOptions& options)
    : DistributedRealPlan(comm, Slab{local_count, {}}, options) {}

template <typename T>
DistributedRealPlan<T>::DistributedRealPlan(MPI_Comm comm, const Slab& slab,
                                            const PlanOptions& options)
    : detail::DistributedBase<T>(comm, slab, options, true) {}

template <typename T>
void DistributedRealPlan<T>::forward(std::span<const T> in, std::span<std::complex<T>> out) {
  this->run(false, in, detail::scalars_of(out));
}

template <typename T>
void DistributedRealPlan<T>::inverse(std::span<const std::complex<T>> in, std::span<T> out) {
  this->run(true, detail::scalars_of(in), out);
}

template class DistributedPlan<float>;
template class DistributedPlan<double>;
template class DistributedRealPlan<float>;
template class DistributedRealPlan<double>;

}  // namespace prismfft
