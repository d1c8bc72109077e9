# The libFuzzer programs, which scripts/fuzz.sh builds with Clang. This is a project of its own, so
# that it compiles only what the targets need.
cmake_minimum_required(VERSION 3.22)
project(prismfft_fuzz LANGUAGES CXX)

find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 20)
include_directories(${root} ${root}/fft/include)
link_libraries(fmt::fmt nlohmann_json::nlohmann_json)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

# prismfft_fuzz_library(<name> <source>...), with sources named from the root.
function(prismfft_fuzz_library name)
  list(TRANSFORM ARGN PREPEND ${root}/)
  add_library(${name} STATIC ${ARGN})
endfunction()

# prismfft_fuzz_target(<name> <library>...) makes fuzz_<name>, which calls prismfft::fuzz::<name>.
function(prismfft_fuzz_target name)
  add_executable(fuzz_${name} libfuzzer_entry.cpp)
  target_compile_definitions(fuzz_${name} PRIVATE PRISMFFT_FUZZ_TARGET=${name})
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

prismfft_fuzz_library(text support/escape.cpp support/sizes.cpp support/text.cpp
                      support/text_file.cpp)
prismfft_fuzz_library(csv io/csv/csv.cpp io/csv/csv_layout.cpp io/csv/csv_preamble.cpp
                      io/csv/csv_rows.cpp)
prismfft_fuzz_library(arrays tests/fuzz/targets/arrays.cpp
                      io/arrays/array_info.cpp io/arrays/byte_file.cpp
                      io/arrays/csv_array.cpp io/arrays/csv_reader.cpp
                      io/arrays/npy_header.cpp io/arrays/npy_reader.cpp
                      io/arrays/long_csv.cpp io/arrays/text_pieces.cpp io/absent/libzip.cpp
                      io/arrays/reversed_axes.cpp io/arrays/wide_csv.cpp)
prismfft_fuzz_library(models tests/fuzz/targets/model.cpp analysis/scenic/feature_names.cpp
                      analysis/scenic/model.cpp analysis/scenic/model_file.cpp)
prismfft_fuzz_library(pictures tests/fuzz/targets/pictures.cpp io/image/bmp.cpp
                      io/image/exif.cpp io/image/limits.cpp support/image.cpp io/image/pnm.cpp)
# A recipe that fits is built and run, on the one instruction set that this machine prefers.
file(GLOB_RECURSE fft_sources RELATIVE ${root} ${root}/fft/*.cpp)
prismfft_fuzz_library(plans tests/fuzz/targets/recipe.cpp ${fft_sources})
target_compile_definitions(plans PRIVATE HWY_COMPILE_ONLY_STATIC)
target_compile_options(plans PRIVATE -march=native -fopenmp-simd -Wno-pass-failed)
target_link_libraries(plans PRIVATE hwy::hwy)
set_target_properties(plans PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
list(FILTER fft_sources INCLUDE REGEX "_simd")
list(TRANSFORM fft_sources PREPEND ${root}/)
# The vector loops keep AddressSanitizer alone, which shortens their compilation.
set_source_files_properties(${fft_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS -fno-sanitize=undefined,fuzzer-no-link)
prismfft_fuzz_library(sizes tests/fuzz/targets/sizes.cpp)
prismfft_fuzz_library(sounds tests/fuzz/targets/sound_header.cpp io/audio/byte_source.cpp
                      io/audio/checked_sound.cpp io/audio/containers.cpp io/audio/mpeg_frames.cpp)
prismfft_fuzz_library(tables tests/fuzz/targets/csv_table.cpp)

prismfft_fuzz_target(bmp pictures)
prismfft_fuzz_target(csv_array arrays csv text)
prismfft_fuzz_target(csv_table tables csv text)
prismfft_fuzz_target(exif pictures)
prismfft_fuzz_target(model models text)
prismfft_fuzz_target(npy arrays csv text)
prismfft_fuzz_target(pnm pictures)
prismfft_fuzz_target(recipe plans)
prismfft_fuzz_target(sizes sizes text)
prismfft_fuzz_target(sound_header sounds)
