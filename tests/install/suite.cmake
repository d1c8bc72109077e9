# An outside project could not link libraries that were built for a sanitizer.
if(NOT PRISMFFT_SANITIZE)
  foreach(name installed configuring fetched)
    prismfft_add_test(${name} ${PRISMFFT_PYTEST} ${CMAKE_CURRENT_LIST_DIR}/test_${name}.py)
  endforeach()
  # It builds the FFT library again, so it starts first.
  set_tests_properties(fetched PROPERTIES COST 1000 TIMEOUT 1200)
endif()
