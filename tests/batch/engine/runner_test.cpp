#include "batch/engine/runner.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "batch/engine/listing.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::batch {
namespace {

constexpr std::int64_t kManyRecords = 30'000;

BatchOutput echo_file(const BatchInput& input) {
  std::ostringstream contents;
  contents << std::ifstream(input.path).rdbuf();
  const std::string text = contents.str();
  for (std::int64_t i = 0; text.starts_with("many") && i < kManyRecords; ++i) {
    input.emit({{"counted_from_zero_upwards", i}});
  }
  if (text.ends_with("bad")) throw std::runtime_error(input.path + ": no good");
  BatchOutput output{{{{"hash", std::to_string(std::hash<std::string>()(text))}}}};
  if (text == "attach") output.attachments = {{"made/" + input.relative_name, text}};
  return output;
}

// Every rank works in a new folder. It is the same one unless a test moves a rank away.
class BatchRunner : public testing::Test {
 protected:
  void SetUp() override {
    folder_ = parallel::broadcast_bytes(MPI_COMM_WORLD,
                                        testing::TempDir() + "batch-" + std::to_string(getpid()));
    on_rank_0([&] { std::filesystem::create_directories(folder_ / "in/deep"); });
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path("/");
    parallel::barrier_sleeping(MPI_COMM_WORLD);
    on_rank_0([&] { std::filesystem::remove_all(folder_); });
  }

  void on_rank_0(const std::function<void()>& step) const {
    parallel::agree(MPI_COMM_WORLD, [&] {
      if (is_rank_0_) step();
    });
  }

  void put(const std::string& name, const std::string& text) const {
    on_rank_0([&] { std::ofstream(name) << text; });
  }

  std::vector<support::Record> run(const BatchOptions& options, MPI_Comm comm = MPI_COMM_WORLD) {
    const BatchResults results = run_batch(comm, job_, {"in"}, options);
    totals_ = results.totals();
    std::vector<support::Record> records;
    results.for_each([&](const support::Record& record) { records.push_back(record); });
    return records;
  }

