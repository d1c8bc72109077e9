# A pkg-config file for each component. The libraries are static, so each file names what they link.
# It names the very files that this build found, since many of them come without a .pc file.
set(pc_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
# Paths are relative to the .pc file, so that an installation can be moved.
foreach(folder LIBDIR INCLUDEDIR DATADIR)
  file(RELATIVE_PATH pc_${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_${folder}})
endforeach()

# prismfft_add_pc_file(<name> <description> OURS <library>... LINKS <file>... [CFLAGS <flag>...])
function(prismfft_add_pc_file name description)
  cmake_parse_arguments(ARG "" "" "OURS;LINKS;CFLAGS" ${ARGN})
  list(TRANSFORM ARG_OURS PREPEND -lprismfft_)
  set(links ${ARG_OURS} -lprismfft_fft ${ARG_LINKS} $<TARGET_LINKER_FILE:hwy::hwy>)
  list(JOIN links " " links)
  list(JOIN ARG_CFLAGS " " cflags)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/pkgconfig/$<CONFIG>/${name}.pc CONTENT "\
libdir=\${pcfiledir}/${pc_LIBDIR}
includedir=\${pcfiledir}/${pc_INCLUDEDIR}
configsdir=\${pcfiledir}/${pc_DATADIR}/prismfft/configs

Name: ${name}
Description: ${description}
Version: ${PROJECT_VERSION}
Cflags: -I\${includedir} ${cflags}
Libs: -L\${libdir} ${links} ${pc_openmp} -pthread
")
  install(FILES ${PROJECT_BINARY_DIR}/pkgconfig/$<CONFIG>/${name}.pc DESTINATION ${pc_folder})
endfunction()

# By name and not by -fopenmp, which would link the runtime of the consumer's compiler.
list(JOIN OpenMP_CXX_LIBRARIES " " pc_openmp)
set(fmt_file $<TARGET_LINKER_FILE:fmt::fmt>)

prismfft_add_pc_file(prismfft "Fast Fourier transforms (C++20)")
if(PRISMFFT_HAS_SELECTOR)
  prismfft_add_pc_file(prismfft-selector "Chooses an FFT from stored measurements (C++20)"
    OURS selector records topology support LINKS ${HDF5_C_LIBRARIES} ${hwloc_LINK_LIBRARIES} ${fmt_file})
endif()
if(PRISMFFT_HAS_PARALLEL)
  list(TRANSFORM MPI_CXX_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_includes)
  list(TRANSFORM MPI_CXX_COMPILE_DEFINITIONS PREPEND -D OUTPUT_VARIABLE mpi_definitions)
  prismfft_add_pc_file(prismfft-parallel "Fast Fourier transforms over MPI (C++20)"
    OURS parallel topology support LINKS ${MPI_CXX_LIBRARIES} ${hwloc_LINK_LIBRARIES} ${fmt_file}
    CFLAGS ${mpi_includes} ${mpi_definitions})
endif()
if(PRISMFFT_HAS_ANALYSIS)
  prismfft_add_pc_file(prismfft-analysis "Notes, chords, melodies, formants and scenery (C++20)"
    OURS analysis support LINKS ${soxr_LINK_LIBRARIES} ${fmt_file})
endif()
