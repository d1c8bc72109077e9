# Never installed, and linked into the program alone: FFTW is under the GPL.
add_library(prismfft_peers STATIC)
prismfft_configure(prismfft_peers)
prismfft_add_sources(prismfft_peers .)
target_link_libraries(prismfft_peers PRIVATE prismfft::harness ${CMAKE_DL_LIBS})

foreach(peer FFTW_MPI FFTW)
  if(PRISMFFT_HAS_${peer})
    target_include_directories(prismfft_peers SYSTEM PRIVATE ${prismfft_${peer}_INCLUDE_DIR})
    target_link_libraries(prismfft_peers PRIVATE ${prismfft_${peer}_LIBRARIES})
    target_compile_definitions(prismfft_peers PRIVATE PRISMFFT_HAS_${peer})
  endif()
endforeach()