  const bool is_rank_0_ = parallel::rank_in(MPI_COMM_WORLD) == 0;
  const int ranks_ = parallel::size_of(MPI_COMM_WORLD);
  BatchJob job_{"echo", "", {".txt"}, {}, echo_file};
  BatchProgress totals_;
  std::filesystem::path folder_;
};

TEST_F(BatchRunner, EveryStrategyAndThreadCountGivesWhatOneThreadGives) {
  on_rank_0([&] {
    for (int i = 0; i < 120; ++i) {
      std::ofstream("in/" + std::string(i % 3 == 0 ? "deep/" : "") + std::to_string(i) + ".txt")
          << std::string(i * 37 % 500, 'x') << (i == 50 ? "bad" : "");
    }
  });
  const auto alone = run({}, MPI_COMM_NULL);
  EXPECT_EQ(alone.size(), 120U);
  for (const Distribution distribution : all_of<Distribution>()) {
    for (const int threads : {1, 3}) {
      const auto spread = run({threads, distribution});
      if (!is_rank_0_) continue;
      EXPECT_TRUE(spread == alone) << name_of(distribution) << " with " << threads;
      EXPECT_EQ(totals_.failed, 1U);
      for (const BatchShare& share : totals_.shares) EXPECT_GT(share.files, 0U);
    }
  }
}

TEST_F(BatchRunner, AnEvenSplitWeighsFilesByTheirSize) {
  put("in/0.txt", std::string(1000, 'x'));
  for (int i = 1; i <= 10 * (ranks_ - 1); ++i)
    put("in/" + std::to_string(i) + ".txt", std::string(100, 'x'));
  run({.distribution = Distribution::even});
  for (const BatchShare& share : totals_.shares) EXPECT_EQ(share.file_bytes, 1000U);
}

TEST_F(BatchRunner, DealingInTurnDoesNotGiveOneRankEveryLargeFile) {
  for (int i = 0; i < ranks_ * ranks_; ++i) {
    put("in/" + std::to_string(i) + ".txt", std::string(i % ranks_ == 0 ? 1000 : 1, 'x'));
  }
  run({.distribution = Distribution::cyclic});
  for (const BatchShare& share : totals_.shares) EXPECT_EQ(share.file_bytes, 999U + ranks_);
}

TEST_F(BatchRunner, RanksThatCannotSeeTheFilesGetThemFromRankZero) {
  const std::vector<std::string> texts{"a", std::string(5'000'000, 'b'), "bad", "c", "", "attach",
                                       "d", std::string(2 << 20, 'e')};
  for (std::size_t i = 0; i < texts.size(); ++i) put("in/" + std::to_string(i) + ".txt", texts[i]);
  const auto alone = is_rank_0_ ? run({}, MPI_COMM_NULL) : std::vector<support::Record>();
  on_rank_0([] { std::filesystem::remove_all("made"); });
  if (!is_rank_0_) std::filesystem::current_path("in/deep");
  EXPECT_TRUE(run({.distribution = Distribution::cyclic}) == alone);
  if (!is_rank_0_) return;
  EXPECT_EQ(totals_.transferred, texts.size() - totals_.shares[0].files);
  EXPECT_EQ(std::get<std::string>(alone[2][1].value), "no good");
  EXPECT_TRUE(std::filesystem::exists("made/5.txt"));
}

TEST_F(BatchRunner, StreamedRecordsKeepTheirOrderAndGoIfTheirFileFails) {
  put("in/a.txt", "many bad");
  put("in/b.txt", "many");
  for (const bool resume : {false, true}) {
    const auto records = run({.threads = 2, .journal = "journal", .resume = resume});
    if (!is_rank_0_) continue;
    EXPECT_EQ(std::ssize(records), kManyRecords + 2);
    std::int64_t next = 0;
    for (const auto& record : records) next += record[1].value == support::Value(next) ? 1 : 0;
    EXPECT_EQ(next, kManyRecords);
  }
}

TEST_F(BatchRunner, ResumingRedoesOnlyWhatIsLostOrChanged) {
  for (const char* name : {"in/a.txt", "in/b.txt", "in/c.txt"}) put(name, name);
  put("in/d.txt", "attach");
  const BatchOptions resume{.journal = "journal", .resume = true};
  const auto expect_reused = [&](std::size_t count) {
    const auto resumed = run(resume);
    EXPECT_EQ(totals_.reused, is_rank_0_ ? count : 0);
    on_rank_0([&] { EXPECT_TRUE(resumed == run({}, MPI_COMM_NULL)); });
  };
  expect_reused(0);
  expect_reused(4);
  put("in/b.txt", "something longer");
  expect_reused(3);
  on_rank_0(
      [] { std::filesystem::resize_file("journal", std::filesystem::file_size("journal") - 9); });
  expect_reused(3);
  on_rank_0([] { std::filesystem::remove("made/d.txt"); });
  expect_reused(3);
  job_.settings = "other";
  expect_reused(0);
}

TEST_F(BatchRunner, WhatStopsTheBatchIsThrownOnEveryRank) {
  EXPECT_THROW(run({}), std::runtime_error);
  for (int i = 0; i < 20; ++i) put("in/" + std::to_string(i) + ".txt", "x");
  EXPECT_THROW(run({.outputs = {"in/../in/3.txt"}}), std::invalid_argument);
  put("notes", "not a journal");
  EXPECT_THROW(run({.journal = "notes"}), std::runtime_error);
  const auto fail_midway = [](const BatchProgress& progress) {
    if (progress.done == 5) throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(run({.on_progress = fail_midway}), std::runtime_error);
  EXPECT_EQ(run({}).size(), is_rank_0_ ? 20U : 0U);
}

TEST_F(BatchRunner, OneFileMoreThanTheLimitIsRefused) {
  for (const char* name : {"in/a.txt", "in/deep/b.txt", "in/c.txt", "in/other.dat"}) put(name, "x");
  const auto listed = [](std::size_t limit) {
    return Listing({"in"}, {".txt"}, {}, {}, limit).files().size();
  };
  EXPECT_EQ(listed(3), 3U);
  EXPECT_THROW(listed(2), std::runtime_error);
}

TEST_F(BatchRunner, ARankThatCannotSendItsResultEndsTheBatch) {
#ifdef PRISMFFT_SANITIZE
  GTEST_SKIP() << "a sanitizer needs unlimited address space";
#endif
  if (ranks_ == 1) GTEST_SKIP() << "rank 0 sends no results";
  for (int i = 0; i < ranks_; ++i) put("in/" + std::to_string(i) + ".txt", "x");
  rlimit usual{};
  getrlimit(RLIMIT_AS, &usual);
  job_.analyse = [&](const BatchInput& input) {
    if (input.name != "in/1.txt") return BatchOutput{};
    constexpr std::size_t kBytes = 80 << 20;
    BatchOutput output;
    output.attachments.push_back({"large", std::string(kBytes, 'x')});
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlimit no_room_for_a_copy{pages * getpagesize() + kBytes / 2, usual.rlim_max};
    setrlimit(RLIMIT_AS, &no_room_for_a_copy);
    return output;
  };
  std::string reason;
  try {
    run({.distribution = Distribution::cyclic});
  } catch (const std::exception& error) {
    reason = error.what();
  }
  setrlimit(RLIMIT_AS, &usual);
  EXPECT_TRUE(reason.starts_with("rank 1: out of memory")) << reason;
}

}  // namespace
}  // namespace prismfft::batch

int main(int argc, char** argv) {
  const prismfft::parallel::Launch launch;
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
