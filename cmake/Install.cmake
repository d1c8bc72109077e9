include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/prismfft)
set(data_folder ${CMAKE_INSTALL_DATADIR}/prismfft)

# Each library is exported on its own, so that a consumer needs only its components' dependencies.
function(prismfft_install_library name export_name)
  set(target prismfft_${name})
  if(NOT TARGET ${target})
    return()
  endif()
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${export_name})
  install(TARGETS ${target} EXPORT ${target})
  install(EXPORT ${target} NAMESPACE prismfft:: DESTINATION ${package_folder})
  if(name STREQUAL export_name)
    set_target_properties(${target}_shared PROPERTIES EXPORT_NAME ${name}_shared)
    install(TARGETS ${target}_shared EXPORT ${target})
    get_target_property(folder ${target} SOURCE_DIR)
    install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
  endif()
endfunction()

foreach(name fft selector parallel analysis)
  prismfft_install_library(${name} ${name})
endforeach()
foreach(name highway support records topology)
  prismfft_install_library(${name} private_${name})
endforeach()

configure_package_config_file(cmake/prismfftConfig.cmake.in prismfftConfig.cmake
                              INSTALL_DESTINATION ${package_folder} PATH_VARS data_folder
                              NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(prismfftConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/prismfftConfig.cmake
              ${PROJECT_BINARY_DIR}/prismfftConfigVersion.cmake DESTINATION ${package_folder})
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(TARGET prismfft_cli)
  install(TARGETS prismfft_cli)
  install(DIRECTORY configs DESTINATION ${data_folder})
  install(FILES analysis/scenic/default_model.json DESTINATION ${data_folder}/models
          RENAME scenic.json)
endif()
if(TARGET prismfft_descriptions)
  install(FILES ${PROJECT_BINARY_DIR}/prismfft.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/prismfft.bash RENAME prismfft
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
