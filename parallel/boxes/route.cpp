// A beam search, which starts from a side that is given and adds one stage at a time.
#include "parallel/boxes/route.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace prismfft::parallel::boxes {
namespace {

/// In eighths of the time to send or receive a real number. Whole numbers, so that ranks on
/// different processors cannot round their way to different routes.
using Cost = std::uint64_t;
constexpr Cost kMoveCost = 8;
constexpr Cost kButterflyCost = 2;  ///< for each number and each halving of an axis
constexpr Cost kMessageCost = 1000 * kMoveCost;
constexpr double kHeaviestLoad = 0x1p44;  ///< so that no sum of costs overflows
constexpr std::size_t kBeamWidth = 8;

/// What the busiest rank spends, if an element is `parts` real numbers.
Cost reshape_cost(const Tiling& from, const Tiling& to, const Lengths& shape, Cost parts) {
  Cost moved = 0;
  for (std::size_t rank = 0; rank < to.size(); ++rank) {
    moved = std::max<Cost>(
        moved, volume(from[rank]) + volume(to[rank]) - 2 * shared_volume(from[rank], to[rank]));
  }
  const Region& fullest = to[fullest_rank(to)];
  const Cost senders = std::ranges::count_if(
      from, [&](const Region& region) { return shared_volume(region, fullest) != 0; });
  // A cut in the last dimension makes short runs.
  const Cost each = kMoveCost + (is_whole(to, shape.size() - 1, shape.back()) ? 0 : 1);
  const Cost copying = moved * parts * each;
  // The cap keeps a small array from being heaped on a few ranks.
  return copying + std::min(senders * kMessageCost, copying / 2);
}

Tiling with_length(Tiling tiling, std::size_t dimension, std::size_t length) {
  for (Region& region : tiling) {
    if (volume(region) != 0) region[dimension].end = length;
  }
  return tiling;
}

struct PartialRoute {
  Route stages{};  ///< in the order of the search
  AxisSet done{};
  Cost cost = 0;
};

class RouteSearch {
 public:
  /// It goes from the spectrum to the signal if `backwards`.
  RouteSearch(const WholeProblem& whole, const Shares& shares, bool backwards, const Tiling* start,
              const Tiling* goal)
      : whole_(whole),
        shares_(shares),
        backwards_(backwards),
        start_(start),
        goal_(goal),
        beams_(whole.axes.count() + 1) {}

  Route best() {
    // What can be done where the data lies costs no communication.
    if (start_ == nullptr || !add_stage({}, *start_)) branch({});
    for (std::size_t done = 1; done + 1 < beams_.size(); ++done) {
      for (const PartialRoute& route : beams_[done]) branch(route);
    }
    return beams_.back().front().stages;
  }

 private:
  bool is_on_spectrum(AxisSet done) const { return whole_.halves(done) != backwards_; }
  const Lengths& shape_after(AxisSet done) const {
    return is_on_spectrum(done) ? whole_.spectrum_shape : whole_.problem.shape;
  }
  Cost parts_after(AxisSet done) const { return whole_.halved && !is_on_spectrum(done) ? 1 : 2; }
  const Tiling* tiling_after(const PartialRoute& route) const {
    return route.stages.empty() ? start_ : &route.stages.back().after;
  }

  /// Of the Fourier axes, the halved one is next to the signal.
  AxisSet ready_axes(AxisSet done, const Tiling& tiling) const {
    const Lengths& shape = shape_after(done);
    AxisSet ready = whole_.axes & ~done;
    for (std::size_t i = 0; i < shape.size(); ++i) {
      if (ready[i] && !is_whole(tiling, i, shape[i])) ready.reset(i);
    }
    if (!whole_.halved) return ready;
    if (!backwards_) return whole_.halves(done | ready) ? ready : ready & ~whole_.fourier_axes;
    if ((whole_.fourier_axes & ~(done | ready)).any()) ready.reset(*whole_.halved);
    return ready;
  }

  /// How long the others wait for the rank that ends last.
  Cost imbalance_cost(AxisSet done, AxisSet axes, const Tiling& tiling) const {
    const Lengths& shape = shape_after(done);
    Cost halvings = 0;
    for (std::size_t i = 0; i < shape.size(); ++i) {
      if (axes[i]) halvings += std::bit_width(shape[i]);
    }
    const auto load = static_cast<Cost>(std::min(heaviest_load(tiling, shares_), kHeaviestLoad));
    const Cost excess =
        load - std::min<Cost>(load, volume(whole_region(shape)) / working_ranks(shares_));
    return excess * parts_after(done) * halvings * kButterflyCost;
  }

