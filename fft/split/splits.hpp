// The ways to split, and what they share.
#pragma once

#include <cstddef>
#include <vector>

#include "fft/plan/aligned.hpp"
#include "fft/split/split.hpp"

namespace prismfft::detail {

/// Subtrees of the algorithm's own tree.
template <typename T>
SplitPtr<T> make_tree_split(std::size_t size, Domain domain, const PlanOptions& options,
                            std::size_t wanted_parts, std::size_t vector_bytes);

/// Ranges of the direct sum's outputs.
template <typename T>
SplitPtr<T> make_range_split(std::size_t size, Domain domain, Form form, std::size_t wanted_parts);

/// Complex transforms of every R-th input, which the root joins with radix-R butterflies.
template <typename T>
SplitPtr<T> make_decimated_split(std::size_t size, const PlanOptions& options,
                                 std::size_t wanted_parts);

/// Complex transforms that each give every R-th output from the whole input. For a power of two,
/// those are ranges of the outputs in bit-reversed order.
template <typename T>
SplitPtr<T> make_folded_split(std::size_t size, const PlanOptions& options,
                              std::size_t wanted_parts);

/// Sub-transforms of Bluestein's convolution.
template <typename T>
SplitPtr<T> make_chirp_split(std::size_t size, Form form, std::size_t wanted_parts);

/// A real transform on the split of the complex one of half its size, or of all if that is odd.
template <typename T>
SplitPtr<T> make_real_split(SplitPtr<T> complex, std::size_t size, std::size_t complex_size);

/// The least divisor of `size` from `wanted` up, or `size` itself.
std::size_t least_divisor_from(std::size_t size, std::size_t wanted);

/// A split into R complex transforms of M points each, by one algorithm, with a twiddle
/// exp(-2 pi i r k / (R M)) on point k of part r.
template <typename T>
class RowSplit : public Split<T> {
 public:
  std::span<const SplitPart> parts(Direction /*direction*/) const override { return parts_; }
  bool shares_input() const override { return shares_input_; }
  std::size_t scratch_bytes(int workers) const override { return row_->scratch_bytes(workers); }
  std::size_t table_bytes() const override {
    return row_->table_bytes() + twiddles_.size() * sizeof(T);
  }
  Form form() const override { return row_->form(); }

 protected:
  RowSplit(std::size_t rows, std::size_t length, const PlanOptions& options, bool shares_input);

  std::size_t rows() const { return parts_.size(); }
  std::size_t length() const { return length_; }
  const Kernel<T>& row() const { return *row_; }
  /// The inverse direction takes the twiddles' conjugates. `in` may be `out`.
  void twiddle(Direction direction, std::size_t part, const T* in, T* out, Team* team) const;

 private:
  std::size_t length_;
  bool shares_input_;
  KernelPtr<T> row_;
  std::vector<SplitPart> parts_;
  AlignedVector<T> twiddles_;
};

/// out = in x factors, or x their conjugates for the inverse, over `count` complex points.
template <typename T>
void multiply_points(Direction direction, const T* in, const T* factors, T* out, std::size_t count,
                     Team* team);

/// Copies a rows x columns matrix of complex points into its transpose.
template <typename T>
void transpose_points(const T* in, T* out, std::size_t rows, std::size_t columns, Team* team);

}  // namespace prismfft::detail
