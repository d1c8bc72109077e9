if(NOT PRISMFFT_HAS_ANALYSIS)
  return()
endif()

prismfft_add_library(analysis FOLDERS .
  PUBLIC prismfft::fft
  PRIVATE prismfft::support prismfft_highway Threads::Threads
          $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The given sources are all that use the library. Without it, absent/<feature>.cpp takes their place.
function(prismfft_use_if_found feature library)
  string(TOLOWER absent/${feature}.cpp stand_in)
  if(PRISMFFT_HAS_${feature})
    target_link_libraries(prismfft_analysis PRIVATE ${library})
    set(unused ${stand_in})
  else()
    set(unused ${ARGN})
  endif()
  set_source_files_properties(${unused} PROPERTIES HEADER_FILE_ONLY ON)
  set_source_files_properties(${stand_in} ${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

prismfft_use_if_found(JPEG JPEG::JPEG image/jpeg.cpp image/jpeg_writer.cpp)
prismfft_use_if_found(PNG PNG::PNG image/png.cpp)
prismfft_use_if_found(TIFF TIFF::TIFF image/tiff.cpp)
prismfft_use_if_found(SNDFILE PkgConfig::sndfile audio/sndfile_decoder.cpp audio/wav.cpp)
prismfft_use_if_found(SOXR PkgConfig::soxr audio/resampler.cpp)
prismfft_use_if_found(PORTAUDIO PkgConfig::portaudio live/microphone.cpp)

# `omp simd` is advice, and Clang warns of each loop for which it does not take it.
target_compile_options(prismfft_analysis PRIVATE -fopenmp-simd
                       $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)

# The built-in scenic model is a file that scenic-fit wrote, so a refit needs no editing.
file(READ scenic/default_model.json scenic_model)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scenic/default_model.json)
configure_file(scenic/default_model.cpp.in default_scenic_model.cpp @ONLY)
target_sources(prismfft_analysis PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/default_scenic_model.cpp)
