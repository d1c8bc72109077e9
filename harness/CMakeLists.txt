prismfft_room(USES fft support parallel io batch OFFERS
  build_facts/build_facts.hpp
  compare/compare.hpp
  measure/bench.hpp measure/buffers.hpp measure/candidate.hpp measure/signal.hpp
  peers/peers.hpp
  report/report.hpp
  selector/alternatives.hpp selector/contest.hpp selector/cost_model.hpp selector/evidence.hpp
  selector/listing.hpp selector/reasons.hpp selector/rivalry.hpp selector/track.hpp
  selector/track_index.hpp selector/work.hpp
  store/algorithm_traits.hpp store/case.hpp store/problem_key.hpp store/reader.hpp store/result.hpp
  store/run.hpp store/show.hpp
  sweep/trial.hpp
  timing/effort.hpp)

# The selector reads stored results, and needs no MPI.
if(PRISMFFT_HAS_SELECTOR)
  prismfft_add_library(selector FOLDERS store selector timing
                       PUBLIC prismfft::fft
                       PRIVATE prismfft::records prismfft::topology HDF5::HDF5)
  prismfft_add_shared_library(selector prismfft-selector prismfft::fft_shared)
endif()
if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()

prismfft_add_library(harness FOLDERS compare measure peers report sweep
                     PUBLIC prismfft::selector prismfft::parallel prismfft::topology
                            prismfft::batch prismfft::support MPI::MPI_CXX
                     PRIVATE HDF5::HDF5 benchmark::benchmark tomlplusplus::tomlplusplus
                             cereal::cereal OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})
if(PRISMFFT_HAS_ZYDIS)
  target_link_libraries(prismfft_harness PRIVATE Zydis::Zydis)
  target_compile_definitions(prismfft_harness PRIVATE PRISMFFT_HAS_ZYDIS)
endif()

include(report/embed.cmake)
add_subdirectory(build_facts)
