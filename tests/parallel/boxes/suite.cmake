prismfft_add_gtest(boxes FOLDERS ${CMAKE_CURRENT_LIST_DIR} LIBRARIES prismfft::parallel RANKS 12)
target_sources(test_boxes PRIVATE ${CMAKE_CURRENT_LIST_DIR}/../ranks/main.cpp)
