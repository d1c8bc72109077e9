#include "parallel/boxes/given_side.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <string>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::parallel::boxes {
namespace {

template <typename Value>
std::string bracketed(const std::vector<Value>& values) {
  return fmt::format("[{}]", fmt::join(values, ", "));
}

template <typename Value>
std::string_view as_bytes(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

template <typename Value>
std::vector<Value> from_bytes(const std::string& bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

void require_separate_elements(const std::string& subject, const Box& box) {
  constexpr double kWidestSpan = 0x1p52;
  const Order order = order_of(box.strides);
  double reach = 0;
  for (std::size_t i = order.size(); i-- > 0;) {
    if (box.shape[order[i]] == 1) continue;
    const double stride = std::abs(static_cast<double>(box.strides[order[i]]));
    const bool steps_past = stride > reach;
    reach += stride * static_cast<double>(box.shape[order[i]] - 1);
    if (steps_past && reach <= kWidestSpan) continue;
    throw std::invalid_argument(fmt::format(
        "{} has the strides {} on the shape {}, which {}", subject, bracketed(box.strides),
        bracketed(box.shape),
        steps_past ? "span more than 2^52 elements"
                   : "overlap or interleave; each must step past all the narrower dimensions"));
  }
}

Box checked_box(const std::string& subject, const Lengths& shape, Box box) {
  const std::size_t dimensions = shape.size();
  if (box.start.size() != dimensions || box.shape.size() != dimensions ||
      (!box.strides.empty() && box.strides.size() != dimensions)) {
    throw std::invalid_argument(fmt::format(
        "{} has the start {}, the shape {} and the strides {}, but the array has {} dimensions",
        subject, bracketed(box.start), bracketed(box.shape), bracketed(box.strides), dimensions));
  }
  if (box.strides.empty()) box.strides = dense_strides(box.shape, row_major_order(dimensions));
  if (std::ranges::count(box.shape, 0) != 0) return box;
  for (std::size_t i = 0; i < dimensions; ++i) {
    if (box.shape[i] <= shape[i] && box.start[i] <= shape[i] - box.shape[i]) continue;
    throw std::invalid_argument(
        fmt::format("{} starts at {} with the shape {}, so it leaves the array of {} on axis {}",
                    subject, bracketed(box.start), bracketed(box.shape), bracketed(shape), i));
  }
  require_separate_elements(subject, box);
  return box;
}

// Each rank looks at its own box alone, so that none compares all pairs.
void require_no_overlap(std::string_view side, const Tiling& tiling, std::size_t rank) {
  for (std::size_t other = rank + 1; other < tiling.size(); ++other) {
    if (shared_volume(tiling[rank], tiling[other]) == 0) continue;
    const Box shared = box_of(intersection(tiling[rank], tiling[other]));
    throw std::invalid_argument(
        fmt::format("the {} boxes of ranks {} and {} overlap at {}, over the shape {}", side, rank,
                    other, bracketed(shared.start), bracketed(shared.shape)));
  }
}

// Boxes that do not overlap leave a gap wherever their volumes fall short, so halving finds one.
void require_no_gap(std::string_view side, const Tiling& tiling, const Lengths& shape) {
  const auto missing_in = [&](const Region& region) {
    std::size_t missing = volume(region);
    for (const Region& held : tiling) missing -= shared_volume(held, region);
    return missing;
  };
  Region gap = whole_region(shape);
  const std::size_t missing = missing_in(gap);
  if (missing == 0) return;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    while (gap[i].size() > 1) gap = part_of(gap, i, missing_in(part_of(gap, i, 0, 2)) ? 0 : 1, 2);
  }
  throw std::invalid_argument(fmt::format(
      "the {} boxes leave a gap: no rank holds {} of the array of {}; elements left out: {}", side,
      bracketed(box_of(gap).start), bracketed(shape), missing));
}

}  // namespace

GivenSide gather_side(MPI_Comm comm, std::string_view side, const Lengths& shape, const Box& own) {
  const int rank = rank_in(comm);
  GivenSide given;
  agree(comm, [&] {
    given.own = checked_box(fmt::format("the {} box of rank {}", side, rank), shape, own);
  });
  for (const std::string& bytes : gather_bytes(comm, as_bytes(region_of(given.own)))) {
    given.tiling.push_back(from_bytes<Interval>(bytes));
  }
  agree(comm, [&] { require_no_overlap(side, given.tiling, rank); });
  require_no_gap(side, given.tiling, shape);
  given.order = from_bytes<std::size_t>(
      broadcast_bytes(comm, std::string(as_bytes(order_of(given.own.strides))),
                      static_cast<int>(fullest_rank(given.tiling))));
  return given;
}

}  // namespace prismfft::parallel::boxes
