#include "fft/classic/tree_kernel.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "fft/classic/tree/upper_tree.hpp"
#include "fft/classic/trees.hpp"
#include "fft/plan/roots.hpp"
#include "fft/simd/lane_order.hpp"

namespace prismfft::detail {
namespace {

/// Orders hold slots in 32 bits, and some trees pad theirs.
constexpr std::size_t kMostTreePoints = std::size_t{1} << 31;

std::size_t checked_tree_size(std::size_t size) {
  if (size > kMostTreePoints) {
    throw std::length_error(std::to_string(size) +
                            " points are past the classic algorithms' limit of 2^31");
  }
  return size;
}

/// The points that the radix-L step covers with L x L tiles.
std::size_t tiled_points(std::size_t size, Domain domain) {
  return domain == Domain::real ? std::max<std::size_t>(size / 2, 1) : size;
}

template <typename T>
const ClassicSet<T>& set_for_tree(std::size_t size, Domain domain, Form form,
                                  std::size_t vector_bytes) {
  const std::size_t filled = std::size_t{1} << log2_of(tiled_points(size, domain)) / 2;
  return widest_classic_set<T>(form, std::min(filled, vector_bytes / sizeof(T)));
}

template <typename T>
AlignedVector<T> outer_twiddles(std::size_t size, Domain domain, std::size_t lanes) {
  if (lanes == 1) return {};
  const std::size_t columns = tiled_points(size, domain) / lanes;
  const UnitRoots roots(size);
  AlignedVector<T> twiddles(2 * columns * (lanes - 1));
  T* next = twiddles.data();
  for (std::size_t column = 0; column < columns; column += lanes) {
    for (std::size_t row = 1; row < lanes; ++row) {
      next = fill_block(next, lanes, [&](std::size_t i) { return roots[row * (column + i)]; });
    }
  }
  return twiddles;
}

}  // namespace

template <typename T>
TreeKernel<T>::TreeKernel(Algorithm algorithm, std::size_t size, Domain domain, Form form,
                          double inverse_scale, std::size_t vector_bytes)
    : set_(set_for_tree<T>(checked_tree_size(size), domain, form, vector_bytes)),
      tree_(set_.make_tree(algorithm, size / set_.lanes, domain)),
      twiddles_(outer_twiddles<T>(size, domain, set_.lanes)),
      forward_(make_way(Direction::forward, size, domain, 1)),
      inverse_(make_way(Direction::inverse, size, domain, static_cast<T>(inverse_scale))) {}

template <typename T>
auto TreeKernel<T>::make_way(Direction direction, std::size_t size, Domain domain, T scale) const
    -> Way {
  const bool inverse = direction == Direction::inverse;
  const Route route = inverse ? tree_->inverse() : tree_->forward();
  const std::size_t points = size / set_.lanes;
  const std::size_t tiles = tiled_points(size, domain) / (set_.lanes * set_.lanes);
  const auto step = [&](typename ClassicSet<T>::OuterPass pass, const Order* order,
                        std::size_t items, std::size_t slots_in_item) {
    const Frame<T> frame = {.points = points,
                            .order = order->lookup(),
                            .slot_step = tree_->slot_bytes() / sizeof(T),
                            .imaginary_offset = tree_->imaginary_offset() / sizeof(T),
                            .twiddles = twiddles_.data(),
                            .scale = scale};
    return Step{pass, items, {points, slots_in_item, !order->is_natural()}, frame};
  };
  const std::size_t lanes = set_.lanes;
  if (domain == Domain::real && inverse) {
    return {step(set_.load_bins, route.input, tiles, lanes), route.root,
            step(set_.store_samples, route.output, points, 1)};
  }
  if (domain == Domain::real) {
    return {step(set_.load_samples, route.input, points, 1), route.root,
            step(set_.store_bins, route.output, tiles, lanes)};
  }
  const Step first = step(set_.load_points[inverse], route.input, tiles, lanes);
  if (route.two_spectra) {
    return {first, route.root,
            step(set_.store_two_spectra[inverse], route.output, (points + 1) / 2, 1)};
  }
  return {first, route.root, step(set_.store_points[inverse], route.output, tiles, lanes),
          route.output->is_natural() && tree_->data_bytes() == 2 * size * sizeof(T)};
}

template <typename T>
void TreeKernel<T>::Step::run(const T* from, T* to, Team* team) const {
  if (team == nullptr) return pass(from, to, frame, 0, items);
  share_in_runs(*team, items, runs, [&](std::size_t begin, std::size_t end, int) {
    if (begin < end) pass(from, to, frame, begin, end);
  });
}

template <typename T>
void TreeKernel<T>::load(Direction direction, const T* in, T* slots, Team* team) const {
  way(direction).load.run(in, slots, team);
}

template <typename T>
void TreeKernel<T>::store(Direction direction, const T* slots, T* out, Team* team) const {
  way(direction).store.run(slots, out, team);
}

template <typename T>
void TreeKernel<T>::run(Direction direction, const T* in, T* out, std::byte* scratch,
                        Team* team) const {
  // Working in the output leaves one array less to crowd the caches.
  const bool in_output = way(direction).fits_output && in != out &&
                         reinterpret_cast<std::uintptr_t>(out) % (set_.lanes * sizeof(T)) == 0;
  T* slots = in_output ? out : reinterpret_cast<T*>(scratch);
  load(direction, in, slots, team);
  solve_tree(*tree_, root(direction), reinterpret_cast<std::byte*>(slots), team);
  store(direction, slots, out, team);
}

template <typename T>
std::size_t TreeKernel<T>::scratch_bytes(int /*workers*/) const {
  return round_up(tree_->data_bytes(), kCacheLine);
}

template <typename T>
std::size_t TreeKernel<T>::table_bytes() const {
  return tree_->table_bytes() + twiddles_.size() * sizeof(T);
}

template class TreeKernel<float>;
template class TreeKernel<double>;

// Of the scalar form's outer passes, only that which adds two spectra does arithmetic.
OperationCount count_tree(Algorithm algorithm, std::size_t size, Domain domain) {
  const TreePtr tree = make_scalar_tree<Counted>(algorithm, checked_tree_size(size), domain);
  const Route route = tree->forward();
  std::vector<Counted> slots(tree->data_bytes() / sizeof(Counted));
  return Counted::tally([&] {
    tree->solve(reinterpret_cast<std::byte*>(slots.data()), route.root);
    if (!route.two_spectra) return;
    std::vector<Counted> bins(2 * size);
    const Frame<Counted> frame = {.points = size,
                                  .order = route.output->lookup(),
                                  .imaginary_offset = tree->imaginary_offset() / sizeof(Counted)};
    counting_store_two_spectra()(slots.data(), bins.data(), frame, 0, (size + 1) / 2);
  });
}

}  // namespace prismfft::detail
