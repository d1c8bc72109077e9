#include "fft/mixed_radix/lane_transform.hpp"

#include <algorithm>

#include "fft/plan/roots.hpp"

namespace prismfft::detail {
namespace {

constexpr std::size_t kBreadthFirstBytes = 16 << 10;
/// Past this, an array comes from so far that prefetching pays for its instructions.
constexpr std::size_t kNearArrayBytes = 2 << 20;

}  // namespace

template <typename T>
LaneTransform<T>::LaneTransform(const PassSet<T>& passes, std::span<const int> radices,
                                std::size_t array_bytes, Padding padding)
    : prefetches_(array_bytes > kNearArrayBytes), block_(2 * passes.lanes), footprint_(block_) {
  const auto padded = [&](std::size_t scalars) {
    return padding == Padding::padded ? padded_stride<T>(scalars) : scalars;
  };
  std::size_t twiddles = 0;
  for (const int factor : radices) {
    const auto radix = static_cast<std::size_t>(factor);
    levels_.push_back({radix, size_, footprint_, twiddles, &passes.radix[radix], {}});
    twiddles += 2 * (radix - 1) * size_;
    size_ *= radix;
    footprint_ *= radix;
    if (levels_.size() <= 2) chunk_ = size_;
    if (levels_.size() == 2) chunk_stride_ = footprint_ = padded(footprint_);
  }
  footprint_ = padded(footprint_);
  chunks_at_once_ = std::max<std::size_t>(1, kBreadthFirstBytes / (chunk_ * block_ * sizeof(T)));

  const UnitRoots roots(size_);
  twiddles_.reserve(twiddles);
  for (Level& level : levels_) {
    const std::size_t unit = size_ / (level.span * level.radix);
    for (std::size_t k = 0; k < level.span; ++k) {
      for (std::size_t leg = 1; leg < level.radix; ++leg) {
        const std::complex<double> root = roots[k * leg * unit];
        twiddles_.push_back(static_cast<Twiddle<T>>(root.real()));
        twiddles_.push_back(static_cast<Twiddle<T>>(root.imag()));
      }
    }
    const std::size_t inner = std::min(level.span, chunk_);
    const PassLoop::Steps steps{as_step(level.leg), as_step(block_), as_step(chunk_stride_)};
    const std::size_t per_butterfly = 2 * (level.radix - 1);
    level.loop = {inner,
                  level.span / inner,
                  steps,
                  steps,
                  {0, as_step(per_butterfly), as_step(per_butterfly * inner)}};
  }

  const std::size_t leaves = size_ / levels_.front().radix;
  for (std::size_t leaf = 0; leaf < leaves; leaf += levels_.back().radix) {
    leaf_positions_.push_back(static_cast<std::uint32_t>(position_of(leaf)));
  }
}

template <typename T>
std::size_t LaneTransform<T>::position_of(std::size_t input) const {
  std::size_t position = 0;
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    position += input % level->radix * level->leg;
    input /= level->radix;
  }
  return position;
}

template <typename T>
std::vector<std::uint32_t> LaneTransform<T>::input_positions() const {
  std::vector<std::uint32_t> positions(size_);
  for (std::size_t i = 0; i < size_; ++i) positions[i] = static_cast<std::uint32_t>(position_of(i));
  return positions;
}

template <typename T>
std::vector<std::uint32_t> LaneTransform<T>::output_positions() const {
  std::vector<std::uint32_t> positions(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    positions[k] = static_cast<std::uint32_t>(k / chunk_ * chunk_stride_ + k % chunk_ * block_);
  }
  return positions;
}

template <typename T>
std::ptrdiff_t LaneTransform<T>::prefetch_distance(std::ptrdiff_t row, std::size_t tiles) const {
  constexpr std::size_t kButterfliesAhead = 4;
  return prefetches_ ? row * as_step(tiles_in(kButterfliesAhead, tiles)) : 0;
}

template <typename T>
void LaneTransform<T>::gather(Source source, Direction direction, const Tiles<const T>& in,
                              T* buffers) const {
  const Level& leaf = levels_.front();
  const Level& top = levels_.back();
  const auto pass = source == Source::blocks ? leaf.passes->leaf : leaf.passes->from_interleaved;
  const bool reversed = direction == Direction::inverse;
  const std::ptrdiff_t row = reversed ? -in.row_stride : in.row_stride;
  PassLoop loop{in.count,
                top.radix,
                {row * as_step(size_ / leaf.radix), as_step(in.tile_stride), row},
                {as_step(block_), as_step(footprint_), as_step(top.leg)}};

  if (source != Source::blocks) loop.ahead = prefetch_distance(row, in.count);
  const T* from = in.data;
  std::size_t group = 0;
  if (reversed) {
    // Input n is row size - n, but for input 0, so the first leaf is done on its own.
    from += as_step(size_) * in.row_stride;
    loop.outer = 1;
    loop.first_leg = row * as_step(size_);
    pass(from, buffers, nullptr, loop);
    loop.outer = top.radix - 1;
    loop.first_leg = 0;
    pass(from + row, buffers + top.leg, nullptr, loop);
    loop.outer = top.radix;
    group = 1;
  }
  for (; group < leaf_positions_.size(); ++group) {
    pass(from + row * as_step(group * top.radix), buffers + leaf_positions_[group], nullptr, loop);
  }
}

