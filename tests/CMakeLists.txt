find_package(GTest REQUIRED)
find_package(PkgConfig REQUIRED)

# Tests may include any header.
set(prismfft_include_paths ${PROJECT_SOURCE_DIR})

# Tests keep to this machine, and may run as root and with more ranks than cores.
set(PRISMFFT_TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
    HYDRA_IFACE=lo UCX_TLS=self,sm
    OMP_WAIT_POLICY=passive
    PRISMFFT_PROGRAM=${PROJECT_BINARY_DIR}/prismfft PRISMFFT_MPIEXEC=${MPIEXEC_EXECUTABLE}
    PRISMFFT_SOURCE=${PROJECT_SOURCE_DIR} PRISMFFT_BUILD=${PROJECT_BINARY_DIR}
    PRISMFFT_CMAKE=${CMAKE_COMMAND} PRISMFFT_CXX=${CMAKE_CXX_COMPILER})
if(PRISMFFT_ABSENT)
  list(JOIN PRISMFFT_ABSENT "," absent)
  list(APPEND PRISMFFT_TEST_ENVIRONMENT PRISMFFT_ABSENT=${absent})
endif()
set(PRISMFFT_TEST_SECONDS 600 CACHE STRING "The time limit of each test")
if(PRISMFFT_SANITIZE)
  include(sanitizers/settings.cmake)
endif()

# prismfft_add_test(<name> <command>...). Exit status 77 reports the test as skipped.
function(prismfft_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${PRISMFFT_TEST_ENVIRONMENT}"
                       TIMEOUT ${PRISMFFT_TEST_SECONDS} SKIP_RETURN_CODE 77)
endfunction()

# prismfft_add_gtest(<name> FOLDERS ... LIBRARIES ... [RANKS ...]) builds the program test_<name>.
# With RANKS it brings its own main() and runs under mpiexec once for each count.
function(prismfft_add_gtest name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;LIBRARIES;RANKS" ${ARGN})
  add_executable(test_${name})
  prismfft_configure(test_${name})
  prismfft_add_sources(test_${name} ${ARG_FOLDERS})
  # Test code is long and run once, so optimising it costs more time than it saves.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE ${ARG_LIBRARIES} GTest::gtest)
  if(NOT ARG_RANKS)
    target_link_libraries(test_${name} PRIVATE GTest::gtest_main)
    prismfft_add_test(${name} $<TARGET_FILE:test_${name}>)
  endif()
  foreach(ranks IN LISTS ARG_RANKS)
    prismfft_add_test(${name}_on_${ranks}_ranks ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}
                      ${ranks} $<TARGET_FILE:test_${name}>)
  endforeach()
endfunction()

# prismfft_add_example(<name> <library>...) builds docs/examples/<name>.cpp as example_<name>.
function(prismfft_add_example name)
  add_executable(example_${name} ${PROJECT_SOURCE_DIR}/docs/examples/${name}.cpp)
  prismfft_configure(example_${name})
  target_compile_options(example_${name} PRIVATE -O0)
  target_link_libraries(example_${name} PRIVATE ${ARGN})
endfunction()

if(NOT PRISMFFT_HAS_PROGRAM)
  include(fft/plans/suite.cmake)
  include(fft/problems/suite.cmake)
  include(fft/classic/suite.cmake)
  include(fft/concurrent/suite.cmake)
  return()
endif()

# Tests of the command line, in Python, so that NumPy and h5py can serve as independent readers.
find_program(PRISMFFT_TEST_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(PRISMFFT_TEST_PYTHON python3 REQUIRED)
set(PRISMFFT_PYTEST ${PRISMFFT_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider)
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS command_tests)
  cmake_path(GET script STEM stem)
  string(REGEX REPLACE "^test_" "cli_" name ${stem})
  prismfft_add_test(${name} ${PRISMFFT_PYTEST} ${script})
endforeach()

file(GLOB_RECURSE suites CONFIGURE_DEPENDS */suite.cmake)
foreach(suite IN LISTS suites)
  include(${suite})
endforeach()

# Single tests skip themselves when an optional library was left out. These suites rest on one.
if(NOT (PRISMFFT_HAS_SNDFILE AND PRISMFFT_HAS_SOXR))
  set_tests_properties(audio notes transcribe example_formants example_notes example_transcribe
                       cli_formants cli_listen cli_sound_headers cli_sound_input cli_surroundings
                       cli_transcribe
                       PROPERTIES DISABLED ON)
elseif(NOT (PRISMFFT_HAS_PORTAUDIO AND PRISMFFT_HAS_PNG))
  set_tests_properties(cli_listen PROPERTIES DISABLED ON)
endif()
