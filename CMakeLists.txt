cmake_minimum_required(VERSION 3.22)

project(prismfft VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Which FFT should I run here, and on how many processors?")

option(PRISMFFT_FFT_ONLY "Build prismfft::fft alone, and look for nothing but Highway and OpenMP" OFF)
option(PRISMFFT_REQUIRE_ALL "Stop at a missing library, instead of leaving its feature out" OFF)
option(PRISMFFT_INSTALL "Build and install every part, not just those that are linked"
       ${PROJECT_IS_TOP_LEVEL})
option(PRISMFFT_BUILD_TESTS "Build the tests" OFF)
option(PRISMFFT_WERROR "Treat compiler warnings as errors" OFF)
set(PRISMFFT_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Rooms.cmake)
include(cmake/Targets.cmake)
include(cmake/Shared.cmake)

if(NOT PRISMFFT_INSTALL)
  set(only_if_linked EXCLUDE_FROM_ALL)
endif()
foreach(room fft support parallel io analysis batch harness cli)
  add_subdirectory(${room} ${only_if_linked})
endforeach()
set(prismfft_CONFIGS_DIR ${PROJECT_SOURCE_DIR}/configs CACHE INTERNAL "The sample sweeps")

if(PRISMFFT_INSTALL)
  include(cmake/Install.cmake)
  include(cmake/PkgConfig.cmake)
endif()
if(PRISMFFT_INSTALL AND PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()

if(PRISMFFT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
