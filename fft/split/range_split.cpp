#include <algorithm>

#include "fft/classic/dft_kernel.hpp"
#include "fft/split/splits.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class RangeSplit final : public Split<T> {
 public:
  RangeSplit(std::size_t size, Domain domain, Form form, std::size_t wanted)
      : kernel_(size, domain, form, 1 / static_cast<double>(size)) {
    const std::size_t sums = kernel_.sums();
    const std::size_t count = std::min(wanted, sums);
    for (std::size_t part = 0, first = 0; part < count; ++part) {
      const std::size_t own = (sums - first) / (count - part);
      parts_.push_back({.input = {0, kernel_.term_count()},
                        .result = {2 * first, 2 * own},
                        .cost = static_cast<double>(own) / static_cast<double>(sums)});
      first += own;
    }
  }

  std::span<const SplitPart> parts(Direction /*direction*/) const override { return parts_; }
  bool shares_input() const override { return true; }
  std::size_t scratch_bytes(int /*workers*/) const override { return 0; }
  std::size_t table_bytes() const override { return kernel_.table_bytes(); }
  Form form() const override { return kernel_.form(); }

  void pack(Direction direction, const T* in, T* packed, std::byte* /*scratch*/,
            Team* /*team*/) const override {
    kernel_.stage(direction, in, packed);
  }

  void compute(Direction /*direction*/, std::size_t part, const T* input, T* result,
               std::byte* /*scratch*/, Team* team) const override {
    const Stretch own = parts_[part].result;
    share(team, own.count / 2, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t k = begin; k < end; ++k) {
        kernel_.sum(input, own.offset / 2 + k, result + 2 * k);
      }
    });
  }

  void combine(Direction direction, T* results, T* out, std::byte* /*scratch*/,
               Team* /*team*/) const override {
    for (std::size_t k = 0; k < kernel_.sums(); ++k) {
      kernel_.emit(direction, k, results + 2 * k, out);
    }
  }

 private:
  DftKernel<T> kernel_;
  std::vector<SplitPart> parts_;
};

}  // namespace

template <typename T>
SplitPtr<T> make_range_split(std::size_t size, Domain domain, Form form, std::size_t wanted_parts) {
  return std::make_unique<RangeSplit<T>>(size, domain, form, wanted_parts);
}

template SplitPtr<float> make_range_split(std::size_t, Domain, Form, std::size_t);
template SplitPtr<double> make_range_split(std::size_t, Domain, Form, std::size_t);

}  // namespace prismfft::detail