  /// Offers the route with one more stage to its beam. False if nothing can be done in `tiling`.
  bool add_stage(const PartialRoute& route, const Tiling& tiling) {
    const AxisSet axes = ready_axes(route.done, tiling);
    if (axes.none()) return false;
    const AxisSet done = route.done | axes;
    Stage stage{axes, tiling, tiling};
    if (whole_.halved && whole_.halves(axes)) {
      stage.after = with_length(tiling, *whole_.halved, shape_after(done)[*whole_.halved]);
    }
    Cost cost = route.cost + imbalance_cost(route.done, axes, tiling);
    if (const Tiling* from = tiling_after(route)) {
      cost += reshape_cost(*from, tiling, shape_after(route.done), parts_after(route.done));
    }
    if (done == whole_.axes && goal_ != nullptr) {
      cost += reshape_cost(stage.after, *goal_, shape_after(done), parts_after(done));
    }

    std::vector<PartialRoute>& beam = beams_[done.count()];
    const auto place = std::ranges::upper_bound(beam, cost, {}, &PartialRoute::cost);
    const bool known = std::any_of(beam.begin(), place, [&](const PartialRoute& other) {
      return other.done == done && other.stages.back().after == stage.after;
    });
    if (known || static_cast<std::size_t>(place - beam.begin()) == kBeamWidth) return true;
    beam.insert(place, {route.stages, done, cost})->stages.push_back(std::move(stage));
    if (beam.size() > kBeamWidth) beam.pop_back();
    return true;
  }

  void try_goal(const PartialRoute& route) {
    if (goal_ == nullptr) return;
    if (!whole_.halved || whole_.halves(route.done)) {
      add_stage(route, *goal_);
    } else if (const std::size_t axis = *whole_.halved;
               is_whole(*goal_, axis, shape_after(whole_.axes)[axis])) {
      add_stage(route, with_length(*goal_, axis, shape_after(route.done)[axis]));
    }
  }

  void try_turns(const PartialRoute& route, const Tiling& from, std::size_t axis) {
    const Lengths& shape = shape_after(route.done);
    if (is_whole(from, axis, shape[axis])) return;
    for (std::size_t across = 0; across < shape.size(); ++across) {
      if (across == axis || shape[across] == 1) continue;
      const std::optional<Tiling> turned = turned_split(from, shape, axis, across, shares_);
      if (!turned) return;
      add_stage(route, *turned);
    }
  }

  void try_grid(const PartialRoute& route, AxisSet kept_whole) {
    const Lengths& shape = shape_after(route.done);
    const Tiling grid = grid_split(shape, kept_whole, shares_);
    // One rank takes the whole array only if a single axis leaves no other way.
    const bool heaped = working_ranks(shares_) > 1 &&
                        volume(grid[fullest_rank(grid)]) == volume(whole_region(shape));
    if (!heaped || kept_whole.count() == 1) add_stage(route, grid);
  }

  void branch(const PartialRoute& route) {
    const AxisSet pending = whole_.axes & ~route.done;
    const std::size_t dimensions = whole_.problem.shape.size();
    try_goal(route);
    if (const Tiling* from = tiling_after(route)) {
      for (std::size_t axis = dimensions; axis-- > 0;) {
        if (pending[axis]) try_turns(route, *from, axis);
      }
    }
    try_grid(route, pending);
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      if (pending[axis] && pending.count() > 2) try_grid(route, AxisSet(pending).reset(axis));
    }
    for (std::size_t axis = dimensions; axis-- > 0;) {
      if (pending[axis] && pending.count() > 1) try_grid(route, AxisSet().set(axis));
    }
  }

  const WholeProblem& whole_;
  const Shares& shares_;
  bool backwards_;
  const Tiling* start_;
  const Tiling* goal_;
  std::vector<std::vector<PartialRoute>> beams_;  ///< by the number of axes done, cheapest first
};

}  // namespace

Route find_route(const WholeProblem& whole, const Shares& shares, const Tiling* signal,
                 const Tiling* spectrum) {
  if (signal != nullptr || spectrum == nullptr) {
    return RouteSearch(whole, shares, false, signal, spectrum).best();
  }
  Route route = RouteSearch(whole, shares, true, spectrum, nullptr).best();
  std::ranges::reverse(route);
  for (Stage& stage : route) std::swap(stage.before, stage.after);
  return route;
}

}  // namespace prismfft::parallel::boxes
