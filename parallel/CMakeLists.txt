prismfft_room(USES fft support OFFERS
  runtime/agreement.hpp runtime/communicator.hpp runtime/launch.hpp runtime/messages.hpp
  runtime/platform_records.hpp runtime/survey.hpp
  strategy/chunks.hpp
  topology/balanced_team.hpp topology/placed_team.hpp topology/platform.hpp)

# Topology is a target of its own, so that the selector needs no MPI.
if(PRISMFFT_HAS_SELECTOR OR PRISMFFT_HAS_PARALLEL)
  prismfft_add_library(topology FOLDERS topology PUBLIC prismfft::fft
                       PRIVATE PkgConfig::hwloc OpenMP::OpenMP_CXX)
endif()

if(PRISMFFT_HAS_PARALLEL)
  prismfft_add_library(parallel FOLDERS runtime strategy boxes distributed modes
                       PUBLIC prismfft::fft MPI::MPI_CXX
                       PRIVATE prismfft::topology prismfft::support prismfft_highway
                               Threads::Threads)
  prismfft_add_shared_library(parallel prismfft-parallel prismfft::fft_shared MPI::MPI_CXX)
endif()
