cmake_minimum_required(VERSION 3.22)
project(fetching CXX)

include(FetchContent)
FetchContent_Declare(prismfft GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
FetchContent_MakeAvailable(prismfft)

add_executable(plans ${prismfft_SOURCE_DIR}/docs/examples/plans.cpp)
target_link_libraries(plans prismfft::fft)
file(COPY ${prismfft_CONFIGS_DIR}/quick.toml DESTINATION .)
