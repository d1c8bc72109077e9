#include "harness/sweep/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "batch/jobs/analyses.hpp"
#include "harness/sweep/expand.hpp"
#include "harness/sweep/fft_block.hpp"
#include "harness/sweep/setting.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace prismfft::harness {
namespace {

constexpr int kSweepFormatVersion = 1;
constexpr std::size_t kMaxSweepBytes = std::size_t{1} << 20;
// Every case holds a copy of it.
constexpr std::size_t kMaxNameBytes = 200;
constexpr int kMaxSweepThreads = 1024;
constexpr int kMaxSweepRanks = 1 << 20;

constexpr auto kSweepKeys =
    std::to_array<std::string_view>({"version", "fft", "batch", "measure", "library"});
constexpr auto kFftKeys = std::to_array<std::string_view>(
    {"name",          "algorithms",    "sizes",   "axes",      "batches", "types",   "kinds",
     "directions",    "forms",         "radices", "layouts",   "modes",   "threads", "ranks",
     "distributions", "master_shares", "weights", "slowdowns", "scaling", "measure"});
constexpr auto kBatchKeys = std::to_array<std::string_view>(
    {"name", "analysis", "methods", "inputs", "threads", "ranks", "distributions", "master_shares",
     "weights", "slowdowns", "measure"});
constexpr auto kMeasureKeys = std::to_array<std::string_view>(
    {"precision", "budget_seconds", "sample_seconds", "min_samples", "max_samples",
     "max_call_seconds", "max_planning_seconds", "max_traced_instructions", "seed"});

Effort read_effort(const Setting& parent, Effort effort) {
  const Setting* table = parent.find("measure");
  if (table == nullptr) return effort;
  table->allow_keys(kMeasureKeys);
  const auto number = [&](std::string_view key, double& value, double least, double most) {
    if (const Setting* found = table->find(key)) value = found->as_number(least, most);
  };
  number("precision", effort.precision, 0, 0.5);
  number("budget_seconds", effort.budget_seconds, 0, 86400);
  number("sample_seconds", effort.sample_seconds, 1e-5, 60);
  number("max_call_seconds", effort.max_call_seconds, 1e-9, 86400);
  number("max_planning_seconds", effort.max_planning_seconds, 0, 86400);
  if (const Setting* seed = table->find("seed")) effort.seed = seed->as_integer(0, 1 << 30);
  if (const Setting* most = table->find("max_traced_instructions")) {
    effort.max_traced_instructions = most->as_integer(0, 1'000'000'000);
  }
  const Setting* least = table->find("min_samples");
  if (least != nullptr) effort.min_samples = least->as_integer(1, 10000);
  effort.max_samples = std::max(effort.max_samples, effort.min_samples);
  if (const Setting* most = table->find("max_samples")) {
    effort.max_samples = most->as_integer(least != nullptr ? effort.min_samples : 1, 10000);
  }
  return effort;
}

Counts read_counts(const Setting& table, std::string_view key, int limit) {
  Counts counts;
  const Setting* list = table.find(key);
  if (list == nullptr) return counts;
  for (const Setting& item : list->items()) {
    const std::string word = item.as_word();
    if (word == "all" || word == "doubling" || word == "max") {
      (word == "all" ? counts.all : word == "max" ? counts.most : counts.doubling) = true;
      continue;
    }
    const auto refuse = [&] {
      item.refuse(fmt::format(
          R"('{:.60}' is not a count from 1 to {}, a range such as "1..8", "all", "doubling" or "max")",
          item.text, limit));
    };
    std::vector<std::size_t> values;
    try {
      values = support::parse_sizes(word);
    } catch (const std::invalid_argument&) {
      refuse();
    }
    if (values.back() > static_cast<std::size_t>(limit)) refuse();
    counts.listed.insert(counts.listed.end(), values.begin(), values.end());
    require_few_cases(counts.listed.size(), item.place);
  }
  return counts;
}

void read_division(const Setting& table, Block& block) {
  read_list(table, "distributions", block.distributions, read_name<Distribution>);
  read_list(table, "master_shares", block.master_shares, [](const Setting& item) {
    const std::string word = item.as_word();
    if (word == "auto") return 0.0;
    if (word.find_first_of("0123456789") != std::string::npos) return item.as_number(0.001, 1);
    item.refuse(fmt::format(R"('{:.60}' is not a share such as 0.6, or "auto")", item.text));
  });
  read_list(table, "weights", block.weights,
            [](const Setting& item) { return item.as_number(1e-6, 1e6); });
  read_list(table, "slowdowns", block.slowdowns,
            [](const Setting& item) { return item.as_number(1, 1000); });
}

void read_batch_block(const Setting& table, const std::filesystem::path& folder, Block& block) {
  const std::vector<batch::BatchAnalysis> analyses = batch::batch_analyses();
  std::vector<std::string> names;
  names.reserve(analyses.size());
  for (const batch::BatchAnalysis& analysis : analyses) names.push_back(analysis.name);
  const batch::BatchAnalysis& chosen =
      analyses[table.require("analysis", "\"scenic\"").as_choice(names)];
  block.analysis = chosen.name;
  block.methods = {chosen.methods.front()};
  read_list(table, "methods", block.methods,
            [&](const Setting& item) { return chosen.methods[item.as_choice(chosen.methods)]; });

  const Setting& inputs = table.require("inputs", "\"photographs\"");
  block.inputs = inputs.as_text();
  block.input_path = (folder / block.inputs).string();
  std::error_code error;
  if (block.inputs.empty() || !std::filesystem::exists(block.input_path, error)) {
    inputs.refuse(fmt::format("there is no file or folder '{}'; paths are relative to the sweep",
                              block.inputs.empty() ? "" : block.input_path));
  }
}

void warn_of_idle_keys(const Setting& table, const Block& block, Sweep& sweep) {
  const auto warn_unless = [&](bool used, std::string_view key, std::string_view needs) {
    const Setting* setting = table.find(key);
    if (used || setting == nullptr) return;
    sweep.warnings.push_back(
        fmt::format("{}: {} has no effect without {}", setting->place, key, needs));
  };
  const auto has = [](const auto& list, const auto& value) {
    return std::ranges::find(list, value) != list.end();
  };
  const bool spread = !block.analysis.empty() || std::ranges::any_of(block.modes, uses_ranks);
  constexpr std::string_view kSpread = "mode shared, scatter or distributed";
  warn_unless(spread || has(block.modes, Mode::openmp) || block.threads.up_to(2) == std::vector{1},
              "threads", "a parallel mode, such as modes = [\"openmp\"]");
  warn_unless(spread || block.ranks.up_to(2) == std::vector{1}, "ranks", kSpread);
  warn_unless(spread, "distributions", kSpread);
  warn_unless(spread, "slowdowns", kSpread);
  warn_unless(has(block.distributions, Distribution::weighted), "weights", "distribution weighted");
  warn_unless(has(block.distributions, Distribution::master_heavy), "master_shares",
              "distribution master-heavy");
  const auto is_steerable = [](const std::string& name) {
    return takes_recipe({.algorithm = name});
  };
  warn_unless(std::ranges::any_of(block.algorithms, is_steerable), "radices",
              "algorithm automatic or mixed-radix");
}

void add_block(const Setting& table, const Setting& document, const std::filesystem::path& folder,
               Sweep& sweep) {
  Block block{.name = fmt::format("{}-{}", table.key, sweep.blocks.size() + 1)};
  if (table.key == "fft") {
    table.allow_keys(kFftKeys);
    read_fft_block(table, sweep.libraries, block);
  } else {
    table.allow_keys(kBatchKeys);
    read_batch_block(table, folder, block);
    block.effort.max_call_seconds = 3600;
  }
  if (const Setting* name = table.find("name")) {
    block.name = name->as_text();
    if (block.name.empty()) name->refuse("is empty; give some text, or leave the key out");
    if (block.name.size() > kMaxNameBytes) {
      name->refuse(fmt::format("is longer than the limit of {} bytes", kMaxNameBytes));
    }
  }
  block.effort = read_effort(table, read_effort(document, block.effort));
  block.threads = read_counts(table, "threads", kMaxSweepThreads);
  block.ranks = read_counts(table, "ranks", kMaxSweepRanks);
  read_division(table, block);
  warn_of_idle_keys(table, block, sweep);
  sweep.blocks.push_back(std::move(block));
}

/// This comes before any other check, since a later version has keys that this one does not know.
void require_known_version(const Setting& document) {
  const Setting* stated = document.find("version");
  if (stated == nullptr) return;
  const int version = stated->as_integer(1, 1'000'000);
  if (version == kSweepFormatVersion) return;
  stated->refuse(
      fmt::format("this is sweep format {}, and this prismfft reads {}; use a later release",
                  version, kSweepFormatVersion));
}

}  // namespace

Sweep parse_sweep(std::string text, const std::filesystem::path& file) {
  const Setting document = parse_settings(text, file.string());
  require_known_version(document);
  document.allow_keys(kSweepKeys);
  Sweep sweep{.name = file.stem().string(), .text = std::move(text)};
  sweep.libraries = read_libraries(document, file.parent_path());
  // Ranges are written out as they are read, so they are held to the limit from the start.
  std::size_t listed = 0;
  for (const Setting& blocks : document.children) {
    if (blocks.key != "fft" && blocks.key != "batch") continue;
    for (const Setting& table : blocks.items()) {
      add_block(table, document, file.parent_path(), sweep);
      const Block& block = sweep.blocks.back();
      listed +=
          std::max({block.arrays.size(), block.ranks.listed.size(), block.threads.listed.size()});
      require_few_cases(listed, table.place);
    }
  }
  if (sweep.blocks.empty()) {
    throw std::invalid_argument(fmt::format(
        "{}: nothing to measure; a sweep needs an [[fft]] or a [[batch]] block", file.string()));
  }
  return sweep;
}

Sweep read_sweep(const std::filesystem::path& file) {
  std::vector<std::string> doubts;
  const auto note = [&](const std::string& doubt) { doubts.push_back(doubt); };
  Sweep sweep = parse_sweep(support::read_text_file(file, kMaxSweepBytes, note), file);
  sweep.warnings.insert(sweep.warnings.begin(), doubts.begin(), doubts.end());
  return sweep;
}

void keep_blocks(Sweep& sweep, std::string_view names) {
  std::vector<std::string> present;
  for (const Block& block : sweep.blocks) {
    if (present.empty() || present.back() != block.name) present.push_back(block.name);
  }
  const std::vector<std::string> wanted = std::ranges::count(present, names) > 0
                                              ? std::vector{std::string(names)}
                                              : support::split_trimmed(names, ',');
  for (const std::string& name : wanted) {
    if (std::ranges::find(present, name) == present.end()) {
      throw std::invalid_argument(fmt::format("sweep '{}' has no block '{}'; choose from {}",
                                              sweep.name, name, support::joined(present)));
    }
  }
  std::erase_if(sweep.blocks, [&](const Block& block) {
    return std::ranges::find(wanted, block.name) == wanted.end();
  });
}

}  // namespace prismfft::harness
