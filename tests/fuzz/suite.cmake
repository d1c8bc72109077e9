prismfft_add_gtest(fuzz_seeds
                   FOLDERS ${CMAKE_CURRENT_LIST_DIR}/replay ${CMAKE_CURRENT_LIST_DIR}/targets
                   LIBRARIES prismfft::fft prismfft::io prismfft::analysis)
target_compile_definitions(test_fuzz_seeds PRIVATE
                           PRISMFFT_FUZZ_SEEDS="${CMAKE_CURRENT_LIST_DIR}/seeds")
