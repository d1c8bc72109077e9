// A power-of-two algorithm as a kernel: its tree between the two outer passes.
#pragma once

#include <cstddef>

#include "fft/classic/frame/classic_set.hpp"
#include "fft/classic/tree/runs.hpp"
#include "fft/plan/aligned.hpp"
#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

template <typename T>
class TreeKernel final : public Kernel<T> {
 public:
  /// Runs on the widest vectors that the size fills, up to `vector_bytes`.
  TreeKernel(Algorithm algorithm, std::size_t size, Domain domain, Form form, double inverse_scale,
             std::size_t vector_bytes = kAnyVectorBytes);

  void run(Direction direction, const T* in, T* out, std::byte* scratch, Team* team) const override;
  std::size_t scratch_bytes(int workers) const override;
  std::size_t table_bytes() const override;
  Form form() const override { return set_.lanes > 1 ? Form::vector : Form::scalar; }

  /// run() is load(), then the tree from root(), then store(). `slots` is 64-byte aligned.
  const Tree& tree() const { return *tree_; }
  Node root(Direction direction) const { return way(direction).root; }
  void load(Direction direction, const T* in, T* slots, Team* team) const;
  void store(Direction direction, const T* slots, T* out, Team* team) const;

 private:
  struct Step {
    typename ClassicSet<T>::OuterPass pass;
    std::size_t items;
    Runs runs;
    Frame<T> frame;

    void run(const T* from, T* to, Team* team) const;
  };
  struct Way {
    Step load;
    Node root;
    Step store;
    bool fits_output = false;  ///< whether the slots end where their results go
  };

  const Way& way(Direction direction) const {
    return direction == Direction::forward ? forward_ : inverse_;
  }
  Way make_way(Direction direction, std::size_t size, Domain domain, T scale) const;

  const ClassicSet<T>& set_;
  TreePtr tree_;
  AlignedVector<T> twiddles_;
  Way forward_;
  Way inverse_;
};

OperationCount count_tree(Algorithm algorithm, std::size_t size, Domain domain);

}  // namespace prismfft::detail
