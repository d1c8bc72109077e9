// The top of a tree, cut off where the subtrees become small enough to hand out whole.
#pragma once

#include <cstddef>
#include <vector>

#include "fft/classic/tree/tree.hpp"
#include "fft/plan/team.hpp"

namespace prismfft::detail {

class UpperTree {
 public:
  /// Holds the nodes that have children and more than `most_slots` slots.
  UpperTree(const Tree& tree, Node root, std::size_t most_slots);

  /// The subtrees that hang from the upper tree, with offsets from the root's first slot.
  std::vector<Branch> subtrees() const;

  /// The passes that come before the subtrees, from the root down.
  void descend(std::byte* data, Team* team) const;
  void solve_subtrees(std::byte* data, Team* team) const;
  /// The passes that come after them, up to the root.
  void ascend(std::byte* data, Team* team) const;

 private:
  /// Calls visitor(branch, depth, whether it is in the upper tree), in the order of slots.
  template <typename Visitor>
  void visit(Branch branch, int depth, const Visitor& visitor) const;
  void pass_level(std::byte* data, int level, Phase phase, Team* team) const;

  const Tree& tree_;
  Node root_;
  std::size_t most_slots_;
  int levels_ = 0;
};

/// Tree::solve, shared by the team if there is one. Allocates nothing.
void solve_tree(const Tree& tree, Node root, std::byte* data, Team* team);

}  // namespace prismfft::detail
