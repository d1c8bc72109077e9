// Scatter mode: rank 0 packs the algorithm's own parts, all ranks compute them, and rank 0
// combines.
#include <algorithm>
#include <array>

#include "parallel/modes/batch_split.hpp"
#include "parallel/modes/divided.hpp"
#include "parallel/modes/measure.hpp"
#include "parallel/modes/scatter_protocol.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/strategy/chunks.hpp"

namespace prismfft::parallel {
namespace {

constexpr std::array kBothDirections{Direction::forward, Direction::inverse};

// Each doubling of sub-transforms moves one more pass to the master, so they are kept few. Ranges
// of output and rows cost the master nothing, and are limited only by the length of a message.
template <typename T>
detail::SplitPtr<T> split_for(const PlanRequest& request, std::size_t ranks, bool needs_fine_parts,
                              std::size_t vector_bytes) {
  const std::size_t few = ranks * (needs_fine_parts ? 8 : 4);
  const auto many = [&](std::size_t points_in_part, std::size_t most_of_a_rank) {
    return std::max(few,
                    ranks * std::min(request.points() / points_in_part / ranks, most_of_a_rank));
  };
  if (!request.is_one_line()) return make_batch_split<T>(request, many(2048, 32));
  const bool quadratic = request.options.algorithm == Algorithm::dft;
  const std::size_t parts = quadratic ? many(32, 64) : few;
  return detail::make_split<T>(request.points(), request.domain, request.options, parts,
                               vector_bytes);
}

template <typename T>
class ScatterExecutor final : public DividedExecutor<T> {
 public:
  ScatterExecutor(Crew& crew, const PlanRequest& request, detail::SplitPtr<T> split)
      : crew_(crew),
        request_(request),
        split_(std::move(split)),
        scratch_(split_->scratch_bytes(crew.threads())),
        protocol_(crew) {}

  Workload measure() override {
    const std::span<const detail::SplitPart> parts = split_->parts(Direction::forward);
    const std::size_t sample = parts.size() / 2;
    agree(crew_.comm(), [&] {
      inputs_.assign(parts[sample].input.count, 0);
      results_.assign(parts[sample].result.count, 0);
    });
    std::vector<double> speeds = measure_rates(crew_, [&] {
      split_->compute(Direction::forward, sample, inputs_.data(), results_.data(), scratch_.data(),
                      crew_.team());
    });
    for (double& speed : speeds) speed *= parts[sample].cost;

    const Link link = measure_link(crew_, parts[sample].input.count * sizeof(T));
    const auto seconds_to_move = [&](std::size_t scalars) {
      return link.seconds_per_byte * static_cast<double>(scalars * sizeof(T));
    };
    Workload workload{{},
                      crew_.ranks(),
                      speeds,
                      link.round_trip_seconds,
                      seconds_to_move(parts.back().result.end())};
    (split_->shares_input() ? workload.latency : workload.transfer) +=
        seconds_to_move(parts.back().input.end());
    return workload;
  }

  void follow(const Strategy& strategy, const Workload& known) override {
    for (const Direction direction : kBothDirections) {
      Workload workload = known;
      for (const detail::SplitPart& part : split_->parts(direction))
        workload.costs.push_back(part.cost);
      Schedule& schedule = schedule_of(direction) = {};
      for (const Chunk& chunk : agreed_chunks(crew_.comm(), strategy, workload)) {
        (chunk.rank == Chunk::kOnDemand ? schedule.on_demand : schedule.fixed).push_back(chunk);
      }
    }
    agree(crew_.comm(), [&] { allocate(); });
  }

  void run(Direction direction, const T* in, T* out) override {
    Ledger& ledger = crew_.ledger();
    ledger.count_work(alone_ ? 1 : 0, 1);
    if (alone_) return alone_->run(direction, in, out);

    const auto compute = [this, direction](std::size_t part, const std::byte* input,
                                           std::byte* result) {
      split_->compute(direction, part, reinterpret_cast<const T*>(input),
                      reinterpret_cast<T*>(result), scratch_.data(), crew_.team());
    };
    const ScatterJob job{split_->parts(direction),
                         schedule_of(direction).fixed,
                         schedule_of(direction).on_demand,
                         split_->shares_input(),
                         sizeof(T),
                         reinterpret_cast<std::byte*>(inputs_.data()),
                         reinterpret_cast<std::byte*>(results_.data()),
                         compute};
    if (crew_.rank() != 0) return protocol_.serve(job);
    ledger.compute(
        [&] { split_->pack(direction, in, inputs_.data(), scratch_.data(), crew_.team()); });
    protocol_.lead(job);
    ledger.compute(
        [&] { split_->combine(direction, results_.data(), out, scratch_.data(), crew_.team()); });
  }

