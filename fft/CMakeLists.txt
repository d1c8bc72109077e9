prismfft_room(OFFERS
  count/counted.hpp
  mixed_radix/schedule.hpp
  passes/pass_set.hpp
  plan/algorithm_table.hpp plan/aligned.hpp plan/estimate.hpp plan/inspect.hpp plan/kernel.hpp
  plan/limits.hpp plan/planned_options.hpp plan/roots.hpp plan/team.hpp
  split/split.hpp)

prismfft_add_library(fft FOLDERS . PRIVATE prismfft_highway Threads::Threads)
if(PRISMFFT_HAS_THREADS)
  target_link_libraries(prismfft_fft PRIVATE OpenMP::OpenMP_CXX)
else()
  target_compile_options(prismfft_fft PRIVATE -fopenmp-simd)
endif()
prismfft_add_shared_library(fft prismfft)
