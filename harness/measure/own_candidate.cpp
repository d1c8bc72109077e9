#include <type_traits>

#include "harness/measure/candidate.hpp"
#include "prismfft/fft.hpp"
#include "prismfft/parallel.hpp"

namespace prismfft::harness {
namespace {

PlanOptions options_for_case(const Case& what) {
  return {.algorithm = from_name<Algorithm>(what.algorithm),
          .threads = what.threads,
          .form = what.form,
          .radices = what.radices};
}

template <typename AnyPlan>
void describe_own_plan(const AnyPlan& plan, Candidate::Facts& facts) {
  const PlanOptions& options = plan.options();
  facts.ran = name_of(options.form);
  if (!options.radices.empty()) facts.ran += " " + radices_text(options.radices);
  facts.plan_bytes = plan.plan_bytes();
  facts.scratch_bytes = plan.scratch_bytes();
}

/// Times the public call, with its checks, as a user's program would make it.
template <typename T, bool kReal, bool kInverse>
class PlanCandidate final : public Candidate {
 public:
  explicit PlanCandidate(const Setup& setup)
      : plan_(setup.trial.what.shape, options_for_case(setup.trial.what)) {
    const Signal signal(setup.trial);
    const Arrays arrays = setup.buffers.lend(signal, setup.trial.layout, false);
    in_ = {static_cast<const In*>(arrays.in), signal.input().count()};
    out_ = {static_cast<Out*>(arrays.out), signal.output().count()};
    hold_whole(signal, arrays);
    describe_own_plan(plan_, facts_);
  }

  void run() override {
    if constexpr (kInverse) {
      plan_.inverse(in_, out_);
    } else {
      plan_.forward(in_, out_);
    }
  }

 private:
  using In = std::conditional_t<kReal && !kInverse, T, std::complex<T>>;
  using Out = std::conditional_t<kReal && kInverse, T, std::complex<T>>;

  std::conditional_t<kReal, RealPlan<T>, Plan<T>> plan_;
  std::span<const In> in_;
  std::span<Out> out_;
};

template <typename T>
class ParallelCandidate final : public Candidate {
 public:
  ParallelCandidate(MPI_Comm comm, const Case& what, const StrategyOptions& strategy)
      : inverse_(what.inverse),
        plan_(comm, what.shape, what.type, options_for_case(what),
              {.mode = what.mode,
               .distribution = what.distribution.value_or(Distribution::even),
               .strategy_options = strategy,
               .slowdowns = what.slowdowns}) {
    const Part points = plan_.signal_part();
    const Part bins = plan_.spectrum_part();
    facts_.input = {{plan_.signal().data(), points.offset, points.count}};
    facts_.output = {{plan_.spectrum().data(), bins.offset, bins.count}};
    if (inverse_) std::swap(facts_.input, facts_.output);
    describe_own_plan(plan_, facts_);
    if (is_four_step(what)) facts_.ran += " in a four-step transform";
  }

  void run() override { inverse_ ? plan_.inverse() : plan_.forward(); }

  RankFigures take_activity() override { return figures_of(plan_.take_activity()); }

 private:
  bool inverse_;
  ParallelPlan<T> plan_;
};

template <typename T>
std::unique_ptr<Candidate> make_own_in_precision(const Setup& setup) {
  const Case& what = setup.trial.what;
  // Threads too, since only a parallel plan places them on cores.
  if (what.mode != Mode::sequential) {
    return std::make_unique<ParallelCandidate<T>>(setup.comm, what, setup.trial.strategy);
  }
  if (is_real(what.type)) {
    if (what.inverse) return std::make_unique<PlanCandidate<T, true, true>>(setup);
    return std::make_unique<PlanCandidate<T, true, false>>(setup);
  }
  if (what.inverse) return std::make_unique<PlanCandidate<T, false, true>>(setup);
  return std::make_unique<PlanCandidate<T, false, false>>(setup);
}

}  // namespace

RankFigures figures_of(const RankActivity& activity) {
  return {.share = activity.share,
          .compute_seconds = activity.compute_seconds,
          .communication_seconds = activity.communication_seconds,
          .waiting_seconds = activity.waiting_seconds,
          .bytes_sent = activity.bytes_sent};
}

std::unique_ptr<Candidate> make_own_candidate(const Setup& setup) {
  return is_single_precision(setup.trial.what.type) ? make_own_in_precision<float>(setup)
                                                    : make_own_in_precision<double>(setup);
}

}  // namespace prismfft::harness
