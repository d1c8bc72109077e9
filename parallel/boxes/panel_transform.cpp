#include "parallel/boxes/panel_transform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "fft/plan/algorithm_table.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::parallel::boxes {
namespace {

std::size_t longest_axis(const WholeProblem& whole) {
  return std::ranges::max_element(whole.problem.shape) - whole.problem.shape.begin();
}

// Fourier axes of length 1 change nothing, unless one of them is the halved axis.
bool is_fourier_line(const WholeProblem& whole) {
  const std::size_t axis = longest_axis(whole);
  return whole.problem.shape[axis] == volume(whole_region(whole.problem.shape)) &&
         whole.axes == whole.fourier_axes && whole.axes[axis] &&
         whole.halved.value_or(axis) == axis;
}

Layout in_rank_order(const Tiling& tiling) {
  Layout layout{{0}};
  for (const Region& region : tiling) layout.cuts.push_back(layout.total() + volume(region));
  return layout;
}

Layout points_of_line(std::size_t size, bool real, const Shares& shares, const Tiling* signal,
                      const Tiling* spectrum) {
  if (signal != nullptr) return in_rank_order(*signal);
  Layout layout = spectrum != nullptr ? in_rank_order(*spectrum)
                                      : Layout{cuts_by_share(real ? size / 2 + 1 : size, shares)};
  if (!real) return layout;
  // The points whose real_bins_layout() is this one.
  const std::size_t bins = layout.total();
  for (std::size_t& cut : layout.cuts) cut = cut == bins ? size : std::min(2 * cut, size - 1);
  return layout;
}

Tiling intervals_along(const WholeProblem& whole, const Layout& layout) {
  Tiling tiling;
  for (const Range range : layout.ranges()) {
    Region region(whole.problem.shape.size(), {0, 1});
    region[longest_axis(whole)] = {range.begin, range.end};
    tiling.push_back(range.size() == 0 ? Region(region.size()) : region);
  }
  return tiling;
}

bool is_fourier_of_slabs(const WholeProblem& whole) {
  const std::size_t last = whole.problem.shape.size() - 1;
  return (last == 1 || last == 2) && whole.fourier_axes.count() == last + 1 &&
         whole.halved.value_or(last) == last && !is_fourier_line(whole);
}

/// Who holds which rows, if several ranks hold whole ones in their order.
std::optional<Layout> rows_in_rank_order(const Tiling& tiling, const Lengths& shape) {
  const std::size_t width = volume(whole_region(shape)) / shape.front();
  Layout rows{{0}};
  for (const Region& region : tiling) {
    const std::size_t count = region.front().size();
    if (count == shape.front() || volume(region) != count * width) return std::nullopt;
    if (count != 0 && region.front().begin != rows.total()) return std::nullopt;
    rows.cuts.push_back(rows.total() + count);
  }
  return rows;
}

Strides row_major_strides(const Region& region) { return box_of(region).strides; }

bool lies_row_major(const TiledArray& array, int rank) {
  const Region& own = array.tiling[rank];
  const Strides dense = row_major_strides(own);
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (own[i].size() > 1 && array.strides[i] != dense[i]) return false;
  }
  return true;
}

// The executors scale as Norm::backward does.
template <typename T>
std::array<T, 2> scales_for_norm(Norm norm, std::size_t size) {
  if (norm == Norm::backward) return {1, 1};
  const auto points = static_cast<double>(size);
  const double factor = norm == Norm::ortho ? std::sqrt(points) : points;
  return {static_cast<T>(norm == Norm::none ? 1 : 1 / factor), static_cast<T>(factor)};
}

}  // namespace

std::optional<Stage> split_line_stage(const WholeProblem& whole, const Shares& shares,
                                      const Tiling* signal, const Tiling* spectrum) {
  if (!is_fourier_line(whole)) return std::nullopt;
  const std::size_t size = whole.problem.shape[longest_axis(whole)];
  const bool real = whole.has_real_signal();
  const Layout points = points_of_line(size, real, shares, signal, spectrum);
  if (std::ranges::count(points.ranges(), Range{0, size}) != 0) return std::nullopt;
  return Stage{whole.axes, intervals_along(whole, points),
               intervals_along(whole, real ? real_bins_layout(points) : points)};
}

