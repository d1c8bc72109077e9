#include "parallel/modes/batch_split.hpp"

#include <algorithm>
#include <map>

namespace prismfft::parallel {
namespace {

template <typename T>
class BatchSplit final : public detail::Split<T> {
 public:
  BatchSplit(const PlanRequest& request, std::size_t wanted_parts) {
    Shape shape = request.shape;
    const std::size_t rows = shape.batch > 1 ? shape.batch : shape.dimensions.front();
    const std::size_t row_signal = request.points() / rows * request.scalars_per_point();
    const std::size_t row_spectrum = 2 * request.bins() / rows;
    if (shape.batch == 1) {
      shape.dimensions.erase(shape.dimensions.begin());
      first_axis_ = detail::make_axis_kernel<T>(
          1, rows, row_spectrum / 2,
          {.algorithm = request.options.algorithm, .form = request.options.form});
    }
    const std::size_t count = std::min(rows, wanted_parts);
    for (std::size_t part = 0; part < count; ++part) {
      const std::size_t first = rows * part / count;
      shape.batch = rows * (part + 1) / count - first;
      auto& kernel = by_rows_[shape.batch];
      if (!kernel) kernel = detail::make_kernel<T>(shape, request.domain, request.options);
      kernels_.push_back(kernel.get());
      const detail::Stretch signal{first * row_signal, shape.batch * row_signal};
      const detail::Stretch spectrum{first * row_spectrum, shape.batch * row_spectrum};
      const double cost = static_cast<double>(shape.batch) / static_cast<double>(rows);
      forward_parts_.push_back({signal, spectrum, cost});
      inverse_parts_.push_back({spectrum, signal, cost});
    }
  }

  std::span<const detail::SplitPart> parts(Direction direction) const override {
    return direction == Direction::forward ? forward_parts_ : inverse_parts_;
  }
  bool shares_input() const override { return false; }
  Form form() const override { return kernels_.front()->form(); }

  std::size_t scratch_bytes(int workers) const override {
    std::size_t bytes = first_axis_ ? first_axis_->scratch_bytes(workers) : 0;
    for (const auto& [rows, kernel] : by_rows_)
      bytes = std::max(bytes, kernel->scratch_bytes(workers));
    return bytes;
  }

  std::size_t table_bytes() const override {
    std::size_t bytes = first_axis_ ? first_axis_->table_bytes() : 0;
    for (const auto& [rows, kernel] : by_rows_) bytes += kernel->table_bytes();
    return bytes;
  }

  // The first axis is complex, so it comes last going forward and first coming back.
  void pack(Direction direction, const T* in, T* packed, std::byte* scratch,
            detail::Team* team) const override {
    if (first_axis_ && direction == Direction::inverse) {
      first_axis_->run(direction, in, packed, scratch, team);
    } else {
      std::copy_n(in, parts(direction).back().input.end(), packed);
    }
  }

  void compute(Direction direction, std::size_t part, const T* input, T* result, std::byte* scratch,
               detail::Team* team) const override {
    kernels_[part]->run(direction, input, result, scratch, team);
  }

  void combine(Direction direction, T* results, T* out, std::byte* scratch,
               detail::Team* team) const override {
    if (first_axis_ && direction == Direction::forward) {
      first_axis_->run(direction, results, out, scratch, team);
    } else {
      std::copy_n(results, parts(direction).back().result.end(), out);
    }
  }

 private:
  detail::KernelPtr<T> first_axis_;
  std::map<std::size_t, detail::KernelPtr<T>> by_rows_;
  std::vector<const detail::Kernel<T>*> kernels_;  // one for each part
  std::vector<detail::SplitPart> forward_parts_;
  std::vector<detail::SplitPart> inverse_parts_;
};

}  // namespace

template <typename T>
detail::SplitPtr<T> make_batch_split(const PlanRequest& request, std::size_t wanted_parts) {
  return std::make_unique<BatchSplit<T>>(request, wanted_parts);
}

template detail::SplitPtr<float> make_batch_split(const PlanRequest&, std::size_t);
template detail::SplitPtr<double> make_batch_split(const PlanRequest&, std::size_t);

}  // namespace prismfft::parallel
