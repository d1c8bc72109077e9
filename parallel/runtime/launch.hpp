// How a program was started. MPI is initialised only under mpirun or srun.
#pragma once

#include <mpi.h>

#include <functional>
#include <string>

#include "parallel/runtime/communicator.hpp"

namespace prismfft::parallel {

class Launch {
 public:
  Launch();
  ~Launch();
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;

  /// MPI_COMM_NULL when the program was started alone.
  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int ranks() const { return ranks_; }

  /// Throws std::runtime_error if a launcher started several tasks that MPI could not join, since
  /// each would do the whole job.
  void require_one_job() const;

  /// Every rank's last call: gives the exit status that they share, and has one rank `report` one
  /// `error` if any is not empty. If a rank has an error and the others do not come within some
  /// seconds, they are waiting for it elsewhere: it then reports and ends the whole job.
  int finish(int status, const std::string& error,
             const std::function<void(const std::string&)>& report) const;

 private:
  Communicator ending_;  // only for finish(), whatever state the other communicators are in
  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 1;
};

}  // namespace prismfft::parallel
