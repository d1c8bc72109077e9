pkg_check_modules(fftw3l REQUIRED IMPORTED_TARGET fftw3l)
prismfft_add_gtest(concurrent FOLDERS ${CMAKE_CURRENT_LIST_DIR}
                   LIBRARIES prismfft::fft PkgConfig::fftw3l OpenMP::OpenMP_CXX Threads::Threads)

if(PRISMFFT_SANITIZE MATCHES thread)
  # LLVM's OpenMP library is not instrumented. Its Archer tool tells the sanitizer of its barriers.
  set_property(TEST concurrent APPEND PROPERTY ENVIRONMENT
               TSAN_OPTIONS=ignore_noninstrumented_modules=1)
  # A clean run means something only if the sanitizer can see the plans' loads and stores.
  prismfft_add_test(concurrent_race_is_seen $<TARGET_FILE:test_concurrent>
                    --gtest_also_run_disabled_tests --gtest_filter=*TwoThreadsWriteOneOutput)
  set_tests_properties(concurrent_race_is_seen PROPERTIES
                       PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race")
endif()
