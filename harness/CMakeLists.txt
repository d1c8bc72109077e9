prismfft_room(USES fft support parallel io batch OFFERS
  build_facts/build_facts.hpp
  compare/compare.hpp
  measure/bench.hpp measure/buffers.hpp measure/candidate.hpp measure/signal.hpp
  peers/peers.hpp
  report/report.hpp
  selector/candidates.hpp selector/contest.hpp selector/cost_model.hpp selector/evidence.hpp
  selector/listing.hpp selector/prospects.hpp selector/reasons.hpp selector/rivalry.hpp
  store/case.hpp store/reader.hpp store/result.hpp store/run.hpp store/show.hpp
  sweep/trial.hpp)

# The selector reads stored results, and needs no MPI.
if(PRISMFFT_HAS_SELECTOR)
  prismfft_add_library(selector FOLDERS store selector
                       PUBLIC prismfft::fft
                       PRIVATE prismfft::records prismfft::topology HDF5::HDF5)
endif()
if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()

prismfft_add_library(harness FOLDERS compare measure report sweep
                     PUBLIC prismfft::selector prismfft::parallel prismfft::topology
                            prismfft::batch prismfft::support MPI::MPI_CXX
                     PRIVATE HDF5::HDF5 benchmark::benchmark tomlplusplus::tomlplusplus
                             nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)

include(report/embed.cmake)
add_subdirectory(build_facts)
add_subdirectory(peers)