std::optional<Stage> slab_stage(MPI_Comm comm, const WholeProblem& whole, const TiledArray& signal,
                                const TiledArray& spectrum, const PlanOptions& options) {
  if (!is_fourier_of_slabs(whole)) return std::nullopt;
  // The pipeline knows which of its ways the planner took for a large prime factor; panels do not.
  const Shape shape{whole.problem.shape};
  if (detail::resolved_algorithm(Algorithm::automatic, shape) != Algorithm::mixed_radix)
    return std::nullopt;
  const auto rows = rows_in_rank_order(signal.tiling, whole.problem.shape);
  if (!rows || rows != rows_in_rank_order(spectrum.tiling, whole.spectrum_shape))
    return std::nullopt;
  const std::string own = fmt::format("{} {} {}", static_cast<int>(options.algorithm),
                                      static_cast<int>(options.form), options.threads);
  const bool suits = own == broadcast_bytes(comm, own) && lies_row_major(signal, rank_in(comm)) &&
                     lies_row_major(spectrum, rank_in(comm));
  if (first_rank_where(comm, !suits) != size_of(comm)) return std::nullopt;
  return Stage{whole.axes, signal.tiling, spectrum.tiling};
}

template <typename T>
PanelTransform<T>::PanelTransform(MPI_Comm comm, const WholeProblem& whole, const Stage& stage,
                                  const std::array<TiledArray, 2>& sides,
                                  const PlanOptions& options)
    : crew_(comm, options.threads, Ledger(false, true, 1)), real_(whole.has_real_signal()) {
  const std::size_t size = volume(whole_region(whole.problem.shape));
  const Lengths shape = is_fourier_line(whole) ? Lengths{size} : whole.problem.shape;
  scales_ = scales_for_norm<T>(whole.problem.norm, size);
  const PlanRequest request{Shape{shape}, real_ ? Domain::real : Domain::complex, options};
  request.require_same_on(crew_.comm(), std::is_same_v<T, float>);
  algorithm_ = detail::resolved_algorithm(options.algorithm, request.shape);

  agree(crew_.comm(), [&] {
    // The executors would convolve at a size that the algorithm refuses in a Transform.
    for (const std::size_t length : shape) detail::entry_for(options.algorithm, length);
    const Order order = row_major_order(whole.problem.shape.size());
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const TiledArray& box = sides[i];
      const Tiling& intervals = i == 0 ? stage.before : stage.after;
      const Region& own = intervals[crew_.rank()];
      const Strides dense = row_major_strides(own);
      const TiledArray interval{intervals, dense};
      const std::size_t parts = i == 0 && real_ ? 1 : 2;
      sides_.push_back({Reshape(crew_.comm(), box, interval, parts * sizeof(T), order),
                        Reshape(crew_.comm(), interval, box, parts * sizeof(T), order),
                        parts * volume(own),
                        box.tiling[crew_.rank()] != own || !lies_row_major(box, crew_.rank())});
    }
  });
  Layout units = in_rank_order(stage.before);
  for (std::size_t& cut : units.cuts) cut /= size / shape.front();
  request.plan_with([&] { executor_ = make_spread<T>(crew_, request, units).executor; });
}

// A complex executor runs in place, so both sides use the first array. A real one cannot, so one
// side at least must be able to leave the caller's.
template <typename T>
std::array<std::size_t, 2> PanelTransform<T>::scratch_scalars() const {
  const Side& signal = sides_[0];
  const Side& spectrum = sides_[1];
  if (!real_) return {signal.differs || spectrum.differs ? signal.scalars : 0, 0};
  return {signal.differs || !spectrum.differs ? signal.scalars : 0,
          spectrum.differs ? spectrum.scalars : 0};
}

// A rank whose box is its interval has no part in the others' reshapes, and may skip its own.
template <typename T>
void PanelTransform<T>::run(bool inverse, const T* in, T* out, T* first_scratch,
                            T* second_scratch) {
  const bool copies_signal = real_ && in == out && !sides_[1].differs;
  const std::array<bool, 2> moves{sides_[0].differs || copies_signal, sides_[1].differs};
  const std::array<T*, 2> scratch{first_scratch, real_ ? second_scratch : first_scratch};
  const std::size_t from = inverse ? 1 : 0;
  const std::size_t to = 1 - from;

  if (moves[from]) sides_[from].to_interval.run(in, scratch[from]);
  T* const result = moves[to] ? scratch[to] : out;
  executor_->run(inverse ? Direction::inverse : Direction::forward,
                 moves[from] ? scratch[from] : in, result);
  if (const T scale = scales_[from]; scale != 1) {
    detail::share(crew_.team(), sides_[to].scalars, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t i = begin; i < end; ++i) result[i] *= scale;
    });
  }
  if (moves[to]) sides_[to].to_box.run(result, out);
}

template class PanelTransform<float>;
template class PanelTransform<double>;

}  // namespace prismfft::parallel::boxes
