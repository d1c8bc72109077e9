// The direct DFT as a kernel. Every output is a sum of its own, so workers take ranges of them.
#pragma once

#include <cstddef>
#include <vector>

#include "fft/classic/frame/classic_set.hpp"
#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

template <typename T>
class DftKernel final : public Kernel<T> {
 public:
  DftKernel(std::size_t size, Domain domain, Form form, double inverse_scale);

  void run(Direction direction, const T* in, T* out, std::byte* scratch, Team* team) const override;
  std::size_t scratch_bytes(int /*workers*/) const override { return term_count() * sizeof(T); }
  std::size_t table_bytes() const override { return roots_.size() * sizeof(T); }
  Form form() const override { return set_.lanes > 1 ? Form::vector : Form::scalar; }

  /// run() is stage(), and then sum() and emit() for each of sums(). The staged terms are
  /// term_count() scalars, laid out alike on every CPU, and a sum is a complex number.
  std::size_t term_count() const { return real_ ? plane_ : 2 * plane_; }
  std::size_t sums() const { return real_ ? size_ / 2 + 1 : size_; }
  void stage(Direction direction, const T* in, T* terms) const;
  void sum(const T* terms, std::size_t k, T* result) const;
  void emit(Direction direction, std::size_t k, const T* result, T* out) const;

 private:
  const ClassicSet<T>& set_;
  std::size_t size_;
  std::size_t plane_;
  bool real_;
  T inverse_scale_;
  std::vector<T> roots_;
};

OperationCount count_dft(std::size_t size, Domain domain);

}  // namespace prismfft::detail
