#include "fft/solvers/array/columns.hpp"

#include "fft/mixed_radix/lane_transform.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class ColumnsKernel final : public Kernel<T> {
 public:
  ColumnsKernel(const Lines& lines, const LoopNest& nest, const PassSet<T>& passes,
                const std::vector<int>& radices, std::size_t array_bytes)
      : passes_(passes),
        down_(passes, at_least(2, radices), array_bytes),
        nest_(nest),
        row_{lines.in.stride, lines.out.stride},
        scales_(lines.line.scales),
        tiles_(nest.inner.size / passes.lanes),
        width_(std::min(tiles_, tile_group_width(array_bytes, down_.footprint() * sizeof(T),
                                                 2 * passes.lanes * sizeof(T)))) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    nest_.share_out(
        team, tiles_, [&](Offsets start, std::size_t begin, std::size_t end, int worker) {
          T* buffers =
              reinterpret_cast<T*>(scratch + static_cast<std::size_t>(worker) * scratch_bytes(1));
          for_each_tile_group(begin, end, width_, nest_.inner.size, passes_.lanes,
                              [&](std::size_t first, std::size_t count, bool ragged) {
                                run_group(direction, in + start.in, out + start.out, buffers, first,
                                          count, ragged);
                              });
        });
  }

  std::size_t scratch_bytes(int workers) const override {
    const std::size_t slots = width_ + (nest_.inner.size % passes_.lanes == 0 ? 0 : 1);
    return static_cast<std::size_t>(workers) * padded_bytes<T>(slots * down_.footprint());
  }
  std::size_t table_bytes() const override { return down_.table_bytes(); }
  Form form() const override { return Form::vector; }

 private:
  void run_group(Direction direction, const T* in, T* out, T* buffers, std::size_t first,
                 std::size_t count, bool ragged) const {
    const std::size_t block = 2 * passes_.lanes;
    const std::size_t last = 2 * nest_.inner.size - block;
    const auto scale = static_cast<T>(scales_.of(direction));
    T* ragged_buffer = buffers + count * down_.footprint();

    down_.gather(Source::interleaved, direction, {in + first * block, row_.in, block, count},
                 buffers);
    if (ragged) {
      down_.gather(Source::interleaved, direction, {in + last, row_.in, block, 1}, ragged_buffer);
    }
    for (std::size_t i = 0; i < count + (ragged ? 1 : 0); ++i) {
      T* buffer = buffers + i * down_.footprint();
      if (scale != 1) passes_.scale(buffer, down_.footprint(), scale);
      down_.combine(buffer);
    }
    down_.finish(buffers, {out + first * block, row_.out, block, count});
    if (ragged) down_.finish(ragged_buffer, {out + last, row_.out, block, 1});
  }

  const PassSet<T>& passes_;
  LaneTransform<T> down_;
  LoopNest nest_;
  Offsets row_;
  Scales scales_;
  std::size_t tiles_;
  std::size_t width_;
};

}  // namespace

template <typename T>
KernelPtr<T> make_columns(const Lines& lines, const LoopNest& nest, std::size_t lanes,
                          const std::vector<int>& radices) {
  const std::size_t array_bytes = turns_of(lines.loops) * lines.in.scalars() * sizeof(T);
  return KernelPtr<T>(new ColumnsKernel<T>(lines, nest, *pass_set_of<T>(lanes, Form::vector),
                                           radices, array_bytes));
}

template KernelPtr<float> make_columns(const Lines&, const LoopNest&, std::size_t,
                                       const std::vector<int>&);
template KernelPtr<double> make_columns(const Lines&, const LoopNest&, std::size_t,
                                        const std::vector<int>&);

}  // namespace prismfft::detail
