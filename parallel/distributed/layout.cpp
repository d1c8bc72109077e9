#include "parallel/distributed/layout.hpp"

#include <cstring>

#include "parallel/runtime/tags.hpp"
#include "parallel/strategy/chunks.hpp"

namespace prismfft::parallel {
namespace {

constexpr std::size_t kPanelBytes = std::size_t{256} << 10;
constexpr std::size_t kGroupBytes = 256;
// A panel is made of one message from each rank, and short messages waste the link.
constexpr std::size_t kLeastMessageBytes = std::size_t{64} << 10;
// Groups of columns are the unit of sharing, so each rank needs several to get its due.
constexpr std::size_t kLeastGroupsOfARank = 4;

Range overlap_of(Range a, Range b) {
  const std::size_t begin = std::max(a.begin, b.begin);
  return {begin, std::max(begin, std::min(a.end, b.end))};
}

std::size_t divide_up(std::size_t count, std::size_t step) { return (count + step - 1) / step; }

}  // namespace

std::vector<Range> Layout::ranges() const {
  std::vector<Range> all(ranks());
  for (int rank = 0; rank < ranks(); ++rank) all[rank] = of(rank);
  return all;
}

Layout Layout::times(std::size_t factor) const {
  Layout scaled = *this;
  for (std::size_t& cut : scaled.cuts) cut *= factor;
  return scaled;
}

Layout Layout::resized(std::size_t count) const {
  std::vector<double> weights(ranks());
  for (int rank = 0; rank < ranks(); ++rank) weights[rank] = static_cast<double>(of(rank).size());
  return {cut_in_proportion(count, weights)};
}

void exchange_ranges(Crew& crew, Transfers& transfers, std::span<const Range> held,
                     std::span<const Range> wanted, std::size_t value_bytes, const void* in,
                     void* out) {
  const int self = crew.rank();
  const auto source = [&](Range range) {
    return static_cast<const std::byte*>(in) + (range.begin - held[self].begin) * value_bytes;
  };
  const auto target = [&](Range range) {
    return static_cast<std::byte*>(out) + (range.begin - wanted[self].begin) * value_bytes;
  };
  crew.ledger().communicate([&] {
    for (int other = 0; other < crew.ranks(); ++other) {
      if (other == self) continue;
      if (const Range range = overlap_of(held[other], wanted[self]); range.size() > 0) {
        transfers.receive(target(range), range.size() * value_bytes, other, kRangeTag);
      }
      if (const Range range = overlap_of(held[self], wanted[other]); range.size() > 0) {
        crew.send(transfers, source(range), range.size() * value_bytes, other, kRangeTag);
      }
    }
    if (const Range range = overlap_of(held[self], wanted[self]); range.size() > 0) {
      std::memcpy(target(range), source(range), range.size() * value_bytes);
    }
  });
  crew.wait(transfers);
}

Panels::Panels(std::size_t rows, std::size_t columns, std::size_t value_bytes, const Layout& shares,
               int threads)
    : rows_(rows), columns_(columns), value_bytes_(value_bytes), group_(kGroupBytes / value_bytes) {
  const auto ranks = static_cast<std::size_t>(shares.ranks());
  while (group_ > 1 && columns / group_ < kLeastGroupsOfARank * ranks) group_ /= 2;
  groups_ = shares.resized(divide_up(columns, group_));

  const std::size_t panel_bytes = std::max(kPanelBytes * threads, kLeastMessageBytes * ranks);
  const std::size_t groups_in_panel =
      std::max<std::size_t>(panel_bytes / (rows * group_ * value_bytes), threads);
  for (const Range groups : groups_.ranges()) {
    rounds_ = std::max(rounds_, divide_up(groups.size(), groups_in_panel));
  }
}

Range Panels::panel(std::size_t round, int rank) const {
  const Range groups = groups_.of(rank);
  const auto cut = [&](std::size_t at) { return groups.begin + groups.size() * at / rounds_; };
  return in_columns({cut(round), cut(round + 1)});
}

std::size_t Panels::widest(int rank) const {
  return std::min(divide_up(groups_.of(rank).size(), rounds_) * group_, columns_of(rank).size());
}

}  // namespace prismfft::parallel
