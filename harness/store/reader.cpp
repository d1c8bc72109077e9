#include "harness/store/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "harness/store/layout.hpp"
#include "io/hdf5/hdf5.hpp"
#include "support/output_file.hpp"

namespace prismfft::harness {
namespace {

namespace fs = std::filesystem;

/// Hidden files are passed over: they are saves in progress, or what macOS leaves in archives.
std::vector<fs::path> result_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const fs::path& path = entry.path();
    if (path.extension() == ".h5" && !path.filename().string().starts_with('.')) {
      files.push_back(path);
    }
  }
  if (error) {
    throw std::runtime_error(
        fmt::format("'{}' cannot be read: {}", folder.string(), error.message()));
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<fs::path> result_files_at(const fs::path& path) {
  std::error_code error;
  if (!fs::exists(path, error)) {
    const std::string why = error ? "cannot be read: " + error.message() : "does not exist";
    throw std::runtime_error(fmt::format("'{}' {}", path.string(), why));
  }
  if (fs::is_directory(path)) return result_files_in(path);
  std::vector<fs::path> files{path};
  while (fs::exists(part_path(path, files.size()), error)) {
    files.push_back(part_path(path, files.size()));
  }
  return files;
}

/// Parts overlap if a launch was killed while joining them, or if a file was copied.
std::vector<Run> join_parts(std::vector<RunPart> parts) {
  std::stable_sort(parts.begin(), parts.end(), [](const RunPart& a, const RunPart& b) {
    return std::tie(a.run.info.started, a.run.info.id, a.first_case) <
           std::tie(b.run.info.started, b.run.info.id, b.first_case);
  });
  std::vector<Run> runs;
  std::size_t next_case = 0;
  for (RunPart& part : parts) {
    std::vector<Result>& added = part.run.results;
    const std::size_t end = part.first_case + added.size();
    if (runs.empty() || runs.back().info.id != part.run.info.id) {
      runs.push_back(std::move(part.run));
      next_case = end;
      continue;
    }
    runs.back().info.complete |= part.run.info.complete;
    if (end <= next_case) continue;
    const std::size_t known = next_case - std::min(next_case, part.first_case);
    std::move(added.begin() + static_cast<std::ptrdiff_t>(known), added.end(),
              std::back_inserter(runs.back().results));
    next_case = end;
  }
  return runs;
}

/// A resumed launch may run a case again, such as one that was skipped for lack of ranks.
void drop_redone_cases(std::vector<Run>& runs) {
  std::map<std::string, std::unordered_set<std::string>> redone;
  for (std::size_t index = runs.size(); index-- > 0;) {
    Run& run = runs[index];
    std::unordered_set<std::string>& later = redone[run.info.series];
    if (!later.empty()) {
      std::erase_if(run.results,
                    [&](const Result& row) { return later.contains(key_of(row.what)); });
    }
    if (run.info.series == run.info.id) continue;
    for (const Result& row : run.results) later.insert(key_of(row.what));
  }
}

}  // namespace

LoadedRuns load_runs(std::span<const fs::path> paths) {
  LoadedRuns loaded;
  std::vector<RunPart> parts;
  std::set<fs::path> seen;
  std::size_t cases = 0;
  const auto noting_problems = [&](const auto& step) {
    try {
      step();
    } catch (const std::runtime_error& error) {
      loaded.problems.emplace_back(error.what());
    }
  };
  for (const fs::path& path : paths) {
    noting_problems([&] {
      for (const fs::path& file : result_files_at(path)) {
        if (!seen.insert(file.lexically_normal()).second) continue;
        noting_problems(
            [&] { cases += parts.emplace_back(read_run_part(file, cases)).run.results.size(); });
      }
    });
  }
  loaded.runs = join_parts(std::move(parts));
  drop_redone_cases(loaded.runs);
  return loaded;
}

LoadedRuns require_runs(std::span<const std::string> paths) {
  LoadedRuns loaded = load_runs(std::vector<fs::path>(paths.begin(), paths.end()));
  if (!loaded.runs.empty()) return loaded;
  std::string message = joined_text(loaded.problems);
  if (message.empty()) {
    for (const std::string& path : paths) {
      message +=
          fmt::format("{} '{}'", message.empty() ? "no result files (*.h5) in" : " or", path);
    }
    message += "; 'prismfft bench' makes them";
  }
  throw std::runtime_error(message);
}

std::vector<StoredResult> latest_results(std::span<const Run> runs, bool by_platform) {
  std::vector<StoredResult> latest;
  std::unordered_map<std::string, std::size_t> places;
  for (const Run& run : runs) {
    const std::string platform = by_platform ? platform_key(run.info.platform) : "";
    for (const Result& result : run.results) {
      const auto [place, is_new] = places.emplace(platform + key_of(result.what), latest.size());
      if (is_new) {
        latest.push_back({&run, &result});
      } else if (result.status != Status::skipped) {
        latest[place->second] = {&run, &result};
      }
    }
  }
  return latest;
}

void refuse_replacing_results(std::span<const std::string> paths, const fs::path& output) {
  std::error_code ignored;
  const hdf5::Silence silence;
  if (output.extension() == ".h5" ||
      (fs::is_regular_file(output, ignored) && H5Fis_hdf5(output.c_str()) > 0)) {
    throw std::invalid_argument(fmt::format(
        "the output {} is or would pass for a result file; choose another name", output.string()));
  }
  for (const std::string& path : paths) {
    if (!fs::is_directory(path, ignored)) continue;
    for (const fs::path& file : result_files_in(path)) support::refuse_overwriting(file, output);
  }
}

}  // namespace prismfft::harness
