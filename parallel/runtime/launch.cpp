#include "parallel/runtime/launch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"
#include "parallel/runtime/survey.hpp"

namespace prismfft::parallel {
namespace {

constexpr int kGraceMilliseconds = 4000;

// Open MPI's mpirun, MPICH's, and srun with PMI-2 or PMIx each set one of these.
bool started_by_launcher() {
  constexpr std::array kNames{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMI_RANK", "PMIX_RANK"};
  return std::ranges::any_of(kNames, [](const char* name) { return std::getenv(name) != nullptr; });
}

// Counts naps rather than reading a clock, so that a suspended job does not run out of time.
bool completes_within(MPI_Request& request, int milliseconds) {
  for (int nap = 0; nap < milliseconds; ++nap) {
    int finished = 0;
    MPI_Test(&request, &finished, MPI_STATUS_IGNORE);
    if (finished != 0) return true;
    usleep(1000);
  }
  return false;
}

// Ranks that have failed cannot hold a vote. Each tells the ranks above it, and speaks only if it
// has heard from none below.
void notify_ranks_above(MPI_Comm comm) {
  for (int above = rank_in(comm) + 1; above < size_of(comm); ++above) {
    MPI_Request notice = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, above, 0, comm, &notice);
    MPI_Request_free(&notice);
  }
}

bool has_notice(MPI_Comm comm) {
  int arrived = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, 0, comm, &arrived, MPI_STATUS_IGNORE);
  return arrived != 0;
}

// Collective. MPI may not end with messages that nobody has received.
void discard_notices(MPI_Comm comm, bool notified) {
  const std::vector<std::size_t> senders = gather_counts(comm, notified ? 1 : 0);
  for (int below = 0; below < rank_in(comm); ++below) {
    if (senders[below] != 0) MPI_Recv(nullptr, 0, MPI_BYTE, below, 0, comm, MPI_STATUS_IGNORE);
  }
}

std::string naming_rank(int rank, const std::string& error) {
  return rank == 0 ? error : fmt::format("rank {}: {}", rank, error);
}

}  // namespace

Launch::Launch() {
  if (!started_by_launcher()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  comm_ = MPI_COMM_WORLD;
  rank_ = rank_in(comm_);
  ranks_ = size_of(comm_);
  ending_ = Communicator::duplicate(comm_);
}

void Launch::require_one_job() const {
  // Under `srun --pty` one task has the terminal, and is the only one to run what is typed there.
  const bool is_slurm_shell = std::getenv("SLURM_PTY_PORT") != nullptr;
  if (ranks_ > 1 || std::getenv("PRISMFFT_ALONE") != nullptr) return;
  // The innermost launcher comes first: mpirun may itself run under srun.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* tasks = std::getenv(name);
    if (tasks == nullptr) continue;
    const bool by_slurm = std::string_view(name).starts_with("SLURM");
    if (std::strtol(tasks, nullptr, 10) <= 1 || (by_slurm && is_slurm_shell)) return;
    throw std::runtime_error(fmt::format(
        "{} tasks were started ({}), but MPI does not join them, so each would do the whole job; "
        "use the mpirun of {}, or srun with --mpi=pmix (--mpi=pmi2 for MPICH). If they are meant "
        "to work apart, set PRISMFFT_ALONE=1",
        tasks, name, mpi_version()));
  }
}

Launch::~Launch() {
  ending_ = Communicator();
  if (comm_ != MPI_COMM_NULL) MPI_Finalize();
}

int Launch::finish(int status, const std::string& error,
                   const std::function<void(const std::string&)>& report) const {
  MPI_Comm comm = ending_.get();
  if (comm != MPI_COMM_NULL) {
    MPI_Request everyone = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm, &everyone);
    const bool kept_waiting = !error.empty() && !completes_within(everyone, kGraceMilliseconds / 8);
    if (kept_waiting) {
      notify_ranks_above(comm);
      if (!completes_within(everyone, kGraceMilliseconds) && !has_notice(comm)) {
        report(naming_rank(rank_, error));
        MPI_Abort(comm_, status);
      }
    }
    wait_sleeping(everyone);
    discard_notices(comm, kept_waiting);
  }
  const int failed = first_rank_where(comm, !error.empty());
  if (failed == rank_) report(naming_rank(rank_, error));
  const std::vector<std::size_t> statuses = gather_counts(comm, status);
  return static_cast<int>(failed < ranks_ ? statuses[failed] : std::ranges::max(statuses));
}

}  // namespace prismfft::parallel
