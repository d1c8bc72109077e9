// Whole plans as bare kernels, for the executors of other rooms.
#include "fft/plan/kernel.hpp"

#include "fft/plan/estimate.hpp"
#include "fft/plan/limits.hpp"
#include "fft/plan/outline.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class RootKernel final : public Kernel<T> {
 public:
  RootKernel(const CheckedProblem& problem, const Outline& outline)
      : ways_(problem, outline), radices_(outline.options.radices) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    ways_.kernels[index_of(direction)]->run(direction, in, out, scratch, team);
  }
  std::size_t scratch_bytes(int workers) const override { return ways_.scratch_bytes(workers); }
  std::size_t table_bytes() const override { return ways_.table_bytes(); }
  Form form() const override { return ways_.kernels[0]->form(); }
  std::vector<int> radices() const override { return radices_; }

 private:
  Ways<T> ways_;
  std::vector<int> radices_;
};

template <typename T>
KernelPtr<T> root_kernel(const Problem& given, const PlanOptions& options) {
  const CheckedProblem problem(given);
  return KernelPtr<T>(new RootKernel<T>(problem, Outline(problem, options)));
}

}  // namespace

std::size_t bins_of(const Shape& shape, Domain domain) {
  const std::size_t points = checked_points(shape);
  const std::size_t last = shape.dimensions.back();
  return domain == Domain::real ? points / last * (last / 2 + 1) : points;
}

template <typename T>
KernelPtr<T> make_kernel(const Shape& shape, Domain domain, const PlanOptions& options) {
  return root_kernel<T>(problem_of(shape, domain, sizeof(T) == 4), options);
}

template <typename T>
KernelPtr<T> make_axis_kernel(std::size_t outer, std::size_t size, std::size_t inner,
                              const PlanOptions& options) {
  const DataType type = sizeof(T) == 4 ? DataType::complex64 : DataType::complex128;
  return root_kernel<T>({.shape = {outer, size, inner}, .axes = {1}, .type = type}, options);
}

template <typename T>
double least_plan_bytes(const Shape& shape, Domain domain, const PlanOptions& options) {
  return Outline(CheckedProblem(problem_of(shape, domain, sizeof(T) == 4)), options).estimate.bytes;
}

template KernelPtr<float> make_kernel(const Shape&, Domain, const PlanOptions&);
template KernelPtr<double> make_kernel(const Shape&, Domain, const PlanOptions&);
template KernelPtr<float> make_axis_kernel(std::size_t, std::size_t, std::size_t,
                                           const PlanOptions&);
template KernelPtr<double> make_axis_kernel(std::size_t, std::size_t, std::size_t,
                                            const PlanOptions&);
template double least_plan_bytes<float>(const Shape&, Domain, const PlanOptions&);
template double least_plan_bytes<double>(const Shape&, Domain, const PlanOptions&);

}  // namespace prismfft::detail
