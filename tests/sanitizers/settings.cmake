# A report ends the program with a status that no test expects.
add_compile_definitions(PRISMFFT_SANITIZE)
list(APPEND PRISMFFT_TEST_ENVIRONMENT
     PRISMFFT_SANITIZE=${PRISMFFT_SANITIZE}
     ASAN_OPTIONS=exitcode=99:detect_stack_use_after_return=1
     LSAN_OPTIONS=print_suppressions=0:suppressions=${CMAKE_CURRENT_LIST_DIR}/leaks.txt
     UBSAN_OPTIONS=exitcode=99:print_stacktrace=1)

if(PRISMFFT_HAS_PROGRAM)
  add_library(keep_plugins OBJECT ${CMAKE_CURRENT_LIST_DIR}/keep_plugins.cpp)
  link_libraries(keep_plugins)
  target_link_libraries(prismfft_cli PRIVATE keep_plugins)
endif()
