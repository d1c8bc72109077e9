# The program as it is without any optional format library. The linker takes these objects first,
# and so never opens the files of the libraries that they stand in for.
file(GLOB stand_ins CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*/absent/*.cpp)
add_executable(prismfft_bare ${PROJECT_SOURCE_DIR}/cli/main.cpp ${stand_ins})
prismfft_configure(prismfft_bare)
target_link_libraries(prismfft_bare PRIVATE prismfft_commands)
prismfft_add_test(absent_libraries ${PRISMFFT_PYTEST} ${CMAKE_CURRENT_LIST_DIR}/test_absent.py)
