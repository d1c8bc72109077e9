prismfft_add_gtest(output FOLDERS ${CMAKE_CURRENT_LIST_DIR} LIBRARIES prismfft::records)
