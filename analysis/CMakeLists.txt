prismfft_room(USES support OFFERS
  audio/checks.hpp audio/framer.hpp audio/hann_spectrum.hpp audio/resampler.hpp
  chords/chord_shapes.hpp chords/methods.hpp chords/note_network.hpp
  formants/accumulator.hpp formants/checks.hpp formants/clipping.hpp formants/glide.hpp
  formants/hough_search.hpp formants/kernels.hpp formants/lpc.hpp formants/plane.hpp
  formants/poles.hpp formants/resonance_stream.hpp formants/sample_queue.hpp formants/segment.hpp
  formants/spectrogram.hpp formants/trajectory_search.hpp
  live/listener.hpp live/spectrogram.hpp
  pitch/harmonic_estimator.hpp pitch/harmonic_fit.hpp pitch/methods.hpp pitch/naming.hpp
  pitch/partials.hpp pitch/pitch_frame.hpp
  scenic/bitmap.hpp scenic/canny.hpp scenic/features.hpp scenic/fit.hpp scenic/histogram.hpp
  scenic/lines.hpp scenic/measure.hpp scenic/model.hpp scenic/statistics.hpp
  scenic/thumbnail.hpp scenic/training.hpp scenic/views.hpp
  transcribe/keys.hpp transcribe/note_stream.hpp transcribe/rhythm.hpp)

if(NOT PRISMFFT_HAS_ANALYSIS)
  return()
endif()

prismfft_add_library(analysis FOLDERS .
  PUBLIC prismfft::fft
  PRIVATE prismfft::support prismfft_highway
          $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
prismfft_use_if_found(analysis SOXR PkgConfig::soxr audio/resampler.cpp)

# `omp simd` is advice, and Clang warns of each loop for which it does not take it.
target_compile_options(prismfft_analysis PRIVATE -fopenmp-simd
                       $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)

# The built-in scenic model is a file that scenic-fit wrote, so a refit needs no editing.
file(READ scenic/default_model.json scenic_model)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scenic/default_model.json)
configure_file(scenic/default_model.cpp.in default_scenic_model.cpp @ONLY)
target_sources(prismfft_analysis PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/default_scenic_model.cpp)

prismfft_add_shared_library(analysis prismfft-analysis prismfft::fft_shared)
