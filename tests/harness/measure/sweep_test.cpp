#include "harness/sweep/sweep.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <tuple>

#include "harness/sweep/expand.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

std::vector<Trial> trials_of(const std::string& text, const Resources& resources = {}) {
  return expand_sweep(parse_sweep(text, "s.toml"), resources);
}

std::vector<std::string> labels_of(const std::string& text, const Resources& resources = {}) {
  std::vector<std::string> labels;
  for (const Trial& trial : trials_of(text, resources)) labels.push_back(label_of(trial.what));
  return labels;
}

std::string complaint_about(const std::string& text) {
  try {
    trials_of(text);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

using Labels = std::vector<std::string>;

TEST(Sweep, ListsMultiplyOnlyTheCasesThatTheyMeanSomethingTo) {
  EXPECT_EQ(labels_of(R"([[fft]]
                         algorithms = ["fht", "fftw"]
                         sizes = [8]
                         modes = ["sequential", "openmp", "scatter"]
                         threads = [2]
                         ranks = [3]
                         distributions = ["cyclic", "master-heavy"]
                         master_shares = ["auto", 0.5])"),
            (Labels{"fht 8 complex128 sequential", "fht 8 complex128 openmp, 2 threads",
                    "fht 8 complex128 scatter, 3 ranks, 2 threads, cyclic",
                    "fht 8 complex128 scatter, 3 ranks, 2 threads, master-heavy",
                    "fht 8 complex128 scatter, 3 ranks, 2 threads, master-heavy, share=0.5",
                    "fftw 8 complex128 sequential", "fftw 8 complex128 openmp, 2 threads",
                    "fftw 8 complex128 scatter, 3 ranks, 2 threads, even"}));
}

TEST(Sweep, DefaultsToEveryAlgorithmOfOursInSequence) {
  const std::vector<Trial> trials = trials_of("[[fft]]\nsizes = 16");
  ASSERT_EQ(trials.size(), all_of<Algorithm>().size());
  for (const Trial& trial : trials) EXPECT_EQ(trial.what.mode, Mode::sequential);
}

TEST(Sweep, CountsFollowTheLaunch) {
  const auto counts = [](const std::string& lines, int Case::*field) {
    std::vector<int> found;
    for (const Trial& trial : trials_of("[[fft]]\nalgorithms = 'dft'\nsizes = 8\n" + lines,
                                        {.ranks = 6, .node_ranks = 3, .node_cores = 12})) {
      found.push_back(trial.what.*field);
    }
    return found;
  };
  EXPECT_EQ(counts("modes = 'shared'", &Case::ranks), (std::vector{1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(counts("modes = 'shared'\nranks = 'doubling'", &Case::ranks),
            (std::vector{1, 2, 4, 6}));
  EXPECT_EQ(counts("modes = 'shared'\nranks = ['max', '2..3']", &Case::ranks),
            (std::vector{2, 3, 6}));
  EXPECT_EQ(counts("modes = 'openmp'", &Case::threads), std::vector{12});
  EXPECT_EQ(counts("modes = 'shared'\nranks = 6\nthreads = 'max'", &Case::threads), std::vector{4});
}

TEST(Sweep, BlocksShareTheirCasesAndContests) {
  const std::vector<Trial> trials = trials_of(R"(
      [[fft]]
      name = "first"
      algorithms = "fht"
      sizes = [8, 16]
      [[fft]]
      algorithms = ["fht", "qft"]
      sizes = [8])");
  ASSERT_EQ(trials.size(), 3U);
  EXPECT_EQ(trials[0].what.block, "first");
  EXPECT_EQ(trials[1].what.block, "fft-2");
  EXPECT_EQ(trials[0].contest, trials[1].contest);
  EXPECT_NE(trials[1].contest, trials[2].contest);
}

TEST(Sweep, WeakScalingGrowsTheFirstDimensionWithinOneContest) {
  const std::vector<Trial> trials = trials_of(
      "[[fft]]\nalgorithms = 'dft'\nsizes = '4x6'\nscaling = 'weak'\nmodes = 'distributed'\n"
      "ranks = [1, 3]\nthreads = 2\nslowdowns = [1, 2.5]");
  ASSERT_EQ(trials.size(), 2U);
  EXPECT_EQ(trials[0].what.problem, (Problem{{8, 6}}));
  EXPECT_EQ(trials[1].what.problem, (Problem{{24, 6}}));
  EXPECT_EQ(trials[0].contest, trials[1].contest);
  EXPECT_TRUE(trials[0].what.slowdowns.empty());
  EXPECT_EQ(trials[1].what.slowdowns, (std::vector<double>{1, 2.5, 1}));
}

TEST(Sweep, OneProblemIsOneCaseHoweverItIsSpelt) {
  EXPECT_EQ(labels_of(R"([[fft]]
                         algorithms = "automatic"
                         sizes = "4x6"
                         axes = ["all", [0, 1], 0, "-2", 1, "1,0"]
                         kinds = "dst3"
                         [[fft]]
                         algorithms = "automatic"
                         sizes = 6
                         batches = 4
                         kinds = ["dst3", "fourier"])"),
            (Labels{"automatic 4x6 dst3 complex128 sequential",
                    "automatic 4x6 axes 0 dst3 complex128 sequential",
                    "automatic 4 of 6 dst3 complex128 sequential",
                    "automatic 4x6 axes 1,0 dst3 complex128 sequential",
                    "automatic 4 of 6 complex128 sequential"}));
}

TEST(Sweep, DotsAndBracketsInTextsCommentsAndNumbersAreNotNesting) {
  const std::string noise = std::string(40, '.') + std::string(40, '[');
  for (const std::string& name :
       {"'" + noise + "\\'", "\"\\\"" + noise + '"', "'''\n'" + noise + "''''"}) {
    std::string text = "[[fft]] # it's " + noise;
    text += "\nname = " + name;
    text += "\nsizes = 8\nweights = [" + support::joined(Labels(3000, "1.5")) + "]\n";
    EXPECT_EQ(complaint_about(text), "accepted") << name;
    EXPECT_NE(complaint_about(text + noise).find("levels of nesting"), std::string::npos) << name;
  }
}

TEST(Sweep, ABlocksEffortOverridesTheFiles) {
  const Effort effort =
      trials_of("[measure]\nprecision = 0.1\nseed = 4\n[[fft]]\nsizes = 8\nmeasure = {seed = 5}")[0]
          .effort;
  EXPECT_EQ(effort.precision, 0.1);
  EXPECT_EQ(effort.seed, 5U);
}

TEST(Sweep, LetterCaseAndSingleValuesReadLikeTheCleanForm) {
  EXPECT_EQ(
      labels_of("[FFT]\nAlgorithms = ' Split-Radix'\nSIZES = '4 X 8'\ntypes = 'Float32'"),
      labels_of("[[fft]]\nalgorithms = ['split-radix']\nsizes = [[4, 8]]\ntypes = ['float32']"));
}

TEST(Sweep, QuotedNumbersAndNoBreakSpacesReadLikeTheCleanForm) {
  const Effort effort =
      trials_of("[[fft]]\nsizes\u00A0= '8'\nmeasure.precision =\u00A0'0.25'")[0].effort;
  EXPECT_EQ(effort.precision, 0.25);
}

TEST(Sweep, BlocksAreKeptByName) {
  Sweep sweep =
      parse_sweep("fft = [{sizes = 2}, {sizes = 4, name = 'a, b'}, {sizes = 8}]", "s.toml");
  Sweep other = sweep;
  keep_blocks(sweep, "fft-3, fft-1");
  EXPECT_EQ(sweep.blocks.size(), 2U);
  keep_blocks(other, "a, b");
  EXPECT_EQ(other.blocks.size(), 1U);
}

TEST(Sweep, AComplaintNamesThePlaceTheValueAndTheChoices) {
  const std::vector<std::pair<std::string, Labels>> mistakes{
      {"size = [8]", {"s.toml:3:1", "'size'", "sizes"}},
      {"algorithms = ['dft', 'radix3']", {"s.toml:3:22", "'radix3'", "radix2-dit", "mkl"}},
      {"types = ['double']", {"s.toml:3:10", "'double'", "float64"}},
      {"modes = ['mpi']", {"'mpi'", "scatter"}},
      {"modes = []", {"s.toml:3:1", "empty"}},
      {"threads = [0]", {"s.toml:3:12", "'0'", "from 1 to 1024"}},
      {"threads = [1.5]", {"'1.5'"}},
      {"ranks = [-2]", {"'-2'", "doubling"}},
      {"batches = ['many']", {"'many'"}},
      {"radices = ['fast']", {"'fast'", "8x1x8x16"}},
      {"master_shares = [60]", {"'60'", "to 1"}},
      {"slowdowns = [nan]", {"'nan'"}},
      {"measure = {budget = 1}", {"'budget'", "budget_seconds"}},
      {"measure = {precision = '2%'}", {"'2%'", "from 0 to 0.5"}},
      {"measure = {precision = '0,1'}", {"'0,1'"}},
      {std::string(5000, '.'), {"s.toml:3", "dotted key", "limit of 16 levels"}},
      {"a = [\n" + std::string(16, '['), {"s.toml:4", "lists and tables", "limit of 16 levels"}},
      {"axes = [1]", {"s.toml:3:9", "shape 8 has no axis 1"}},
      {"axes = '0,-1'", {"s.toml:3:1", "axis 0 is named twice"}},
      {"axes = 'rows'", {"'rows'", "0,2"}},
      {"kinds = 'dct5'", {"'dct5'", "hartley"}},
      {"[[library]]\nname = 'a'", {"needs 'path'"}},
      {"[[library]]\nname = 'FFTW'\npath = 'a'", {"s.toml:4:1", "'fftw' is taken"}},
      {"[[library]]\nname = 'a'\npath = 'a'\n[[library]]\nname = 'a'", {"s.toml:7:1", "taken"}},
      {"[[library]]\nname = '../a'", {"'../a'", "letters"}},
      {"measure = {min_samples = 9, max_samples = 8}", {"'8'", "from 9"}},
      {"SIZES = [4]", {"s.toml:3:1", "twice"}},
      {"batches = [2^10]", {"s.toml:3:", "need quotes"}},
      {"name = '" + std::string(201, 'n') + "'", {"s.toml:3:1", "limit of 200 bytes"}},
      {"radices = '" + support::joined(Labels(65, "2"), "x") + "'", {"at most 64 radices, not 65"}},
      {"```", {"s.toml:3:1", "Markdown fence"}},
      {"[[ffts]]", {"s.toml:3:", "'ffts'", "fft, batch, measure"}},
      {"[[fft]]", {"needs 'sizes'"}},
      {"[[fft]]\nsizes = ['" + support::joined(Labels(32, "1"), "x") + "']",
       {"s.toml:4:10", "1 to 31 dimensions"}},
      {"[[fft]]\nsizes = [0]", {"'0'", "from 1"}},
      {"[[fft]]\nsizes = '1..99999'", {"limit of 200000 cases"}},
      {"[[fft]]\nsizes = 1\nranks = ['1..99999', '1..99999']\n[[fft]]\nsizes = 1\nranks = '1..9'",
       {"s.toml:6:1", "limit of 200000 cases"}},
      {"[[batch]]\nanalysis = 'birds'", {"'birds'", "choose from"}}};
  for (const auto& [line, parts] : mistakes) {
    const std::string complaint = complaint_about("[[fft]]\nsizes = [8]\n" + line);
    for (const std::string& part : parts) {
      EXPECT_NE(complaint.find(part), std::string::npos) << line << " gave " << complaint;
    }
  }
  EXPECT_NE(complaint_about("# nothing\n").find("nothing to measure"), std::string::npos);
}

TEST(Sweep, TheLimitOnCasesCountsAllBlocksTogether) {
  std::string text;
  for (int block = 0; block < 9000; ++block) text += "[[fft]]\nsizes = '1..70000'\n";
  EXPECT_NE(complaint_about(text).find("s.toml:5:1: more than the limit"), std::string::npos);
}

TEST(Sweep, AKeyWithNoEffectGetsAWarning) {
  EXPECT_EQ(parse_sweep("[[fft]]\nsizes = 8\nthreads = [1, 2]", "s.toml").warnings.size(), 1U);
  EXPECT_TRUE(parse_sweep("[[fft]]\nsizes = 8\nthreads = [1]", "s.toml").warnings.empty());
}

TEST(Sweep, ALaterVersionIsRefusedBeforeItsKeys) {
  EXPECT_EQ(complaint_about("colours = 3\nversion = 2\n[[fft]]\nsizes = 8"),
            "s.toml:2:1: version: this is sweep format 2, and this prismfft reads 1; use a later "
            "release");
  EXPECT_NE(complaint_about("version = 'one'").find("'one'"), std::string::npos);
}

TEST(Sweep, TheVersion1SampleKeepsItsMeaning) {
  const char* source = std::getenv("PRISMFFT_SOURCE");
  if (source == nullptr) GTEST_SKIP() << "PRISMFFT_SOURCE is not set";
  const Sweep sweep =
      read_sweep(std::string(source) + "/tests/harness/measure/samples/version-1.toml");
  EXPECT_TRUE(sweep.warnings.empty());
  const std::vector<Trial> trials = expand_sweep(sweep, {3, 3, 6});
  Labels labels;
  for (const Trial& trial : trials) labels.push_back(label_of(trial.what));
  const std::string spread = "dft 96 complex128 scatter, 3 ranks, 2 threads, ";
  EXPECT_EQ(labels, (Labels{"fht 12 complex128 sequential", "fftw 12 complex128 sequential",
                            "fht 8 complex128 sequential", "fftw 8 complex128 sequential",
                            "fht 16 complex128 sequential", "fftw 16 complex128 sequential",
                            spread + "master-heavy, slowed 1,2,1",
                            spread + "master-heavy, share=0.75, slowed 1,2,1",
                            spread + "weighted, weights=3:1:1, slowed 1,2,1",
                            "fht 4x6 complex128 sequential", "fftw 4x6 complex128 sequential",
                            "mixed-radix (8x1x6x8) inverse 5 of 768 float32 sequential, unaligned",
                            "mixed-radix scalar inverse 5 of 768 float32 sequential, unaligned",
                            "notes (sieve) of ., 2 ranks, master-heavy, share=0.6, slowed 2,1",
                            "notes (sieve) of ., 2 ranks, weighted, weights=2:1, slowed 2,1"}));
  const Effort& effort = trials.back().effort;
  EXPECT_EQ(std::tuple(effort.precision, effort.budget_seconds, effort.sample_seconds,
                       effort.min_samples, effort.max_samples, effort.max_call_seconds,
                       effort.max_planning_seconds, effort.max_traced_instructions, effort.seed),
            std::tuple(0.05, 0.5, 0.001, 7, 9, 20.0, 3.0, 1000, 3UL));
}

TEST(Sweep, EveryShippedSweepReadsWithoutWarnings) {
  const char* source = std::getenv("PRISMFFT_SOURCE");
  if (source == nullptr) GTEST_SKIP() << "PRISMFFT_SOURCE is not set";
  for (const char* name : {"quick", "classics", "paper", "peers", "scaling", "distribution"}) {
    const Sweep sweep = read_sweep(std::string(source) + "/configs/" + name + ".toml");
    EXPECT_TRUE(sweep.warnings.empty()) << name;
    EXPECT_GT(expand_sweep(sweep, {2, 2, 2}).size(), 20U) << name;
  }
}

TEST(Sweep, TheQuickSweepFitsAnyMachine) {
  const char* source = std::getenv("PRISMFFT_SOURCE");
  if (source == nullptr) GTEST_SKIP() << "PRISMFFT_SOURCE is not set";
  const Sweep sweep = read_sweep(std::string(source) + "/configs/quick.toml");
  for (const int cores : {1, 2, 6, 64, 256}) {
    const std::vector<Trial> trials = expand_sweep(sweep, {cores, cores, cores});
    EXPECT_LT(trials.size(), 400U) << cores;
    for (const Trial& trial : trials) EXPECT_LE(trial.what.ranks * trial.what.threads, cores);
  }
}

}  // namespace
}  // namespace prismfft::harness
