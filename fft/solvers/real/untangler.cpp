#include "fft/solvers/real/untangler.hpp"

#include "fft/plan/roots.hpp"
#include "fft/simd/lane_order.hpp"

namespace prismfft::detail {

template <typename T>
Untangler<T>::Untangler(std::size_t pairs, Form form) : pairs_(pairs) {
  const UnitRoots roots(2 * pairs);
  std::size_t first = 1;
  for (const PassSet<T>* passes : pass_sets<T>(form)) {
    // The middle bin is its own mirror image, so a tile may end on it.
    const std::size_t lanes = passes->lanes;
    const std::size_t tiles = (pairs / 2 + 1 - first) / lanes;
    if (tiles == 0) continue;
    Segment segment{passes, first, tiles, AlignedVector<Twiddle<T>>(2 * tiles),
                    AlignedVector<Twiddle<T>>(2 * lanes)};
    for (std::size_t tile = 0; tile < tiles; ++tile) {
      const std::complex<double> root = roots[first + tile * lanes];
      segment.tile_twiddles[2 * tile] = static_cast<Twiddle<T>>(root.imag() / 2);
      segment.tile_twiddles[2 * tile + 1] = static_cast<Twiddle<T>>(-root.real() / 2);
    }
    fill_block(segment.lane_steps.data(), lanes, [&](std::size_t i) { return roots.minus_one(i); });
    segments_.push_back(std::move(segment));
    first += tiles * lanes;
  }
}

template <typename T>
void Untangler<T>::run(Direction direction, const T* in, T* out, Team* team) const {
  const std::size_t items = segments_.empty() ? 1 : segments_[0].tiles;
  share(team, items, [&](std::size_t begin, std::size_t end, int /*worker*/) {
    if (begin == end) return;
    if (begin == 0) run_ends(direction, in, out);
    if (segments_.empty()) return;
    run_tiles(segments_[0], direction, in, out, begin, end);
    for (std::size_t i = 1; end == items && i < segments_.size(); ++i) {
      run_tiles(segments_[i], direction, in, out, 0, segments_[i].tiles);
    }
  });
}

template <typename T>
void Untangler<T>::run_tiles(const Segment& segment, Direction direction, const T* in, T* out,
                             std::size_t begin, std::size_t end) const {
  const std::size_t lanes = segment.passes->lanes;
  const std::size_t bin = segment.first + begin * lanes;
  const std::size_t front = 2 * bin;
  const std::size_t back = 2 * (pairs_ - bin - (lanes - 1));
  segment.passes->untangle[index_of(direction)]({in + front, in + back}, {out + front, out + back},
                                                segment.tile_twiddles.data() + 2 * begin,
                                                segment.lane_steps.data(), end - begin);
}

template <typename T>
void Untangler<T>::run_ends(Direction direction, const T* in, T* out) const {
  const T first = in[0];
  if (direction == Direction::forward) {
    const T second = in[1];
    out[0] = first + second;
    out[2 * pairs_] = first - second;
    out[1] = out[2 * pairs_ + 1] = T(0);
  } else {
    const T last = in[2 * pairs_];
    out[0] = (first + last) * T(0.5);
    out[1] = (first - last) * T(0.5);
  }
}

template <typename T>
std::size_t Untangler<T>::table_bytes() const {
  std::size_t bytes = 0;
  for (const Segment& segment : segments_) {
    bytes += bytes_of(segment.tile_twiddles) + bytes_of(segment.lane_steps);
  }
  return bytes;
}

template class Untangler<float>;
template class Untangler<double>;
template class Untangler<Counted>;

}  // namespace prismfft::detail
