prismfft_add_gtest(text FOLDERS ${CMAKE_CURRENT_LIST_DIR} LIBRARIES prismfft::support)
