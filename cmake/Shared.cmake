# prismfft_add_shared_library(<name> <file name> [<public library>...]) makes prismfft::<name>_shared
# from the objects of prismfft::<name>. It exports what the calling room's public headers declare,
# so it holds a hidden copy of whatever private code it needs from other rooms.
function(prismfft_add_shared_library name file_name)
  set(static prismfft_${name})
  set(target ${static}_shared)
  set(exports ${CMAKE_CURRENT_BINARY_DIR}/${name}.map)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/WriteExports.cmake)
  file(GLOB headers CONFIGURE_DEPENDS include/prismfft/*.hpp)
  add_custom_command(OUTPUT ${exports}
    COMMAND ${CMAKE_COMMAND} -Dnm=${CMAKE_NM} -Dlibrary=$<TARGET_FILE:${static}>
            "-Dheaders=${headers}" -Doutput=${exports} -P ${script}
    DEPENDS ${static} ${headers} ${script} COMMENT "Listing the public names of ${name}" VERBATIM)

  add_library(${target} SHARED $<TARGET_OBJECTS:${static}> ${exports})
  add_library(prismfft::${name}_shared ALIAS ${target})
  # No binary interface is promised, so each release has its own soname.
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${file_name} SOVERSION ${PROJECT_VERSION} LINKER_LANGUAGE CXX
    LINK_DEPENDS ${exports} INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} INTERFACE
                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PUBLIC ${ARGN} PRIVATE ${static})
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:--gc-sections)
  # A sanitizer's runtime is in the program.
  if(NOT PRISMFFT_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