  Footprint footprint() const override {
    Footprint total = alone_ ? alone_->footprint() : Footprint{.form = split_->form()};
    return total +=
           {split_->table_bytes(), scratch_.size() + bytes_of(inputs_) + bytes_of(results_)};
  }

 private:
  struct Schedule {
    std::vector<Chunk> fixed;
    std::vector<Chunk> on_demand;
  };

  Schedule& schedule_of(Direction direction) { return schedules_[index_of(direction)]; }

  // A master that keeps every part has no use for them, and runs the sequential transform.
  void allocate() {
    const bool keeps_all = std::ranges::all_of(schedules_, [](const Schedule& schedule) {
      return schedule.on_demand.empty() &&
             std::ranges::all_of(schedule.fixed,
                                 [](const Chunk& chunk) { return chunk.rank == 0; });
    });
    alone_ = keeps_all && crew_.rank() == 0 ? make_local_executor<T>(crew_, request_) : nullptr;
    std::size_t most_inputs = 0;
    std::size_t most_results = 0;
    for (const Direction direction : kBothDirections) {
      const auto [inputs, results] = scalars_held(direction);
      most_inputs = std::max(most_inputs, inputs);
      most_results = std::max(most_results, results);
    }
    inputs_ = detail::AlignedVector<T>(keeps_all ? 0 : most_inputs);
    results_ = detail::AlignedVector<T>(keeps_all ? 0 : most_results);
  }

  std::pair<std::size_t, std::size_t> scalars_held(Direction direction) {
    const std::span<const detail::SplitPart> parts = split_->parts(direction);
    const Schedule& schedule = schedule_of(direction);
    if (crew_.rank() == 0) return {parts.back().input.end(), parts.back().result.end()};
    constexpr std::size_t kGap = detail::kCacheLine / sizeof(T);
    std::size_t inputs = 0;
    std::size_t results = 0;
    for (const std::vector<Chunk>* chunks : {&schedule.fixed, &schedule.on_demand}) {
      for (const Chunk& chunk : *chunks) {
        if (chunk.rank != crew_.rank() && chunk.rank != Chunk::kOnDemand) continue;
        if (split_->shares_input()) inputs = 0;
        inputs += parts[chunk.end - 1].input.end() - parts[chunk.begin].input.offset + kGap;
        results += parts[chunk.end - 1].result.end() - parts[chunk.begin].result.offset + kGap;
      }
    }
    return {inputs, results};
  }

  Crew& crew_;
  PlanRequest request_;
  detail::SplitPtr<T> split_;
  detail::AlignedVector<std::byte> scratch_;
  ScatterProtocol protocol_;
  std::array<Schedule, 2> schedules_;
  ExecutorPtr<T> alone_;
  detail::AlignedVector<T> inputs_;
  detail::AlignedVector<T> results_;
};

}  // namespace

template <typename T>
DividedPtr<T> make_scatter(Crew& crew, const PlanRequest& request, bool needs_fine_parts) {
  // The layout of the parts follows the vector width, and the nodes may have different CPUs.
  const std::size_t vector_bytes =
      std::ranges::min(gather_counts(crew.comm(), detail::widest_vector_bytes()));
  DividedPtr<T> executor;
  agree(crew.comm(), [&] {
    executor = std::make_unique<ScatterExecutor<T>>(
        crew, request, split_for<T>(request, crew.ranks(), needs_fine_parts, vector_bytes));
  });
  return executor;
}

template DividedPtr<float> make_scatter(Crew&, const PlanRequest&, bool);
template DividedPtr<double> make_scatter(Crew&, const PlanRequest&, bool);

}  // namespace prismfft::parallel
