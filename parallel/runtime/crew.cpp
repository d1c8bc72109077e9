#include "parallel/runtime/crew.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "fft/plan/limits.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/survey.hpp"
#include "parallel/topology/placed_team.hpp"

namespace prismfft::parallel {
namespace {

// Ranks that the launcher left on the same cores each take a slice of them.
std::unique_ptr<detail::Team> place_threads(const Survey& found, int rank, int threads) {
  const RankPlace& own = found.places[rank];
  const auto same_cores = [&](const RankPlace& place) {
    return place.machine == own.machine && place.cpus == own.cpus;
  };
  const auto slice = std::count_if(found.places.begin(), found.places.begin() + rank, same_cores);
  const auto sharers = std::ranges::count_if(found.places, same_cores);
  return std::make_unique<PlacedTeam>(threads, static_cast<int>(slice), static_cast<int>(sharers));
}

}  // namespace

Crew::Crew(MPI_Comm comm, int threads, const Ledger& ledger)
    : comm_(Communicator::duplicate(comm)),
      rank_(rank_in(comm)),
      ranks_(size_of(comm)),
      threads_(threads),
      ledger_(ledger) {
  require_same(comm_.get(), "the number of threads", std::to_string(threads));
  require_same_message_limit(comm_.get());
  if (threads == 1) return;
  agree(comm_.get(), [&] { detail::require_threads(threads); });
  const Survey found = ranks_ > 1 ? survey(comm_.get()) : Survey{.places = {RankPlace{}}};
  agree(comm_.get(), [&] { team_ = place_threads(found, rank_, threads); });
}

void Crew::wait(Transfers& transfers) {
  if (ledger_.kept()) {
    ledger_.wait_until([&] { return transfers.test(); });
  } else {
    transfers.wait();
  }
}

void Crew::require_memory(double bytes, const std::string& what) const {
  const detail::MemoryPool& tightest = detail::tightest_memory_pool();
  const Communicator node = Communicator::node(comm());
  const std::vector<double> needs = gather_numbers(node.get(), bytes);
  const std::vector<std::string> groups = gather_bytes(node.get(), tightest.group);
  agree(comm(), [&] {
    detail::require_memory(bytes, what);
    require_room_in_pool(tightest, needs, groups, what);
    require_room_in_pool({detail::installed_memory_bytes(), ""}, needs, groups, what);
  });
}

void require_room_in_pool(const detail::MemoryPool& pool, std::span<const double> needs,
                          std::span<const std::string> groups, const std::string& what) {
  double needed = 0;
  int sharers = 0;
  for (std::size_t rank = 0; rank < needs.size(); ++rank) {
    if (!pool.group.empty() && groups[rank] != pool.group) continue;
    needed += needs[rank];
    ++sharers;
  }
  const auto room = static_cast<double>(pool.bytes);
  if (needed <= room) return;
  throw std::length_error(fmt::format(
      "{} needs about {} of memory on {} ranks of one node, which together may use {}; use more "
      "nodes or a smaller size",
      what, detail::memory_text(needed), sharers, detail::memory_text(room)));
}

}  // namespace prismfft::parallel
