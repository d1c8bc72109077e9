#include "harness/sweep/expand.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/inspect.hpp"
#include "harness/store/algorithm_traits.hpp"

namespace prismfft::harness {
namespace {

using Trials = std::vector<Trial>;

using TrialVisitor = std::function<void(const Trial&)>;

/// A block's cross product, which can be walked without being held.
class BlockProduct {
 public:
  explicit BlockProduct(Trial first) : first_(std::move(first)) {}

  /// Turns each trial into one for each of `values_for(trial)`, or keeps it if there are none.
  template <typename ValuesFor, typename Set>
  void branch(ValuesFor values_for, Set set) {
    steps_.emplace_back([values_for, set](const Trial& trial, const TrialVisitor& next) {
      const auto& values = values_for(trial);
      if (values.empty()) next(trial);
      for (const auto& value : values) {
        Trial branched = trial;
        set(branched, value);
        next(branched);
      }
    });
  }

  /// `values` must outlive this.
  template <typename Value>
  void cross(const std::vector<Value>& values, Value Case::*field) {
    branch(
        [&values](const Trial&) -> const auto& { return values; },
        [field](Trial& trial, const Value& value) { trial.what.*field = value; });
  }

  void for_each(const TrialVisitor& visit) const { descend(0, first_, visit); }

 private:
  void descend(std::size_t step, const Trial& trial, const TrialVisitor& visit) const {
    if (step == steps_.size()) return visit(trial);
    steps_[step](trial, [&](const Trial& branched) { descend(step + 1, branched, visit); });
  }

