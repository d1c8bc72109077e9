#include "fft/classic/tree/upper_tree.hpp"

#include <algorithm>

#include "fft/classic/tree/runs.hpp"

namespace prismfft::detail {
namespace {

// Enough to even out any worker count, and few enough that a level costs little to hand out.
constexpr std::size_t kSubtreesPerWorker = 4;
constexpr std::size_t kPiecesPerWorker = 16;

std::size_t pieces_for(const Team* team) {
  return team == nullptr ? 1 : kPiecesPerWorker * static_cast<std::size_t>(team->workers());
}

}  // namespace

template <typename Visitor>
void UpperTree::visit(Branch branch, int depth, const Visitor& visitor) const {
  const Branches children =
      tree_.slots(branch.node) > most_slots_ ? tree_.children(branch.node) : Branches{};
  visitor(branch, depth, children.count > 0);
  for (const Branch& child : children) {
    visit({branch.offset + child.offset, child.node}, depth + 1, visitor);
  }
}

UpperTree::UpperTree(const Tree& tree, Node root, std::size_t most_slots)
    : tree_(tree), root_(root), most_slots_(most_slots) {
  visit({0, root_}, 0, [&](Branch, int depth, bool) { levels_ = std::max(levels_, depth); });
}

std::vector<Branch> UpperTree::subtrees() const {
  std::vector<Branch> found;
  visit({0, root_}, 0, [&](Branch branch, int, bool is_upper) {
    if (!is_upper) found.push_back(branch);
  });
  return found;
}

void UpperTree::descend(std::byte* data, Team* team) const {
  for (int level = 0; level < levels_; ++level) {
    pass_level(data, level, Phase::before_children, team);
  }
}

void UpperTree::ascend(std::byte* data, Team* team) const {
  for (int level = levels_ - 1; level >= 0; --level) {
    pass_level(data, level, Phase::after_children, team);
  }
}

// A subtree goes with the piece of the array that holds its middle.
void UpperTree::solve_subtrees(std::byte* data, Team* team) const {
  const std::size_t pieces = pieces_for(team);
  const std::size_t slots = tree_.slots(root_);
  share(team, pieces, [&](std::size_t begin, std::size_t end, int) {
    visit({0, root_}, 0, [&](Branch branch, int, bool is_upper) {
      const std::size_t piece = (branch.offset + tree_.slots(branch.node) / 2) * pieces / slots;
      if (is_upper || piece < begin || piece >= end) return;
      tree_.solve(data + branch.offset * tree_.slot_bytes(), branch.node);
    });
  });
}

// The root is shared like the outer passes beside it. Below it, the items of all nodes of a level
// are numbered through, so a worker keeps to the slots of its own subtrees.
void UpperTree::pass_level(std::byte* data, int level, Phase phase, Team* team) const {
  const auto items_of = [&](Branch branch, int depth, bool is_upper) {
    return is_upper && depth == level ? tree_.items(branch.node, phase) : 0;
  };
  std::size_t total = 0;
  visit({0, root_}, 0, [&](Branch branch, int depth, bool is_upper) {
    total += items_of(branch, depth, is_upper);
  });
  if (total == 0) return;
  if (level == 0 && team != nullptr) {
    share_in_runs(*team, total, {tree_.slots(root_)}, [&](std::size_t begin, std::size_t end, int) {
      if (begin < end) tree_.pass(data, root_, phase, begin, end);
    });
    return;
  }

  const std::size_t pieces = std::min(total, pieces_for(team));
  share(team, pieces, [&](std::size_t first_piece, std::size_t end_piece, int) {
    std::size_t passed = 0;
    visit({0, root_}, 0, [&](Branch branch, int depth, bool is_upper) {
      const std::size_t count = items_of(branch, depth, is_upper);
      const std::size_t begin = std::max(total * first_piece / pieces, passed);
      const std::size_t end = std::min(total * end_piece / pieces, passed + count);
      if (begin < end) {
        tree_.pass(data + branch.offset * tree_.slot_bytes(), branch.node, phase, begin - passed,
                   end - passed);
      }
      passed += count;
    });
  });
}

void solve_tree(const Tree& tree, Node root, std::byte* data, Team* team) {
  if (team == nullptr) {
    tree.solve(data, root);
    return;
  }
  const std::size_t subtrees = kSubtreesPerWorker * static_cast<std::size_t>(team->workers());
  const UpperTree upper(tree, root, tree.slots(root) / subtrees);
  upper.descend(data, team);
  upper.solve_subtrees(data, team);
  upper.ascend(data, team);
}

}  // namespace prismfft::detail
