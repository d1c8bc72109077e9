#include "harness/measure/candidate.hpp"
#include "prismfft/parallel.hpp"
#include "prismfft/transform.hpp"

namespace prismfft::harness {
namespace {

template <typename AnyPlan>
void describe_own_plan(const AnyPlan& plan, Candidate::Facts& facts) {
  const PlanOptions& options = plan.options();
  facts.ran = name_of(options.form);
  if (!options.radices.empty()) facts.ran += " " + radices_text(options.radices);
  facts.plan_bytes = plan.plan_bytes();
  facts.scratch_bytes = plan.scratch_bytes();
}

/// Times the public call, with its checks, as a user's program would make it.
template <typename T, bool kInverse>
class TransformCandidate final : public Candidate {
 public:
  explicit TransformCandidate(const Setup& setup)
      : transform_(setup.trial.what.problem, plan_options_of(setup.trial.what)) {
    const Signal signal(setup.trial);
    arrays_ = setup.buffers.lend(signal, setup.trial.layout, false);
    hold_whole(signal, arrays_);
    describe_own_plan(transform_, facts_);
    facts_.recipe = transform_.options().recipe;
    facts_.threads_used = transform_.options().threads;
  }

  void run() override {
    if constexpr (kInverse) {
      transform_.inverse(static_cast<const T*>(arrays_.in), static_cast<T*>(arrays_.out));
    } else {
      transform_.forward(static_cast<const T*>(arrays_.in), static_cast<T*>(arrays_.out));
    }
  }

 private:
  Transform<T> transform_;
  Arrays arrays_;
};

template <typename T>
class ParallelCandidate final : public Candidate {
 public:
  ParallelCandidate(MPI_Comm comm, const Case& what, const StrategyOptions& strategy)
      : inverse_(what.inverse),
        plan_(comm, as_batch(what.problem).value_or(Shape{}), what.problem.type,
              plan_options_of(what),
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
  if (uses_ranks(what.mode)) {
    return std::make_unique<ParallelCandidate<T>>(setup.comm, what, setup.trial.strategy);
  }
  if (what.inverse) return std::make_unique<TransformCandidate<T, true>>(setup);
  return std::make_unique<TransformCandidate<T, false>>(setup);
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
  return is_single_precision(setup.trial.what.problem.type) ? make_own_in_precision<float>(setup)
                                                            : make_own_in_precision<double>(setup);
}

}  // namespace prismfft::harness
