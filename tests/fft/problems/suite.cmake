pkg_check_modules(fftw3l REQUIRED IMPORTED_TARGET fftw3l)
prismfft_add_gtest(problems FOLDERS ${CMAKE_CURRENT_LIST_DIR}
                   LIBRARIES prismfft::fft prismfft_highway GTest::gmock PkgConfig::fftw3l)
prismfft_add_example(walls prismfft::fft)
prismfft_add_test(example_walls $<TARGET_FILE:example_walls>)
