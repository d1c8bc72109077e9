// Whole sweeps in one process, with peers that misbehave on purpose.
#include "harness/measure/bench.hpp"

#include <gtest/gtest.h>
#include <linux/perf_event.h>
#include <unistd.h>

#include <fstream>
#include <thread>

#include "harness/measure/counters.hpp"
#include "harness/measure/memory_meter.hpp"
#include "harness/store/reader.hpp"

namespace prismfft::harness {
namespace {

enum class Vice { none, wrong_answer, no_answer, throws_later, slow };

std::vector<const void*> callers_in_turn;

/// Transforms two complex128 points.
template <Vice kVice>
class ViciousPeer final : public Candidate {
 public:
  static Peer named(const std::string& name) {
    return {name,
            [name] {
              return support::Record{{name, std::string("1.0")}};
            },
            [](const harness::Setup& setup) -> std::unique_ptr<Candidate> {
              return std::make_unique<ViciousPeer>(setup);
            }};
  }

  explicit ViciousPeer(const harness::Setup& setup) {
    const Signal signal(setup.trial);
    hold_whole(signal, setup.buffers.lend(signal, Layout::out_of_place, false));
  }

  void run() override {
    if (callers_in_turn.empty() || callers_in_turn.back() != this) callers_in_turn.push_back(this);
    if (kVice == Vice::no_answer) return;
    if (kVice == Vice::throws_later && ++calls_ == 5) throw std::runtime_error("out of luck");
    if (kVice == Vice::slow) std::this_thread::sleep_for(std::chrono::milliseconds(30));
    const auto* in = static_cast<const std::complex<double>*>(facts_.input[0].data);
    auto* out = static_cast<std::complex<double>*>(facts_.output[0].data);
    out[0] = in[0] + in[1];
    out[1] = in[0] - in[1] * (kVice == Vice::wrong_answer ? 1 + 1e-9 : 1);
  }

 private:
  int calls_ = 0;
};

class Bench : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directories(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  /// The results as they were stored.
  std::vector<Result> measure(const std::string& lines, std::vector<Peer> peers) {
    std::ofstream(folder_ / "s.toml")
        << "measure = {sample_seconds = 1e-4, max_call_seconds = 300}\n[[fft]]\nsizes = 2\n"
        << lines;
    outcome_ = run_bench(
        MPI_COMM_NULL, {.sweep = folder_ / "s.toml", .folder = folder_, .peers = std::move(peers)});
    return load_runs({&folder_, 1}).runs.at(0).results;
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("prismfft-bench-" + std::to_string(getpid()));
  BenchOutcome outcome_;
};

TEST_F(Bench, FaultsAreRowsWithReasonsAndTheSweepGoesOn) {
  // The peer that writes nothing comes after a right answer in the same arrays.
  const auto results = measure(
      "algorithms = ['mixed-radix', 'mkl', 'fftw', 'fftw-estimate']",
      {ViciousPeer<Vice::no_answer>::named("mkl"), ViciousPeer<Vice::wrong_answer>::named("fftw"),
       ViciousPeer<Vice::throws_later>::named("fftw-estimate")});
  ASSERT_EQ(results.size(), 4U);
  EXPECT_TRUE(is_timed(results[0]));
  EXPECT_EQ(results[1].status, Status::wrong);
  EXPECT_EQ(results[2].status, Status::wrong);
  EXPECT_GT(results[2].error.value_or(0), 1e-11);
  EXPECT_EQ(results[3].status, Status::failed);
  EXPECT_EQ(results[3].reason, "out of luck");
  for (std::size_t i = 1; i < results.size(); ++i) EXPECT_FALSE(results[i].seconds);
  EXPECT_EQ(outcome_.faults, 3U);
}

TEST_F(Bench, CandidatesTakeTurnsAndAreNotTimedOneAfterTheOther) {
  callers_in_turn.clear();
  const auto results =
      measure("algorithms = ['fftw', 'mkl']\nmeasure = {min_samples = 30, max_samples = 30}",
              {ViciousPeer<Vice::none>::named("fftw"), ViciousPeer<Vice::none>::named("mkl")});
  for (const Result& result : results) EXPECT_EQ(result.samples.size(), 30U);
  EXPECT_GT(callers_in_turn.size(), 30U);
}

TEST_F(Bench, SlowAndAbsentCandidatesAreNoFaults) {
  const auto results = measure("algorithms = ['fftw', 'mkl']\nmeasure.max_call_seconds = 0.02",
                               {ViciousPeer<Vice::slow>::named("fftw")});
  ASSERT_EQ(results.size(), 2U);
  EXPECT_EQ(results[0].status, Status::too_slow);
  EXPECT_NE(results[0].reason.find("max_call_seconds"), std::string::npos);
  EXPECT_EQ(results[1].status, Status::skipped);
  EXPECT_EQ(outcome_.faults, 0U);
}

TEST(MemoryMeter, SeesAPeakThatHasPassed) {
#ifdef PRISMFFT_SANITIZE
  GTEST_SKIP() << "a sanitizer adds memory of its own";
#endif
  constexpr std::size_t kBytes = 64 << 20;
  const MemoryMeter meter;
  if (!meter.peak_growth()) GTEST_SKIP() << "the kernel's high-water mark cannot be reset here";
  EXPECT_EQ(std::vector<char>(kBytes, 1).back(), 1);
  EXPECT_NEAR(meter.peak_growth().value_or(0), kBytes, kBytes / 10.0);
  EXPECT_LT(meter.heap_growth().value_or(0), 100'000);
  EXPECT_LT(MemoryMeter().peak_growth().value_or(kBytes), kBytes / 10.0);
}

// A software event, since virtual machines seldom have the hardware ones.
TEST(EventCounter, CountsThreadsStartedLaterAndIsAbsentWhenRefused) {
  EXPECT_FALSE(EventCounter(PERF_TYPE_SOFTWARE, 1 << 20).stop());
  EventCounter faults(PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS);
  if (!faults.available()) GTEST_SKIP() << "perf events are not allowed here";
  faults.start();
  std::thread([] { EXPECT_EQ(std::vector<char>(128 << 20, 1).back(), 1); }).join();
  EXPECT_GE(faults.stop().value_or(0), 60);  // 2 MiB pages at the largest
}

}  // namespace
}  // namespace prismfft::harness