template <typename T>
void LaneTransform<T>::run_level(T* buffer, std::size_t level) const {
  const Level& current = levels_[level];
  if (current.radix == 1) return;
  current.passes->middle(buffer, buffer, twiddles_.data() + current.first_twiddle, current.loop);
}

template <typename T>
void LaneTransform<T>::run_chunks(T* buffer, std::size_t chunks, bool with_leaves) const {
  const Level& second = levels_[1];
  if (with_leaves) {
    const PassLoop::Steps steps{as_step(block_), as_step(second.leg), as_step(chunk_stride_)};
    levels_[0].passes->leaf(buffer, buffer, nullptr, {second.radix, chunks, steps, steps});
  }
  if (levels_.size() == 2) return;
  PassLoop loop = second.loop;
  loop.outer = chunks;
  loop.twiddles.outer = 0;
  second.passes->middle(buffer, buffer, twiddles_.data() + second.first_twiddle, loop);
}

template <typename T>
void LaneTransform<T>::run_below(T* buffer, std::size_t level, bool with_leaves) const {
  const Level& current = levels_[level];
  if (level == 1) {
    run_chunks(buffer, 1, with_leaves);
  } else if (level == 2) {
    for (std::size_t chunk = 0; chunk < current.radix; chunk += chunks_at_once_) {
      run_chunks(buffer + chunk * chunk_stride_, std::min(chunks_at_once_, current.radix - chunk),
                 with_leaves);
    }
  } else if (level > 2) {
    for (std::size_t part = 0; part < current.radix; ++part) {
      run_below(buffer + part * current.leg, level - 1, with_leaves);
      run_level(buffer + part * current.leg, level - 1);
    }
  }
}

template <typename T>
void LaneTransform<T>::combine_placed_part(T* buffer, std::size_t part) const {
  const std::size_t level = levels_.size() - 2;
  T* own = buffer + part * levels_.back().leg;
  run_below(own, level, true);
  if (level > 1) run_level(own, level);
}

template <typename T>
void LaneTransform<T>::finish_pieces(const T* buffer, const Tiles<T>& out, std::size_t begin,
                                     std::size_t end) const {
  const Level& top = levels_.back();
  const std::ptrdiff_t row = out.row_stride;
  PassLoop loop = top.loop;
  loop.outer = end - begin;
  loop.out = {row * as_step(top.span), row, row * as_step(loop.inner)};
  // Consecutive blocks are a stream that the hardware prefetches.
  loop.ahead = row == as_step(block_) ? 0 : prefetch_distance(row, 1);
  const std::ptrdiff_t first = as_step(begin);
  top.passes->to_interleaved(buffer + first * loop.in.outer, out.data + first * loop.out.outer,
                             twiddles_.data() + top.first_twiddle + first * loop.twiddles.outer,
                             loop);
}

template <typename T>
void LaneTransform<T>::finish(const T* buffers, const Tiles<T>& out) const {
  if (out.count == 1) return finish_pieces(buffers, out, 0, pieces());
  const Level& top = levels_.back();
  const Twiddle<T>* twiddles = twiddles_.data() + top.first_twiddle;
  const std::ptrdiff_t row = out.row_stride;
  const std::ptrdiff_t leg = row * as_step(top.span);
  const std::ptrdiff_t ahead = prefetch_distance(row, out.count);
  // Across the tiles first, so that each row of the output is written in one piece.
  const PassLoop loop{out.count,
                      top.loop.inner,
                      {as_step(top.leg), as_step(footprint_), as_step(block_)},
                      {leg, as_step(out.tile_stride), row},
                      {0, 0, top.loop.twiddles.inner},
                      0,
                      ahead};
  for (std::size_t chunk = 0; chunk < top.loop.outer; ++chunk) {
    top.passes->to_interleaved(buffers + chunk * chunk_stride_,
                               out.data + as_step(chunk * top.loop.inner) * row,
                               twiddles + as_step(chunk) * top.loop.twiddles.outer, loop);
  }
}

std::size_t tile_group_width(std::size_t array_bytes, std::size_t buffer_bytes,
                             std::size_t block_bytes) {
  constexpr std::size_t kWidestPieceBytes = 1024;
  std::size_t budget = kBreadthFirstBytes;
  if (array_bytes > kCachedArrayBytes) budget = 100 << 10;
  if (array_bytes > kNearArrayBytes) budget = 300 << 10;
  return std::clamp<std::size_t>(budget / buffer_bytes, 1, kWidestPieceBytes / block_bytes);
}

template class LaneTransform<float>;
template class LaneTransform<double>;
template class LaneTransform<Counted>;

}  // namespace prismfft::detail
