#include "harness/store/writer.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <chrono>
#include <ctime>
#include <random>
#include <stdexcept>
#include <utility>

#include "harness/store/layout.hpp"
#include "harness/store/reader.hpp"
#include "support/output_file.hpp"

namespace prismfft::harness {
namespace {

std::string utc_text(std::chrono::system_clock::time_point when, const char* pattern) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(when);
  std::tm calendar{};
  gmtime_r(&seconds, &calendar);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), pattern, &calendar)};
}

/// A sweep's name as the start of a file name that is neither hidden nor too long.
std::string file_name_stem(const std::string& sweep_name) {
  constexpr std::size_t kLongest = 80;
  std::string stem = sweep_name.empty() ? "run" : sweep_name.substr(0, kLongest);
  for (char& letter : stem) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '-') letter = '_';
  }
  return stem;
}

}  // namespace

ResultWriter::ResultWriter(const std::filesystem::path& folder, RunInfo info, bool resume) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw std::runtime_error(
        fmt::format("cannot make the results folder '{}': {}", folder.string(), error.message()));
  }
  const auto now = std::chrono::system_clock::now();
  const auto microseconds = now.time_since_epoch() / std::chrono::microseconds(1) % 1'000'000;
  info.started = fmt::format("{}.{:06}Z", utc_text(now, "%Y-%m-%dT%H:%M:%S"), microseconds);
  info.id = fmt::format("{}-{}-{:08x}", file_name_stem(info.sweep_name),
                        utc_text(now, "%Y%m%d-%H%M%S"), std::random_device()());
  info.series = info.id;
  info.complete = false;
  run_.file = folder / (info.id + ".h5");
  run_.info = std::move(info);
  // Better to learn now than after the first case that the folder cannot be written.
  const support::OutputFile probe(run_.file);
  if (resume) adopt_latest_series(folder);
}

void ResultWriter::adopt_latest_series(const std::filesystem::path& folder) {
  LoadedRuns loaded = load_runs({&folder, 1});
  bad_files_ = std::move(loaded.problems);
  const RunInfo* same_text = nullptr;
  const RunInfo* same_name = nullptr;
  std::string elsewhere;
  for (const Run& run : loaded.runs) {
    if (run.info.sweep_name != run_.info.sweep_name) continue;
    const auto differences = platform_differences(run.info.platform, run_.info.platform);
    if (!differences.empty()) {
      elsewhere = fmt::format("'{}' is from another platform, so it is not resumed: {}",
                              run.file.string(), joined_text(differences));
      continue;
    }
    same_name = &run.info;
    if (run.info.sweep_text == run_.info.sweep_text) same_text = &run.info;
  }
  // A sweep that was edited since is resumed too, so adding sizes measures only the new ones.
  const RunInfo* latest = same_text != nullptr ? same_text : same_name;
  if (latest == nullptr) {
    if (!elsewhere.empty()) warnings_.push_back(elsewhere);
    return;
  }
  run_.info.series = latest->series;
  for (Run& run : loaded.runs) {
    if (run.info.series != run_.info.series) continue;
    for (Result& result : run.results) {
      const std::string key = key_of(result.what);
      earlier_[key] = std::move(result);
    }
  }
}

const Result* ResultWriter::earlier(const Case& measured) const {
  const auto found = earlier_.find(key_of(measured));
  return found == earlier_.end() ? nullptr : &found->second;
}

void ResultWriter::add(std::span<const Result> results) {
  if (results.empty()) return;
  const std::size_t stored = run_.results.size();
  const bool new_part = stored - part_starts_.back() >= kCasesPerPart;
  const std::size_t first = new_part ? stored : part_starts_.back();
  run_.results.insert(run_.results.end(), results.begin(), results.end());
  support::write_whole_file(part_path(run_.file, part_starts_.size() - (new_part ? 0 : 1)),
                            encode_run(run_.info, std::span(run_.results).subspan(first), first));
  if (new_part) part_starts_.push_back(first);
}

void ResultWriter::finish() {
  run_.info.complete = true;
  if (run_.results.empty()) return;
  support::write_whole_file(run_.file, encode_run(run_.info, run_.results, 0));
  std::error_code ignored;  // a part left behind does no harm: readers take each case once
  for (; part_starts_.size() > 1; part_starts_.pop_back()) {
    std::filesystem::remove(part_path(run_.file, part_starts_.size() - 1), ignored);
  }
}

}  // namespace prismfft::harness
