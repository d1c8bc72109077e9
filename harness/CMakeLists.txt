# The selector reads stored results, and needs no MPI.
if(PRISMFFT_HAS_SELECTOR)
  prismfft_add_library(selector FOLDERS store selector
                       PUBLIC prismfft::fft
                       PRIVATE prismfft::support prismfft::topology HDF5::HDF5)
endif()
if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()

prismfft_add_library(harness FOLDERS arrays batch compare measure report sweep
                     PUBLIC prismfft::selector prismfft::parallel prismfft::topology
                            prismfft::analysis prismfft::support MPI::MPI_CXX
                     PRIVATE HDF5::HDF5 benchmark::benchmark tomlplusplus::tomlplusplus
                             nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)

include(report/embed.cmake)
add_subdirectory(build_facts)
add_subdirectory(peers)
