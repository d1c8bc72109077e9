// The parts are the subtrees below an upper tree: sub-transforms for the radix algorithms, a half
// and two quarters for the split radix and the FHT, cosine and sine transforms for the QFT. The
// root does the outer passes and the upper tree.
#include <algorithm>

#include "fft/classic/tree/upper_tree.hpp"
#include "fft/classic/tree_kernel.hpp"
#include "fft/split/splits.hpp"

namespace prismfft::detail {
namespace {

/// The smallest upper tree that has enough subtrees, or else the whole tree.
UpperTree upper_tree_with(const Tree& tree, Node root, std::size_t wanted) {
  std::size_t most_slots = tree.slots(root);
  while (most_slots > 0 && UpperTree(tree, root, most_slots).subtrees().size() < wanted) {
    most_slots /= 2;
  }
  return {tree, root, most_slots};
}

template <typename T>
class TreeSplit final : public Split<T> {
 public:
  TreeSplit(std::size_t size, Domain domain, const PlanOptions& options, std::size_t wanted,
            std::size_t vector_bytes)
      : kernel_(options.algorithm, size, domain, options.form, 1 / static_cast<double>(size),
                vector_bytes),
        forward_(make_cut(Direction::forward, wanted)),
        inverse_(make_cut(Direction::inverse, wanted)) {}

  std::span<const SplitPart> parts(Direction direction) const override {
    return cut(direction).parts;
  }
  bool shares_input() const override { return false; }
  std::size_t scratch_bytes(int /*workers*/) const override { return 0; }
  std::size_t table_bytes() const override { return kernel_.table_bytes(); }
  Form form() const override { return kernel_.form(); }

  void pack(Direction direction, const T* in, T* packed, std::byte* /*scratch*/,
            Team* team) const override {
    kernel_.load(direction, in, packed, team);
    cut(direction).upper.descend(reinterpret_cast<std::byte*>(packed), team);
  }

  void compute(Direction direction, std::size_t part, const T* input, T* result,
               std::byte* /*scratch*/, Team* team) const override {
    share(team, cut(direction).parts[part].input.count,
          [&](std::size_t begin, std::size_t end, int) {
            std::copy(input + begin, input + end, result + begin);
          });
    solve_tree(kernel_.tree(), cut(direction).subtrees[part].node,
               reinterpret_cast<std::byte*>(result), team);
  }

  void combine(Direction direction, T* results, T* out, std::byte* /*scratch*/,
               Team* team) const override {
    cut(direction).upper.ascend(reinterpret_cast<std::byte*>(results), team);
    kernel_.store(direction, results, out, team);
  }

 private:
  struct Cut {
    UpperTree upper;
    std::vector<Branch> subtrees;
    std::vector<SplitPart> parts;
  };

  const Cut& cut(Direction direction) const {
    return direction == Direction::forward ? forward_ : inverse_;
  }

  Cut make_cut(Direction direction, std::size_t wanted) const {
    const Tree& tree = kernel_.tree();
    const Node root = kernel_.root(direction);
    const UpperTree upper = upper_tree_with(tree, root, wanted);
    const std::vector<Branch> subtrees = upper.subtrees();
    const auto work = [](Branch branch) {
      return static_cast<double>(branch.node.size * std::bit_width(branch.node.size) + 1);
    };
    double total = 0;
    for (const Branch& branch : subtrees) total += work(branch);

    // Padding travels with the subtree before it.
    const std::size_t step = tree.slot_bytes() / sizeof(T);
    std::vector<SplitPart> parts;
    for (std::size_t i = 0; i < subtrees.size(); ++i) {
      const std::size_t end = i + 1 < subtrees.size() ? subtrees[i + 1].offset : tree.slots(root);
      const Stretch stretch = {subtrees[i].offset * step, (end - subtrees[i].offset) * step};
      parts.push_back({stretch, stretch, work(subtrees[i]) / total});
    }
    return {upper, subtrees, parts};
  }

  TreeKernel<T> kernel_;
  Cut forward_;
  Cut inverse_;
};

}  // namespace

template <typename T>
SplitPtr<T> make_tree_split(std::size_t size, Domain domain, const PlanOptions& options,
                            std::size_t wanted_parts, std::size_t vector_bytes) {
  return std::make_unique<TreeSplit<T>>(size, domain, options, wanted_parts, vector_bytes);
}

template SplitPtr<float> make_tree_split(std::size_t, Domain, const PlanOptions&, std::size_t,
                                         std::size_t);
template SplitPtr<double> make_tree_split(std::size_t, Domain, const PlanOptions&, std::size_t,
                                          std::size_t);

}  // namespace prismfft::detail
