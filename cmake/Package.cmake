# `cpack` makes one Debian package of everything that was built.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The prismfft maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "FFTs, and measurements to choose among them")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
The classic FFT algorithms and a fast default, in sequential, OpenMP and MPI
form, as C++20 libraries and a program that measures them and picks the best.")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-double3, libfftw3-single3, libfftw3-mpi3")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# The program's shared libraries are found by dpkg-shlibdeps. These serve mpirun and the linker.
set(depends libhwy-dev)
if(PRISMFFT_HAS_PROGRAM AND prismfft_uses_open_mpi)
  list(APPEND depends openmpi-bin)
elseif(PRISMFFT_HAS_PROGRAM)
  list(APPEND depends mpich)
endif()
set(recommends)
foreach(name PkgConfig fmt hwloc HDF5 soxr MPI)
  if(${name}_FOUND)
    list(APPEND recommends ${prismfft_debian_${name}})
  endif()
endforeach()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN recommends ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
