#include "parallel/modes/measure.hpp"

#include <algorithm>

#include "fft/plan/aligned.hpp"
#include "fft/plan/kernel.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/tags.hpp"

namespace prismfft::parallel {
namespace {

constexpr double kMeasuringSeconds = 0.01;
constexpr std::size_t kFewestSamples = 3;
constexpr std::size_t kMostSamples = 1000;

double median_of(std::vector<double>& samples) {
  const auto middle = samples.begin() + static_cast<std::ptrdiff_t>(samples.size() / 2);
  std::ranges::nth_element(samples, middle);
  return std::max(*middle, 1e-9);
}

double seconds_of(Crew& crew, const std::function<void()>& work) {
  const double start = crew.ledger().now();
  work();
  return crew.ledger().now() - start;
}

// Ranks must leave this together, which a sleeping wait would not have them do.
double from_rank_0(const Crew& crew, double value) {
  MPI_Bcast(&value, 1, MPI_DOUBLE, 0, crew.comm());
  return value;
}

// Sends `bytes` to `other` and back, one way at a time.
void echo(Crew& crew, int other, std::vector<std::byte>& buffer, std::size_t bytes) {
  Transfers transfers(crew.comm());
  for (const int sender : {0, other}) {
    const int receiver = other - sender;
    if (crew.rank() == sender) transfers.send(buffer.data(), bytes, receiver, kEchoTag);
    if (crew.rank() == receiver) transfers.receive(buffer.data(), bytes, sender, kEchoTag);
    transfers.wait();
  }
}

}  // namespace

std::vector<double> measure_rates(Crew& crew, const std::function<void()>& work) {
  work();
  MPI_Barrier(crew.comm());
  const double end = crew.ledger().now() + kMeasuringSeconds;
  std::vector<double> samples;
  while (samples.size() < kFewestSamples ||
         (samples.size() < kMostSamples && crew.ledger().now() < end)) {
    samples.push_back(seconds_of(crew, [&] { crew.ledger().compute(work); }));
  }
  return gather_numbers(crew.comm(), 1 / median_of(samples));
}

std::vector<double> measure_relative_speeds(Crew& crew) {
  constexpr std::size_t kPoints = 4096;
  const auto kernel = detail::make_kernel<double>({{kPoints}}, detail::Domain::complex, {});
  detail::AlignedVector<double> values(2 * kPoints);
  detail::AlignedVector<std::byte> scratch(kernel->scratch_bytes(1));
  return measure_rates(crew, [&] {
    kernel->run(detail::Direction::forward, values.data(), values.data(), scratch.data(), nullptr);
  });
}

double time_together(Crew& crew, const std::function<void()>& work) {
  MPI_Barrier(crew.comm());
  std::vector<double> samples;
  const double end = crew.ledger().now() + kMeasuringSeconds;
  for (std::size_t count = kFewestSamples; count > 0;) {
    for (; count > 0; --count) samples.push_back(seconds_of(crew, work));
    const bool more = samples.size() < kMostSamples && crew.ledger().now() < end;
    if (from_rank_0(crew, more ? 1 : 0) > 0) count = samples.size();
  }
  return from_rank_0(crew, median_of(samples));
}

Link measure_link(Crew& crew, std::size_t typical_bytes) {
  // Long enough to use up the burst that a rate limiter lets through, and no longer than needed.
  const std::size_t bytes = std::clamp<std::size_t>(typical_bytes, 256 << 10, 1 << 20);
  std::vector<std::byte> buffer;
  agree(crew.comm(), [&] { buffer.resize(bytes); });
  Link link;
  // Ranks are usually numbered node by node, so the nearest and the farthest stand for all.
  for (int other = 1; other < crew.ranks(); other += std::max(1, crew.ranks() - 2)) {
    const double empty = time_together(crew, [&] { echo(crew, other, buffer, 1); });
    const double full = time_together(crew, [&] { echo(crew, other, buffer, bytes); });
    link.round_trip_seconds = std::max(link.round_trip_seconds, empty);
    link.seconds_per_byte =
        std::max(link.seconds_per_byte, (full - empty) / static_cast<double>(2 * bytes));
  }
  return link;
}

}  // namespace prismfft::parallel
