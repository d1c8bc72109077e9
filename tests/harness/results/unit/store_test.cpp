#include <gmock/gmock.h>
#include <sys/stat.h>

#include <fstream>
#include <iterator>
#include <random>

#include "harness/store/layout.hpp"
#include "prismfft/selector.hpp"
#include "support/output_file.hpp"
#include "tests/harness/results/unit/made_up_results.hpp"

namespace prismfft::harness {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Store = ResultFolder;

Result random_result(std::mt19937& random) {
  const auto below = [&](unsigned end) { return static_cast<int>(random() % end); };
  const auto figure = [&] { return below(3) == 0 ? Figure() : below(1000) / 7.0; };
  Result result;
  Case& what = result.what;
  what.block = below(2) == 0 ? "" : "größe <1>";
  if (below(5) == 0) {
    what.analysis = "notes";
    what.method = "yin";
    result.inputs_stamp = "0123abcd";
    what.inputs = "my \"songs\"";
  } else {
    what.algorithm = below(2) == 0 ? "fftw" : "split-radix";
    what.problem.shape.assign(1 + below(4), 1 + below(5000));
    if (below(3) == 0) what.problem.axes = {below(what.problem.shape.size())};
    what.problem = batched(what.problem, 1 + below(3));
    what.problem.type = static_cast<DataType>(below(4));
    what.problem.kind = static_cast<Kind>(below(10));
    what.form = static_cast<Form>(below(2));
    what.mode = static_cast<Mode>(below(5));
    what.recipe = below(2) == 0 ? "" : "8x1x8";
    result.recipe = below(2) == 0 ? "" : "v1 rows(mixed-radix 8x1x8)";
    what.inverse = below(2) == 0;
  }
  what.ranks = 1 + below(4);
  what.threads = 1 + below(4);
  if (below(2) == 0) what.distribution = static_cast<Distribution>(below(5));
  if (below(4) == 0) what.slowdowns = {1, 1.0 / 3};
  if (below(4) == 0) what.variant = "share=0.6";
  result.status = static_cast<Status>(below(5));
  result.reason.assign(below(200), 'r');
  result.ran = below(2) == 0 ? "" : "vector 8x8";
  result.oversubscribed = below(2) == 0;
  for (int left = below(9); left > 0; --left) result.samples.push_back(below(1000) * 1e-9);
  for (const auto& column : result_figures()) result.*column.member = figure();
  result.ranks.resize(below(4));
  for (RankFigures& rank : result.ranks) {
    for (const auto& column : rank_figures()) rank.*column.member = figure();
  }
  return result;
}

std::vector<Result> numbered_results(std::size_t first, std::size_t count) {
  std::vector<Result> results;
  for (std::size_t size = first; size < first + count; ++size) {
    results.push_back({.what = {.algorithm = "dft", .problem = {{size}}}});
  }
  return results;
}

std::string bytes_of_file(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

TEST_F(Store, ReadsBackEveryFieldOfRandomResults) {
  std::mt19937 random(1);
  std::vector<Result> results(300);
  for (Result& result : results) result = random_result(random);
  RunInfo info = local_run();
  info.sweep_text = "# µs\r\n" + std::string(100'000, 'x');
  info.build = {{"flags", std::vector<std::string>{"-O2", ""}}, {"level", 2.5}};
  store(results, info);

  const LoadedRuns loaded = load();
  ASSERT_THAT(loaded.problems, IsEmpty());
  ASSERT_EQ(loaded.runs.size(), 1U);
  const harness::Run& run = loaded.runs[0];
  EXPECT_TRUE(run.results == results);
  EXPECT_EQ(run.info.sweep_text, info.sweep_text);
  EXPECT_TRUE(run.info.build == info.build);
  EXPECT_TRUE(run.info.complete);
  EXPECT_THAT(platform_differences(run.info.platform, this_platform()), IsEmpty());
}

TEST_F(Store, ALongRunIsReadableInPartsAndEndsAsOneFile) {
  constexpr std::size_t kPart = ResultWriter::kCasesPerPart;
  ResultWriter writer(folder, local_run());
  writer.add(numbered_results(1, kPart));
  writer.add(numbered_results(1 + kPart, 3));
  const std::filesystem::path second = part_path(writer.run().file, 1);
  const std::string second_bytes = bytes_of_file(second);
  for (const std::filesystem::path& path : {folder, writer.run().file}) {
    const harness::Run run = load_runs({&path, 1}).runs.at(0);
    EXPECT_TRUE(run.results == writer.run().results);
    EXPECT_FALSE(run.info.complete);
  }

  writer.finish();
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
  // As if killed between writing the joined file and removing the part.
  support::write_whole_file(second, second_bytes);
  EXPECT_TRUE(load().runs.at(0).results == writer.run().results);
}

TEST_F(Store, ResumingKnowsEveryLaunchOfTheLatestSeriesAndNoOther) {
  store(numbered_results(1, 9));
  store(numbered_results(1, 2));
  ResultWriter(folder, local_run(), true).add(numbered_results(3, 1));
  RunInfo other_sweep = local_run();
  other_sweep.sweep_name = "other";
  store(numbered_results(4, 1), other_sweep);
  store(numbered_results(5, 1), foreign_run());

  const ResultWriter resumed(folder, local_run(), true);
  for (const Result& result : numbered_results(1, 9)) {
    EXPECT_EQ(resumed.earlier(result.what) != nullptr, points_of(result.what.problem) <= 3);
  }
  EXPECT_EQ(ResultWriter(folder, local_run()).earlier(numbered_results(1, 1)[0].what), nullptr);
}

TEST_F(Store, ResumingSaysWhyAnotherPlatformsRunIsOfNoUse) {
  store(numbered_results(1, 1), foreign_run());
  EXPECT_THAT(ResultWriter(folder, local_run(), true).warnings(),
              ElementsAre(HasSubstr("cpu is 'Abacus 9000' there")));
}

TEST_F(Store, ACaseRunAgainOnResumingIsListedOnce) {
  std::vector<Result> results = numbered_results(1, 2);
  results[1].status = Status::skipped;
  store(results);
  ResultWriter(folder, local_run(), true).add(made_up("dft", 2, 1e-6));
  const std::vector<harness::Run> runs = load().runs;
  EXPECT_EQ(runs.at(0).results.size(), 1U);
  EXPECT_EQ(runs.at(1).results.at(0).status, Status::ok);
}

TEST_F(Store, ATruncatedFileIsNamedAndTheOthersStillLoad) {
  const std::string bytes = bytes_of_file(store({made_up("dft", 8, 1e-6)}));
  std::vector<std::size_t> lengths{3000, bytes.size() - 1};
  for (std::size_t kept = 0; kept < bytes.size(); kept += 1 + kept / 4) lengths.push_back(kept);
  for (const std::size_t kept : lengths) {
    std::ofstream(folder / "cut.h5", std::ios::binary) << bytes.substr(0, kept);
    const LoadedRuns loaded = load();
    EXPECT_EQ(loaded.runs.size(), 1U);
    EXPECT_THAT(loaded.problems, ElementsAre(HasSubstr("cut.h5' is "))) << kept;
  }
}

TEST_F(Store, ASelectorNamesABadFileAndUsesTheRest) {
  const std::string bytes = bytes_of_file(store({made_up("mixed-radix", 8, 1e-6)}));
  std::ofstream(folder / "cut.h5", std::ios::binary) << bytes.substr(0, bytes.size() / 2);
  ASSERT_EQ(mkfifo((folder / "pipe.h5").c_str(), 0600), 0);
  testing::internal::CaptureStderr();
  const Selector of_folder = Selector::load(folder);
  const Selector of_file = Selector::load(folder / "cut.h5");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT(of_folder.warnings(),
              ElementsAre(HasSubstr("cut.h5' is truncated"), HasSubstr("pipe.h5' is a pipe")));
  EXPECT_EQ(of_folder.choose({.size = 8}).basis, Basis::measured);
  EXPECT_THAT(of_file.warnings(), ElementsAre(HasSubstr("cut.h5' is truncated")));
  EXPECT_EQ(of_file.choose({.size = 8}).basis, Basis::by_default);
}

TEST_F(Store, AFlippedBitNeverChangesAResultUnnoticed) {
  std::mt19937 random(2);
  std::vector<Result> results(40);
  for (Result& result : results) result = random_result(random);
  const std::filesystem::path file = store(results);
  const std::string bytes = bytes_of_file(file);
  const RunInfo info = load().runs.at(0).info;
  int noticed = 0;
  for (int trial = 0; trial < 150; ++trial) {
    std::string damaged = bytes;
    const std::size_t place = random() % bytes.size();
    damaged[place] = static_cast<char>(damaged[place] ^ (1 << random() % 8));
    std::ofstream(file, std::ios::binary) << damaged;
    const LoadedRuns loaded = load();
    if (loaded.runs.empty()) {
      EXPECT_THAT(loaded.problems, ElementsAre(HasSubstr(file.filename().string())));
      ++noticed;
    } else {
      EXPECT_TRUE(loaded.runs[0].results == results) << "byte " << place;
      EXPECT_TRUE(loaded.runs[0].info == info) << "byte " << place;
    }
  }
  EXPECT_GT(noticed, 50);
}

TEST_F(Store, SaysAtOnceIfTheFolderCannotBeMade) {
  support::write_whole_file(folder / "taken", "a file");
  EXPECT_THAT([&] { ResultWriter(folder / "taken", local_run()); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("taken")));
}

}  // namespace
}  // namespace prismfft::harness
