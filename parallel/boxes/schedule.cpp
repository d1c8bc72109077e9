#include "parallel/boxes/schedule.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>

namespace prismfft::parallel::boxes {
namespace {

constexpr std::array kWritable{Memory::output, Memory::first_scratch, Memory::second_scratch};

std::vector<Placement> steps_along(const WholeProblem& whole, const Route& route, bool inverse,
                                   const Tiling& in, const Tiling& out) {
  std::size_t parts = (inverse ? whole.has_real_spectrum() : whole.has_real_signal()) ? 1 : 2;
  std::vector<Placement> steps{{&in, parts, {}}};
  const auto reach = [&](const Tiling& tiling) {
    if (*steps.back().tiling != tiling) steps.push_back({&tiling, parts, {}});
  };
  for (std::size_t i = 0; i < route.size(); ++i) {
    const Stage& stage = route[inverse ? route.size() - 1 - i : i];
    reach(inverse ? stage.after : stage.before);
    if (whole.halves(stage.axes)) parts = inverse ? 1 : 2;
    steps.push_back({inverse ? &stage.before : &stage.after, parts, stage.axes});
  }
  reach(out);
  return steps;
}

/// The output is free until the last step, but what lies between its elements is not ours.
std::optional<Strides> strides_in_output(const Region& region, std::size_t parts,
                                         const Region& output, const Placement& last,
                                         const Order& order) {
  const Lengths shape = lengths_of(region);
  const Lengths room = lengths_of(output);
  if (parts == last.parts && std::ranges::equal(shape, room, std::less_equal()))
    return last.strides;
  const Strides dense = dense_strides(room, order_of(last.strides));
  for (std::size_t i = 0; i < room.size(); ++i) {
    if (room[i] > 1 && last.strides[i] != dense[i]) return std::nullopt;
  }
  if (volume(region) * parts > volume(output) * last.parts) return std::nullopt;
  return dense_strides(shape, order);
}

/// The cheapest way found to have the steps so far end in one memory.
struct MemoryPath {
  double cost = std::numeric_limits<double>::infinity();
  std::vector<Memory> memories{};
};

/// Only a transform that keeps the type runs in place. The input may be the output's memory, which
/// Transform allows for and a reshape does not.
bool may_follow(Memory from, Memory to, const Placement& before, const Placement& after) {
  if (from == Memory::input) return to != Memory::output || after.axes.any();
  return from != to || (after.axes.any() && before.parts == after.parts);
}

}  // namespace

Schedule::Schedule(const WholeProblem& whole, const Route& route, bool backwards, std::size_t rank,
                   const TiledArray& in, const TiledArray& out, const Order& order)
    : inverse(backwards), placements(steps_along(whole, route, backwards, in.tiling, out.tiling)) {
  placements.front().strides = in.strides;
  placements.back().strides = out.strides;
  const auto region_at = [&](std::size_t i) -> const Region& {
    return (*placements[i].tiling)[rank];
  };
  const auto scalars_at = [&](std::size_t i) { return volume(region_at(i)) * placements[i].parts; };
  const auto in_output = [&](std::size_t i) {
    return strides_in_output(region_at(i), placements[i].parts, out.tiling[rank], placements.back(),
                             order);
  };

  // The second scratch array is the last resort.
  constexpr std::array<double, kWritable.size()> kCostOfScalar{0, 1, 1000};
  std::vector<MemoryPath> paths{{0, {Memory::input}}};
  for (std::size_t i = 1; i < placements.size(); ++i) {
    const bool any_empty = scalars_at(i - 1) == 0 || scalars_at(i) == 0;
    std::vector<MemoryPath> longer(kWritable.size());
    for (std::size_t m = in_output(i) ? 0 : 1; m < kWritable.size(); ++m) {
      for (const MemoryPath& path : paths) {
        const double cost = path.cost + kCostOfScalar[m] * static_cast<double>(scalars_at(i));
        if (cost < longer[m].cost && (any_empty || may_follow(path.memories.back(), kWritable[m],
                                                              placements[i - 1], placements[i]))) {
          longer[m] = {cost, path.memories};
          longer[m].memories.push_back(kWritable[m]);
        }
      }
    }
    paths = std::move(longer);
  }

  for (std::size_t i = 1; i < placements.size(); ++i) {
    Placement& placement = placements[i];
    placement.memory = paths.front().memories[i];
    if (const auto strides = in_output(i); strides && placement.memory == Memory::output) {
      placement.strides = *strides;
      continue;
    }
    placement.strides = dense_strides(lengths_of(region_at(i)), order);
    std::size_t& scalars = scratch_scalars[placement.memory == Memory::first_scratch ? 0 : 1];
    scalars = std::max(scalars, scalars_at(i));
  }
}

}  // namespace prismfft::parallel::boxes
