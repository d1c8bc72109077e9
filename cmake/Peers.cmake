# Finds FFTW, which has no package file for its threaded and MPI libraries.

# Sets <name>_FOUND, prismfft_<name>_INCLUDE_DIR and prismfft_<name>_LIBRARIES.
function(prismfft_find_peer name debian_package header)
  find_path(prismfft_${name}_INCLUDE_DIR ${header})
  set(libraries)
  foreach(library IN LISTS ARGN)
    find_library(prismfft_${library}_LIBRARY ${library})
    list(APPEND libraries ${prismfft_${library}_LIBRARY})
  endforeach()
  set(found FALSE)
  if(prismfft_${name}_INCLUDE_DIR AND NOT libraries MATCHES "NOTFOUND"
     AND NOT CMAKE_DISABLE_FIND_PACKAGE_${name})
    set(found TRUE)
  endif()
  set(${name}_FOUND ${found} PARENT_SCOPE)
  set(prismfft_${name}_LIBRARIES ${libraries} PARENT_SCOPE)
  set(prismfft_debian_${name} ${debian_package} PARENT_SCOPE)
endfunction()

# The names in a binary are enough to tell which MPI library it was linked with.
function(prismfft_is_for_open_mpi result library)
  file(STRINGS ${library} names REGEX "ompi_mpi_" LIMIT_COUNT 1)
  string(COMPARE NOTEQUAL "${names}" "" is_for_open_mpi)
  set(${result} ${is_for_open_mpi} PARENT_SCOPE)
endfunction()

prismfft_find_peer(FFTW libfftw3-dev fftw3.h fftw3_omp fftw3f_omp fftw3 fftw3f)
prismfft_find_peer(FFTW_MPI libfftw3-mpi-dev fftw3-mpi.h fftw3_mpi fftw3f_mpi)

# An FFTW-MPI that was built for another MPI links, and then crashes.
if(FFTW_MPI_FOUND)
  prismfft_is_for_open_mpi(peer_is_open_mpi ${prismfft_fftw3_mpi_LIBRARY})
  if((peer_is_open_mpi AND NOT prismfft_uses_open_mpi)
     OR (prismfft_uses_open_mpi AND NOT peer_is_open_mpi))
    set(FFTW_MPI_FOUND FALSE)
    set(prismfft_debian_FFTW_MPI "libfftw3-mpi-dev, but the one here is for another MPI")
  endif()
endif()

prismfft_feature(FFTW "FFTW as a peer in sweeps" FFTW)
prismfft_feature(FFTW_MPI "FFTW-MPI as a peer in sweeps" FFTW FFTW_MPI)
