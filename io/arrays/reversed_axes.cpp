#include <algorithm>
#include <utility>

#include "io/arrays/array_reader.hpp"

namespace prismfft::io {
namespace {

/// A stretch of the result lies all over the stored array, which streams past.
class ReversedAxes final : public ArrayReader {
 public:
  explicit ReversedAxes(ArrayReaderPtr stored) : stored_(std::move(stored)) {
    info_ = stored_->info();
    std::ranges::reverse(info_.dimensions);
    remarks_ = stored_->remarks();
  }

  std::vector<std::filesystem::path> linked_files() const override {
    return stored_->linked_files();
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    std::visit([&](auto scalars) { gather(first, count, scalars); }, into);
  }

 private:
  std::size_t index_of(std::size_t stored) const {
    std::size_t index = 0;
    for (const std::size_t dimension : info_.dimensions) {
      index = index * dimension + stored % dimension;
      stored /= dimension;
    }
    return index;
  }

  template <typename T>
  void gather(std::size_t first, std::size_t count, std::span<T> into) {
    constexpr std::size_t kValuesAtOnce = 1 << 18;
    const std::size_t parts = info_.is_complex() ? 2 : 1;
    const std::size_t values = info_.values();
    std::vector<T> block(std::min(kValuesAtOnce, values) * parts);
    for (std::size_t at = 0; at < values; at += kValuesAtOnce) {
      const std::size_t length = std::min(kValuesAtOnce, values - at);
      stored_->read(at, length, std::span(block));
      for (std::size_t i = 0; i < length; ++i) {
        const std::size_t index = index_of(at + i);
        if (index < first || index - first >= count) continue;
        std::copy_n(&block[i * parts], parts, &into[(index - first) * parts]);
      }
    }
  }

  ArrayReaderPtr stored_;
};

}  // namespace

ArrayReaderPtr with_axes_reversed(ArrayReaderPtr stored) {
  return std::make_unique<ReversedAxes>(std::move(stored));
}

}  // namespace prismfft::io
