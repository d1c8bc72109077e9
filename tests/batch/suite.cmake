prismfft_add_gtest(batch FOLDERS ${CMAKE_CURRENT_LIST_DIR}/engine LIBRARIES prismfft::batch RANKS 1 3)
prismfft_add_gtest(batch_scenic FOLDERS ${CMAKE_CURRENT_LIST_DIR}/scenic LIBRARIES prismfft::batch)
