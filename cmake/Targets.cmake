# What every target of the project is compiled with.
function(prismfft_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${prismfft_include_paths})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers -fno-math-errno
                         $<$<BOOL:${PRISMFFT_WERROR}>:-Werror>)
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC takes the files of a unity unit for headers, and warns of their anonymous namespaces.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
endfunction()

# For a folder whose code only parses, prints and hands out work: it then compiles sooner.
macro(prismfft_optimise_lightly)
  string(REPLACE "-O2" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endmacro()

# Adds every .cpp file below the given folders. A *_simd.cpp file includes itself once for each
# instruction set, so it cannot share a unity translation unit.
function(prismfft_add_sources target)
  foreach(folder IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    list(FILTER sources INCLUDE REGEX "_simd\\.cpp$")
    set_source_files_properties(${sources} TARGET_DIRECTORY ${target}
                                PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endfunction()

# prismfft_add_library(<name> FOLDERS ... [PUBLIC ...] [PRIVATE ...]) makes prismfft::<name>.
# Its public headers are those in the calling folder's include/.
function(prismfft_add_library name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  set(target prismfft_${name})
  add_library(${target} STATIC)
  add_library(prismfft::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  prismfft_configure(${target})
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  prismfft_add_sources(${target} ${ARG_FOLDERS})
  target_link_libraries(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/include)
    target_include_directories(${target} PUBLIC
                               $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endif()
endfunction()

# The given sources are all that use the library. Without it, absent/<feature>.cpp takes their place.
function(prismfft_use_if_found name feature library)
  string(TOLOWER absent/${feature}.cpp stand_in)
  if(PRISMFFT_HAS_${feature})
    target_link_libraries(prismfft_${name} PRIVATE ${library})
    set(unused ${stand_in})
  else()
    set(unused ${ARGN})
  endif()
  set_source_files_properties(${unused} PROPERTIES HEADER_FILE_ONLY ON)
  set_source_files_properties(${stand_in} ${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Highway's targets: SSE4, AVX2, AVX-512 and fixed-width NEON, above the portable one.
add_library(prismfft_highway INTERFACE)
target_link_libraries(prismfft_highway INTERFACE hwy::hwy)
# ThreadSanitizer does not see a load or a store that is wider than 16 bytes.
if(NOT PRISMFFT_SANITIZE MATCHES "thread")
  set(wide_targets "HWY_AVX3|HWY_AVX2|")
endif()
target_compile_definitions(prismfft_highway INTERFACE
  "HWY_DISABLED_TARGETS=(~(${wide_targets}HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))")
