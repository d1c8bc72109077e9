#include "parallel/runtime/agreement.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <stdexcept>

#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::parallel {
namespace {

// A failure travels as one of these letters and then its message.
constexpr char kUsageFailure = 'u';
constexpr char kLengthFailure = 'l';
constexpr char kMemoryFailure = 'm';
constexpr char kOtherFailure = 'o';

std::string failure_of(const std::function<void()>& step) {
  try {
    step();
    return {};
  } catch (const std::invalid_argument& error) {
    return kUsageFailure + std::string(error.what());
  } catch (const OutOfMemory& error) {
    return kMemoryFailure + std::string(error.what());
  } catch (const std::length_error& error) {
    return kLengthFailure + std::string(error.what());
  } catch (const std::bad_alloc&) {
    return kMemoryFailure + std::string("out of memory");
  } catch (const std::exception& error) {
    return kOtherFailure + std::string(error.what());
  } catch (...) {
    return kOtherFailure + std::string("an unknown error");
  }
}

}  // namespace

int first_rank_where(MPI_Comm comm, bool condition) {
  int first = condition ? rank_in(comm) : size_of(comm);
  if (comm == MPI_COMM_NULL) return first;
  barrier_sleeping(comm);
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
  return first;
}

void agree(MPI_Comm comm, const std::function<void()>& step) {
  std::string failure = failure_of(step);
  const int first = first_rank_where(comm, !failure.empty());
  if (first == size_of(comm)) return;
  failure = broadcast_bytes(comm, std::move(failure), first);
  const std::string message =
      first == 0 ? failure.substr(1) : fmt::format("rank {}: {}", first, failure.substr(1));
  if (failure[0] == kUsageFailure) throw std::invalid_argument(message);
  if (failure[0] == kLengthFailure) throw std::length_error(message);
  if (failure[0] == kMemoryFailure) throw OutOfMemory(message);
  throw std::runtime_error(message);
}

void require_same(MPI_Comm comm, std::string_view what, const std::string& value) {
  const std::string of_rank_0 = broadcast_bytes(comm, value);
  const int first = first_rank_where(comm, value != of_rank_0);
  if (first == size_of(comm)) return;
  throw std::invalid_argument(
      fmt::format("the ranks disagree on {}: rank 0 has '{}' and rank {} has '{}'", what, of_rank_0,
                  first, broadcast_bytes(comm, value, first)));
}

void sleep_until(const std::function<bool()>& done) {
  constexpr int kPollsBeforeSleep = 500;
  constexpr int kLongestNapMicroseconds = 1000;
  for (int poll = 0; poll < kPollsBeforeSleep; ++poll) {
    if (done()) return;
  }
  for (int nap = 10;; nap = std::min(nap + nap / 4, kLongestNapMicroseconds)) {
    usleep(nap);
    // MPI may need several calls to move a collective on by one round.
    for (int poll = 0; poll < 8; ++poll) {
      if (done()) return;
    }
  }
}

void wait_sleeping(MPI_Request& request) {
  sleep_until([&] {
    int finished = 0;
    MPI_Test(&request, &finished, MPI_STATUS_IGNORE);
    return finished != 0;
  });
}

void barrier_sleeping(MPI_Comm comm) {
  if (comm == MPI_COMM_NULL) return;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  wait_sleeping(request);
}

}  // namespace prismfft::parallel