  Trial first_;
  std::vector<std::function<void(const Trial&, const TrialVisitor&)>> steps_;
};

void add_variant(Case& what, std::string_view word) {
  what.variant.append(what.variant.empty() ? "" : " ").append(word);
}

void set_layout(Trial& trial, Layout layout) {
  trial.layout = layout;
  if (layout == Layout::in_place) add_variant(trial.what, "in-place");
  if (layout == Layout::unaligned) add_variant(trial.what, "unaligned");
}

std::vector<std::string> recipes_for(const Case& what, const Block& block) {
  if (!takes_recipe(what) || what.form != Form::vector) return {};
  std::vector<std::string> recipes = block.recipes;
  const Problem& problem = what.problem;
  if (block.all_radices && is_one_line(problem) && problem.kind == Kind::fourier &&
      !uses_ranks(what.mode) && !block.weak_scaling &&
      detail::entry_for(Algorithm::automatic, problem.shape.front()).algorithm == kSmoothDefault) {
    const auto known = detail::radix_schedules(problem.shape.front(), problem.type);
    // The first is the default, which is already there without a name.
    for (std::size_t i = 1; i < known.size(); ++i) recipes.push_back(radices_text(known[i]));
  }
  return recipes;
}

void branch_transforms(BlockProduct& product, const Block& block) {
  product.cross(block.arrays, &Case::problem);
  product.branch([&](const Trial&) { return block.kinds; },
                 [](Trial& trial, Kind kind) { trial.what.problem.kind = kind; });
  product.branch([&](const Trial&) { return block.types; },
                 [](Trial& trial, DataType type) { trial.what.problem.type = type; });
  product.cross(block.inverses, &Case::inverse);
  product.branch([&](const Trial&) { return block.layouts; }, set_layout);
  product.cross(block.algorithms, &Case::algorithm);
  product.cross(block.modes, &Case::mode);
  product.branch(
      [&](const Trial& trial) {
        return own_algorithm(trial.what) ? block.forms : std::vector<Form>{};
      },
      [](Trial& trial, Form form) { trial.what.form = form; });
  product.branch([&](const Trial& trial) { return recipes_for(trial.what, block); },
                 [](Trial& trial, const std::string& recipe) { trial.what.recipe = recipe; });
}

void branch_processors(BlockProduct& product, const Block& block, const Resources& resources) {
  const bool batch = !block.analysis.empty();
  const std::vector<int> rank_counts =
      (block.ranks.empty() ? Counts{.all = true} : block.ranks).up_to(resources.ranks);
  product.branch(
      [batch, rank_counts](const Trial& trial) {
        return batch || uses_ranks(trial.what.mode) ? rank_counts : std::vector<int>{};
      },
      [](Trial& trial, int ranks) { trial.what.ranks = ranks; });
  product.branch(
      [&, batch](const Trial& trial) {
        const Case& what = trial.what;
        if (!batch && what.mode == Mode::sequential) return std::vector<int>{};
        const int cores =
            std::max(1, resources.node_cores / std::min(what.ranks, resources.node_ranks));
        if (!block.threads.empty()) return block.threads.up_to(cores);
        return std::vector{what.mode == Mode::openmp ? cores : 1};
      },
      [batch](Trial& trial, int threads) {
        Case& what = trial.what;
        what.threads = threads;
        if (batch && threads > 1) what.mode = Mode::openmp;
        if (batch && what.ranks > 1) what.mode = Mode::scatter;
      });
}

void branch_distributions(BlockProduct& product, const Block& block) {
  product.branch(
      [&](const Trial& trial) {
        if (!uses_ranks(trial.what.mode)) return std::vector<Distribution>{};
        // A peer divides its work in its own way, which is evenly.
        const bool ours = trial.what.is_batch() || own_algorithm(trial.what);
        return ours ? block.distributions : std::vector{Distribution::even};
      },
      [](Trial& trial, Distribution distribution) { trial.what.distribution = distribution; });
  product.branch(
      [&](const Trial& trial) {
        return trial.what.distribution == Distribution::master_heavy ? block.master_shares
                                                                     : std::vector<double>{};
      },
      [](Trial& trial, double share) {
        trial.strategy.master_share = share;
        if (share > 0) add_variant(trial.what, fmt::format("share={}", share));
      });
}

/// Weights and slowdowns are cut, or filled with ones, to the case's ranks.
void set_rank_speeds(Trial& trial, const Block& block) {
  Case& what = trial.what;
  const auto for_each_rank = [&](const std::vector<double>& listed) {
    std::vector<double> values(static_cast<std::size_t>(what.ranks), 1);
    std::copy_n(listed.begin(), std::min(listed.size(), values.size()), values.begin());
    return values;
  };
  if (what.distribution == Distribution::weighted && !block.weights.empty()) {
    trial.strategy.weights = for_each_rank(block.weights);
    std::string text;
    for (const double weight : trial.strategy.weights) text += fmt::format(":{}", weight);
    add_variant(what, "weights=" + text.substr(1));
  }
  if (uses_ranks(what.mode) && !block.slowdowns.empty()) {
    what.slowdowns = for_each_rank(block.slowdowns);
    if (std::ranges::max(what.slowdowns) == 1) what.slowdowns.clear();
  }
}

BlockProduct product_of(const Block& block, const Resources& resources) {
  BlockProduct product(
      {.what = {.block = block.name, .analysis = block.analysis, .inputs = block.inputs},
       .effort = block.effort,
       .input_path = block.input_path});
  if (block.analysis.empty()) {
    branch_transforms(product, block);
  } else {
    product.cross(block.methods, &Case::method);
  }
  branch_processors(product, block, resources);
  branch_distributions(product, block);
  return product;
}

void require_room_for_sweep(const Sweep& sweep, const Resources& resources) {
  // A run holds each case several times over, and a stored text is as wide as its column's widest.
  constexpr double kBytesPerCase = 6144;
  constexpr double kCopiesOfText = 8;
  std::size_t cases = 0;
  std::size_t widest = 0;
  for (const Block& block : sweep.blocks) {
    const std::string place = fmt::format("block '{:.60}'", block.name);
    const bool has_speeds = !block.weights.empty() || !block.slowdowns.empty();
    product_of(block, resources).for_each([&](const Trial& trial) {
      require_few_cases(++cases, place);
      const std::size_t speeds = has_speeds ? static_cast<std::size_t>(trial.what.ranks) : 0;
      widest = std::max(widest, block.name.size() + block.input_path.size() +
                                    trial.what.recipe.size() + speeds * sizeof(double));
    });
  }
  detail::require_memory(
      static_cast<double>(cases) * (kBytesPerCase + kCopiesOfText * static_cast<double>(widest)),
      fmt::format("sweep '{}', with {} cases,", sweep.name, cases), "divide it between files");
}

std::string contest_key(const Case& what) {
  return key_of({.problem = what.problem,
                 .inverse = what.inverse,
                 .analysis = what.analysis,
                 .inputs = what.inputs});
}

void scale_weakly(Case& what) {
  // A size past every limit stays past them, and does not wrap round.
  std::size_t& size = what.problem.shape[std::ranges::min(axes_of(what.problem))];
  size = static_cast<std::size_t>(
      std::min(static_cast<double>(size) * what.ranks * what.threads, 0x1p62));
}

}  // namespace

std::vector<int> Counts::up_to(int limit) const {
  std::vector<int> counts = listed;
  for (int count = 1; count < limit && (all || doubling); count += all ? 1 : count) {
    counts.push_back(count);
  }
  if (all || doubling || most) counts.push_back(limit);
  std::ranges::sort(counts);
  counts.erase(std::unique(counts.begin(), counts.end()), counts.end());
  return counts;
}

void require_few_cases(std::size_t count, std::string_view place) {
  if (count <= kMaxCases) return;
  throw std::invalid_argument(fmt::format(
      "{}: more than the limit of {} cases; divide the sweep between files", place, kMaxCases));
}

std::vector<Trial> expand_sweep(const Sweep& sweep, const Resources& resources) {
  require_room_for_sweep(sweep, resources);
  std::vector<Trials> contests;
  std::unordered_map<std::string, std::size_t> contest_numbers;
  std::unordered_set<std::string> seen;
  for (const Block& block : sweep.blocks) {
    product_of(block, resources).for_each([&](const Trial& named) {
      Trial trial = named;
      set_rank_speeds(trial, block);
      const auto library = std::ranges::find(sweep.libraries, trial.what.algorithm, &Library::name);
      if (library != sweep.libraries.end()) trial.library_files = library->files;
      if (block.weak_scaling) scale_weakly(trial.what);
      if (!seen.insert(key_of(trial.what)).second) return;
      trial.contest =
          contest_numbers.try_emplace(contest_key(named.what), contests.size()).first->second;
      if (trial.contest == contests.size()) contests.emplace_back();
      contests[trial.contest].push_back(std::move(trial));
    });
  }
  Trials trials;
  for (Trials& contest : contests) std::ranges::move(contest, std::back_inserter(trials));
  return trials;
}

}  // namespace prismfft::harness
